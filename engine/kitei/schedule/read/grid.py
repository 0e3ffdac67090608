"""Cells as a file holds them, before anything is known about their meaning."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

import polars as pl

from kitei.text import Text

HEAD = 100
"""The header is looked for in this many rows."""
MOST_COLUMNS = 2000

ROW = "row"
"""In a block: the row's number as a spreadsheet shows it."""
FIELDS = "fields"
"""In a block of delimited text: how many cells the line had."""
MULTILINE = "multiline"
"""A column that is only in those blocks of delimited text in which some cell may hold a line break."""


def cell(column: int) -> str:
    """In a block: a column's cells, null where empty."""
    return f"cell {column}"


def stored(column: int) -> str:
    """In a block of a workbook: those of a column's cells that are stored as numbers."""
    return f"stored {column}"


@dataclass
class Grid:
    """One sheet, or one reading of a text file."""

    form: Text
    """What kind of file this is, for the account of how it was read."""
    head: list[list[str]]
    blocks: Callable[[], Iterator[tuple[pl.DataFrame, float]]]
    """All the rows in blocks, each with the share of the file read so far."""
    sheet: str | None = None
    separator: str | None = None
    regular: bool = False
    """The file itself says that `head` is the header and every row a member."""
    ids_may_repeat: bool = False
    partial: bool = False
    """It is one part of a table, so nothing may be concluded from what its cells have in common."""
    hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    faults: dict[tuple[int, int], Text] = field(default_factory=dict)
    """Why the cell at a row number and column cannot be an input."""
    doubts: dict[tuple[int, int], Text] = field(default_factory=dict)
    """Why such a cell, though it can be an input, may not be what the engineer sees."""
    filled: set[tuple[int, int]] = field(default_factory=set)
    """Cells that took the value of a merged cell above them."""


def block_of(rows: Sequence[Sequence[str]], first: int) -> pl.DataFrame:
    """Rows of text, of any lengths, as a block whose first row has the number `first`."""
    width = max(map(len, rows), default=0)
    cells = (
        pl.Series(cell(i), [row[i] or None if i < len(row) else None for row in rows], pl.String)
        for i in range(width)
    )
    return pl.DataFrame([row_numbers(first, len(rows)), *cells])


def row_numbers(first: int, count: int) -> pl.Series:
    return pl.int_range(first, first + count, dtype=pl.Int64, eager=True).alias(ROW)


def width_of(block: pl.DataFrame) -> int:
    return sum(name.startswith("cell ") for name in block.columns)
