"""A building as its model gives it, whatever the file's version. Lengths are in millimetres."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from kitei.building.facts import Fact, Facts
from kitei.text import Text

Point = tuple[float, float, float]
NO_OFFSET: Point = (0.0, 0.0, 0.0)

MEMBER_KINDS = ("column", "girder", "beam", "slab", "wall")
KINDS = (*MEMBER_KINDS, "storey", "building")
POSITIONS = {
    "column": ("bottom", "top"),
    "girder": ("start", "centre", "end"),
    "beam": ("start", "centre", "end"),
}
"""Any other kind has the one position ""."""


class Layer(NamedTuple):
    """Main bars of one size at one depth."""

    face: str
    """`top`, `bottom`, or `middle` for the rest of a column's bars."""
    layer: int
    """1 is nearest to the face."""
    bars: Fact
    """Such as `4-D25`. Its number is the count."""


class Cut(NamedTuple):
    """A section at one position along a member."""

    facts: Facts
    layers: tuple[Layer, ...] = ()


@dataclass(eq=False)
class Section:
    """Members share a Section, so it is compared by identity."""

    name: str
    cuts: dict[str, Cut]
    """By position."""
    unread: Text | None = None
    """Why members of this section cannot be checked."""

    @cached_property
    def is_cantilever(self) -> bool:
        return any("cantilever" in cut.facts for cut in self.cuts.values())


class Opening(NamedTuple):
    """In a wall: along it from its first node, and up. A size that the model does not give is 0."""

    x: float
    y: float
    width: float
    height: float
    turned: bool = False


@dataclass(eq=False, slots=True)
class Element:
    """One member of the model, whether or not it can be checked."""

    kind: str
    """One of MEMBER_KINDS, or the model's word for anything else: `footing`, `brace`."""
    id: str
    name: str
    """Its mark. This is the user's text."""
    tag: str
    line: int
    nodes: tuple[str, ...]
    section: Section | None = None
    unread: Text | None = None
    """Why it is not checked."""
    offsets: tuple[Point, ...] = ()
    """For each node, or empty if all are zero."""
    sideways: float = 0.0
    """A shift across the member, to a side that the model does not make plain."""
    rotation: float = 0.0
    """Of a column's section, in degrees."""
    own: tuple[tuple[str, Fact], ...] = ()
    """The facts that the member states, or takes from its storey or the whole model."""
    openings: tuple[Opening, ...] = ()

    @property
    def is_cantilever(self) -> bool:
        """By its own word or by its section's."""
        return bool(self.section and self.section.is_cantilever) or any(
            n == "cantilever" for n, _ in self.own
        )


class Level(NamedTuple):
    """A floor level. The storey of that name stands on it."""

    id: str
    name: str
    height: float
    kind: str = "general"
    """`basement` lies below ground, and `dependence` is a part of another floor."""


class Axis(NamedTuple):
    """A straight grid line through a point, at an angle in degrees from the model's X."""

    name: str
    group: str
    x: float
    y: float
    angle: float


@dataclass(eq=False)
class Building:
    file: str
    digest: str
    """SHA-256 of the file."""
    version: str
    title: str
    program: str
    nodes: dict[str, Point]
    levels: list[Level]
    """From the lowest."""
    listed: dict[str, Level]
    """The level that lists each node, where one does."""
    axes: list[Axis]
    elements: list[Element] = field(default_factory=list)

    def spots(self, element: Element) -> tuple[tuple[int, ...], ...]:
        """Where it stands, to a millimetre, however its nodes are numbered or ordered."""
        return tuple(
            sorted((round(x), round(y), round(z)) for x, y, z in map(self.nodes.__getitem__, element.nodes))
        )

    def points(self, element: Element) -> list[Point]:
        """Its nodes, moved by their offsets."""
        points = [self.nodes[node] for node in element.nodes]
        if not element.offsets:
            return points
        return [(x + i, y + j, z + k) for (x, y, z), (i, j, k) in zip(points, element.offsets, strict=True)]
