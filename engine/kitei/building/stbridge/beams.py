"""A girder's or a beam's section: its size and bars at the start, the centre and the end."""

from functools import reduce

from kitei.building.facts import Fact, Facts, digits, greatest, least, present
from kitei.building.model import POSITIONS, Cut, Layer
from kitei.building.stbridge.attributes import Attributes, as_number, group, inside
from kitei.building.stbridge.common import Common
from kitei.building.stbridge.covers import covers
from kitei.building.stbridge.parsing import Xml
from kitei.building.stbridge.positions import by_position, unknown_position
from kitei.text import Text

_POSITIONS = {"START": "start", "CENTER": "centre", "END": "end"}
_FACES = ("top", "bottom", "left", "right")
_LAYERS = ("1st", "2nd", "3rd")
_WEAKER = Text(
    "The model does not say which end's section holds here, so the weaker is taken.",
    "どちらの端部の断面かがモデルから定まらないため、不利な方とした。",
)


def beam_cuts(section: Xml, common: Common, kind: str) -> dict[str, Cut]:
    sizes, bars = _sizes(section), _bars(section, common, kind)
    return {at: Cut({**sizes[at], **bars[at].facts}, bars[at].layers) for at in POSITIONS["beam"]}


def turned(cuts: dict[str, Cut], start: str, end: str) -> dict[str, Cut]:
    """For a section given by outer and inner end: the cuts of a member that says which is which."""
    ends = {"OUT": cuts["start"], "IN": cuts["end"]}
    if start in ends and end in ends:
        return cuts | {"start": ends[start], "end": ends[end]}
    either = weaker(cuts["start"], cuts["end"])
    return cuts | {"start": ends.get(start, either), "end": ends.get(end, either)}


def weaker(one: Cut, other: Cut) -> Cut:
    """For a place at which either of two cuts may hold."""
    facts = {}
    for name in one.facts.keys() & other.facts.keys():
        pair = (one.facts[name], other.facts[name])
        further = name in ("pitch", "layer_gap", "layer_pitch") or name.startswith("centre")
        worse = (greatest if further else least)(pair)
        if pair[0].value == pair[1].value:
            facts[name] = pair[0]
        elif worse and worse.number is not None:
            facts[name] = worse.noting(_WEAKER, safe_side=True)
    at_faces = (
        min(([layer for layer in cut.layers if layer.face == face] for cut in (one, other)), key=_steel)
        for face in ("top", "bottom")
    )
    return Cut(
        facts, tuple(layer for layers in at_faces for layer in layers) if one.layers and other.layers else ()
    )


def _steel(layers: list[Layer]) -> float:
    """A measure by which to compare amounts of steel."""
    sizes = (as_number(layer.bars.value.rpartition("-")[2].lstrip("DR")) or 0 for layer in layers)
    return sum((layer.bars.number or 0) * size**2 for layer, size in zip(layers, sizes, strict=True))


def _in_order(elements: list[Xml]) -> list[Xml]:
    """2.1 numbers the parts of a beam from its start."""

    def order(element: Xml) -> float:
        holder = element.getparent()
        return as_number("" if holder is None else holder.get("order", "")) or 0

    return sorted(elements, key=order)


def _sizes(section: Xml) -> dict[str, Facts]:
    figures = list(inside(section, "(Straight|Taper|Haunch)$"))

    def size(figure: Xml, pattern: str = "{}") -> Facts:
        stated = Attributes(figure, section)
        return present(
            {"b": stated.length(pattern.format("width")), "D": stated.length(pattern.format("depth"))}
        )

    if not figures:
        return {position: {} for position in POSITIONS["beam"]}
    if any(figure.get("pos") for figure in figures):
        found = {position: size(figure) for position, figure in by_position(figures, _POSITIONS).items()}
    elif figures[0].get("depth_start") is not None:
        found = {at: size(figures[0], f"{{}}_{pos.lower()}") for pos, at in _POSITIONS.items()}
    else:
        along = [size(f, f"{end}_{{}}") or size(f) for f in _in_order(figures) for end in ("start", "end")]
        found = {"start": along[0], "end": along[-1]}
        if inner := [Cut(facts) for facts in along[1:-1]]:
            found["centre"] = reduce(weaker, inner).facts
    centre = found.get("centre") or _halfway(found.get("start", {}), found.get("end", {}))
    return {"start": found.get("start", centre), "centre": centre, "end": found.get("end", centre)}


def _halfway(start: Facts, end: Facts) -> Facts:
    halfway = {}
    for name in start.keys() & end.keys():
        one, other = start[name], end[name]
        if one.value == other.value:
            halfway[name] = one
        elif one.number and other.number:
            mean = (one.number + other.number) / 2
            note = Text(
                f"Halfway between {one.value} and {other.value}.", f"{one.value} と {other.value} の中間。"
            )
            halfway[name] = Fact(f"{digits(mean)} mm", one.origin, mean).noting(note)
    return halfway


def _bars(section: Xml, common: Common, kind: str) -> dict[str, Cut]:
    def cut(element: Xml) -> Cut:
        return _cut(element, section, common, kind)

    if parts := [cut(element) for element in _in_order(list(inside(section, "BarBeamSimple$")))]:
        return {"start": parts[0], "centre": reduce(weaker, parts[1:-1] or parts), "end": parts[-1]}
    elements = list(inside(section, "(Same|ThreeTypes|StartEnd|StartCenterEnd)(Section)?$"))
    found = {position: cut(element) for position, element in by_position(elements, _POSITIONS).items()}
    if found.keys() == {"start", "end"} and "startend" in str(elements[0].tag).replace("_", "").lower():
        found["centre"] = weaker(found["start"], found["end"])
    if found.keys() >= {*POSITIONS["beam"]}:
        return found
    elsewhere = found.get("") or cut(next(inside(section, "BarArrangement"), section))
    return {position: found.get(position, elsewhere) for position in POSITIONS["beam"]}


def _cut(element: Xml, section: Xml, common: Common, kind: str) -> Cut:
    bars = Attributes(element, section)
    rows = _rows_of_2_1(element, section, common) or _rows(bars, common)
    stirrup = bars.bar("D_stirrup")
    facts = {
        "stirrup": stirrup,
        "legs": bars.number("N_stirrup"),
        "pitch": bars.length("pitch_stirrup"),
        "stirrup_grade": bars.grade("strength_stirrup", stirrup, common.grades),
        "main_size": greatest(size for *_, size, _ in rows),
    }
    grades = [grade for *_, grade in rows]
    if len({grade.value if grade else None for grade in grades}) == 1:
        facts["grade"] = grades[0]
    for face in ("top", "bottom"):
        facts[f"{face}_bars"] = _added([count for at, _, count, *_ in rows if at == face])
    groups = [
        (face, layer, group(count.number or 0, size, count.origin)) for face, layer, count, size, _ in rows
    ]
    layers = tuple(Layer(face, layer, found) for face, layer, found in groups if found)
    complete = len(layers) == len(rows) and facts["top_bars"] and facts["bottom_bars"]
    known = present(facts) | covers(bars, common, kind, _FACES, facts["main_size"], stirrup)
    return Cut(known, layers if complete else ())


_Row = tuple[str, int, Fact, Fact | None, Fact | None]
"""A face, a layer, and the count, size and grade of some bars in it."""


def _rows(bars: Attributes, common: Common) -> list[_Row]:
    rows: list[_Row] = []
    for which in ("main", "2nd_main"):
        size = bars.bar(f"D_{which}")
        grade = bars.grade(f"strength_{which}", size, common.grades)
        for face in ("top", "bottom"):
            counts = (bars.number(f"N_{which}_{face}_{layer}") for layer in _LAYERS)
            rows += [(face, layer, count, size, grade) for layer, count in enumerate(counts, 1) if count]
    return rows


def _rows_of_2_1(element: Xml, section: Xml, common: Common) -> list[_Row]:
    rows: list[_Row] = []
    for main in inside(element, "SimpleMain$") if element is not section else ():
        bars, face = Attributes(main, section), main.get("pos", "").strip().lower()
        if face not in ("top", "bottom") or not bars.count("step") >= 1:
            raise unknown_position(main)
        if count := bars.number("N"):
            size = bars.bar("D")
            rows.append(
                (face, int(bars.count("step")), count, size, bars.grade("strength", size, common.grades))
            )
    return rows


def _added(counts: list[Fact]) -> Fact | None:
    if bad := [count for count in counts if count.number is None or count.number < 0]:
        return bad[0]
    if len(counts) < 2:
        return counts[0] if counts else None
    total, terms = sum(count.number or 0 for count in counts), " + ".join(count.value for count in counts)
    note = Text(f"All layers and sizes: {terms}.", f"各段・各径の合計（{terms}）。")
    return Fact(digits(total), counts[0].origin, total).noting(note)
