"""What may be typed for an input, and what happens if it is left out."""

import re

from kitei.explain.notation import Notation
from kitei.model.provision import Step
from kitei.text import Text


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
    return Text("optional", "任意").of(lang) * step.optional


def _usual_size(sizes: list[str]) -> str:
    """The middle one of the series that is listed first, such as D6 to D51."""
    series = [size for size in sizes if re.sub("[0-9.]+", "0", size) == re.sub("[0-9.]+", "0", sizes[0])]
    return series[len(series) // 2]
