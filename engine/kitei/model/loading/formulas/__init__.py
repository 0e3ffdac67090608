"""Checking the right side of a statement: its names, types and dimensions."""
