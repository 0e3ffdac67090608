"""From evaluated steps to each check's status and the verdict, for one member or a block."""

import operator
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property, reduce
from typing import Any

from kitei.evaluate.arithmetic.rows import Mask, Value, both, either, first_of, settled, some, unless, where
from kitei.evaluate.evaluation import Evaluation, Gaps
from kitei.evaluate.plan import FAULT
from kitei.evaluate.reach import Masks, Reach
from kitei.evaluate.verdict import (
    COMPUTED,
    FAIL,
    INCOMPLETE,
    NOT_APPLICABLE,
    NOT_JUDGED,
    NOT_NEEDED,
    OUT_OF_SCOPE,
    PASS,
)


class Judgement:
    def __init__(self, run: Evaluation, reach: Callable[[Any, Masks], Reach] = Reach) -> None:
        self.run = run
        plan = run.plan
        self._lifted = {name: either(*map(self.false, under)) for name, under in plan.under.items()}
        self.undecided = {name: self._undecided(name) for name in plan.under}
        """What must be known before it can be said whether a step applies."""
        self.reach = reach(run, self._lifted)
        self.broken = {name: self._broken(name) for name in plan.limits}
        self.doubtful = {name: self._doubtful(name) for name in plan.limits}
        self.beyond = self.reach.governed(self.broken)
        """The steps that rest on a broken limit."""
        self.unsure = self.reach.governed(self.doubtful)
        """The steps that rest on a limit that cannot be tested for want of an input."""
        self.exempt = {name: either(*map(self.exempts, under)) for name, under in plan.under.items()}
        self.unavailable = self._unavailable()
        """The values that do not apply, and the steps that rest on them."""
        self._exempt_as_written = self._exempt_rules()
        self.nothing_applies = self._nothing_applies()

        self.statuses: dict[str, Value] = {}
        self.missing: Gaps = 0
        self._failed: Mask = False
        self._outside: Mask = False
        self._some_rule_judged: Mask = False
        self._open_questions: Gaps = 0
        for name in plan.limits:
            self.statuses[name] = self._judge_limit(name)
        for name in plan.rules:
            self.statuses[name] = self._judge_rule(name)
        for name in plan.results:
            self._judge_result(name)
        # Rules that hold but may not apply earn no pass alone: the truth might be that none applies.
        self.missing = self.missing | where(self._some_rule_judged, 0, self._open_questions)
        self.missing = where(self.nothing_applies, 0, self.missing)
        self.verdict = self._verdict()

    def false(self, name: str) -> Mask:
        return settled(unless(self.run.gaps[name] == 0, self.run.values[name]))

    def faulty(self, name: str) -> Mask:
        return self.run.gaps[name] & FAULT != 0

    def lacking(self, name: str) -> Mask:
        return self.run.gaps[name] & self.run.plan.required != 0

    def exempts(self, condition: str) -> Mask:
        """A condition lifts a check only if it is false, and rests on nothing that is itself in doubt."""
        shaky = either(self.beyond.get(condition, False), self.unsure.get(condition, False))
        return unless(self.false(condition), shaky)

    def spared(self, name: str) -> Mask:
        """Whether a step does not apply, or is there only for rules that do not."""
        plan = self.run.plan
        if not plan.under:
            return False
        rules = plan.needed_by.get(self.run.provision.steps[name].declared, ())
        unneeded = bool(rules) and _all(self._exempt_as_written[rule] for rule in rules)
        return either(self.exempt.get(name, False), unneeded, self.nothing_applies)

    def upstream(self, roots: Mapping[str, Mask]) -> Masks:
        """These steps and all that they really read."""
        return self.reach.upstream(roots)

    @cached_property
    def needed(self) -> Masks:
        """The steps that the verdict rests on. A used provision's limits count only if its values do."""
        plan, steps = self.run.plan, self.run.provision.steps
        own_limits = (name for name in plan.limits if not steps[name].inner)
        roots: Masks = {name: self.spared(name) ^ True for name in (*plan.results, *own_limits)}
        roots |= dict.fromkeys(plan.rules, True)
        needed = self.upstream(roots)
        for _ in range(max((steps[name].declared.count(".") + 1 for name in plan.inner_limits), default=0)):
            for name in plan.inner_limits:
                wanted = (
                    self.run.of_any(n, unless(needed.get(n, False), self.exempt.get(n, False)), name)
                    for n in steps[name].governs
                )
                roots[name] = either(*wanted)
            needed = self.upstream(roots)
        return needed

    def warnings(self) -> Masks:
        """Where an input is implausible, or a tested range or a cross-check does not hold.

        Those of a used provision count only if it is needed.
        """
        found = {
            name: settled(unless(plausible.excludes(self.run.values[name]), self.run.computed[name]))
            for name, plausible in self.run.plan.ranges.items()
        }
        for name in self.run.plan.tested:
            step, unmet = (
                self.run.provision.steps[name],
                unless(self.false(name), self.exempt.get(name, False)),
            )
            if step.inner and some(unmet):
                use = name.rpartition(".")[0] + "."
                uses = (use, step.short_name.rpartition(".")[0] + ".")
                used = (
                    self.run.of_any(n, rows, name) for n, rows in self.needed.items() if n.startswith(uses)
                )
                unmet = both(unmet, either(*used))
            found[name] = unmet
        return found

    @cached_property
    def withheld(self) -> Masks:
        """The values that may not be given out: they do not apply, or a limit is broken or untested.

        What such a limit itself reads stays available, unless it lies beyond some other limit too.
        """
        withheld = dict(self.unavailable)
        for (_, for_named), limits in self.run.plan.limits_by_reach:
            unmet = {name: either(self.broken[name], self.doubtful[name]) for name in limits}
            if resting := self.reach.governed(unmet):
                read = {} if for_named else self.upstream(unmet)
                for name, mask in resting.items():
                    withheld[name] = either(withheld.get(name, False), unless(mask, read.get(name, False)))
        return withheld

    def _undecided(self, name: str) -> Gaps:
        gaps = reduce(operator.or_, (self.run.gaps[condition] for condition in self.run.plan.under[name]))
        return where(self._lifted[name], 0, gaps)

    def _broken(self, limit: str) -> Mask:
        undecided = self.undecided.get(limit, 0)
        unmet = unless(either(self.false(limit), self.faulty(limit)), self._lifted.get(limit, False))
        return either(both(unmet, undecided == 0), undecided & FAULT != 0)

    def _doubtful(self, limit: str) -> Mask:
        untested = either(self.run.gaps[limit] & self.run.plan.needs[limit] != 0, self._may_be_broken(limit))
        return unless(untested, either(self.broken[limit], self._lifted.get(limit, False)))

    def _may_be_broken(self, limit: str) -> Mask:
        if limit not in self.undecided:
            return False
        return both(self.undecided[limit] != 0, either(self.false(limit), self.faulty(limit)))

    def _unavailable(self) -> Masks:
        steps = self.run.provision.steps
        values = {
            name: rows for name, rows in self.exempt.items() if steps[name].role == "value" and some(rows)
        }
        return self.reach.downstream(values)

    def _exempt_rules(self) -> Masks:
        """By each rule's name as written: whether it is lifted for every item."""
        found: Masks = {}
        for name in self.run.plan.rules if self.exempt else ():
            declared = self.run.provision.steps[name].declared
            found[declared] = both(found.get(declared, True), self._wholly_exempt(name))
        return found

    def _nothing_applies(self) -> Mask:
        plan = self.run.plan
        deciding = plan.rules or [n for n in plan.results if n not in self.run.provision.lists]
        return bool(plan.under and deciding) and _all(map(self._wholly_exempt, deciding))

    def _wholly_exempt(self, name: str) -> Mask:
        return self.run.of_any(name, self.exempt.get(name, False) ^ True) ^ True

    def _count(self, name: str, outside: Mask, missing: Gaps) -> None:
        """Adds what is found for one step to what is found for the member."""
        self._outside = either(self._outside, self.run.of_any(name, outside))
        self.missing = self.missing | self.run.of_any(name, missing)

    def _judge_limit(self, name: str) -> Value:
        step, exempt = self.run.provision.steps[name], self.exempt.get(name, False)
        counts = unless(self.needed.get(name, False), exempt) if step.inner else self.spared(name) ^ True
        broken, wanted = both(counts, self.broken[name]), self._wanted_by(name)
        self._count(name, broken, where(counts, wanted, 0))
        cases = [
            (both(exempt, not step.inner and not step.guard), NOT_APPLICABLE),
            (counts ^ True, NOT_NEEDED),
            (broken, OUT_OF_SCOPE),
            (wanted != 0, INCOMPLETE),
            (either(self.run.gaps[name] != 0, self._lifted.get(name, False)), NOT_JUDGED),
        ]
        return first_of(cases, NOT_NEEDED if step.guard else PASS)

    def _judge_rule(self, name: str) -> Value:
        gaps, exempt = self.run.gaps[name], self.exempt.get(name, False)
        lifted, undecided = self._lifted.get(name, False), self.undecided.get(name, 0)
        surely_applies = unless(undecided == 0, lifted)
        no_value = either(unless(self.faulty(name), lifted), undecided & FAULT != 0)
        no_ground = either(self.beyond.get(name, False), self.unavailable.get(name, False))
        outside = unless(either(no_ground, no_value), exempt)
        unmet = unless(self.false(name), either(outside, exempt))
        skipped = self._blank_items(name)
        missing, of_any = where(lifted, 0, gaps & self.run.plan.required | skipped), self.run.of_any
        self._failed = either(self._failed, of_any(name, both(unmet, surely_applies)))
        self._some_rule_judged = either(self._some_rule_judged, of_any(name, both(gaps == 0, surely_applies)))
        if name in self.undecided:
            questions = undecided & ~FAULT
            missing = missing | where(either(unmet, self.lacking(name)), questions, 0)
            self._open_questions = self._open_questions | of_any(name, where(gaps == 0, questions, 0))
        self._count(name, outside, missing)
        cases = [
            (exempt, NOT_APPLICABLE),
            (outside, OUT_OF_SCOPE),
            (both(unmet, surely_applies), FAIL),
            (either(unmet, self.lacking(name), skipped != 0, lifted), INCOMPLETE),
            (gaps != 0, NOT_JUDGED),
            (self.unsure.get(name, False), INCOMPLETE),
        ]
        return first_of(cases, PASS)

    def _blank_items(self, rule: str) -> Gaps:
        """An optional input that some items have is missed in the rest, or one blank would hide a failure."""
        run, missed = self.run, 0
        for bit, copies in run.plan.optional_fields.items() if not run.provision.steps[rule].within else ():
            given = either(*(run.of_any(name, run.computed[name] ^ True) for name in copies))
            missed = missed | where(given, run.gaps[rule] & bit, 0)
        return missed

    def _judge_result(self, name: str) -> None:
        run, counts = self.run, self.spared(name) ^ True
        no_value = either(self.faulty(name), self.unavailable.get(name, False))
        lacking = run.what_matters(run.gaps[name]) & run.plan.required
        if not run.plan.rules:  # then nothing else asks whether the provision applies
            undecided = self.undecided.get(name, 0)
            no_value, lacking = either(no_value, undecided & FAULT != 0), lacking | undecided & ~FAULT
        self._count(name, both(counts, no_value), where(counts, lacking, 0))

    def _verdict(self) -> Value:
        run = self.run
        absent = (
            run.of_any(name, unless(run.computed[name], self.spared(name))) for name in run.plan.demands
        )
        cases = [
            (self.nothing_applies, NOT_APPLICABLE),
            (self._failed, FAIL),
            (self._outside, OUT_OF_SCOPE),
            (self.missing != 0, INCOMPLETE),
            (either(self._some_rule_judged ^ True, *absent), COMPUTED),
        ]
        return first_of(cases, PASS)

    def _wanted_by(self, limit: str) -> Gaps:
        """The inputs that a limit lacks. An optional one counts if a rule or a result would go unguarded."""
        plan, gaps = self.run.plan, self.run.gaps
        own = where(self._lifted.get(limit, False), 0, gaps[limit])
        wanted = own & plan.required | where(
            self._may_be_broken(limit), self.undecided.get(limit, 0) & ~FAULT, 0
        )
        optional = own & plan.optional & plan.needs[limit]
        if not some(optional != 0):
            return wanted
        return wanted | where(self._leaves_unguarded(limit, optional != 0), optional, 0)

    def _leaves_unguarded(self, limit: str, untested: Mask) -> Mask:
        run, resting = self.run, self.reach.governed({limit: untested})
        exposed = (
            run.of_any(name, unless(both(resting.get(name, False), run.gaps[name] == 0), self.spared(name)))
            for name in (*run.plan.rules, *run.plan.results)
        )
        return either(*exposed)


def _all(masks: Iterable[Mask]) -> Mask:
    return reduce(both, masks, True)
