"""One layout for provision text. It needs only the syntax."""
