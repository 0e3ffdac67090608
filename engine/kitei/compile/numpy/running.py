"""A plan, run block by block on every core. Its arrays are few and used again, so they stay in the cache."""

import os
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

import numpy as np

from kitei.compile.numpy.kernels import Array
from kitei.compile.numpy.planning import Call, Rows

BLOCK = 65_536
MOST_BYTES = 2**25
"""In the arrays of one thread. A plan with many items takes smaller blocks."""
MOST_THREADS = 4
"""More would only wait for the interpreter's lock."""
T = TypeVar("T")
U = TypeVar("U")


def run(calls: Iterable[Call], stores: Sequence[Call], rows: range | Array) -> None:
    """`stores` are the calls that keep something. Only what they need is done."""
    needed = set(stores)
    for call in reversed(calls := list(calls)):
        needed.update(_operands(call) if call in needed else ())
    calls = [call for call in calls if call in needed]
    places, dtypes = _places(calls)
    stride = max(min(BLOCK, MOST_BYTES // (1 + sum(dtype.itemsize for dtype in dtypes))), 1)
    starts = iter(range(0, len(rows), stride))  # shared, so that no thread is idle while blocks remain

    def work(_: int) -> None:
        arrays, size = [np.empty(min(stride, len(rows)), dtype) for dtype in dtypes], 0
        for start in starts:
            block = rows[start : start + stride]
            if len(block) != size:
                size, views = len(block), [array[: len(block)] for array in arrays]
                steps = [_step(call, lambda arg: views[places[arg]]) for call in calls]  # noqa: B023
            here = slice(block.start, block.stop) if isinstance(block, range) else block
            for kernel, args, takes_rows in steps:
                kernel(*args[:-2], here, args[-1]) if takes_rows else kernel(*args)

    on_every_core(work, range(min(_cores(), -(-len(rows) // stride))))


def on_every_core(work: Callable[[T], U], pieces: Sequence[T]) -> list[U]:
    def quietly(piece: T) -> U:
        with np.errstate(all="ignore"):
            return work(piece)

    if min(len(pieces), _cores()) < 2:
        return list(map(quietly, pieces))
    with ThreadPoolExecutor(_cores()) as pool:
        return list(pool.map(quietly, pieces))


def _cores() -> int:
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(allowed or 1, MOST_THREADS)


def _operands(call: Call) -> Iterator[Call]:
    return (arg for arg in call.args if type(arg) is Call)


def _places(calls: Sequence[Call]) -> tuple[dict[Call, int], list[np.dtype[Any]]]:
    """Which array each call fills, and the arrays' types. One is used again after its last reader."""
    last_reader = {operand: call for call in calls for operand in _operands(call)}
    places: dict[Call, int] = {}
    dtypes: list[np.dtype[Any]] = []
    free: dict[np.dtype[Any], list[int]] = defaultdict(list)

    def fill(call: Call) -> None:
        if not free[call.dtype]:
            free[call.dtype].append(len(dtypes))
            dtypes.append(call.dtype)
        places[call] = free[call.dtype].pop()

    for call in calls:
        in_place = isinstance(call.kernel, np.ufunc)  # any other may write before it has read
        if not in_place:
            fill(call)
        for operand in dict.fromkeys(_operands(call)):
            if last_reader[operand] is call:
                free[operand.dtype].append(places[operand])
        if in_place:
            fill(call)
        if call not in last_reader:
            free[call.dtype].append(places[call])
    return places, dtypes


def _step(call: Call, array_of: Callable[[Call], Array]) -> tuple[Any, tuple[Any, ...], bool]:
    args = (array_of(arg) if type(arg) is Call else arg for arg in (*call.args, call))
    return call.kernel, tuple(args), call.args[-1] is Rows
