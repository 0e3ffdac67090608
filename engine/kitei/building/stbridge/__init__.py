"""ST-Bridge 1.x, 2.0 and 2.1, read into a Building that is the same for all three."""
