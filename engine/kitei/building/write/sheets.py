"""A table on a sheet, in which every cell that comes from a model stays text."""

from collections.abc import Iterable, Sequence
from typing import Any

from kitei.schedule.write.workbook_basics import HEADER, WRAPPED, text_width, write_text

_LONGEST_CELL = 32_000
_WIDEST = 60
TEXT = WRAPPED | {"num_format": "@"}


def write_table(
    workbook: Any,
    name: str,
    above: Sequence[str],
    headings: Sequence[str],
    rows: Iterable[Sequence[str | int]],
) -> Any:
    """`above` are lines to stand over the header."""
    sheet, top = workbook.add_worksheet(name), len(above)
    header, text, number = (workbook.add_format(style) for style in (HEADER, TEXT, WRAPPED))
    widths = [text_width(heading) for heading in headings]
    for row, line in enumerate(above):
        write_text(sheet, row, 0, line)
    for column, heading in enumerate(headings):
        write_text(sheet, top, column, heading, header)
    last = top
    for last, cells in enumerate(rows, top + 1):
        for column, cell in enumerate(cells):
            if isinstance(cell, int):
                sheet.write_number(last, column, cell, number)
            elif cell:
                write_text(
                    sheet, last, column, cell[:_LONGEST_CELL] + "…" * (len(cell) > _LONGEST_CELL), text
                )
                widths[column] = max(widths[column], text_width(cell[:_WIDEST]))
    for column, width in enumerate(widths):
        sheet.set_column(column, column, min(width, _WIDEST) + 4)
    sheet.freeze_panes(top + 1, 0)
    sheet.autofilter(top, 0, last, len(headings) - 1)
    sheet.set_paper(9)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(top)
    return sheet
