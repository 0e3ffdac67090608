"""How much of what a rule allows the member uses, and which check governs."""

import math
from collections.abc import Mapping

from kitei.evaluate.arithmetic.rows import Value, both, either, settled, where
from kitei.evaluate.evaluation import Evaluation
from kitei.evaluate.judgement import Judgement
from kitei.evaluate.verdict import COMPUTED, FAIL, OUT_OF_SCOPE, PASS
from kitei.model.formula import Body, Comparison, Formula, Gather, Logic, Reference
from kitei.model.operations import TIE
from kitei.model.provision import Provision

MOST_FOLLOWED = 30
"""A rule's ratio is sought through this many named conditions."""


def utilisation(judgement: Judgement, rule: str, ratios: "Ratios | None" = None) -> Value:
    """The lesser side over the greater, as the rule would have them. NaN where that says nothing."""
    run, status = judgement.run, judgement.statuses[rule]
    ratio = (ratios or Ratios(run)).of_body(run.provision.steps[rule].body)
    # A rule can be settled by a part that has no ratio, or by an exception.
    telling = either(both(status == PASS, ratio <= 1 + 2 * TIE), both(status == FAIL, ratio >= 1 - 2 * TIE))
    return where(settled(telling), ratio, math.nan)


def governing(
    provision: Provision, verdict: Value, statuses: Mapping[str, Value], ratios: Mapping[str, Value]
) -> tuple[Value, Value]:
    """The governing check's position in `provision.checks`, or -1; and its utilisation."""
    position: Value = -1
    best: Value = -1.0
    used: Value = math.nan
    for number, (name, step) in enumerate(provision.checks.items()):
        status, ratio = statuses[name], ratios.get(name, math.nan)
        if step.role == "limit":
            candidate, score = (
                both(status == verdict, verdict < COMPUTED),
                where(verdict == OUT_OF_SCOPE, 1.0, 0.0),
            )
        else:
            candidate = either(
                both(status == verdict, verdict != COMPUTED), both(status == PASS, verdict == COMPUTED)
            )
            score = where(ratio == ratio, ratio, 0.0)
        better = both(candidate, score > best + TIE)
        position, best, used = (
            where(better, number, position),
            where(better, score, best),
            where(better, ratio, used),
        )
    return position, used


class Ratios:
    """The ratio of a condition, sought through the named conditions that it reads."""

    def __init__(self, run: Evaluation) -> None:
        self._run = run
        self._known: dict[str, Value] = {}

    def of_body(self, body: Body | None) -> Value:
        ratio: Value = math.nan
        for branch in reversed(body.branches if body else ()):
            holds = self._run.formula(branch.condition)[0] if branch.condition else True
            ratio = where(holds, self.of(branch.value), ratio)
        return ratio

    def of(self, node: Formula | None) -> Value:
        if isinstance(node, Reference) and not node.local:
            step, known = self._run.provision.steps[node.name], self._known
            if node.name not in known:
                known[node.name] = math.nan
                if not step.open and len(known) < MOST_FOLLOWED:
                    known[node.name] = self.of_body(step.body)
            return known[node.name]
        ratios = []
        joint = (
            node.word if isinstance(node, Logic) or (isinstance(node, Gather) and not node.filtered) else ""
        )
        if node and joint:
            ratios = [self.of(arg) for arg in node.args]
        elif isinstance(node, Comparison):
            for left, relation, right in (pair for pair in node.pairs() if pair[1] not in "=≠"):
                sides = (left, right) if relation in "<≤" else (right, left)
                (a, a_gaps), (b, b_gaps) = map(self._run.formula, sides)
                sound = settled(both(both(a >= 0, b > 0), (a_gaps | b_gaps) == 0))
                ratios.append(where(sound, a / where(sound, b, 1.0), math.nan))
        least = joint in ("or", "any")
        ratio: Value = ratios[0] if ratios else math.nan
        for other in ratios[1:]:
            ratio = where(either(ratio != ratio, other < ratio if least else other > ratio), other, ratio)
        return ratio
