"""The evaluation of a provision's steps, on terms. Only arithmetic and loops are done in another way."""

import functools
import math
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager

from kitei.compile.lowering.items import Items
from kitei.compile.lowering.ranges import Range
from kitei.compile.lowering.tables import look_up
from kitei.compile.lowering.terms import Graph, Term, is_finite, range_of
from kitei.evaluate.arithmetic.rows import Mask, Value, both, either, some, unless, where
from kitei.evaluate.evaluation import Evaluation, Gaps, Locals, Outcome, gaps_of_part, logic
from kitei.model.formula import Apply, Call, Formula, Gather, Integral, Lookup, Reference, Solve
from kitei.model.operations import OPERATIONS, TIE
from kitei.model.provision import Provision, Step

_NO_LOCALS: Locals = {}
_ANY_NUMBER = Range(-sys.float_info.max, sys.float_info.max)
_FORM_NAMES = {"power": "pow", "minimum": "min", "maximum": "max", "arctan": "atan"}


class _LikeNumPy:
    """What an operation's array form asks of NumPy, on terms."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph

    def __getattr__(self, name: str) -> Callable[..., Value]:
        return functools.partial(self._graph.apply, _FORM_NAMES.get(name, name))


class LoweredEvaluation(Evaluation):
    def __init__(
        self,
        provision: Provision,
        given: Mapping[str, Value],
        blanks: Mapping[str, Mask],
        items: Items,
        largest: float | None,
    ) -> None:
        """With `largest`, no value that had to be tested is taken to be larger."""
        self.items, self.graph, self.largest = items, items.graph, largest
        self.too_large: dict[int, Mask] = {}
        """Where such a value is, by the number of its test."""
        self.reads_across: dict[str, dict[str, Mask]] = {}
        """Like `reads`, for what a step reads of the item at depth 1 as it goes over a list."""
        self._aggregates: list[tuple[str, Term]] = []
        self._iterations = 0
        super().__init__(provision, given, blanks)

    def formula(self, node: Formula, rows: Mask = True, local: Locals = _NO_LOCALS) -> Outcome:
        if isinstance(node, Solve | Integral):
            return self._iterate(node, rows, local)
        return super().formula(node, rows, local)

    def read(self, name: str, rows: Mask, item: str = "") -> Outcome:
        own = self.position_of(item) if item else None
        value, gaps = (self.seen_at(name, part, item) for part in (self.values[name], self.gaps[name]))
        if self._iterations:  # all that it might read was there before it began
            return value, 0
        for _, position in reversed(self._aggregates):
            rows = rows if position is own else self.items.some(position, rows)
        if own is not None and own.data[1] != 1:
            rows = self.items.moved(rows, own, self.items.position(own.data[0], 1))
        reads = self.reads_across.setdefault(self._step, {}) if item else self.reads[self._step]
        reads[name] = either(reads.get(name, False), rows)
        return value, gaps

    def of_any(self, name: str, found: Value, seen_from: str = "") -> Value:
        steps = self.provision.steps
        return self.items.of_any(steps[name], found, steps.get(seen_from))

    def position_of(self, item: str) -> Term:
        return dict(self._aggregates)[item]

    def seen_at(self, name: str, value: Value, item: str) -> Value:
        """What a step has for the item that an aggregate's variable stands at."""
        if not item:
            return value
        own = self.items.position(self.provision.steps[name].within)
        return self.items.moved(value, own, self.position_of(item))

    @contextmanager
    def going_over(self, node: Gather) -> Iterator[Term]:
        position = self.items.position(node.over, len(self._aggregates) + 1)
        self._aggregates.append((node.general.variable, position))
        yield position
        self._aggregates.pop()

    def _compute(self, step: Step, rows: Mask) -> Outcome:
        value, gaps = super()._compute(step, rows)
        return self.items.kept(step, value), self.items.kept(step, gaps)

    def _look_up(self, node: Lookup, keys: Sequence[Value]) -> tuple[Value, Mask]:
        return look_up(self.graph, node.table, keys)

    def _apply(self, node: Apply, args: Sequence[Value], gaps: Gaps, rows: Mask) -> Outcome:
        if Term not in map(type, args):
            return super()._apply(node, args, gaps, rows)
        if node.operation == "+" and all(range_of(arg).low >= 0 for arg in args):
            value = args[0] + args[1]  # nothing can cancel
        elif node.operation == "normal_cdf":
            value = self.graph.apply(node.operation, *args)
        elif node.operation == "normal_quantile":
            value = self.graph.apply(node.operation, *args) / (args[0] < 1 - TIE)
        else:
            value = OPERATIONS[node.operation].array(_LikeNumPy(self.graph), *args)
        return self._if_finite(node, value, gaps, rows)

    def _if_finite(self, node: Formula, value: Value, gaps: Gaps, rows: Mask) -> Outcome:
        finite = is_finite(value)
        sound, gaps = self.unless_faulty(node, value, gaps, finite ^ True, "undefined", rows)
        if type(finite) is Term and not sound.range.finite:
            sound.range = _ANY_NUMBER
            if self.largest and not sound.free:
                self.too_large[finite.number] = self.graph.term("<", self.largest, abs(sound), truth=True)
                sound.range = Range(-self.largest, self.largest)
        return sound, gaps

    def _gather(self, node: Gather, rows: Mask, local: Locals) -> Outcome:
        gaps, items = self.read(node.over, rows)[1], self.items
        [(term, test)] = node.entries()
        with self.going_over(node) as position:
            passes, doubt = self.formula(test, rows, local) if test else (True, 0)
            counts, may_count = both(passes, doubt == 0), either(passes, doubt != 0)
            value, lacking = self.formula(term, both(rows, counts), local)
        lacking = doubt | gaps_of_part(lacking, counts, may_count)
        gaps = gaps | items.some(position, lacking)
        if node.word in ("any", "all"):
            usual = node.word == "all"
            settles = items.some(position, both(both(counts, lacking == 0), value ^ usual))
            return logic("and" if usual else "or", [(usual, gaps), (settles ^ usual, 0)])
        if node.word in ("min", "max"):
            word, neutral = ("least", math.inf) if node.word == "min" else ("greatest", -math.inf)
            return self._if_finite(
                node, items.fold(word, position, where(counts, value, neutral)), gaps, rows
            )
        terms = where(counts, value, 0.0)
        total = items.fold("sum", position, terms)
        if range_of(terms).low < 0:
            total = total * (abs(total) > TIE * items.fold("greatest", position, abs(terms))) + 0.0
        if node.word == "mean":
            total = total / items.fold("sum", position, where(counts, 1.0, 0.0))
        return self._if_finite(node, total, gaps, rows)

    def _iterate(self, node: Solve | Integral, rows: Mask, local: Locals) -> Outcome:
        gaps = 0 if self._iterations else self._read_all(node, rows)
        wanted = both(rows, gaps == 0)
        if not some(wanted):
            return 1.0, gaps
        self._iterations += 1
        (low, low_gaps), (high, high_gaps) = (self.formula(end, wanted, local) for end in node.args[:2])
        variable = self.graph.term("variable", data=self._iterations, within=_ANY_NUMBER)
        inside = [self.formula(part, wanted, {**local, node.variable: variable}) for part in node.args[2:]]
        self._iterations -= 1
        found = self.graph.loop(
            "solve" if isinstance(node, Solve) else "integrate",
            [unless(wanted, (low_gaps | high_gaps) != 0), low, high],
            variable,
            [where(lacking == 0, value, math.nan) for value, lacking in inside],
        )
        value, faulty = self._if_finite(node, found, gaps, rows)
        return value, where(wanted, faulty, gaps)

    def _read_all(self, node: Formula, rows: Mask) -> Gaps:
        """The gaps of all that a formula might read."""
        gaps: Gaps = 0
        if isinstance(node, Reference) and not node.local:
            return self.read(node.name, rows, node.item)[1]
        if isinstance(node, Gather):
            with self.going_over(node) as position:
                for part in node.args:
                    gaps = gaps | self._read_all(part, rows)
            return self.items.some(position, gaps) | self.read(node.over, rows)[1]
        for part in (*node.args, *(node.function.body.formulas if isinstance(node, Call) else ())):
            gaps = gaps | self._read_all(part, rows)
        return gaps
