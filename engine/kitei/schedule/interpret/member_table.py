"""The table in a file, block by block, as the columns that the engine checks."""

import itertools
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import polars as pl

from kitei.errors import InputError
from kitei.evaluate.many.columns import Column
from kitei.schedule.interpret.cell_values import column_of, confirmations_of, with_doubts
from kitei.schedule.interpret.decimal_mark import decimal_mark
from kitei.schedule.interpret.doubtful_headings import refuse_doubtful_headings
from kitei.schedule.interpret.header_search import find_layout
from kitei.schedule.interpret.headings import Vocabulary, split
from kitei.schedule.interpret.identities import Identities
from kitei.schedule.interpret.lookalikes import other_spellings
from kitei.schedule.interpret.rows.hidden_rows import with_swallowed_cells
from kitei.schedule.interpret.rows.member_rows import Sorter, Tally
from kitei.schedule.interpret.stacked_headers import is_value
from kitei.schedule.options import Options
from kitei.schedule.read.cell_text import letter, tidy
from kitei.schedule.read.frames import as_typed
from kitei.schedule.read.grid import FIELDS, ROW, Grid, cell, stored, width_of
from kitei.text import Text

_SAMPLE = 300


class Table:
    """Reads as far as the first members when it is made, so that most faults show before any output."""

    def __init__(
        self, grids: Sequence[Grid], vocabulary: Vocabulary, options: Options, ids_suffice: bool = False
    ) -> None:
        """`ids_suffice` where the members have inputs elsewhere, in the tables of their lists."""
        self.vocabulary, self.options = vocabulary, options
        self.layout = find_layout(grids, vocabulary, options, ids_suffice)
        self.grid, self.matching = self.layout.grid, self.layout.matching
        if absent := [name for name in options.extra if name not in self.matching.columns]:
            why = Text(
                f"No column gives {absent[0]}. Choose one with --map COLUMN={absent[0]}.",
                f"{absent[0]} の列がありません。--map 列名={absent[0]} で指定してください。",
            )
            raise InputError("unknown_column", why, absent[0])
        self.sorter = Sorter(self.layout, vocabulary)
        self.identities = Identities(self.matching)
        self.short, self.hidden, self.merged = Tally(), Tally(), Tally()
        self.doubts: defaultdict[Text, Tally] = defaultdict(Tally)
        """The members with a cell that was read but may not be what the engineer sees, by the reason."""
        self.used = {
            name: column for name, column in self.matching.columns.items() if name not in options.given
        }
        """The column read for each input and extra."""
        self.blanks = dict.fromkeys(self.used, 0)
        """How many of each one's cells have been empty so far."""
        self.missed: set[str] | None = None
        """The inputs that members turned out to lack, by their full names. None until one is judged."""
        self.stand_ins: dict[int, str] = {}
        """Unread columns that resemble an input and are filled where it is blank, as a mistyped key is."""
        blocks = self._member_blocks()
        opening = list(itertools.islice(blocks, 2))
        if not opening:
            why = Text("There are no members under the header.", "見出しの下に部材がありません。")
            raise InputError("no_members", why)
        first = opening[0][0]
        self.mark = decimal_mark(self._numbers_with_marks(first), self.grid.separator, options.decimal)
        lists = [self.used[name] for name in vocabulary.having("list") if name in self.used]
        self.kept = [
            column
            for column, heading in enumerate(self.matching.headings)
            if column not in (self.matching.id, *lists)
            and (heading or len(opening) > 1 or first[cell(column)].null_count() < first.height)
        ]
        """The columns that go into the output: all but the ids, the lists and those that are wholly empty."""
        settled = self.matching.settled
        filled = [at for at in range(width_of(first)) if at not in settled and first[cell(at)].count()]
        self.unheaded = [at for at in filled if not any(self.matching.headings[at : at + 1])]
        """The columns that hold something under no heading."""
        self.unread_numbers = {
            at: split(self.matching.headings[at]).unit or self.layout.other_units.get(at)
            for at in self.kept
            if at not in settled and self._holds_numbers(first[cell(at)])
        }
        """The columns of numbers that are only carried, each with its unit."""
        refuse_doubtful_headings(self.layout, vocabulary, options, first.select(map(cell, filled)))
        self._usual_fields = first[FIELDS].mode().min() if FIELDS in first.columns else None
        self._refuse_bare_numbers(first)
        self.blocks = itertools.chain(_handed_over(opening), blocks)
        """The members' rows, each block with the share of the file read. It can be run through once."""

    def title(self, column: int) -> str:
        """A column's heading in the output, such that it is read the same way again with no options."""
        heading = self.matching.headings[column] or f"column {letter(column)}"
        name = next((name for name, at in self.used.items() if at == column), None)
        named = self.vocabulary.find(heading)[0]
        if name is None:
            unit = self.layout.other_units.get(column)
            title = f"{heading} [{unit}]" if unit else heading
            return f"{title} (not used)" if named or column in self.matching.columns.values() else title
        settled = self.layout.units.get(name)
        if named == {name} and (self.matching.stated[name] or not settled):
            return heading
        label = split(heading).name if named == {name} else name
        return f"{label} [{settled.ascii}]" if settled else label

    def columns(self, block: pl.DataFrame) -> dict[str, Column]:
        """The block's inputs and extras, with those given for every member, but without its lists."""
        faults = self._faults(block)
        columns = {
            name: column_of(
                block[cell(column)],
                self.vocabulary.wanted[name],
                self.layout.units.get(name),
                self.mark,
                block.get_column(stored(column), default=None),
                faults.get(column),
            )
            for name, column in self.used.items()
            if self.vocabulary.wanted[name].role != "list"
        }
        for name, value in self.options.given.items():
            codes = np.zeros(block.height, np.int32)
            columns[name] = Column(unit=self.layout.units.get(name), codes=codes, cells=(value,))
        for name in columns.keys() & self.vocabulary.having("confirm"):
            details = self.matching.details.get(name, {})
            columns[name] = confirmations_of(columns[name], {d: block[cell(at)] for d, at in details.items()})
        return columns

    def cells(self, block: pl.DataFrame, columns: Mapping[str, Column]) -> pl.DataFrame:
        """The columns to hand on: those that are `kept`, then the inputs given for every member."""
        read = {at: columns[name] for name, at in self.used.items() if name in columns}
        cells = [with_doubts(block[cell(at)], read.get(at)) for at in self.kept]
        cells += [
            pl.repeat(as_typed(value), block.height, eager=True) for value in self.options.given.values()
        ]
        units = ((name, self.layout.units.get(name)) for name in self.options.given)
        titles = [*map(self.title, self.kept), *(f"{n} [{unit.ascii}]" if unit else n for n, unit in units)]
        return pl.DataFrame(dict(zip(_distinct(titles), cells, strict=True)))

    def _member_blocks(self) -> Iterator[tuple[pl.DataFrame, float]]:
        alike = {at: n for at, n in other_spellings(self.matching, self.vocabulary).items() if n in self.used}
        for block, done in self.grid.blocks():
            absent = range(width_of(block), self.layout.width)
            block = block.with_columns(pl.lit(None, pl.String).alias(cell(column)) for column in absent)
            block = self.sorter.members_of(block)
            if FIELDS in block.columns:
                self._tally_short_rows(block)
            for name, column in self.used.items():
                self.blanks[name] += block[cell(column)].null_count()
            for column, name in alike.items():
                if block[cell(column)].filter(block[cell(self.used[name])].is_null()).count():
                    self.stand_ins[column] = name
            merged = {row for row, column in self.grid.filled if column in self.used.values()}
            for tally, rows in ((self.hidden, self.grid.hidden_rows), (self.merged, merged)):
                if rows:
                    tally.add_all(block[ROW].filter(block[ROW].is_in(list(rows))))
            self._tally_doubts(block)
            if not self.grid.ids_may_repeat or self.matching.cases:
                self.identities.remember(block)
            if block.height or self.grid.regular:
                yield block, done

    def _tally_short_rows(self, block: pl.DataFrame) -> None:
        """Those that end before the last input, or with it where most go on: they may have been cut off."""
        needed, fields = max(self.matching.columns.values(), default=0) + 1, block[FIELDS]
        if needed < self.layout.width and 2 * (fields > needed).sum() >= block.height:
            needed += 1
        self.short.add_all(block[ROW].filter(fields < needed))

    def _tally_doubts(self, block: pl.DataFrame) -> None:
        if self.grid.doubts:
            members, read = set(block[ROW]), set(self.used.values())
            doubts = ((row, why) for (row, at), why in self.grid.doubts.items() if at in read)
            for row, why in sorted({doubt for doubt in doubts if doubt[0] in members}):
                self.doubts[why].add(row)

    def _holds_numbers(self, cells: pl.Series) -> bool:
        if cells.dtype != pl.String:
            return cells.dtype.is_numeric()
        return any(is_value(tidy(text), self.vocabulary) for text in cells.drop_nulls().head(20))

    def _numbers_with_marks(self, block: pl.DataFrame) -> Iterator[str]:
        for name, column in self.used.items():
            texts = block[cell(column)]
            if self.vocabulary.wanted[name].unit is None or texts.dtype != pl.String:
                continue
            if stored(column) in block.columns:
                texts = texts.filter(block[stored(column)].is_null())
            sample = texts.head(_SAMPLE).drop_nulls().to_list()
            yield from sample
            if not any("." in text or "," in text for text in sample):
                rest = texts.slice(_SAMPLE)
                yield from rest.filter(rest.str.contains("[.,．，]")).head(_SAMPLE)

    def _refuse_bare_numbers(self, block: pl.DataFrame) -> None:
        """A column with no unit anywhere is one fault in the file, not one in each row."""
        errors = []
        for name, column in self.used.items():
            expected, cells = self.vocabulary.wanted[name].unit, block[cell(column)].drop_nulls()
            if expected is None or expected.ascii == "1" or self.layout.units.get(name) or cells.is_empty():
                continue
            if cells.dtype.is_float():
                bare = bool(cells.is_not_nan().any())
            elif self.grid.partial:  # the other parts may have a unit in each cell
                bare = cells.dtype.is_numeric()
            else:
                written = cells.dtype == pl.String and cells.str.contains(r"^\s*[-+]?[.,]?\d[\d.,\s]*$").all()
                bare = cells.dtype.is_numeric() or written
            if bare:
                errors.append(missing_unit(name, expected.ascii).at(self.matching.title(column)))
        if errors:
            raise InputError.of(errors)

    def _faults(self, block: pl.DataFrame) -> dict[int, dict[int, InputError]]:
        """Cells already known to be bad, by column and then by position in the block."""
        faults: dict[int, dict[int, InputError]] = {}
        if self.grid.faults:
            positions = {row: position for position, row in enumerate(block[ROW])}
            errors = {why: InputError("bad_cell", why) for why in set(self.grid.faults.values())}
            for (row, column), why in self.grid.faults.items():
                if row in positions:
                    faults.setdefault(column, {})[positions[row]] = errors[why]
        width = self.layout.width
        if FIELDS in block.columns and (block[FIELDS] > width).any():
            beyond = (pl.col(cell(c)).str.strip_chars() != "" for c in range(width, width_of(block)))
            spills = pl.any_horizontal(beyond).fill_null(False) | (pl.col(FIELDS) != self._usual_fields)
            long = block.select((spills & (pl.col(FIELDS) > width)).arg_true()).to_series()
            self._shifted(faults, long, _LONG)
        if FIELDS in block.columns and (block[FIELDS] < width).any():
            self._shifted(faults, with_swallowed_cells(block, self.layout), _SWALLOWED)
        return faults

    def _shifted(self, faults: dict[int, dict[int, InputError]], positions: pl.Series, why: Text) -> None:
        for name, column in self.used.items():
            faults.setdefault(column, {}).update(dict.fromkeys(positions, InputError(SHIFTED, why, name)))


SHIFTED = "shifted_row"
_SWALLOWED = Text(
    "The row has fewer cells than the header, and quotation marks enclose what may be the others. "
    "Its values may be under the wrong headings.",
    "見出しよりセルが少なく、残りのセルが引用符の中に入っているようです。値が列からずれているおそれがあります。",
)
_LONG = Text(
    "The row has more cells than the header, so its values may be under the wrong headings. "
    "A number or text that holds the separator needs quotation marks.",
    "見出しよりセルが多く、値が列からずれているおそれがあります。区切り文字を含む数値や文字は引用符で囲んでください。",
)


def missing_unit(name: str, example: str) -> InputError:
    ratio = Text(f"For plain ratios, use --unit {name}=1.", f"比の値なら --unit {name}=1 とします。")
    why = Text(
        f"Its numbers have no unit. State one in the heading, as in '{name} [{example}]', "
        f"or with --unit {name}={example}.",
        f"数値に単位がありません。見出しを '{name} [{example}]' のようにするか、--unit {name}={example} "
        "のように指定してください。",
    )
    return InputError("no_unit", why.then(ratio) if example in "%‰" else why, name)


def _handed_over(blocks: list[tuple[pl.DataFrame, float]]) -> Iterator[tuple[pl.DataFrame, float]]:
    while blocks:
        yield blocks.pop(0)


def _distinct(titles: list[str]) -> list[str]:
    taken: dict[str, None] = {}
    for title in titles:
        unique, count = title, 1
        while unique in taken:
            count += 1
            unique = f"{title} ({count})"
        taken[unique] = None
    return list(taken)
