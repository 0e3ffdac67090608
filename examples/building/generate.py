"""Writes a regular concrete frame as ST-Bridge 1.x, 2.0 or 2.1: the sample, and the models of tests.

python examples/building/generate.py        # writes sample.stb beside this file
"""

import math
import random
from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path
from xml.etree.ElementTree import Element, indent, tostring

from section_elements import POSITIONS, add, section_element

SPAN_X, SPAN_Y, HEIGHT = 7000, 6000, 3600
UNEVEN = (0, -600, 400, -1000, 800)  # what a varied frame adds to its spans, in turn
MARKS = {"C": 12, "G": 16, "FG": 16, "B": 6, "S": 4}  # on each storey of a varied frame
COLUMN = {"size": 650, "face": 4, "bar": "D25", "hoop": "D13", "legs": 2, "pitch": 100, "cover": 40}
GIRDER = {"b": 400, "D": 750, "bar": "D25", "top": 4, "bottom": 3, "hoop": "D13", "pitch": 200, "cover": 40}
SECTIONS = {
    "C": ("column", COLUMN),
    "G": ("girder", GIRDER),
    "FG": ("girder", GIRDER | {"b": 500, "D": 1400, "bottom": 4, "cover": 50}),
    "B": ("beam", GIRDER | {"b": 300, "D": 550, "bar": "D19", "top": 3, "hoop": "D10"}),
    "S": ("slab", {"t": 150, "bar": "D13", "short": 200, "long": 250, "cover": 30}),
    "EW": ("wall", {"t": 200, "bar": "D13", "pitch": 200, "opening_bar": "D16", "cover": 40}),
}
Changes = Mapping[str, Mapping[str, object]]
"""By a mark, or by a mark and a position: {"2C2 top": {"pitch": 150}}."""
SAMPLE_FAULTS: Changes = {
    "1C3": {"size": 900, "legs": 3},  # made larger, with the same bars
    "2C2 top": {"pitch": 150},  # the middle's pitch runs on to the girder
    "3B1": {"cover": 25},
    "4S1": {"short": 250},
    "2EW2": {"opening_bar": "D10"},
}


def model(
    bays: tuple[int, int] = (3, 2),
    storeys: int = 3,
    version: str = "2.0",
    changes: Changes | None = None,
    angle: float = 0,
    shuffle: int | None = None,
    varied: bool = False,
) -> str:
    """`angle` turns the whole building, in degrees. `shuffle` is a seed for the order of the elements.

    A `varied` frame has uneven spans, and 40 marks a storey whose sections change from storey to storey.
    """
    root = _Frame(bays, storeys, version, angle, varied).root(changes or {})
    if shuffle is not None:
        rng = random.Random(shuffle)
        for parent in root.iter():
            if parent.tag != "StbNodeid_List":  # the order of an outline's corners has a meaning
                parent[:] = rng.sample(list(parent), len(parent))
    indent(root)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{tostring(root, encoding="unicode")}\n'


class _Frame:
    def __init__(self, bays: tuple[int, int], storeys: int, version: str, angle: float, varied: bool) -> None:
        self.varied, self.dice = varied, random.Random(0)
        self.bays, self.storeys, self.version, self.angle = bays, storeys, version, angle
        self.old = version == "1"
        self.nodes: dict[tuple[float, float, int], int] = {}
        self.members: dict[str, list[Element]] = defaultdict(list)
        self.marks: dict[str, int] = {}
        self.count = 0
        for level in range(storeys + 1):
            self._floor(level)
        for level in range(storeys):
            self._storey(level)

    def _floor(self, level: int) -> None:
        (nx, ny), floor, girder = self.bays, level + 1, "G" if level else "FG"
        for i, j in ((i, j) for j in range(ny + 1) for i in range(nx + 1)):
            if i < nx:
                self._line("Girder", f"{floor}{girder}1", (i, j, level), (i + 1, j, level))
            if j < ny:
                self._line("Girder", f"{floor}{girder}2", (i, j, level), (i, j + 1, level))
            if not level:
                self._member("Footing", name="F1", id_section=1, **{self._end(""): self._node(i, j, 0)})
            if level and i < nx and j < ny:
                self._line("Beam", f"{floor}B1", (i + 0.5, j, level), (i + 0.5, j + 1, level))
                for x in (i, i + 0.5):
                    corners = [(x, j), (x + 0.5, j), (x + 0.5, j + 1), (x, j + 1)]
                    self._plate("Slab", f"{floor}S1", [(*corner, level) for corner in corners])

    def _storey(self, level: int) -> None:
        nx, ny = self.bays
        for i, j in ((i, j) for j in range(ny + 1) for i in range(nx + 1)):
            mark = f"{level + 1}C{1 + (0 < i < nx) + (0 < j < ny)}"
            self._line("Column", mark, (i, j, level), (i, j, level + 1))
        walls = [(1, (i, 0), (i, 1)) for i in (0, nx)] + [
            (2, (nx // 2, j), (nx // 2 + 1, j)) for j in (0, ny)
        ]
        for number, start, end in walls:
            corners = [(*start, level), (*end, level), (*end, level + 1), (*start, level + 1)]
            wall = self._plate("Wall", f"{level + 1}EW{number}", corners)
            if number == 2:
                self._window(wall)

    def _node(self, i: float, j: float, level: int) -> int:
        return self.nodes.setdefault((i, j, level), len(self.nodes) + 1)

    def _end(self, end: str) -> str:
        return ("idNode" if self.old else "id_node") + f"_{end}" * bool(end)

    def _member(self, kind: str, **attributes: object) -> Element:
        self.count += 1
        self.members[kind].append(add(None, f"Stb{kind}", id=self.count, **attributes))
        return self.members[kind][-1]

    def _concrete(self, kind: str, mark: str, **attributes: object) -> Element:
        family = mark.strip("0123456789")
        if self.varied and family in MARKS:
            mark = f"{mark[:-1]}{self.dice.randint(1, MARKS[family])}"
        section = self.marks.setdefault(mark, len(self.marks) + 1)
        return self._member(kind, name=mark, id_section=section, kind_structure="RC", **attributes)

    def _line(self, kind: str, mark: str, *points: tuple[float, float, int]) -> None:
        ends = ("bottom", "top") if kind == "Column" else ("start", "end")
        nodes = {self._end(end): self._node(*point) for end, point in zip(ends, points, strict=True)}
        own = {"rotate": self.angle} if kind == "Column" else {"isFoundation": str("F" in mark).lower()}
        self._concrete(kind, mark, **nodes, **own)

    def _plate(self, kind: str, mark: str, corners: list[tuple[float, float, int]]) -> Element:
        wall = {"kind_layout": "ON_GIRDER", "kind_wall": "WALL_SHEAR"}
        plate = self._concrete(
            kind, mark, **wall if kind == "Wall" else {"kind_slab": "NORMAL", "isFoundation": "false"}
        )
        nodes = [self._node(*corner) for corner in corners]
        if self.old:
            self._list(plate, nodes)
        else:
            add(plate, "StbNodeIdOrder").text = " ".join(map(str, nodes))
        return plate

    def _window(self, wall: Element) -> None:
        place = {"position_X": 2600, "position_Y": 1000, "rotate": 0}
        size = {"length_X": 1800, "length_Y": 1200}
        if self.old:
            add(wall, "StbOpen", **place, **size)
        elif self.version == "2.0":
            add(add(wall, "StbOpenIdList"), "StbOpenId", id=self._member("Open", **place, **size).get("id"))
        else:
            self._member(
                "OpenArrangement", id_section=1, kind_member="WALL", id_member=wall.get("id"), **place
            )
        self.count += self.old  # so that members have the same ids in every version

    def _list(self, parent: Element, nodes: list[int]) -> None:
        holder = add(parent, "StbNodeid_List" if self.old else "StbNodeIdList")
        for node in nodes:
            add(holder, "StbNodeid" if self.old else "StbNodeId", id=node)

    def root(self, changes: Changes) -> Element:
        root = add(None, "ST_BRIDGE", version={"1": "1.4.00", "2.0": "2.0.2", "2.1": "2.1.0"}[self.version])
        if not self.old:
            root.set("xmlns", "https://www.building-smart.or.jp/dl")
        concrete = {"concrete_strength" if self.old else "strength_concrete": "Fc24"}
        add(
            root, "StbCommon", project_name="Sample office", app_name="generate.py", app_version=1, **concrete
        )
        holder = add(root, "StbModel")
        self._setting_out(holder)
        members = add(holder, "StbMembers")
        for kind in ("Column", "Girder", "Beam", "Slab", "Wall", "Footing", "Open", "OpenArrangement"):
            if self.members[kind]:
                add(members, f"Stb{kind}s").extend(self.members[kind])
        sections = [self._section(mark, id, changes) for mark, id in self.marks.items()]
        order = ("StbSecColumn_RC", "StbSecBeam_RC", "StbSecSlab_RC", "StbSecWall_RC")
        listed = add(holder, "StbSections")
        listed.extend(sorted(sections, key=lambda section: order.index(section.tag)))
        footing = add(add(listed, "StbSecFoundation_RC", id=1, name="F1"), "StbSecFigureFoundation_RC")
        add(footing, "StbSecFoundation_RC_Rect", width_X=2400, width_Y=2400, depth=900)
        if self.version == "2.1":
            add(listed, "StbSecOpen_RC", id=1, name="W1", length_X=1800, length_Y=1200)
        return root

    def _section(self, mark: str, id: int, changes: Changes) -> Element:
        kind, usual = SECTIONS[mark.strip("0123456789")]
        whole = {**usual, **(self._variation(kind) if self.varied else {}), **changes.get(mark, {})}
        cuts = {at: whole | dict(changes.get(f"{mark} {at}", {})) for at in POSITIONS.get(kind, ("",))}
        return section_element(self.version, kind, id, mark, cuts)

    def _variation(self, kind: str) -> dict[str, object]:
        pick = self.dice.choice
        if kind == "column":
            return {"size": pick(range(600, 900, 50)), "face": pick((4, 5, 6)), "legs": pick((2, 3, 4))}
        if kind in ("girder", "beam"):
            return {"D": pick(range(600, 950, 50)), "top": pick((3, 4, 5)), "pitch": pick((100, 150, 200))}
        return {"t": pick((150, 180, 200))}

    def _distance(self, line: float, span: int) -> float:
        """From the first grid line."""
        whole = int(line)
        spans = [span + self.varied * UNEVEN[bay % len(UNEVEN)] for bay in range(whole + 1)]
        return sum(spans[:whole]) + (line - whole) * spans[whole]

    def _setting_out(self, holder: Element) -> None:
        cos, sin = math.cos(math.radians(self.angle)), math.sin(math.radians(self.angle))
        nodes, by_level = add(holder, "StbNodes"), defaultdict(list)
        for (i, j, level), id in self.nodes.items():
            x, y = self._distance(i, SPAN_X), self._distance(j, SPAN_Y)
            point = (f"{x * cos - y * sin:.9g}", f"{x * sin + y * cos:.9g}", level * HEIGHT)
            place = dict(zip("xyz" if self.old else "XYZ", point, strict=True))
            add(nodes, "StbNode", id=id, **place, kind="ON_GIRDER" if i % 1 else "ON_GRID")
            by_level[level].append(id)
        self._axes(add(holder, "StbAxes"))
        stories = add(holder, "StbStories")
        for level, listed in sorted(by_level.items()):
            name, kind = (f"{level + 1}F", "GENERAL") if level < self.storeys else ("RF", "ROOF")
            self._list(
                add(stories, "StbStory", id=level + 1, name=name, height=level * HEIGHT, kind=kind), listed
            )

    def _axes(self, axes: Element) -> None:
        for name, span, bays, turn in zip("XY", (SPAN_X, SPAN_Y), self.bays, (270, 0), strict=True):
            if self.old and self.angle:
                continue  # 1.x has only lines along X and Y
            angle = (turn + self.angle) % 360
            group = axes if self.old else add(axes, "StbParallelAxes", group_name=name, X=0, Y=0, angle=angle)
            for line in range(bays + 1):
                tag, id = f"Stb{name}_Axis" if self.old else "StbParallelAxis", 2 * line + 1 + bool(turn)
                add(group, tag, id=id, name=f"{name}{line + 1}", distance=self._distance(line, span))


if __name__ == "__main__":
    Path(__file__).with_name("sample.stb").write_bytes(model(changes=SAMPLE_FAULTS).encode())
