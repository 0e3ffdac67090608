"""The building's two principal directions, its grid lines, and where on them a member stands."""

import math
from collections import defaultdict
from typing import NamedTuple

from kitei.building.model import Axis, Building, Element

Spot = tuple[float, float]
ALIGNED = 2.0
"""Within so many degrees of a principal direction, a member runs along it."""
_ON_LINE = 100.0


class GridLine(NamedTuple):
    name: str
    group: str
    start: Spot
    end: Spot


def principal_angle(building: Building) -> float:
    """The direction called X, in degrees: that of most girders and walls, nearest to the grid's own X."""
    lengths: dict[float, float] = defaultdict(float)
    for element in building.elements:
        if element.kind in ("girder", "wall"):
            (x, y, _), (i, j, _) = building.nodes[element.nodes[0]], building.nodes[element.nodes[1]]
            lengths[round(math.degrees(math.atan2(j - y, i - x)) % 90, 1) % 90] += math.hypot(i - x, j - y)
    named = [
        a.angle + (90 if a.group[0] in "Xx" else 0) for a in building.axes if a.group[:1] in tuple("XxYy")
    ]
    grid = named[0] if named else 0.0
    usual = max(sorted(lengths), key=lambda angle: round(lengths[angle]), default=grid)
    return (grid + (usual - grid + 45) % 90 - 45) % 180


def direction_of(angle: float, principal: float) -> str:
    """`x`, `y` or `skew`."""
    turned = (angle - principal + ALIGNED) % 180
    return "x" if turned <= 2 * ALIGNED else "y" if 0 <= turned - 90 <= 2 * ALIGNED else "skew"


def grid_lines(building: Building, margin: float = 1500.0) -> list[GridLine]:
    """Each drawn a little past all the nodes."""
    spots = {(x, y) for x, y, _ in building.nodes.values()}
    reaches: dict[float, tuple[float, float]] = {}
    lines = []
    for axis in building.axes if spots else ():
        cos, sin = _along(axis)
        if axis.angle not in reaches:
            distances = [x * cos + y * sin for x, y in spots]
            reaches[axis.angle] = (min(distances) - margin, max(distances) + margin)
        own = axis.x * cos + axis.y * sin
        start, end = ((axis.x + (d - own) * cos, axis.y + (d - own) * sin) for d in reaches[axis.angle])
        lines.append(GridLine(axis.name, axis.group, start, end))
    return lines


class Places:
    """Names such as `X2 / Y1`, `X1–X2 / Y1`, or `X1~X2 / Y1` for somewhere between two lines."""

    def __init__(self, building: Building) -> None:
        self._nodes = building.nodes
        self._groups: dict[tuple[str, float], list[tuple[float, str]]] = {}
        for axis in building.axes:
            cos, sin = _along(axis)
            self._groups.setdefault((axis.group, axis.angle), []).append(
                (axis.y * cos - axis.x * sin, axis.name)
            )
        self._named: dict[tuple[object, int, int], str] = {}

    def of(self, element: Element) -> str:
        points = [self._nodes[node] for node in element.nodes]
        names = []
        for group in self._groups if points else ():
            cos, sin = math.cos(math.radians(group[1])), math.sin(math.radians(group[1]))
            across = [round(y * cos - x * sin) for x, y, _ in points]
            key = (group, min(across), max(across))
            if key not in self._named:
                self._named[key] = _between(sorted(self._groups[group]), *key[1:])
            names.append(self._named[key])
        return " / ".join(filter(None, names))


def _between(lines: list[tuple[float, str]], low: float, high: float) -> str:
    before = [line for line in lines if line[0] <= low + _ON_LINE][-1:]
    after = [line for line in lines if line[0] >= high - _ON_LINE][:1]
    if before and before == after:
        return before[0][1]
    exact = before and after and abs(before[0][0] - low) <= _ON_LINE and abs(after[0][0] - high) <= _ON_LINE
    return ("–" if exact else "~").join(side[0][1] if side else "" for side in (before, after))


def _along(axis: Axis) -> Spot:
    return math.cos(math.radians(axis.angle)), math.sin(math.radians(axis.angle))
