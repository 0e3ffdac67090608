"""All the lists of a schedule, each from wherever it was given."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import polars as pl

from kitei.errors import InputError
from kitei.evaluate.many.lists import ABSENT
from kitei.model.provision import Provision
from kitei.schedule.interpret.account import reading_of
from kitei.schedule.interpret.file_kinds import open_grids
from kitei.schedule.interpret.headings import Vocabulary
from kitei.schedule.interpret.lists.in_cells import items_in_cells
from kitei.schedule.interpret.lists.in_tables import ListTable
from kitei.schedule.interpret.lists.items import Items
from kitei.schedule.interpret.lists.sheet_names import holds
from kitei.schedule.interpret.member_table import Table
from kitei.schedule.interpret.parted_options import parted
from kitei.schedule.options import Options
from kitei.schedule.places import Places, about
from kitei.schedule.read.cell_text import tidy
from kitei.schedule.read.frames import as_typed
from kitei.schedule.read.grid import ROW, Grid, cell
from kitei.schedule.read.source import opened
from kitei.text import Text, quoted


class Lists:
    def __init__(self, provision: Provision, options: Options) -> None:
        self.provision = provision
        self.fields = {name: Vocabulary(provision, {}, name) for name in provision.lists}
        options, self._options = parted(provision, options)
        self._given = {name: value for name, value in options.given.items() if name in self.fields}
        self.options = replace(
            options, given={n: v for n, v in options.given.items() if n not in self._given}
        )
        """Those that remain for the members."""
        self.tables: dict[str, ListTable] = {}
        self._written: dict[str, Table] = {}
        """The items in the members' own cells, as a table for each list."""
        self._empty: set[str] = set()
        """The lists whose table has no rows."""
        self._warnings: dict[Text, None] = {}

    @property
    def every_table(self) -> list[Table]:
        return [*(each.table for each in self.tables.values()), *self._written.values()]

    def claims(self, sheet: str | None) -> bool:
        """Whether a sheet of the schedule's workbook holds items, and not members."""
        return any(self._holds(sheet, name) for name in self.fields)

    @property
    def given_apart(self) -> bool:
        """Whether some list comes from outside the members' own table."""
        return bool(self.tables or self._given or self._empty)

    def open(self, grids: Sequence[Grid], file: str) -> list[Grid]:
        """Reads the lists that have a sheet or a file, and gives back the grids that may hold the members."""
        for name in self.fields:
            place, sheets = self.options.lists.get(name), [g for g in grids if self._holds(g.sheet, name)]
            if place and place.file:
                self._read_file(name, place.file, place.sheet)
            elif sheets:
                with about(file), about(Places(sheets[0].sheet).of() if len(sheets) == 1 else ""):
                    self._read(name, sheets, self._options[name], "", "")
            elif place:
                sheet = quoted(place.sheet)
                why = Text(f"There is no sheet {sheet}.", f"シート {sheet} がありません。")
                raise InputError("unknown_sheet", why.at(f"--list {name}"), name)
        return [grid for grid in grids if not self.claims(grid.sheet)] or list(grids)

    def items(self, schedule: Table, block: pl.DataFrame, file: str) -> dict[str, Items]:
        found = {}
        for name in self.fields:
            with about(file):
                items = self._in_cells(name, schedule, block)
            if table := self.tables.get(name):
                with about("" if table.places.file else file):
                    items = self._with_table(table, items, schedule, block)
            if items:
                found[name] = items
            if not items and name in self._empty:
                self._warnings[_empty_table(name)] = None
            elif not items and self.provision.lists[name].required:
                self._warnings[_not_given(name)] = None
        return found

    def account(self) -> Iterator[Text]:
        for name, table in self.tables.items():
            lead, *rest = reading_of(table.table, "", "", table.naming).account
            yield lead.at(f"{name} ← {table.places.file}" if table.places.file else name)
            yield table.ownership().at(name)
            yield from (
                line.at(name) for line in (*rest, *[Text(f"SHA-256 {table.digest}")] * bool(table.digest))
            )

    def warnings(self) -> Iterator[Text]:
        for name, table in self.tables.items():
            own = reading_of(table.table, "", "").warnings
            yield from (warning.at(name) for warning in (*own, *table.warnings))
        for name, written in self._written.items():
            yield from (warning.at(name) for warning in reading_of(written, "", "").warnings)
        yield from self._warnings

    def _holds(self, sheet: str | None, name: str) -> bool:
        if sheet is None or _same(sheet, self.options.sheet):
            return False
        place = self.options.lists.get(name)
        own = place and not place.file
        return _same(sheet, place.sheet) if place and own else holds(sheet, self.provision.lists[name])

    def _read_file(self, name: str, file: Path, sheet: str | None) -> None:
        with opened(file) as source, about(source.name):
            grids, options = open_grids(source, self.fields[name], replace(self._options[name], sheet=sheet))
            named = [grid for grid in grids if holds(grid.sheet or "", self.provision.lists[name])]
            self._read(name, named or grids, options, source.name, source.digest())

    def _read(self, name: str, grids: list[Grid], options: Options, file: str, digest: str) -> None:
        try:
            table = Table([replace(grid, ids_may_repeat=True) for grid in grids], self.fields[name], options)
        except InputError as error:
            if error.code != "no_members":
                raise
            self._empty.add(name)
        else:
            self.tables[name] = ListTable(name, table, file, digest)

    def _in_cells(self, name: str, schedule: Table, block: pl.DataFrame) -> Items | None:
        cells = block[cell(schedule.used[name])] if name in schedule.used else None
        if name in self._given:
            if cells is not None and cells.count():
                raise _given_twice(name, block[ROW].filter(cells.is_not_null())[0])
            cells = pl.repeat(as_typed(self._given[name]), block.height, eager=True)
        if cells is None:
            return None
        with about(name):
            items, table = items_in_cells(
                cells, self.fields[name], self._options[name], schedule.grid.partial
            )
        if table:
            self._written[name] = table
        return items

    def _with_table(self, table: ListTable, own: Items | None, schedule: Table, block: pl.DataFrame) -> Items:
        """Beside a table of items, a member's own cell can only say that it has none."""
        items = table.items(schedule, block)
        if own is not None:
            twice = (own.counts > 0) | ((own.counts == 0) & (items.counts > 0))
            if twice.any():
                raise _given_twice(table.name, block[ROW][int(twice.argmax())])
            items = replace(items, counts=np.maximum(items.counts, own.counts))
        if without := int((items.counts == ABSENT).sum()):
            self._warnings[_without_items(table.name, without)] = None
        return items


def _same(sheet: str, typed: str | None) -> bool:
    return typed is not None and tidy(sheet).casefold() == tidy(typed).casefold()


def _not_given(name: str) -> Text:
    return Text(
        f"Nothing gives the list {name}. Put its items in a sheet named '{name}', or add --list {name}=FILE.",
        f"リスト {name} の入力がありません。'{name}' という名前のシートに書くか、"
        f"--list {name}=FILE で指定してください。",
    )


def _empty_table(name: str) -> Text:
    return Text(
        f"Its table has no rows, so the list is missing. If there are no items, add {name}=none.",
        f"表に行がないため、未入力として扱いました。項目がない場合は {name}=なし を指定してください。",
    ).at(name)


def _without_items(name: str, count: int) -> Text:
    return Text(
        f"No row names {count:,} of the members, so their list is missing. "
        f"If a member has no items, write 'none' under '{name}' in its own row.",
        f"{count:,} 部材の項目がなく、未入力として扱いました。"
        f"項目がない部材は、その部材の行の '{name}' 列に 'なし' と書いてください。",
    ).at(name)


def _given_twice(name: str, row: int) -> InputError:
    why = Text(
        f"The list {name} is given both with the member and apart from it. Keep one of the two.",
        f"リスト {name} が部材の側と別の場所の両方で指定されています。どちらか一方にしてください。",
    )
    return InputError("bad_file", why.at(Places().of(row)), name)
