"""Checked members as a workbook to hand on: coloured verdicts, filters, and how the file was read."""

import math
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import IO, Any, NamedTuple

import polars as pl

from kitei.errors import InputError
from kitei.explain.words import OUTCOMES
from kitei.schedule.interpret.account import Reading
from kitei.schedule.interpret.cell_values import as_text
from kitei.schedule.interpret.lists.sheet_names import sheet_name
from kitei.schedule.interpret.written_members import NO_ITEMS
from kitei.schedule.outcome import Checked
from kitei.schedule.read.cell_text import letter
from kitei.schedule.write.about_sheet import write_about
from kitei.schedule.write.remarks import exemptions, joined, words
from kitei.schedule.write.result_columns import in_one_cell
from kitei.schedule.write.results_table import HEADINGS, envelope_table, items_table, table_of
from kitei.schedule.write.workbook_basics import (
    HEADER,
    MOST_CHARACTERS,
    PALE,
    new_workbook,
    text_width,
    write_text,
)
from kitei.text import Text

MOST_ROWS = 1_048_575
_RESULTS, _CASES = Text("Results", "検定結果"), Text("Cases", "荷重ケース")
_COLOURS = {
    "invalid": ("#EBDDF5", "#52237A"),
    "fail": ("#FBDAD7", "#9C1C12"),
    "out_of_scope": ("#FDE9C8", "#7A4600"),
    "incomplete": ("#FFF6C2", "#655200"),
    "computed": ("#DEEAF8", "#1B4A80"),
    "not_judged": ("#EEEEEE", "#444444"),
    "not_applicable": ("#EEEEEE", "#444444"),
    "pass": ("#DAF0DE", "#185C28"),
}
_Look = dict[str | None, tuple[str, Any]]
"""For a column: the word and the style of each outcome, and under None the style of any other cell."""
_NUMBER = r"^-?(0|[1-9][0-9]{0,14})(\.[0-9]+)?$"


class _Part(NamedTuple):
    """Rows for a sheet."""

    table: pl.DataFrame
    numbers: pl.DataFrame
    """The cells that are to be numbers."""
    own: int
    """How many of the columns are Kitei's. The schedule's follow them."""
    judged: Collection[int]
    """The columns of verdicts and statuses."""
    numeric: Collection[str]
    """The schedule's columns that give an input."""


def write_xlsx(
    batches: Iterable[Checked],
    file: IO[bytes],
    lang: str,
    reading: Callable[[], Reading],
    progress: Callable[[float], None] = lambda _: None,
) -> list[Text]:
    """Returns warnings of what did not fit. `reading` is asked for once the batches have run out."""
    parts, counts = [], Counter[str]()
    lists: dict[str, list[_Part]] = {}
    for checked in map(partial(_with_lists_apart, lang=lang), batches):
        for name in checked.lists:
            lists.setdefault(sheet_name(name), []).append(_items_part(checked, name))
        table = _with_exemptions(table_of(checked, lang), checked, range(len(checked)), lang)
        parts.append(_part(checked, table, checked.cells.columns, slice(None)))
        counts.update(checked.counts)
        if max(_height(some) for some in (parts, *lists.values())) > MOST_ROWS:
            why = Text(
                f"A sheet holds at most {MOST_ROWS:,} members. Write CSV or Parquet instead.",
                f"1枚のシートに入る部材は {MOST_ROWS:,} までです。CSV か Parquet で出力してください。",
            )
            raise InputError("too_large", why)
    sheets = {_RESULTS.of(lang): parts}
    if (envelope := checked.envelope) is not None:
        table = _with_exemptions(envelope_table(checked, envelope, lang), checked, envelope.governing, lang)
        members = _part(checked, table, checked.carried, envelope.governing)
        sheets = {_RESULTS.of(lang): [members], _CASES.of(lang): parts}
    with new_workbook(file, row_by_row=True) as workbook:
        cut = [
            place
            for name, some in (sheets | lists).items()
            for place in _sheet(workbook, name, some, lang, progress)
        ]
        warnings = [_cut_short(cut)] if cut else []
        account = reading()
        write_about(
            workbook,
            checked.provision,
            replace(account, warnings=(*account.warnings, *warnings)),
            counts,
            lang,
        )
    return warnings


def _sheet(
    workbook: Any,
    name: str,
    parts: list[_Part],
    lang: str,
    progress: Callable[[float], None],
) -> list[str]:
    """Writes a sheet, and gives the places of the cells that were too long for it."""
    sheet, height = workbook.add_worksheet(name), _height(parts)
    looks = _columns(workbook, sheet, parts[0], lang)
    row, cut = 0, []
    for table, numbers, *_ in parts:
        texts = pl.DataFrame([as_text(column) for column in table])
        for cells, figures in zip(texts.iter_rows(), numbers.iter_rows(), strict=True):
            row += 1
            for column, (text, figure, styles) in enumerate(zip(cells, figures, looks, strict=True)):
                if figure is not None and math.isfinite(figure):
                    sheet.write_number(row, column, figure, styles[None][1])
                elif text:
                    shown, style = styles.get(text) or styles[None]
                    if not write_text(sheet, row, column, shown or text, style):
                        cut.append(f"{name}!{letter(column)}{row + 1}")
            if row % 1000 == 0:
                progress(row / height)
    sheet.autofilter(0, 0, height, len(looks) - 1)
    return cut


def _height(parts: list[_Part]) -> int:
    return sum(part.table.height for part in parts)


def _cut_short(places: list[str]) -> Text:
    listed = ", ".join(places[:12]) + ", …" * (len(places) > 12)
    return Text(
        f"A workbook's cell holds {MOST_CHARACTERS:,} characters, so longer text was cut short: {listed}. "
        "CSV and Parquet keep it whole.",
        f"ブックのセルには {MOST_CHARACTERS:,} 文字までしか入らないため、末尾を省きました: {listed}。"
        "CSV か Parquet なら全文が残ります。",
    )


def _part(checked: Checked, table: pl.DataFrame, titles: Sequence[str], rows: Any) -> _Part:
    """`titles` are those of the schedule's columns in the table, and `rows` those of its rows."""
    own = table.width - len(titles)
    table = table.with_columns(in_one_cell(column, 4) for column in table[:, :own] if column.dtype == pl.List)
    numbers = []
    for title, column in zip([*[None] * own, *titles], table, strict=True):
        figures = pl.repeat(None, table.height, dtype=pl.Float64, eager=True)
        if column.dtype.is_float() or (title is None and column.dtype.is_numeric()):
            figures = column.cast(pl.String).cast(pl.Float64)
        elif title is not None and title in checked.stored:
            figures = checked.stored[title][rows]
        elif title is not None and (column.dtype == pl.String or column.dtype.is_numeric()):
            figures = _figures(column, title, checked)
            if column.dtype == pl.String:  # an invalid row stays as typed: its numbers may be in doubt
                figures = figures.set(table["verdict"] == "invalid", None)
        numbers.append(figures.alias(column.name))
    verdicts = [at for at, name in enumerate(table.columns[:own]) if name in ("verdict", "member verdict")]
    statuses = range(own - 2 - len(checked.provision.checks), own - 2)
    return _Part(table, pl.DataFrame(numbers), own, {*verdicts, *statuses}, checked.inputs)


def _with_exemptions(table: pl.DataFrame, checked: Checked, indices: Any, lang: str) -> pl.DataFrame:
    """A workbook is handed on, so it says why nothing applies. That takes a member's own evaluation."""
    rows = (table["verdict"] == "not_applicable").arg_true().to_list()
    if not rows:
        return table
    reasons = ["; ".join(exemptions(checked.member(int(indices[row])), lang)) or None for row in rows]
    said = pl.repeat(None, table.height, dtype=pl.String, eager=True).scatter(rows, reasons)
    return table.with_columns(joined(said, table["message"]).alias("message"))


def _with_lists_apart(checked: Checked, lang: str) -> Checked:
    """Items have sheets of their own, so a member's row says only where it has none."""
    nones = (words(name, items.counts == 0, ["", NO_ITEMS.of(lang)]) for name, items in checked.lists.items())
    return (
        replace(checked, own_cells=pl.DataFrame([*checked.own_cells, *nones])) if checked.lists else checked
    )


def _items_part(checked: Checked, name: str) -> _Part:
    table, items = items_table(checked, name), checked.lists[name]
    own, nothing = (
        table.width - items.cells.width,
        pl.repeat(None, table.height, dtype=pl.Float64, eager=True),
    )
    numbers = [column if column.dtype.is_numeric() else nothing for column in table[:, :own]]
    for column in items.cells:
        sound = column.str.contains(_NUMBER).fill_null(False) & (column.name in items.numeric)
        numbers.append(column.cast(pl.Float64, strict=False).set(~sound, None))
    first = sum(heading in table.columns[:own] for heading in ("member", "row", "case", "item"))
    statuses = range(first, first + sum(step.within == name for step in checked.provision.checks.values()))
    return _Part(
        table, pl.DataFrame(dict(zip(table.columns, numbers, strict=True))), own, statuses, items.numeric
    )


def _figures(column: pl.Series, title: str, checked: Checked) -> pl.Series:
    """Apart from numeric inputs, only text that Excel would show unchanged is a number: not 007 or 1.10."""
    texts, step = column.cast(pl.String), checked.provision.inputs.get(checked.inputs.get(title, ""))
    if checked.decimal_comma:
        texts = texts.str.replace(".", "?", literal=True).str.replace(",", ".", literal=True)
    sound = texts.str.contains(_NUMBER)
    if not (step and step.type.numeric):
        sound &= texts.str.count_matches(r"\d") <= 15
        sound &= ~texts.str.contains(r"\..*0$|^-0$") | column.dtype.is_decimal()
    return texts.cast(pl.Float64, strict=False).set(~sound.fill_null(False), None)


def _columns(workbook: Any, sheet: Any, part: _Part, lang: str) -> list[_Look]:
    """Writes the headings, and gives each column's look."""
    table, _, own, judged, numeric = part
    outcomes: _Look = {
        outcome: (
            outcome if lang == "en" else OUTCOMES[outcome].ja,
            workbook.add_format({"bg_color": paper, "font_color": ink, "align": "center"}),
        )
        for outcome, (paper, ink) in _COLOURS.items()
    }
    looks = []
    for place, column in enumerate(table.head(200)):
        heading = HEADINGS[column.name].of(lang) if place < own and column.name in HEADINGS else column.name
        calculated = place < own and column.dtype.is_float()
        widths = [8] if calculated else [text_width(text) for text in as_text(column).drop_nulls()]
        sheet.set_column(place, place, min(max([text_width(heading) + 2, *widths]) + 3, 70))
        pale = {} if place < own else PALE
        write_text(sheet, 0, place, heading, workbook.add_format(HEADER | pale | {"indent": 1}))
        figures = column.dtype.is_numeric() or column.name in numeric
        style = {"align": "right" if figures else "left", "indent": 1}
        style |= {"num_format": _number_format(column)} if calculated else {}
        looks.append((outcomes if place in judged else {}) | {None: ("", workbook.add_format(style))})
    sheet.set_row(0, 24)
    sheet.freeze_panes(1, 1)
    sheet.repeat_rows(0)
    sheet.set_landscape()
    sheet.set_paper(9)
    sheet.fit_to_pages(1, 0)
    return looks


def _number_format(column: pl.Series) -> str:
    """About four digits, and never 0.000 for a small value or 1.000 for a near miss."""
    if column.name == "utilisation":
        return "[>1.0005]0.000;[>1]0.00000000;0.000"
    return "[>=1000]#,##0;[>=1]0.00#;General"
