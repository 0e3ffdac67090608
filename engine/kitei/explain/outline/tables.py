"""Tables as text. Named columns stand side by side, and options with the same cells share a row."""

from collections.abc import Iterable, Iterator

from kitei.explain.outline.layout import cited, folded, remarks
from kitei.explain.shown import ALL_DIGITS, show
from kitei.explain.terminal import columns
from kitei.model.table import Band, Key, Table
from kitei.syntax.source import Span

WIDEST_HEADING = 60
Row = tuple[list[str], list[str]]
"""Its headings and its cells."""


def tables_as_text(tables: Iterable[Table], lang: str) -> Iterator[str]:
    written: dict[Span, list[Table]] = {}
    for table in tables:
        written.setdefault(table.span, []).append(table)
    for parts in written.values():
        for table in parts:
            yield f"  {table.name}: {table.about.text.of(lang)}{cited(table.about.citation, lang)}"
        yield from columns(_side_by_side(parts, lang) if parts[1:] else _grid(parts[0], lang), "    ")
        yield from (f"    * {parts[0].marked.evidence.of(lang)}",) if parts[0].marked else ()
        yield from dict.fromkeys(line for table in parts for line in remarks(table.about, lang, "      "))


def _grid(table: Table, lang: str) -> list[list[str]]:
    """The last of several keys runs across."""
    *side, last = table.keys
    if not side:
        return _side_by_side([table], lang)
    cells, places, across = _cells(table, lang), list(table.places()), len(last.bands)
    rows = [(_labels(side, places[n], lang), cells[n : n + across]) for n in range(0, len(cells), across)]
    return [
        [*(key.name for key in side), *(_label(last, band, lang) for band in last.bands)],
        *_joined(rows, side[-1]),
    ]


def _side_by_side(parts: list[Table], lang: str) -> list[list[str]]:
    keys = list(parts[0].keys)
    titles = (f"{table.name.partition('.')[2]} {table.type.unit.text}".strip() for table in parts)
    places = zip(parts[0].places(), *(_cells(table, lang) for table in parts), strict=True)
    rows = [(_labels(keys, place, lang), cells) for place, *cells in places]
    return [[*(key.name for key in keys), *titles], *_joined(rows, keys[-1])]


def _joined(rows: list[Row], innermost: Key) -> Iterator[list[str]]:
    if innermost.type.numeric:
        yield from ([*headings, *cells] for headings, cells in rows)
        return
    alike: dict[tuple[tuple[str, ...], tuple[str, ...]], list[str]] = {}
    for (*outer, option), cells in rows:
        alike.setdefault((tuple(outer), tuple(cells)), []).append(option)
    for (leading, shared), options in alike.items():
        first, *rest = folded(options, WIDEST_HEADING)
        yield [*leading, first, *shared]
        yield from ([*[""] * len(leading), f"  {line}", *[""] * len(shared)] for line in rest)


def _labels(keys: list[Key], place: tuple[Band, ...], lang: str) -> list[str]:
    return [_label(key, band, lang) for key, band in zip(keys, place, strict=False)]


def _label(key: Key, band: Band, lang: str) -> str:
    return band.text if key.type.numeric else key.type.choice.options[int(band.low)].label(lang)


def _cells(table: Table, lang: str) -> list[str]:
    def cell(value: float) -> str:
        shown = show(value, table.type, ALL_DIGITS - 5)
        return shown.text if shown.numeric else shown.of(lang)

    return [cell(c) + "*" * (n in table.marks) if c == c else "-" for n, c in enumerate(table.cells)]
