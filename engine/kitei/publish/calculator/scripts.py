"""The calculator's scripts. They are classic ones, since a page opened from a folder cannot load a module."""

import datetime
from collections.abc import Sequence

from kitei.compile.javascript.description import Data, Description
from kitei.compile.javascript.module import as_data, checker_arguments, shared_code
from kitei.model.evidence import Plot
from kitei.model.provision import Provision, Step
from kitei.publish.calculator.plots import live_plots
from kitei.publish.figures.charts import Chart
from kitei.publish.rendering import asset
from kitei.units.systems import in_si, is_older

_PARTS = ("parts", "fields", "member_file", "answers", "plots", "start")


def shared_script() -> str:
    parts = (str(asset(f"calculator/{part}.js")) for part in _PARTS)
    return "\n".join(['(() => {\n"use strict";', shared_code(), *parts, "})();\n"])


def provision_script(provision: Provision, plots: Sequence[tuple[Plot, Chart | None]]) -> str:
    editions = (
        f"[{as_data(day and day.isoformat())}, {checker_arguments(_ForPage(edition))}]"
        for day, edition in editions_of(provision)
    )
    return f"kiteiCalculator([{', '.join(editions)}], [{', '.join(live_plots(provision, plots))}]);\n"


def editions_of(provision: Provision) -> list[tuple[datetime.date | None, Provision]]:
    """Each with a day on which it holds."""
    dated = [(edition.since or edition.until, edition.provision) for edition in provision.editions]
    return dated or [(None, provision)]


class _ForPage(Description):
    """It gives out every value that the page shows a formula for, also in Japanese and in SI."""

    def __init__(self, provision: Provision) -> None:
        formulas = provision.having("value", "applies", "exception", "tested", "crosscheck").values()
        super().__init__(provision, (s.name for s in formulas if not s.guard))

    def typed(self, step: Step) -> Data:
        data, unit = super().typed(step), step.type.unit
        if is_older(unit):
            data["si"] = {"shown": in_si(unit).text, "factor": in_si(unit).factor}
        if step.type.kind == "choice" and step.role == "value":
            data["japanese"] = [option.label("ja") for option in step.type.choice.options]
        return data
