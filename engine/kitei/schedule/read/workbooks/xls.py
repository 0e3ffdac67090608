"""An xls workbook. It is read with xlrd, because calamine cannot tell 2.5 % from 0.025."""

import io
from collections.abc import Callable
from typing import Any

import xlrd

from kitei.errors import InputError
from kitei.schedule.read.workbooks.contents import UNSEEN, Sheet, damaged, error_value, refuse_extent
from kitei.schedule.read.workbooks.formulas import judge_formulas
from kitei.schedule.read.workbooks.number_formats import matters
from kitei.schedule.read.workbooks.xls_formulas import Records

_SOME_DATE = "yyyy-mm-dd"
_WHITE = (255, 255, 255)


def xls_sheets(data: bytes, only: Callable[[str], bool]) -> list[Sheet]:
    """Every worksheet; those that `only` does not want are left empty."""
    sheets, cells = [], 0
    try:
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, on_demand=True, logfile=io.StringIO()
        )
        records = Records(data)
        for index, name in enumerate(book.sheet_names()):
            sheets.append(Sheet(name, from_1904=bool(book.datemode)))
            if only(name):
                page = book.sheet_by_index(index)
                refuse_extent(name, page.nrows, page.ncols, cells)
                cells += page.nrows * page.ncols
                _fill(sheets[-1], page, book)
                judge_formulas(sheets[-1], *records.formulas(index))
    except InputError:
        raise
    except Exception:  # xlrd meets a damaged file with errors of every kind
        raise damaged() from None
    return sheets


def _fill(sheet: Sheet, page: Any, book: Any) -> None:
    sheet.hidden, sheet.hides_zeros = page.visibility != 0, not page.show_zero_values
    sheet.hidden_rows = {row for row, info in page.rowinfo_map.items() if info.hidden}
    sheet.hidden_columns = {column for column, info in page.colinfo_map.items() if info.hidden}
    sheet.merged = [(top, left, below - 1, beyond - 1) for top, below, left, beyond in page.merged_cells]
    for row in range(page.nrows):
        values = page.row_values(row)
        for column, kind in enumerate(page.row_types(row)):
            look = book.xf_list[page.cell_xf_index(row, column)]
            runs = [book.font_list[index] for _, index in page.rich_text_runlist_map.get((row, column), ())]
            if any(font.struck_out for font in (book.font_list[look.font_index], *runs)):
                sheet.struck.add((row, column))
            colour = book.colour_map.get(book.font_list[look.font_index].colour_index)
            if colour == _WHITE and not look.background.fill_pattern and values[column] != "":
                sheet.doubts[row, column] = UNSEEN
            sheet.raised.update((row, column) for font in runs if font.escapement)
            if kind in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_TEXT):
                style = book.format_map.get(look.format_key)
                if style and style.format_str and matters(style.format_str):
                    sheet.formats[row, column] = style.format_str
            elif kind == xlrd.XL_CELL_BOOLEAN:
                values[column] = bool(values[column])
            elif kind == xlrd.XL_CELL_ERROR:
                shown = xlrd.error_text_from_code.get(values[column], "#N/A")
                sheet.unusable[row, column] = shown, error_value(shown)
            elif kind == xlrd.XL_CELL_DATE:
                sheet.formats[row, column] = _SOME_DATE
        sheet.values.append(values + [""] * (page.ncols - len(values)))
