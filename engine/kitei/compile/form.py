"""The form that a provision is lowered to: instructions that each set one register, once.

All the judging is in it, so a back end knows nothing of limits, gaps or applicability. No instruction
fails or branches. Arithmetic is IEEE 754's, in newtons and millimetres, and where it has no value it
gives NaN or an infinity. In arithmetic a truth counts as 0 or 1.

| `op` | `args` | Gives |
|---|---|---|
| `constant` | | `data`: a truth or a number, which may be NaN or infinite |
| `given` | | Whether the input named `data` was given. For an input of a list's items, an array. |
| `input` | | Its value, or anything if it was not given. Likewise an array. A list's is its length. |
| `cell` | index | `data[index]` |
| `select` | truth, a, b | a if the truth holds, or else b |
| `each` | length | An array of the body's result, with its variable at 0, 1, … |
| `at` | array, index | One entry |
| one of FOLDS | array | Of no entries: 0, +∞, −∞ and false. A sum is the same in any order. |
| `solve` | wanted, from, to | The one root at which the body's two results are equal |
| `integrate` | wanted, from, to | The integral of the body's result |
| one of OPERATORS or FUNCTIONS | one or two | What its name says |

`solve` and `integrate` follow evaluate/arithmetic/numerics.py. They give NaN if they are not wanted, if
they find no value, or if there are several roots. Their body gives NaN where it has no value.

An option is its position among the options, and a group is packed as in model/types.py. A confirmation
is its answer. Reading inputs, and refusing those outside their domains, is left to the back end.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

FOLDS = ("sum", "least", "greatest", "any")
OPERATORS = ("+", "-", "*", "/", "<", "<=", "==", "!=", "and", "or", "not", "negative", "finite")
FUNCTIONS = (
    "abs", "floor", "min", "max", "pow", "sqrt", "exp", "log", "log10", "sin", "cos", "tan", "asin", "acos",
    "atan", "atan2", "sinh", "cosh", "tanh", "asinh", "acosh", "atanh", "normal_cdf", "normal_quantile",
)  # fmt: skip

Register = int


class Instruction(NamedTuple):
    target: Register
    op: str
    args: tuple[Register, ...] = ()
    data: Any = None
    body: "Body | None" = None
    truth: bool = False
    """Whether it gives a truth, or an array of them."""


class Body(NamedTuple):
    """What is run for each value of a variable. It may read any register that was set before it."""

    variable: Register
    instructions: tuple[Instruction, ...]
    results: tuple[Register, ...]


class Program(NamedTuple):
    instructions: tuple[Instruction, ...]
    outputs: dict[str, dict[str, Register]]
    """By topic, then by the name of a step. `Lowering` in lowering/outputs.py has a method for each topic."""

    def walk(self) -> Iterator[Instruction]:
        """Every instruction, with those of the bodies."""
        pending = list(self.instructions)
        while pending:
            yield (instruction := pending.pop())
            pending += instruction.body.instructions if instruction.body else ()

    def reads(self) -> Iterator[Register]:
        """Each use of a register: as an operand, a body's result or an output."""
        for instruction in self.walk():
            yield from instruction.args
            yield from instruction.body.results if instruction.body else ()
        for topic in self.outputs.values():
            yield from topic.values()
