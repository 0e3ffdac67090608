"""Finding the counts at which a group passes, for all its sizes at once."""

from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from kitei.model.types import GROUP_PARTS
from kitei.review.suggest.probing import Probe

EVERY_COUNT_UP_TO = 64
_BEYOND_THOSE = 1.08
"""The ratio of each larger count that is tried to the one before."""
_FEW_RATIOS = (0.5, 1, 2, 10)


class Counts(NamedTuple):
    """A stretch of counts that pass, with both its ends."""

    size: int
    low: int
    high: int


def held(count: int, layers: int, size: int) -> float:
    return float(count + layers * GROUP_PARTS["layers"] + size * GROUP_PARTS["size"])


def passing_counts(probe: Probe, own: tuple[int, int], layers: int, most: int) -> list[Counts]:
    """`own` is the member's size and count. Each edge that the first counts show is then closed in on."""
    sizes = range(len(probe.step.type.choice.options))
    first = sorted({min(max(count, layers), most) for count in _first_counts(own[1], most, probe.costly)})
    fresh = [(own[0], min(max(own[1], layers), most)), *((size, count) for size in sizes for count in first)]
    passes: dict[tuple[int, int], bool] = {}
    while fresh:
        probed = probe.at(np.array([held(count, layers, size) for size, count in fresh]))
        passes = dict(sorted((passes | dict(zip(fresh, probed.passes.tolist(), strict=True))).items()))
        fresh = list(_between_edges(passes, probe.costly))
    runs = groupby(passes, key=lambda tried: (tried[0], passes[tried]))
    found = ((size, [count for _, count in run]) for (size, passed), run in runs if passed)
    return [Counts(size, counts[0], counts[-1]) for size, counts in found]


def nearest_counts(found: list[Counts], size: int, count: int) -> list[Counts]:
    """The stretch that is nearest in size, and the one that is nearest in count."""

    def distance(counts: Counts) -> tuple[int, int]:
        return abs(counts.size - size), max(counts.low - count, count - counts.high, 0)

    return sorted({min(found, key=distance), min(found, key=lambda counts: distance(counts)[::-1])})


def _first_counts(own: int, most: int, costly: bool) -> Iterator[int]:
    if costly:
        yield from (1, most, *(round(own * ratio) for ratio in _FEW_RATIOS))
        return
    count = EVERY_COUNT_UP_TO
    yield from (own, *range(1, count))
    while count < most * _BEYOND_THOSE:
        yield count
        count = round(count * _BEYOND_THOSE)


def _between_edges(passes: dict[tuple[int, int], bool], costly: bool) -> Iterator[tuple[int, int]]:
    for below, above in pairwise(passes):
        (size, low), (next_size, high) = below, above
        if size == next_size and passes[below] != passes[above] and high - low > 1:
            yield from ((size, count) for count in ([(low + high) // 2] if costly else range(low + 1, high)))
