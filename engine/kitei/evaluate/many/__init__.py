"""Many members at once, as columns."""
