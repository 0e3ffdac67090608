"""The items of one list, for many members."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import polars as pl
from numpy.typing import NDArray

from kitei.evaluate.many.columns import Column
from kitei.evaluate.many.lists import ABSENT, ListColumn
from kitei.schedule.interpret.cell_values import as_text
from kitei.schedule.interpret.member_table import Table
from kitei.schedule.places import Places
from kitei.schedule.read.grid import ROW, cell, stored


@dataclass(frozen=True)
class Items:
    """Member by member, and each member's in the order in which they were written."""

    counts: NDArray[np.intp]
    """How many each member has, or ABSENT."""
    columns: dict[str, Column]
    labels: pl.Series
    rows: NDArray[np.int64]
    read: pl.DataFrame
    """The cells as they were read, but with decimal points and with the units in the headings."""
    numeric: frozenset[str] = frozenset()
    """The columns of `cells` that give a number."""
    places: Places | None = None
    """None for items that are in their member's own cell."""

    @cached_property
    def cells(self) -> pl.DataFrame:
        """As text."""
        return pl.DataFrame([as_text(column) for column in self.read])

    @property
    def column(self) -> ListColumn:
        return ListColumn(self.counts, self.columns, self.labels)

    @property
    def owners(self) -> NDArray[np.intp]:
        """Each item's member."""
        return np.repeat(np.arange(len(self.counts)), np.maximum(self.counts, 0))

    def dealt(self, order: NDArray[np.intp], counts: NDArray[np.intp]) -> "Items":
        """The items at these places, to members that take so many each."""
        return replace(
            self,
            counts=counts,
            columns={name: _taken(column, order) for name, column in self.columns.items()},
            labels=self.labels.gather(order),
            rows=self.rows[order],
            read=self.read[order] if self.read.width else self.read,
        )

    def as_cells(self) -> pl.Series:
        """Each member's items as JSON, in which a table can be read again."""
        labels = [self.labels.alias("id")] if self.labels.count() else []
        texts = pl.Series(
            [None if count == ABSENT else "[]" for count in self.counts.tolist()], dtype=pl.String
        )
        if not len(self.rows):
            return texts
        items = pl.DataFrame([*labels, *self.cells]).to_struct("item").struct.json_encode()
        lists = items.to_frame().group_by(pl.Series("owner", self.owners)).agg(pl.col("item").str.join(","))
        return texts.scatter(lists["owner"], "[" + lists["item"] + "]")


def no_items(counts: NDArray[np.intp]) -> Items:
    return Items(counts, {}, pl.Series(dtype=pl.String), np.empty(0, np.int64), pl.DataFrame())


def items_of(
    table: Table, block: pl.DataFrame, label: int | None, apart: Collection[int | None] = ()
) -> Items:
    """The rows of a list's table, as the items of one member. The columns set `apart` are not handed on."""
    columns = table.columns(block)
    cells = table.cells(block, columns)
    places = [*table.kept, *[None] * len(table.options.given)]
    numeric = {at for name, at in table.used.items() if table.vocabulary.wanted[name].unit}
    texts = [
        _with_points(as_text(column), block.get_column(stored(at), default=None))
        if table.mark.comma and at in numeric
        else column
        for at, column in zip(places, cells, strict=True)
        if at is None or at not in (label, *apart)
    ]
    nameless = pl.repeat(None, block.height, dtype=pl.String, eager=True)
    return Items(
        counts=np.array([block.height]),
        columns=columns,
        labels=nameless if label is None else as_text(block[cell(label)]).str.strip_chars(),
        rows=block[ROW].to_numpy(),
        read=pl.DataFrame(texts),
        numeric=frozenset(title for at, title in zip(places, cells.columns, strict=True) if at in numeric),
    )


def _with_points(texts: pl.Series, numbers: pl.Series | None) -> pl.Series:
    """A workbook's own `numbers` have points already."""
    swapped = texts.str.replace_many({",": ".", ".": ",", "，": ".", "．": ","})
    return swapped if numbers is None else swapped.zip_with(numbers.is_null(), texts)


def _taken(column: Column, order: NDArray[np.intp]) -> Column:
    numbers = None if column.numbers is None else column.numbers[order]
    codes = None if column.codes is None else column.codes[order]
    return replace(column, numbers=numbers, codes=codes)
