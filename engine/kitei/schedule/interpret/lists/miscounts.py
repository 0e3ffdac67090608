"""What in a table of items would make a sum wrong: totals, subheadings, and columns that were not heeded."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

import numpy as np
import polars as pl

from kitei.errors import InputError
from kitei.schedule.interpret.cell_values import as_text
from kitei.schedule.interpret.column_matching import columns_called
from kitei.schedule.interpret.headings import REMARKS, key, split
from kitei.schedule.interpret.identities import same_id
from kitei.schedule.interpret.lists.items import Items
from kitei.schedule.interpret.member_table import Table
from kitei.schedule.interpret.rows.member_rows import TOTALS
from kitei.schedule.places import Places
from kitei.schedule.read.grid import ROW, cell
from kitei.text import Text

_NAMES_A_TOTAL = (
    r"(?i)合計|小計|総計|集計|平均|(^|[^設])計$|^[Σ∑]|^(sub|grand)?total|totals?$|^(sum|average)$"
)
_QUANTITIES = (
    "n", "nos", "nos.", "qty", "qty.", "quantity", "count", "pcs",
    "数", "数量", "本数", "個数", "枚数", "箇所数", "員数",
)  # fmt: skip
_DIRECTIONS = ("direction", "dir", "dir.", "方向", "加力方向", "検討方向")
_STOREYS = ("storey", "story", "floor", "level", "階", "層", "階名", "層名")
_ROUNDING = 1e-3

_TOTAL = Text(
    "This looks like a total, which would count as one more item. Remove the row.",
    "集計行のようですが、このままでは項目として数えられます。行を削除してください。",
)
_MAYBE_A_TOTAL = Text(
    "It equals the sum of the items above it, and was counted as one more. If it is their total, remove it.",
    "上の項目の合計と一致しますが、1項目として数えました。集計行であれば削除してください。",
)
_SUBHEADING = Text(
    "This row parts the items, which would all be counted together. If those below it are another "
    "member's, name each item's member in a column. If not, move the row below the table.",
    "項目の途中に見出しか注記がありますが、上下の項目はまとめて数えられます。別の部材の項目であれば"
    "部材の列を設け、そうでなければこの行を表の下に移してください。",
)


@dataclass(frozen=True)
class Miscounts:
    table: Table
    block: pl.DataFrame
    places: Places
    owner: int | None
    label: int | None
    spare: Collection[int]
    """The columns that nothing reads, and that the user has not set aside."""

    def refuse_totals_and_subheadings(self) -> None:
        naming = [at for at in (self.label, self.table.matching.id) if at is not None and at != self.owner]
        for column in (*naming, *self.spare):
            texts = self._texts(column)
            totals = texts.str.contains(_NAMES_A_TOTAL) if column in naming else texts.is_in(TOTALS)
            if (rows := self.block[ROW].filter(totals.fill_null(False))).len():
                raise self._refusal(_TOTAL, rows[0])
        if self.owner is None and (among := self.table.sorter.among_members.first):
            raise self._refusal(_SUBHEADING, among[0][0])

    def nameless_totals(self, items: Items) -> Iterator[Text]:
        """A last item that sums the others. Among items that have names, it is refused."""
        for last, first in self._sums_of_the_rest(items)[:1]:
            if items.labels[first:last].count() == last - first:
                raise self._refusal(_TOTAL, int(items.rows[last]))
            yield _MAYBE_A_TOTAL.at(self.places.of(int(items.rows[last])))

    def unheeded_columns(self, schedule: Table, members: pl.DataFrame, pairs: pl.DataFrame) -> Iterator[Text]:
        """`pairs` has each member's position with that of each of its items."""
        found = self.table.matching
        for column in self.spare:
            heading, texts = key(split(found.headings[column]).name).casefold(), self._texts(column)
            if not heading or heading in REMARKS or self.table.vocabulary.is_own(found.headings[column]):
                continue
            cells = pairs.with_columns(texts.gather(pairs["item"]).alias("text")).drop_nulls("text")
            if heading in _QUANTITIES and (cells["text"] != "1").any():
                why = Text(
                    "It was not read, so each row counts as one item. Give each item a row.",
                    "読み込んでいないため、1行を1項目として数えました。1項目ずつ行を分けてください。",
                )
            elif _mixed(heading, cells) or _contradicted(found.headings[column], cells, schedule, members):
                why = Text(
                    "It was not read, so the items of a member were counted together whatever it says. "
                    "If they belong apart, give them different members.",
                    "読み込んでいないため、この列の値にかかわらず部材の項目をまとめて数えました。"
                    "分けるべき項目であれば、部材を別にしてください。",
                )
            else:
                continue
            yield why.at(found.title(column))

    def _sums_of_the_rest(self, items: Items) -> list[tuple[int, int]]:
        """The places of each such item, and of the first of its member's."""
        counts = np.maximum(items.counts, 0)
        ends = np.cumsum(counts)
        firsts, lasts = (ends - counts)[counts > 2], ends[counts > 2] - 1
        some, every = np.zeros(len(lasts), bool), items.labels.is_null().to_numpy()[lasts]
        for name, column in items.columns.items():
            if column.numbers is not None:
                running = np.concatenate([[0], np.nancumsum(column.numbers)])
                last, rest = column.numbers[lasts], running[lasts] - running[firsts]
                sums = np.isclose(last, rest, _ROUNDING, 0)
                some |= sums & (last != 0) & (not self.table.vocabulary.wanted[name].counts)
                every &= sums | np.isnan(last)
        return list(zip(lasts[some & every].tolist(), firsts[some & every].tolist(), strict=True))

    def _texts(self, column: int) -> pl.Series:
        return same_id(as_text(self.block[cell(column)]))

    def _refusal(self, why: Text, row: int) -> InputError:
        return InputError("bad_file", why.at(self.places.of(row)), self.table.vocabulary.of)


def _mixed(heading: str, cells: pl.DataFrame) -> bool:
    """Whether one member has items of several directions, or several items in each of several storeys."""
    kinds = cells.group_by("member").agg(kinds=pl.col("text").n_unique(), items=pl.len())
    several = kinds.filter(pl.col("kinds") > 1)
    if heading in _STOREYS:
        return bool((several["kinds"] < several["items"]).any())
    return heading in _DIRECTIONS and several.height > 0


def _contradicted(heading: str, cells: pl.DataFrame, schedule: Table, members: pl.DataFrame) -> bool:
    """Whether the schedule has a column of this heading, and an item's cell is not its member's."""
    for column in set(columns_called(heading, schedule.matching.headings)) - set(schedule.used.values()):
        theirs = same_id(as_text(members[cell(column)])).gather(cells["member"])
        if (theirs == cells["text"]).any() and (theirs != cells["text"]).any():
            return True
    return False
