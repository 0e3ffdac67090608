"""The engine's version, which every record carries."""

VERSION = "0.2.0"
