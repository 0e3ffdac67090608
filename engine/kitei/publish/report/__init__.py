"""Reports on members: one self-contained file, in HTML or PDF."""
