"""A slab's short span: its outline, less the beams that bear it."""

import math
from functools import lru_cache
from itertools import pairwise

from kitei.building.facts import digits, measured
from kitei.building.geometry.framing import Framing
from kitei.building.geometry.lengths import Measured
from kitei.building.model import Element, Point
from kitei.text import Text

_STRAIGHT = 0.002

Side = tuple[float, float, float, float, float, float | None]
"""A corner's x and y, the side's cosine, sine and length, and how far any bearer reaches in."""


def slab_span(slab: Element, framing: Framing) -> Measured:
    points = [framing.building.nodes[node] for node in slab.nodes]
    sides = _sides(slab, points, framing)
    if len(sides) < 3:
        return ()
    if len(sides) == 4 and (span := _of_rectangle(*[side[2:] for side in sides])):
        return span
    borne = [side for side in sides if side[5] is not None]
    if len(borne) == len(sides):
        return _of_form("irregular", round(min(_width(side, points) for side in sides), 1))
    if borne and slab.is_cantilever:
        moved = [*points, *framing.building.points(slab)]
        root = max(borne, key=lambda side: (round(side[4]), _width(side, moved)))
        return _of_form("cantilever", round(_width(root, moved), 1))
    return _of_form("unborne", round(min(_width(side, points) for side in sides), 1))


@lru_cache(maxsize=4096)
def _of_rectangle(*sides: tuple[float, float, float, float | None]) -> Measured:
    """Nothing unless it is one, and is borne on two opposite sides. `sides` come without their corners."""
    if any(abs(one[0] * other[0] + one[1] * other[1]) >= _STRAIGHT for one, other in pairwise(sides)):
        return ()
    spans = [
        (round(apart - one - other, 1), round(apart, 1), round(one, 1), round(other, 1))
        for (*_, one), (*_, apart, _), (*_, other) in (sides[:3], sides[1:])
        if one is not None and other is not None
    ]
    return _between_beams(*min(spans), len(spans) == 2) if spans else ()


def _sides(slab: Element, points: list[Point], framing: Framing) -> list[Side]:
    """Edges in one straight line make one side."""
    edges = list(pairwise([points[-1], *points]))
    anticlockwise = sum([x * j - i * y for (x, y, _), (i, j, _) in edges]) > 0
    sides: list[Side] = []
    for at, ((x, y, z), (i, j, k)) in enumerate(edges):
        if not (flat := math.hypot(i - x, j - y)):
            continue
        cos, sin = (i - x) / flat, (j - y) / flat
        reach = None
        for bearer in framing.under(slab.nodes[at - 1], slab.nodes[at]):
            on_its_left = (bearer.cos * cos + bearer.sin * sin > 0) == anticlockwise
            own = bearer.width / 2 + (bearer.shift[0] if on_its_left else -bearer.shift[1])
            reach = own if reach is None or own < reach else reach
        side = (x, y, cos, sin, math.hypot(flat, k - z), reach)
        if sides and _in_line(sides[-1], side):
            side = _joined(sides.pop(), side)
        sides.append(side)
    if len(sides) > 1 and _in_line(sides[-1], sides[0]):
        last = sides.pop()
        sides[0] = _joined(last, sides[0])
    return sides


def _in_line(one: Side, other: Side) -> bool:
    return abs(one[2] - other[2]) + abs(one[3] - other[3]) < _STRAIGHT


def _joined(first: Side, second: Side) -> Side:
    reach = None if first[5] is None or second[5] is None else min(first[5], second[5])
    return (*first[:4], first[4] + second[4], reach)


def _width(side: Side, points: list[Point]) -> float:
    """Of the whole outline, square to one side."""
    across = [y * side[2] - x * side[3] for x, y, _ in points]
    return max(across) - min(across)


@lru_cache(maxsize=4096)
def _between_beams(clear: float, apart: float, one: float, other: float, both_ways: bool) -> Measured:
    terms = f"{digits(apart)} − {digits(one)} − {digits(other)} mm"
    how = Text(f"Between the faces of the beams that bear it: {terms}.", f"支持する梁の内法（{terms}）。")
    if not both_ways:
        how = how.then(
            Text(
                "It is borne on both sides in this direction only.", "両側が支持されるのはこの方向だけです。"
            )
        )
    return (("lx", measured(clear, how, safe_side=not (one and other))),)


_FORMS = {
    "irregular": Text(
        "It is no rectangle, so this is the least width of its whole outline.",
        "長方形でないため、外形の最小幅とした。",
    ),
    "cantilever": Text(
        "A cantilever, from the centre of its support to its tip.",
        "片持ちスラブの、支持部材の芯から先端までの長さ。",
    ),
    "unborne": Text(
        "The least width of its outline. No beam was found under some sides, so the span may be longer.",
        "外形の最小幅。梁が見つからない辺があるため、実際の張り間はこれより長いことがあります。",
    ),
}


@lru_cache(maxsize=4096)
def _of_form(form: str, width: float) -> Measured:
    span = measured(width, _FORMS[form], safe_side=form != "unborne")
    return (("lx", span._replace(partial="greatest" if form == "unborne" else "")),) if width else ()
