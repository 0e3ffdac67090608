"""Commands on provisions themselves: reading, keeping and publishing them."""
