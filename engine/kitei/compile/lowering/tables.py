"""Reading a table, as evaluate/arithmetic/lookup.py does. An option finds its row at once."""

import itertools
from collections.abc import Sequence

from kitei.compile.lowering.terms import Graph
from kitei.evaluate.arithmetic.lookup import is_inside
from kitei.evaluate.arithmetic.rows import Mask, Value, both, either, where
from kitei.evaluate.evaluation import placeholder
from kitei.model.operations import TIE
from kitei.model.table import Band, Key, Table

_Rows = list[tuple[Value, Value]]
"""The rows that count, each with its weight."""


def look_up(graph: Graph, table: Table, keys: Sequence[Value]) -> tuple[Value, Mask]:
    """The value, and whether there is one."""
    corners: _Rows = [(0.0, 1.0)]
    found: Mask = True
    for number, (key, value) in enumerate(zip(table.keys, keys, strict=True)):
        rows, within = _rows(graph, key, value)
        stride = table.stride(number)
        corners = [
            (index + row * stride if number else row * stride, weight * share)
            for index, weight in corners
            for row, share in rows
        ]
        found = both(found, within)
    kind = bool if table.type.kind == "truth" else float
    cells = [kind(cell) if cell == cell else placeholder(table.type) for cell in table.cells]
    filled = [cell == cell for cell in table.cells]
    for index, weight in corners:
        found = both(found, either(graph.cell(filled, index), (weight > 0) ^ True))
    if len(corners) == 1:
        return graph.cell(cells, corners[0][0]), found
    shares = [weight * graph.cell(cells, index) for index, weight in corners]
    total = sum(shares)
    return total * (abs(total) > TIE * sum(map(abs, shares))) + 0.0, found


def _rows(graph: Graph, key: Key, value: Value) -> tuple[_Rows, Mask]:
    if key.type.kind == "choice":
        places = [_row(key, float(option)) for option in range(len(key.type.choice.options))]
        rows, listed = zip(*places, strict=True)
        return [(graph.cell(rows, value), 1.0)], graph.cell(listed, value)
    below, found = _row(key, value)
    if key.policy != "linear":
        return [(below, 1.0)], found
    above, share = below, 0.0
    for number, (this, then) in enumerate(itertools.pairwise(key.bands)):
        inside = is_inside(Band(this.low, then.low, "", False, False), value)
        below, above = where(inside, float(number), below), where(inside, number + 1.0, above)
        share = where(inside, (value - this.low) / (then.low - this.low), share)
        found = either(found, inside)
    return [(below, 1 - share), (above, share)], found


def _row(key: Key, value: Value) -> tuple[Value, Mask]:
    row: Value = 0.0
    found: Mask = False
    for number, band in enumerate(key.bands):
        inside = is_inside(band, value)
        row, found = where(inside, float(number), row), either(found, inside)
    return row, found
