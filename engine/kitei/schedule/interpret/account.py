"""The account of how a file was read, so that a reviewer can see that nothing was lost or misread."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass

from kitei.schedule.interpret.headings import ITEM, MEMBER, split
from kitei.schedule.interpret.lookalikes import (
    beside_defaults,
    lookalike_warning,
    lookalikes,
    second_column_warning,
    second_columns,
    stand_in_warning,
)
from kitei.schedule.interpret.member_table import Table
from kitei.schedule.interpret.rows.member_rows import MOST_LISTED, Tally
from kitei.schedule.read.cell_text import letter
from kitei.text import Text, printable, quoted


@dataclass(frozen=True)
class Reading:
    name: str
    """The file's name, without its folder."""
    digest: str
    """The SHA-256 of its bytes, in hexadecimal."""
    sheet: str | None
    account: tuple[Text, ...]
    """How it was read, in sentences."""
    warnings: tuple[Text, ...]
    """What someone should look at before relying on the verdicts."""


def reading_of(table: Table, name: str, digest: str, naming: Collection[int | None] = ()) -> Reading:
    """The account so far. It is complete once every block has been read.

    The `naming` columns of a list's table give no input, but were heeded.
    """
    return Reading(name, digest, table.grid.sheet, tuple(_account(table, naming)), tuple(_warnings(table)))


def _account(table: Table, naming: Collection[int | None]) -> Iterator[Text]:
    grid, layout, found, sorter = table.grid, table.layout, table.matching, table.sorter
    en, ja = f"Read as {grid.form.en}", f"{grid.form.ja}として読みました"
    if grid.sheet is not None:
        en, ja = f"{en}, sheet {quoted(grid.sheet)}", f"{ja}。シートは {quoted(grid.sheet)}"
    if table.mark.comma:
        en, ja = f"{en}, with decimal commas", f"{ja}。小数点はコンマ"
    if not grid.regular:
        rows = f"{layout.top + 1}–{layout.end}" if layout.end > layout.top + 1 else str(layout.end)
        en, ja = (
            f"{en}. The header is {'rows' if '–' in rows else 'row'} {rows}",
            f"{ja}。見出しは {rows} 行目",
        )
    count = table.identities.members() if found.cases else sorter.members
    noun = ITEM if table.vocabulary.of else MEMBER
    yield Text(f"{en}. It has {count:,} {noun.en}{'s' * (count != 1)}.", f"{ja}。{noun.ja}数は {count:,}。")
    if found.cases:
        titles = [found.title(column) for column in found.cases]
        yield Text(
            f"Their {sorter.members:,} load cases are named by {' and '.join(t.en for t in titles)}.",
            f"荷重ケースは全 {sorter.members:,} 件で、{'、'.join(t.ja for t in titles)} で区別しました。",
        )
    if table.used:
        yield _listing("Inputs", "入力", (_use(table, name) for name in table.used), most=200)
    if details := sorted({column for columns in found.details.values() for column in columns.values()}):
        headings = (_heading(table, column) for column in details)
        yield _listing("Who confirmed, when and why", "確認者・確認日・根拠の列", headings)
    if found.id is not None and not table.vocabulary.of:
        title = found.title(found.id)
        yield Text(f"Ids are from {title.en}.", f"符号は {title.ja}。")
    if given := table.options.given:
        yield _listing(
            f"For every {noun.en}",
            f"全{noun.ja}に共通",
            (f"{name} = {value}" for name, value in given.items()),
        )
    if optional := _absent(table, required=False):
        yield _listing(
            "No column, so left out or at the default", "列がなく省略または既定値", optional, most=200
        )
    optional = [name for name in table.used if not table.vocabulary.wanted[name].required]
    if blanks := [f"{name} ({table.blanks[name]:,})" for name in optional if table.blanks[name]]:
        yield _listing(
            "Blank cells, so left out or at the default", "空欄のため省略または既定値", blanks, most=200
        )
    if carried := [
        column
        for column in table.kept
        if column not in (*table.used.values(), *details, *found.cases, *naming)
    ]:
        yield _listing(
            "Carried along unread", "読まずに転記した列", (_heading(table, column) for column in carried)
        )
    for tally, label in (
        (sorter.notes, Text("Titles and notes, not members", "表題・注記として除いた行")),
        (sorter.headers, Text("The header again", "見出しの繰り返し")),
        (sorter.blank, Text("Blank", "空行")),
        (table.merged, Text("Values taken from a merged cell above", "上の結合セルの値を用いた行")),
    ):
        if tally.count:
            yield _rows(label, tally, quoting=tally is sorter.notes)
    if layout.other_sheets:
        yield _listing("Sheets not checked", "検定していないシート", map(quoted, layout.other_sheets))


def _warnings(table: Table) -> Iterator[Text]:
    found = table.matching
    yield from found.warnings
    yield from table.identities.warnings()
    for column, name in lookalikes(found, table.vocabulary, table.options).items():
        yield lookalike_warning(found, column, name)
    for column, name in second_columns(found, table.vocabulary).items():
        yield second_column_warning(found, column, name)
    for column, name in table.stand_ins.items():
        yield stand_in_warning(found, column, name)
    yield from beside_defaults(found, table.vocabulary, table.options, table.unread_numbers)
    for row, column in table.grid.faults:
        if table.layout.top < row <= table.layout.end and found.headings[column][:1] in ("=", "#"):
            why = Text(
                "Its heading has no value, so it was not read.", "見出しに値がないため読んでいません。"
            )
            yield why.at(found.title(column))
    if table.unheaded:
        yield _listing(
            "Filled but under no heading, so not read",
            "見出しがないため読んでいない列",
            map(letter, table.unheaded),
        )
    if required := _absent(table, required=True):
        yield _listing("No column gives", "次の入力の列がありません", required, most=200)
    for name, column in found.columns.items():
        if name not in table.used:
            why = Text(
                f"It was not used, since {name} is given for every member.",
                f"{name} を共通に指定したため使いません。",
            )
            yield why.at(found.title(column))
        elif name in table.vocabulary.results and table.blanks[name] < table.sorter.members:
            option = f"--map @{letter(column)}={table.vocabulary.unread}"
            why = Text(
                f"Where it is filled, it was taken as {name} instead of calculating it. "
                f"To leave it unread, add {option}",
                f"値のある行では、{name} を算定せずこの列の値を用いました。"
                f"読まない場合は {option} を指定してください。",
            )
            yield why.at(found.title(column))
        if name in table.used and column in table.grid.hidden_columns:
            why = Text(
                f"It is hidden, and was read as {name}.", f"非表示の列ですが、{name} として読みました。"
            )
            yield why.at(found.title(column))
    for tally, label in (
        (table.hidden, Text("Hidden in the workbook, and checked all the same", "非表示ですが検定した行")),
        (
            table.short,
            Text(
                "Shorter than the header, so check that no cell was lost",
                "見出しよりセルが少ない行（欠落がないか確認してください）",
            ),
        ),
        (table.sorter.totals, Text("Taken for totals, and not checked", "集計行とみなして除いた行")),
        (
            table.sorter.doubtful,
            Text("Taken for notes below or among the members, and not checked", "注記とみなして除いた行"),
        ),
        *((tally, why) for why, tally in table.doubts.items()),
    ):
        if tally.count:
            yield _rows(label, tally, quoting=tally is table.sorter.totals or tally is table.sorter.doubtful)


def _absent(table: Table, required: bool) -> list[str]:
    """The inputs with no column. One is `required` unless it is known that no verdict waits for it."""
    prefix = table.vocabulary.unread
    supplied = {*table.used, *table.options.given, *table.options.extra, *table.vocabulary.having("list")}
    absent = (wanted for wanted in table.vocabulary.wanted.values() if wanted.name not in supplied)
    return [
        wanted.name
        for wanted in absent
        if required == (wanted.required and (table.missed is None or prefix + wanted.name in table.missed))
    ]


def _use(table: Table, name: str) -> str:
    column, unit = table.used[name], table.layout.units.get(name)
    heading = split(table.matching.headings[column]).name
    use = f"{name} [{unit.text or '1'}]" if unit else name
    return use if heading == name else f"{use} ← {quoted(heading, 40) if heading else '@' + letter(column)}"


def _heading(table: Table, column: int) -> str:
    heading = table.matching.headings[column]
    return quoted(heading, 30) if heading else f"@{letter(column)}"


def _listing(en: str, ja: str, items: Iterable[str], most: int = MOST_LISTED) -> Text:
    listed = [printable(item) for item in items]
    more = _more(len(listed) - most)
    return Text(f"{en}: {', '.join(listed[:most])}{more.en}.", f"{ja}: {'、'.join(listed[:most])}{more.ja}。")


def _rows(label: Text, tally: Tally, quoting: bool) -> Text:
    rows = [(row, f" {quoted(text, 40)}" if quoting else "") for row, text in sorted(tally.first)]
    en, ja = (
        ", ".join(f"{row}{text}" for row, text in rows),
        "、".join(f"{row}行{text}" for row, text in rows),
    )
    more = _more(tally.count - len(rows))
    return Text(f"{label.en}: row{'s' * (tally.count > 1)} {en}{more.en}.", f"{label.ja}: {ja}{more.ja}。")


def _more(count: int) -> Text:
    return Text(f" and {count:,} more", f" ほか {count:,}") if count > 0 else Text()
