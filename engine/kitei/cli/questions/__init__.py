"""Commands that ask of a verdict: what would pass, whether it is true, and what a change affects."""
