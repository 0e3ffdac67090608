"""The sections of slabs and walls: a thickness, and bars at a pitch each way."""

import re

from kitei.building.facts import Fact, greatest, least, present, truth
from kitei.building.model import Cut
from kitei.building.stbridge.attributes import Attributes, inside
from kitei.building.stbridge.common import Common
from kitei.building.stbridge.parsing import Xml, local_name
from kitei.building.stbridge.positions import unknown_position
from kitei.text import Text

_WAYS = {"SHORT": "short", "MAIN": "short", "LONG": "long", "TRANSVERSE": "long", "TRANSVERS": "long"}
# The middle strip's top bars at a support and bottom bars at mid-span, as each form of section names them.
_ZONES = {
    **dict.fromkeys(("TOP", "TOP_END", "TOP_MID_END", "BASE_TOP"), "top"),
    **dict.fromkeys(("BOTTOM", "BOTTOM_CENTER", "BOTTOM_MID_CENTER", "TIP_BOTTOM"), "bottom"),
}


def slab_cuts(section: Xml, common: Common) -> dict[str, Cut]:
    pitches: dict[str, list[Fact | None]] = {}
    sizes: dict[str, list[Fact | None]] = {}
    for element in inside(section, "Standard|[12]Way"):
        way, _, zone = element.get("pos", "").strip().upper().partition("_")
        if way not in _WAYS:
            raise unknown_position(element)
        bars = Attributes(element, section)
        if (pitch := bars.length("pitch")) or zone in _ZONES:
            pitches.setdefault(f"pitch_{_WAYS[way]}_{_ZONES.get(zone, 'elsewhere')}", []).append(pitch)
            sizes.setdefault(f"bar_{_WAYS[way]}", []).append(bars.bar("D"))
    facts = {name: greatest(found) for name, found in pitches.items()}
    facts |= {name: least(found) for name, found in sizes.items()}
    facts |= _covers(section, common, "slab", ("top", "bottom"))
    facts["t"] = _thinnest(
        section, ("depth", "base_depth", "tip_depth", "depth_base", "depth_tip", "depth_center")
    )
    return {"": Cut(present(facts))}


def wall_cuts(section: Xml, common: Common) -> dict[str, Cut]:
    facts = _covers(section, common, "wall", ("outside", "inside"))
    facts["t"] = _thinnest(section, ("t", "t_bottom", "t_top")) or Attributes(section).length("t")
    curtains = list(inside(section, "(Single|Zigzag|DoubleNet|InsideAndOutside)$"))
    for element in curtains:
        if not element.get("pos", "").strip().upper().startswith(("VERTICAL", "HORIZONTAL")):
            raise unknown_position(element)
    for way in ("vertical", "horizontal"):
        named = [element for element in curtains if element.get("pos", "").strip().lower().startswith(way)]
        zones = [
            Attributes(zone, section) for element in named for zone in list(inside(element, "")) or [element]
        ]
        sides = {element.get("pos", "").partition("_")[2] for element in named}
        unknown_side = [None] if len(sides) == 1 and sides != {""} else []
        facts[way] = least([*(zone.bar("D") for zone in zones), *unknown_side])
        facts[f"pitch_{way}"] = greatest([*(zone.length("pitch") for zone in zones), *unknown_side])
    facts["double"] = _double(curtains, section)
    facts["opening_bar"] = trim_bar(section)
    facts["edge_bar"] = _thinnest_bar(
        section, "BarWall(RC)?Edge$|WallEdge$", ("VERTICAL_START", "VERTICAL_END"), "VERTICAL"
    )
    return {"": Cut(present(facts))}


def trim_bar(section: Xml) -> Fact | None:
    """The thinnest around an opening."""
    return _thinnest_bar(section, "BarWall(RC)?Open$|Open(RC)?Wall$", ("VERTICAL", "HORIZONTAL"))


def _thinnest_bar(section: Xml, pattern: str, needed: tuple[str, ...], counting: str = "") -> Fact | None:
    """Of those whose `pos` begins with `counting`. It is known only in part unless all `needed` are there."""
    sizes = [
        (pos, bars.bar("D"))
        for element in inside(section, pattern)
        if (pos := element.get("pos", "").strip().upper()).startswith(counting)
        and (bars := Attributes(element, section)).count("N")
    ]
    unknown = {*needed} - {pos for pos, _ in sizes}
    return least([*(size for _, size in sizes), *(None for _ in unknown)])


def _double(curtains: list[Xml], section: Xml) -> Fact | None:
    singles = [element for element in curtains if re.search("Single|Zigzag", local_name(element))]
    for element in (singles or curtains)[:1]:
        if stated := Attributes(element, section).text("pos"):
            double = truth(not singles, stated.origin._replace(attribute=""))
            note = Text("Staggered bars are taken as one curtain.", "千鳥配筋は単配筋として扱った。")
            return double.noting(note, safe_side=True) if "Zigzag" in local_name(element) else double
    return None


def _covers(section: Xml, common: Common, kind: str, faces: tuple[str, ...]) -> dict[str, Fact | None]:
    bars = Attributes(next(inside(section, "^StbSecBarArrangement"), section), section)
    return {f"cover_{face}": common.at_face(bars, kind, "depth_cover", face) for face in faces}


def _thinnest(section: Xml, names: tuple[str, ...]) -> Fact | None:
    depths = [
        Attributes(figure, section).length(name)
        for figure in inside(section, "(Straight|Taper|Haunch)$")
        for name in names
        if figure.get(name) is not None
    ]
    thinnest = least(depths)
    if thinnest and len({depth.value for depth in depths if depth}) > 1:
        return thinnest.noting(Text("Where it is thinnest.", "最も薄い位置の値。"), safe_side=True)
    return thinnest
