"""What each step really rests on, and so what a broken limit or a missing one reaches."""

from collections.abc import Mapping

from kitei.evaluate.arithmetic.rows import Mask, both, either, some, unless
from kitei.evaluate.evaluation import Evaluation

Masks = dict[str, Mask]


class Reach:
    def __init__(self, run: Evaluation, lifted: Masks) -> None:
        """Where a step is `lifted`, it rests only on the conditions under which it applies."""
        self._run, self._steps = run, run.provision.steps
        self.reads = run.reads | {
            name: dict.fromkeys(run.plan.under[name], True)
            | {read: unless(mask, rows) for read, mask in run.reads[name].items()}
            for name, rows in lifted.items()
        }

    def upstream(self, roots: Mapping[str, Mask]) -> Masks:
        """These steps and all that they really read."""
        reached = dict(roots)
        for name in reversed(self._steps):
            if (rows := reached.get(name, False)) is not False:
                for read, mask in self._read_by(name, rows):
                    reached[read] = either(reached.get(read, False), mask)
        return reached

    def downstream(self, roots: Mapping[str, Mask]) -> Masks:
        """These steps and all that really read them."""
        reached = dict(roots)
        for name in self._steps if reached else ():
            if inherited := self._inherited(name, reached):
                reached[name] = either(reached.get(name, False), *inherited)
        return reached

    def governed(self, limits: Mapping[str, Mask]) -> Masks:
        """The steps that rest on these limits."""
        reached, plan = self._resting_on(limits), self._run.plan
        if (
            reached and len(plan.limits_by_reach) > 1
        ):  # a limit that reads such a step cannot vouch for its own
            more = {n: unless(reached[n], limits.get(n, False)) for n in plan.limits if n in reached}
            if any(map(some, more.values())):
                return self.governed({**limits, **{n: either(limits.get(n, False), more[n]) for n in more}})
        return reached

    def _resting_on(self, limits: Mapping[str, Mask]) -> Masks:
        direct: Masks = {}
        for limit, rows in limits.items():
            for name in self._steps[limit].governs if some(rows) else ():
                # A value that was given owes nothing to the formula that the limit guards.
                from_the_source = self._steps[name].role == "confirm" or self._run.computed[name]
                guarded = both(self._run.of_any(limit, rows, name), from_the_source)
                direct[name] = either(direct.get(name, False), guarded)
        return self.downstream(direct)

    def _read_by(self, name: str, rows: Mask) -> list[tuple[str, Mask]]:
        return [(read, both(rows, mask)) for read, mask in self.reads[name].items()]

    def _inherited(self, name: str, reached: Masks) -> list[Mask]:
        return [both(reached[read], rows) for read, rows in self.reads[name].items() if read in reached]
