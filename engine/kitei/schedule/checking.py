"""The way in: a provision and a file give checked members.

    checked = check_file(provision, Path("beams.xlsx"), Options(sheet="2F"))
    checked.reading.account, checked.members.counts, checked.member(0), checked.problems()

`open_schedule` gives the same batch by batch, for files too large to hold. A fault in the file
as a whole raises InputError. A bad cell only makes its row invalid.
"""

import functools
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from kitei.compile.members import Members, check_columns
from kitei.errors import InputError
from kitei.evaluate.inputs import Entry, input_named, read_input
from kitei.evaluate.many.columns import Column
from kitei.evaluate.many.lists import ListColumn
from kitei.evaluate.verdict import Verdict
from kitei.model.provision import Provision
from kitei.schedule.interpret.account import Reading, reading_of
from kitei.schedule.interpret.cell_values import numbers_in, series_of
from kitei.schedule.interpret.file_kinds import open_grids
from kitei.schedule.interpret.headings import Vocabulary
from kitei.schedule.interpret.identities import case_names, ids_in, without_ids
from kitei.schedule.interpret.lists.gathering import Lists
from kitei.schedule.interpret.lists.items import Items, no_items
from kitei.schedule.interpret.member_table import Table
from kitei.schedule.options import Options
from kitei.schedule.outcome import Checked
from kitei.schedule.places import Places, about
from kitei.schedule.read.frames import data_frame_grid
from kitei.schedule.read.grid import ROW, Grid, stored
from kitei.schedule.read.source import Upload, opened
from kitei.text import Text

__all__ = ["Checked", "Schedule", "check_file", "check_frame", "checked_arrays", "open_schedule"]


def check_file(
    provision: Provision, file: Path | str | Upload, options: Options | None = None, most: int | None = None
) -> Checked:
    """Every member of a file, in memory. `file` is a path, "-" for standard input, or an Upload.

    A file of more than `most` members is refused before any is checked.
    """
    with open_schedule(provision, file, options) as schedule:
        return schedule.whole(most)


def check_frame(provision: Provision, frame: Any, options: Options, partial: bool = False) -> Checked:
    """Every row of a data frame, counted from 0. In a `partial` frame, no row depends on the others."""
    grid = replace(data_frame_grid(frame), ids_may_repeat=True, partial=partial)
    lists = Lists(provision, options)
    checked = Schedule([grid], lists, lists.options, detailed=partial or bool(options.cases)).whole()
    return replace(checked, places=replace(checked.places, numbered=not partial))


def checked_arrays(members: Members, ids: Any, cases: Sequence[list[object]] = ()) -> Checked:
    """Members that came from arrays, with those arrays as their cells."""
    if cases and ids is None:
        raise without_ids()
    cells = [
        series_of(name, members.columns[name]) for name in members.provision.inputs if name in members.columns
    ]
    return Checked(
        provision=members.provision,
        reading=Reading("", "", None, (), ()),
        members=members,
        read_ids=functools.partial(_labels([None] * len(members) if ids is None else ids).alias, "id"),
        rows=np.arange(len(members)),
        own_cells=pl.DataFrame(cells),
        cases=case_names(map(_labels, cases)) if cases else None,
    )


def _labels(labels: Iterable[object]) -> pl.Series:
    return pl.Series([None if label is None else str(label) for label in labels], dtype=pl.String)


@contextmanager
def open_schedule(
    provision: Provision, file: Path | str | Upload, options: Options | None = None
) -> Iterator["Schedule"]:
    lists = Lists(provision, options or Options())
    options = lists.options
    for name in options.given:
        input_named(provision, name)
    with opened(file) as source:
        with about(source.name):
            digest = source.digest()
            grids, options = open_grids(source, Vocabulary(provision, options.extra), options, lists.claims)
        yield Schedule(grids, lists, options, source.name, digest)


class Schedule:
    """An open schedule, to be run through once: by `batches` or by `whole`."""

    def __init__(
        self,
        grids: list[Grid],
        lists: Lists,
        options: Options,
        name: str = "",
        digest: str = "",
        detailed: bool = True,
    ) -> None:
        self.provision = provision = lists.provision
        self.lists, self.name, self.digest, self.detailed = lists, name, digest, detailed
        self.span = 0.0, 0.0
        """The shares of the file at which the latest batch starts and ends."""
        grids = lists.open(grids, name)
        with about(name):
            self.table = Table(grids, Vocabulary(provision, options.extra), options, lists.given_apart)
        for given, value in options.given.items():
            read_input(provision.inputs[given], Entry(value, self.table.layout.units.get(given)))

    def reading(self) -> Reading:
        """How the file was read. It is complete after the last batch."""
        own = reading_of(self.table, self.name, self.digest)
        account, warnings = (*own.account, *self.lists.account()), (*own.warnings, *self.lists.warnings())
        return replace(own, account=account, warnings=warnings)

    def batches(self) -> Iterator[Checked]:
        """There is only one if a member's load cases or items may be anywhere in the file."""
        if self.table.options.cases or self.lists.fields:
            self.span = 0.0, 1.0
            yield self.whole()
            return
        with about(self.name):
            reading = self.reading()
            for block, done in self.table.blocks:
                self.span = self.span[1], done
                yield self._check(block, reading, {})

    def whole(self, most: int | None = None) -> Checked:
        with about(self.name):
            blocks = []
            for block, _ in self.table.blocks:
                if most is not None and self.table.sorter.members > most:
                    why = Text(f"It has more than {most:,} members.", f"部材数が {most:,} を超えています。")
                    raise InputError("too_large", why)
                blocks.append(block)
        block = pl.concat(blocks, how="diagonal")
        lists = self.lists.items(self.table, block, self.name)
        with about(self.name):
            checked = self._check(block, Reading("", "", None, (), ()), lists)
            return replace(checked, reading=self.reading())

    def _check(self, block: pl.DataFrame, reading: Reading, lists: dict[str, Items]) -> Checked:
        table, found = self.table, self.table.matching
        columns = table.columns(block)
        extras = {name: columns.pop(name) for name in table.options.extra}
        cells = table.cells(block, columns)
        kept = dict(zip(cells.columns, table.kept, strict=False))
        given: dict[str, Column | ListColumn] = {**columns, **{n: items.column for n, items in lists.items()}}
        if not given:  # so that the engine knows how many members there are
            given = _blank(self.provision, block.height)
        checked = Checked(
            provision=self.provision,
            reading=reading,
            members=check_columns(self.provision, given, self.detailed),
            read_ids=functools.partial(ids_in, block, table.matching.id),
            cases=table.identities.cases(block),
            rows=block[ROW].to_numpy(),
            own_cells=cells,
            lists=lists,
            shown_in=table.options.shown_in,
            inputs={
                title: name for title, at in kept.items() for name in columns if table.used.get(name) == at
            },
            carried=tuple(title for title, at in kept.items() if at not in table.used.values()),
            stored={title: block[stored(at)] for title, at in kept.items() if stored(at) in block.columns},
            decimal_comma=table.mark.comma,
            places=Places(table.grid.sheet, {name: found.title(at) for name, at in table.used.items()}),
        )
        self._note_what_is_missed(checked.members)
        return _with_extras(checked, extras, table.options) if extras else checked

    def _note_what_is_missed(self, members: Members) -> None:
        """A column that only other kinds of member need draws no warning."""
        if members.counts.keys() - {Verdict.INVALID}:
            missed = members.missed if Verdict.INCOMPLETE in members.counts else set()
            for table in (self.table, *self.lists.every_table):
                table.missed = missed | (table.missed or set())


def _blank(provision: Provision, size: int) -> dict[str, Column | ListColumn]:
    name, nothing = next(iter(provision.inputs)), np.full(size, -1)
    return {name: no_items(nothing).column if name in provision.lists else Column(codes=nothing)}


def _with_extras(checked: Checked, columns: dict[str, Column], options: Options) -> Checked:
    extra, problems = {}, {}
    for name, column in columns.items():
        extra[name], errors = numbers_in(column, options.extra[name].unit)
        for index, error in errors.items():
            problems[index] = error.at(checked.places.of(int(checked.rows[index]), name))
    return replace(checked, extra=extra, extra_problems=problems)
