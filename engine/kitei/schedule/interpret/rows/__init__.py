"""Which rows under the header are members, and what the others are."""
