"""What a plan is made of."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from kitei.compile.numpy.kernels import Kernel


class Rows:
    """As an operand of a Call, it stands for the rows of the block."""


@dataclass(frozen=True, eq=False)
class Call:
    """An array for each block."""

    kernel: Kernel
    args: tuple[Any, ...]
    dtype: np.dtype[Any]


def operands(call: Call) -> Iterator[Call]:
    return (arg for arg in call.args if type(arg) is Call)


def needed_for(wanted: Iterable[Call], calls: Sequence[Call]) -> list[Call]:
    """Those of the calls that are wanted, or that such a one reads. Each must follow all that it reads."""
    needed = set(wanted)
    for call in reversed(calls):
        needed.update(operands(call) if call in needed else ())
    return [call for call in calls if call in needed]
