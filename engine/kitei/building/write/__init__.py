"""A review as text, JSON and workbooks."""
