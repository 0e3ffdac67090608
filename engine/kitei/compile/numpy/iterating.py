"""`solve` and `integrate` on arrays. Each trial is made only for the rows that are still unsettled."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from kitei.compile.numpy.calls import Call, needed_for, operands
from kitei.compile.numpy.kernels import Array
from kitei.evaluate.arithmetic.numerics import find_root, has_several_roots, integrate
from kitei.evaluate.arithmetic.rows import Mask

_AT_ONCE = 16_384
"""An integrand is worked out for about so many pairs of a row and a place at a time."""


class Loop:
    """A kernel of `wanted`, the two ends, and then the arrays that its body reads from `outside`."""

    def __init__(self, op: str, calls: Sequence[Call], variable: Call, results: Sequence[Any]) -> None:
        self._find = self._root if op == "solve" else self._integral
        self._variable, self._results = variable, results
        kept = [result for result in results if type(result) is Call]
        self._calls = [call for call in needed_for(kept, calls) if call is not variable]
        last_reader = {operand: call for call in self._calls for operand in operands(call)}
        self._spent = [{o for o in operands(c) if last_reader[o] is c and o not in kept} for c in self._calls]
        own = {variable, *self._calls}
        self.outside = [call for call in dict.fromkeys([*last_reader, *kept]) if call not in own]

    def __call__(self, wanted: Any, *arrays: Any) -> None:
        *read, out = arrays
        out[:] = np.nan
        wanted = np.flatnonzero(np.broadcast_to(wanted, len(out)))
        for start in range(0, len(wanted), _AT_ONCE):
            rows = wanted[start : start + _AT_ONCE]
            low, high, *outside = (np.broadcast_to(array, len(out))[rows] for array in read)
            out[rows] = self._find(low, high, outside)

    def _body(self, x: Array, outside: Sequence[Array]) -> list[Any]:
        found = {self._variable: x, **dict(zip(self.outside, outside, strict=True))}
        for call, spent in zip(self._calls, self._spent, strict=True):
            found[call] = np.empty(len(x), call.dtype)
            call.kernel(*[found[arg] if type(arg) is Call else arg for arg in call.args], found[call])
            for operand in spent:
                del found[operand]
        return [found[result] if type(result) is Call else result for result in self._results]

    def _root(self, low: Array, high: Array, outside: list[Array]) -> Array:
        def sides(x: Array, busy: Mask) -> tuple[Array, Array]:
            rows = slice(None) if np.all(busy) else np.flatnonzero(busy)
            left, right = np.full((2, len(x)), np.nan)
            left[rows], right[rows] = self._body(x[rows], [array[rows] for array in outside])
            return left, right

        root, found = find_root(sides, low, high, np.ones(len(low), bool))
        return np.where(found & ~np.asarray(has_several_roots(sides, low, high, found)), root, np.nan)

    def _integral(self, low: Array, high: Array, outside: list[Array]) -> Array:
        def weighted_sum(places: list[tuple[float, float]], busy: Mask) -> tuple[Array, Array]:
            (at, weights), (total, size) = np.array(places).T, np.zeros((2, len(low)))
            every, stride = np.flatnonzero(busy), max(_AT_ONCE // len(at), 1)
            for rows in (every[start : start + stride] for start in range(0, len(every), stride)):
                x = low[rows, None] + at * (high - low)[rows, None]
                [found] = self._body(x.ravel(), [array[rows].repeat(len(at)) for array in outside])
                terms = np.broadcast_to(found, x.size).reshape(x.shape) * weights
                total[rows], size[rows] = terms.sum(axis=1), abs(terms).sum(axis=1)
            return total, size

        mean, converged = integrate(weighted_sum, low != high)
        return np.where(converged | (low == high), mean * (high - low), np.nan)
