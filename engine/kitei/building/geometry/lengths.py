"""A column's height between its supports, and a beam's length between the faces of columns."""

import math
from functools import lru_cache

from kitei.building.facts import Fact, digits, measured
from kitei.building.geometry.framing import Framing
from kitei.building.model import Element
from kitei.text import Text

Measured = tuple[tuple[str, Fact], ...]
_WITHIN_45_DEGREES = 0.7


def column_height(column: Element, framing: Framing, principal: float) -> Measured:
    """The greater of the two directions' clear heights. It runs on through a node that nothing holds."""
    assert column.section
    nodes = framing.building.nodes
    low, high = column.nodes if nodes[column.nodes[0]][2] <= nodes[column.nodes[1]][2] else column.nodes[::-1]
    turn = math.radians(principal if "D" in column.section.cuts["top"].facts else column.rotation)
    cos, sin = math.cos(turn), math.sin(turn)
    tallest = (0.0, 0.0, True)
    for way in ((cos, sin), (-sin, cos)):
        foot, foot_z, held_below = _support(column, low, way, framing, upward=False)
        head, head_z, held_above = _support(column, high, way, framing, upward=True)
        (x, y, z), (i, j, k) = nodes[foot], nodes[head]
        clear = math.hypot(i - x, j - y, max(head_z - foot_z, 0.0))
        tallest = max(tallest, (clear, math.hypot(i - x, j - y, k - z), held_below and held_above))
    return _column_facts(round(tallest[0], 1), round(tallest[1], 1), tallest[2])


def _support(
    column: Element, node: str, way: tuple[float, float], framing: Framing, upward: bool
) -> tuple[str, float, bool]:
    """The node at which it is held, the height of the face that holds it, and whether that face is known."""
    cos, sin = way
    onward = framing.column_above if upward else framing.column_below
    while True:
        z = framing.building.nodes[node][2]
        faces = [
            (top - depth if upward else -top, depth > 0)
            for c, s, top, depth, far in framing.ends.get(node, ())
            if abs(c * cos + s * sin) >= _WITHIN_45_DEGREES and not framing.hangs(node, far)
        ]
        if faces:
            furthest, known = max(faces)
            return node, z + furthest if upward else z - furthest, known or not upward
        following = onward.get(node)
        beyond = following.nodes[following.nodes[0] == node] if following else node
        if following is None or node in framing.on_slab or framing.building.nodes[beyond][2] == z:
            moved = column.offsets[column.nodes.index(node)][2] if column.offsets else 0.0
            return node, z + (max if upward else min)(moved, 0.0), False
        column, node = following, beyond


@lru_cache(maxsize=4096)
def _column_facts(clear: float, nodes_apart: float, between_girders: bool) -> Measured:
    apart = f"{digits(nodes_apart)} mm"
    if between_girders:
        how = Text(
            "From the top of the girders below to the soffit of the shallowest above, in the direction in "
            f"which that is longer. The nodes are {apart} apart.",
            f"下の梁の天端から上の梁（せいの最も小さいもの）の下端まで。長い方向の値。節点間距離は {apart}。",
        )
    else:
        how = Text(
            f"In one direction an end has no girder of known depth, so it is measured to the node. "
            f"The nodes are {apart} apart.",
            f"せいの分かる梁が取り付かない端部があるため、節点までの長さとした。節点間距離は {apart}。",
        )
    return (("H", measured(clear, how, safe_side=not between_girders)),) if clear else ()


def beam_length(beam: Element, framing: Framing) -> Measured:
    """From the nodes and the columns' faces. Offsets along the beam would take the same faces off twice."""
    start, end = beam.nodes
    (x, y, z), (i, j, k) = framing.building.nodes[start], framing.building.nodes[end]
    if not (flat := math.hypot(i - x, j - y)):
        return ()
    cos, sin = (i - x) / flat, (j - y) / flat
    faces = [
        framing.column_face(
            node, way * cos, way * sin, framing.column_below.get(node) or framing.column_above.get(node)
        )
        for node, way in ((start, 1), (end, -1))
    ]
    return _beam_facts(round(math.hypot(flat, k - z), 1), round(faces[0], 1), round(faces[1], 1))


@lru_cache(maxsize=4096)
def _beam_facts(span: float, start: float, end: float) -> Measured:
    terms = f"{digits(span)} − {digits(start)} − {digits(end)} mm"
    clear = Text(f"Between the faces of the columns: {terms}.", f"柱面間の距離（{terms}）。")
    return (
        ("span", measured(span, Text("From node to node.", "節点間の距離。"))),
        ("clear_length", measured(span - start - end, clear, safe_side=not (start and end))),
    )
