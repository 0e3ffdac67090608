"""One pass through a provision's steps, for one member or a block of them.

Nothing raises here. A value that cannot be had is a placeholder, and its gaps say why.
"""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from kitei.evaluate import iteration
from kitei.evaluate.arithmetic.aggregates import of_many_members, of_one_member
from kitei.evaluate.arithmetic.faults import Cause, cause_of
from kitei.evaluate.arithmetic.lookup import look_up
from kitei.evaluate.arithmetic.rows import Mask, Value, both, either, some, unless, where
from kitei.evaluate.plan import FAULT, plan_of
from kitei.model.formula import (
    Apply,
    Body,
    Call,
    Comparison,
    Constant,
    Formula,
    Gather,
    Integral,
    Logic,
    Lookup,
    Membership,
    Reference,
    Solve,
)
from kitei.model.operations import OPERATIONS, RELATIONS
from kitei.model.provision import Provision, Step
from kitei.model.types import GROUP_BASE, GROUP_PARTS, NO_GROUP, Type

Gaps = Any
Outcome = tuple[Value, Gaps]
Locals = Mapping[str, Value]
_NO_LOCALS: Locals = {}


def placeholder(type_: Type) -> Value:
    return 1.0 if type_.numeric else False if type_.kind == "truth" else 0.0


class Evaluation:
    def __init__(
        self, provision: Provision, given: Mapping[str, Value], blanks: Mapping[str, Mask] | None = None
    ) -> None:
        """`blanks` marks the rows of a given column that hold nothing."""
        self.provision, self.plan = provision, plan_of(provision)
        self._given, self._blanks = given, dict(blanks or {})
        self.values: dict[str, Value] = {}
        self.gaps: dict[str, Gaps] = {}
        self.computed: dict[str, Mask] = {}
        """The rows in which a step was not given."""
        self.reads: dict[str, dict[str, Mask]] = {}
        """What each step really read, in which rows. A case not taken reads nothing."""
        self.faults: dict[str, tuple[Cause, Formula | None]] = {}
        """For one member, where each fault began."""
        self.waived: dict[str, Mask] = {}
        for name, step in provision.steps.items():
            self._step = name
            self.reads[name] = {}
            blank = self.computed[name] = name not in given or self._blanks.get(name, False)
            if blank is False:
                self.values[name], self.gaps[name] = given[name], 0
            else:
                value, gaps = self._compute(step, blank)
                self.values[name], self.gaps[name] = (
                    where(blank, value, given.get(name)),
                    where(blank, gaps, 0),
                )
        # Later questions, as from a trace, leave no mark on any step.
        self._step = ""
        self.reads[""] = {}

    def under_each_option(self, reading: str) -> Iterator["Evaluation"]:
        for code in range(len(self.provision.steps[reading].type.choice.options)):
            yield Evaluation(
                self.provision, {**self._given, reading: float(code)}, self._blanks | {reading: False}
            )

    def formula(self, node: Formula, rows: Mask = True, local: Locals = _NO_LOCALS) -> Outcome:
        """`rows` are those whose result depends on this formula."""
        if isinstance(node, Reference):
            value, gaps = (local[node.name], 0) if node.local else self.read(node.name, rows, node.item)
            if node.part:
                part = value // GROUP_PARTS[node.part] % GROUP_BASE
                sizeless = node.part == "size" and value == NO_GROUP
                return self.unless_faulty(node, part, gaps, sizeless, "no_items", rows)
            return (value / node.assumed.factor if node.assumed else value), gaps
        if isinstance(node, Constant):
            return node.value, 0
        if isinstance(node, Solve | Integral):
            return iteration.evaluate(self, node, rows, local)
        if isinstance(node, Gather):
            return self._gather(node, rows, local)
        outcomes = [self.formula(arg, rows, local) for arg in node.args]
        if isinstance(node, Logic):
            return logic(node.word, outcomes)
        if isinstance(node, Comparison):
            pairs = zip(node.relations, outcomes, outcomes[1:], strict=False)
            tests = [
                (RELATIONS[r](a, b), self.what_matters(a_gaps | b_gaps))
                for r, (a, a_gaps), (b, b_gaps) in pairs
            ]
            return tests[0] if len(tests) == 1 else logic("and", tests)
        args, gaps = [], 0
        for value, lacking in outcomes:
            args.append(value)
            gaps = gaps | lacking
        if isinstance(node, Apply):
            return self._apply(node, args, gaps, rows)
        if isinstance(node, Membership):
            return either(*(args[0] == option for option in args[1:])) ^ node.negated, gaps
        if isinstance(node, Lookup):
            value, found = self._look_up(node, args)
            return self.unless_faulty(node, value, gaps, found ^ True, "no_cell", rows)
        assert isinstance(node, Call)
        arguments = {name: value for (name, _), value in zip(node.function.parameters, args, strict=True)}
        value, inside = self.body(node.function.body, node.type, both(rows, gaps == 0), arguments)
        return value, gaps | where(gaps == 0, inside, inside & ~FAULT)

    def body(self, body: Body, type_: Type, rows: Mask, local: Locals, own_bit: int = 0) -> Outcome:
        """The value of the first case that holds. `own_bit` is the gap that a `required` case leaves."""
        value, gaps_of_cases, gaps_of_conditions = placeholder(type_), 0, 0
        no_case_yet: Mask = True
        for branch in body.branches:
            holds, lacking = True, 0
            if branch.condition:
                reached = both(no_case_yet, gaps_of_conditions == 0)
                holds, lacking = self.formula(branch.condition, both(rows, reached), local)
                gaps_of_conditions = gaps_of_conditions | gaps_of_part(lacking, reached, no_case_yet)
            may_be_taken = both(no_case_yet, either(holds, lacking != 0))
            taken = both(may_be_taken, gaps_of_conditions == 0)
            if some(may_be_taken) and branch.value:
                result, missed = self.formula(branch.value, both(rows, taken), local)
                value = where(taken, result * body.gives.factor if body.gives else result, value)
                gaps_of_cases = gaps_of_cases | gaps_of_part(missed, taken, may_be_taken)
            elif some(may_be_taken):
                gaps_of_cases = gaps_of_cases | where(taken, own_bit or FAULT, 0)
                self._note(both(rows, taken) if not own_bit else False, "no_cell", branch.condition)
            no_case_yet = unless(no_case_yet, both(holds, lacking == 0))
            if not some(no_case_yet):
                break
        return value, gaps_of_cases | gaps_of_conditions

    def read(self, name: str, rows: Mask, item: str = "") -> Outcome:
        """`item` is for a lowering, whose lists are not unrolled."""
        reads = self.reads[self._step]
        if getattr(rows, "ndim", 1) == 1:  # what an integrand reads was noted before it began
            reads[name] = either(reads.get(name, False), rows)
        return self.values[name], self.gaps[name]

    def of_any(self, name: str, found: Value, seen_from: str = "") -> Value:
        """A mask or gaps of one step, for the member or for another step. Here each item has its own steps.

        In a lowering one step stands for every item, and this gathers what is found for any of them.
        """
        return found

    def what_matters(self, gaps: Gaps) -> Gaps:
        """Without an optional input there is no value anyway, so no other input is missed."""
        return where(gaps & self.plan.optional != 0, gaps & ~self.plan.required, gaps)

    def unless_faulty(
        self, node: Formula, value: Value, gaps: Gaps, bad: Mask, cause: Cause, rows: Mask
    ) -> Outcome:
        if not some(bad):
            return value, gaps
        real = both(bad, gaps == 0)  # a placeholder can cause a fault that the member does not have
        self._note(both(real, rows), cause, node)
        return where(bad, placeholder(node.type), value), gaps | where(real, FAULT, 0)

    def _note(self, faulty: Mask, cause: Cause, node: Formula | None) -> None:
        if faulty is True and self._step:
            self.faults.setdefault(self._step, (cause, node))

    def _compute(self, step: Step, rows: Mask) -> Outcome:
        bit = self.plan.bits.get(step.name, 0)
        if not step.body:
            return placeholder(step.type), bit
        outcome = self.body(step.body, step.type, rows, _NO_LOCALS, bit)
        if step.has_domain and some(outside := both(outcome[1] == 0, step.admits(outcome[0]) ^ True)):
            self._note(both(outside, rows), "out_of_domain", None)
            return where(outside, 1.0, outcome[0]), outcome[1] | where(outside, FAULT, 0)
        if not step.exceptions:
            return outcome
        holds = both(outcome[0], outcome[1] == 0)
        waivers = []
        for name in step.exceptions:
            applies, gaps = self.read(name, unless(rows, holds))
            # An exception whose optional input was left out simply does not apply.
            gaps = where(holds, 0, gaps)
            waivers.append(
                (both(applies, gaps == 0), where(gaps & self.plan.optional != 0, gaps & FAULT, gaps))
            )
        self.waived[step.name] = unless(either(*(applies for applies, _ in waivers)), holds)
        return logic("or", [outcome, *waivers])

    def _gather(self, node: Gather, rows: Mask, local: Locals) -> Outcome:
        """An item that might count is never skipped: what it lacks, the whole lacks."""
        gaps = self.read(node.over, rows)[1]
        terms, counted, answers = [], [], [(node.word == "all", gaps)]
        for term, test in node.entries():
            passes, doubt = self.formula(test, rows, local) if test else (True, 0)
            counts, may_count = both(passes, doubt == 0), either(passes, doubt != 0)
            if not some(may_count):
                continue
            value, lacking = self.formula(term, both(rows, counts), local)
            lacking = doubt | gaps_of_part(lacking, counts, may_count)
            terms.append(value)
            counted.append(counts)
            answers.append((where(counts, value, node.word == "all"), lacking))
            gaps = gaps | lacking
        if node.word in ("any", "all"):
            return logic("or" if node.word == "any" else "and", answers)
        if not all(isinstance(part, float | bool) for part in (*terms, *counted)):
            value, empty = of_many_members(node.word, terms, counted)
            value, gaps = self.unless_faulty(node, value, gaps, empty, "no_items", rows)
            return self.unless_faulty(node, value, gaps, (abs(value) < math.inf) ^ True, "undefined", rows)
        try:
            return of_one_member(node.word, list(itertools.compress(terms, counted))), gaps
        except ArithmeticError as error:
            return self.unless_faulty(node, 1.0, gaps, True, cause_of(error), rows)

    def _look_up(self, node: Lookup, keys: Sequence[Value]) -> tuple[Value, Mask]:
        return look_up(node.table, keys)

    def _apply(self, node: Apply, args: Sequence[Value], gaps: Gaps, rows: Mask) -> Outcome:
        operation = OPERATIONS[node.operation]
        if all(isinstance(arg, float | bool) for arg in args):
            try:
                value = operation.scalar(*args)
            except (ArithmeticError, ValueError) as error:
                return self.unless_faulty(node, 1.0, gaps, True, cause_of(error, node.operation), rows)
            return (
                (value, gaps)
                if math.isfinite(value)
                else self.unless_faulty(node, value, gaps, True, "undefined", rows)
            )
        import numpy as np

        try:  # the processor's own flags tell of a fault, so sound blocks are never searched
            with np.errstate(all="raise", under="ignore"):
                return operation.array(np, *args), gaps
        except FloatingPointError:
            with np.errstate(all="ignore"):
                value = operation.array(np, *args)
            return self.unless_faulty(node, value, gaps, ~np.isfinite(value), "undefined", rows)


def gaps_of_part(gaps: Gaps, reached: Mask, may_be_reached: Mask) -> Gaps:
    """What a part lacks matters if it may be reached. Its fault matters only if it surely is."""
    return where(reached, gaps, where(may_be_reached, gaps & ~FAULT, 0))


def logic(word: str, outcomes: Sequence[Outcome]) -> Outcome:
    """One operand can settle the matter although another is missing. It cannot excuse a fault."""
    settled: Mask = False
    gaps: Gaps = 0
    for value, lacking in outcomes:
        settled = either(settled, both(lacking == 0, value if word == "or" else value ^ True))
        gaps = gaps | lacking
    return (settled if word == "or" else settled ^ True), where(settled, gaps & FAULT, gaps)
