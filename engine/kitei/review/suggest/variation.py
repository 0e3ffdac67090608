"""A member evaluated again with one input changed. Only what rests on that input is computed anew."""

from kitei.evaluate.arithmetic.rows import Mask, Value
from kitei.evaluate.evaluation import Evaluation, Outcome
from kitei.evaluate.member import Member
from kitei.model.provision import WARNING_ROLES, Step
from kitei.review.dependence import downstream


class Variation:
    def __init__(self, member: Member, name: str) -> None:
        self.member, self.provision, self.step = member, member.provision, member.provision.steps[name]
        self.fixed = {other: given.value for other, given in member.given.items()}
        self.varying = downstream(self.provision, [name])
        steps = [self.provision.steps[other] for other in self.varying]
        read = {other for step in steps for other in step.reads}
        # What only warns decides nothing, so it may stay as it was.
        self.varying -= {step.name for step in steps if step.role in WARNING_ROLES} - read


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
