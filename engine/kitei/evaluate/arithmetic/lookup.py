"""Reading a table. It never extrapolates."""

import itertools
import math
from collections.abc import Iterable, Sequence

from kitei.evaluate.arithmetic.rows import Mask, Value, both, either, where
from kitei.model.operations import RELATIONS, TIE
from kitei.model.table import Band, Key, Table


def look_up(table: Table, keys: Sequence[Value]) -> tuple[Value, Mask]:
    """The value, and whether there is one."""
    corners, found = cells_at(table, keys)
    total: Value = 0.0
    size: Value = 0.0
    for index, weight in corners:
        if type(index) is int:
            cell = table.cells[index]
        else:
            import numpy as np

            cell = np.array(table.cells)[index]
        share = where(weight > 0, weight * cell, 0.0)
        total, size = total + share, size + abs(share)
    if len(corners) > 1:  # cells of both signs cancel exactly, as in a difference
        total = total * (abs(total) > TIE * size) + 0.0
    return total, both(found, total == total)


def cells_at(table: Table, keys: Sequence[Value]) -> tuple[list[tuple[Value, Value]], Mask]:
    """Each cell that counts, as its index and weight; and whether the keys lie within the table."""
    corners: list[tuple[Value, Value]] = [(0, 1.0)]
    found: Mask = True
    for number, (key, value) in enumerate(zip(table.keys, keys, strict=True)):
        rows, within = _between_rows(key, value) if key.policy == "linear" else _row(key, value)
        stride = table.stride(number)
        corners = [(index + row * stride, weight * share) for index, weight in corners for row, share in rows]
        found = both(found, within)
    return corners, found


def _row(key: Key, value: Value) -> tuple[list[tuple[Value, Value]], Mask]:
    row: Value = 0
    found: Mask = False
    bands: Iterable[tuple[int, Band]] = enumerate(key.bands)
    if type(value) is float and math.isfinite(value):  # one member need not try the rows that are far off
        low, high = value - abs(value) / 1000, value + abs(value) / 1000
        bands = [(number, band) for number, band in bands if band.low <= high and low <= band.high]
    for number, band in bands:
        inside = is_inside(band, value)
        row, found = where(inside, number, row), either(found, inside)
    return [(row, 1.0)], found


def _between_rows(key: Key, value: Value) -> tuple[list[tuple[Value, Value]], Mask]:
    # On a row, only that row counts: its neighbour may be empty.
    [(below, _)], found = _row(key, value)
    above, share = below, 0.0
    for number, (this, then) in enumerate(itertools.pairwise(key.bands)):
        inside = is_inside(Band(this.low, then.low, "", False, False), value)
        below, above = where(inside, number, below), where(inside, number + 1, above)
        share = where(inside, (value - this.low) / (then.low - this.low), share)
        found = either(found, inside)
    return [(below, 1 - share), (above, share)], found


def is_inside(band: Band, value: Value) -> Mask:
    above = band.low == -math.inf or RELATIONS["≥" if band.low_included else ">"](value, band.low)
    below = band.high == math.inf or RELATIONS["≤" if band.high_included else "<"](value, band.high)
    return both(above, below)
