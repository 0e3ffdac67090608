"""Finding the stretches of one number in which a member passes.

A grid only starts the search. Each cell in which a margin changes sides, or dips towards zero, is cut
again until its ends meet, so that a single passing point or a narrow window is found too.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kitei.review.suggest.probing import Floats, Margin, Probed

MOST_ROUNDS = 40
MOST_SAMPLES = 50_000
MOST_TURNS = 100
"""A margin that turns in more cells than this is only rounding noise, as at absurd sizes of an input."""
_FEW_RATIOS = (0.1, 0.5, 0.8, 1.25, 2, 10)
_MANY_RATIOS = 10.0 ** np.concatenate([np.linspace(-2, 2, 161), np.arange(-30, 40, 0.5)])
_SHARES = np.arange(32) / 32
_HALF, _TWELFTHS = np.array([[0.5]]), np.arange(1, 12)[:, None] / 12
_ROUNDING = 0.02
"""A fix is rounded to three digits, so it may lie this far beyond its edge."""


@dataclass(frozen=True)
class Axis:
    """Where to look, in newtons and millimetres."""

    low: float
    high: float
    start: float
    unit: float
    whole: bool
    costly: bool
    fix_in: float | None = None
    """If only a fix is wanted, its unit. Then the edges beyond the nearest are left rough."""
    most_cuts: float = math.inf
    """A round that wants more than this is following noise, and the search is given up."""

    @property
    def least(self) -> float:
        """Only zero lies below this size."""
        return 1e-6 * min(self.unit, abs(self.start) or self.unit)

    @property
    def resolution(self) -> float:
        """Two values this close, relatively, stand on either side of one edge. It is far wider than a tie."""
        return 2e-4 if self.costly else 2e-7

    def is_a_round_fix(self, value: float) -> bool:
        number = value / (self.fix_in or self.unit)
        return abs(float(f"{number:.3g}") - number) <= 2 * self.resolution * abs(number)

    def grid(self) -> Floats:
        size = abs(self.start) or self.unit
        if self.costly:
            return np.append(np.outer([size, -size], _FEW_RATIOS), [0.0, self.least, self.low, self.high])
        sizes = size * _MANY_RATIOS
        sizes = np.append(sizes[sizes > self.least], self.least)
        counts = np.arange(65 * self.whole)
        return np.concatenate(
            [sizes, -sizes, [0.0], counts, self.low + _SHARES * (self.high - self.low), [self.high]]
        )


class NoiseError(Exception):
    """The verdict turns too often to be followed, as a solution's does at absurd sizes of an input."""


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
        if len(fresh) > axis.most_cuts:
            raise NoiseError
    samples.add(samples.last_tries())
    turns = np.flatnonzero(np.diff(np.concatenate([[False], samples.passes, [False]]))).tolist()
    return [
        (samples.edge(first, first - 1), samples.edge(after - 1, after))
        for first, after in zip(turns[::2], turns[1::2], strict=True)
    ]


def _steps(values: Floats) -> Floats:
    """As `np.diff`, which takes longer to start than to do."""
    return values[..., 1:] - values[..., :-1]


class _Samples:
    """The values tried so far, in order. Cell n lies between samples n and n + 1."""

    def __init__(self, probe: Callable[[Floats], Probed], axis: Axis) -> None:
        self.probe, self.axis = probe, axis
        self.x: Floats = np.empty(0)
        self.passes: NDArray[np.bool_] = np.empty(0, bool)
        self.unmet: dict[frozenset[str], NDArray[np.bool_]] = {}
        self.margins: Floats = np.empty((0, 0))
        self._rows: dict[Margin, int] = {}

    def add(self, values: Floats) -> bool:
        """Whether any was new."""
        axis, known = self.axis, len(self.x)
        if not len(values):
            return False
        if axis.whole:
            values = np.concatenate([np.floor(values), np.ceil(values)])
        values = np.unique(values[(values >= axis.low) & (values <= axis.high)])
        if known:
            values = self._untried(values)
        else:
            values = np.concatenate([[axis.start], values[values != axis.start]])
        if not len(values):
            return False
        probed = self.probe(values)
        rows = [self._rows.setdefault(key, len(self._rows)) for key in probed.margins]
        margins = np.full((len(self._rows), known + len(values)), np.nan)
        margins[: len(self.margins), :known] = self.margins
        for row, margin in zip(rows, probed.margins.values(), strict=True):
            margins[row, known:] = margin
        x = np.concatenate([self.x, values])
        order = x.argsort(kind="stable")
        self.x, self.margins = x[order], margins.take(order, axis=1)
        self.passes = np.concatenate([self.passes, probed.passes])[order]
        for behind in self.unmet | probed.unmet:
            unmet = np.empty(len(x), bool)
            unmet[:known], unmet[known:] = self.unmet.get(behind, False), probed.unmet.get(behind, False)
            self.unmet[behind] = unmet[order]
        return True

    def wide(self) -> NDArray[np.bool_]:
        left, right = self.x[:-1], self.x[1:]
        size = np.maximum(abs(left), abs(right))
        if self.axis.whole:
            return right - left > np.maximum(1, self.axis.resolution * size)
        return (right - left > self.axis.resolution * size) & (size > self.axis.least)

    def edges(self) -> NDArray[np.bool_]:
        edges: NDArray[np.bool_] = self.passes[1:] != self.passes[:-1]
        return edges

    def last_tries(self) -> Floats:
        """Exactly on each edge, where an equality holds; and on the round number that it probably is."""
        axis, narrow = self.axis, ~self.wide() & self.wanted()
        roots = self.roots(narrow)
        if axis.fix_in and not any(map(axis.is_a_round_fix, roots.tolist())):
            # The rounding of a fix hides where just an edge lies. A single passing point is still sought.
            roots = self._untried(self.roots(narrow & ~self.edges()))
        round_ones = [float(f"{root / axis.unit:.8g}") * axis.unit for root in roots if not axis.costly]
        return np.append(roots, round_ones)

    def wanted(self) -> NDArray[np.bool_]:
        start, passing = self.axis.start, self.x[self.passes]
        if not self.axis.fix_in or not len(passing):
            return np.full(len(self.x) - 1, True)
        reach = (abs(passing - start) + _ROUNDING * abs(passing)).min()
        wanted: NDArray[np.bool_] = (self.x[1:] >= start - reach) & (self.x[:-1] <= start + reach)
        return wanted

    def cuts(self) -> Floats:
        """New values within each cell where something happens."""
        wide, costly = self.wide() & self.wanted(), self.axis.costly
        sides = np.sign(self.margins)
        if not costly:  # where a margin begins or ceases to count, it turns too
            sides[np.isnan(sides)] = 2
        turning = (abs(_steps(sides)) > costly) | self._dipping()
        turning[(turning & wide).sum(axis=1) > MOST_TURNS] = False
        wide &= turning.any(axis=0) | self.edges()
        # Nothing passes within a cell where one check is unmet throughout.
        for behind, unmet in self.unmet.items():
            if (hopeless := wide & unmet[1:] & unmet[:-1]).any():
                rows = [row for (step, _), row in self._rows.items() if step in behind]
                wide &= ~hopeless | turning[rows].any(axis=0)
        cells = wide.nonzero()[0]
        if not len(cells) and not costly:
            return self.x[:0]
        shares = _HALF if costly else _TWELFTHS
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
        rows, at = np.nonzero(cells & (abs(_steps(sides)) > 0))
        before, after = self.margins[rows, at], self.margins[rows, at + 1]
        roots = self.x[at] + (self.x[at + 1] - self.x[at]) * (before / (before - after))
        return np.where(after == 0, self.x[at + 1], roots)

    def _untried(self, values: Floats) -> Floats:
        untried: Floats = values[self.x.take(self.x.searchsorted(values), mode="clip") != values]
        return untried

    def _dipping(self) -> NDArray[np.bool_]:
        """The cells beside each margin's least size, where it might touch zero and come back unseen."""
        size = abs(self.margins)
        before, here, after = size[:, :-2], size[:, 1:-1], size[:, 2:]
        widths = _steps(self.x)
        with np.errstate(all="ignore"):
            slope = np.maximum((before - here) / widths[:-1], (after - here) / widths[1:])
            near = here < slope * np.maximum(widths[:-1], widths[1:])
        alike = _steps(np.sign(self.margins)) == 0
        dips = near & (here < before) & (here <= after) & alike[:, :-1] & alike[:, 1:]
        cells = np.zeros(alike.shape, bool)
        cells[:, :-1] |= dips
        cells[:, 1:] |= dips
        return cells

    def edge(self, inside: int, outside: int) -> Edge:
        if not 0 <= outside < len(self.x):
            return Edge(float(self.x[inside]), True, None)
        rough = self.axis.fix_in and self.wide()[min(inside, outside)]
        at = inside if self.axis.whole or rough else self._on_the_root(inside, outside)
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
