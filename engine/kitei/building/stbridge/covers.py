"""Cover, and the distance to the main bars' centres, at each face of a column or a beam."""

from kitei.building.facts import Fact, digits, least, present
from kitei.building.stbridge.attributes import Attributes, diameter
from kitei.building.stbridge.common import Common
from kitei.text import Text


def covers(
    bars: Attributes, common: Common, kind: str, faces: tuple[str, ...], main: Fact | None, hoop: Fact | None
) -> dict[str, Fact]:
    facts = {"layer_gap": bars.length("interval"), "layer_pitch": bars.length("center_interval")}
    for face in faces:
        stated, centre = (common.at_face(bars, kind, measure, face) for measure in ("depth_cover", "center"))
        left = _left_by(centre, main, hoop)
        cover = least([stated, left]) if stated and left else stated or left
        facts[f"cover_{face.lower()}"] = stated if stated and cover and cover.value == stated.value else cover
        facts[f"centre_{face.lower()}"] = centre
    return present(facts)


def _left_by(centre: Fact | None, main: Fact | None, hoop: Fact | None) -> Fact | None:
    """A stated centre overrules a stated cover, and ribs leave less than this."""
    if centre is None or centre.number is None or not diameter(main):
        return None
    left = max(centre.number - diameter(main) / 2 - diameter(hoop), 0)
    note = Text(
        f"{centre.value} to the bars' centres, less half a main bar and the hoop.",
        f"主筋重心位置 {centre.value} から主筋径の半分とせん断補強筋径を引いた値。",
    )
    return Fact(f"{digits(left)} mm", centre.origin, left, "least").noting(note)
