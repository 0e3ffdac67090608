"""Rows of a text file that stray quotation marks have run together, or packed into one cell."""

import re

import polars as pl

from kitei.errors import InputError
from kitei.schedule.interpret.header_search import Layout
from kitei.schedule.interpret.headings import Vocabulary
from kitei.schedule.interpret.stacked_headers import is_value
from kitei.schedule.read.cell_text import letter, tidy
from kitei.schedule.read.grid import FIELDS, MULTILINE, ROW, cell, width_of
from kitei.text import Text, quoted

_ONE_NUMBER = r"^\s*[-+]?\d{1,3}(?:(?:,\d{3})+(?:\.\d+)?|[\d.]*,\d+)[^,]*$"


def refuse_swallowed_rows(block: pl.DataFrame, layout: Layout, vocabulary: Vocabulary) -> None:
    """Two stray marks make one well-formed cell of all that lies between them."""
    separator = layout.grid.separator
    if separator is None or MULTILINE not in block.columns:
        return
    for column in range(width_of(block)):
        texts = block[cell(column)].str
        suspects = block.filter(texts.contains("\n", literal=True) & texts.contains(separator, literal=True))
        for row, text in suspects.select(ROW, cell(column)).iter_rows():
            if _holds_a_row(text, column, separator, layout, vocabulary):
                start, end = quoted(text.partition("\n")[0], 24), quoted(text.rpartition("\n")[2][-24:])
                why = Text(
                    f'The cell holds other rows: a quotation mark (") before {start} is closed only after '
                    f"{end}. Remove the two marks, or save the schedule as xlsx.",
                    f'セルの中に他の行が入っています。{start} の前の引用符 (") が {end} の後まで'
                    "閉じていません。2つの引用符を削除するか、xlsx で保存してください。",
                )
                place = Text(f"row {row}, column {letter(column)}", f"{row}行 {letter(column)}列")
                raise InputError("bad_file", why.at(place))


def _holds_a_row(text: str, column: int, separator: str, layout: Layout, vocabulary: Vocabulary) -> bool:
    """Whether, parted as the file is, the text has a row's worth of cells or numbers under the inputs."""
    if len(re.findall(rf"{re.escape(separator)}(?! )", text)) >= max(layout.width - 1, 2):
        return True
    inputs = layout.matching.columns.values()
    first, *others = (line.split(separator) for line in text.split("\n"))
    lines = [[""] * (column + 1) + first[1:], *others]
    values = sum(at < len(line) and is_value(tidy(line[at]), vocabulary) for line in lines for at in inputs)
    return 2 * values > len(inputs) and text.count(separator) >= max(inputs, default=0)


def with_swallowed_cells(block: pl.DataFrame, layout: Layout) -> pl.Series:
    """The positions of the short rows whose missing cells may be inside another, before some input."""
    separator, lacking = layout.grid.separator or ",", layout.width - pl.col(FIELDS)
    cells = (
        pl.col(cell(column)).str for column in range(max(layout.matching.columns.values(), default=0) + 1)
    )
    swallowing = (
        (texts.count_matches(separator, literal=True) >= lacking) & ~texts.contains(_ONE_NUMBER)
        for texts in cells
    )
    return block.select(((lacking > 0) & pl.any_horizontal(swallowing)).arg_true()).to_series()


def is_packed(text: str, inputs: int, vocabulary: Vocabulary) -> bool:
    """Whether one cell holds a member's whole row, as when a line is pasted with other separators."""
    pieces = re.split(r"[,;|\s]+", text)
    values = sum(is_value(piece, vocabulary) for piece in pieces)
    return values > max(inputs / 2, len(pieces) / 2, 2)
