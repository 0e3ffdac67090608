"""What meets at each node, and what lies under a line. An unknown size is 0, which shortens no span."""

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from kitei.building.facts import number_of
from kitei.building.geometry.storeys import NEAR
from kitei.building.model import NO_OFFSET, Building, Element, Point, Section

_CELL = 3000.0
_ON_LINE = 50.0
_MOST_LENGTHS = 50


class Bearer(NamedTuple):
    """A girder, a beam, or the top of a wall, from its start node along a unit vector."""

    x: float
    y: float
    z: float
    cos: float
    sin: float
    length: float
    width: float
    """The least along it."""
    shift: tuple[float, float]
    """The least and the most that its centre line lies to the left of its nodes."""

    def is_under(self, x: float, y: float, z: float, cos: float, sin: float) -> bool:
        """Whether it passes through the point, along the direction."""
        x0, y0, z0, c, s, length, _, _ = self
        return (
            abs(c * sin - s * cos) < 0.02
            and abs((y - y0) * c - (x - x0) * s) <= _ON_LINE
            and -_ON_LINE <= (x - x0) * c + (y - y0) * s <= length + _ON_LINE
            and abs(z - z0) <= NEAR
        )


End = tuple[float, float, float, float, str]
"""A girder at a node: its cosine and sine, its top above it, its depth there, and its far node."""


class Framing:
    def __init__(self, building: Building) -> None:
        self.building = building
        self.ends: dict[str, list[End]] = defaultdict(list)
        self.between: dict[tuple[str, str], Bearer] = {}
        self.at: dict[str, list[Bearer]] = defaultdict(list)
        self.column_above: dict[str, Element] = {}
        self.column_below: dict[str, Element] = {}
        self.on_slab: set[str] = set()
        self._under: dict[tuple[str, str], list[Bearer]] = {}
        self._bearers: list[Bearer] = []
        self._sizes: dict[Section | None, tuple[float, float, float]] = {None: (0.0, 0.0, 0.0)}
        for element in building.elements:
            if element.kind in ("girder", "beam"):
                self._add_beam(element)
            elif element.kind == "column":
                low, high = element.nodes
                if building.nodes[low][2] > building.nodes[high][2]:
                    low, high = high, low
                self.column_above[low] = self.column_below[high] = element
            elif element.kind == "slab" and element.section and not element.is_cantilever:
                self.on_slab.update(element.nodes)

    def _add_beam(self, beam: Element) -> None:
        start, end = beam.nodes
        (x, y, z), (i, j, _) = self.building.nodes[start], self.building.nodes[end]
        if not (length := math.hypot(i - x, j - y)):
            return
        cos, sin = (i - x) / length, (j - y) / length
        if beam.section not in self._sizes:
            assert beam.section
            cuts = [cut.facts for cut in beam.section.cuts.values()]
            width = min(number_of(facts, "b") for facts in cuts)
            self._sizes[beam.section] = (width, number_of(cuts[0], "D"), number_of(cuts[-1], "D"))
        width, start_depth, end_depth = self._sizes[beam.section]
        one, other = beam.offsets or (NO_OFFSET, NO_OFFSET)
        shift = (-beam.sideways, beam.sideways)
        if beam.offsets:
            lefts = (one[1] * cos - one[0] * sin, other[1] * cos - other[0] * sin)
            shift = (min(lefts) - beam.sideways, max(lefts) + beam.sideways)
        bearer = self.between[start, end] = Bearer(x, y, z, cos, sin, length, width, shift)
        self._bearers.append(bearer)
        self.at[start].append(bearer)
        self.at[end].append(bearer)
        if beam.section and beam.section.is_cantilever:
            return  # it hangs on a column, and does not hold it
        self.ends[start].append((cos, sin, one[2], start_depth, end))
        self.ends[end].append((cos, sin, other[2], end_depth, start))

    def hangs(self, node: str, far: str) -> bool:
        """Whether the girder from a node to `far` runs out to a free end, whatever its section is called."""
        for _ in range(_MOST_LENGTHS):
            if far in self.column_below or far in self.column_above:
                return False
            onward = [end[4] for end in self.ends.get(far, ()) if end[4] != node]
            if len(onward) != 1:
                return not onward
            node, far = far, onward[0]
        return False

    def under(self, start: str, end: str) -> list[Bearer]:
        """What bears the line between two nodes. Empty unless all of it is borne."""
        if bearer := self.between.get((start, end)) or self.between.get((end, start)):
            return [bearer]
        if (found := self._under.get((end, start))) is None:  # the slab across the line has asked already
            found = self._under[start, end] = self._searched(start, end)
        return found

    def _searched(self, start: str, end: str) -> list[Bearer]:
        (x, y, z), (i, j, k) = self.building.nodes[start], self.building.nodes[end]
        length = math.hypot(i - x, j - y) or 1.0
        cos, sin = (i - x) / length, (j - y) / length
        for node, far in ((start, (i, j, k)), (end, (x, y, z))):
            for bearer in self.at.get(node, ()):
                if bearer.is_under(*far, cos, sin) and abs(bearer.cos * sin - bearer.sin * cos) < 0.02:
                    return [bearer]
        found = []
        for share in (0.05, 0.275, 0.5, 0.725, 0.95):
            point = (x + share * (i - x), y + share * (j - y), z + share * (k - z))
            here = [bearer for bearer in self._near(point) if bearer.is_under(*point, cos, sin)]
            if not here:
                return []
            found += here
        return found

    def _near(self, point: Point) -> list[Bearer]:
        x, y, z = point
        return self._cells.get((x // _CELL, y // _CELL, z // _CELL), [])

    @cached_property
    def _cells(self) -> dict[tuple[float, float, float], list[Bearer]]:
        cells = defaultdict(list)
        for bearer in (*self._bearers, *self._wall_tops()):
            x, y, z, cos, sin, length, *_ = bearer
            spans = [
                _cells_of(x, x + cos * length),
                _cells_of(y, y + sin * length),
                _cells_of(z - NEAR, z + NEAR),
            ]
            if math.prod(map(len, spans)) <= 10_000:  # a beam of absurd length bears nothing
                for cell in ((i, j, k) for i in spans[0] for j in spans[1] for k in spans[2]):
                    cells[cell].append(bearer)
        return dict(cells)  # type: ignore[arg-type]

    def _wall_tops(self) -> Iterator[Bearer]:
        for wall in self.building.elements:
            if wall.kind == "wall" and wall.section and any(name == "shear_wall" for name, _ in wall.own):
                points = [self.building.nodes[node] for node in wall.nodes]
                top = sorted(point for point in points if point[2] >= max(z for *_, z in points) - _ON_LINE)
                (x, y, z), (i, j, _) = top[0], top[-1]
                if length := math.hypot(i - x, j - y):
                    yield Bearer(x, y, z, (i - x) / length, (j - y) / length, length, 0.0, (0.0, 0.0))

    def column_face(self, node: str, cos: float, sin: float, column: Element | None) -> float:
        """How far a column reaches from its node in a direction, or 0 if there is none of a known size."""
        if column is None or column.section is None:
            return 0.0
        facts, turn = column.section.cuts["bottom"].facts, math.radians(column.rotation)
        along_x = abs(cos * math.cos(turn) + sin * math.sin(turn))
        along_y = abs(sin * math.cos(turn) - cos * math.sin(turn))
        halves = (number_of(facts, "Dx") / max(along_x, 1e-9), number_of(facts, "Dy") / max(along_y, 1e-9))
        x, y, _ = column.offsets[column.nodes.index(node)] if column.offsets else NO_OFFSET
        return (number_of(facts, "D") or min(halves)) / 2 + x * cos + y * sin


def _cells_of(one: float, other: float) -> range:
    return range(int((min(one, other) - _ON_LINE) // _CELL), int((max(one, other) + _ON_LINE) // _CELL) + 1)
