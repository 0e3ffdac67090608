"""Checklists: which provisions go with which members, and which fact feeds which input."""
