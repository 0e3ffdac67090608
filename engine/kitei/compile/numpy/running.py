"""A plan, run block by block on every core. Its arrays are few and used again, so they stay in the cache."""

import os
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

from kitei.compile.numpy.calls import Call, Rows, needed_for, operands
from kitei.compile.numpy.iterating import Loop
from kitei.compile.numpy.kernels import Array

BLOCK = 65_536
MOST_BYTES = 2**25
"""In the arrays of one thread. A plan with many items takes smaller blocks."""
MOST_THREADS = 4
"""More would only wait for the interpreter's lock."""


def run(calls: Iterable[Call], stores: Sequence[Call], rows: range | Array) -> None:
    """`stores` are the calls that keep something. Only what they need is done."""
    calls = needed_for(stores, list(calls))
    places, dtypes = _places(calls)
    stride = max(min(BLOCK, MOST_BYTES // (1 + sum(dtype.itemsize for dtype in dtypes))), 1)
    if any(isinstance(call.kernel, Loop) for call in calls):  # then even a few rows are worth sharing
        stride = min(stride, -(-len(rows) // _cores()))
    starts = iter(range(0, len(rows), stride))  # shared, so that no thread is idle while blocks remain

    @np.errstate(all="ignore")
    def work() -> None:
        arrays, size = [np.empty(min(stride, len(rows)), dtype) for dtype in dtypes], 0
        for start in starts:
            block = rows[start : start + stride]
            if len(block) != size:
                size, views = len(block), [array[: len(block)] for array in arrays]
                steps = [_step(call, lambda arg: views[places[arg]]) for call in calls]  # noqa: B023
            here = slice(block.start, block.stop) if isinstance(block, range) else block
            for kernel, args, takes_rows in steps:
                kernel(*args[:-2], here, args[-1]) if takes_rows else kernel(*args)

    threads = min(_cores(), -(-len(rows) // stride))
    with ThreadPoolExecutor(MOST_THREADS) as pool:
        others = [pool.submit(work) for _ in range(threads - 1)]
        work()
        for other in others:
            other.result()


def _cores() -> int:
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(allowed or 1, MOST_THREADS)


def _places(calls: Sequence[Call]) -> tuple[dict[Call, int], list[np.dtype[Any]]]:
    """Which array each call fills, and the arrays' types. One is used again after its last reader."""
    last_reader = {operand: call for call in calls for operand in operands(call)}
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
        for operand in dict.fromkeys(operands(call)):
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
