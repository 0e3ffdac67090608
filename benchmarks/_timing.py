"""Timing several pieces of work side by side, so that the machine's moods cancel in their ratios."""

import timeit
from collections.abc import Callable, Mapping


def best_of(
    works: Mapping[str, Callable[[], object]],
    rounds: int = 9,
    timer: Callable[[], float] = timeit.default_timer,
) -> dict[str, float]:
    """The least seconds a call, with the works taking turns."""
    timers = {name: timeit.Timer(work, timer=timer) for name, work in works.items()}
    calls = {}
    for name, each in timers.items():
        each.timeit(1)  # warms up
        calls[name] = max(1, int(0.05 / each.timeit(1)))
    runs = [
        {name: each.timeit(calls[name]) / calls[name] for name, each in timers.items()} for _ in range(rounds)
    ]
    return {name: min(run[name] for run in runs) for name in works}


def report(title: str, seconds: Mapping[str, float], target: str) -> None:
    """Each time as a ratio to the first."""
    print(f"{title} (target: {target})")
    base = next(iter(seconds.values()))
    for name, time in seconds.items():
        shown = f"{time * 1e6:.2f} µs" if time < 1e-3 else f"{time * 1e3:.1f} ms"
        print(f"  {name:<44} {shown:>12} {time / base:9.2f} ×")
