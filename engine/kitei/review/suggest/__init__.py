"""What would make a member pass."""
