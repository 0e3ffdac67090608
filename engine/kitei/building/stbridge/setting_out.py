"""Nodes, floor levels and grid lines."""

import math

from kitei.building.facts import Fact
from kitei.building.model import Axis, Level, Point
from kitei.building.stbridge.attributes import Attributes, coordinate, line_of
from kitei.building.stbridge.parsing import Xml, bad_model
from kitei.text import Text, quoted

NODE_IDS = ("{*}StbNodeId", "{*}StbNodeid")


def read_nodes(model: Xml) -> dict[str, Point]:
    nodes: dict[str, Point] = {}
    for node in model.iterfind("{*}StbNodes/{*}StbNode"):
        get = node.get
        try:
            x, y, z = (
                float(get("X") or get("x", "")),
                float(get("Y") or get("y", "")),
                float(get("Z") or get("z", "")),
            )
        except ValueError:
            x = y = z = math.nan
        if not abs(x) + abs(y) + abs(z) < 1e12:  # read again, slowly, to say what is wrong
            x, y, z = (coordinate(node, n if get(n.lower()) is None else n.lower(), None) for n in "XYZ")
        id = get("id", "").strip()
        if nodes.setdefault(id, (x, y, z)) != (x, y, z):
            why = Text(f"There are two of node {quoted(id)}.", f"節点 {quoted(id)} が重複しています。")
            raise bad_model(why, line_of(node))
    return nodes


def read_levels(model: Xml) -> tuple[list[Level], dict[str, Level], dict[Level, Fact]]:
    """The levels from the lowest, the level that lists each node, and the concrete of those that name one."""
    levels: dict[str, Level] = {}
    listed: dict[str, Level] = {}
    concrete: dict[Level, Fact] = {}
    stories = model.findall("{*}StbStories/{*}StbStory")
    for story in sorted(stories, key=lambda story: (coordinate(story, "height", None), story.get("id", ""))):
        id, name = story.get("id", ""), story.get("name", "").strip()
        name = f"{name} ({id})".strip() if name in levels or not name else name
        level = levels[name] = Level(
            id, name, coordinate(story, "height"), story.get("kind", "general").lower()
        )
        listed |= {node.get("id", ""): level for node in story.iter(*NODE_IDS)}
        if strength := Attributes(story).concrete():
            concrete[level] = strength
    return list(levels.values()), listed, concrete


def read_axes(model: Xml) -> list[Axis]:
    """Straight grid lines. Arcs are left out."""
    axes = []
    for group in model.iterfind("{*}StbAxes/{*}StbParallelAxes"):
        x, y, angle = (coordinate(group, name) for name in ("X", "Y", "angle"))
        across = (-math.sin(math.radians(angle)), math.cos(math.radians(angle)))
        for axis in group.iterfind("{*}StbParallelAxis"):
            distance = coordinate(axis, "distance")
            at = (x + across[0] * distance, y + across[1] * distance)
            axes.append(Axis(axis.get("name", ""), group.get("group_name", ""), *at, angle))
    for axis in model.iterfind("{*}StbAxes/{*}StbX_Axis"):
        axes.append(Axis(axis.get("name", ""), "X", coordinate(axis, "distance"), 0.0, 270.0))
    for axis in model.iterfind("{*}StbAxes/{*}StbY_Axis"):
        axes.append(Axis(axis.get("name", ""), "Y", 0.0, coordinate(axis, "distance"), 0.0))
    return sorted(axes, key=lambda axis: (axis.group, axis.x, axis.y))
