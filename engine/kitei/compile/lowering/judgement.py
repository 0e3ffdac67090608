"""The judgement, on terms. It differs only in following what one item reads of another."""

import math
from collections.abc import Mapping

from kitei.compile.lowering.evaluation import LoweredEvaluation
from kitei.compile.lowering.terms import is_finite
from kitei.evaluate.arithmetic.rows import Mask, Value, both, either, unless, where
from kitei.evaluate.judgement import Judgement
from kitei.evaluate.reach import Masks, Reach
from kitei.evaluate.utilisation import Ratios
from kitei.model.formula import Formula, Gather, Reference

_ASKING = -1
"""The depth of the item about whose limit a question is asked."""


class LoweredJudgement(Judgement):
    run: LoweredEvaluation

    def __init__(self, run: LoweredEvaluation) -> None:
        super().__init__(run, _Reach)

    def _leaves_unguarded(self, limit: str, untested: Mask) -> Mask:
        step, items = self.run.provision.steps[limit], self.run.items
        if not step.label:
            return super()._leaves_unguarded(limit, untested)
        own, asking = items.position(step.within), items.position(step.within, _ASKING)
        return items.moved(super()._leaves_unguarded(limit, both(untested, own == asking)), asking, own)


class _Reach(Reach):
    _run: LoweredEvaluation

    def __init__(self, run: LoweredEvaluation, lifted: Masks) -> None:
        super().__init__(run, lifted)
        self._across = {
            name: {read: unless(mask, lifted.get(name, False)) for read, mask in reads.items()}
            for name, reads in run.reads_across.items()
        }

    def governed(self, limits: Mapping[str, Mask]) -> Masks:
        """Terms cannot tell when nothing more is reached. No chain of limits passes through a group twice."""
        reached, groups = self._resting_on(limits), [names for _, names in self._run.plan.limits_by_reach]
        rounds = 0
        while rounds < min(len(groups) - 1, sum(any(n in reached for n in names) for names in groups)):
            more = {n: either(limits.get(n, False), reached.get(n, False)) for n in self._run.plan.limits}
            if all(mask is limits.get(name, False) for name, mask in more.items()):
                break
            limits, reached, rounds = more, self._resting_on(more), rounds + 1
        return reached

    def _read_by(self, name: str, rows: Mask) -> list[tuple[str, Mask]]:
        run, items = self._run, self._run.items
        rows = items.kept(self._steps[name], rows)
        found = [(read, run.of_any(name, mask, read)) for read, mask in super()._read_by(name, rows)]
        for read, mask in self._across.get(name, {}).items():
            own, other = (items.position(self._steps[read].within, depth) for depth in (0, 1))
            found.append((read, items.moved(run.of_any(name, both(rows, mask)), other, own)))
        return found

    def _inherited(self, name: str, reached: Masks) -> list[Mask]:
        items, found = self._run.items, super()._inherited(name, reached)
        for read, mask in self._across.get(name, {}).items():
            if read in reached:
                own, other = (items.position(self._steps[read].within, depth) for depth in (0, 1))
                found.append(items.some(other, both(items.moved(reached[read], own, other), mask)))
        return [items.kept(self._steps[name], either(*found))] if found else []


class LoweredRatios(Ratios):
    _run: LoweredEvaluation

    def of(self, node: Formula | None) -> Value:
        run = self._run
        if isinstance(node, Reference) and not node.local:
            return run.seen_at(node.name, super().of(node), node.item)
        if not isinstance(node, Gather) or node.filtered:
            return super().of(node)
        word, neutral = ("least", math.inf) if node.word == "any" else ("greatest", -math.inf)
        with run.going_over(node) as position:
            ratio = self.of(node.args[0])
        extreme = run.items.fold(word, position, where(ratio == ratio, ratio, neutral))
        return where(is_finite(extreme), extreme, math.nan)
