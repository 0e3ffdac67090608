"""Help for those who write provisions: lint and layout."""
