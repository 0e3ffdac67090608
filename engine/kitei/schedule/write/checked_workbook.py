"""Checked members as a workbook to hand on: coloured verdicts, filters, and how the file was read."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import IO, Any, NamedTuple

import polars as pl

from kitei.errors import InputError
from kitei.evaluate.verdict import VERDICTS
from kitei.explain.words import OUTCOMES
from kitei.schedule.interpret.account import Reading
from kitei.schedule.interpret.cell_values import as_text
from kitei.schedule.outcome import Checked
from kitei.schedule.read.cell_text import letter
from kitei.schedule.write.results_table import HEADINGS, cautions_of, envelope_table, table_of
from kitei.schedule.write.workbook_basics import (
    HEADER,
    MOST_CHARACTERS,
    WRAPPED,
    new_workbook,
    text_width,
    write_text,
)
from kitei.text import Text
from kitei.version import VERSION

MOST_ROWS = 1_048_575
_RESULTS, _CASES = Text("Results", "検定結果"), Text("Cases", "荷重ケース")
_COLOURS = {
    "invalid": ("#EBDDF5", "#52237A"),
    "fail": ("#FBDAD7", "#9C1C12"),
    "out_of_scope": ("#FDE9C8", "#7A4600"),
    "incomplete": ("#FFF6C2", "#655200"),
    "computed": ("#DEEAF8", "#1B4A80"),
    "not_judged": ("#EEEEEE", "#444444"),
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


def write_xlsx(
    batches: Iterable[Checked],
    file: IO[bytes],
    lang: str,
    reading: Callable[[], Reading],
    progress: Callable[[float], None] = lambda _: None,
) -> list[Text]:
    """Returns warnings of what did not fit. `reading` is asked for once the batches have run out."""
    parts, height, counts = [], 0, Counter[str]()
    for checked in batches:
        parts.append(_part(checked, table_of(checked, lang), checked.cells.columns, slice(None)))
        counts.update(checked.counts)
        height += len(checked)
        if height > MOST_ROWS:
            why = Text(
                f"A sheet holds at most {MOST_ROWS:,} members. Write CSV or Parquet instead.",
                f"1枚のシートに入る部材は {MOST_ROWS:,} までです。CSV か Parquet で出力してください。",
            )
            raise InputError("too_large", why)
    sheets = {_RESULTS.of(lang): parts}
    if (envelope := checked.envelope) is not None:
        members = _part(checked, envelope_table(checked, envelope, lang), checked.carried, envelope.governing)
        sheets = {_RESULTS.of(lang): [members], _CASES.of(lang): parts}
    with new_workbook(file, row_by_row=True) as workbook:
        cut = [
            place
            for name, some in sheets.items()
            for place in _sheet(workbook, name, some, checked, lang, progress)
        ]
        warnings = [_cut_short(cut)] if cut else []
        account = reading()
        _about(workbook, checked, replace(account, warnings=(*account.warnings, *warnings)), counts, lang)
    return warnings


def _sheet(
    workbook: Any,
    name: str,
    parts: list[_Part],
    checked: Checked,
    lang: str,
    progress: Callable[[float], None],
) -> list[str]:
    """Writes a sheet, and gives the places of the cells that were too long for it."""
    sheet, height = workbook.add_worksheet(name), sum(part.table.height for part in parts)
    looks = _columns(workbook, sheet, parts[0], checked, lang)
    row, cut = 0, []
    for table, numbers, _ in parts:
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
    return _Part(table, pl.DataFrame(numbers), own)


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


def _columns(workbook: Any, sheet: Any, part: _Part, checked: Checked, lang: str) -> list[_Look]:
    """Writes the headings, and gives each column's look."""
    table, _, own = part
    judged = {
        place for place, name in enumerate(table.columns[:own]) if name in ("verdict", "member verdict")
    }
    judged.update(range(own - 2 - len(checked.provision.checks), own - 2))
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
        pale = {} if place < own else {"bg_color": "#DCE4EE", "font_color": "#1F3A5F"}
        write_text(sheet, 0, place, heading, workbook.add_format(HEADER | pale | {"indent": 1}))
        figures = column.dtype.is_numeric() or column.name in checked.inputs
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


def _about(workbook: Any, checked: Checked, reading: Reading, counts: Counter[str], lang: str) -> None:
    sheet = workbook.add_worksheet(Text("About", "概要").of(lang))
    label, wrapped = workbook.add_format(WRAPPED | {"bold": True}), workbook.add_format(WRAPPED)
    provision = checked.provision
    tally = ", ".join(
        f"{OUTCOMES[verdict].of(lang)} {counts[verdict]:,}" for verdict in VERDICTS if counts[verdict]
    )
    lines = [
        (Text("Provision", "規定"), f"{provision.name}: {provision.about.text.of(lang)}"),
        (Text("Verdicts", "判定"), tally),
        *((Text("Caution", "注意"), caution.of(lang)) for caution in cautions_of(provision)),
        *((Text("Warning", "警告"), warning.of(lang)) for warning in reading.warnings),
        (Text("File", "ファイル"), reading.name),
        *(
            (Text() if i else Text("How it was read", "読み込み"), line.of(lang))
            for i, line in enumerate(reading.account)
        ),
        *(
            (
                Text() if i else Text("Checks", "検定項目"),
                f"{name}: {step.about.text.of(lang)} ({provision.citation(step).of(lang)})",
            )
            for i, (name, step) in enumerate(provision.checks.items())
        ),
        (Text("File's SHA-256", "ファイルの SHA-256"), reading.digest),
        (Text("Provision's digest", "規定のダイジェスト"), provision.digest),
        (Text("Kitei"), VERSION),
    ]
    sheet.set_column(0, 0, 22)
    sheet.set_column(1, 1, 100)
    for row, (heading, text) in enumerate(lines):
        sheet.set_row(row, 15 * (text_width(text) // 95 + 1) + 2)
        write_text(sheet, row, 0, heading.of(lang), label)
        write_text(sheet, row, 1, text.removesuffix(" ()"), wrapped)
    sheet.fit_to_pages(1, 0)
