"""Excel workbooks, new and old, read so that each cell is what the engineer sees in it."""
