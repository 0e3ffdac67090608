"""Symbols that stand in for a member's numbers and truths, and note what is done with them.

Equal terms are one object. What is known beforehand stays a plain float or bool, so the evaluator skips
it just as it does for one member.
"""

import math
import operator
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any

from kitei.compile.lowering import ranges
from kitei.compile.lowering.gaps import chosen_gaps, is_gaps
from kitei.compile.lowering.ranges import Range
from kitei.evaluate.arithmetic.rows import Mask, Symbol, Value

_TESTS: dict[str, Callable[[Any, Any], bool]] = {
    "<": operator.lt, "<=": operator.le, "==": operator.eq, "!=": operator.ne,
}  # fmt: skip
_NOTHING: frozenset[int] = frozenset()


def _binary(op: str, swapped: bool = False) -> Callable[["Term", Value], Any]:
    return lambda term, other: term.graph.apply(op, *((other, term) if swapped else (term, other)))


class Term(Symbol):
    __slots__ = ("args", "data", "free", "graph", "literal", "number", "op", "parts", "range", "truth")

    def __init__(self, graph: "Graph", op: str, args: tuple[Value, ...], data: Any, truth: bool) -> None:
        self.graph, self.op, self.args, self.data, self.truth = graph, op, args, data, truth
        self.number = len(graph.terms) + 1
        """Greater than that of any term that it reads."""
        self.range = ranges.TRUTH if truth else ranges.UNKNOWN
        self.free: frozenset[int] = _NOTHING.union(*(arg.free for arg in args if type(arg) is Term))
        """The numbers of the variables that it depends on."""
        self.literal = -args[0].number if op == "not" else self.number
        self.parts = frozenset([self.literal])
        """The literals that all hold if it does."""

    __add__, __radd__ = _binary("+"), _binary("+", swapped=True)
    __sub__, __rsub__ = _binary("-"), _binary("-", swapped=True)
    __mul__, __rmul__ = _binary("*"), _binary("*", swapped=True)
    __truediv__, __rtruediv__ = _binary("/"), _binary("/", swapped=True)
    __lt__, __gt__ = _binary("<"), _binary("<", swapped=True)
    __le__, __ge__ = _binary("<="), _binary("<=", swapped=True)
    __eq__, __ne__ = _binary("=="), _binary("!=")

    def __floordiv__(self, other: Value) -> Value:
        return self.graph.apply("floor", self / other)

    def __mod__(self, other: Value) -> Value:
        remainder = self - self // other * other
        remainder.range = Range(0.0, other)
        return remainder

    def __neg__(self) -> Value:
        return self.graph.apply("negative", self)

    def __abs__(self) -> Value:
        return self.graph.apply("abs", self)

    def __xor__(self, flipped: bool) -> Mask:
        if not flipped:
            return self
        return self.args[0] if self.op == "not" else self.graph.term("not", self, truth=True)

    def __and__(self, other: Mask) -> Mask:
        return self.graph.conjunction(self, other) if type(other) is Term else other and self

    def __or__(self, other: Mask) -> Mask:
        return ((self ^ True) & (other ^ True)) ^ True

    __rand__, __ror__ = __and__, __or__

    def __bool__(self) -> bool:
        raise TypeError("A term is not known until the member is.")

    def choose(self, chosen: Value, other: Value) -> Value:
        if is_gaps(chosen) and is_gaps(other):
            return chosen_gaps(self, chosen, other)
        if self.op == "not":
            return self.args[0].choose(other, chosen)
        chosen, other = _given_that(self, chosen), _given_that(self ^ True, other)
        if _key(chosen) == _key(other):
            return chosen
        if is_truth(chosen) and is_truth(other):
            return (self & chosen) | ((self ^ True) & other) if other is not True else (self ^ True) | chosen
        return self.graph.apply("select", self, chosen, other)


class Graph:
    """All the terms of one lowering."""

    def __init__(self) -> None:
        self.terms: list[Term] = []
        self._known: dict[Hashable, Term] = {}

    def term(
        self, op: str, *args: Value, data: Hashable = None, truth: bool = False, within: Range | None = None
    ) -> Term:
        key = (op, data, truth, *map(_key, args))
        if (term := self._known.get(key)) is None:
            term = self._known[key] = Term(self, op, args, data, truth)
            self.terms.append(term)
            if not truth:
                term.range = within or ranges.range_of(op, [range_of(arg) for arg in args])
            if op == "variable":
                term.free = frozenset([term.number])
        return term

    def loop(self, op: str, args: Sequence[Value], variable: Term, results: Sequence[Value]) -> Term:
        """Its `args` are its own, then its variable, then its body's results. `data` counts its own."""
        term = self.term(op, *args, variable, *results, data=len(args), truth=is_truth(results[0]))
        term.free -= variable.free
        return term

    def apply(self, op: str, *args: Value) -> Value:
        args = tuple(float(arg) if type(arg) is int else arg for arg in args)
        if (plainer := _plainer(op, args[0], args[-1])) is not None:
            return plainer
        return self.term(op, *args, truth=op in _TESTS or op == "finite")

    def cell(self, cells: Sequence[Value], index: Value) -> Value:
        if type(index) is not Term:
            return cells[int(index)]
        if len(set(cells)) == 1:
            return cells[0]
        if index.op == "cell":
            return self.cell([cells[int(place)] for place in index.data], index.args[0])
        if all(cell == place and type(cell) is float for place, cell in enumerate(cells)):
            return index
        truth = type(cells[0]) is bool
        return self.term("cell", index, data=tuple(cells), truth=truth, within=ranges.spanning(cells))

    def conjunction(self, left: Term, right: Term) -> Mask:
        if self.implies(left, right):
            return left
        if self.implies(right, left):
            return right
        for known, other in ((left, right), (right, left)):
            if other.op == "not" and other.args[0].op == "and":  # with p, "not both p and q" is "not q"
                for this, that in (other.args[0].args, other.args[0].args[::-1]):
                    if self.implies(known, this):
                        return known & (that ^ True)
        parts = left.parts | right.parts
        if any(part < 0 and self.terms[-part - 1].parts <= parts for part in parts):
            return False
        if (term := self._known.get(parts)) is None:
            term = self._known[parts] = self.term("and", left, right, truth=True)
            term.parts = parts
        return term

    def implies(self, known: Term, asked: Term) -> bool:
        """As far as can be seen at a glance."""
        return all(
            part < 0 and any(-denied in known.parts for denied in self.terms[-part - 1].parts)
            for part in asked.parts - known.parts
        )


def is_truth(value: Value) -> bool:
    return value.truth if type(value) is Term else type(value) is bool


def range_of(value: Value) -> Range:
    return value.range if type(value) is Term else ranges.spanning([float(value)])


def read_by(roots: Iterable[Value]) -> set[int]:
    """The numbers of these terms, and of all that they read."""
    reached, pending = set(), list(roots)
    while pending:
        if type(term := pending.pop()) is Term and term.number not in reached:
            reached.add(term.number)
            pending += term.args
    return reached


def is_finite(value: Value) -> Mask:
    return value.graph.apply("finite", value) if type(value) is Term else math.isfinite(value)


def _key(value: Value) -> Hashable:
    return value.number if type(value) is Term else repr(value)


def _given_that(known: Term, value: Value) -> Value:
    while type(value) is Term and value.op == "select":
        test, chosen, other = value.args
        if not (holds := known.graph.implies(known, test)) and not known.graph.implies(known, test ^ True):
            break
        value = chosen if holds else other
    return value


def _plainer(op: str, first: Value, last: Value) -> Value:
    """The same to the last bit, with less work. None if there is no such thing."""
    if op == "finite" and first.range.finite:
        return True
    if op == "abs" and first.range.low >= 0:
        return first
    if op == "abs" and first.op == "negative":
        return abs(first.args[0])
    if op in ("*", "/") and _key(last) == "1.0" and not is_truth(first):
        return first
    if op == "-" and type(last) is Term and last.op == "negative":
        return first + last.args[0]
    if op == "==" and type(last) is bool:
        return first ^ (not last)
    if op == "==" and type(last) is float and first.op == "select" and Term not in map(type, first.args[1:]):
        return first.args[0].choose(first.args[1] == last, first.args[2] == last)
    if op in _TESTS and range_of(first).finite and range_of(last).finite:
        left, right = range_of(first), range_of(last)
        if _apart(left, right) or _apart(right, left):
            return _TESTS[op](left.low, right.low)
        if (
            op in ("<", "<=")
            and (right if op == "<" else left).high == 0 == (left if op == "<" else right).low
        ):
            return op == "<="
    return None


def _apart(lower: Range, upper: Range) -> bool:
    """By more than two libraries' `pow` could differ."""
    return lower.high + 1e-12 * abs(lower.high) < upper.low
