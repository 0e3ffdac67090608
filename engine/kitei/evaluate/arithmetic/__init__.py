"""Arithmetic that works alike on one member's floats and on arrays of many."""
