"""The dependency graph, drawn like a railway diagram so that it stays legible at any size.

Each step has a row. Its wire runs down a lane, and turns off into each step that reads it.
"""

import functools
import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

ROW = 22
_LANE = 15
_WIDEST = 200
_SHEET = 16
"""The most rows in one picture. A tall graph is several, so that it can run over a page break."""

Edges = tuple[tuple[str, tuple[str, ...]], ...]


class Node(NamedTuple):
    name: str
    x: int
    y: int
    wires: str
    """The path of the wires that lead into it."""


class Sheet(NamedTuple):
    top: int
    height: int
    nodes: list[Node]
    passing: list[Node]
    """The later nodes whose wires run through it."""


class Graph(NamedTuple):
    width: int
    sheets: list[Sheet]


def lay_out(reads: Mapping[str, Sequence[str]]) -> Graph:
    """`reads` lists each step after all that it reads."""
    return _lay_out(tuple((name, tuple(r for r in read if r in reads)) for name, read in reads.items()))


@functools.lru_cache(maxsize=512)
def _lay_out(edges: Edges) -> Graph:
    reads = dict(edges)
    rows = {name: row for row, name in enumerate(_order(reads))}
    last = dict(rows) | {read: rows[name] for name in rows for read in reads[name]}
    lanes: dict[str, int] = {}
    busy_until: list[int] = []
    for name, row in rows.items():
        ending = [lanes[read] for read in reads[name] if last[read] == row]
        free = (lane for lane, until in enumerate(busy_until) if until < row)
        lane = lanes[name] = min(ending) if ending else next(free, len(busy_until))
        busy_until[lane : lane + 1] = [last[name]]
    pitch = max(min(_LANE, _WIDEST // max(len(busy_until), 1)), 6)
    at = {name: (8 + lanes[name] * pitch, row * ROW + ROW // 2) for name, row in rows.items()}
    nodes = [Node(name, *at[name], "".join(_wire(at[r], at[name]) for r in reads[name])) for name in rows]
    sheets = []
    size = 2 * math.ceil(len(nodes) / math.ceil(len(nodes) / _SHEET) / 2) if nodes else _SHEET
    for first in range(0, len(nodes), size):
        own, end = nodes[first : first + size], first + size
        passing = [node for node in nodes[end:] if any(rows[read] < end for read in reads[node.name])]
        sheets.append(Sheet(first * ROW, len(own) * ROW, own, passing))
    return Graph(14 + len(busy_until) * pitch, sheets)


def _order(reads: Mapping[str, Sequence[str]]) -> list[str]:
    """Each step just before it is needed, the deepest operand first, so that few wires run together."""
    depth: dict[str, int] = {}
    for name, read in reads.items():
        depth[name] = 1 + max((depth.get(other, 0) for other in read), default=0)
    wanted = {other for read in reads.values() for other in read}
    order: dict[str, None] = {}
    ends = sorted((name for name in reads if name not in wanted), key=depth.__getitem__)
    pending = [(name, False) for name in reversed(ends)]
    while pending:
        name, ready = pending.pop()
        if ready:
            order[name] = None
        elif name not in order:
            deepest_last = sorted(reads[name], key=lambda other: -depth[other])[::-1]
            pending += [(name, True), *((other, False) for other in deepest_last)]
    return list(order)


def _wire(start: tuple[int, int], end: tuple[int, int]) -> str:
    (x, y), (to_x, to_y) = start, end
    if x == to_x:
        return f"M{x} {y + 4}V{to_y - 4}"
    side = 1 if to_x > x else -1
    bend = min(7, abs(to_x - x) - 4)
    return f"M{x} {y + 4}V{to_y - 7}q0 7 {side * bend} 7H{to_x - 4 * side}"
