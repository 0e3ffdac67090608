"""A member with one input at many values: whether each passes, and how near each turning point is.

A margin is a difference whose sign decides something: the two sides of a comparison, a key and the edge
of a table's band, a divisor and zero. Between the roots of all margins the verdict cannot change.
"""

import math
from collections.abc import Hashable, Iterator, Mapping
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kitei.evaluate.arithmetic.rows import Mask, Value, both, either, some
from kitei.evaluate.evaluation import Evaluation, Locals, Outcome
from kitei.evaluate.judgement import Judgement
from kitei.evaluate.member import Member
from kitei.evaluate.verdict import INCOMPLETE, PASS
from kitei.model.formula import Apply, Call, Comparison, Formula, Integral, Lookup, Solve, names_read
from kitei.model.operations import RELATIONS
from kitei.model.provision import WARNING_ROLES
from kitei.review.dependence import downstream

Floats = NDArray[np.float64]
NEAREST_WHOLES = 32
"""`floor` and `ceil` turn without end. This many turns are followed on each side of the member's own."""
_NOISE = 1e-13


class Probed(NamedTuple):
    passes: NDArray[np.bool_]
    margins: dict[Hashable, Floats]
    """NaN where the member does not come to that margin."""


class Probe:
    def __init__(self, member: Member, name: str) -> None:
        self.provision, self.step = member.provision, member.provision.steps[name]
        self.fixed = {other: given.value for other, given in member.given.items()}
        self.varying = downstream(self.provision, [name])
        bodies = (self.provision.steps[other].body for other in self.varying)
        self.costly = any(
            isinstance(node, Solve)
            and any(isinstance(inner, Integral) for inner in node.walk())
            and not self.varying.isdisjoint(names_read(node.walk()))
            for body in bodies
            if body
            for node in body.walk()
        )
        """Whether each value needs an integral equation solved. Then only the checks are followed."""
        ignored = (*WARNING_ROLES, "value") if self.costly else WARNING_ROLES
        self.followed = {other for other in self.varying if self.provision.steps[other].role not in ignored}
        self.lacking = 0
        """The inputs for want of which some value was left undecided, as gaps."""
        self.solved: dict[Formula, Outcome] = {}
        self.wholes: dict[Hashable, int] = {}

    def at(self, values: Floats) -> Probed:
        """The first call's first value should be the member's own."""
        if not self.costly:
            return self._at(values, values)
        # A few compiled solutions are quicker than one on arrays.
        each = [self._at(values[n : n + 1], value) for n, value in enumerate(values.tolist())]
        keys = dict.fromkeys(key for probed in each for key in probed.margins)
        margins = {key: np.hstack([probed.margins.get(key, np.nan) for probed in each]) for key in keys}
        return Probed(np.hstack([probed.passes for probed in each]), margins)

    def _at(self, values: Floats, given: Value) -> Probed:
        with np.errstate(all="ignore"):
            run = _Watched(self, self.fixed | {self.step.name: given})
            judgement = Judgement(run)
        passes = np.full(len(values), True)
        passes &= np.logical_not(either(*map(judgement.false, run.plan.requires)))
        for bound in self.step.bounds:
            passes &= RELATIONS[bound.relation](values, bound.value)
            run.margins[bound] = values - bound.value
        undecided = np.where(passes & (judgement.verdict == INCOMPLETE), judgement.missing, 0)
        self.lacking |= int(np.bitwise_or.reduce(undecided))
        return Probed(passes & (judgement.verdict == PASS), run.margins)

    def judged(self, value: float) -> Judgement:
        return Judgement(_Watched(self, self.fixed | {self.step.name: value}))


class _Watched(Evaluation):
    """The ordinary evaluation, which also notes each margin that varies."""

    def __init__(self, probe: Probe, given: Mapping[str, Value]) -> None:
        self.margins: dict[Hashable, Floats] = {}
        self._probe = probe
        self._outcomes: dict[Formula, Outcome] = {}
        self._calls: tuple[Formula, ...] = ()
        self._iterating = False
        super().__init__(probe.provision, given)

    def formula(self, node: Formula, rows: Mask = True, local: Locals = {}) -> Outcome:  # noqa: B006 (only read)
        if self._iterating:
            return super().formula(node, rows, local)
        calls = self._calls
        if isinstance(node, Solve | Integral):
            outcome = self._iterated(node, rows, local)
        else:
            self._calls += (node,) * isinstance(node, Call)
            outcome = super().formula(node, rows, local)
        self._calls, self._outcomes[node] = calls, outcome
        if isinstance(node, Comparison | Lookup | Apply) and self._step in self._probe.followed:
            for number, (left, right, gaps) in enumerate(self._turns(node)):
                if np.ndim(margin := left - right) or self._probe.costly:
                    margin = np.where(abs(margin) <= _NOISE * abs(right), 0.0, margin)
                    self.margins[calls, node, number] = np.where(both(rows, gaps == 0), margin, np.nan)
        return outcome

    def _iterated(self, node: Solve | Integral, rows: Mask, local: Locals) -> Outcome:
        """What does not rest on the varied input is solved only once."""
        names, solved = names_read(node.walk()), self._probe.solved
        if node in solved:
            for name in names:
                self.read(name, rows)
            return solved[node]
        self._iterating = True
        outcome = super().formula(node, rows, local)
        self._iterating = False
        if not local and some(rows) and self._probe.varying.isdisjoint(names) and not np.any(outcome[1]):
            solved[node] = outcome
        return outcome

    def _turns(self, node: Comparison | Lookup | Apply) -> Iterator[tuple[Value, Value, Value]]:
        args = [self._outcomes[arg] for arg in node.args]
        if isinstance(node, Lookup):
            for key, (value, gaps) in zip(node.table.keys, args, strict=True):
                edges = {edge for band in key.bands for edge in (band.low, band.high) if math.isfinite(edge)}
                yield from ((value, edge, gaps) for edge in sorted(edges) if key.type.numeric)
        elif isinstance(node, Comparison) or node.operation in ("min", "max"):
            pairs = pairwise(args) if isinstance(node, Comparison) else combinations(args, 2)
            yield from ((a, b, a_gaps | b_gaps) for (a, a_gaps), (b, b_gaps) in pairs)
        elif node.operation in ("/", "^", "sqrt", "abs", "ln", "log10"):
            value, gaps = args[node.operation == "/"]
            yield value, 0.0, gaps
        elif node.operation in ("asin", "acos", "acosh", "atanh"):
            value, gaps = args[0]
            yield from ((value, edge, gaps) for edge in (-1.0, 1.0))
        elif node.operation == "atan2":
            yield from ((value, 0.0, gaps) for value, gaps in args)
        elif node.operation in ("floor", "ceil", "round") and np.ndim(args[0][0]):
            value, gaps = args[0]
            value = value + 0.5 * (node.operation == "round")
            own = self._probe.wholes.setdefault((self._calls, node), round(float(value[0])))
            yield from ((value, float(own + n), gaps) for n in range(-NEAREST_WHOLES, NEAREST_WHOLES + 1))
