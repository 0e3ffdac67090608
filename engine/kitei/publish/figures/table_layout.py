"""A coefficient table laid out as it would be printed, with neighbouring bands of one value merged."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from kitei.explain.shown import ALL_DIGITS, show
from kitei.model.about import About
from kitei.model.table import Band, Key, Table
from kitei.syntax.source import width

_LINE, _LONGEST_COLUMN = 86, 16
_WHOLE = 8
"""A lookup shows all of a table with no more rows than this, and otherwise the rows around its cell."""


@dataclass
class Box:
    text: str
    heading: bool = False
    starred: bool = False
    taken: bool = False
    rows: int = 1


@dataclass
class Grid:
    table: Table
    side: tuple[Key, ...]
    """The keys that head the rows."""
    across: Key | None
    columns: list[str]
    rows: list[list[Box]]
    partial: bool
    named: tuple[Table, ...] = ()
    """The columns of a table that has several, each of which is a table to the engine."""

    @property
    def remarks(self) -> About:
        """What is said of the table and of its columns, each thing once."""
        abouts = [table.about for table in self.named or [self.table]]
        notes = dict.fromkeys(note for about in abouts for note in about.notes)
        cautions = dict.fromkeys(caution for about in abouts for caution in about.cautions)
        provenance = dict.fromkeys(each for about in abouts for each in about.provenance)
        return About(notes=tuple(notes), cautions=tuple(cautions), provenance=tuple(provenance))

    @property
    def strips(self) -> list[list[list[Box]]]:
        """A long list reads better across the page, on as many lines as it takes. Else empty."""
        if self.across or self.named or len(self.rows) < 5 or any(len(row) < 2 for row in self.rows):
            return []
        strips: list[list[list[Box]]] = []
        room = 0
        for row in self.rows:
            needed = max(width(box.text) for box in row) + 2
            if needed > _LINE // 2:
                return []
            if needed > room:
                strips.append([])
                room = _LINE
            strips[-1].append(row)
            room -= needed
        return strips if len(strips) == 1 or len(self.rows) > _LONGEST_COLUMN else []


def grids(tables: Iterable[Table], lang: str) -> list[Grid]:
    """The named columns of one table are put side by side again."""
    wholes: dict[tuple[str, str], dict[str, Table]] = {}
    for table in tables:
        wholes.setdefault((table.document, table.name.partition(".")[0]), {})[table.name] = table
    columns = (tuple(whole.values()) for whole in wholes.values())
    return [_side_by_side(some, lang) if "." in some[0].name else grid(some[0], lang) for some in columns]


def _side_by_side(columns: tuple[Table, ...], lang: str) -> Grid:
    keys, rows = columns[0].keys, []
    for index, bands in enumerate(columns[0].places()):
        side = [Box(_label(key, band, lang), heading=True) for key, band in zip(keys, bands, strict=True)]
        rows.append(side + [Box(_cell(each, index, lang), starred=index in each.marks) for each in columns])
    return Grid(columns[0], keys, None, [], rows, False, columns)


def grid(table: Table, lang: str, taken: Collection[int] | None = None) -> Grid:
    """`taken` are the cells that a lookup read."""
    side, across = (table.keys[:-1], table.keys[-1]) if len(table.keys) > 1 else (table.keys, None)
    count, places = len(across.bands) if across else 1, list(table.places())
    every = starts = range(0, len(table.cells), count)
    if taken and len(every) > _WHOLE:
        starts = every[max(min(taken) // count - 1, 0) : max(taken) // count + 2]
    banded = side[-1].type.numeric and side[-1].policy != "linear"
    rows: list[list[Box]] = []
    above: dict[int, tuple[object, Box]] = {}
    for start in starts:
        bands = places[start][: len(side)]
        boxes: list[tuple[object, Box]] = [
            (bands[: n + 1], Box(_label(key, bands[n], lang), heading=True)) for n, key in enumerate(side)
        ]
        for index in range(start, start + count):
            box = Box(_cell(table, index, lang), starred=index in table.marks, taken=index in (taken or ()))
            boxes.append(((bands[:-1], box.text, box.starred, box.taken) if banded else index, box))
        rows.append([])
        for column, (kind, box) in enumerate(boxes):
            if column in above and above[column][0] == kind:
                above[column][1].rows += 1
            else:
                above[column] = kind, box
                rows[-1].append(box)
    if not across and not side[0].type.numeric and taken is None:
        rows = _shared(rows)
    columns = [_label(across, band, lang) for band in across.bands] if across else []
    return Grid(table, side, across, columns, rows, len(starts) < len(every))


def _shared(rows: list[list[Box]]) -> list[list[Box]]:
    """Where many options have few values, one row serves all those of a value."""
    options: dict[tuple[str, bool], list[str]] = {}
    for option, cell in rows:
        options.setdefault((cell.text, cell.starred), []).append(option.text)
    if len(rows) <= max(_LONGEST_COLUMN, 4 * len(options)):
        return rows
    return [
        [Box(", ".join(names), heading=True), Box(text, starred=starred)]
        for (text, starred), names in options.items()
    ]


def _label(key: Key, band: Band, lang: str) -> str:
    return key.type.choice.options[int(band.low)].label(lang) if key.type.kind == "choice" else band.text


def _cell(table: Table, index: int, lang: str) -> str:
    value = table.cells[index]
    if value != value:
        return "—"
    shown = show(value, table.type, ALL_DIGITS - 5)
    return shown.text.replace("-", "−") if shown.numeric else shown.of(lang)
