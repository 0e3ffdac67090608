"""The workbook to fill in: the model's own members, and only what is still missing."""

import io
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from kitei.building.project.statements import Scope
from kitei.building.project.tables import HEADINGS
from kitei.building.review.checked import Reviewed, Where
from kitei.building.review.needs import Need
from kitei.building.review.review import Review
from kitei.building.words import POSITION_WORDS, kind_word
from kitei.building.write.phrases import choices, unit_or_choices
from kitei.building.write.sheets import TEXT, write_table
from kitei.model.provision import Step
from kitei.schedule.write.workbook_basics import new_workbook, write_text
from kitei.text import Text

_BUILDING, _MEMBERS = Text("Building", "建築物"), Text("Members", "部材")
_STOREYS, _FORCES = Text("Storeys", "各階"), Text("Forces", "応力")
_FILL_IN = Text(
    "Fill in the yellow cells that you know. Then review again, naming this file after --with.",
    "黄色のセルのうち分かるものを記入し、--with でこのファイルを指定して再実行してください。",
)
_MORE_CASES = Text(
    "Copy a row for each further load case, and name it. With no id, a row is for every member of its mark.",
    "荷重ケースを増やすには、行を複製してケース名を変えます。"
    "ID を消すと、その符号のすべての部材に適用されます。",
)
_TO_FILL = {"bg_color": "#FFF8D6", "border": 1, "border_color": "#D0D0D0"}
Cells = dict[Scope, dict[str, Need]]


def blank_workbook(review: Review, lang: str = "en") -> bytes:
    """`review` is made with `everything`, so that it also needs the storeys' figures and the forces."""
    whole = {need.name: need for need in review.needs if need.name in review.checklist.whole}
    sheets: dict[Text, Cells] = {name: defaultdict(dict) for name in (_MEMBERS, _STOREYS, _FORCES)}
    grid: dict[Scope, str] = {}
    for need in review.needs:
        if need.name in whole or need.step.role == "list":
            continue
        for member, places in need.members.items():
            for sheet, scope in _rows_for(review, need, member, places):
                if sheet == _BUILDING:
                    whole[need.name] = need
                    continue
                sheets[sheet][scope][need.name] = need
                if scope.id and scope not in grid:
                    grid[scope] = review.place(member)
    file = io.BytesIO()
    with new_workbook(file) as workbook:
        if whole or not any(sheets.values()):
            _write_building(workbook, list(whole.values()), lang)
        for name, cells in sheets.items():
            if cells:
                _write_rows(workbook, name, cells, grid, review, lang)
    return file.getvalue()


def _rows_for(
    review: Review, need: Need, member: Reviewed, places: list[Where]
) -> Iterator[tuple[Text, Scope]]:
    checklist = review.checklist
    if member.kind == "building":
        yield _BUILDING, Scope()
    elif member.kind == "storey":
        yield from ((_STOREYS, Scope("storey", member.storey, direction=at.direction)) for at in places)
    elif any(
        "case" in entry.each and need.name in (*entry.only_with, *entry.cases) for entry in checklist.entries
    ):
        yield from (
            (_FORCES, Scope(member.kind, member.storey, member.name, member.id, *at)) for at in places
        )
    else:
        yield (
            _MEMBERS,
            Scope(member.kind, member.storey, member.name, "" if member.name.strip() else member.id),
        )


def _write_building(workbook: Any, needs: list[Need], lang: str) -> None:
    headings = [HEADINGS[role].of(lang) for role in ("name", "value", "unit", "note")]
    rows = (
        [need.name, "", _unit(need.step), f"{need.text.of(lang)} {_choices_shown(need.step, lang)}".strip()]
        for need in needs
    )
    sheet = write_table(workbook, _BUILDING.of(lang), [_FILL_IN.of(lang)], headings, rows)
    sheet.set_column(1, 1, 20)
    for row, need in enumerate(needs, 2):
        _to_fill(workbook, sheet, [row], 1, need.step, lang)


def _write_rows(
    workbook: Any, name: Text, cells: Cells, grid: dict[Scope, str], review: Review, lang: str
) -> None:
    storeys = {storey: number for number, storey in enumerate(review.storeys)}
    positions = ["", *POSITION_WORDS]
    scopes = sorted(
        cells,
        key=lambda s: (
            s.kind,
            storeys.get(s.storey, 0),
            s.mark,
            len(s.id),
            s.id,
            positions.index(s.position),
            s,
        ),
    )
    about = [field for field in Scope._fields if any(getattr(scope, field) for scope in scopes)]
    needs = {input: need for scope in scopes for input, need in cells[scope].items()}
    lead = [*about, *["grid"] * any(grid.get(scope) for scope in scopes)]
    headings = [HEADINGS[role].of(lang) for role in lead]
    headings += [
        f"{input} [{unit}]" if (unit := _unit(need.step)) else input for input, need in needs.items()
    ]
    rows = ([grid.get(s, "") if role == "grid" else _shown(s, role, lang) for role in lead] for s in scopes)
    above = [_FILL_IN.of(lang), _MORE_CASES.of(lang) if name == _FORCES else "", ""]
    sheet = write_table(workbook, name.of(lang), above, headings, rows)
    sheet.set_row(2, 78)
    small = workbook.add_format(TEXT | {"font_size": 9, "valign": "bottom", "font_color": "#444444"})
    for column, (input, need) in enumerate(needs.items(), len(lead)):
        write_text(sheet, 2, column, f"{input}: {need.text.of(lang)}", small)
        sheet.set_column(column, column, 22)
        wanted = [row for row, scope in enumerate(scopes, 4) if input in cells[scope]]
        _to_fill(workbook, sheet, wanted, column, need.step, lang)


def _to_fill(workbook: Any, sheet: Any, rows: list[int], column: int, step: Step, lang: str) -> None:
    # Excel would turn a group of bars such as 4-10 into a date.
    style = workbook.add_format(_TO_FILL | ({} if step.type.numeric else {"num_format": "@"}))
    for row in rows:
        sheet.write_blank(row, column, None, style)
    if 0 < len(",".join(options := choices(step, lang))) <= 255:
        offered = {"validate": "list", "source": options, "show_error": False}
        sheet.data_validation(rows[0], column, rows[-1], column, offered)


def _shown(scope: Scope, role: str, lang: str) -> str:
    text: str = getattr(scope, role)
    if role == "kind":
        return kind_word(text).of(lang)
    if role == "position" and text:
        return POSITION_WORDS[text].of(lang)
    return text.upper() if role == "direction" else text


def _unit(step: Step) -> str:
    return step.type.unit.text if step.type.numeric else ""


def _choices_shown(step: Step, lang: str) -> str:
    return f"({unit_or_choices(step, lang)})" if choices(step, lang) else ""
