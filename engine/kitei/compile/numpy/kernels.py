"""Each instruction on arrays. A kernel takes its operands, and then the array that it fills."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kitei.compile.form import FUNCTIONS
from kitei.model.operations import OPERATIONS

Array = NDArray[Any]
Kernel = Callable[..., Any]
_RARE = 16
"""If fewer than one row in so many differ from the rest, the processor guesses a branch well enough."""


def select(mask: Array, chosen: Any, other: Any, out: Array) -> None:
    count = np.count_nonzero(mask)
    if count * _RARE < len(mask):
        out[:] = other
        if count:
            np.copyto(out, chosen, where=mask)
    elif (len(mask) - count) * _RARE < len(mask):
        select(~mask, other, chosen, out)
    else:  # the bits in which the two differ are flipped, which takes no branch
        bits, chosen, other = (np.asarray(part, float).view(np.int64) for part in (out, chosen, other))
        np.negative(mask.view(np.int8), bits)
        bits &= chosen ^ other
        bits ^= other


def select_code(mask: Array, chosen: Any, other: Any, out: Array) -> None:
    """Of bytes, by arithmetic that wraps round."""
    chosen, other = np.asarray(chosen, np.uint8), np.asarray(other, np.uint8)
    np.multiply(mask.view(np.uint8), np.subtract(chosen, other), out)
    out += other


def take(table: Array, places: Array, out: Array) -> None:
    """A row that is left to the evaluator may hold anything, so no place is refused."""
    table.take(places, None, out, "clip")


def copy(source: Any, out: Array) -> None:
    np.copyto(out, source, casting="unsafe")


def rows_of(column: Array, rows: Any, out: Array) -> None:
    out[:] = column[rows]


def outside(numbers: Array, low: float, high: float, blanks: bool, out: Array) -> None:
    """Where a number is not within the range. NaN is within it only if there may be `blanks`."""
    least, greatest = (np.fmin, np.fmax) if blanks else (np.minimum, np.maximum)
    if low <= least.reduce(numbers) and greatest.reduce(numbers) <= high:
        out[:] = False
    else:
        out[:] = (numbers < low) | (numbers > high) if blanks else ~((low <= numbers) & (numbers <= high))


def sum_in_order(*arrays: Any) -> None:
    *terms, out = arrays
    np.sort(np.broadcast_arrays(*terms), axis=0).sum(axis=0, out=out)


def _of_operation(name: str, x: Array, out: Array) -> None:
    out[:] = OPERATIONS[name].array(np, x)


def _with_out(ufunc: np.ufunc, left: Any, right: Any, out: Array) -> None:
    ufunc(left, right, out=out)


KERNELS: dict[str, Kernel] = {
    **{name: getattr(np, name) for name in FUNCTIONS if hasattr(np, name)},
    **{name: functools.partial(_of_operation, name) for name in ("normal_cdf", "normal_quantile")},
    "min": functools.partial(_with_out, np.minimum),
    "max": functools.partial(_with_out, np.maximum),
    "+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide, "negative": np.negative,
    "<": np.less, "<=": np.less_equal, "==": np.equal, "!=": np.not_equal, "finite": np.isfinite,
    "and": np.logical_and, "or": np.logical_or, "not": np.logical_not, "select": select,
}  # fmt: skip


def at_once(op: str, args: list[Any], out: Array) -> Array:
    """On a few numbers."""
    if op == "select":
        out[:] = np.where(*args)
    else:
        KERNELS[op](*(np.asarray(arg, float) for arg in args), out)
    return out
