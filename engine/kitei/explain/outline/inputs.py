"""What may be typed for an input, and what happens if it is left out."""

import re
from collections.abc import Mapping

from kitei.explain.notation import Notation
from kitei.model.formula import Body, names_read
from kitei.model.provision import RULE_ROLES, WARNING_ROLES, Step
from kitei.text import Text

_ASIDE = ("require", *WARNING_ROLES)


def accepted(step: Step, lang: str) -> str:
    """What may be typed for an input."""
    type_ = step.type
    if step.role == "list":
        return Text("list of items", "項目の並び").of(lang)
    if type_.numeric:
        kind = Text("count", "個数") if type_.kind == "count" else Text("number", "数値")
        return ", ".join([type_.unit.text or kind.of(lang), *(f"{b.relation} {b.text}" for b in step.bounds)])
    if type_.kind == "group":
        size = _usual_size(type_.choice.names)
        return f"4-{size}, 4+2-{size}, …"
    return " | ".join(option.label(lang) for option in type_.choice.options) or Text(
        "yes | no", "はい | いいえ"
    ).of(lang)


def need(step: Step, notation: Notation) -> str:
    """What happens if an input is left out."""
    lang = notation.lang
    if not step.in_force:
        return Text("for another edition", "他の版で使用").of(lang)
    if step.role == "confirm":
        return Text("a person confirms it", "人が確認する").of(lang)
    if step.role == "value":
        return Text("computed unless given", "未入力なら算定").of(lang)
    if step.body:
        default = notation.write(step.body.formulas[0])
        return Text(f"default {default}", f"既定値 {default}").of(lang)
    if step.role == "demand":
        return Text("demand: needed to pass", "適合の判定に必要").of(lang)
    if step.optional:
        return Text("optional", "任意").of(lang)
    return (
        ""
        if step.name in _always_read(notation.steps)
        else Text("where needed", "該当する場合に必要").of(lang)
    )


def _always_read(steps: Mapping[str, Step]) -> set[str]:
    """All but what only some cases of a formula read, as the diameter of a column that may be round."""
    read = {name for step in steps.values() if step.role not in _ASIDE for name in step.reads}
    ends = (step for name, step in steps.items() if name not in read and step.role not in _ASIDE)
    reached = {step.name for step in ends if step.role in RULE_ROLES or not step.inner}
    for step in reversed(list(steps.values())):
        if step.name in reached:
            reached.update(step.under, _read_in_every_case(step.body), [step.within])
    return reached


def _read_in_every_case(body: Body | None) -> set[str]:
    branches = body.branches if body else ()
    tested = {name for case in branches if case.condition for name in names_read(case.condition.walk())}
    values = [set(names_read(case.value.walk()) if case.value else ()) for case in branches]
    return tested | set.intersection(*values or [set()])


def _usual_size(sizes: list[str]) -> str:
    """The middle one of the series that is listed first, such as D6 to D51."""
    series = [size for size in sizes if re.sub("[0-9.]+", "0", size) == re.sub("[0-9.]+", "0", sizes[0])]
    return series[len(series) // 2]
