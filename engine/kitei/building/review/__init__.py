"""From a building, a project and checklists to a Review."""
