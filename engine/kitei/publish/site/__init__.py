"""The static site of a library."""
