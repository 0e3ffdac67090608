"""The report of a whole building's review."""
