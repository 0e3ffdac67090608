"""Columns as the inputs of a plan. A row with a bad or an unusual cell is left to the evaluator."""

import sys
from collections.abc import Callable
from typing import Any

import numpy as np

from kitei.compile.numpy.calls import Call, Rows
from kitei.compile.numpy.kernels import Array, outside, rows_of
from kitei.compile.numpy.planning import Known, Planner, by_cell
from kitei.compile.usual import usual_range
from kitei.evaluate.many.columns import BAD, BLANK, ColumnReader

_MOST_CELLS = 4_096
"""With more distinct cells than this, little is gained by working anything out for each."""


class Source:
    """One column, as numbers or as codes for its distinct cells."""

    def __init__(self, reader: ColumnReader) -> None:
        self.step, column = reader.step, reader.column
        self._low, self._high = (
            usual_range(self.step) if self.step.type.numeric else (0.0, sys.float_info.max)
        )
        # NaN is blank, and infinity is bad. The last entry is for the rows that have no cell.
        states = reader.cell_states
        cells = np.select([states == BAD, states == BLANK], [np.inf, np.nan], reader.cell_values)
        self._codes, self._factor = None, 1.0
        if column.numbers is None and column.codes is not None and len(cells) < _MOST_CELLS - 1:
            self._codes, self._numbers = _without_gaps(column.codes, cells)
        elif column.codes is None and column.numbers is not None:
            self._numbers, self._factor = np.asarray(column.numbers, float), reader.factor or np.inf
        else:
            assert column.codes is not None
            plain = np.nan if column.numbers is None else column.numbers * (reader.factor or np.inf)
            self._numbers = np.where(column.codes >= 0, cells[column.codes], plain)
        if self._factor == np.inf:  # a number that has no unit, even if it is 0
            self._numbers = np.where(np.isnan(self._numbers), np.nan, np.inf)
        # Blanks and negative numbers too few to be seen in a sample are left to the evaluator.
        sample = self._numbers[:: len(self._numbers) // _MOST_CELLS + 1]
        self.has_blanks = bool(np.isnan(sample).any())
        self.is_blank = bool(np.isnan(sample).all() and np.isnan(self._numbers).all())
        self.unsigned = self._low < 0 <= self._high and not (sample < 0).any()
        """Whether it is taken not to be negative, although it could be."""
        if self.unsigned:
            self._low = 0.0

    def read(
        self, planner: Planner, places: Callable[[Any], Any] | None = None
    ) -> tuple[Known, Known, Known]:
        """Its value, whether it is given, and whether the row is left. `places` finds a block's items."""
        apply = planner.apply
        if self._codes is None:
            value = _loaded(planner, self._numbers, places)
            value = value if self._factor in (1, np.inf) else apply("*", value, self._factor)
            left = planner.call(outside, (value, self._low, self._high, self.has_blanks), bool)
        else:
            codes = _loaded(planner, self._codes, places)
            value = by_cell(codes, self._numbers)
            left = by_cell(codes, (self._numbers < self._low) | (self._numbers > self._high))
        if self.step.type.kind == "count":
            left = apply("or", left, apply("<", apply("floor", value), value))
        given = apply("==", value, value) if self.has_blanks else True
        return apply("==", value, 1.0) if self.step.type.kind == "truth" else value, given, left


def _without_gaps(codes: Array, cells: Array) -> tuple[Array, Array]:
    """Codes from 0, and only the cells that they can reach."""
    if len(codes) and (codes[:1] if codes.strides == (0,) else codes).min() >= 0:
        return codes, cells[:-1]
    return codes + np.int16(1), np.roll(cells, 1)


def _loaded(planner: Planner, column: Array, places: Callable[[Any], Any] | None) -> Call:
    def items_of(column: Array, rows: Any, out: Array) -> None:
        assert places
        out[:] = column[places(rows)]

    return planner.call(items_of if places else rows_of, (column, Rows), column.dtype, object())
