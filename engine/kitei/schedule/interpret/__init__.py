"""From grids to members: the header, columns, rows and cells, and the account of how they were read."""
