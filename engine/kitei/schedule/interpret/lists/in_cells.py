"""Lists that are written in their members' own cells: arrays of tables, or of structs in a frame."""

from dataclasses import replace

import numpy as np
import polars as pl

from kitei.errors import InputError
from kitei.evaluate.many.columns import Column
from kitei.evaluate.many.lists import ABSENT
from kitei.schedule.interpret.file_kinds import listed_grid
from kitei.schedule.interpret.headings import Vocabulary
from kitei.schedule.interpret.lists.items import Items, items_of, no_items
from kitei.schedule.interpret.member_table import Table
from kitei.schedule.interpret.written_members import items_in
from kitei.schedule.options import Options
from kitei.schedule.read.frames import frame_grid
from kitei.schedule.read.grid import Grid
from kitei.text import Text

_FORM = Text("items", "項目")


def items_in_cells(
    cells: pl.Series, fields: Vocabulary, options: Options, partial: bool
) -> tuple[Items, Table | None]:
    """The items, and the table that they made. A cell that is no list gives one item, which is invalid."""
    faults: dict[int, InputError] = {}
    if isinstance(cells.dtype, pl.List) and isinstance(cells.dtype.inner, pl.Struct):
        counts = cells.list.len().cast(pl.Int64).fill_null(ABSENT).to_numpy()
        frame = cells.filter(pl.Series(counts > 0)).explode().struct.unnest()
        grid = frame_grid(frame, frame.columns, _FORM)
    else:
        counts, written = np.full(len(cells), ABSENT), list[dict[str, object]]()
        first = next(iter(fields.wanted))
        for member, cell in enumerate(cells.to_list()):
            try:
                own = items_in(cell)
            except InputError as error:
                own, faults[len(written)] = [{first: f"{cell} ?"}], error
            if own is not None:
                counts[member] = len(own)
                written += own
        rows = [item or {first: None} for item in written]  # an item with no keys is still an item
        grid, options = listed_grid(rows, _FORM, fields, options)
    if not (counts > 0).any():
        return no_items(counts), None
    table = _table(grid, fields, options, partial)
    items = items_of(table, next(table.blocks)[0], table.matching.id)
    columns = {name: _with_faults(column, faults) for name, column in items.columns.items()}
    return replace(items, counts=counts, columns=columns), table


def _table(grid: Grid, fields: Vocabulary, options: Options, partial: bool) -> Table:
    return Table(
        [replace(grid, ids_may_repeat=True, partial=partial)], fields, replace(options, decimal="point")
    )


def _with_faults(column: Column, faults: dict[int, InputError]) -> Column:
    if not faults:
        return column
    codes = np.full(len(column), -1) if column.codes is None else column.codes.astype(np.intp)
    codes[list(faults)] = len(column.cells) + np.arange(len(faults))
    return replace(column, codes=codes, cells=(*column.cells, *faults.values()))
