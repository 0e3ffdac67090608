"""A section's elements, as each version of ST-Bridge writes them."""

from typing import Any
from xml.etree.ElementTree import Element

POSITIONS = {
    "column": ("bottom", "top"),
    "girder": ("start", "centre", "end"),
    "beam": ("start", "centre", "end"),
}
Cuts = dict[str, dict[str, Any]]
MAIN, HOOP = "SD345", "SD295A"


def add(parent: Element | None, tag: str, **attributes: object) -> Element:
    element = Element(tag, {name: str(value) for name, value in attributes.items()})
    if parent is not None:
        parent.append(element)
    return element


def section_element(version: str, kind: str, id: int, mark: str, cuts: Cuts) -> Element:
    """The size, the cover and the sizes of bars are those of the first position."""
    family = "Beam" if kind == "girder" else kind.title()
    section = add(None, f"StbSec{family}_RC", id=id, name=mark)
    write = {"Column": _column, "Beam": _beam, "Slab": _slab, "Wall": _wall}[family]
    write(section, version, cuts, next(iter(cuts.values())))
    return section


def _covers(cut: dict[str, Any], faces: str) -> dict[str, object]:
    return {f"depth_cover_{face}": str(cut.get(f"cover_{face}", cut["cover"])) for face in faces.split()}


def _holders(section: Element, version: str, covers: dict[str, object]) -> tuple[Element, Element]:
    """For the figure and for the bars."""
    if version == "1":
        section.attrib.update(covers)
        return add(section, "StbSecFigure"), add(section, "StbSecBar_Arrangement")
    family = section.tag.removeprefix("StbSec")
    return add(section, f"StbSecFigure{family}"), add(section, f"StbSecBarArrangement{family}", **covers)


def _column(section: Element, version: str, cuts: Cuts, first: dict[str, Any]) -> None:
    covers, size = _covers(first, "start_X end_X start_Y end_Y"), first["size"]
    figure, bars = _holders(section, version, {} if version == "2.1" else covers)
    same = cuts["bottom"] == cuts["top"]
    form = "Same" if same else "NotSame"
    if version == "1":
        add(figure, "StbSecRect", DX=size, DY=size)
        section.attrib.update(D_reinforcement_main=first["bar"], D_reinforcement_band=first["hoop"])
        section.attrib.update(strength_reinforcement_main=MAIN, strength_reinforcement_band=HOOP)
    else:
        add(
            figure,
            "StbSecColumnRect" if version == "2.1" else "StbSecColumn_RC_Rect",
            width_X=size,
            width_Y=size,
        )
    for position, cut in list(cuts.items())[: 2 - same]:
        face, legs, total = cut["face"], cut["legs"], 4 * cut["face"] - 4
        pos = (
            {} if same else {"pos": "BASE" if position == "bottom" and version != "2.1" else position.upper()}
        )
        if version == "1":
            stated = {"count_main_X_1st": face, "count_main_Y_1st": face, "count_main_total": total}
            stated |= {"pitch_band": cut["pitch"], "count_band_dir_X": legs, "count_band_dir_Y": legs}
            add(bars, "StbSecRect_Column_" + ("Same" if same else "Not_Same"), **pos, **stated)
        elif version == "2.0":
            stated = {
                "D_main": cut["bar"],
                "D_band": cut["hoop"],
                "strength_main": MAIN,
                "strength_band": HOOP,
            }
            stated |= {"N_main_X_1st": face, "N_main_Y_1st": face, "N_main_total": total}
            stated |= {"pitch_band": cut["pitch"], "N_band_direction_X": legs, "N_band_direction_Y": legs}
            add(bars, f"StbSecBarColumn_RC_Rect{form}", **pos, **stated)
        else:
            stated = {
                "D_main": cut["bar"],
                "D_hoop": cut["hoop"],
                "strength_main": MAIN,
                "strength_hoop": HOOP,
            }
            stated |= {
                "N_X": face,
                "N_Y": face,
                "pitch_hoop": cut["pitch"],
                "N_hoop_X": legs,
                "N_hoop_Y": legs,
            }
            holder = bars[0] if len(bars) else add(bars, f"StbSecBarColumnRect{form}")
            add(holder, f"StbSecBarColumnRect{form}Simple", **pos, **covers, **stated)


def _beam(section: Element, version: str, cuts: Cuts, first: dict[str, Any]) -> None:
    covers, size = _covers(first, "left right top bottom"), {"width": first["b"], "depth": first["D"]}
    if version == "2.1":
        add(add(section, "StbSecFigureBeam_RC", order=1), "StbSecBeamStraight", **size)
    else:
        figure, bars = _holders(section, version, covers)
        add(figure, "StbSecStraight" if version == "1" else "StbSecBeam_RC_Straight", **size)
    for order, (pos, cut) in enumerate(zip(("START", "CENTER", "END"), cuts.values(), strict=True), 1):
        stirrups = {
            "D_stirrup": cut["hoop"],
            "N_stirrup": 2,
            "pitch_stirrup": cut["pitch"],
            "strength_stirrup": HOOP,
        }
        if version == "1":
            section.attrib.update(D_reinforcement_main=first["bar"], D_stirrup=first["hoop"])
            section.attrib.update(strength_reinforcement_main=MAIN, strength_stirrup=HOOP)
            stated = {f"count_main_{face}_1st": cut[face] for face in ("top", "bottom")}
            stated |= {"count_stirrup": 2, "pitch_stirrup": cut["pitch"]}
            add(bars, "StbSecBeam_Start_Center_End_Section", pos=pos, **stated)
        elif version == "2.0":
            stated = {f"N_main_{face}_1st": cut[face] for face in ("top", "bottom")}
            add(
                bars,
                "StbSecBarBeam_RC_ThreeTypes",
                pos=pos,
                D_main=cut["bar"],
                strength_main=MAIN,
                **stated,
                **stirrups,
            )
        else:
            part = add(
                add(section, "StbSecBarArrangementBeam_RC", order=order),
                "StbSecBarBeamSimple",
                **covers,
                **stirrups,
            )
            for face in ("top", "bottom"):
                add(
                    part,
                    "StbSecBarBeamSimpleMain",
                    pos=face.upper(),
                    step=1,
                    D=cut["bar"],
                    N=cut[face],
                    strength=MAIN,
                )


def _slab(section: Element, version: str, _: Cuts, cut: dict[str, Any]) -> None:
    covers = _covers(cut, "top bottom")
    if version == "2.1":
        holder = add(section, "StbSecSlab_RC_Conventional")
        figure = add(holder, "StbSecFigureSlab_RC_Conventional")
        bars = add(holder, "StbSecBarArrangementSlab_RC_Conventional", **covers)
    else:
        figure, bars = _holders(section, version, covers)
    straight, two_way = {
        "1": ("StbSecStraight", "StbSec2Way_Slab"),
        "2.0": ("StbSecSlab_RC_Straight", "StbSecBarSlab_RC_2Way"),
        "2.1": ("StbSecSlab_RC_ConventionalStraight", "StbSecBarSlab_RC_Conventional2Way"),
    }[version]
    add(figure, straight, depth=cut["t"])
    zones = ("TOP_END", "BOTTOM_CENTER") if version == "2.1" else ("TOP", "BOTTOM")
    for way, face in ((way, face) for way in ("short", "long") for face in zones):
        add(bars, two_way, pos=f"{way.upper()}_{face}", strength=HOOP, D=cut["bar"], pitch=cut[way])


def _wall(section: Element, version: str, _: Cuts, cut: dict[str, Any]) -> None:
    figure, bars = _holders(section, version, _covers(cut, "outside inside"))
    old = version == "1"
    if old:
        section.remove(figure)
        section.set("depth", str(cut["t"]))
    else:
        add(figure, "StbSecWall_RC_Straight", t=cut["t"])
    for pos in ("VERTICAL", "HORIZONTAL"):
        net = "StbSecDouble_Net" if old else "StbSecBarWall_RC_DoubleNet"
        add(bars, net, pos=pos, strength=HOOP, D=cut["bar"], pitch=cut["pitch"])
    for pos in ("VERTICAL", "HORIZONTAL"):
        add(bars, "StbSecOpen_Wall" if old else "StbSecBarWall_RC_Open", pos=pos, D=cut["opening_bar"], N=2)
