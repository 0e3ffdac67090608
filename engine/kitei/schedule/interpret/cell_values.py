"""A column of cells as the engine takes it: plain numbers in an array, and each other cell once."""

import itertools
import math
import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from kitei.errors import InputError
from kitei.evaluate.many.columns import Column
from kitei.evaluate.many.distinct import numbered
from kitei.schedule.interpret.confirmations import with_details
from kitei.schedule.interpret.decimal_mark import DecimalMark, reads_either_way
from kitei.schedule.interpret.headings import Wanted
from kitei.schedule.read.cell_text import COUNTERS
from kitei.text import Text, plain
from kitei.units.reading import not_a_number, read_quantity
from kitei.units.unit import ONE, Unit, fit

_EITHER_WAY = r"^[-+]?[1-9]\d{0,2}[.,]\d{3}$"
_COUNTED = re.compile(rf"(\d+) ?(?:F|階|{'|'.join(COUNTERS)})")


def column_of(
    cells: pl.Series,
    wanted: Wanted,
    unit: Unit | None,
    mark: DecimalMark,
    stored: pl.Series | None = None,
    faults: Mapping[int, InputError] | None = None,
) -> Column:
    """`stored` has a workbook's own numbers, and `faults` the cells known to be bad, by position."""
    numbers = None
    if wanted.unit is not None and not faults and (cells.dtype == pl.Float64 or cells.dtype.is_integer()):
        return Column(numbers=cells.to_numpy().astype(float, copy=False), unit=unit)
    if wanted.unit is None:
        texts = cells if cells.dtype in (pl.Boolean, pl.Enum, pl.Categorical) else as_text(cells)
    elif cells.dtype.is_numeric():
        numbers, texts = _typed_numbers(cells)
    elif unit is None and wanted.unit != ONE:
        texts = as_text(cells)  # a bare number is then its row's fault, whatever else is in this block
    else:
        numbers, texts = _written_numbers(as_text(cells), mark, stored)
    if texts.null_count() == len(texts) and not faults and numbers is not None:
        return Column(numbers=numbers.to_numpy(), unit=unit)
    if len(texts) < len(cells):
        texts = texts.extend_constant(None, len(cells) - len(texts))
    codes, distinct = _coded(texts)
    codes = codes.astype(np.int32) if faults else codes
    others: list[object] = list(distinct)
    if wanted.unit is not None and not mark.certain:
        others = [reads_either_way(text) or text for text in distinct]
    if wanted.counts:
        others = [_counted(text) or other for text, other in zip(distinct, others, strict=True)]
    plain_numbers = None if numbers is None else numbers.to_numpy(writable=True)
    known: dict[int, int] = {}
    for position, fault in (faults or {}).items():
        if id(fault) not in known:
            known[id(fault)] = len(others)
            others.append(fault)
        codes[position] = known[id(fault)]
        if plain_numbers is not None:
            plain_numbers[position] = np.nan
    return Column(plain_numbers, unit, codes, tuple(others), mark.comma)


def _coded(texts: pl.Series) -> tuple[NDArray[np.integer[Any]], list[str]]:
    """Each cell's place among the distinct texts, or -1 for a blank."""
    codes, rows = numbered(texts.hash().to_numpy())
    distinct = as_text(texts.gather(rows)).to_list()
    filled = np.array([bool(text and plain(text)) for text in distinct], bool)
    if not filled.all():
        codes = np.where(filled, np.cumsum(filled) - 1, -1).astype(codes.dtype).take(codes)
    return codes, list(itertools.compress(distinct, filled))


def _counted(text: str) -> str | None:
    """The number in `4本`, or in a storey's `3F`."""
    match = _COUNTED.fullmatch(plain(text))
    return match[1] if match else None


def confirmations_of(answers: Column, details: Mapping[str, pl.Series]) -> Column:
    """A confirmation's column, each answer with who gave it, when and why."""
    assert answers.codes is not None
    if not details:
        return Column(codes=answers.codes, cells=[_answer(cell, {}) for cell in answers.cells])
    rows = pl.DataFrame({"code": answers.codes, **{part: as_text(cells) for part, cells in details.items()}})
    distinct = rows.filter(pl.col("code") >= 0).unique(maintain_order=True)
    places = rows.join(
        distinct.with_row_index("place"), rows.columns, "left", nulls_equal=True, maintain_order="left"
    )
    cells = [_answer(answers.cells[said.pop("code")], said) for said in distinct.iter_rows(named=True)]
    return Column(codes=places["place"].cast(pl.Int64).fill_null(-1).to_numpy(), cells=cells)


def _answer(typed: object, said: Mapping[str, object]) -> object:
    return typed if isinstance(typed, InputError) else with_details(typed, said)


def with_doubts(cells: pl.Series, column: Column | None) -> pl.Series:
    """The cells to hand on. One that only its setting made bad gets a `?`, so that it stays bad."""
    bad = [code for code, typed in enumerate(column.cells if column else ()) if isinstance(typed, InputError)]
    if not bad or column is None or column.codes is None:
        return cells
    texts = as_text(cells)
    marked = (texts.fill_null("") + " ?").str.strip_chars_start()
    plainly_bad = texts.str.contains("^[#=]").fill_null(False)
    return marked.zip_with(pl.Series(np.isin(column.codes, bad)) & ~plainly_bad, texts)


def as_text(cells: pl.Series) -> pl.Series:
    """Cells of any type as they would be typed: 135, not 135.0."""
    if cells.dtype == pl.String:
        return cells
    if cells.dtype.is_float():
        return cells.fill_nan(None).cast(pl.String).str.strip_suffix(".0")
    if cells.dtype == pl.Struct:
        return cells.struct.json_encode().set(cells.is_null(), None)
    if cells.dtype.is_nested() or cells.dtype in (pl.Object, pl.Binary, pl.Duration):
        return pl.Series(cells.name, [None if v is None else str(v) for v in cells.to_list()], pl.String)
    return cells.cast(pl.String)


def _typed_numbers(cells: pl.Series) -> tuple[pl.Series, pl.Series]:
    # Widened directly, the float32 nearest to 0.1 would be 0.10000000149 and could miss a limit.
    numbers = (cells.cast(pl.String) if cells.dtype == pl.Float32 else cells).cast(pl.Float64)
    return _only_finite(numbers.fill_nan(None), cells)


def _written_numbers(
    texts: pl.Series, mark: DecimalMark, stored: pl.Series | None
) -> tuple[pl.Series, pl.Series]:
    if stored is None and mark == DecimalMark():
        return _only_finite(texts.cast(pl.Float64, strict=False), texts)
    text = pl.col("text")
    frame = texts.to_frame("text")
    if stored is not None:
        frame = frame.with_columns(stored.alias("stored"))
        if mark.comma:  # a stored number that is shown with a unit has been written with a point
            shown = text.str.replace(".", ",", literal=True)
            frame = frame.with_columns(
                pl.when(pl.col("stored").is_nan()).then(shown).otherwise(text).alias("text")
            )
    number = text
    if mark.comma:
        number = pl.when(~text.str.contains(".", literal=True)).then(text.str.replace(",", ".", literal=True))
    if not mark.certain:
        number = pl.when(~text.str.contains(_EITHER_WAY)).then(number)
    number = number.cast(pl.Float64, strict=False)
    if stored is not None:
        number = pl.coalesce(pl.col("stored").fill_nan(None), number)
    return _only_finite(frame.select(number).to_series(), frame["text"])


def _only_finite(numbers: pl.Series, cells: pl.Series) -> tuple[pl.Series, pl.Series]:
    """The finite numbers, and the text of every other cell, which is empty if there is none."""
    if numbers.null_count() == cells.null_count() and math.isfinite(numbers.sum()):
        return numbers, pl.Series(dtype=pl.String)
    rest = ~numbers.is_finite().fill_null(False)
    return numbers.set(rest, None), as_text(cells).set(~rest, None)


def numbers_in(column: Column, unit: Unit) -> tuple[NDArray[np.float64], dict[int, InputError]]:
    """A column that is not an input, in `unit`, and the faults of its cells by position."""
    errors = {}

    def converted(number: float, typed: Unit | None) -> float:
        if typed is None and unit != ONE:
            raise InputError(
                "no_unit",
                Text(
                    f"The number needs a unit, such as {unit.text}.", f"単位（{unit.text} など）が必要です。"
                ),
            )
        return number * fit(typed or ONE, unit).factor / unit.factor

    numbers = np.full(len(column), np.nan)
    for position in range(len(column)):
        typed = column.entry(position).typed
        try:
            if isinstance(typed, InputError):
                raise typed
            if isinstance(typed, float) and math.isfinite(typed):
                numbers[position] = converted(typed, column.unit)
            elif typed is not None:
                number, own = read_quantity(str(typed), column.decimal_comma)
                if not np.isfinite(number):
                    raise not_a_number(typed)
                numbers[position] = converted(number, own or column.unit)
        except InputError as error:
            errors[position] = error
    return numbers, errors


def series_of(name: str, column: Column) -> pl.Series:
    """A column that came from an array, under a heading with its unit."""
    title = f"{name} [{column.unit.ascii}]" if column.unit else name
    if column.codes is None:
        return pl.Series(title, column.numbers, nan_to_null=True)
    texts = [None if typed is None else str(typed) for typed in (*column.cells, None)]
    return pl.Series(title, texts, pl.String).gather(column.codes.astype(np.int64) % len(texts))
