"""A building with all that is measured from it. Nothing is worked out until it is asked for."""

from collections.abc import Collection
from functools import cached_property

from kitei.building.geometry.framing import Framing
from kitei.building.geometry.grid import Places, principal_angle
from kitei.building.geometry.lengths import Measured, beam_length, column_height
from kitei.building.geometry.slabs import slab_span
from kitei.building.geometry.storeys import Storeys
from kitei.building.geometry.walls import wall_size
from kitei.building.model import Building, Element

BEAM_LENGTHS = frozenset({"span", "clear_length"})


class Survey:
    def __init__(self, building: Building) -> None:
        self.building = building
        self.storeys = Storeys(building)

    @cached_property
    def principal(self) -> float:
        return principal_angle(self.building)

    @cached_property
    def places(self) -> Places:
        return Places(self.building)

    def place_of(self, kind: str, id: str) -> str:
        return self.places.of(self._by_id[kind, id]) if (kind, id) in self._by_id else ""

    @cached_property
    def _by_id(self) -> dict[tuple[str, str], Element]:
        return {(element.kind, element.id): element for element in self.building.elements}

    @cached_property
    def _framing(self) -> Framing:
        return Framing(self.building)

    def measure(self, element: Element, wanted: Collection[str] = BEAM_LENGTHS) -> Measured:
        """Members that measure alike get one object. Beams are many, and are measured only if `wanted`."""
        if element.kind == "column":
            return column_height(element, self._framing, self.principal)
        if element.kind == "slab":
            return slab_span(element, self._framing)
        if element.kind == "wall":
            return wall_size(element, self._framing, self.storeys, self.principal)
        return () if BEAM_LENGTHS.isdisjoint(wanted) else beam_length(element, self._framing)
