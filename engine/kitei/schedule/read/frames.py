"""Tables that state their own columns: data frames, and what is read as one."""

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
import polars as pl

from kitei.errors import InputError
from kitei.evaluate.many.distinct import column_of_words
from kitei.schedule.read.grid import Grid, cell, row_numbers
from kitei.schedule.read.missing import is_missing
from kitei.text import Text
from kitei.units.quantities import from_quantity, is_quantity


def frame_grid(frame: pl.DataFrame, headings: Sequence[str], form: Text, first: int = 1) -> Grid:
    return grid_of(form, headings, lambda: iter([(frame_block(frame, first), 1.0)]))


def data_frame_grid(frame: Any) -> Grid:
    """A polars, pandas or Arrow frame, whose rows count from 0."""
    frame = frame.collect() if isinstance(frame, pl.LazyFrame) else frame
    frame = pl.DataFrame(frame) if hasattr(frame, "column_names") else frame
    headings = [" ".join(map(str, name)) if isinstance(name, tuple) else str(name) for name in frame.columns]
    if not isinstance(frame, pl.DataFrame):
        columns = [_from_pandas(frame.iloc[:, place]).alias(str(place)) for place in range(len(headings))]
        if frame.index.name is not None and frame.index.name not in headings:
            headings, columns = (
                [*headings, str(frame.index.name)],
                [*columns, _from_pandas(frame.index).alias("index")],
            )
        frame = pl.DataFrame(columns)
    frame = frame.with_columns(_texts(c.to_list()).alias(c.name) for c in frame if c.dtype == pl.Object)
    return frame_grid(frame, headings, Text("a data frame", "データフレーム"), first=0)


def _from_pandas(column: Any) -> pl.Series:
    """Without pyarrow, and whatever mix of things the column holds."""
    if isinstance(column.dtype, np.dtype) and column.dtype.kind in "fiub":
        return pl.Series(column.to_numpy())
    if column.dtype.kind in "fiu":
        return pl.Series(column.to_numpy(dtype=float, na_value=np.nan))
    if getattr(column.dtype, "storage", "") == "pyarrow" and column.dtype.type is str:
        return pl.Series(column.array.__arrow_array__())
    if (words := column_of_words(column, None)) is not None and words.codes is not None:
        return pl.Series([*words.cells, None], dtype=pl.String).gather(words.codes)
    return _texts(column.tolist())


def _texts(values: list[object]) -> pl.Series:
    texts = [v if type(v) is str else None if is_missing(v) else as_typed(v) for v in values]
    return pl.Series(texts, dtype=pl.String)


def as_typed(value: object) -> str:
    if isinstance(value, Mapping | list | tuple) or getattr(value, "ndim", 0) == 1:
        return json.dumps(_plain(value), ensure_ascii=False)
    if is_quantity(value):
        with suppress(InputError):
            number, unit = from_quantity(value)
            return f"{number} [{unit.ascii}]"
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)


def _plain(value: Any) -> object:
    """A list's items or a confirmation, with each value as text."""
    if isinstance(value, Mapping):
        return {str(name): _plain(part) for name, part in value.items()}
    if isinstance(value, list | tuple) or getattr(value, "ndim", 0) == 1:
        return [_plain(part) for part in value]
    return None if is_missing(value) else as_typed(value)


def grid_of(
    form: Text, headings: Sequence[str], blocks: Callable[[], Iterator[tuple[pl.DataFrame, float]]]
) -> Grid:
    return Grid(form, [list(headings)], blocks, regular=True)


def frame_block(frame: pl.DataFrame, first: int) -> pl.DataFrame:
    columns = (column.alias(cell(i)) for i, column in enumerate(frame.get_columns()))
    return pl.DataFrame([row_numbers(first, frame.height), *columns])
