"""A building from its model file, and the review of it against the checklists of a library."""
