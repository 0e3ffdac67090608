"""Two reviews side by side: of two revisions of a model, or a stored one and its recomputation."""
