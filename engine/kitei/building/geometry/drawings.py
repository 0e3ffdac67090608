"""Members in plan and in section, for a report to draw. Nothing here feeds a check."""

import math
import re
from typing import NamedTuple

from kitei.building.facts import Facts, number_of
from kitei.building.geometry.grid import Spot
from kitei.building.geometry.walls import wall_ends
from kitei.building.model import Building, Cut, Element

_NOMINAL = 200.0
"""The width drawn for a member whose size is not read."""
_NOMINAL_COVER = 40.0
_MOST_BARS = 200
STRIP = 1000.0


class Bar(NamedTuple):
    x: float
    y: float
    diameter: float


class Drawing(NamedTuple):
    """A section, in millimetres from its bottom left corner. The bars are the model's, spaced evenly."""

    shape: str
    """`rectangle`, `circle`, or `strip` for a metre of slab or wall."""
    width: float
    depth: float
    bars: tuple[Bar, ...]
    hoop: float
    """The diameter of the hoop or stirrup, or 0 if none is given."""
    cover: float
    """To the outside of the hoop. It is nominal if the model gives none."""
    legs: tuple[int, int] = (0, 0)
    """The hoop's legs that run across, and up. Each includes the outer two."""


def outline(element: Element, building: Building) -> list[Spot]:
    """Its polygon in plan, in the model's coordinates. Empty if it has no nodes."""
    points = building.points(element)
    facts = next(iter(element.section.cuts.values())).facts if element.section else {}
    if element.kind == "slab" or not points:
        return [(x, y) for x, y, _ in points]
    (x, y, _), (i, j, _) = wall_ends(points)
    if element.kind not in ("column", "post") and (length := math.hypot(i - x, j - y)):
        width = number_of(facts, "b") or number_of(facts, "t") or _NOMINAL
        return _rectangle(((x + i) / 2, (y + j) / 2), length, width, math.atan2(j - y, i - x))
    x, y, _ = points[0]
    if radius := number_of(facts, "D") / 2:
        return [
            (x + radius * math.cos(n * math.pi / 8), y + radius * math.sin(n * math.pi / 8))
            for n in range(16)
        ]
    width, depth = (number_of(facts, name) or 2 * _NOMINAL for name in ("Dx", "Dy"))
    return _rectangle((x, y), width, depth, math.radians(element.rotation))


def _rectangle(centre: Spot, length: float, width: float, angle: float) -> list[Spot]:
    cos, sin = math.cos(angle), math.sin(angle)
    corners = ((u * length / 2, v * width / 2) for u, v in ((-1, -1), (1, -1), (1, 1), (-1, 1)))
    return [(centre[0] + u * cos - v * sin, centre[1] + u * sin + v * cos) for u, v in corners]


def drawing(kind: str, cut: Cut) -> Drawing | None:
    """None if the model gives no size."""
    facts = cut.facts
    stated = [number_of(facts, name) for name in facts if name.startswith("cover_")]
    cover = min(filter(None, stated), default=_NOMINAL_COVER)
    if kind == "column":
        found = _column(facts, cover)
    else:
        found = _beam(cut, cover) if kind in ("girder", "beam") else _strip(facts, cover)
    return found if found.width and found.depth else None


def _spread(start: float, end: float, count: float) -> list[float]:
    count = min(int(count), _MOST_BARS)
    return (
        [(start + end) / 2] if count == 1 else [start + (end - start) * n / (count - 1) for n in range(count)]
    )


def _column(facts: Facts, cover: float) -> Drawing:
    size, hoop = number_of(facts, "main_size"), number_of(facts, "hoop")
    count = min(int(number_of(facts, "main") + number_of(facts, "main_2")), _MOST_BARS)
    inset, legs = cover + hoop + size / 2, (int(number_of(facts, "legs_x")), int(number_of(facts, "legs_y")))
    if across := number_of(facts, "D"):
        radius, turns = across / 2, [2 * math.pi * n / count for n in range(count)]
        bars = (
            Bar(radius + (radius - inset) * math.cos(t), radius + (radius - inset) * math.sin(t), size)
            for t in turns
        )
        return Drawing("circle", across, across, tuple(bars), hoop, cover, legs)
    width, depth = number_of(facts, "Dx"), number_of(facts, "Dy")
    along_x, along_y = (max(number_of(facts, name), 2) for name in ("face_x", "face_y"))
    spots: list[Spot] = []
    while (
        len(spots) < count and 2 * inset < min(width, depth) and size
    ):  # what is left goes in the next layer
        xs, ys = _spread(inset, width - inset, along_x), _spread(inset, depth - inset, along_y)
        corners = [(x, y) for x in (xs[0], xs[-1]) for y in (ys[0], ys[-1])]
        spots += [*corners, *((x, y) for x in xs[1:-1] for y in (ys[0], ys[-1]))]
        spots += [(x, y) for y in ys[1:-1] for x in (xs[0], xs[-1])]
        inset += 2.7 * size
    return Drawing(
        "rectangle", width, depth, tuple(Bar(x, y, size) for x, y in spots[:count]), hoop, cover, legs
    )


def _beam(cut: Cut, cover: float) -> Drawing:
    width, depth, hoop, largest = (number_of(cut.facts, name) for name in ("b", "D", "stirrup", "main_size"))
    rows: dict[tuple[str, int], list[float]] = {}
    for face, layer, bars in cut.layers:
        size = re.search(r"[\d.]*\d$", bars.value)
        sizes = rows.setdefault((face, layer), [])
        middle = len(sizes) // 2
        sizes[middle:middle] = [float(size[0]) if size else largest] * min(int(bars.number or 0), _MOST_BARS)
    inset, drawn = cover + hoop + largest / 2, list[Bar]()
    for (face, layer), sizes in rows.items():
        down = inset + (layer - 1) * 2.7 * largest
        places = zip(_spread(inset, width - inset, len(sizes)), sizes, strict=False)
        drawn += [Bar(x, depth - down if face == "top" else down, size) for x, size in places]
    return Drawing(
        "rectangle", width, depth, tuple(drawn), hoop, cover, (0, int(number_of(cut.facts, "legs")))
    )


def _strip(facts: Facts, cover: float) -> Drawing:
    thickness = number_of(facts, "t")
    size = number_of(facts, "vertical") or number_of(facts, "bar_short")
    low, high = cover + size / 2, thickness - cover - size / 2
    rows = {low: number_of(facts, "pitch_short_bottom"), high: number_of(facts, "pitch_short_top")}
    if pitch := number_of(facts, "pitch_vertical"):
        double = "double" in facts and facts["double"].value == "yes"
        rows = dict.fromkeys((low, high) if double else (thickness / 2,), pitch)
    bars = [
        Bar((n + 0.5) * pitch, y, size)
        for y, pitch in rows.items()
        if pitch and size
        for n in range(min(int(STRIP / pitch + 0.499), _MOST_BARS))
    ]
    return Drawing("strip", STRIP, thickness, tuple(bars), 0.0, cover)
