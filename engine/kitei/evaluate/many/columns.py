"""One input for many members, validated as a single member's would be."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kitei.errors import InputError
from kitei.evaluate.arithmetic.rows import Mask, Value, both, settled, unless, where
from kitei.evaluate.evaluation import placeholder
from kitei.evaluate.inputs import LARGEST, Entry, about_input, read_input, surely_valid, unit_for
from kitei.model.provision import Step
from kitei.units.unit import Unit

Rows = slice | NDArray[np.intp]
SOUND, BLANK, BAD = range(3)


@dataclass(frozen=True)
class Column:
    numbers: NDArray[np.float64] | None = None
    """In `unit`. NaN where the cell is blank or is not a plain number."""
    unit: Unit | None = None
    codes: NDArray[np.integer[Any]] | None = None
    """Each row's place in `cells`, or -1."""
    cells: Sequence[object] = ()
    """The distinct other cells as typed. One that is known to be bad is its InputError."""
    decimal_comma: bool = False

    def __len__(self) -> int:
        return len(self.numbers if self.numbers is not None else self.codes if self.codes is not None else ())

    def entry(self, row: int) -> Entry:
        if self.codes is not None and self.codes[row] >= 0:
            return Entry(self.cells[self.codes[row]], self.unit, self.decimal_comma)
        number = np.nan if self.numbers is None else float(self.numbers[row])
        return Entry(number if number == number else None, self.unit)


class ColumnReader:
    """Gives a column's values block by block. Each distinct cell of text is read only once."""

    def __init__(self, step: Step, column: Column) -> None:
        if not step.type.numeric and column.numbers is not None:
            column = _numbers_as_cells(column, column.numbers)
        self.step, self.column, self.factor = step, column, None
        self.low, self.high = surely_valid(step)
        if column.numbers is not None:
            try:
                self.factor = unit_for(step, column.unit).factor
            except InputError as error:
                # Among cells that carry their own units, a bare number is only that row's fault.
                if column.unit or not (column.cells or np.isnan(column.numbers).all()):
                    raise about_input(error, step) from None
        read = [self._read(cell) for cell in column.cells] + [(placeholder(step.type), BLANK)]
        self.cell_values = np.array([value for value, _ in read])
        self.cell_states = np.array([state for _, state in read], dtype=np.uint8)

    def block(self, rows: Rows) -> tuple[Value, Mask, Mask]:
        """The values, the rows that are blank, and those that are bad."""
        values, blank, bad = placeholder(self.step.type), True, False
        if self.column.numbers is not None:
            values, blank, bad = self._numbers(self.column.numbers[rows])
        if self.column.codes is not None and (typed := settled(self.column.codes[rows] >= 0)) is not False:
            codes = self.column.codes[rows]
            states = self.cell_states[codes]
            values = where(typed, self.cell_values[codes], values)
            blank, bad = (
                settled(where(typed, states == BLANK, blank)),
                settled(where(typed, states == BAD, bad)),
            )
        return values, blank, bad

    def _numbers(self, numbers: NDArray[np.float64]) -> tuple[Value, Mask, Mask]:
        values = numbers if self.factor in (None, 1.0) else numbers * self.factor
        # A domain is an interval, so the two extremes speak for the block. NaN fails the test.
        within = self.factor and self.low <= values.min() and values.max() <= self.high
        if within and (self.step.type.kind != "count" or not (values % 1).any()):
            return values, False, False
        blank = np.isnan(values)
        sound = both(self.factor is not None, self._within(values))
        if self.step.type.kind == "count":
            sound = both(sound, values % 1 == 0)
        return np.where(sound, values, 1.0), settled(blank), settled(unless(~blank, sound))

    def _within(self, values: Value) -> Mask:
        lowest = 0 if self.step.type.kind == "count" else -LARGEST
        return both(both(values >= lowest, values <= LARGEST), self.step.within_bounds(values))

    def _read(self, cell: object) -> tuple[Value, int]:
        try:
            given = read_input(self.step, Entry(cell, self.column.unit, self.column.decimal_comma))
        except InputError:
            return placeholder(self.step.type), BAD
        return (given.value, SOUND) if given else (placeholder(self.step.type), BLANK)


def _numbers_as_cells(column: Column, numbers: NDArray[np.float64]) -> Column:
    codes = np.full(len(numbers), -1) if column.codes is None else column.codes.astype(np.int64)
    plain = (codes < 0) & ~np.isnan(numbers)
    distinct, places = np.unique(numbers[plain], return_inverse=True)
    codes[plain] = places + len(column.cells)
    return Column(None, column.unit, codes, [*column.cells, *distinct.tolist()], column.decimal_comma)
