"""The storey that each member belongs to."""

from bisect import bisect_right
from itertools import pairwise

from kitei.building.model import Building, Element, Level

UPRIGHT = ("column", "post", "wall", "brace")
NEAR = 500.0
"""A node within so many millimetres of a floor level is on that floor."""
_LOWEST_STOREY = 2000.0


class Storeys:
    """What stands up belongs to the level that it stands on, and what lies flat to its own."""

    def __init__(self, building: Building) -> None:
        self._building = building
        self.levels = [level for level in building.levels if level.kind != "dependence"]
        self.spans = list(pairwise([*self.levels, *self._unlisted_roof()]))
        """Each storey's own level, and the next one up."""
        self._heights = [level.height for level in self.levels]
        self._found: dict[tuple[float, bool], str] = {}

    def of(self, element: Element) -> str:
        """The level's name, or "" in a model that has none."""
        if not self.levels or not element.nodes:
            return ""
        nodes, upright = self._building.nodes, element.kind in UPRIGHT
        node = min(element.nodes, key=lambda node: nodes[node][2]) if upright else element.nodes[0]
        listed, z = self._building.listed.get(node), nodes[node][2]
        if listed and listed.kind != "dependence" and not (upright and z < listed.height - NEAR):
            return listed.name
        if (z, upright) not in self._found:
            self._found[z, upright] = self._at(z, upright).name
        return self._found[z, upright]

    def reach(self, element: Element) -> tuple[float, float]:
        heights = [self._building.nodes[node][2] for node in element.nodes]
        return min(heights), max(heights)

    def crossed(self, element: Element) -> list[str]:
        """The storeys that it passes through at mid-height, so that a column in two lengths counts once."""
        low, high = self.reach(element)
        return [floor.name for floor, above in self.spans if low <= (floor.height + above.height) / 2 < high]

    def is_one_storey(self, low: float, high: float) -> bool:
        return any(
            abs(low - floor.height) <= NEAR and abs(high - above.height) <= NEAR
            for floor, above in self.spans
        )

    def _unlisted_roof(self) -> list[Level]:
        """Columns or walls that rise well above the last level make a storey, though the model lists none."""
        nodes, standing = (
            self._building.nodes,
            (e for e in self._building.elements if e.kind in ("column", "wall")),
        )
        top = max((nodes[node][2] for element in standing for node in element.nodes), default=0.0)
        last = self.levels[-1] if self.levels else None
        return [Level("", f"{last.name}+", top)] if last and top >= last.height + _LOWEST_STOREY else []

    def _at(self, z: float, upright: bool) -> Level:
        if upright:
            return self.levels[max(bisect_right(self._heights, z + NEAR) - 1, 0)]
        return min(self.levels, key=lambda level: abs(level.height - z))
