"""A provision lowered to a small form, and a back end for each language that runs it."""
