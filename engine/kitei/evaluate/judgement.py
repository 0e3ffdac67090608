"""From evaluated steps to each check's status and the verdict, for one member or a block."""

from collections.abc import Mapping
from functools import cached_property

from kitei.evaluate.arithmetic.rows import Mask, Value, both, either, first_of, settled, some, unless, where
from kitei.evaluate.evaluation import Evaluation, Gaps
from kitei.evaluate.plan import FAULT
from kitei.evaluate.verdict import COMPUTED, FAIL, INCOMPLETE, NOT_JUDGED, NOT_NEEDED, OUT_OF_SCOPE, PASS

Masks = dict[str, Mask]


class Judgement:
    def __init__(self, run: Evaluation) -> None:
        self.run = run
        plan, gaps = run.plan, run.gaps
        self.broken = {name: either(self.false(name), self.faulty(name)) for name in plan.limits}
        self.doubtful = {n: unless(gaps[n] & plan.needs[n] != 0, self.broken[n]) for n in plan.limits}
        self.beyond = self._downstream(self.broken)
        """The steps that rest on a broken limit."""
        self.unsure = self._downstream(self.doubtful)
        """The steps that rest on a limit that cannot be tested for want of an input."""
        self.statuses: dict[str, Value] = {}
        self.missing: Gaps = 0
        self._failed: Mask = False
        self._outside: Mask = False
        self._some_rule_judged: Mask = False
        for name in plan.limits:
            self.statuses[name] = self._judge_limit(name)
        for name in plan.rules:
            self.statuses[name] = self._judge_rule(name)
        for name in plan.results:
            self._outside = either(self._outside, self.faulty(name))
            self.missing = self.missing | run.what_matters(gaps[name]) & plan.required
        self.verdict = self._verdict()

    def _judge_limit(self, name: str) -> Value:
        step = self.run.provision.steps[name]
        counts = self.needed.get(name, False) if step.inner else True
        broken, wanted = both(counts, self.broken[name]), self._wanted_by(name)
        self._outside = either(self._outside, broken)
        self.missing = self.missing | where(counts, wanted, 0)
        cases = [
            (counts ^ True, NOT_NEEDED),
            (broken, OUT_OF_SCOPE),
            (wanted != 0, INCOMPLETE),
            (self.run.gaps[name] != 0, NOT_JUDGED),
        ]
        return first_of(cases, NOT_NEEDED if step.guard else PASS)

    def _judge_rule(self, name: str) -> Value:
        gaps = self.run.gaps[name]
        outside = either(self.beyond.get(name, False), self.faulty(name))
        failed = unless(self.false(name), outside)
        self._outside, self._failed = either(self._outside, outside), either(self._failed, failed)
        self._some_rule_judged = either(self._some_rule_judged, gaps == 0)
        self.missing = self.missing | gaps & self.run.plan.required
        cases = [
            (outside, OUT_OF_SCOPE),
            (failed, FAIL),
            (self.lacking(name), INCOMPLETE),
            (gaps != 0, NOT_JUDGED),
            (self.unsure.get(name, False), INCOMPLETE),
        ]
        return first_of(cases, PASS)

    def _verdict(self) -> Value:
        lacks_a_demand = either(*(self.run.computed[name] for name in self.run.plan.demands))
        cases = [
            (self._failed, FAIL),
            (self._outside, OUT_OF_SCOPE),
            (self.missing != 0, INCOMPLETE),
            (either(self._some_rule_judged ^ True, lacks_a_demand), COMPUTED),
        ]
        return first_of(cases, PASS)

    def false(self, name: str) -> Mask:
        return settled(unless(self.run.gaps[name] == 0, self.run.values[name]))

    def faulty(self, name: str) -> Mask:
        return self.run.gaps[name] & FAULT != 0

    def lacking(self, name: str) -> Mask:
        return self.run.gaps[name] & self.run.plan.required != 0

    @cached_property
    def needed(self) -> Masks:
        """The steps that the verdict rests on. A used provision's limits count only if its values do."""
        plan, steps = self.run.plan, self.run.provision.steps
        own_limits = (name for name in plan.limits if name not in plan.inner_limits)
        roots: Masks = dict.fromkeys([*plan.results, *plan.rules, *own_limits], True)
        needed = self.upstream(roots)
        for _ in range(max((name.count(".") for name in plan.inner_limits), default=0) + 1):
            for name in plan.inner_limits:
                roots[name] = either(*(needed.get(governed, False) for governed in steps[name].governs))
            needed = self.upstream(roots) if plan.inner_limits else needed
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
            prefix = name[: name.rfind(".") + 1]
            used = (
                (mask for other, mask in self.needed.items() if other.startswith(prefix))
                if prefix
                else [True]
            )
            found[name] = both(self.false(name), either(*used))
        return found

    @cached_property
    def withheld(self) -> Masks:
        """The values that may not be given out, because a limit is broken or untested.

        What such a limit itself reads stays available, unless it lies beyond some other limit too.
        """
        withheld: Masks = {}
        for (_, for_named), limits in self.run.plan.limits_by_reach:
            unmet = {name: either(self.broken[name], self.doubtful[name]) for name in limits}
            if resting := self._downstream(unmet):
                read = {} if for_named else self.upstream(unmet)
                for name, mask in resting.items():
                    withheld[name] = either(withheld.get(name, False), unless(mask, read.get(name, False)))
        return withheld

    def upstream(self, roots: Mapping[str, Mask]) -> Masks:
        """These steps and all that they really read."""
        reached = dict(roots)
        for name in reversed(self.run.provision.steps):
            if (rows := reached.get(name, False)) is not False:
                for read, mask in self.run.reads[name].items():
                    reached[read] = either(reached.get(read, False), both(rows, mask))
        return reached

    def _downstream(self, limits: Mapping[str, Mask]) -> Masks:
        reached: Masks = {}
        for limit, rows in limits.items():
            for name in self.run.provision.steps[limit].governs if some(rows) else ():
                reached[name] = either(reached.get(name, False), both(rows, self.run.computed[name]))
        for name in self.run.provision.steps if reached else ():
            inherited = [
                both(reached[read], rows) for read, rows in self.run.reads[name].items() if read in reached
            ]
            if inherited:
                reached[name] = either(reached.get(name, False), *inherited)
        if len(self.run.plan.limits_by_reach) > 1:  # a limit that reads such a step cannot vouch for its own
            more = {n: unless(reached[n], limits.get(n, False)) for n in self.run.plan.limits if n in reached}
            if any(map(some, more.values())):
                return self._downstream(
                    {**limits, **{n: either(limits.get(n, False), more[n]) for n in more}}
                )
        return reached

    def _wanted_by(self, limit: str) -> Gaps:
        """The inputs that a limit lacks. An optional one counts if a rule or a result would go unguarded."""
        plan, gaps = self.run.plan, self.run.gaps
        wanted, optional = gaps[limit] & plan.required, gaps[limit] & plan.optional & plan.needs[limit]
        if not some(optional != 0):
            return wanted
        resting = self._downstream({limit: optional != 0})
        exposed = (both(resting.get(name, False), gaps[name] == 0) for name in (*plan.rules, *plan.results))
        return wanted | where(either(*exposed), optional, 0)
