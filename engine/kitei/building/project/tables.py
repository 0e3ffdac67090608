"""A workbook or a CSV file as statements, one for each row."""

from collections.abc import Iterator
from typing import NamedTuple

from kitei.building.keys import at
from kitei.building.project.statements import Statement, same, scope_of
from kitei.errors import InputError
from kitei.evaluate.inputs import Entry
from kitei.schedule.interpret.decimal_mark import DecimalMark, decimal_mark, reads_either_way
from kitei.schedule.interpret.headings import Heading, split
from kitei.schedule.read.cell_text import is_unit, letter, read_unit
from kitei.schedule.read.csv_text import delimited_grids
from kitei.schedule.read.encoding import find_encoding
from kitei.schedule.read.grid import ROW, Grid, cell, width_of
from kitei.schedule.read.source import Source
from kitei.schedule.read.workbooks.sheets import workbook_grids
from kitei.text import Text, plain, quoted

HEADINGS = {
    "kind": Text("kind", "部材種別"),
    "storey": Text("storey", "階"),
    "mark": Text("mark", "符号"),
    "id": Text("id", "ID"),
    "position": Text("position", "位置"),
    "direction": Text("direction", "方向"),
    "case": Text("case", "荷重ケース"),
    "name": Text("name", "項目"),
    "value": Text("value", "値"),
    "unit": Text("unit", "単位"),
    "note": Text("note", "備考"),
    "grid": Text("grid", "通り"),
}
_ROLES = {same(word): role for role, words in HEADINGS.items() for word in words}
_ROLES |= {"story": "storey", "floor": "storey", "層": "storey", "階名": "storey", "種別": "kind"}
_ROLES |= {"load case": "case", "ケース": "case", "部材符号": "mark", "部材id": "id"}
_ROLES |= dict.fromkeys(("notes", "remarks", "comment", "description", "説明", "メモ", "no", "no."), "note")
_WORKBOOKS = {b"PK\3\4": "xlsx", b"\xd0\xcf\x11\xe0": "xls"}
_MOST_ERRORS = 20
_UNHEADED = Heading("", None)
_MOST_BYTES = 50_000_000
_NO_HEADER = Text(
    "No header was found. It needs a column such as storey, mark or id, or the two columns name and value.",
    "見出しが見つかりません。階、符号、ID などの列か、項目と値の2列が必要です。",
)


class _Row(NamedTuple):
    number: int
    cells: list[str]


def statements_in(source: Source) -> tuple[list[Statement], list[Text]]:
    """And a remark for each sheet that was passed over, and each cell that may not be what it shows."""
    source.whole(_MOST_BYTES)
    if kind := _WORKBOOKS.get(source.start(4)):
        grids = [grid for grid in workbook_grids(source, kind, None) if any(map(any, grid.head))]
    else:
        readings = delimited_grids(source, find_encoding(source))
        grids = [max(readings, key=lambda grid: len(_header(grid)[1]))]
    tables = [grid for grid in grids if _header(grid)[1] and not grid.hidden]
    if not tables:
        raise InputError("no_header", _NO_HEADER.at(source.name))
    why = Text(
        "It is hidden or has no header, and was not read.", "非表示か見出しがないため、読んでいません。"
    )
    passed_over = [why.at(_place(source, grid)) for grid in grids if grid not in tables]
    doubts = [
        doubt.at(_place(source, grid, row))
        for grid in tables
        for (row, _), doubt in sorted(grid.doubts.items())[:_MOST_ERRORS]
    ]
    return [found for grid in tables for found in _statements(source, grid)], passed_over + doubts


def _header(grid: Grid) -> tuple[int, dict[int, str]]:
    """Its row's number, and what each column that is no input stands for."""
    for number, row in enumerate(grid.head, 1):
        roles = {column: _ROLES[same(text)] for column, text in enumerate(row) if same(text) in _ROLES}
        if "value" not in roles.values():
            roles = {column: "mark" if role == "name" else role for column, role in roles.items()}
        if {"kind", "storey", "mark", "id", "name"} & {*roles.values()} and sum(map(bool, row)) > 1:
            return number, roles
    return 0, {}


def _place(source: Source, grid: Grid, row: int = 0) -> Text:
    sheet = f" [{grid.sheet}]" if grid.sheet else ""
    name = source.name + sheet
    return Text(f"{name}, row {row}", f"{name} {row}行") if row else Text(name)


def _statements(source: Source, grid: Grid) -> Iterator[Statement]:
    number, roles = _header(grid)
    headings = grid.head[number - 1]
    named = [roles.get(column) or plain(split(text).name) for column, text in enumerate(headings)]
    for name in {name for name in named if name not in ("", "note") and named.count(name) > 1}:
        why = Text(f"There are two columns of {quoted(name)}.", f"{quoted(name)} の列が重複しています。")
        raise InputError("bad_file", why.at(_place(source, grid, number)))
    with at(_place(source, grid)):
        rows = [row for row in _rows(grid) if row.number > number and any(map(plain, row.cells))]
    units = _units_in(rows[0], roles) if rows else {}
    rows = rows[bool(units) :]
    columns = [Heading(name, unit or units.get(at)) for at, (name, unit) in enumerate(map(split, headings))]
    numbers = (t for row in rows for c, t in enumerate(row.cells) if roles.get(c, "value") == "value")
    mark = decimal_mark(numbers, grid.separator, None) if grid.separator else DecimalMark()
    errors: list[InputError] = []
    for row in rows:
        if list(map(same, row.cells[: len(headings)])) == list(map(same, headings)):
            continue  # a header repeated at a page break
        place = _place(source, grid, row.number)
        try:
            yield from _of_row(row, columns, roles, grid, mark, place)
        except InputError as error:
            errors += error.at(place).errors
    if errors:
        raise InputError.of(errors[:_MOST_ERRORS])


def _units_in(row: _Row, roles: dict[int, str]) -> dict[int, str]:
    """By column, if the row holds units and nothing else. A merged heading may reach down into it."""
    cells = {at: plain(text) for at, text in enumerate(row.cells) if plain(text) and same(text) not in _ROLES}
    units = {at: text.strip("[]()〔〕【】 ") for at, text in cells.items()}
    only_units = all(
        at not in roles and not unit[:1].isdigit() and is_unit(unit) for at, unit in units.items()
    )
    return units if all(units.values()) and only_units else {}


def _rows(grid: Grid) -> Iterator[_Row]:
    for block, _ in grid.blocks():
        for number, *cells in block.select(ROW, *map(cell, range(width_of(block)))).iter_rows():
            yield _Row(number, [text or "" for text in cells])


def _of_row(
    row: _Row, columns: list[Heading], roles: dict[int, str], grid: Grid, mark: DecimalMark, place: Text
) -> Iterator[Statement]:
    about: dict[str, str] = {}
    typed: list[tuple[str, str | None, str]] = []
    for column, text in enumerate(row.cells):
        heading, role = columns[column] if column < len(columns) else _UNHEADED, roles.get(column)
        if role == "note":
            continue
        if fault := grid.faults.get((row.number, column)):
            raise InputError("bad_cell", fault.at(heading.name or letter(column)))
        if role:
            about[role] = text
        elif plain(text) and not plain(heading.name):
            why = Text(f"{quoted(text)} is under no heading.", f"{quoted(text)} の列に見出しがありません。")
            raise InputError("bad_cell", why.at(letter(column)))
        elif plain(text):
            typed.append((*heading, text))
    if plain(about.get("value", "")):
        name, unit = split(about.get("name", ""))
        typed.append((name, unit or plain(about.get("unit", "")) or None, about["value"]))
    scope = scope_of(about)
    if typed and "value" not in about and not any(scope[:4]) and about.get("kind", "") == "":
        raise InputError(
            "no_member", Text("The row names no member or storey.", "部材も階も指定されていません。")
        )
    values: dict[str, object] = {}
    for name, unit, text in typed:
        with at(name):
            if not mark.certain and (doubt := reads_either_way(text)):
                raise InputError(doubt.code, _EITHER_WAY.at(quoted(text)))
            values[name] = Entry(text, read_unit(unit) if unit else None, mark.comma)
    if values:
        yield Statement(scope, values, place, plain(about.get("grid", "")))


_EITHER_WAY = Text(
    "Its mark could be a decimal point or part thousands. Write it without the one, or with more decimals.",
    "小数点とも桁区切りとも読めます。桁区切りを除くか、小数の桁数を変えてください。",
)
