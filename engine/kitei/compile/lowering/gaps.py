"""Gaps that depend on the member, as a truth for each bit. A bit that is known beforehand costs nothing."""

from collections.abc import Callable, Mapping
from typing import Any

from kitei.evaluate.arithmetic.rows import Mask, either, where


class Bits:
    """Does all that the evaluator asks of an integer of gaps."""

    def __init__(self, bits: Mapping[int, Mask]) -> None:
        self.bits = bits

    def __or__(self, other: "Bits | int") -> "Bits | int":
        if other is self or (type(other) is int and not other):
            return self
        more = bits_of(other)
        return _gaps({**self.bits, **{bit: either(self.bits.get(bit, False), more[bit]) for bit in more}})

    __ror__ = __or__

    def __and__(self, kept: int) -> "Bits | int":
        return _gaps({bit: mask for bit, mask in self.bits.items() if bit & kept})

    def __ne__(self, zero: object) -> Mask:
        assert zero == 0
        return either(*self.bits.values())

    def __eq__(self, zero: object) -> Mask:
        return (self != zero) ^ True


def is_gaps(value: object) -> bool:
    """No other integer depends on the member: numbers and codes are floats."""
    return type(value) in (int, Bits)


def bits_of(gaps: Bits | int) -> Mapping[int, Mask]:
    if isinstance(gaps, Bits):
        return gaps.bits
    return {1 << place: True for place in range(gaps.bit_length()) if gaps >> place & 1}


def chosen_gaps(mask: Mask, chosen: Bits | int, other: Bits | int) -> Bits | int:
    first, second = bits_of(chosen), bits_of(other)
    return _gaps(
        {bit: where(mask, first.get(bit, False), second.get(bit, False)) for bit in {**first, **second}}
    )


def bit_by_bit(change: Callable[[Any], Any], value: Any) -> Any:
    """A change to a number or a truth, or to each bit of gaps."""
    if not is_gaps(value):
        return change(value)
    return _gaps({bit: change(mask) for bit, mask in bits_of(value).items()})


def _gaps(bits: Mapping[int, Mask]) -> Bits | int:
    possible = {bit: mask for bit, mask in sorted(bits.items()) if mask is not False}
    return sum(possible) if all(mask is True for mask in possible.values()) else Bits(possible)
