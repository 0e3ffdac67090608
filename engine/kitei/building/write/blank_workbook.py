"""The workbook to fill in: the model's own members, and only what is still missing."""

import io
from typing import Any

from kitei.building.model import KINDS
from kitei.building.project.statements import Scope
from kitei.building.project.tables import HEADINGS
from kitei.building.review.blanks import Table, blanks_of
from kitei.building.review.review import Review
from kitei.building.words import POSITION_WORDS, kind_word
from kitei.building.write.phrases import choices, unit_or_choices
from kitei.building.write.sheets import TEXT, write_table
from kitei.model.provision import Step
from kitei.schedule.write.workbook_basics import new_workbook, write_text
from kitei.text import Text

_FILL_IN = Text(
    "Fill in the yellow cells that you know. Then review again, naming this file after --with.",
    "黄色のセルのうち分かるものを記入し、--with でこのファイルを指定して再実行してください。",
)
_MEMBERS = Text(
    "The row with no mark holds for every member that the rows below it leave open.",
    "符号のない行の値は、その下の行で記入しなかったすべての部材に適用されます。",
)
_STOREYS = Text(
    "A storey has the name of the floor that it stands on. Its weight is that gathered at the floor above.",
    "階はその下の床の名前で呼びます。階の重量には、その上の床の位置に集中させた重量を記入します。",
)
_CASES = Text(
    "Copy a row for each further case, and add to its name, as in 'short -X'. With no id and grid, "
    "a row is for its whole mark. A column's X and Y are its section's own axes.",
    "ケースを増やすには行を複製し、「短期 X負」のように名前の後を変えます。"
    "ID と通りを消した行は同じ符号のすべてに適用されます。"
    "柱の X、Y は断面の軸の方向です。",
)
_EVERY = Text("all", "すべて")
_TO_FILL = {"bg_color": "#FFF8D6", "border": 1, "border_color": "#D0D0D0"}
_DESCRIPTION = TEXT | {"font_size": 9, "valign": "bottom", "font_color": "#444444"}
_ORDER = ("building", "storey", *KINDS)
_POSITIONS = ("", *POSITION_WORDS)


def blank_workbook(review: Review, lang: str = "en") -> bytes:
    """`review` is made with `everything`, so that it also needs the storeys' figures and the forces."""
    tables = blanks_of(review) or {("building", False): {}}
    file = io.BytesIO()
    with new_workbook(file) as workbook:
        sheets = _Sheets(workbook, review, lang)
        for kind, by_case in sorted(tables, key=lambda subject: (subject[1], _ORDER.index(subject[0]))):
            if kind == "building":
                sheets.building(tables[kind, by_case])
            else:
                sheets.rows(kind, by_case, tables[kind, by_case])
    return file.getvalue()


class _Sheets:
    def __init__(self, workbook: Any, review: Review, lang: str) -> None:
        self.workbook, self.review, self.lang = workbook, review, lang
        self._members = {(member.kind, member.id): member for member in review.members}
        self._spans = {floor.name: f"{floor.name} – {top.name}" for floor, top in review.survey.storeys.spans}
        self._storeys = {"": -1} | {storey: number for number, storey in enumerate(review.storeys)}
        steps = (entry.provision.inputs[name] for entry in review.checklist.entries for name in entry.cases)
        named = {said.scope.case for said in review.stated}  # these keep the spelling that they were given
        options = (
            option for step in steps for option in step.type.choice.options if option.name not in named
        )
        self._cases = {option.name: option.label(lang) for option in options}

    def building(self, table: Table) -> None:
        lang = self.lang
        needs = sorted(table.get(Scope(), {}).items(), key=lambda pair: pair[0].lower())
        headings = [HEADINGS[role].of(lang) for role in ("name", "value", "unit", "note")]
        rows = ([name, "", _unit(need.step), self._described(need.step)] for name, need in needs)
        title = kind_word("building").of(lang).capitalize()
        sheet = write_table(self.workbook, title, [_FILL_IN.of(lang)], headings, rows)
        sheet.set_column(1, 1, 20)
        for row, (_, need) in enumerate(needs, 2):
            self._to_fill(sheet, [row], 1, need.step)

    def rows(self, kind: str, by_case: bool, table: Table) -> None:
        lang, scopes = self.lang, sorted(table, key=self._in_order)
        steps = {name: need.step for scope in scopes for name, need in table[scope].items()}
        roles = [role for role in Scope._fields if any(getattr(scope, role) for scope in scopes)]
        roles += ["grid"] * ("id" in roles) + ["note"] * (not by_case)
        headings = [HEADINGS[role].of(lang) for role in roles]
        headings += [f"{name} [{unit}]" if (unit := _unit(step)) else name for name, step in steps.items()]
        word = kind_word(kind)
        title = Text(f"{word.en} forces", f"{word.ja}の応力") if by_case else Text(f"{word.en}s", word.ja)
        how = _CASES if by_case else _STOREYS if kind == "storey" else _MEMBERS
        above = [_FILL_IN.of(lang), how.of(lang), ""]
        rows = ([self._shown(scope, role) for role in roles] for scope in scopes)
        sheet = write_table(self.workbook, title.of(lang).capitalize(), above, headings, rows)
        sheet.set_row(2, 78)
        small = self.workbook.add_format(_DESCRIPTION)
        for column, (name, step) in enumerate(steps.items(), len(roles)):
            write_text(sheet, 2, column, f"{name}: {step.about.text.of(lang)}", small)
            sheet.set_column(column, column, 22)
            self._to_fill(sheet, [row for row, at in enumerate(scopes, 4) if name in table[at]], column, step)

    def _in_order(self, scope: Scope) -> tuple[object, ...]:
        """Tables of storeys list the top one first."""
        storey = self._storeys.get(scope.storey, 0) * (-1 if scope.kind == "storey" else 1)
        return storey, scope.mark, len(scope.id), scope.id, _POSITIONS.index(scope.position), scope

    def _shown(self, scope: Scope, role: str) -> str:
        if role == "grid":
            return self.review.place(self._members[scope.kind, scope.id]) if scope.id else ""
        if role == "note":
            every = "" if scope.mark or scope.id else _EVERY.of(self.lang)
            return self._spans[scope.storey] if scope.kind == "storey" else every
        text: str = getattr(scope, role)
        if role == "kind":
            return kind_word(text).of(self.lang)
        if role == "position" and text:
            return POSITION_WORDS[text].of(self.lang)
        if role == "case":
            return self._cases.get(text, text)
        return text.upper() if role == "direction" else text

    def _described(self, step: Step) -> str:
        offered = f" ({unit_or_choices(step, self.lang)})" if choices(step, self.lang) else ""
        return step.about.text.of(self.lang) + offered

    def _to_fill(self, sheet: Any, rows: list[int], column: int, step: Step) -> None:
        # Excel would turn a group of bars such as 4-10 into a date.
        style = self.workbook.add_format(_TO_FILL | ({} if step.type.numeric else {"num_format": "@"}))
        for row in rows:
            sheet.write_blank(row, column, None, style)
        if 0 < len(",".join(options := choices(step, self.lang))) <= 255:
            offered = {"validate": "list", "source": options, "show_error": False}
            sheet.data_validation(rows[0], column, rows[-1], column, offered)


def _unit(step: Step) -> str:
    return step.type.unit.text if step.type.numeric else ""
