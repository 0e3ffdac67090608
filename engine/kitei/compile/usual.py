"""Which members the fast back ends answer for. The evaluator takes any other."""

from kitei.evaluate.inputs import surely_valid
from kitei.model.provision import Step

SMALLEST_USUAL, LARGEST_USUAL = 1e-12, 1e18
"""In newtons and millimetres."""


class NotUsualError(Exception):
    pass


def usual_range(step: Step) -> tuple[float, float]:
    """Within a number's domain, and so far from overflow that few operations on it need a test."""
    low, high = surely_valid(step)
    return max(low, SMALLEST_USUAL if low > 0 else -LARGEST_USUAL), min(high, LARGEST_USUAL)
