"""The inputs to which the governing check is most sensitive."""

import math
from typing import NamedTuple

from kitei.evaluate.judgement import Judgement
from kitei.evaluate.member import Member
from kitei.evaluate.utilisation import utilisation
from kitei.model.provision import Step
from kitei.model.types import GROUP_BASE
from kitei.review.suggest.fixes import adjustable
from kitei.review.suggest.items import of_few_items
from kitei.review.suggest.variation import Variation, Varied

NUDGE = 1e-3
NEGLIGIBLE = 0.005


class Sensitivity(NamedTuple):
    step: Step
    elasticity: float
    """The change of the utilisation in %, as the input rises by 1 % of its size. Below zero, more helps."""

    @property
    def shown(self) -> str:
        return f"{self.elasticity:+.2f}"


def sensitivities(member: Member) -> list[Sensitivity]:
    """From the largest. Empty if the governing check has no utilisation."""
    rule = member.governing or ""
    if not member.utilisations.get(rule):
        return []
    read = member.judgement.upstream({rule: True})
    names = of_few_items(member, [name for name in adjustable(member) if read.get(name)])
    steps = (member.provision.steps[name] for name in names)
    found = (Sensitivity(step, _elasticity(member, rule, step)) for step in steps)
    telling = (each for each in found if abs(each.elasticity) >= NEGLIGIBLE)
    return sorted(telling, key=lambda each: -round(abs(each.elasticity), 2))


def _elasticity(member: Member, rule: str, step: Step) -> float:
    """A count moves by one. Any other number moves a little, to each side on which the rule is judged."""
    own = member.run.values[step.name]
    size = own % GROUP_BASE if step.type.kind == "group" else own
    if step.type.kind in ("choice", "truth") or not size:
        return 0.0
    nudge = NUDGE * size if step.type.kind == "quantity" else 1.0
    variation = Variation(member, step.name)
    slopes = [
        math.log(ratio / member.utilisations[rule]) / math.log1p(move / size) * math.copysign(1, size)
        for move in (nudge, -nudge)
        if size + move and (ratio := _utilisation(variation, rule, own + move))
    ]
    if step.type.kind != "quantity":
        return slopes[0] if slopes else 0.0
    if len(slopes) == 2 and abs(slopes[0] - slopes[1]) < 10 * NUDGE * (1 + min(map(abs, slopes))) ** 2:
        return sum(slopes) / 2
    # At a step of a table or a change of case, the jump is no slope.
    return min(slopes, key=abs, default=0.0)


def _utilisation(variation: Variation, rule: str, value: float) -> float | None:
    if not variation.step.within_bounds(value):
        return None
    judgement = Judgement(Varied(variation, value))
    ratio: float = utilisation(judgement, rule)
    return None if math.isnan(ratio) or any(map(judgement.false, judgement.run.plan.requires)) else ratio
