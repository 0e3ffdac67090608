"""Plots worked out in the picture's own coordinates: axes, curves, shaded regions and specimens."""

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from kitei.errors import InputError
from kitei.evaluate.member import Member, check_member
from kitei.model.about import usual_symbol
from kitei.model.evidence import Plot
from kitei.model.formula import Call, Formula, Reference
from kitei.model.provision import Provision, Step
from kitei.publish.figures.sweep import Point, marked, sweep
from kitei.review.validation import BAND, Validation
from kitei.text import Text
from kitei.units.showing import show_number
from kitei.units.systems import in_si
from kitei.units.unit import Unit

LEFT, RIGHT, TOP, BOTTOM = 62, 384, 26, 250


class Axis:
    """Round ticks that take in all the values, from zero unless they are ratios far from it."""

    def __init__(
        self,
        values: Iterable[float],
        start: int,
        end: int,
        symbol: str,
        unit: Unit,
        tight: bool = False,
        whole: bool = False,
    ) -> None:
        """A `tight` axis ends with the values, so that it shows no stretch that was not evaluated.

        A `whole` one is of a count.
        """
        numbers = [value / unit.factor for value in values]
        low, high = min(numbers), max(numbers)
        if (low > 0 and (unit.text or low <= 0.5 * high) and not tight) or math.isclose(low, high):
            low, high = min(low, 0.0), max(high, 0.0) or float(low == 0)
        power = 10.0 ** math.floor(math.log10((high - low) / 6))
        step = next(n * power for n in (1, 2, 5, 10) if (high - low) / (n * power) <= 7)
        step = max(step, 1.0) if whole else step
        if not tight:
            low, high = math.floor(low / step + 1e-3) * step, math.ceil(high / step - 1e-3) * step
        self.symbol, self.unit, self.start, self.end, self.range = symbol, unit, start, end, (low, high)
        self.whole = whole
        decimals = max(-math.floor(math.log10(step) + 1e-9), 0)
        marks = (n * step for n in range(math.ceil(low / step - 0.02), math.floor(high / step + 0.02) + 1))
        self.ticks = [(self.place(mark * unit.factor), _tick(mark, decimals)) for mark in marks]
        self.step: Step | None = None
        """What it measures, if that is one value."""
        self.zero = self.place(0.0) if low < 0 < high else None

    def place(self, value: float) -> float:
        low, high = self.range
        return round(
            self.start + (self.end - self.start) * (value / self.unit.factor - low) / (high - low), 1
        )


class Curve(NamedTuple):
    formula: Formula
    path: str
    extrapolated: str


class Mark(NamedTuple):
    """A member, or one of its load cases."""

    x: float
    y: float
    label: str
    verdict: str


@dataclass
class Chart:
    x: Axis
    y: Axis
    curves: list[Curve] = field(default_factory=list)
    shaded: list[tuple[float, float]] = field(default_factory=list)
    """The start and the width of each stretch that is out of scope."""
    dots: list[tuple[float, float, Text]] = field(default_factory=list)
    marks: list[Mark] = field(default_factory=list)
    guides: list[tuple[float, float, str]] = field(default_factory=list)
    """The far end and the label of each line from the origin."""


def plot_chart(provision: Provision, plot: Plot) -> Chart | None:
    """For the plot's own example. None if no point has a value."""
    try:
        member = check_member(provision, plot.example.given)
    except InputError:
        return None
    return member_chart(plot, [("", member)])


def member_chart(plot: Plot, cases: Sequence[tuple[str, Member]], si: bool = False) -> Chart | None:
    """The curves of the first of these named cases, with the points of them all."""
    member = cases[0][1]
    swept, own = sweep(member, plot)
    points = [(point.x, point) for point in swept if point.x is not None]
    if not any(y is not None for _, point in points for y in point.ys):
        return None
    marks = [Mark(x, y, label, case.verdict.value) for label, case in cases for x, y in marked(case, plot)]
    chart = Chart(*_axes(member.provision.declared, plot, points, marks, si))
    placed = [(chart.x.place(x), point) for x, point in points]
    for number, formula in enumerate(plot.curves):
        chart.curves.append(Curve(formula, *(_path(placed, chart.y, number, kind) for kind in (True, False))))
    for covered, pairs in itertools.groupby(itertools.pairwise(placed), key=_covered):
        ends = [x for pair in pairs for x, _ in pair]
        chart.shaded += [] if covered or plot.along else [(min(ends), round(max(ends) - min(ends), 1))]
    chart.marks = [mark._replace(x=chart.x.place(mark.x), y=chart.y.place(mark.y)) for mark in marks]
    for point in swept if plot.over else [own] if own and not plot.marking else []:
        ys = (y for y, covered in zip(point.ys, point.covered, strict=True) if y is not None and covered)
        name = Text("" if plot.over else plot.example.name)
        chart.dots += [(chart.x.place(point.x), chart.y.place(y), name) for y in ys if point.x is not None]
    return chart


def _axes(
    provision: Provision, plot: Plot, points: list[tuple[float, Point]], marks: list[Mark], si: bool
) -> tuple[Axis, Axis]:
    if plot.along:
        symbol, type_ = _symbol(provision, plot.along), plot.along.type
    elif step := provision.steps.get(plot.against or plot.variable):
        symbol, type_ = step.symbol, step.type
    else:
        symbol, type_ = usual_symbol(plot.variable), plot.type
    up, name = plot.curves[0].type, _symbol(provision, plot.curves[0]) if len(plot.curves) == 1 else ""
    x_unit, y_unit = (in_si(each.unit) if si else each.unit for each in (type_, up))
    xs = [x for x, _ in points] + [mark.x for mark in marks]
    ys = [y for _, point in points for y in point.ys if y is not None] + [mark.y for mark in marks]
    by_count = bool(plot.over) and up.kind == "count"
    x_axis, y_axis = (
        Axis(xs, LEFT, RIGHT, symbol, x_unit, tight=not plot.along, whole=type_.kind == "count"),
        Axis(ys, BOTTOM, TOP, name, y_unit, tight=by_count, whole=up.kind == "count"),
    )
    x_axis.step = (
        _step(provision, plot.along) if plot.along else provision.steps.get(plot.against or plot.variable)
    )
    y_axis.step = _step(provision, plot.curves[0]) if name else None
    return x_axis, y_axis


def specimens_chart(validation: Validation) -> Chart | None:
    """Measured against calculated."""
    unit, symbol = validation.step.type.unit, validation.step.symbol
    tests = [
        (test.calculated * unit.factor, test.measured * unit.factor, test.label)
        for test in validation.tests
        if test.ratio and test.calculated and test.measured
    ]
    if not tests:
        return None
    values = [0.0, *(value for test in tests for value in test[:2])]
    side = LEFT + BOTTOM - TOP
    chart = Chart(Axis(values, LEFT, side, symbol, unit), Axis(values, BOTTOM, TOP, symbol, unit))
    chart.dots = [(chart.x.place(x), chart.y.place(y), label) for x, y, label in tests]
    size, band = BOTTOM - TOP, f"{BAND:.0%}".replace("%", " %")
    chart.guides = [
        (side, TOP, ""),
        (round(LEFT + size / (1 + BAND), 1), TOP, f"+{band}"),
        (side, round(BOTTOM - size * (1 - BAND), 1), f"−{band}"),
    ]
    return chart


def _covered(pair: tuple[tuple[float, Point], ...]) -> bool:
    return all(any(point.covered) for _, point in pair)


def _path(placed: Sequence[tuple[float, Point]], axis: Axis, curve: int, covered: bool) -> str:
    def moves() -> Iterator[str]:
        drawing = False
        for (x, this), (to_x, then) in itertools.pairwise(placed):
            y, to_y = this.ys[curve], then.ys[curve]
            if y is None or to_y is None or (this.covered[curve] and then.covered[curve]) != covered:
                drawing = False
                continue
            yield f"M{x} {axis.place(y)}" * (not drawing) + f"L{to_x} {axis.place(to_y)}"
            drawing = True

    return "".join(moves())


def _step(provision: Provision, curve: Formula) -> Step | None:
    return provision.steps[curve.name] if isinstance(curve, Reference) and not curve.local else None


def _symbol(provision: Provision, curve: Formula) -> str:
    if step := _step(provision, curve):
        return step.symbol
    return curve.function.symbol if isinstance(curve, Call) else ""


def _tick(number: float, decimals: int) -> str:
    text = f"{number:.{decimals}f}" if number and decimals <= 5 and abs(number) < 1e7 else show_number(number)
    return text.replace("-", "−")
