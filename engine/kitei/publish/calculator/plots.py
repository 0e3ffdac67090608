"""A page's plots, compiled so that the calculator can draw them again for another member.

A plot's formulas become steps of a copy of the provision, so a limit withholds them like any value.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from kitei.compile.javascript.code import function_of
from kitei.compile.javascript.description import Data, Description
from kitei.compile.javascript.module import as_data
from kitei.compile.lowering.outputs import Lowering
from kitei.model.about import About
from kitei.model.evidence import Plot
from kitei.model.formula import Body, Branch, Call, Constant, Formula, Function, Reference
from kitei.model.lists import list_read
from kitei.model.provision import Provision, Step
from kitei.model.types import PLAIN
from kitei.publish.figures.charts import Axis, Chart

_VARIABLE = "plotted at"
_UNUSED = Constant(PLAIN, (), 0.0, "0")


def live_plots(provision: Provision, plots: Sequence[tuple[Plot, Chart | None]]) -> Iterator[str]:
    """Each as a JavaScript object."""
    drawn = {place: (plot, chart) for place, (plot, chart) in enumerate(plots) if chart}
    if not drawn:
        return
    variable = Step(_VARIABLE, "input", PLAIN, About(), provision.span, provision.name, _VARIABLE, open=True)
    asking = replace(
        provision,
        steps=provision.steps | {_VARIABLE: variable},
        inputs=provision.inputs | {_VARIABLE: variable},
    )
    added = {place: _steps(asking, plot, place) for place, (plot, _) in drawn.items()}
    plotting = replace(asking, steps=asking.steps | {s.name: s for some in added.values() for s in some})
    lowering, description = Lowering(plotting), Description(plotting)
    for place, (plot, chart) in drawn.items():
        names = [step.name for step in added[place]]
        program = lowering.program({"values": names, "available": names, "contradictions": None})
        facts = {
            "place": place,
            "slot": description.slots.get(plot.variable, description.slots[_VARIABLE]),
            "curves": len(plot.curves),
            "marking": bool(plot.marking),
            "over": bool(plot.over),
            "x": _axis(chart.x),
            "y": _axis(chart.y),
        }
        yield f"{{ ...{as_data(facts)}, form: {function_of(program, description.slots, description.lists)} }}"


def _steps(provision: Provision, plot: Plot, place: int) -> list[Step]:
    """In the order that plots.js takes them: the ends, the mark, the horizontal axis and the curves."""
    swept = plot.variable in provision.inputs
    along = plot.along or Reference(
        plot.type, (), plot.against or plot.variable, local=not (plot.against or swept)
    )
    drawn = [f if swept or plot.over else _at_the_variable(f, plot, provision) for f in (along, *plot.curves)]
    ends = (_UNUSED, _UNUSED) if plot.over else (plot.low, plot.high)
    formulas = (*ends, *(plot.marking or (_UNUSED, _UNUSED)), *drawn)
    return [_step(f"plot {place} {number}", each, provision) for number, each in enumerate(formulas)]


def _step(name: str, formula: Formula, provision: Provision) -> Step:
    step = Step(name, "value", formula.type, About(), provision.span, provision.name, name)
    return replace(step, body=Body((Branch(formula),)), within=list_read(formula, provision.steps))


def _at_the_variable(formula: Formula, plot: Plot, provision: Provision) -> Formula:
    parameters, body = ((plot.variable, plot.type),), Body((Branch(formula),))
    function = Function("curve", parameters, formula.type, body, About(), provision.span, provision.name, 0)
    return Call(formula.type, (Reference(plot.type, (), _VARIABLE),), function)


def _axis(axis: Axis) -> Data:
    low, high = axis.range
    ends = {"start": axis.start, "end": axis.end, "low": low, "high": high}
    return ends | {"factor": axis.unit.factor, "whole": axis.whole}
