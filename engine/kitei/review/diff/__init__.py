"""What changed between two libraries, and which members that affects."""
