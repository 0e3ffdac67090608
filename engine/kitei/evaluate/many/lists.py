"""A list for many members. Those with as many items as each other are checked together."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from kitei.evaluate.arithmetic.rows import Mask, Value, settled
from kitei.evaluate.items import field_named
from kitei.evaluate.many.columns import Column, ColumnReader, Rows
from kitei.model.lists import most_items
from kitei.model.provision import Provision
from kitei.model.unrolling import item_name, unrolled

ABSENT = -1


class Reader(Protocol):
    def block(self, rows: Rows) -> tuple[Value, Mask, Mask]:
        """The values, the rows that are blank, and those that are bad."""


@dataclass(frozen=True)
class ListColumn:
    counts: NDArray[np.integer[Any]]
    """How many items each member has, or ABSENT."""
    fields: Mapping[str, Column]
    """Each holds all the items, member after member."""
    ids: Any = None
    """A list or a series, with an entry for each item."""

    def __len__(self) -> int:
        return len(self.counts)

    @cached_property
    def starts(self) -> NDArray[np.intp]:
        """Where each member's items begin, and where the last end."""
        return np.concatenate([[0], np.cumsum(np.maximum(self.counts, 0))]).astype(np.intp)

    def entry(self, row: int) -> list[dict[str, object]] | None:
        if self.counts[row] == ABSENT:
            return None
        return [
            {"id": None if self.ids is None else self.ids[at]}
            | {n: c.entry(at) for n, c in self.fields.items()}
            for at in range(self.starts[row], self.starts[row + 1])
        ]


class ListReader:
    def __init__(self, provision: Provision, name: str, column: ListColumn) -> None:
        steps = {key: field_named(provision.fields(name), name, key) for key in column.fields}
        self.fields = [ColumnReader(step, column.fields[key]) for key, step in steps.items()]
        self.column, self.too_long = column, column.counts > most_items(provision)
        self.lengths = np.where(self.too_long, 0, np.maximum(column.counts, 0))

    def block(self, rows: Rows) -> tuple[Value, Mask, Mask]:
        absent = settled(self.column.counts[rows] == ABSENT)
        return self.lengths[rows].astype(float), absent, settled(self.too_long[rows])


class _ItemReader(NamedTuple):
    """One input of each member's first item, or second, and so on."""

    field: ColumnReader
    starts: NDArray[np.intp]
    position: int

    def block(self, rows: Rows) -> tuple[Value, Mask, Mask]:
        return self.field.block(self.starts[rows] + self.position)


def by_shape(
    provision: Provision, readers: Mapping[str, Reader], rows: range | NDArray[np.intp]
) -> Iterator[tuple[Provision, Mapping[str, Reader], range | NDArray[np.intp]]]:
    """The provision unrolled for each combination of lengths, with its readers and its rows."""
    lists = {name: reader for name, reader in readers.items() if isinstance(reader, ListReader)}
    if not lists or not len(rows):
        yield unrolled(provision, {}), readers, rows
        return
    for lengths, alike in alike_in_length(lists, rows):
        labels = {name: tuple(str(n + 1) for n in range(length)) for name, length in lengths.items()}
        items = {
            item_name(field.step, label): _ItemReader(field, reader.column.starts, position)
            for name, reader in lists.items()
            for position, label in enumerate(labels[name])
            for field in reader.fields
        }
        yield unrolled(provision, labels), {**readers, **items}, alike


def alike_in_length(
    lists: Mapping[str, ListReader], rows: range | NDArray[np.intp]
) -> Iterator[tuple[dict[str, int], range | NDArray[np.intp]]]:
    """Each combination of lengths that occurs, with its rows."""
    if all(reader.lengths.min() == reader.lengths.max() for reader in lists.values()):
        yield {name: int(reader.lengths[0]) for name, reader in lists.items()}, rows
        return
    rows = np.arange(rows.start, rows.stop) if isinstance(rows, range) else rows
    lengths = np.array([reader.lengths[rows] for reader in lists.values()], np.int16)
    order = np.lexsort(lengths)
    for alike in np.split(rows[order], np.flatnonzero(np.diff(lengths[:, order]).any(axis=0)) + 1):
        yield {name: int(reader.lengths[alike[0]]) for name, reader in lists.items()}, alike
