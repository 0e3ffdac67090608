"""The form, fitted to the columns at hand.

What is the same for every member is worked out once. What depends on one column of words, such as the area
of 4-D19, is worked out once for each distinct word. Loops over items are written out.
"""

import functools
import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from kitei.compile.form import Body, Instruction, Register
from kitei.compile.numpy import kernels
from kitei.compile.numpy.calls import Call
from kitei.compile.numpy.iterating import Loop
from kitei.compile.numpy.kernels import KERNELS, Array, Kernel

Known = Any
"""A float or a bool; a Call; a ByCell; or, for the items of a list, a list of those."""
_TESTS = ("<", "<=", "==", "!=", "finite", "and", "or", "not")
_FOLDS = {"any": ("or", False), "least": ("min", math.inf), "greatest": ("max", -math.inf)}
_MOST_SORTED_BY_PAIRS = 12


@dataclass(frozen=True, eq=False)
class ByCell:
    codes: Call
    table: Array


def by_cell(codes: Call, table: Array) -> Known:
    alike = table.tobytes() == table[:1].tobytes() * len(table)
    return table.item(0) if alike else ByCell(codes, table)


class Planner:
    def __init__(self) -> None:
        self.calls: dict[Hashable, Call] = {}
        """Each after all that it reads."""

    def run(
        self,
        instructions: Iterable[Instruction],
        inputs: Mapping[tuple[str, str], Known],
        known: dict[Register, Known],
    ) -> None:
        for target, op, registers, data, body, _ in instructions:
            args = [known[register] for register in registers]
            if op == "constant":
                known[target] = data
            elif op in ("input", "given"):
                known[target] = inputs[op, data]
            elif body and op != "each":
                known[target] = self._iterate(op, args, body, known)
            elif body:
                known[target] = []
                for known[body.variable] in map(float, range(int(args[0]))):
                    self.run(body.instructions, inputs, known)
                    known[target].append(known[body.results[0]])
            elif op == "at":
                known[target] = args[0][int(args[1])]
            elif op == "cell":
                known[target] = self._cell(np.array(data), args[0])
            elif op == "sum":
                known[target] = self._sum(args[0])
            elif op in _FOLDS:
                pairwise, neutral = _FOLDS[op]
                known[target] = functools.reduce(functools.partial(self.apply, pairwise), args[0], neutral)
            else:
                known[target] = self.apply(op, *args)

    def apply(self, op: str, *args: Known) -> Known:
        if (plainer := _plainer(op, args)) is not None:
            return plainer
        dtype: Any = bool if op in _TESTS else float
        columns = {arg.codes: len(arg.table) for arg in args if type(arg) is ByCell}
        if len(columns) < 2 and Call not in map(type, args):
            codes, size = next(iter(columns.items()), (None, 1))
            table = kernels.at_once(op, [getattr(arg, "table", arg) for arg in args], np.empty(size, dtype))
            return by_cell(codes, table) if codes else table.item()
        args, kernel = tuple(map(self.array, args)), KERNELS[op]
        if op == "pow" and type(args[1]) is float and args[1] % 1:  # a third quicker, and as exact as matters
            return self.apply("exp", self.apply("*", self.apply("log", args[0]), args[1]))
        if op == "select" and all(map(_is_byte, args[1:])):
            kernel, dtype = kernels.select_code, np.uint8
        elif op not in _TESTS and not (op == "*" and _is_floats(args[0])):
            first = op == "select"
            args = (*args[:first], *map(self._as_floats, args[first:]))
        return self.call(kernel, args, dtype)

    def array(self, value: Known) -> Known:
        """Not by cell."""
        if type(value) is not ByCell:
            return value
        if value.table.dtype == bool:
            for test, odd in ((np.equal, value.table), (np.not_equal, ~value.table)):
                if odd.sum() == 1:
                    return self.call(test, (value.codes, int(odd.argmax())), bool)
        return self._take(value.table, value.codes)

    def call(self, kernel: Kernel, args: Sequence[Any], dtype: Any, key: Hashable = None) -> Call:
        key = key or (kernel, *map(_key, args))
        return self.calls.get(key) or self.calls.setdefault(key, Call(kernel, tuple(args), np.dtype(dtype)))

    def _iterate(self, op: str, args: list[Known], body: Body, known: dict[Register, Known]) -> Known:
        if args[0] is False:
            return math.nan
        inner = Planner()
        variable = known[body.variable] = inner.call(kernels.copy, (), float)
        inner.run(body.instructions, {}, known)
        results = [inner.array(known[result]) for result in body.results]
        loop = Loop(op, list(inner.calls.values()), variable, results)
        return self.call(loop, [*map(self.array, args), *loop.outside], float)

    def _as_floats(self, value: Known) -> Known:
        """NumPy would add truths as truths, and bytes as bytes."""
        if type(value) is Call and value.dtype != float:
            return self.call(kernels.copy, [value], float)
        return value if type(value) is Call else float(value)

    def _take(self, table: Array, places: Call) -> Call:
        return self.call(kernels.take, (table, self.call(kernels.copy, [places], np.intp)), table.dtype)

    def _cell(self, cells: Array, index: Known) -> Known:
        if type(index) is Call:
            return self._take(cells, index)
        found = cells.take(np.asarray(getattr(index, "table", index)).astype(np.intp), mode="clip")
        return by_cell(index.codes, found) if type(index) is ByCell else found.item()

    def _sum(self, terms: list[Known]) -> Known:
        """From the least, so that the order of the items changes nothing."""
        terms = [term for term in terms if type(term) is not float or term]
        if len(terms) > _MOST_SORTED_BY_PAIRS and not all(type(term) is float for term in terms):
            return self.call(kernels.sum_in_order, [self._as_floats(self.array(t)) for t in terms], float)
        if all(type(term) is float for term in terms):
            return math.fsum(terms)
        terms = [self.array(term) for term in terms]
        if len(terms) > 2 and not all(map(_is_byte, terms)):
            for sweep in range(len(terms)):
                for at in range(sweep % 2, len(terms) - 1, 2):
                    terms[at : at + 2] = [self.apply(op, *terms[at : at + 2]) for op in ("min", "max")]
        return functools.reduce(functools.partial(self.apply, "+"), terms)


def _plainer(op: str, args: Sequence[Known]) -> Known:
    if op == "select" and type(args[0]) is bool:
        return args[1] if args[0] else args[2]
    if op in ("and", "or"):
        for this, other in (args, args[::-1]):
            if type(this) is bool:
                return other if this == (op == "and") else this
    if op in ("and", "or", "select") and _key(args[-2]) == _key(args[-1]):
        return args[-1]
    if op == "not" and type(args[0]) is Call and args[0].kernel is np.logical_not:
        return args[0].args[0]
    return None


def _is_floats(value: Known) -> bool:
    return type(value) is Call and value.dtype == float


def _is_byte(value: Known) -> bool:
    return value.dtype == np.uint8 if type(value) is Call else value in range(256)


def _key(value: Any) -> Hashable:
    if isinstance(value, np.ndarray):
        return value.dtype, value.tobytes()
    return repr(value) if type(value) in (float, bool, int) else value
