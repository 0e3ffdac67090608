"""A column's section: its size, and its bars at the bottom and the top."""

import math

from kitei.building.facts import Fact, Facts, digits, least, measured, number_of, present
from kitei.building.model import POSITIONS, Cut, Layer
from kitei.building.stbridge.attributes import Attributes, group, inside
from kitei.building.stbridge.common import Common
from kitei.building.stbridge.covers import covers
from kitei.building.stbridge.parsing import Xml
from kitei.building.stbridge.positions import by_position
from kitei.text import Text

_POSITIONS = {"BASE": "bottom", "BOTTOM": "bottom", "TOP": "top"}
_FACES = ("start_X", "end_X", "start_Y", "end_Y")


def column_cuts(section: Xml, common: Common) -> dict[str, Cut]:
    size = _size(section)
    holders = (e for e in inside(section, "Same(Simple)?$") if next(inside(e, "Simple$"), None) is None)
    elements = by_position(holders, _POSITIONS)
    cuts = {}
    for position in POSITIONS["column"]:
        bars = Attributes(elements.get(position, elements.get("", section)), section)
        facts = size | _main_bars(bars, "D" in size) | _hoops(bars, "D" in size)
        facts |= covers(bars, common, "column", _FACES, facts.get("main_size"), facts.get("hoop"))
        facts |= present(
            {
                "grade": _grade(bars, facts, common),
                "hoop_grade": bars.grade("strength_band", facts.get("hoop"), common.grades),
            }
        )
        cuts[position] = Cut(facts, _layers(facts))
    return cuts


def _grade(bars: Attributes, facts: Facts, common: Common) -> Fact | None:
    """Of all the main bars: none if those of a second size may have another."""
    grade = bars.grade("strength_main", bars.bar("D_main"), common.grades)
    second = bars.bar("D_2nd_main")
    in_use = "main_2" in facts or ("main" in facts and facts["main"].origin.safe_side)
    if grade and second and in_use:
        other = bars.grade("strength_2nd_main", second, common.grades)
        return grade if other and other.value == grade.value else None
    return grade


def _size(section: Xml) -> dict[str, Fact]:
    for figure in inside(section, "(Rect|Circle)$"):
        stated = Attributes(figure, section)
        round_ = str(figure.tag).endswith("Circle")
        names = {"D": "D"} if round_ else {"Dx": "width_X", "Dy": "width_Y"}
        size = present({fact: stated.length(name) for fact, name in names.items()})
        for fact in list(size.values())[:1]:
            size["shape"] = Fact("circle" if round_ else "rectangle", fact.origin._replace(attribute=""))
        area = math.pi / 4 * number_of(size, "D") ** 2 or number_of(size, "Dx") * number_of(size, "Dy")
        if area:
            size["area"] = measured(area, Text("From the section's size.", "断面寸法による。"), "mm^2")
        return size
    return {}


def _hoops(bars: Attributes, round_: bool) -> dict[str, Fact]:
    all_round = bars.number("N_band") if round_ else None
    return present(
        {
            "hoop": bars.bar("D_band"),
            "pitch": bars.length("pitch_band"),
            "legs_x": bars.number("N_band_direction_X") or all_round,
            "legs_y": bars.number("N_band_direction_Y") or all_round,
        }
    )


def _ring(along_x: float, along_y: float) -> float:
    """The bars of one layer. Each face's count includes its two corners."""
    return 2 * (along_x + along_y) - 4 if min(along_x, along_y) >= 2 else 2 * (along_x + along_y)


def _main_bars(bars: Attributes, round_: bool) -> dict[str, Fact]:
    size, second = bars.bar("D_main"), bars.bar("D_2nd_main")
    faces = {"face_x": bars.number("N_main_X_1st"), "face_y": bars.number("N_main_Y_1st")}
    own, other = (
        [(bars.count(f"{name}_X_{layer}"), bars.count(f"{name}_Y_{layer}")) for layer in ("1st", "2nd")]
        for name in ("N_main", "N_2nd_main")
    )
    by_faces = sum(_ring(x + i, y + j) for (x, y), (i, j) in zip(own, other, strict=True))
    one_layer = all(own[0]) and not any(own[1] + other[1])
    total = _total(bars.number("N_main" if round_ else "N_main_total"), faces["face_x"], by_faces, one_layer)
    facts = present(faces | {"main_size": size})
    if total is None or size is None:
        return facts
    origin = total.noting(
        Text(f"The size is {size.origin.attribute}.", f"径は {size.origin.attribute}。")
    ).origin
    if total.number is None:
        return facts | {"main": Fact(f"{total.value}-{size.value}", origin)}
    counted_apart = any(other[0] + other[1])
    if counted_apart and second is None:
        return facts
    two_sizes = (
        second and second.value != size.value and (counted_apart or second.origin.attribute == "D_sub")
    )
    if not two_sizes:
        return facts | present({"main": group(total.number, size, origin)})
    first = sum(_ring(*counts) for counts in own)
    if counted_apart and by_faces == total.number > first:
        groups = {"main": group(first, size, origin), "main_2": group(total.number - first, second, origin)}
        return facts | present(groups)
    thinner = least([size, second])
    note = Text(
        "How the bars divide between two sizes is unclear, so all are taken as the thinner.",
        "2種類の径の内訳が定まらないため、すべて細い方の径とした。",
    )
    main = group(total.number, thinner, origin)
    return facts | present({"main": main and main.noting(note, safe_side=True), "main_size": thinner})


def _total(stated: Fact | None, face: Fact | None, by_faces: float, one_layer: bool) -> Fact | None:
    """The stated total. The faces of a single layer stand in for it, and check it."""
    if not one_layer or face is None or by_faces != by_faces:
        return stated
    counted = Fact(digits(by_faces), face.origin, by_faces)
    if stated is None:
        return counted.noting(Text("Counted round the four faces.", "各辺の本数から算定。"))
    if stated.number is None or stated.number <= by_faces:
        return stated
    note = Text(
        f"The faces hold {counted.value} bars, though the total is given as {stated.value}.",
        f"総本数は {stated.value} 本ですが、各辺の本数からは {counted.value} 本です。",
    )
    return counted.noting(note, safe_side=True)


def _layers(facts: Facts) -> tuple[Layer, ...]:
    """For bending either way. The format leaves open which face a count is for, so each has the lesser."""
    face, size, main = (
        least([facts.get("face_x"), facts.get("face_y")]),
        facts.get("main_size"),
        facts.get("main"),
    )
    if not (face and face.number and size and main and main.number) or face.partial:
        return ()
    if number_of(facts, "face_x") != number_of(facts, "face_y"):
        face = face.noting(Text("The lesser of the two faces' counts.", "両方向の本数のうち少ない方。"), True)
    count = min(face.number or 0, main.number // 2)
    outer, rest = group(count, size, face.origin), group(main.number - 2 * count, size, main.origin)
    if outer is None:
        return ()
    note = Text("The bars between the faces are put at mid-depth.", "中間の主筋は断面の中央にまとめた。")
    between = [bars.noting(note, safe_side=True) for bars in (rest, facts.get("main_2")) if bars]
    return (
        Layer("top", 1, outer),
        *(Layer("middle", 1, bars) for bars in between),
        Layer("bottom", 1, outer),
    )
