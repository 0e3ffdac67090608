"""What every workbook that Kitei writes has in common."""

import datetime
import io
import tempfile
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

import xlsxwriter

MOST_CHARACTERS = 32_767
HEADER = {
    "bold": True,
    "bg_color": "#1F3A5F",
    "font_color": "#FFFFFF",
    "valign": "vcenter",
    "text_wrap": True,
}
PALE = {"bg_color": "#DCE4EE", "font_color": "#1F3A5F"}
WRAPPED = {"text_wrap": True, "valign": "top"}


@contextmanager
def new_workbook(file: IO[bytes], row_by_row: bool = False) -> Iterator[Any]:
    """A workbook whose bytes depend only on its cells. `row_by_row` keeps just one row in memory."""
    packed = io.BytesIO()
    with tempfile.TemporaryDirectory(prefix="kitei-", ignore_cleanup_errors=True) as folder:
        workbook = xlsxwriter.Workbook(packed, {"constant_memory": row_by_row, "tmpdir": folder})
        workbook.set_properties({"created": datetime.datetime(2000, 1, 1)})
        yield workbook
        workbook.close()
    file.write(packed.getbuffer())


def write_text(sheet: Any, row: int, column: int, text: str, style: Any = None) -> bool:
    """Text that is only ever text: never a formula, a link or a number. Returns whether all of it fitted."""
    # XlsxWriter takes text of this shape for its own markup, and writes it unescaped.
    text = f"{text} " if text.startswith("<r>") else text
    text = text if text.isascii() else text.encode("utf-8", "replace").decode()  # as in an undecodable name
    units = text.encode("utf-16-le") if 2 * len(text) > MOST_CHARACTERS else b""  # as Excel counts
    fits = len(units) <= 2 * MOST_CHARACTERS
    if not fits:
        text = units[: 2 * (MOST_CHARACTERS - 1)].decode("utf-16-le", "ignore") + "…"
    sheet.write_string(row, column, text, style)
    return fits


def text_width(text: str) -> int:
    """The widest line, in the widths of a digit."""
    lines = text.splitlines() or [""]
    return max(sum(1 + (unicodedata.east_asian_width(char) in "WF") for char in line) for line in lines)
