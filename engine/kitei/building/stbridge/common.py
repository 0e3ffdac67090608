"""What StbCommon says of the whole model: concrete, grades by size, and default covers."""

from functools import cache

from kitei.building.facts import Fact
from kitei.building.stbridge.attributes import Attributes, inside
from kitei.building.stbridge.parsing import Xml, local_name

# The elements that hold defaults, in 2.0 and in 2.1. A 2.1 default is by kind of beam.
_DEFAULTS = {
    "StbColumn_RC_RebarPositionApply": ("column",),
    "StbBeam_RC_RebarPositionApply": ("girder", "beam", "foundation girder", "foundation beam"),
    "StbSlab_RC_BarPositionApply": ("slab",),
    "StbWall_RC_BarPositionApply": ("wall",),
    "StbApply_RC_Column": ("column",),
    "StbApply_RC_Girder": ("girder",),
    "StbApply_RC_Beam": ("beam",),
    "StbApply_RC_FoundationGirder": ("foundation girder",),
    "StbApply_RC_FoundationBeam": ("foundation beam",),
    "StbApply_RC_Slab": ("slab",),
    "StbApply_RC_Wall": ("wall",),
}
_PAIRS = {"top": "top_bottom", "bottom": "top_bottom", "left": "side", "right": "side"}


@cache
def _names(measure: str, face: str) -> tuple[str, ...]:
    """From the narrowest."""
    return tuple(dict.fromkeys([f"{measure}_{face}", f"{measure}_{_PAIRS.get(face, face)}", measure]))


class Common:
    def __init__(self, element: Xml | None) -> None:
        self.concrete: Fact | None = None
        self.grades: dict[str, Fact] = {}
        self._defaults: dict[str, Attributes] = {}
        if element is None:
            return
        self.concrete = Attributes(element).concrete()
        for listing in inside(element, "ReinforcementStrengthList$"):
            for row in map(Attributes, inside(listing, "")):
                size, grade = row.bar("D"), row.text("strength") or row.text("SD")
                if size and grade and not size.origin.safe_side:
                    self.grades[size.value] = grade
        for default in inside(element, "Apply"):
            name = local_name(default)
            if name.startswith("StbApply") or Attributes(default).flag("set_default"):
                self._defaults |= dict.fromkeys(_DEFAULTS.get(name, ()), Attributes(default))

    def at_face(self, bars: Attributes, kind: str, measure: str, face: str) -> Fact | None:
        """A `depth_cover` or a `center` at one face: the section's own, or else the default."""
        places = [bars, self._defaults[kind]] if kind in self._defaults else [bars]
        for place in places:
            for name in _names(measure, face):
                if fact := place.length(name):
                    return fact
        return None
