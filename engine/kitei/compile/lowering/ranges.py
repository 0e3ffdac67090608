"""The least and the greatest that a term can be. What is sure to have a value needs no test for one."""

import itertools
import math
import operator
from collections.abc import Callable, Sequence
from typing import NamedTuple


class Range(NamedTuple):
    low: float
    high: float

    @property
    def finite(self) -> bool:
        return self.low > -math.inf and self.high < math.inf


UNKNOWN = Range(-math.inf, math.inf)
"""It may even be NaN."""
TRUTH = Range(0.0, 1.0)
_FAR_FROM_OVERFLOW = 1e300

# Each has its extremes at the corners of its operands' ranges, if it has a value throughout them.
_MONOTONIC: dict[str, Callable[..., float]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv, "negative": operator.neg,
    "min": min, "max": max, "floor": lambda x: x // 1, "pow": math.pow, "sqrt": math.sqrt, "exp": math.exp,
    "log": math.log, "log10": math.log10, "atan": math.atan, "tanh": math.tanh,
}  # fmt: skip


def spanning(numbers: Sequence[float]) -> Range:
    sound = all(abs(number) < _FAR_FROM_OVERFLOW for number in numbers)
    return Range(min(numbers), max(numbers)) if sound else UNKNOWN


def range_of(op: str, operands: Sequence[Range]) -> Range:
    if op == "select":
        operands = operands[1:]
    if not all(operand.finite for operand in operands):
        return UNKNOWN
    if op == "select":
        return Range(min(operands[0].low, operands[1].low), max(operands[0].high, operands[1].high))
    if op in ("sin", "cos"):
        return Range(-1.0, 1.0)
    if op == "abs":
        low, high = operands[0]
        return Range(max(low, -high, 0.0), max(-low, high))
    if op == "pow" and operands[0].low < 0:
        return _whole_power(*operands)
    if op not in _MONOTONIC or (op == "/" and operands[1].low <= 0 <= operands[1].high):
        return UNKNOWN
    try:
        return spanning([_MONOTONIC[op](*corner) for corner in itertools.product(*operands)])
    except (ArithmeticError, ValueError):
        return UNKNOWN


def _whole_power(base: Range, exponent: Range) -> Range:
    if exponent.low != exponent.high or exponent.low < 0 or exponent.low % 1:
        return UNKNOWN
    size = range_of("pow", [range_of("abs", [base]), exponent])
    return Range(-size.high, size.high) if exponent.low % 2 else size
