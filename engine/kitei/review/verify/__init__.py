"""Whether a stored record is true."""
