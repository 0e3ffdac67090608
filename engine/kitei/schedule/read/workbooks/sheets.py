"""A workbook's sheets as grids, with each cell as the engineer sees it."""

import datetime
import re
from collections.abc import Callable

import polars as pl

from kitei.errors import InputError
from kitei.schedule.read.cell_text import tidy
from kitei.schedule.read.grid import HEAD, Grid, block_of, stored
from kitei.schedule.read.source import Source
from kitei.schedule.read.workbooks.contents import DATE, DISGUISED, MERGED, RAISED, STRUCK, UNSEEN, Sheet
from kitei.schedule.read.workbooks.number_formats import (
    digits,
    formatted,
    formatted_text,
    hides_zero,
    is_date,
)
from kitei.text import Text, did_you_mean, quoted

MOST_BYTES = 50_000_000
_ENDS_IN_A_POWER = re.compile(r"[a-zａ-ｚ][234２３４]\W*$")


def workbook_grids(
    source: Source, kind: str, wanted: str | None, also: Callable[[str], bool] = lambda _: False
) -> list[Grid]:
    """The sheet that is `wanted`, or all of them. Any that `also` takes come with it."""
    if kind == "xls":
        from kitei.schedule.read.workbooks.xls import xls_sheets as read
    else:
        from kitei.schedule.read.workbooks.xlsx import xlsx_sheets as read

    def only(name: str) -> bool:
        return wanted is None or tidy(name).casefold() == tidy(wanted).casefold()

    sheets = read(source.whole(MOST_BYTES), lambda name: only(name) or also(name))
    chosen = [s for s in sheets if s.name == wanted] or [s for s in sheets if only(s.name)]
    if wanted is not None and not chosen:
        names = [sheet.name for sheet in sheets]
        listed = ", ".join(map(quoted, names))
        why = Text(
            f"There is no sheet {quoted(wanted)}. The sheets are {listed}.",
            f"シート {quoted(wanted)} がありません。シートは {listed} です。",
        )
        raise InputError("unknown_sheet", why.then(did_you_mean(wanted, names)))
    chosen += [sheet for sheet in sheets if also(sheet.name) and not only(sheet.name)]
    return [_grid(sheet, Text(f"an {kind} workbook", f"{kind} ブック")) for sheet in chosen]


def _grid(sheet: Sheet, form: Text) -> Grid:
    height = max([len(sheet.values), *(row + 1 for row, _ in sheet.unusable)])
    width = max([0, *map(len, sheet.values), *(column + 1 for _, column in sheet.unusable)])
    texts = [[""] * width for _ in range(height)]
    numbers: list[list[float | None]] = [[None] * height for _ in range(width)]

    def blocks() -> "list[tuple[pl.DataFrame, float]]":
        columns = (pl.Series(stored(i), column, pl.Float64) for i, column in enumerate(numbers))
        return [(block_of(texts, 1).with_columns(columns), 1.0)]

    grid = Grid(form, texts[:HEAD], lambda: iter(blocks()), sheet=sheet.name, hidden=sheet.hidden)
    grid.hidden_rows, grid.hidden_columns = {row + 1 for row in sheet.hidden_rows}, sheet.hidden_columns
    grid.doubts = {(row + 1, column): why for (row, column), why in sheet.doubts.items()}
    for row, values in enumerate(sheet.values):
        for column, value in enumerate(values):
            if value != "":
                code = sheet.formats.get((row, column))
                text, number, fault = _as_seen(value, code, sheet.from_1904)
                texts[row][column], numbers[column][row] = text, number
                if fault:
                    grid.faults[row + 1, column] = fault
                elif number == 0 and (sheet.hides_zeros or (code and hides_zero(code))):
                    grid.doubts[row + 1, column] = UNSEEN
    for area, code in sheet.conditional_formats:  # its condition is a formula, so it may or may not hold
        for row, column in sheet.places(area):
            if (value := sheet.value(row, column)) != "":
                text, _, fault = _as_seen(value, code, sheet.from_1904)
                if fault or text != texts[row][column]:
                    numbers[column][row], grid.faults[row + 1, column] = None, DISGUISED
    for row, column in sheet.struck.union(sheet.raised):
        text, struck = (
            texts[row][column] if row < height and column < width else "",
            (row, column) in sheet.struck,
        )
        if text and (struck or sheet.raised[row, column] > 1 or not _ENDS_IN_A_POWER.search(text)):
            numbers[column][row], grid.faults[row + 1, column] = None, STRUCK if struck else RAISED
    for (row, column), (shown, why) in sheet.unusable.items():
        texts[row][column], numbers[column][row], grid.faults[row + 1, column] = shown, None, why
    _unmerge(sheet, grid, texts, numbers)
    return grid


def _as_seen(value: object, code: str | None, from_1904: bool) -> tuple[str, float | None, Text | None]:
    """A cell's text; its number, or NaN if that is shown with words; and its fault."""
    if isinstance(value, str):
        shown = value if code is None else formatted_text(value, code)
        return (value, None, DISGUISED) if shown is None else (shown, None, None)
    if isinstance(value, bool):
        return str(value).lower(), None, None
    if not isinstance(value, int | float):
        return str(value).removesuffix(" 00:00:00"), None, DATE
    text = digits(value)
    if code is not None and is_date(code):
        return _date(value, from_1904), None, DATE
    shown = text if code is None else formatted(value, code)
    if shown is None:
        return text, None, DISGUISED
    return shown, float(text if shown == text else "nan"), None


def _date(days: float, from_1904: bool) -> str:
    if not 0 <= days < 2_900_000:
        return "####"
    # Excel counts a 29 February 1900.
    start = datetime.datetime(1904, 1, 1) if from_1904 else datetime.datetime(1899, 12, 30 + (days < 60))
    moment = start + datetime.timedelta(seconds=round(days * 86_400))
    return str(moment.time()) if days < 1 else str(moment).removesuffix(" 00:00:00")


def _unmerge(sheet: Sheet, grid: Grid, texts: list[list[str]], numbers: list[list[float | None]]) -> None:
    """A cell merged downward holds for each of its rows. Merged sideways, it holds for its first column."""
    budget = len(texts) * len(numbers)  # ranges cannot overlap in a sound workbook
    for top, left, bottom, right in sheet.merged:
        if not (0 <= top < len(texts) and left < len(numbers)):
            continue
        rows, columns = range(top, min(bottom + 1, len(texts))), range(left, min(right + 1, len(numbers)))
        budget -= len(rows) * len(columns)
        if budget < 0:
            raise InputError("bad_file", Text("Merged cells overlap.", "結合セルが重なっています。"))
        for row in rows:
            if row > top:
                texts[row][left], numbers[left][row] = texts[top][left], numbers[left][top]
                grid.filled.add((row + 1, left))
                if fault := grid.faults.get((top + 1, left)):
                    grid.faults[row + 1, left] = fault
                else:  # whatever lies under the merged cell is not seen
                    grid.faults.pop((row + 1, left), None)
            for column in columns[1:]:
                texts[row][column], numbers[column][row] = "", None
                if texts[top][left]:
                    grid.faults[row + 1, column] = MERGED
