"""The items of a member's lists: in its own cell, or in another sheet or file whose rows name it."""
