"""The points of a declared plot."""

import itertools
from typing import NamedTuple

from kitei.errors import InputError
from kitei.evaluate.inputs import Given
from kitei.evaluate.member import Member, check_member
from kitei.model.evidence import Plot
from kitei.model.formula import Formula, names_read
from kitei.model.provision import Provision

_INTERVALS, _HALVINGS = 96, 7
_WITH_SOLVING = 16, 4
_JUMP = 0.06
"""An interval over which a curve moves by more than this share of its range is looked at more closely."""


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
    """The example itself."""


def sweep(provision: Provision, plot: Plot) -> Sweep:
    """In newtons and millimetres. Empty if the example does not give the ends."""
    try:
        member = check_member(provision, plot.example.given)
    except InputError:
        return Sweep([], None)
    (low, low_gaps), (high, high_gaps) = map(member.run.formula, (plot.low, plot.high))
    if low_gaps or high_gaps:
        return Sweep([], None)
    swept = plot.variable in provision.inputs
    intervals, halvings = _WITH_SOLVING if swept and provision.solves else (_INTERVALS, _HALVINGS)
    points = [_point(member, plot, low + (high - low) * n / intervals) for n in range(intervals + 1)]
    heights = [y for point in points for y in point.ys if y is not None]
    jump = max(_JUMP, 2 / intervals) * (max(heights, default=0) - min(heights, default=0))
    for _ in range(halvings):
        abrupt = [(a.at + b.at) / 2 for a, b in itertools.pairwise(points) if _abrupt(a, b, jump)]
        points = sorted(
            [*points, *(_point(member, plot, at) for at in abrupt[:intervals])], key=lambda p: p.at
        )
    own = member.run.values[plot.variable] if swept and not member.run.gaps[plot.variable] else None
    within = own is not None and min(low, high) <= own <= max(low, high)
    return Sweep(points, _point(member, plot, own) if own is not None and within else None)


def _abrupt(a: Point, b: Point, jump: float) -> bool:
    moves = (abs(y - then) for y, then in zip(a.ys, b.ys, strict=True) if y is not None and then is not None)
    return a.covered != b.covered or any(move > jump > 0 for move in moves)


def _point(member: Member, plot: Plot, at: float) -> Point:
    nothing = Point(at, None if plot.against else at, (None,) * len(plot.curves), (False,) * len(plot.curves))
    if step := member.provision.inputs.get(plot.variable):
        if not step.within_bounds(at):
            return nothing
        at = float(round(at)) if step.type.kind == "count" else at
        try:
            member = member.with_input(step.name, Given(at, ""))
        except InputError:
            return nothing
    if plot.against and member.run.gaps[plot.against]:
        return nothing
    outcomes = [member.run.formula(curve, True, {plot.variable: at}) for curve in plot.curves]
    ys = tuple(None if gaps else float(value) for value, gaps in outcomes)
    covered = (y is not None and _covered(member, curve) for y, curve in zip(ys, plot.curves, strict=True))
    return Point(at, member.run.values[plot.against] if plot.against else at, ys, tuple(covered))


def _covered(member: Member, curve: Formula) -> bool:
    return not any(member.judgement.beyond.get(name) for name in names_read(curve.walk()))
