"""One member or many at once. A value is a float or an array, and a mask a bool or an array.

`&` and `|` already work on both. These helpers do the rest, and import NumPy only for arrays.
"""

from collections.abc import Iterable
from typing import Any

Value = Any
Mask = Any


class Symbol:
    """What stands for any member's value while a provision is lowered. As a mask, it may hold or not."""

    __slots__ = ()

    def choose(self, chosen: Value, other: Value) -> Value:
        raise NotImplementedError

    def any(self) -> bool:
        return True

    def all(self) -> bool:
        return False


def where(mask: Mask, chosen: Value, other: Value) -> Value:
    if mask is True:
        return chosen
    if mask is False:
        return other
    if type(chosen) is type(other) is int and chosen == other:
        return chosen
    if isinstance(mask, Symbol):
        return mask.choose(chosen, other)
    import numpy as np

    return np.where(mask, chosen, other)


def some(mask: Mask) -> bool:
    return mask if type(mask) is bool else bool(mask.any())


def settled(mask: Mask) -> Mask:
    """A plain bool if every row is alike, which makes all that follows free."""
    if type(mask) is bool:
        return mask
    return True if mask.all() else mask if mask.any() else False


def both(left: Mask, right: Mask) -> Mask:
    if left is True or right is False:
        return right
    return left if right is True or left is False else left & right


def either(*masks: Mask) -> Mask:
    union: Mask = False
    for mask in masks:
        if mask is True:
            return True
        if mask is not False and mask is not union:
            union = mask if union is False else union | mask
    return union


def unless(mask: Mask, excepted: Mask) -> Mask:
    return both(mask, excepted ^ True)


def first_of(cases: Iterable[tuple[Mask, int]], otherwise: Value) -> Value:
    """The code of the first mask that holds. For arrays, one byte a row."""
    code: Value = otherwise
    for mask, chosen in reversed(list(cases)):
        if type(mask) is bool:
            code = chosen if mask else code
        elif isinstance(mask, Symbol):
            code = mask.choose(float(chosen), float(code) if type(code) is int else code)
        else:  # arithmetic that wraps round is several times faster than a select
            import numpy as np

            code = mask.view(np.uint8) * np.subtract(chosen, code, dtype=np.uint8) + code
    return code
