"""Checked members together with where each came from.

An `index` counts the checked rows from 0. Each is a member, or with load cases one case of a member.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import polars as pl
from numpy.typing import NDArray

from kitei.compile.members import Members
from kitei.errors import InputError
from kitei.evaluate.items import with_items
from kitei.evaluate.member import Member, System
from kitei.evaluate.verdict import INVALID, VERDICTS, Verdict, exit_code
from kitei.model.provision import Provision
from kitei.schedule.envelope import Envelope, envelope_of
from kitei.schedule.interpret.account import Reading
from kitei.schedule.interpret.lists.items import Items
from kitei.schedule.interpret.member_table import SHIFTED
from kitei.schedule.interpret.written_members import NOT_A_LIST
from kitei.schedule.places import Places
from kitei.text import Text


@dataclass(frozen=True)
class Checked:
    provision: Provision
    reading: Reading
    """The file's name and digest, the sheet, the account of how it was read, and the warnings."""
    members: Members
    read_ids: Callable[[], pl.Series]
    rows: NDArray[np.int64]
    """Each member's row number, as a spreadsheet shows it."""
    own_cells: pl.DataFrame
    """The schedule's own columns, apart from the ids, as they were read."""
    inputs: Mapping[str, str] = field(default_factory=dict)
    """The input that a column of `cells` gives."""
    carried: tuple[str, ...] = ()
    """The columns of `cells` that were not read."""
    stored: Mapping[str, pl.Series] = field(default_factory=dict)
    """For a workbook, the cells of each column that are stored as numbers."""
    decimal_comma: bool = False
    places: Places = field(default_factory=Places)
    extra: Mapping[str, NDArray[np.float64]] = field(default_factory=dict)
    """The columns asked for in `Options.extra`, each in its unit. NaN where blank or unreadable."""
    extra_problems: Mapping[int, InputError] = field(default_factory=dict)
    """Why an extra cell is unreadable, by index."""
    cases: pl.Series | None = None
    """The name of each row's load case, if the schedule has load cases."""
    lists: Mapping[str, Items] = field(default_factory=dict)
    """The items of each list that was given."""
    shown_in: System | None = None

    def __len__(self) -> int:
        return len(self.members)

    @cached_property
    def ids(self) -> pl.Series:
        """Text, or null for a member with no id. Tidying them takes as long as the check, so it waits."""
        return self.read_ids()

    @cached_property
    def cells(self) -> pl.DataFrame:
        """Its own, and then as JSON each list that they lack."""
        lists = (items.as_cells().alias(n) for n, items in self.lists.items() if n not in self.own_cells)
        return pl.DataFrame([*self.own_cells, *lists])

    @cached_property
    def envelope(self) -> Envelope | None:
        if self.cases is None:
            return None
        return envelope_of(self.ids, self.cases, self.members.verdicts, self.members.utilisation())

    @property
    def counts(self) -> dict[Verdict, int]:
        """How many members have each verdict, from the worst. A member's load cases count once."""
        return self.members.counts if self.envelope is None else self.envelope.counts

    def case(self, index: int) -> str:
        """The name of a row's load case, or empty text."""
        return "" if self.cases is None else self.cases[int(index)] or ""

    @property
    def exit_code(self) -> int:
        return exit_code(self.members.counts)

    def verdict(self, index: int) -> Verdict:
        return VERDICTS[int(self.members.verdicts[index])]

    def label(self, index: int) -> Text:
        """A member's id, or its row if it has none."""
        id = self.ids[int(index)]
        return Text(id) if id else Places().of(int(self.rows[index]))

    def member(self, index: int) -> Member:
        """The member on its own, for a full trace. Raises its problem if it is invalid."""
        try:
            member = self.members.member(index, self.ids[int(index)] or None)
        except InputError as error:
            raise self._located(error, index) from None
        return member.shown_in(self.shown_in) if self.shown_in else member

    def item_labels(self, index: int, name: str) -> tuple[str, ...]:
        """What a trace calls the member's items of one list."""
        return with_items(self.provision, {name: self.members.lists[name].entry(index)})[0].labels[name]

    def problem(self, index: int) -> InputError | None:
        """Why a member is invalid: sheet, row, column and reason, for each of its bad cells."""
        error = self.members.error(index)
        return self._located(error, index) if error else None

    def problems(self) -> Iterator[tuple[int, InputError]]:
        for index in np.flatnonzero(self.members.verdicts == INVALID).tolist():
            if error := self.problem(index):
                yield index, error

    def worst_first(self, most: int | None = None) -> list[int]:
        """Indices by verdict, then from the highest utilisation, then in the file's order.

        Of a member's load cases, only the one that governs is among them.
        """
        verdicts, used = self.members.verdicts, np.nan_to_num(self.members.utilisation(), nan=-1.0)
        order: list[int] = []
        for verdict in self.counts:
            room = len(self) if most is None else most - len(order)
            if room <= 0:
                break
            alike = np.flatnonzero(verdicts == VERDICTS.index(verdict))
            if self.envelope is not None:
                alike = np.intersect1d(alike, self.envelope.governing)
            if len(alike) > room:  # sort only those that can make the list
                alike = alike[used[alike] >= np.partition(used[alike], -room)[-room]]
            order += alike[np.argsort(-used[alike], kind="stable")][:room].tolist()
        return order

    def _located(self, error: InputError, index: int) -> InputError:
        located, row = list[InputError](), int(self.rows[index])
        for fault in error.errors:
            if item := self._of_an_item(fault, index):
                located += [item] * all(item.text != other.text for other in located)
                continue
            shifted, text = fault.code == SHIFTED, fault.text
            if fault.input in self.places.columns:  # the column's title says it better
                text = Text(*(words.removeprefix(f"{fault.input}: ") for words in text))
            name = None if shifted else fault.input
            place = self.places.of(row, name)
            located.append(InputError(fault.code, text.at(place) if place.en else text, name))
            if shifted:
                return located[-1]
        return InputError.of(located)

    def _of_an_item(self, fault: InputError, index: int) -> InputError | None:
        """The fault with its place, if that is not the member's row but the item's own."""
        name, bracket, rest = (fault.input or "").partition("[")
        if not bracket or name not in self.lists:
            return None
        items, (label, _, input) = self.lists[name], rest.rpartition("].")
        text = Text(*(words.removeprefix(f"{fault.input}: ") for words in fault.text))
        if items.places is None:
            place = self.places.of(int(self.rows[index]), name)
            return InputError(fault.code, text.at(place), name) if fault.code == NOT_A_LIST else None
        row = items.rows[self.members.lists[name].starts[index] + self.item_labels(index, name).index(label)]
        place = items.places.of(int(row), None if fault.code == SHIFTED else input)
        return InputError(fault.code, text.at(place), fault.input)
