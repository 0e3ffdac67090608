"""Telling members from the blank rows, notes and repeated headers among them.

A row is left out only when it plainly is not a member, and every row left out is counted.
"""

import re
from dataclasses import dataclass, field

import polars as pl

from kitei.schedule.interpret.header_search import Layout, second_table
from kitei.schedule.interpret.headings import ID_HEADINGS, Vocabulary, key
from kitei.schedule.interpret.rows.footers import SIGNING, is_date, is_legend, is_signature
from kitei.schedule.interpret.rows.hidden_rows import is_packed, refuse_swallowed_rows
from kitei.schedule.interpret.rows.stray_units import refuse_rescaling
from kitei.schedule.interpret.stacked_headers import is_real_unit, is_value
from kitei.schedule.read.cell_text import tidy
from kitei.schedule.read.grid import HEAD, ROW, cell, width_of

_NOTE = re.compile(
    r"[※*†#(【<■□●○◆・]|//|注|備考|凡例|記号|以上|以下余白|.*[:。]$"
    r"|(notes?|source|remarks?|page|legend|key|symbols|notation)\b",
    re.I,
)
_REVISION_MARKS = "※*†■□●○◆△▲ "
_ERROR = re.compile(r"#[A-Z/0]{3,}[!?]?|=\?")
_RULE = re.compile(r"[-=_―─: ]+")
_SECOND_VALUE = re.compile(r"\(-?[\d.,]+\)")
_STOREY = re.compile(r"(B?\d{1,3}|R|PH)(FL?|階)|(level|floor|storey|story) \w+", re.IGNORECASE)
TOTALS = [
    *(
        case(word)
        for word in ("total", "totals", "subtotal", "sum", "average")
        for case in (str, str.title, str.upper)
    ),
    *("合計", "合 計", "合\u3000計", "計", "小計", "小 計", "小\u3000計", "総計", "総合計", "集計", "平均"),
]
MOST_LISTED = 12


@dataclass(eq=False)
class Tally:
    """Rows of one kind: how many, and the first few with what they say."""

    count: int = 0
    first: list[tuple[int, str]] = field(default_factory=list)

    def add(self, row: int, text: str = "") -> None:
        self.count += 1
        if len(self.first) < MOST_LISTED:
            self.first.append((row, text))

    def add_all(self, rows: pl.Series) -> None:
        self.count += len(rows)
        self.first += [(row, "") for row in rows.head(MOST_LISTED - len(self.first))]


class Sorter:
    def __init__(self, layout: Layout, vocabulary: Vocabulary) -> None:
        self.layout, self.vocabulary = layout, vocabulary
        self.inputs = list(layout.matching.columns.values())
        self.members = 0
        self.blank, self.notes, self.headers, self.totals = Tally(), Tally(), Tally(), Tally()
        self.doubtful = Tally()
        """Rows left out as notes that have something under an input, so that they draw a warning."""
        self.among_members = Tally()
        """The notes and totals that have members both above and below them."""
        self._last_left_out = 0
        self._above = [[tidy(text) for text in row] for row in layout.grid.head[: layout.end]]
        self._titles = [list(filter(None, row)) for row in self._above]
        self._ids: list[str] = []
        for number, row in enumerate(self._above[: layout.top], 1):
            if any(row):
                self.notes.add(number, next(filter(None, row)))
            else:
                self.blank.add(number)
        for number in range(max(layout.top, 1), layout.end + 1):  # the header, and the row just above
            refuse_rescaling(number, self._above[number - 1], layout, vocabulary)

    def members_of(self, block: pl.DataFrame) -> pl.DataFrame:
        """The rows of this block that are members."""
        if not self.layout.grid.regular:
            refuse_swallowed_rows(block, self.layout, self.vocabulary)
            block = block.slice(int(block[ROW].search_sorted(self.layout.end, side="right")))
            sure = self._plainly_members(block)
            if not sure.all():
                block = block.filter(sure | block[ROW].is_in(self._doubtful_members(block, sure)))
        self.members += block.height
        return block

    def _plainly_members(self, block: pl.DataFrame) -> pl.Series:
        """Rows with a number under some input, and more than one input filled."""
        sure = pl.repeat(False, block.height, eager=True)
        if not self.inputs and (ids := self.layout.matching.id) is not None:
            texts = block[cell(ids)].replace(self.layout.matching.headings[ids], None)
            noting = texts.str.contains(f"(?i)^(?:{_NOTE.pattern})")
            sure = (texts.str.contains(r"^\s*\w") & ~noting).fill_null(False)
        for column in self.inputs:
            texts = block[cell(column)]
            if not texts.has_nulls() and "0" <= str(texts.min()) <= str(texts.max()) < ":":
                sure |= texts != "1"  # which is also the unit of a ratio
            else:
                sure |= (texts.str.contains(r"^\s*[-+]?[.,]?\d") & (texts != "1")).fill_null(False)
            if sure.all():
                break
        if sum(not block[cell(column)].has_nulls() for column in self.inputs) < min(2, len(self.inputs)):
            filled = pl.sum_horizontal(pl.col(cell(column)).is_not_null() for column in self.inputs)
            sure &= block.select(filled >= min(2, len(self.inputs))).to_series()
        if self.layout.matching.id is not None:
            sure &= ~block[cell(self.layout.matching.id)].is_in(TOTALS).fill_null(False)
        # A date among signatures starts as a number does. They are the last rows of a table.
        last = block.tail(HEAD).select(pl.coalesce(map(cell, range(width_of(block))))).to_series()
        signed = last.str.contains(SIGNING).fill_null(False).arg_true() + (block.height - len(last))
        return sure.scatter(signed, False)

    def _doubtful_members(self, block: pl.DataFrame, sure: pl.Series) -> list[int]:
        cells = [cell(column) for column in range(width_of(block))]
        if self.layout.matching.id is not None and not self._ids:
            ids = block[cell(self.layout.matching.id)].filter(sure).drop_nulls().head(1000)
            self._ids = [tidy(text) for text in ids]
        plain = block[ROW].filter(sure)
        first, last = (plain[0] * (not self.members), plain[-1]) if len(plain) else (0, 0)
        doubtful = block.filter(~sure)
        empty = doubtful.select(pl.all_horizontal(pl.col(cells).is_null())).to_series()
        self.blank.add_all(doubtful[ROW].filter(empty))
        kept, blanks = [], set(doubtful[ROW].filter(empty))
        for number, *texts in doubtful.filter(~empty).select(ROW, *cells).iter_rows():
            row = [tidy(text or "") for text in texts]
            tally = self._not_a_member(number, row, leading=number < first, trailing=number > last)
            apart = number - 1 in blanks or number - 1 == self._last_left_out
            if tally is None and number > last and apart and self._is_afterword(row):
                tally = self.doubtful
            if tally is None or self._may_be_an_item(row, tally):
                kept.append(number)
            else:
                if first < number < last and tally not in (self.blank, self.headers):
                    self.among_members.add(number)
                self._last_left_out = number
                tally.add(number, next(filter(None, row), ""))
        return kept

    def _not_a_member(self, number: int, row: list[str], leading: bool, trailing: bool) -> Tally | None:
        """The tally in which the row belongs, or None if it may be a member."""
        if not any(row):
            return self.blank
        found = self.layout.matching
        id = "" if found.id is None else row[found.id]
        opening = next(filter(None, row))
        inputs = [row[column] for column in self.inputs if row[column]]
        values = sum(is_value(text, self.vocabulary) for text in inputs)
        if any(_ERROR.fullmatch(text) for text in inputs):
            return None
        if _RULE.fullmatch("".join(row)):
            return self.blank
        if id in TOTALS:
            return self.totals
        filled = list(filter(None, row))
        if len(filled) < len(self.inputs) and any(
            is_packed(t, len(self.inputs), self.vocabulary) for t in filled
        ):
            return None
        if is_signature(filled) and not self._like_the_ids(id) and (numbers := self._numbers(inputs)) < 2:
            return self.doubtful if numbers else self.notes
        if trailing and not values and not self._like_the_ids(id) and is_legend(filled, self.vocabulary):
            return self.notes
        if any(self._repeats(row, above) for above in self._above[self.layout.top :]):
            return self.headers
        if values == inputs.count("1") and self._is_header(row):
            raise second_table(number)
        if filled in self._titles:
            return self.notes
        if not id and values < 2 and not trailing:
            refuse_rescaling(number, row, self.layout, self.vocabulary)
        if any(_SECOND_VALUE.fullmatch(text) for text in inputs):
            return None
        if _NOTE.match(opening) and not self._like_the_ids(id) and values < 2:
            return self.doubtful if values else self.notes
        if not inputs:
            return None if self._could_be_id(id) else self.notes
        if not values and not self._could_be_id(id):
            labels = len(set(inputs)) * 2 > len(self.inputs) and len(set(filter(None, row))) > 2
            if labels and not leading and not trailing:
                raise second_table(number)
            sentence = inputs == [opening] and _is_prose(opening, [])
            return self.notes if (labels and leading) or sentence else None
        return None

    def _may_be_an_item(self, row: list[str], tally: Tally) -> bool:
        """To leave an item out changes a sum, so even a row with only a name, such as RF, is one."""
        if not self.vocabulary.of or tally not in (self.notes, self.doubtful):
            return False
        filled = list(filter(None, row))
        explained = _NOTE.match(filled[0]) or is_signature(filled) or is_legend(filled, self.vocabulary)
        named = re.search(r"\w", filled[0]) and not _is_prose(filled[0], self._ids)
        bare = not any(row[column] for column in self.inputs) and filled not in self._titles
        return tally is self.doubtful or bool(bare and named and not explained)

    def _is_afterword(self, row: list[str]) -> bool:
        """Whether a row set apart below the table has words alone, and no id like those of the members."""
        found = self.layout.matching
        if found.id is None or not self._ids or not all(re.search(r"\d", id) for id in self._ids):
            return False
        inputs = [row[column] for column in self.inputs if row[column]]
        if self._numbers(inputs) or any(_ERROR.fullmatch(t) or _SECOND_VALUE.fullmatch(t) for t in inputs):
            return False
        return bool(inputs) and not re.search(r"\d", row[found.id])

    def _numbers(self, texts: list[str]) -> int:
        return sum(is_value(text, self.vocabulary) and not is_date(text) for text in texts)

    def _repeats(self, row: list[str], header: list[str]) -> bool:
        changed = [
            c
            for c, (text, was) in enumerate(zip(row, header + [""] * len(row), strict=False))
            if key(text) != key(was)
        ]
        matters = any(column in self.inputs or self.vocabulary.find(row[column])[0] for column in changed)
        return any(row[column] for column in self.inputs) and not matters

    def _is_header(self, row: list[str]) -> bool:
        named = {min(names) for text in row if text and (names := self.vocabulary.find(text)[0])}
        numeric = [c for name, c in self.layout.matching.columns.items() if self.vocabulary.wanted[name].unit]
        wordy = [row[column] for column in numeric if row[column]]
        elsewhere = len(named) > max(2, len(self.inputs) / 2)
        return elsewhere or (len(named) > 1 and bool(wordy)) or sum(map(is_real_unit, wordy)) > 1

    def _like_the_ids(self, text: str) -> bool:
        """Whether other ids start as this does, like #3 among #1 and #2, or ※G3 among G1 and G2."""
        shapes = _shape(text), _shape(text.lstrip(_REVISION_MARKS))
        return bool(text) and any(_shape(id) in shapes for id in self._ids)

    def _could_be_id(self, text: str) -> bool:
        if not text or self._like_the_ids(text):
            return bool(text)
        if _is_prose(text, self._ids) or _STOREY.fullmatch(text) or not re.search(r"\w", text):
            return False
        if key(text).casefold() in ID_HEADINGS:
            return False
        numbered = self._ids and all(re.search(r"\d", id) for id in self._ids)
        return not numbered or re.search(r"\d", text) is not None or (text.isascii() and len(text) <= 6)


def _shape(id: str) -> str:
    return re.sub(r"\d+", "0", id)


def _is_prose(text: str, ids: list[str]) -> bool:
    words, length = max([2, *(len(id.split()) for id in ids)]), max([10, *map(len, ids)])
    return len(text.split()) > words or len(text) > 2 * length
