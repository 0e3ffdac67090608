"""`solve` and `integrate`: on floats for one member or a few, and on whole arrays for many."""

import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any, Protocol
from weakref import WeakKeyDictionary

from kitei.evaluate.arithmetic.faults import Cause, cause_of
from kitei.evaluate.arithmetic.numerics import find_root, has_several_roots, integrate
from kitei.evaluate.arithmetic.rows import Mask, Value, both, either, some, unless, where
from kitei.evaluate.inner_loops import function_of
from kitei.model.formula import Formula, Integral, Solve, names_read

PLACES_AT_ONCE = 32
MOST_ROW_BY_ROW = 48
"""So few members are done sooner one at a time than by a pass through the formula for every trial."""
_READS: WeakKeyDictionary[Formula, tuple[str, ...]] = WeakKeyDictionary()
_FUNCTIONS: WeakKeyDictionary[Formula, Callable[..., float]] = WeakKeyDictionary()


class Run(Protocol):
    """What an iteration needs of the evaluation that it is part of."""

    values: dict[str, Value]

    def read(self, name: str, rows: Mask) -> tuple[Value, Any]: ...

    def formula(self, node: Formula, rows: Mask, local: Mapping[str, Value]) -> tuple[Value, Any]: ...

    def unless_faulty(
        self, node: Formula, value: Value, gaps: Any, bad: Mask, cause: Cause, rows: Mask
    ) -> tuple[Value, Any]: ...


def evaluate(run: Run, node: Solve | Integral, rows: Mask, local: Mapping[str, Value]) -> tuple[Value, Any]:
    """It needs everything that it might read, so that no gap can open half-way."""
    names = _READS.get(node) or _READS.setdefault(node, names_read(node.walk()))
    gaps = 0
    for name in names:
        gaps = gaps | run.read(name, rows)[1]
    busy = both(rows, gaps == 0)
    if not some(busy):
        return 1.0, gaps
    arguments = [*(run.values[name] for name in names), *local.values()]
    if all(isinstance(argument, float | bool) for argument in arguments):
        try:
            value = _function(node, names, local)(*arguments)
        except (ArithmeticError, ValueError) as error:
            return run.unless_faulty(node, 1.0, gaps, True, cause_of(error), rows)
        return run.unless_faulty(node, value, gaps, not math.isfinite(value), "undefined", rows)
    import numpy as np

    shape = np.broadcast_shapes(*map(np.shape, (busy, *arguments)))
    if len(shape) == 1 and np.count_nonzero(np.broadcast_to(busy, shape)) <= MOST_ROW_BY_ROW:
        value = _row_by_row(_function(node, names, local), busy, arguments)
        return run.unless_faulty(node, value, gaps, ~np.isfinite(value), "no_root", rows)
    (low, low_gaps), (high, high_gaps) = (run.formula(end, busy, local) for end in node.args[:2])
    busy = both(busy, (low_gaps | high_gaps) == 0)

    def inside(part: Formula, x: Value, rows: Mask) -> Value:
        value, lacking = run.formula(part, rows, {**local, node.variable: x})
        return where(lacking == 0, value, math.nan)

    if isinstance(node, Solve):

        def sides(x: Value, rows: Mask) -> tuple[Value, Value]:
            return inside(node.args[2], x, rows), inside(node.args[3], x, rows)

        value, found = find_root(sides, low, high, busy)
        found = unless(found, has_several_roots(sides, low, high, found))
    else:
        axes = max(map(np.ndim, arguments))

        def weighted_sum(places: list[tuple[float, float]], rows: Mask) -> tuple[Value, Value]:
            total = size = 0.0
            for start in range(0, len(places), PLACES_AT_ONCE):
                at, weight = np.array(places[start : start + PLACES_AT_ONCE]).T.reshape(2, -1, *[1] * axes)
                terms = weight * inside(node.args[2], low + at * (high - low), rows)
                total, size = total + terms.sum(axis=0), size + abs(terms).sum(axis=0)
            return total, size

        mean, converged = integrate(weighted_sum, unless(busy, low == high))
        value, found = mean * (high - low), either(converged, both(busy, low == high))
    return run.unless_faulty(node, value, gaps, found ^ True, "no_root", rows)


def _function(node: Formula, names: tuple[str, ...], local: Mapping[str, Value]) -> Callable[..., float]:
    return _FUNCTIONS.get(node) or _FUNCTIONS.setdefault(node, function_of(node, names, list(local)))


def _row_by_row(function: Callable[..., float], busy: Mask, arguments: list[Value]) -> Value:
    """NaN where there is no value."""
    import numpy as np

    busy, *arguments = np.broadcast_arrays(busy, *arguments)
    found = np.full(len(busy), math.nan)
    for row in np.flatnonzero(busy):
        with suppress(ArithmeticError, ValueError):
            found[row] = function(*(argument.item(row) for argument in arguments))
    return found
