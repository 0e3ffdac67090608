"""A wall's size, direction and openings."""

import math
from functools import lru_cache

from kitei.building.facts import THIS_MEMBER, Fact, Origin, digits, measured, truth
from kitei.building.geometry.framing import Framing
from kitei.building.geometry.grid import direction_of
from kitei.building.geometry.lengths import Measured
from kitei.building.geometry.storeys import Storeys
from kitei.building.model import Element, Opening, Point
from kitei.text import Text

_CLOSE = 50.0


def wall_ends(points: list[Point]) -> tuple[Point, Point]:
    """The two that lie furthest apart in plan."""
    far = max(points, key=lambda point: math.dist(point[:2], points[0][:2]))
    return max(points, key=lambda point: math.dist(point[:2], far[:2])), far


def wall_size(wall: Element, framing: Framing, storeys: Storeys, principal: float) -> Measured:
    points = [framing.building.nodes[node] for node in wall.nodes]
    (x, y, _), (i, j, _) = wall_ends(points)
    span, (low, high) = math.hypot(i - x, j - y), storeys.reach(wall)
    if not span or low == high:
        return _opening_facts(wall.openings)
    cos, sin = (i - x) / span, (j - y) / span
    flat = [((a - x) * cos + (b - y) * sin, c) for a, b, c in points]
    area = abs(sum(a[0] * b[1] - b[0] * a[1] for a, b in zip(flat, flat[1:] + flat[:1], strict=True))) / 2
    whole = area >= (span - _CLOSE) * (high - low - _CLOSE) and storeys.is_one_storey(low, high)
    faces, known = [0.0, 0.0], True
    for node, (along, z) in zip(wall.nodes, flat, strict=True):
        column = (framing.column_above if z < (low + high) / 2 else framing.column_below).get(node)
        if column:
            way = 1 if along < span / 2 else -1
            inset = along if way > 0 else span - along
            faces[way < 0] = max(
                faces[way < 0], inset + framing.column_face(node, way * cos, way * sin, column)
            )
            known = known and column.section is not None
    direction = direction_of(math.degrees(math.atan2(sin, cos)), principal)
    columns = (round(min(faces), 1), round(max(faces), 1)) if known else None
    return _wall_facts(round(span, 1), round(high - low, 1), columns, direction, whole, wall.openings)


@lru_cache(maxsize=4096)
def _wall_facts(
    span: float,
    height: float,
    columns: tuple[float, float] | None,
    direction: str,
    whole: bool,
    openings: tuple[Opening, ...],
) -> Measured:
    between_nodes = Text("From node to node.", "節点間の距離。")
    bearing = Text("Against the building's principal directions.", "建築物の主軸方向に対する向き。")
    outline = Text(
        "Whether it is a rectangle from one floor to the next.", "下階の床から上階の床までの長方形かどうか。"
    )
    facts = {
        "span": measured(span, between_nodes),
        "height": measured(height, between_nodes),
        "direction": Fact(direction, Origin("geometry", note=bearing)),
        "full_height": truth(whole, Origin("geometry", note=outline)),
    }
    if columns:
        terms = f"{digits(span)} − {digits(columns[0])} − {digits(columns[1])} mm"
        how = Text(f"Between the faces of the columns: {terms}.", f"柱面間の距離（{terms}）。")
        facts["clear_length"] = measured(max(span - sum(columns), 0), how)
        facts["pier_length"] = _shortest_pier(span, columns, openings, facts["clear_length"])
    return (*facts.items(), *_opening_facts(openings))


def _shortest_pier(
    span: float, columns: tuple[float, float], openings: tuple[Opening, ...], clear: Fact
) -> Fact:
    """Which end has the wider column is not known here, so both are taken to have it."""
    if not openings:
        return clear
    if any(opening.turned or not opening.width for opening in openings):
        return clear._replace(partial="least")
    narrow, wide = columns
    first, reached = min(opening.x for opening in openings), -math.inf
    piers = []
    for opening in sorted(openings):
        piers += [opening.x - reached] if reached > -math.inf and opening.x > reached else []
        reached = max(reached, opening.x + opening.width)
    piers += [max(end - wide, 1.0) for end in (first, span - reached) if end > narrow]
    how = Text(
        "The shortest part beside or between its openings.", "開口の脇又は開口の間の壁のうち最も短い部分。"
    )
    return measured(min(piers, default=1.0), how, safe_side=narrow != wide)


@lru_cache(maxsize=4096)
def _opening_facts(openings: tuple[Opening, ...]) -> Measured:
    count = len(openings)
    counted = Text(f"Openings in the model: {count}.", f"モデル上の開口は {count} か所。")
    stated = Origin("model", "StbWall", THIS_MEMBER, note=counted)
    facts = {"openings": truth(bool(openings), stated if openings else Origin("geometry", note=counted))}
    if all(opening.width and opening.height for opening in openings):
        corners = [corner for opening in openings for corner in _corners(opening)] or [(0.0, 0.0)]
        several = count > 1 or any(opening.turned for opening in openings)
        how = counted.then(
            Text("The rectangle that holds them all.", "すべてを包絡する長方形の寸法。")
            if several
            else Text()
        )
        for name, along in zip(("opening_width", "opening_height"), zip(*corners, strict=True), strict=True):
            facts[name] = measured(max(along) - min(along), how, safe_side=several)
    return tuple(facts.items())


def _corners(opening: Opening) -> list[tuple[float, float]]:
    """A turned opening is taken as all that it could sweep."""
    x, y, width, height, turned = opening
    reach = math.hypot(width, height)
    return [(x - reach, y - reach), (x + reach, y + reach)] if turned else [(x, y), (x + width, y + height)]
