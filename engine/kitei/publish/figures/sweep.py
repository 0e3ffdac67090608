"""The points of a declared plot, for one member."""

import itertools
from typing import NamedTuple

from kitei.errors import InputError
from kitei.evaluate.inputs import Given
from kitei.evaluate.member import Member
from kitei.model.evidence import Plot
from kitei.model.formula import Formula, Reference, names_read
from kitei.model.unrolling import unrolled_formulas

_INTERVALS, _HALVINGS = 96, 7
_OF_COSTLY_MEMBERS = 16, 4
_OF_MEMBERS_WITH_LISTS = 48, 4
_JUMP = 0.06
"""An interval over which a curve moves by more than this share of its range is looked at more closely."""
_JUMP_OF_A_BOUNDARY = 0.02
"""Less, since a reader looks at which side of a boundary the member lies on."""


class Point(NamedTuple):
    at: float
    """The variable."""
    x: float | None
    ys: tuple[float | None, ...]
    covered: tuple[bool, ...]
    """For each curve, whether it has a value within the limits."""


class Sweep(NamedTuple):
    points: list[Point]
    own: Point | None
    """The member itself."""


def sweep(member: Member, plot: Plot) -> Sweep:
    """In newtons and millimetres. Empty if the member does not give the ends."""
    if plot.over:
        return Sweep(_items(member, plot), None)
    provision = member.provision
    low, high = (_value(member, _Plotted.of(member, end)[0]) for end in (plot.low, plot.high))
    if low is None or high is None:
        return Sweep([], None)
    swept, curves = plot.variable in provision.inputs, _Curves(member, plot)
    intervals, halvings = _INTERVALS, _HALVINGS
    if swept and (provision.solves or provision.lists):
        intervals, halvings = _OF_COSTLY_MEMBERS if provision.solves else _OF_MEMBERS_WITH_LISTS
    points = [curves.at(low + (high - low) * n / intervals) for n in range(intervals + 1)]
    share = _JUMP_OF_A_BOUNDARY if plot.along else max(_JUMP, 2 / intervals)
    rise = share * _extent([y for point in points for y in point.ys])
    run = share * _extent([point.x for point in points]) if plot.along else 0.0
    for _ in range(halvings):
        abrupt = [(a.at + b.at) / 2 for a, b in itertools.pairwise(points) if _abrupt(a, b, run, rise)]
        points = sorted([*points, *map(curves.at, abrupt[:intervals])], key=lambda point: point.at)
    own = member.run.values[plot.variable] if swept and not member.run.gaps[plot.variable] else None
    within = own is not None and min(low, high) <= own <= max(low, high)
    return Sweep(points, curves.at(own) if own is not None and within else None)


def marked(member: Member, plot: Plot) -> list[tuple[float, float]]:
    """The member's own points, across and then up. A value that is withheld is not drawn."""
    if not plot.marking:
        return []
    ups, acrosses = (_Plotted.of(member, formula) for formula in plot.marking)
    count = max(len(ups), len(acrosses))
    pairs = zip(acrosses * count, ups * count, range(count), strict=False)
    found = [
        (_value(member, x), _value(member, y)) for x, y, _ in pairs if x.shown(member) and y.shown(member)
    ]
    return [(x, y) for x, y in found if x is not None and y is not None]


class _Plotted(NamedTuple):
    formula: Formula
    reads: tuple[str, ...]

    @classmethod
    def of(cls, member: Member, formula: Formula) -> list["_Plotted"]:
        """One, or one for each item whose values it reads."""
        written = unrolled_formulas(member.provision, formula) if member.provision.lists else [formula]
        return [cls(each, names_read(each.walk())) for each in written]

    def covered(self, member: Member) -> bool:
        return not any(member.judgement.beyond.get(name) for name in self.reads)

    def shown(self, member: Member) -> bool:
        return not any(member.judgement.withheld.get(name) for name in self.reads)


class _Curves:
    def __init__(self, member: Member, plot: Plot) -> None:
        self.member, self.plot = member, plot
        self.curves = [_Plotted.of(member, curve)[0] for curve in plot.curves]
        along = Reference(plot.type, (), plot.against) if plot.against else plot.along
        self.along = _Plotted.of(member, along)[0] if along else None

    def at(self, at: float) -> Point:
        member, count = self.member, len(self.curves)
        nothing = Point(at, None if self.along else at, (None,) * count, (False,) * count)
        if step := member.provision.inputs.get(self.plot.variable):
            if not step.within_bounds(at):
                return nothing
            at = float(round(at)) if step.type.kind == "count" else at
            try:
                member = member.with_input(step.name, Given(at, ""))
            except InputError:
                return nothing
        local = {self.plot.variable: at}
        x = _value(member, self.along, local) if self.along else at
        return nothing if x is None else _point(member, at, x, self.curves, local)


def _items(member: Member, plot: Plot) -> list[Point]:
    """In the order of a count such as the storey, if one is plotted, and otherwise from left to right."""
    assert plot.along
    count = len(member.provision.labels[plot.over])
    columns = [(_Plotted.of(member, formula) * count)[:count] for formula in (plot.along, *plot.curves)]
    points = []
    for along, *curves in zip(*columns, strict=True):
        x, first = _value(member, along), _value(member, curves[0])
        if x is None or first is None or not along.shown(member):
            return []  # a line through the others would pass for the whole
        points.append(_point(member, first if plot.curves[0].type.kind == "count" else x, x, curves, {}))
    return sorted(points, key=lambda point: point.at)


def _point(member: Member, at: float, x: float, curves: list[_Plotted], local: dict[str, float]) -> Point:
    ys = tuple(_value(member, curve, local) for curve in curves)
    covered = (y is not None and curve.covered(member) for y, curve in zip(ys, curves, strict=True))
    return Point(at, x, ys, tuple(covered))


def _value(member: Member, plotted: _Plotted, local: dict[str, float] | None = None) -> float | None:
    value, gaps = member.run.formula(plotted.formula, True, local or {})
    return None if gaps else float(value)


def _extent(values: list[float | None]) -> float:
    known = [value for value in values if value is not None]
    return max(known, default=0) - min(known, default=0)


def _abrupt(a: Point, b: Point, run: float, rise: float) -> bool:
    moves = [(a.x, b.x, run), *((y, then, rise) for y, then in zip(a.ys, b.ys, strict=True))]
    far = (abs(one - other) > most > 0 for one, other, most in moves if one is not None and other is not None)
    return a.covered != b.covered or any(far)
