"""The facts that a checklist can take from each kind of member. docs/checklists.md says what they mean."""

_EVERY = "Fc foundation cantilever on_ground "
_BARS = "position main_size grade layer_gap layer_pitch "


def _at_faces(faces: str) -> str:
    return "".join(f"cover_{face} centre_{face} " for face in faces.split())


_BEAM = (
    _EVERY + _BARS + _at_faces("top bottom left right")
    + "b D top_bars bottom_bars stirrup stirrup_grade legs pitch span clear_length"
)  # fmt: skip
_NAMES = {
    "column": _EVERY + _BARS + _at_faces("start_x end_x start_y end_y")
    + "shape Dx Dy D area main main_2 face_x face_y hoop hoop_grade legs_x legs_y pitch H",
    "girder": _BEAM,
    "beam": _BEAM,
    "slab": _EVERY + "t lx cover_top cover_bottom bar_short bar_long pitch_short_top pitch_short_bottom "
    "pitch_short_elsewhere pitch_long_top pitch_long_bottom pitch_long_elsewhere",
    "wall": _EVERY + "t cover_outside cover_inside vertical horizontal pitch_vertical pitch_horizontal "
    "double shear_wall slit span height clear_length direction full_height openings opening_bar "
    "opening_width opening_height edge_bar pier_length",
    "storey": "level height above_ground Fc",
    "building": "floors frame_height concrete_frame",
    "layers": "bars face layer",
}  # fmt: skip
FACTS = {kind: frozenset(names.split()) for kind, names in _NAMES.items()}

MEASURED = frozenset(
    {"H", "lx", "span", "height", "clear_length", "pier_length", "opening_width", "opening_height"}
)
"""These differ between members of one mark."""
FLAGS = ("foundation", "cantilever", "on_ground", "shear_wall")
"""Each is yes or absent, since exporters write false for what they do not know."""
WORDS = {
    **dict.fromkeys((*FLAGS, "double", "slit", "full_height", "openings", "above_ground"), ("yes", "no")),
    "concrete_frame": ("yes", "no"),
    "shape": ("rectangle", "circle"),
    "direction": ("x", "y", "skew"),
}
"""The facts by which a checklist can choose members, and what each can be."""
