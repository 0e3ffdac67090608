"""A section with its bars, as a section list (断面リスト) draws it."""

from collections.abc import Iterator
from typing import NamedTuple

from markupsafe import Markup

from kitei.building.geometry.drawings import Drawing
from kitei.building.model import Cut, Section
from kitei.building.review.checked import Group
from kitei.building.words import POSITION_WORDS
from kitei.publish.building.parts import macros, words
from kitei.text import Text

_LARGEST = 120.0
"""In pixels: the longer side of the largest of a member's sections."""
_LONGEST_STRIP = 190.0
_SMALLEST_BAR = 1.5

Circle = tuple[float, float, float]
Line = tuple[float, float, float, float]


class Figure(NamedTuple):
    """In pixels, from the top left corner of the concrete."""

    drawing: Drawing
    width: float
    depth: float
    bars: list[Circle]
    inset: float | None
    """Of the hoop's centre line."""
    legs: list[Line]
    positions: list[Text]
    """Empty if the member is the same throughout."""
    schedule: tuple[tuple[str, str], ...]
    """The bars in words, each with its heading."""


class SectionDrawings:
    def __init__(self, lang: str) -> None:
        self._lang = lang
        self._drawn: dict[Section | None, Markup] = {None: Markup()}

    def of(self, group: Group) -> Markup:
        """Empty for a storey or the building."""
        element = group.members[0].element
        section = element.section if element else None
        if section not in self._drawn:
            self._drawn[section] = macros(self._lang).section(figures(group, self._lang))
        return self._drawn[section]


def figures(group: Group, lang: str) -> list[Figure]:
    """Positions that look the same share one. All are to one scale."""
    alike: dict[tuple[Drawing, tuple[tuple[str, str], ...]], list[Text]] = {}
    for position, drawing in group.drawings.items():
        schedule = tuple(_schedule(group.kind, group.cuts[position], lang))
        alike.setdefault((drawing, schedule), []).append(POSITION_WORDS.get(position, Text(position)))
    longest = max((max(drawing.width, drawing.depth) for drawing, _ in alike), default=1.0)
    throughout = len(alike) == 1 and len(group.drawings) == len(group.cuts)
    return [
        _figure(drawing, longest, [] if throughout else positions, schedule)
        for (drawing, schedule), positions in alike.items()
    ]


def _figure(
    drawing: Drawing, longest: float, positions: list[Text], schedule: tuple[tuple[str, str], ...]
) -> Figure:
    scale = (_LONGEST_STRIP if drawing.shape == "strip" else _LARGEST) / longest
    width, depth = drawing.width * scale, drawing.depth * scale
    bars = [
        (bar.x * scale, depth - bar.y * scale, max(bar.diameter * scale / 2, _SMALLEST_BAR))
        for bar in drawing.bars
    ]
    inset = (drawing.cover + drawing.hoop / 2) * scale
    if not drawing.hoop or 2 * inset >= min(width, depth):
        return Figure(drawing, width, depth, bars, None, [], positions, schedule)
    across, up = drawing.legs if drawing.shape == "rectangle" else (0, 0)
    legs = [(inset, y, width - inset, y) for y in _inner_legs(across, inset, depth, [y for _, y, _ in bars])]
    legs += [(x, inset, x, depth - inset) for x in _inner_legs(up, inset, width, [x for x, _, _ in bars])]
    return Figure(drawing, width, depth, bars, inset, legs, positions, schedule)


def _inner_legs(count: int, inset: float, length: float, bars: list[float]) -> list[float]:
    """Each beside the nearest bar, if there is a bar for each."""
    count = min(count, 20)
    even = [inset + (length - 2 * inset) * n / (count - 1) for n in range(1, count - 1)]
    inner = sorted(set(bars))[1:-1]
    beside = [min(inner, key=lambda bar: abs(bar - leg)) - 3 for leg in even] if inner else []
    return beside if len(set(beside)) == len(even) else even


def _schedule(kind: str, cut: Cut, lang: str) -> Iterator[tuple[str, str]]:
    """What the model does not give is a question mark, and so is what it gives only in part."""
    w = words(lang)

    def value(name: str) -> str:
        fact = cut.facts.get(name)
        return fact.value.removesuffix(" mm") + " ?" * bool(fact.partial) if fact else "?"

    if kind == "column":
        yield w.main_bars, value("main") + f" + {value('main_2')}" * ("main_2" in cut.facts)
        yield w.hoops, f"{value('hoop')} @{value('pitch')}"
        yield w.legs, f"X {value('legs_x')}, Y {value('legs_y')}"
    elif kind == "slab":
        for way, heading in (("short", w.short_way), ("long", w.long_way)):
            pitches = dict.fromkeys(value(f"pitch_{way}_{face}") for face in ("top", "bottom"))
            yield heading, f"{value(f'bar_{way}')} @{' / '.join(pitches)}"
    elif kind == "wall":
        for way, heading in (("vertical", w.vertical_bars), ("horizontal", w.horizontal_bars)):
            yield heading, f"{value(way)} @{value(f'pitch_{way}')}"
        yield from [(w.opening_bars, value("opening_bar"))] if "opening_bar" in cut.facts else ()
    else:
        for face, heading in (("top", w.top_bars), ("bottom", w.bottom_bars)):
            yield heading, " + ".join(layer.bars.value for layer in cut.layers if layer.face == face) or "?"
        yield w.stirrups, f"{value('legs')}-{value('stirrup')} @{value('pitch')}"
