"""Headings that a workbook's formatting puts in doubt: struck through, or merged over two columns."""

import itertools

import polars as pl

from kitei.errors import InputError
from kitei.schedule.interpret.column_matching import rival_columns
from kitei.schedule.interpret.header_search import Layout
from kitei.schedule.interpret.headings import Vocabulary
from kitei.schedule.interpret.stacked_headers import is_real_unit, is_value
from kitei.schedule.options import Options
from kitei.schedule.read.cell_text import tidy
from kitei.schedule.read.grid import HEAD, cell
from kitei.schedule.read.workbooks.contents import MERGED, STRUCK


def refuse_doubtful_headings(
    layout: Layout, vocabulary: Vocabulary, options: Options, spare: pl.DataFrame
) -> None:
    """`spare` has the members' cells in the columns that are not read."""
    grid, found, tiers = layout.grid, layout.matching, range(layout.top, layout.end)
    chosen = {tidy(name) for typed, name in options.mapping.items() if typed.startswith("@")}

    def has_amounts(column: int) -> bool:
        texts = spare[cell(column)].drop_nulls().head(HEAD) if cell(column) in spare.columns else ()
        return any(is_value(text, vocabulary) or is_real_unit(text) for text in map(tidy, texts))

    for name, column in found.columns.items() if grid.faults else ():
        if name in options.given:
            continue
        if any(grid.faults.get((row + 1, column)) == STRUCK for row in tiers):
            raise InputError("bad_cell", STRUCK.at(found.title(column)), name)
        own = (row for row in tiers if (row + 1, column) not in grid.filled)
        naming = [row for row in own if name in vocabulary.find(grid.head[row][column])[0]]
        # A lower tier can single out the input's column, but the other may still be a second load case.
        for row in () if name in chosen else naming if name in vocabulary.plural else naming[-1:]:
            for other in itertools.count(column + 1):
                if grid.faults.get((row + 1, other)) != MERGED:
                    break
                if has_amounts(other):
                    raise rival_columns(found, name, [column, other])
