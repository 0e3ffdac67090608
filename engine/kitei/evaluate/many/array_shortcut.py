"""The verdicts and headline values of many ordinary members from compiled code.

It is the shortcut of a bound check, on arrays. It marks the rows that it cannot answer for, and the
full evaluation decides those.
"""

import functools
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kitei.evaluate.arithmetic.lookup import look_up
from kitei.evaluate.arithmetic.rows import Mask, Value, either, first_of
from kitei.evaluate.compiler import Compiler
from kitei.evaluate.evaluation import placeholder
from kitei.evaluate.many.blocks import BLOCK
from kitei.evaluate.many.columns import ColumnReader
from kitei.evaluate.shortcut import NotOrdinaryError, write_steps
from kitei.evaluate.verdict import FAIL, VERDICTS
from kitei.model.formula import Formula, Integral, Lookup, Solve
from kitei.model.operations import Operation
from kitei.model.provision import Provision


def check_ordinary(
    provision: Provision,
    readers: Mapping[str, ColumnReader],
    verdicts: NDArray[np.uint8],
    values: Mapping[str, NDArray[np.float64]],
) -> NDArray[np.intp]:
    """Fills in the verdicts and values of ordinary rows. Returns the other rows."""
    left = np.ones(len(verdicts), bool)
    try:
        compute, sound = _compile(provision, list(readers), list(values))
    except NotOrdinaryError:
        return np.flatnonzero(left)
    factors = [provision.steps[name].type.unit.factor for name in values]
    for start in range(0, len(verdicts), BLOCK):
        rows = slice(start, start + BLOCK)
        with np.errstate(all="ignore"):
            read = [reader.block(rows) for reader in readers.values()]
        doubts = [either(blank, bad) for _, blank, bad in read]
        try:
            with np.errstate(all="raise", under="ignore"):
                holds, *found = compute(doubts, *(given for given, _, _ in read))
                for value, factor, whole in zip(found, factors, values.values(), strict=True):
                    np.divide(value, factor, out=whole[rows])
        except ArithmeticError:
            continue  # even in a case that is not taken: the full evaluation tells whether it matters
        verdicts[rows], left[rows] = first_of([(holds, sound)], FAIL), either(*doubts)
    return np.flatnonzero(left)


def _compile(
    provision: Provision, given: Sequence[str], wanted: Sequence[str]
) -> tuple[Callable[..., tuple[Value, ...]], int]:
    """A function of a list of doubts and the inputs; and the verdict where the rules hold."""
    compiler = _ArrayCompiler()
    compiler.variables = {name: compiler.fresh() for name in given}
    parameters = [compiler.doubts, *compiler.variables.values()]
    holds, sound, absent = write_steps(compiler, provision)
    values = (compiler.constant(np.nan) if name in absent else compiler.variables[name] for name in wanted)
    return compiler.function(parameters, f"{', '.join([holds, *values])},"), VERDICTS.index(sound)


class _ArrayCompiler(Compiler):
    """Where code for one member would give up, this adds a mask of rows to the list in `doubts`."""

    def __init__(self) -> None:
        super().__init__()
        self.doubts = self.fresh()

    def constant(self, value: object) -> str:
        # A Python float would overflow in silence.
        return super().constant(np.float64(value) if type(value) is float else value)

    def formula(self, node: Formula, local: Mapping[str, str]) -> str:
        if isinstance(node, Solve | Integral):
            raise NotOrdinaryError
        return super().formula(node, local)

    def insist(self, condition: str) -> None:
        self.lines.append(f"{self.doubts}.append({condition} ^ True)")

    def joined(self, word: str, tests: Sequence[str]) -> str:
        return f"({(' & ' if word == 'and' else ' | ').join(tests)})"

    def _among(self, value: str, options: Sequence[str], negated: bool) -> str:
        return f"({self.joined('or', [f'({value} == {option})' for option in options])} ^ {negated})"

    def _form(self, operation: Operation) -> Callable[..., Any]:
        return functools.partial(operation.array, np)

    def _cases(self, cases: Sequence[tuple[str, str | None]]) -> str:
        if len(cases) == 1 and cases[0][1]:
            return cases[0][1]
        return self._call(_select, self.doubts, *(f"({holds}, {value})" for holds, value in cases))

    def _lookup(self, node: Lookup, keys: Sequence[str]) -> str:
        return self._call(_cells, self.doubts, self.constant(node), *keys)


def _select(doubts: list[Mask], *cases: tuple[Mask, Value | None]) -> Value:
    chosen: Value = None
    known: Mask = False
    for holds, value in reversed(cases):
        known = np.where(holds, value is not None, known)
        if value is not None:
            chosen = value if chosen is None else np.where(holds, value, chosen)
    if chosen is None:
        raise ArithmeticError
    doubts.append(~known)
    return chosen


def _cells(doubts: list[Mask], node: Lookup, *keys: Value) -> Value:
    value, found = look_up(node.table, keys)
    doubts.append(found ^ True)
    return np.where(found, value, placeholder(node.type))
