"""A member evaluated again with one input changed. Only what rests on that input is computed anew."""

import functools

from kitei.evaluate.arithmetic.rows import Mask, Value
from kitei.evaluate.evaluation import Evaluation, Outcome
from kitei.evaluate.member import Member
from kitei.model.provision import CHECK_ROLES, Provision, Step
from kitei.review.dependence import downstream, upstream


class Variation:
    def __init__(self, member: Member, name: str) -> None:
        self.member, self.provision, self.step = member, member.provision, member.provision.steps[name]
        self.fixed = {other: given.value for other, given in member.given.items()}
        # What only warns, or is only shown, decides nothing, and so may stay as it was.
        self.varying = downstream(self.provision, [name]) & {name, *_deciding(self.provision)}


@functools.lru_cache(maxsize=16)
def _deciding(provision: Provision) -> set[str]:
    return upstream(provision, [*provision.having(*CHECK_ROLES, "require"), *provision.results])


class Varied(Evaluation):
    def __init__(self, variation: Variation, value: Value) -> None:
        self._varying, self._own = variation.varying, variation.member.run
        super().__init__(variation.provision, variation.fixed | {variation.step.name: value})

    def _compute(self, step: Step, rows: Mask) -> Outcome:
        name, own = step.name, self._own
        if name in self._varying:
            return super()._compute(step, rows)
        self.reads[name] = own.reads[name]
        if name in own.faults:
            self.faults[name] = own.faults[name]
        if name in own.waived:
            self.waived[name] = own.waived[name]
        return own.values[name], own.gaps[name]
