"""Finding the stretches of one number in which a member passes.

A grid only starts the search. Each cell in which a margin changes sides, or dips towards zero, is cut
again until its ends meet, so that a single passing point or a narrow window is found too.
"""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kitei.review.suggest.probing import Floats, Probed

MOST_ROUNDS = 40
MOST_SAMPLES = 50_000
_FEW_RATIOS = (0.1, 0.5, 0.8, 1.25, 2, 10)


@dataclass(frozen=True)
class Axis:
    """Where to look, in newtons and millimetres."""

    low: float
    high: float
    start: float
    unit: float
    whole: bool
    costly: bool

    @property
    def least(self) -> float:
        """Only zero lies below this size."""
        return 1e-6 * min(self.unit, abs(self.start) or self.unit)

    @property
    def resolution(self) -> float:
        """Two values this close, relatively, stand on either side of one edge. It is far wider than a tie."""
        return 2e-4 if self.costly else 2e-7

    def grid(self) -> Floats:
        size = abs(self.start) or self.unit
        if self.costly:
            return np.append(np.outer([size, -size], _FEW_RATIOS), [0.0, self.least, self.low, self.high])
        sizes = size * 10.0 ** np.concatenate([np.linspace(-2, 2, 161), np.arange(-30, 40, 0.5)])
        sizes = np.append(sizes[sizes > self.least], self.least)
        counts = np.arange(65 * self.whole)
        return np.concatenate([sizes, -sizes, [0.0], counts, np.linspace(self.low, self.high, 33)])


class Edge(NamedTuple):
    value: float
    included: bool
    outside: float | None
    """A value just beyond, which does not pass. None at an end of the axis."""


def stretches(probe: Callable[[Floats], Probed], axis: Axis) -> list[tuple[Edge, Edge]]:
    samples = _Samples(probe, axis)
    fresh = axis.grid()
    for _ in range(MOST_ROUNDS):
        if not samples.add(fresh) or len(samples.x) > MOST_SAMPLES:
            break
        fresh = samples.cuts()
    # Exactly on each edge, where an equality holds; and on the round number that it probably is.
    roots = samples.roots(~samples.wide())
    round_ones = [float(f"{root / axis.unit:.8g}") * axis.unit for root in roots if not axis.costly]
    samples.add(np.append(roots, round_ones))
    turns = np.flatnonzero(np.diff(samples.passes, prepend=False, append=False)).tolist()
    return [
        (samples.edge(first, first - 1), samples.edge(after - 1, after))
        for first, after in zip(turns[::2], turns[1::2], strict=True)
    ]


class _Samples:
    """The values tried so far, in order. Cell n lies between samples n and n + 1."""

    def __init__(self, probe: Callable[[Floats], Probed], axis: Axis) -> None:
        self.probe, self.axis = probe, axis
        self.x: Floats = np.empty(0)
        self.passes: NDArray[np.bool_] = np.empty(0, bool)
        self.margins: Floats = np.empty((0, 0))
        self._rows: dict[Hashable, int] = {}

    def add(self, values: Floats) -> bool:
        """Whether any was new."""
        axis, known = self.axis, len(self.x)
        if axis.whole:
            values = np.concatenate([np.floor(values), np.ceil(values)])
        values = np.setdiff1d(values[(values >= axis.low) & (values <= axis.high)], [*self.x, axis.start])
        if not known:
            values = np.insert(values, 0, axis.start)
        if not len(values):
            return False
        probed = self.probe(values)
        rows = [self._rows.setdefault(key, len(self._rows)) for key in probed.margins]
        margins = np.full((len(self._rows), known + len(values)), np.nan)
        margins[: len(self.margins), :known] = self.margins
        for row, margin in zip(rows, probed.margins.values(), strict=True):
            margins[row, known:] = margin
        x = np.concatenate([self.x, values])
        order = np.argsort(x)
        self.x, self.margins = x[order], margins[:, order]
        self.passes = np.concatenate([self.passes, probed.passes])[order]
        return True

    def wide(self) -> NDArray[np.bool_]:
        left, right = self.x[:-1], self.x[1:]
        size = np.maximum(abs(left), abs(right))
        if self.axis.whole:
            return right - left > np.maximum(1, self.axis.resolution * size)
        return (right - left > self.axis.resolution * size) & (size > self.axis.least)

    def cuts(self) -> Floats:
        """New values within each cell where something happens."""
        wide, costly = self.wide(), self.axis.costly
        # Where a margin begins or ceases to count, it turns too.
        sides = np.nan_to_num(np.sign(self.margins), nan=np.nan if costly else 2)
        turning = (abs(np.diff(sides)) > costly).any(axis=0) | np.diff(self.passes)
        cells = np.flatnonzero((turning | self._dipping()) & wide)
        shares = np.linspace(0, 1, 3 if costly else 13)[1:-1, None]
        left, right = self.x[cells], self.x[cells + 1]
        # Across orders of magnitude, cut by ratio.
        vast = (left * right > 0) & (right - left > 2 * np.minimum(abs(left), abs(right)))
        ratio = np.divide(right, left, out=np.ones_like(left), where=vast)
        even = np.where(vast, left * ratio**shares, left + shares * (right - left))
        roots = self.roots(wide)
        flank = 1 if self.axis.whole else abs(roots) * self.axis.resolution / 3
        return np.concatenate([even.ravel(), roots - flank, roots + flank, roots[:0] if costly else roots])

    def roots(self, cells: NDArray[np.bool_]) -> Floats:
        """Where each margin that changes sides within these cells would be zero, were it straight."""
        sides = np.sign(self.margins)
        rows, at = np.nonzero(cells & (abs(np.diff(sides)) > 0))
        before, after = self.margins[rows, at], self.margins[rows, at + 1]
        roots = self.x[at] + (self.x[at + 1] - self.x[at]) * (before / (before - after))
        return np.where(after == 0, self.x[at + 1], roots)

    def _dipping(self) -> NDArray[np.bool_]:
        """The cells beside a margin's least size, where it might touch zero and come back unseen."""
        size = abs(self.margins)
        before, here, after = size[:, :-2], size[:, 1:-1], size[:, 2:]
        widths = np.diff(self.x)
        with np.errstate(all="ignore"):
            slope = np.maximum((before - here) / widths[:-1], (after - here) / widths[1:])
            near = here < slope * np.maximum(widths[:-1], widths[1:])
        alike = np.diff(np.sign(self.margins)) == 0
        dips = (near & (here < before) & (here <= after) & alike[:, :-1] & alike[:, 1:]).any(axis=0)
        cells = np.zeros(len(widths), bool)
        cells[:-1] |= dips
        cells[1:] |= dips
        return cells

    def edge(self, inside: int, outside: int) -> Edge:
        if not 0 <= outside < len(self.x):
            return Edge(float(self.x[inside]), True, None)
        at = inside if self.axis.whole else self._on_the_root(inside, outside)
        return Edge(float(self.x[at]), bool(self.passes[at]), float(self.x[outside]))

    def _on_the_root(self, inside: int, outside: int) -> int:
        """The sample at this edge where a margin is just zero. Of several that tie, the roundest."""
        edge = self.x[inside]
        reach = max(2 * self.axis.resolution * abs(edge), abs(edge - self.x[outside]))
        close = np.flatnonzero(abs(self.x - edge) <= reach).tolist()
        around = self.margins[:, max(close[0] - 1, 0) : close[-1] + 2]
        moving = (around != 0).any(axis=1)
        crossing = (around[:, 0] != 0) & (around[:, -1] != 0)

        def rank(at: int) -> tuple[bool, int, float]:
            digits = len(f"{self.x[at] / self.axis.unit:.12g}")
            return not (self.margins[crossing, at] == 0).any(), digits, abs(self.x[at] - edge)

        roots = (at for at in close if self.x[at] == 0 or (self.margins[moving, at] == 0).any())
        return min(roots, key=rank, default=inside)
