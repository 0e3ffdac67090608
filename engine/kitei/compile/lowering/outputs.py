"""One edition of a provision, lowered; and what can be asked of it."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping

from kitei.compile.form import Program
from kitei.compile.lowering.evaluation import LoweredEvaluation
from kitei.compile.lowering.items import Items, with_one_item
from kitei.compile.lowering.judgement import LoweredJudgement, LoweredRatios
from kitei.compile.lowering.ranges import Range
from kitei.compile.lowering.scheduling import schedule
from kitei.compile.lowering.terms import Graph, is_finite, read_by
from kitei.compile.usual import LARGEST_USUAL, usual_range
from kitei.evaluate.arithmetic.rows import Mask, Value, both, either, first_of, unless, where
from kitei.evaluate.inputs import LARGEST, surely_valid
from kitei.evaluate.utilisation import utilisation
from kitei.evaluate.verdict import INVALID, NOT_NEEDED
from kitei.model.lists import MOST_ITEMS
from kitei.model.provision import RULE_ROLES, Provision, Step
from kitei.model.types import GROUP_PARTS
from kitei.model.unrolling import copies

TOPICS = (
    "verdict", "contradictions", "missing", "values", "available", "statuses", "utilisations",
    "item_statuses", "item_utilisations", "warnings",
)  # fmt: skip


def lower(provision: Provision) -> Program:
    """All that can be asked of any member."""
    return Lowering(provision).program(dict.fromkeys(TOPICS))


class Lowering:
    """Each topic is a method, which takes a step's name as written. For a step of items it gives an array."""

    def __init__(
        self,
        provision: Provision,
        given: Collection[str] | None = None,
        sometimes: Collection[str] = (),
        unsigned: Collection[str] = (),
    ) -> None:
        """With `given`, it is only for members that have those inputs, and no others but `sometimes` these.

        Their numbers must lie in the `usual_range`, and those that are `unsigned` must not be negative.
        Its programs have one more output, `unusual`: where that holds, a value on the way is larger than was
        assumed, and the other outputs are void.
        """
        self.provision, self._looped = provision.declared, with_one_item(provision.declared)
        graph, lengths = Graph(), dict[str, Value]()
        self._items = Items(graph, lengths)
        values: dict[str, Value] = {}
        blanks: dict[str, Mask] = {}
        for name, step in self._looped.inputs.items():
            if given is None or step.declared in given or step.declared in sometimes:
                surely = given is not None and step.declared not in sometimes
                blanks[name] = False if surely else self._input("given", step) ^ True
                low, high = _range(step, usual=given is not None)
                values[name] = self._input(
                    "input", step, Range(0.0 if step.declared in unsigned else low, high)
                )
            if step.role == "list":
                lengths[name] = where(blanks.get(name, True), 0.0, values.get(name))
        largest = None if given is None else LARGEST_USUAL
        self._run = LoweredEvaluation(self._looped, values, blanks, self._items, largest)
        self._judgement = LoweredJudgement(self._run)
        unmet = (self._run.of_any(name, self._judgement.false(name)) for name in self._run.plan.requires)
        self._invalid = either(*unmet)

    def program(self, wanted: Mapping[str, Iterable[str] | None]) -> Program:
        """For each topic, the steps that are wanted; or None for all."""
        outputs = {
            topic: {n: getattr(self, topic)(n) for n in (self._all(topic) if names is None else names)}
            for topic, names in wanted.items()
        }
        if self._run.largest:
            read = read_by(value for topic in outputs.values() for value in topic.values())
            outputs["unusual"] = {
                "": either(*(large for test, large in self._run.too_large.items() if test in read))
            }
        return schedule(outputs)

    def verdict(self, _: str = "") -> Value:
        """Its place in VERDICTS, under the name "". It is `invalid` if the inputs contradict each other."""
        return first_of([(self._invalid, INVALID)], self._judgement.verdict)

    def contradictions(self, name: str) -> Mask:
        """Whether a `require` is not met."""
        return self._listed(name, self._judgement.false(self._copy(name)))

    def missing(self, name: str) -> Mask:
        bit = self._run.plan.declared_bits[name]
        copy = self._copy(name)
        lacking = unless(self._run.gaps[copy] & bit != 0, self._judgement.exempt.get(copy, False))
        return self._listed(name, both(lacking, self._judgement.missing & bit != 0))

    def missed(self, name: str) -> Mask:
        """Whether the input is missing, of any item, for a member that is not `invalid`."""
        return unless(self._judgement.missing & self._run.plan.declared_bits[name] != 0, self._invalid)

    def values(self, name: str) -> Value:
        """It means nothing unless the step is `available`, or was given."""
        return self._listed(name, self._run.values[self._copy(name)])

    def available(self, name: str) -> Mask:
        """Whether the step has a value that may be given out."""
        return self._listed(name, self._has(self._copy(name)))

    def offered(self, name: str, factor: float = 1.0) -> Value:
        """The value if it is available and the member is not `invalid`, or else NaN."""
        copy = self._copy(name)
        shown = unless(self._has(copy), self._invalid)
        return self._listed(name, where(shown, self._run.values[copy] / factor, math.nan))

    def numbers(self, name: str) -> Value:
        """The same, in the step's own unit."""
        return self.offered(name, self.provision.steps[name].type.unit.factor)

    def statuses(self, name: str) -> Value:
        """A check's place in STATUSES, which is 0 if it is not listed. That of items is their worst."""
        step, statuses = self.provision.steps[name], self._judgement.statuses
        if not step.within:
            return statuses[name]
        status = statuses[self._copy(name)] + 0.0
        listed = where(status == NOT_NEEDED, math.inf, status)
        worst = self._items.fold("least", self._items.position(step.within), listed)
        worst = where(is_finite(worst), worst, float(NOT_NEEDED))
        return where(self._items.lengths[step.within] > 0, worst, statuses[name] + 0.0)

    def utilisations(self, name: str) -> Value:
        """Of a rule, or NaN. That of items is the greatest among the worst."""
        ratio, within = self._ratio(name), self.provision.steps[name].within
        if not within:
            return ratio
        worst = both(self._judgement.statuses[self._copy(name)] == self.statuses(name), ratio == ratio)
        greatest = self._items.fold("greatest", self._items.position(within), where(worst, ratio, -math.inf))
        return where(is_finite(greatest), greatest, math.nan)

    def item_statuses(self, name: str) -> Value:
        return self._listed(name, self._judgement.statuses[self._copy(name)] + 0.0)

    def item_utilisations(self, name: str) -> Value:
        return self._listed(name, self._ratio(name))

    def warnings(self, name: str) -> Mask:
        """Whether an input is implausible, or a tested range or a cross-check does not hold."""
        return self._listed(name, self._judgement.warnings()[self._copy(name)])

    def _all(self, topic: str) -> Iterator[str]:
        provision, plan = self.provision, self._run.plan
        names: Iterable[str] = {
            "contradictions": provision.having("require"),
            "missing": (step.declared for step in self._looped.inputs.values()),
            "missed": plan.declared_bits,
            "values": provision.values,
            "available": provision.values,
            "statuses": provision.checks,
            "utilisations": provision.having(*RULE_ROLES),
            "warnings": (self._looped.steps[name].declared for name in plan.warnings),
        }.get(topic.removeprefix("item_"), [""])
        return (name for name in names if not topic.startswith("item_") or provision.steps[name].within)

    def _input(self, op: str, step: Step, within: Range | None = None) -> Value:
        truth = op == "given" or step.type.kind == "truth"
        term = self._items.graph.term(op, data=step.declared, truth=truth, within=within)
        return self._items.at(term, self._items.position(step.within)) if step.within else term

    def _copy(self, name: str) -> str:
        return copies(self._looped, name)[0]

    def _listed(self, name: str, value: Value) -> Value:
        within = self.provision.steps[name].within
        return self._items.each(self._items.position(within), value) if within else value

    def _has(self, copy: str) -> Mask:
        return unless(self._run.gaps[copy] == 0, self._judgement.withheld.get(copy, False))

    def _ratio(self, rule: str) -> Value:
        return utilisation(self._judgement, self._copy(rule), LoweredRatios(self._run))


def _range(step: Step, usual: bool) -> Range:
    if step.role == "list":
        return Range(0.0, MOST_ITEMS)
    if not step.type.numeric:
        return Range(0.0, len(step.type.choice.options) * GROUP_PARTS["size"])
    if usual:
        return Range(*usual_range(step))
    return Range(0.0 if surely_valid(step)[0] >= 0 else -LARGEST, LARGEST)
