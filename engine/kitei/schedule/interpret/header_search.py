"""Finding the table in a file: its sheet, its header, and the row of units."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from kitei.errors import InputError
from kitei.schedule.interpret.column_matching import Matching, match, settle_units
from kitei.schedule.interpret.headings import Vocabulary, is_guide, split
from kitei.schedule.interpret.lookalikes import lookalikes
from kitei.schedule.interpret.stacked_headers import Tiers, is_value
from kitei.schedule.options import Options
from kitei.schedule.read.cell_text import tidy
from kitei.schedule.read.grid import HEAD, Grid
from kitei.text import Text, quoted
from kitei.units.unit import Unit


@dataclass
class Layout:
    grid: Grid
    matching: Matching
    top: int
    """Where the header starts in `grid.head`."""
    end: int
    """How many rows come before the members."""
    width: int
    units: dict[str, Unit | None] = field(default_factory=dict)
    other_units: dict[int, str] = field(default_factory=dict)
    """What the row of units says of the columns that are only carried."""
    other_sheets: list[str] = field(default_factory=list)


def find_layout(
    grids: Sequence[Grid], vocabulary: Vocabulary, options: Options, ids_suffice: bool = False
) -> Layout:
    grids = [grid for grid in grids if any(any(row) for row in grid.head)]
    grids = [grid for grid in grids if not is_guide(grid.head[0])] or grids
    if not grids:
        raise InputError("no_members", Text("The file is empty.", "ファイルが空です。"))
    headers = [_best_row(grid, vocabulary, options) for grid in grids]
    at = _choose(grids, [len(found.columns) for _, found in headers], vocabulary)
    grid, (row, found) = grids[at], headers[at]
    if len(found.columns) < 2 and not grid.regular:
        _refuse_sideways(grid, vocabulary)
    if not found.columns and not (ids_suffice and found.id is not None):
        raise InputError.of([_no_header(found, vocabulary, options), *found.errors])
    layout = Layout(grid, found, row, row + 1, len(grid.head[row]))
    beside: dict[str, list[str]] = {}
    if not grid.regular:
        tiers = Tiers(grid, row, found, vocabulary)
        layout.matching = match(tiers.headings(), vocabulary, options)
        beside, layout.other_units = tiers.units(layout.matching)
        layout.top, layout.end = min(tiers.used), max(tiers.used) + 1
    layout.units = settle_units(layout.matching, vocabulary, options, beside)
    if layout.matching.errors:
        raise InputError.of(layout.matching.errors)
    _look_above(layout, vocabulary, options)
    _fall_back_on_first_column(layout.matching, vocabulary, options)
    for other, (_, rival) in zip(grids, headers, strict=True):
        if other is not grid and other.sheet is not None:
            layout.other_sheets.append(other.sheet)
            if len(rival.columns) > 1:
                name = quoted(other.sheet)
                layout.matching.warnings.append(
                    Text(
                        f"Sheet {name} may hold members too, and was not checked. Use --sheet to check it.",
                        f"シート {name} にも部材がありそうですが、検定していません。--sheet で指定できます。",
                    )
                )
    return layout


def second_table(row: int) -> InputError:
    why = Text(
        "This is the header of another table, with different columns or units. "
        "Give each table its own sheet or file.",
        "列や単位の異なる別の表の見出しがあります。表ごとにシートかファイルを分けてください。",
    )
    return InputError("several_tables", why.at(Text(f"row {row}", f"{row}行")))


def _best_row(grid: Grid, vocabulary: Vocabulary, options: Options) -> tuple[int, Matching]:
    def words(row: list[str]) -> int:
        return sum(bool(text) and not re.match(r"\s*[-+]?[.,]?\d", text) for text in row)

    rows = [
        (i, match(row, vocabulary, options, not grid.regular))
        for i, row in enumerate(grid.head)
        if i == 0 or words(row)
    ]
    most = max(len(found.columns) for _, found in rows)
    best = [(i, found) for i, found in rows if len(found.columns) == most]
    if most > 1 and not any(typed.startswith("@") for typed in options.mapping):
        # Of two tiers that name the same inputs, the one with the units makes the better headings.
        tiers = [candidate for candidate in best if candidate[0] <= best[0][0] + 1]
        return max(tiers, key=lambda candidate: sum(map(bool, candidate[1].stated.values())))
    if not most:
        best = [(i, found) for i, found in best if found.id is not None][:1] or best
    return max(best, key=lambda candidate: words(grid.head[candidate[0]]))


def _choose(grids: Sequence[Grid], scores: list[int], vocabulary: Vocabulary) -> int:
    if grids[0].sheet is None:  # one text, parted by different separators
        return max(range(len(grids)), key=lambda i: (scores[i], max(map(len, grids[i].head))))
    likely = [i for i, score in enumerate(scores) if 2 * score > max(scores)]
    likely = [i for i in likely if not grids[i].hidden] or likely
    if len(likely) > 1:
        names = ", ".join(quoted(grids[i].sheet) for i in likely)
        if name := vocabulary.of:
            why = Text(
                f"Sheets {names} could each hold the items. Choose one with --list {name}=FILE#SHEET.",
                f"シート {names} のどれが項目の表か判別できません。"
                f"--list {name}=ファイル#シート で指定してください。",
            )
            raise InputError("ambiguous_sheet", why, name)
        why = Text(
            f"Sheets {names} could each be the schedule. Choose one with --sheet.",
            f"シート {names} のどれを検定するか判別できません。--sheet で指定してください。",
        )
        raise InputError("ambiguous_sheet", why)
    return likely[0] if likely else max(range(len(grids)), key=lambda i: sum(map(len, grids[i].head)))


def _look_above(layout: Layout, vocabulary: Vocabulary, options: Options) -> None:
    """What stands above the header is taken for titles, so make sure that it holds no members."""
    rows = [[tidy(text) for text in row] for row in layout.grid.head[: layout.top]]
    columns = layout.matching.columns.values()
    for i, row in enumerate(rows):
        earlier = match(row, vocabulary, options).columns.values()
        if len(earlier) > 1 and any(_filled(below, list(earlier), vocabulary) for below in rows[i + 1 :]):
            raise second_table(layout.top + 1)
        if len(columns) > 1 and _filled(row, list(columns), vocabulary):
            why = Text(
                "It has numbers like a member's but stands above the header, so it was not checked.",
                "部材のような数値がありますが、見出しより上にあるため検定していません。",
            )
            layout.matching.warnings.append(why.at(Text(f"row {i + 1}", f"{i + 1}行")))


def _filled(row: list[str], columns: list[int], vocabulary: Vocabulary) -> bool:
    return 2 * sum(column < len(row) and is_value(row[column], vocabulary) for column in columns) > len(
        columns
    )


def _fall_back_on_first_column(found: Matching, vocabulary: Vocabulary, options: Options) -> None:
    """With no heading that says so, the ids are the first column, if it is nothing else."""
    headed = (i for i, heading in enumerate(found.headings) if heading or i in found.columns.values())
    first = next((i for i in headed if i not in found.cases), None)
    taken = {*found.settled, *lookalikes(found, vocabulary, options)}
    if (
        found.id is None
        and first is not None
        and first not in taken
        and not split(found.headings[first]).unit
    ):
        found.id = first


def _refuse_sideways(grid: Grid, vocabulary: Vocabulary) -> None:
    for column in range(3):
        named = {min(n) for row in grid.head if row[column:] and (n := vocabulary.find(row[column])[0])}
        if len(named) > 2:
            why = Text(
                "The inputs run down a column. A schedule has one member in each row, under a header: "
                "transpose the table (in Excel, Paste Special > Transpose).",
                "入力名が縦に並んでいます。見出しの下に1行1部材となるよう、行と列を入れ替えてください"
                "（Excel の「形式を選択して貼り付け」）。",
            )
            raise InputError("no_header", why)


def _no_header(found: Matching, vocabulary: Vocabulary, options: Options) -> InputError:
    inputs = ", ".join(name for name in vocabulary.wanted if name not in options.extra)
    seen = ", ".join(quoted(heading, 20) for heading in [h for h in found.headings if h][:8])
    why = Text(
        f"No heading in the first {HEAD} rows names an input of {vocabulary.provision} ({inputs}). "
        f"The likeliest header is {seen}. Rename the columns, or match them with --map COLUMN=NAME.",
        f"先頭 {HEAD} 行に {vocabulary.provision} の入力（{inputs}）の見出しがありません。"
        f"見出しらしい行は {seen} です。見出しを直すか、--map 列名=入力名 で対応させてください。",
    )
    if lists := vocabulary.having("list"):
        option = f"--list {lists[0]}=FILE"
        why = why.then(
            Text(f"A file of items goes after {option}.", f"項目のファイルは {option} で指定します。")
        )
    return InputError("no_header", why)
