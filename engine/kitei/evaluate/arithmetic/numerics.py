"""Roots and integrals, by the same arithmetic for one member and for many.

SciPy has both, but not one routine for floats and arrays alike, and it takes longer to import
than a whole check. The tests compare the two.
"""

import functools
import math
from collections.abc import Callable

from kitei.evaluate.arithmetic.faults import FaultError
from kitei.evaluate.arithmetic.rows import Mask, Value, both, either, some, unless, where
from kitei.model.operations import TIE

MOST_ITERATIONS = 100
MOST_PANELS = 1024
TOLERANCE = 1e-6
LOOKS = 8
"""Another root is looked for over this many equal stretches."""
NOISE = 1e-14

_HALF_NODES = (0.1834346424956498, 0.5255324099163290, 0.7966664774136267, 0.9602898564975363)
_HALF_WEIGHTS = (0.3626837833783620, 0.3137066458778873, 0.2223810344533745, 0.1012285362903763)
GAUSS = [((1 + s * x) / 2, w / 2) for x, w in zip(_HALF_NODES, _HALF_WEIGHTS, strict=True) for s in (-1, 1)]


def only_root(sides: Callable[[float], tuple[float, float]], low: float, high: float) -> float:
    """For one member. Raises FaultError unless there is exactly one."""
    root, found = find_root(lambda x, _: sides(x), low, high, True)
    if not found:
        raise FaultError("no_root")

    def sides_or_nan(x: float, _: bool) -> tuple[float, float]:
        try:
            return sides(x)
        except (ArithmeticError, ValueError):
            return math.nan, math.nan

    if has_several_roots(sides_or_nan, low, high, True):
        raise FaultError("several_roots")
    return float(root)


def integral(integrand: Callable[[float], float], low: float, high: float) -> float:
    """For one member. Raises FaultError unless it converges."""

    def weighted_sum(places: list[tuple[float, float]], _: bool) -> tuple[float, float]:
        terms = [weight * integrand(low + place * (high - low)) for place, weight in places]
        return math.fsum(terms), sum(map(abs, terms))

    if low == high:
        return 0.0
    mean, converged = integrate(weighted_sum, True)
    if not converged:
        raise FaultError("not_converged")
    return float(mean * (high - low))


def find_root(
    sides: Callable[[Value, Mask], tuple[Value, Value]], a: Value, b: Value, busy: Mask
) -> tuple[Value, Mask]:
    """Where the two sides are equal between a and b, by Chandrupatla's method; and whether it was found.

    `sides` is told which rows still matter, and gives NaN where it has no value.
    """

    def residual(x: Value, rows: Mask) -> tuple[Value, Value]:
        left, right = sides(x, rows)
        return left - right, abs(right)

    (fa, size_a), (fb, size_b) = residual(a, busy), residual(b, busy)
    at_a, at_b = abs(fa) <= TIE * size_a, abs(fb) <= TIE * size_b
    defined = both(fa == fa, fb == fb)
    root, found = where(at_a, a, b), both(defined, either(at_a, at_b))
    busy = unless(both(both(busy, defined), (fa > 0) != (fb > 0)), found)
    width, scale, t = abs(b - a), _least(abs(fa), abs(fb)), 0.5
    for _ in range(MOST_ITERATIONS):
        if not some(busy):
            break
        x = a + t * (b - a)
        fx, size = residual(x, busy)
        same_side = (fx > 0) == (fa > 0)
        c, fc = where(same_side, a, b), where(same_side, fa, fb)
        b, fb = where(same_side, b, a), where(same_side, fb, fa)
        a, fa = x, fx
        margin = _over(1e-13 * abs(x) + 1e-16 * width, abs(b - a))
        done = both(busy, either(abs(fx) <= 1e-13 * size, margin > 0.5, a == b, fx != fx))
        # A jump or a pole changes sign too, but leaves a large residual.
        found = either(found, both(done, abs(fx) <= TOLERANCE * (size + scale)))
        root, busy = where(done, x, root), unless(busy, done)
        xi, phi = _over(a - b, c - b), _over(fa - fb, fc - fb)
        smooth = both(phi * phi < xi, (1 - phi) * (1 - phi) < 1 - xi)
        near = _over(fa, fb - fa) * _over(fc, fb - fc)
        far = _over(c - a, b - a) * _over(fa, fc - fa) * _over(fb, fc - fb)
        t = where(smooth, near + far, 0.5)
        t = where(t < margin, margin, _least(t, 1 - margin))
    return root * (abs(root) > NOISE * width) + 0.0, found


def has_several_roots(
    sides: Callable[[Value, Mask], tuple[Value, Value]], a: Value, b: Value, busy: Mask
) -> Mask:
    """Whether the sides are seen to meet or cross more than once. A place with no value is passed over."""
    roots: Value = 0
    last_sign: Value = 0
    for look in range(LOOKS + 1) if some(busy) else ():
        left, right = sides(b if look == LOOKS else a + (b - a) * look / LOOKS, busy)
        margin = TIE * abs(right)
        sign = 1 * (left - right > margin) - 1 * (left - right < -margin)
        defined = left - right == left - right
        roots = roots + 1 * both(defined, either(sign == 0, sign * last_sign < 0))
        last_sign = where(defined, sign, last_sign)
    return both(busy, both(roots > 1, abs(a - b) > TIE * abs(b)))


def integrate(
    weighted_sum: Callable[[list[tuple[float, float]], Mask], tuple[Value, Value]], busy: Mask
) -> tuple[Value, Mask]:
    """The mean of a function over (0, 1), and whether it converged as the panels were doubled.

    `weighted_sum` takes (place, weight) pairs, and gives the sum of weight·f and that of weight·|f|.
    """
    result: Value = 0.0
    converged: Mask = False
    previous, previous_size, panels = None, 0.0, 2
    while panels <= MOST_PANELS and some(busy):
        total, size = weighted_sum(_places(panels), busy)
        if previous is not None:
            # The two sides of a pole can cancel, but their size goes on growing.
            steady = both(abs(total - previous) <= TOLERANCE * size, abs(size - previous_size) <= 0.01 * size)
            # Nothing but zeros may only mean that a narrow piece has been missed so far.
            done = both(both(busy, steady), either(size > 0, panels == MOST_PANELS))
            result, converged, busy = (
                where(done, total * (abs(total) > NOISE * size), result),
                either(converged, done),
                unless(busy, done),
            )
        previous, previous_size, panels, busy = total, size, 2 * panels, both(busy, total == total)
    return result, converged


@functools.cache
def _places(panels: int) -> list[tuple[float, float]]:
    # The substitution 3u² − 2u³ gathers points at the ends, where square roots often vanish.
    spread = (((panel + node) / panels, weight / panels) for panel in range(panels) for node, weight in GAUSS)
    return [(u * u * (3 - 2 * u), 6 * u * (1 - u) * weight) for u, weight in spread]


def _least(a: Value, b: Value) -> Value:
    return where(a < b, a, b)


def _over(above: Value, below: Value) -> Value:
    return above / (below + (below == 0))
