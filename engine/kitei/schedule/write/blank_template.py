"""A blank schedule for one provision, with its units, descriptions and choices, and a sheet for each list."""

from collections.abc import Iterable, Mapping, Sequence
from typing import IO, Any, NamedTuple

from kitei.explain.notation import Notation
from kitei.explain.outline import accepted, need
from kitei.model.provision import Provision, Step
from kitei.schedule.interpret.confirmations import DETAILS
from kitei.schedule.interpret.headings import GUIDE, ITEM, MEMBER
from kitei.schedule.interpret.lists.sheet_names import sheet_name
from kitei.schedule.interpret.written_members import NO_ITEMS
from kitei.schedule.write.workbook_basics import HEADER, PALE, WRAPPED, new_workbook, text_width, write_text
from kitei.text import Text

ROWS = 2000
"""So many rows get the drop-down lists. Rows below them are read all the same."""
_HEADER_ROW = 3
_MEMBERS = Text("Members", "部材")
_OF_MEMBERS = Text(
    "One member in each row. Pale columns may stay blank.", "1行に1部材を入力します。淡色の列は省略できます。"
)
_OF_ITEMS = Text(
    "One item in each row, with the id of its member.", "1行に1項目を、その部材の符号とともに入力します。"
)
_CRITERIA = {">": ">", ">=": ">=", "≥": ">=", "<": "<", "<=": "<=", "≤": "<="}


class _Column(NamedTuple):
    heading: str
    label: str = ""
    needed: bool = False
    numeric: bool = False
    prompt: str = ""
    options: Sequence[str] = ()
    rule: Mapping[str, object] = {"validate": "any"}


def write_template(provision: Provision, file: IO[bytes], lang: str = "en") -> None:
    with new_workbook(file) as workbook:
        members = workbook.add_worksheet(_MEMBERS.of(lang))
        lists = {name: workbook.add_worksheet(sheet_name(name)) for name in provision.lists}
        guide = workbook.add_worksheet(Text("Guide", "説明").of(lang))
        choices = _Choices(workbook)
        title, hint = provision.about.text.of(lang), f"{provision.name}: {_OF_MEMBERS.of(lang)}"
        _blank_sheet(workbook, members, title, hint, _member_columns(provision, lang), choices)
        for name, sheet in lists.items():
            title, hint = provision.lists[name].about.text.of(lang), f"{name}: {_OF_ITEMS.of(lang)}"
            _blank_sheet(workbook, sheet, title, hint, _item_columns(provision, name, lang), choices)
        _guide(workbook, guide, provision, lang)


def _member_columns(provision: Provision, lang: str) -> list[_Column]:
    steps = sorted(provision.inputs.values(), key=lambda step: (step.role == "confirm", step.role == "list"))
    columns = [
        _list_column(step, lang) if step.role == "list" else _input_column(step.name, step, provision, lang)
        for step in steps
    ]
    return [_Column(Text("id", "符号").of(lang), needed=True), *columns, *_detail_columns(steps, lang)]


def _item_columns(provision: Provision, name: str, lang: str) -> list[_Column]:
    fields = provision.fields(name)
    ids = f"={_MEMBERS.of(lang)}!$A${_HEADER_ROW + 2}:$A${_HEADER_ROW + ROWS + 1}"
    return [
        _Column(MEMBER.of(lang), needed=True, rule={"validate": "list", "source": ids}),
        _Column(ITEM.of(lang), prompt=Text("A name for this item", "この項目の名前").of(lang)),
        *(_input_column(field, step, provision, lang) for field, step in fields.items()),
        *_detail_columns(fields.values(), lang),
    ]


def _input_column(name: str, step: Step, provision: Provision, lang: str) -> _Column:
    label = step.about.text.of(lang)
    return _Column(
        heading=f"{name}\n[{step.type.unit.text}]" if step.type.unit.text else name,
        label=label,
        needed=step.required or step.role == "demand",
        numeric=step.type.numeric,
        prompt="\n".join(filter(None, (label, accepted(step, lang), _need(step, provision, lang)))),
        options=_options(step, lang),
        rule=_bound(step),
    )


def _list_column(step: Step, lang: str) -> _Column:
    sheet, none = sheet_name(step.name), NO_ITEMS.of(lang)
    label = Text(f"See sheet {sheet}; or write {none}", f"シート {sheet} に入力（ない場合は「{none}」）")
    return _Column(step.name, label.of(lang), prompt=step.about.text.of(lang), options=[none])


def _detail_columns(steps: Iterable[Step], lang: str) -> list[_Column]:
    confirming = any(step.role == "confirm" for step in steps)
    prompts = {"on": "2026-01-31"}
    return [
        _Column(t.of(lang), prompt=prompts.get(detail, "")) for detail, t in DETAILS.items() if confirming
    ]


class _Choices:
    """A hidden sheet with the options of every drop-down list."""

    def __init__(self, workbook: Any) -> None:
        self._sheet, self._filled = workbook.add_worksheet("choices"), 0
        self._sheet.hide()

    def rule(self, options: Sequence[str]) -> dict[str, object]:
        first = self._filled
        for row, option in enumerate(options, first):
            write_text(self._sheet, row, 0, option)
        self._filled += len(options)
        return {"validate": "list", "source": f"=choices!$A${first + 1}:$A${self._filled}"}


def _blank_sheet(
    workbook: Any, sheet: Any, title: str, hint: str, columns: list[_Column], choices: _Choices
) -> None:
    needed = workbook.add_format(HEADER | {"align": "center"})
    optional = workbook.add_format(HEADER | PALE | {"align": "center"})
    label = workbook.add_format({"text_wrap": True, "valign": "bottom", "align": "center", "font_size": 9})
    # As text, so that Excel does not make a date of 4-1.
    as_typed = workbook.add_format({"num_format": "@"})
    write_text(sheet, 0, 0, title, workbook.add_format({"bold": True, "font_size": 14}))
    write_text(sheet, 1, 0, hint)
    for place, column in enumerate(columns):
        write_text(sheet, _HEADER_ROW - 1, place, column.label, label)
        write_text(sheet, _HEADER_ROW, place, column.heading, needed if column.needed else optional)
        sheet.set_column(
            place, place, max(15, text_width(column.heading) + 2), None if column.numeric else as_typed
        )
        # Only a warning: Kitei reads more than Excel can check, such as a number with its own unit.
        rule = {**(choices.rule(column.options) if column.options else column.rule), "error_type": "warning"}
        if column.prompt:
            rule |= {
                "input_title": column.heading.partition("\n")[0][:32],
                "input_message": column.prompt[:255],
            }
        if column.prompt or rule["validate"] != "any":
            sheet.data_validation(_HEADER_ROW + 1, place, _HEADER_ROW + ROWS, place, rule)
    longest = max(text_width(column.label) for column in columns)
    sheet.set_row(_HEADER_ROW - 1, 13 * (longest // 16 + 1) + 4)
    sheet.set_row(_HEADER_ROW, 32)
    sheet.freeze_panes(_HEADER_ROW + 1, 1)
    sheet.set_selection(_HEADER_ROW + 1, 0, _HEADER_ROW + 1, 0)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)


def _guide(workbook: Any, sheet: Any, provision: Provision, lang: str) -> None:
    header, wrapped = workbook.add_format(HEADER), workbook.add_format(WRAPPED)
    for column, (title, width) in enumerate(zip(GUIDE, (18, 10, 52, 40, 32), strict=True)):
        write_text(sheet, 0, column, title.of(lang), header)
        sheet.set_column(column, column, width)
    steps = (
        each for name, step in provision.inputs.items() for each in (step, *provision.fields(name).values())
    )
    for row, step in enumerate(steps, 1):
        cells = (step.name, step.symbol, step.about.text.of(lang), accepted(step, lang))
        for column, text in enumerate((*cells, _need(step, provision, lang))):
            write_text(sheet, row, column, text, wrapped)
    sheet.freeze_panes(1, 0)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)


def _options(step: Step, lang: str) -> list[str]:
    if step.type.kind == "truth":
        return ["はい", "いいえ"] if lang == "ja" else ["yes", "no"]
    return [option.label(lang) for option in step.type.choice.options] if step.type.kind == "choice" else []


def _bound(step: Step) -> dict[str, object]:
    if not (step.type.numeric and step.bounds and step.bounds[0].relation in _CRITERIA):
        return {"validate": "any"}
    return {
        "validate": "integer" if step.type.kind == "count" else "decimal",
        "criteria": _CRITERIA[step.bounds[0].relation],
        "value": step.bounds[0].value / step.type.unit.factor,
    }


def _need(step: Step, provision: Provision, lang: str) -> str:
    return need(step, Notation(provision.steps, lang)) or Text("required", "必須").of(lang)
