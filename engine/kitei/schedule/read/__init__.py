"""From bytes to grids of cells: text, workbooks, frames, TOML and JSON."""
