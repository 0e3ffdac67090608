"""A blank schedule for one provision, with its units, descriptions and choices."""

from typing import IO, Any

from kitei.explain.notation import Notation
from kitei.explain.outline import accepted, need
from kitei.model.provision import Provision, Step
from kitei.schedule.interpret.headings import GUIDE
from kitei.schedule.write.workbook_basics import HEADER, WRAPPED, new_workbook, text_width, write_text
from kitei.text import Text

ROWS = 2000
"""So many rows get the drop-down lists. Rows below them are read all the same."""
_HEADER_ROW = 3
_CRITERIA = {">": ">", ">=": ">=", "≥": ">=", "<": "<", "<=": "<=", "≤": "<="}


def write_template(provision: Provision, file: IO[bytes], lang: str = "en") -> None:
    with new_workbook(file) as workbook:
        members = workbook.add_worksheet(Text("Members", "部材").of(lang))
        guide = workbook.add_worksheet(Text("Guide", "説明").of(lang))
        choices = workbook.add_worksheet("choices")
        choices.hide()
        _members(workbook, members, choices, provision, lang)
        _guide(workbook, guide, provision, lang)


def _members(workbook: Any, sheet: Any, choices: Any, provision: Provision, lang: str) -> None:
    needed = workbook.add_format(HEADER | {"align": "center"})
    optional = workbook.add_format(
        HEADER | {"align": "center", "bg_color": "#DCE4EE", "font_color": "#1F3A5F"}
    )
    label = workbook.add_format({"text_wrap": True, "valign": "bottom", "align": "center", "font_size": 9})
    # As text, so that Excel does not make a date of 4-1.
    as_typed = workbook.add_format({"num_format": "@"})
    write_text(
        sheet, 0, 0, provision.about.text.of(lang), workbook.add_format({"bold": True, "font_size": 14})
    )
    hint = Text(
        "One member in each row. Pale columns may stay blank.",
        "1行に1部材を入力します。淡色の列は省略できます。",
    )
    write_text(sheet, 1, 0, f"{provision.name}: {hint.of(lang)}")
    write_text(sheet, _HEADER_ROW, 0, Text("id", "符号").of(lang), needed)
    sheet.set_column(0, 0, 12, as_typed)
    lists = 0
    for column, step in enumerate(provision.inputs.values(), 1):
        heading = f"{step.name}\n[{step.type.unit.text}]" if step.type.unit.text else step.name
        write_text(sheet, _HEADER_ROW - 1, column, step.about.text.of(lang), label)
        write_text(
            sheet,
            _HEADER_ROW,
            column,
            heading,
            needed if step.required or step.role == "demand" else optional,
        )
        sheet.set_column(
            column, column, max(15, text_width(heading) + 2), None if step.type.numeric else as_typed
        )
        rule = _bound(step)
        if options := _options(step, lang):
            for row, option in enumerate(options, lists):
                write_text(choices, row, 0, option)
            rule = {"validate": "list", "source": f"=choices!$A${lists + 1}:$A${lists + len(options)}"}
            lists += len(options)
        prompt = "\n".join(
            filter(
                None,
                (step.about.text.of(lang), accepted(step, lang), _need(step, provision, lang)),
            )
        )
        # Only a warning: Kitei reads more than Excel can check, such as a number with its own unit.
        rule |= {"input_title": step.name[:32], "input_message": prompt[:255], "error_type": "warning"}
        sheet.data_validation(_HEADER_ROW + 1, column, _HEADER_ROW + ROWS, column, rule)
    longest = max((text_width(step.about.text.of(lang)) for step in provision.inputs.values()), default=0)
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
    for row, step in enumerate(provision.inputs.values(), 1):
        cells = (step.name, step.symbol, step.about.text.of(lang), accepted(step, lang))
        for column, text in enumerate((*cells, _need(step, provision, lang))):
            write_text(sheet, row, column, text, wrapped)
    sheet.freeze_panes(1, 0)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)


def _options(step: Step, lang: str) -> list[str]:
    if step.type.kind == "truth":
        return ["yes", "no"]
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
