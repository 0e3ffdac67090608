"""Tables that state their own columns: Parquet files and data frames."""

import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
import polars as pl

from kitei.errors import InputError
from kitei.schedule.read.grid import MOST_COLUMNS, Grid, cell, row_numbers
from kitei.schedule.read.source import Source
from kitei.text import Text
from kitei.units.quantities import from_quantity, is_quantity

_BLOCK_CELLS = 1_000_000


def frame_grid(frame: pl.DataFrame, headings: Sequence[str], form: Text, first: int = 1) -> Grid:
    return _grid(form, headings, lambda: iter([(_block(frame, first), 1.0)]))


def data_frame_grid(frame: Any) -> Grid:
    """A polars or pandas frame, whose rows count from 0."""
    frame = frame.collect() if isinstance(frame, pl.LazyFrame) else frame
    headings = [" ".join(map(str, name)) if isinstance(name, tuple) else str(name) for name in frame.columns]
    if not isinstance(frame, pl.DataFrame):
        columns = [_from_pandas(frame.iloc[:, place]).alias(str(place)) for place in range(len(headings))]
        if frame.index.name is not None and frame.index.name not in headings:
            headings, columns = (
                [*headings, str(frame.index.name)],
                [*columns, _from_pandas(frame.index).alias("index")],
            )
        frame = pl.DataFrame(columns)
    return frame_grid(frame, headings, Text("a data frame", "データフレーム"), first=0)


def _from_pandas(column: Any) -> pl.Series:
    """Without pyarrow, and whatever mix of things the column holds."""
    if isinstance(column.dtype, np.dtype) and column.dtype.kind in "fiub":
        return pl.Series(column.to_numpy())
    if column.dtype.kind in "fiu":
        return pl.Series(column.to_numpy(dtype=float, na_value=np.nan))
    values = zip(column.tolist(), column.isna().tolist(), strict=True)
    return pl.Series([None if blank else _text(value) for value, blank in values], dtype=pl.String)


def _text(value: object) -> str:
    if is_quantity(value):
        with suppress(InputError):
            number, unit = from_quantity(value)
            return f"{number} [{unit.ascii}]"
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)


def parquet_grid(source: Source) -> Grid:
    file = source.path.resolve() if source.path else source.start(source.size)
    if isinstance(file, bytes):
        _try_apart(file)
    try:
        scan = pl.scan_parquet(file, glob=False, hive_partitioning=False)
        headings, height = scan.collect_schema().names(), scan.select(pl.len()).collect().item()
    except _UNREADABLE:
        raise _damaged() from None
    step = _BLOCK_CELLS // min(max(len(headings), 1), MOST_COLUMNS)

    def blocks() -> Iterator[tuple[pl.DataFrame, float]]:
        for start in range(0, height, step):
            try:
                frame = scan.slice(start, step).collect()
            except _UNREADABLE:
                raise _damaged() from None
            yield _block(frame, start + 1), min(1.0, (start + step) / height)

    return _grid(Text("a Parquet file", "Parquet ファイル"), headings, blocks)


def _grid(
    form: Text, headings: Sequence[str], blocks: Callable[[], Iterator[tuple[pl.DataFrame, float]]]
) -> Grid:
    return Grid(form, [list(headings)], blocks, regular=True)


def _block(frame: pl.DataFrame, first: int) -> pl.DataFrame:
    columns = (column.alias(cell(i)) for i, column in enumerate(frame.get_columns()))
    return pl.DataFrame([row_numbers(first, frame.height), *columns])


def _try_apart(data: bytes) -> None:
    """Some damage makes polars end the process, which an upload must not do to a server."""
    with suppress(subprocess.TimeoutExpired):  # a file this long is left to the caller's own limits
        trial = subprocess.run(
            [sys.executable, "-P", "-c", _TRIAL], input=data, capture_output=True, timeout=20, check=False
        )
        if trial.returncode:
            raise _damaged()


_TRIAL = """
import sys, polars
scan = polars.scan_parquet(sys.stdin.buffer.read())
scan.select(polars.len()).collect(), scan.head(1_000_000).collect()
"""
_UNREADABLE = (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError)


def _damaged() -> InputError:
    return InputError("bad_file", Text("The Parquet file is damaged.", "Parquet ファイルが壊れています。"))
