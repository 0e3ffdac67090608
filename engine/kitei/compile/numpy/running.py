"""A plan, run block by block on every core. Its arrays are few and used again, so they stay in the cache."""

import os
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

from kitei.compile.numpy.calls import Call, Rows, needed_for, operands
from kitei.compile.numpy.iterating import Loop
from kitei.compile.numpy.kernels import Array, rows_of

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
        arrays = [np.empty(min(stride, len(rows)), dtype) for dtype in dtypes]
        runs: dict[int, Callable[[Any], None]] = {}
        for start in starts:
            block = rows[start : start + stride]
            if (size := len(block)) not in runs:
                runs[size] = _on_arrays(
                    {call: arrays[places[call]][:size] for call in calls}, type(rows) is range
                )
            runs[size](slice(block.start, block.stop) if isinstance(block, range) else block)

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


def _on_arrays(arrays: Mapping[Call, Array], sliced: bool) -> Callable[[Any], None]:
    """The calls as a function of a block's rows. A slice of a column is read where it lies, not copied."""
    in_place = {call for call in arrays if sliced and call.kernel is rows_of}
    steps, blanks = [], []
    for call in (call for call in arrays if call not in in_place):
        args = [arrays[arg] if type(arg) is Call else arg for arg in (*call.args, call)]
        steps.append((call.kernel, args))
        for place, arg in enumerate(call.args):
            if type(arg) is Call and arg in in_place:
                blanks.append((args, place, arg.args[0]))
            elif arg is Rows:
                blanks.append((args, place, None))

    def run_block(rows: Any) -> None:
        for args, place, column in blanks:
            args[place] = rows if column is None else column[rows]
        for kernel, args in steps:
            kernel(*args)

    return run_block
