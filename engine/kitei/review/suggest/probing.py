"""A member with one input at many values: whether each passes, and how near each turning point is.

A margin is a difference whose sign decides something: the two sides of a comparison, a key and the edge
of a table's band, a divisor and zero. Between the roots of all margins the verdict cannot change.
"""

import math
from collections.abc import Hashable, Iterator
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kitei.evaluate.arithmetic.rows import Mask, Value, both, either, some, unless, where
from kitei.evaluate.evaluation import Locals, Outcome
from kitei.evaluate.judgement import Judgement
from kitei.evaluate.member import Member
from kitei.evaluate.verdict import FAIL, INCOMPLETE, OUT_OF_SCOPE, PASS
from kitei.model.formula import (
    Apply,
    Call,
    Comparison,
    Constant,
    Formula,
    Integral,
    Lookup,
    Solve,
    names_read,
)
from kitei.model.operations import RELATIONS
from kitei.model.provision import WARNING_ROLES
from kitei.review.dependence import upstream
from kitei.review.suggest.blocking_clause import Clause, exemption_clause, obstacle
from kitei.review.suggest.variation import Variation, Varied

Floats = NDArray[np.float64]
Margin = tuple[str, Hashable]
"""The step that it is in, and its place there."""
NEAREST_WHOLES = 32
"""`floor` and `ceil` turn without end. This many turns are followed on each side of the member's own."""
_NOISE = 1e-13
_ITERATED, _TURNING = (Solve, Integral), (Comparison, Lookup, Apply)


class Probed(NamedTuple):
    passes: NDArray[np.bool_]
    margins: dict[Margin, Floats]
    """NaN where the member does not come to that margin."""
    unmet: dict[frozenset[str], NDArray[np.bool_]]
    """Where each check is not met, by the steps that it rests on. Only their margins can change that."""


class Probe(Variation):
    def __init__(self, member: Member, name: str) -> None:
        super().__init__(member, name)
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
        exempt = member.judgement.exempt
        self._applying = [name for name in self.provision.checks if name in exempt and not exempt[name]]
        self._behind: dict[str, frozenset[str]] = {}
        self.lacking = 0
        """The inputs for want of which some value was left undecided, as gaps."""
        self.lifts = False
        """Whether some value was refused only because it lifts a check that it does not meet."""
        self.settled: dict[Formula, tuple[Outcome, tuple[str, ...]] | None] = {}
        """The outcome of each formula that does not rest on the input, and what it reads. Else None."""
        self.wholes: dict[Hashable, int] = {}

    def at(self, values: Floats) -> Probed:
        """The first call's first value should be the member's own."""
        if not self.costly:
            return self._at(values, values)
        # A few compiled solutions are quicker than one on arrays.
        each = [self._at(values[n : n + 1], value) for n, value in enumerate(values.tolist())]
        keys = dict.fromkeys(key for probed in each for key in probed.margins)
        margins = {key: np.hstack([probed.margins.get(key, np.nan) for probed in each]) for key in keys}
        return Probed(np.hstack([probed.passes for probed in each]), margins, {})

    def _at(self, values: Floats, given: Value) -> Probed:
        with np.errstate(all="ignore"):
            run = _Watched(self, given)
            judgement = Judgement(run)
        passes = np.full(len(values), True)
        for name in run.plan.requires:
            passes &= judgement.false(name) ^ True
        for bound in self.step.bounds:
            passes &= RELATIONS[bound.relation](values, bound.value)
            run.margins[self.step.name, bound] = values - bound.value
        if some(judgement.missing != 0):
            undecided = np.where(passes & (judgement.verdict == INCOMPLETE), judgement.missing, 0)
            self.lacking |= int(np.bitwise_or.reduce(undecided))
        escaped = either(False, *(rows for _, rows in self._escapes(judgement)))
        self.lifts |= bool(some(passes & escaped & (judgement.verdict >= PASS)))
        passes &= escaped ^ True
        return Probed(passes & (judgement.verdict == PASS), run.margins, dict(self._unmet(judgement)))

    def _unmet(self, judgement: Judgement) -> Iterator[tuple[frozenset[str], Mask]]:
        """A used provision's limit is left out: whether it counts rests on more than it reads."""
        for name, status in (judgement.statuses | dict.fromkeys(judgement.run.plan.requires, FAIL)).items():
            unmet = both(judgement.false(name), (status == FAIL) | (status == OUT_OF_SCOPE))
            if some(unmet) and name not in judgement.run.plan.inner_limits:
                if name not in self._behind:
                    self._behind[name] = frozenset(upstream(self.provision, [name]))
                yield self._behind[name], unmet

    def judged(self, value: float) -> Judgement:
        return Judgement(_Sparing(self, value))

    def obstacle(self, judgement: Judgement) -> Clause | None:
        escaped = (name for name, rows in self._escapes(judgement) if rows)
        return obstacle(judgement) or next((exemption_clause(self.provision, name) for name in escaped), None)

    def _escapes(self, judgement: Judgement) -> Iterator[tuple[str, Mask]]:
        """Where a check that applies to the member is lifted without being met. That mends nothing."""
        run = judgement.run
        for name in self._applying:
            yield name, unless(judgement.exempt[name], both(run.gaps[name] == 0, run.values[name]))


class _Sparing(Varied):
    """A formula that does not rest on the varied input is worked out only once in a whole search."""

    def __init__(self, probe: Probe, value: Value) -> None:
        self._probe = probe
        super().__init__(probe, value)

    def formula(self, node: Formula, rows: Mask = True, local: Locals = {}) -> Outcome:  # noqa: B006 (only read)
        settled = self._probe.settled
        if local or not node.args:
            return self._anew(node, rows, local)
        if known := settled.get(node):
            for name in known[1]:
                self.read(name, rows)
            return known[0]
        outcome = self._anew(node, rows, local)
        if node not in settled and some(rows):
            names = () if isinstance(outcome[0], np.ndarray) else names_read(node.walk())
            steady = names and self._varying.isdisjoint(names) and not some(outcome[1] != 0)
            settled[node] = (outcome, names) if steady else None
        return outcome

    def _anew(self, node: Formula, rows: Mask, local: Locals) -> Outcome:
        return super().formula(node, rows, local)


class _Watched(_Sparing):
    """It also notes each margin that varies."""

    def __init__(self, probe: Probe, value: Value) -> None:
        self.margins: dict[Margin, Floats] = {}
        self._outcomes: dict[Formula, Outcome] = {}
        self._calls: tuple[Formula, ...] = ()
        self._iterating = False
        super().__init__(probe, value)

    def _anew(self, node: Formula, rows: Mask, local: Locals) -> Outcome:
        calls, iterating = self._calls, self._iterating
        if isinstance(node, Call):
            self._calls += (node,)
        self._iterating |= isinstance(node, _ITERATED)
        outcome = Varied.formula(self, node, rows, local)
        self._calls, self._iterating, self._outcomes[node] = calls, iterating, outcome
        if isinstance(node, _TURNING) and not iterating and self._step in self._probe.followed:
            for number, (left, right, gaps) in enumerate(self._turns(node)):
                if isinstance(margin := left - right, np.ndarray) or self._probe.costly:
                    margin = np.where(abs(margin) <= _NOISE * abs(right), 0.0, margin)
                    key = self._step, (calls, node, number)
                    self.margins[key] = where(both(rows, gaps == 0), margin, np.nan)
        return outcome

    def _turns(self, node: Comparison | Lookup | Apply) -> Iterator[tuple[Value, Value, Value]]:
        settled = self._probe.settled
        args = [known[0] if (known := settled.get(arg)) else self._outcomes[arg] for arg in node.args]
        if isinstance(node, Lookup):
            for key, (value, gaps) in zip(node.table.keys, args, strict=True):
                edges = {edge for band in key.bands for edge in (band.low, band.high) if math.isfinite(edge)}
                yield from ((value, edge, gaps) for edge in sorted(edges) if key.type.numeric)
        elif isinstance(node, Comparison) or node.operation in ("min", "max"):
            pairs = pairwise(args) if isinstance(node, Comparison) else combinations(args, 2)
            yield from ((a, b, a_gaps | b_gaps) for (a, a_gaps), (b, b_gaps) in pairs)
        elif node.operation in ("/", "^", "sqrt", "abs", "ln", "log10") and not _is_whole_power(node):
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


def _is_whole_power(node: Apply) -> bool:
    """It is smooth where its base changes sign."""
    exponent = node.args[-1]
    return node.operation == "^" and isinstance(exponent, Constant) and exponent.value in (2, 3, 4)
