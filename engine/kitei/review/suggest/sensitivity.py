"""The inputs to which the governing check is most sensitive."""

import math
from typing import NamedTuple

from kitei.evaluate.arithmetic.rows import Value, either, where
from kitei.evaluate.evaluation import Evaluation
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
Move = tuple[Step, float]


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
    steps = [member.provision.steps[name] for name in names]
    moves = [(step, move) for step in steps for move in _moves(step, member.run.values[step.name])]
    ratios = dict(zip(moves, _utilisations(member, rule, moves), strict=True))
    found = (Sensitivity(step, _elasticity(member, rule, step, ratios)) for step in steps)
    telling = (each for each in found if abs(each.elasticity) >= NEGLIGIBLE)
    return sorted(telling, key=lambda each: -round(abs(each.elasticity), 2))


def _size(step: Step, own: float) -> float:
    return own % GROUP_BASE if step.type.kind == "group" else own


def _moves(step: Step, own: float) -> list[float]:
    """A count moves by one. Any other number moves a little, to each side."""
    size = _size(step, own)
    if step.type.kind in ("choice", "truth") or not size:
        return []
    nudge = NUDGE * size if step.type.kind == "quantity" else 1.0
    return [move for move in (nudge, -nudge) if size + move and step.within_bounds(own + move)]


def _elasticity(member: Member, rule: str, step: Step, ratios: dict[Move, float]) -> float:
    """From each side on which the rule is judged."""
    own = member.run.values[step.name]
    size = _size(step, own)
    slopes = [
        math.log(ratio / member.utilisations[rule]) / math.log1p(move / size) * math.copysign(1, size)
        for move in _moves(step, own)
        if (ratio := ratios[step, move]) > 0
    ]
    if step.type.kind != "quantity":
        return slopes[0] if slopes else 0.0
    if len(slopes) == 2 and abs(slopes[0] - slopes[1]) < 10 * NUDGE * (1 + min(map(abs, slopes))) ** 2:
        return sum(slopes) / 2
    # At a step of a table or a change of case, the jump is no slope.
    return min(slopes, key=abs, default=0.0)


def _utilisations(member: Member, rule: str, moves: list[Move]) -> list[float]:
    """After each move by itself. NaN where the rule is not judged."""
    import numpy as np

    own, provision = member.run.values, member.provision
    # Iterating is quicker on single numbers, and a default must go on following what it reads.
    follows = any(step.reads and step.name not in member.given for step, _ in moves)
    if provision.solves or provision.integrates or follows or not moves:
        runs = (Varied(Variation(member, step.name), own[step.name] + move) for step, move in moves)
        return [float(_utilisation(run, rule)) for run in runs]
    given: dict[str, Value] = {name: entry.value for name, entry in member.given.items()}
    for moved in dict(moves):
        given[moved.name] = own[moved.name] + np.array([move * (step is moved) for step, move in moves])
    with np.errstate(all="ignore"):
        ratios: list[float] = np.broadcast_to(
            _utilisation(Evaluation(provision, given), rule), len(moves)
        ).tolist()
    return ratios


def _utilisation(run: Evaluation, rule: str) -> Value:
    judgement = Judgement(run)
    contradicted = either(False, *map(judgement.false, run.plan.requires))
    return where(contradicted, math.nan, utilisation(judgement, rule))
