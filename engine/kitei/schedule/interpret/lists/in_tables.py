"""A list in a sheet or a file of its own, whose rows name their member. No item is dropped."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import polars as pl

from kitei.errors import InputError
from kitei.evaluate.many.lists import ABSENT
from kitei.schedule.interpret.cell_values import as_text
from kitei.schedule.interpret.column_matching import columns_called
from kitei.schedule.interpret.headings import ID, ID_HEADINGS, ITEM_HEADINGS, MEMBER_HEADINGS, key
from kitei.schedule.interpret.identities import case_names, same_id
from kitei.schedule.interpret.lists.items import Items, items_of
from kitei.schedule.interpret.lists.miscounts import Miscounts
from kitei.schedule.interpret.member_table import Table
from kitei.schedule.places import Places
from kitei.schedule.read.grid import ROW, cell
from kitei.text import Text, did_you_mean, quoted

_MOST_NAMED = 12
_CASE_HEADINGS = ("case", "loadcase", "ケース", "荷重ケース")


class ListTable:
    def __init__(self, name: str, table: Table, file: str, digest: str) -> None:
        """`file` is empty for a sheet of the schedule's own workbook."""
        self.name, self.table, self.digest = name, table, digest
        self.block = pl.concat([block for block, _ in table.blocks], how="diagonal")
        self.found = found = table.matching
        self.places = Places(
            table.grid.sheet, {n: found.title(at) for n, at in table.used.items()}, file=file
        )
        self.owner = None if self._heading(found.id) in ITEM_HEADINGS else found.id
        """The column that names each item's member."""
        self.cases: dict[int | None, int] = {}
        """Its column for each of the schedule's columns of load cases; under None, for all at once."""
        self.label: int | None = None
        self.warnings: list[Text] = []

    @property
    def naming(self) -> set[int | None]:
        """The columns that say whose each item is, and what it is called."""
        return {self.owner, self.label, *self.cases.values()}

    def items(self, schedule: Table, members: pl.DataFrame) -> Items:
        """The items of each row of the schedule. Raises InputError if any cannot be given to a member."""
        ids = schedule.identities.ids(members)
        self._settle_columns(schedule, ids)
        self.label = self._label()
        spare = [at for at in self.table.kept if at not in (*self.found.settled, *self.naming)]
        miscounts = Miscounts(self.table, self.block, self.places, self.owner, self.label, spare)
        miscounts.refuse_totals_and_subheadings()
        pairs = self._pairs(schedule, members, ids)
        if (orphans := np.setdiff1d(np.arange(self.block.height), pairs["item"].to_numpy())).size:
            raise InputError.of(list(self._orphans(orphans.tolist(), ids)))
        self._refuse_namesakes(schedule, members, pairs)
        counts = np.bincount(pairs["member"].to_numpy(), minlength=members.height)
        items = items_of(self.table, self.block, self.label, (self.owner, *self.cases.values()))
        dealt = items.dealt(pairs["item"].to_numpy().astype(np.intp), np.where(counts, counts, ABSENT))
        self.warnings = [
            *miscounts.nameless_totals(dealt),
            *miscounts.unheeded_columns(schedule, members, pairs),
        ]
        return replace(dealt, places=self.places)

    def ownership(self) -> Text:
        if self.owner is None:
            return Text("All the items are of the one member.", "すべて1部材の項目です。")
        titles = [self.found.title(at) for at in (self.owner, *self.cases.values())]
        return Text(
            f"Each item goes to its member by {' and '.join(title.en for title in titles)}.",
            f"各項目は {'、'.join(title.ja for title in titles)} で部材に対応させました。",
        )

    def _settle_columns(self, schedule: Table, ids: pl.Series) -> None:
        for at, typed in zip(schedule.matching.cases, schedule.options.cases, strict=False):
            folded = [heading.casefold() for heading in self.found.headings]
            spellings = (schedule.matching.headings[at], "" if typed.startswith("@") else typed)
            if own := [c for text in spellings if text for c in columns_called(text.casefold(), folded)]:
                self.cases[at] = own[0]
        self._find_whole_case(schedule)
        if self.owner in self.cases.values():
            self.owner = None
        if schedule.matching.id is not None and not self._said_outright():
            alike = columns_called(schedule.matching.headings[schedule.matching.id], self.found.headings)
            self.owner = next((at for at in alike if at not in self.found.columns.values()), self.owner)
        alone = same_id(ids).n_unique() == 1 and (len(ids) == 1 or ids.count() > 0)
        if self.owner is None and not alone:
            why = Text(
                "No column says which member each item belongs to. Head one 'member', "
                f"or choose it with --map COLUMN={self.name}.id.",
                f"各項目がどの部材のものかを示す列がありません。見出しを '部材' にするか、"
                f"--map 列名={self.name}.id で指定してください。",
            )
            raise InputError("unknown_column", why.at(self.places.of()), self.name)
        if self.owner is not None and alone and not self._names_members(same_id(ids)[0]):
            self.owner = None

    def _find_whole_case(self, schedule: Table) -> None:
        """Unless such a column is heeded, the items of all the cases would be taken together."""
        taken = {*self.found.columns.values(), *self.found.unread, *self.cases.values()}
        free = (at for at in range(len(self.found.headings)) if at not in taken)
        at = next((at for at in free if self._heading(at) in _CASE_HEADINGS), None)
        if at is None or self.cases:
            return
        if schedule.matching.cases:
            self.cases[None] = at
        elif self._texts(at).drop_nulls().n_unique() > 1:
            why = Text(
                "The items are of several load cases, and the members are not. Add --case COLUMN.",
                "項目には複数の荷重ケースがありますが、部材にはありません。--case 列名 を指定してください。",
            )
            raise InputError("ambiguous_member", why.at(self.found.title(at)).at(self.places.of()), self.name)

    def _names_members(self, only: str | None) -> bool:
        """Beside a single member, a column of ids may label the items instead."""
        names = same_id(self._texts(self.owner))
        if not names.count() or (only is None and names.n_unique() == 1):
            return False
        if self._said_outright():
            return True
        named = names.drop_nulls()
        return len(named) == 1 or named.is_duplicated().any() or only in named.to_list()

    def _said_outright(self) -> bool:
        return self._heading(self.owner) in MEMBER_HEADINGS or ID in self.table.options.mapping.values()

    def _label(self) -> int | None:
        taken = {self.owner, *self.cases.values(), *self.found.columns.values(), *self.found.unread}
        free = {self._heading(at): at for at in reversed(range(len(self.found.headings))) if at not in taken}
        first = None if self.found.id in taken else self.found.id
        labels = (heading for heading in (*ITEM_HEADINGS, *ID_HEADINGS) if heading not in MEMBER_HEADINGS)
        return next((free[heading] for heading in labels if heading in free), first)

    def _pairs(self, schedule: Table, members: pl.DataFrame, ids: pl.Series) -> pl.DataFrame:
        """Each row of the schedule with each of its items. An item with no case is in all its member's."""
        left = pl.DataFrame({"id": same_id(ids)}).with_row_index("member")
        right = pl.DataFrame({"id": same_id(self._texts(self.owner))}).with_row_index("item")
        pairs = left.join(right, how="cross") if self.owner is None else left.join(right, on="id")
        for theirs, own in self.cases.items():
            columns = schedule.matching.cases if theirs is None else [theirs]
            cases = same_id(case_names(members[cell(at)] for at in columns)).gather(pairs["member"])
            wanted = same_id(self._texts(own)).gather(pairs["item"])
            pairs = pairs.filter(wanted.is_null() | wanted.eq_missing(cases))
        return pairs.sort("member", "item")

    def _orphans(self, items: list[int], ids: pl.Series) -> Iterator[InputError]:
        names, known = self._texts(self.owner), set(same_id(ids))
        if self.owner is not None and known == {None} and same_id(names).drop_nulls().n_unique() > 1:
            why = Text(
                "The items name several members. Check them with a schedule that lists the members' ids.",
                "項目に複数の部材が書かれています。各部材の符号を並べた部材リストとともに検定してください。",
            )
            yield InputError(
                "unknown_member", why.at(self.found.title(self.owner)).at(self.places.of()), self.name
            )
            return
        for item, same in zip(items[:_MOST_NAMED], same_id(names.gather(items[:_MOST_NAMED])), strict=True):
            name = quoted(names[item] or "")
            if self.owner is None or (same and same in known):
                case = quoted(" / ".join(filter(None, (self._texts(at)[item] for at in self.cases.values()))))
                why = Text(
                    f"Its member has no load case {case}.", f"この部材に荷重ケース {case} はありません。"
                )
            elif same is None:
                why = Text("The item names no member.", "項目に部材の符号がありません。")
            else:
                why = Text(f"There is no member {name}.", f"部材 {name} はありません。")
                why = why.then(did_you_mean(names[item], ids.drop_nulls().head(5000).to_list()))
            yield InputError("unknown_member", why.at(self.places.of(self.block[ROW][item])), self.name)
        if self.owner is not None and len(items) == self.block.height:
            title, option = self.found.title(self.owner), f"--map COLUMN={self.name}.id"
            why = Text(
                f"Members are named by {title.en}. If that labels the items, head it 'item'. "
                f"{option} picks another.",
                f"部材の符号は {title.ja} から読みました。項目の名前であれば見出しを '項目' にしてください。"
                f"別の列は {option} で指定できます。",
            )
            yield InputError("unknown_member", why.at(self.places.of()), self.name)
        elif (more := len(items) - _MOST_NAMED) > 0:
            why = Text(f"{more:,} more items have no member.", f"ほかに {more:,} 項目の部材がありません。")
            yield InputError("unknown_member", why.at(self.places.of()), self.name)

    def _refuse_namesakes(self, schedule: Table, members: pl.DataFrame, pairs: pl.DataFrame) -> None:
        """If two members have one id, each would count the other's items with its own."""
        ids, cases = schedule.identities.ids(members), schedule.identities.cases(members)
        rows = pl.DataFrame([same_id(ids), *([] if cases is None else [same_id(cases)])])
        if (twice := pairs["member"].filter(rows.is_duplicated().gather(pairs["member"]))).len():
            name = quoted(ids[twice[0]] or "")
            why = Text(
                f"The schedule has {name} more than once, so it is not clear whose items these are. "
                "Give each member its own id, or name the load cases with --case COLUMN.",
                f"{name} が重複しているため、どの部材の項目か判別できません。部材ごとに別の符号を付けるか、"
                "--case 列名 で荷重ケースを指定してください。",
            )
            raise InputError("ambiguous_member", why.at(self.places.of()), self.name)

    def _texts(self, column: int | None) -> pl.Series:
        if column is None:
            return pl.repeat(None, self.block.height, dtype=pl.String, eager=True)
        return as_text(self.block[cell(column)]).str.strip_chars()

    def _heading(self, column: int | None) -> str:
        return "" if column is None else key(self.found.headings[column]).casefold()
