"""The plots that show a member itself: those that mark it, and those of its items."""

from collections.abc import Sequence
from typing import NamedTuple

from kitei.evaluate.member import Member
from kitei.model.evidence import Plot
from kitei.model.formula import names_read
from kitei.publish.figures.charts import Chart, member_chart

MOST_OF_ONE_PLOT = 6


class Figure(NamedTuple):
    plot: Plot
    chart: Chart


def figures_of(cases: Sequence[tuple[str, Member]]) -> list[Figure]:
    """Of a member's load cases, by their names. Those that have the same curves share a figure."""
    first, found = cases[0][1], []
    for plot in first.source.provision.plots:
        if not plot.marking and not plot.over:
            continue
        alike: dict[object, list[tuple[str, Member]]] = {}
        for name, case in cases:
            alike.setdefault(_what_shapes(plot, case.source), []).append((name, case.source))
        for some in list(alike.values())[:MOST_OF_ONE_PLOT]:
            chart = member_chart(plot, some, si=first.shown_in().system == "si")
            if chart and (chart.marks or chart.dots):
                found.append(Figure(plot, chart))
    return found


def _what_shapes(plot: Plot, member: Member) -> object:
    """The given values that the curves rest on."""
    written = member.provision.declared.steps
    formulas = (*plot.curves, plot.low, plot.high, *filter(None, [plot.along]))
    waiting = [name for formula in formulas for name in names_read(formula.walk())]
    waiting += filter(None, [plot.against])
    shaping: set[str] = set()
    while waiting:
        name = waiting.pop()
        if name not in shaping and (plot.over or name != plot.variable):
            shaping.add(name)
            waiting += written[name].reads
    steps = member.provision.steps
    return tuple(
        (name, given.value) for name, given in member.given.items() if steps[name].declared in shaping
    )
