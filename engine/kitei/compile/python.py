"""The form as Python, for one member.

The code holds only numbered registers. No name, text or number of a provision ever becomes code.
"""

import math
import statistics
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from kitei.compile.form import FUNCTIONS, Body, Instruction, Program, Register
from kitei.evaluate.arithmetic.numerics import integral, only_root
from kitei.model.operations import OPERATIONS

_INLINE = {
    **{sign: f"({{0}} {sign} {{1}})" for sign in ("+", "-", "*", "<", "<=", "==", "!=", "and", "or")},
    "not": "(not {0})",
    "negative": "(-{0})",
    "finite": "isfinite({0})",
    "floor": "({0} // 1.0)",
    "abs": "abs({0})",
    "select": "({1} if {0} else {2})",
    "min": "({1} if {1} < {0} else {0})",
    "max": "({1} if {1} > {0} else {0})",
    "at": "{0}[{1}]",
    "any": "(True in {0})",
    "least": "min({0}, default=inf)",
    "greatest": "max({0}, default=-inf)",
}
_RAISING = {"/": "({0} / {1})", "sum": "fsum({0})"}
_READING_TWICE = ("min", "max")
_DEEPEST = 12
"""Python's parser refuses brackets that are nested very deep."""


def _or_nan(find: Callable[..., float]) -> Callable[..., float]:
    def found(*args: Any) -> float:
        try:
            return find(*args)
        except ArithmeticError:
            return math.nan

    return found


_LIBRARY = {
    **{
        name: getattr(math, name)
        for name in (*FUNCTIONS, "fsum", "isfinite", "inf", "nan")
        if hasattr(math, name)
    },
    "normal_cdf": OPERATIONS["normal_cdf"].scalar,
    "normal_quantile": statistics.NormalDist().inv_cdf,
    "solve": _or_nan(only_root),
    "integrate": _or_nan(integral),
}


class Source:
    """The lines of one function, and the objects that they name."""

    def __init__(self, program: Program, inputs: Mapping[tuple[str, str], str]) -> None:
        """`inputs` has the code for each `input` and `given` instruction, by its op and its name."""
        self.names: dict[str, Any] = dict(_LIBRARY)
        self._inputs = inputs
        self._code: dict[Register, str] = {}
        self._depth: dict[Register, int] = {}
        self._uses = Counter(program.reads())
        for instruction in program.walk():
            self._uses.update(instruction.args if instruction.op in _READING_TWICE else ())
            self._uses.update(_read_from_outside(instruction.body) if instruction.body else ())
        self.lines = list(self._lines(program.instructions))

    def name(self, value: object) -> str:
        name = f"k{len(self.names)}"
        self.names[name] = value
        return name

    def code(self, register: Register) -> str:
        return self._code.get(register, f"r{register}")

    def function(self, parameters: str, lines: Iterable[str]) -> Callable[..., Any]:
        exec("\n".join([f"def compiled({parameters}):", *_indented(lines)]), self.names)
        compiled: Callable[..., Any] = self.names.pop("compiled")
        return compiled

    def _lines(self, instructions: Iterable[Instruction]) -> Iterator[str]:
        for target, op, registers, data, body, _ in instructions:
            args = [self.code(register) for register in registers]
            if op == "constant":
                self._code[target] = self.name(data)
            elif op in ("input", "given"):
                self._code[target] = self._inputs[op, data]
            elif body:
                yield from self._loop(f"r{target}", op, args, body)
            elif op == "cell" or op in _INLINE:
                # A float finds its cell in a dictionary sooner than it is made an integer.
                table = op == "cell" and self.name({float(place): cell for place, cell in enumerate(data)})
                code = f"{table}[{args[0]}]" if table else _INLINE[op].format(*args)
                depth = 1 + max(self._depth.get(register, 0) for register in registers)
                if self._uses[target] == 1 and depth < _DEEPEST:  # then a case not taken costs nothing
                    self._code[target], self._depth[target] = code, depth
                else:
                    yield f"r{target} = {code}"
            else:
                code = _RAISING[op].format(*args) if op in _RAISING else f"{op}({', '.join(args)})"
                yield f"try: r{target} = {code}"
                yield f"except (ArithmeticError, ValueError): r{target} = nan"

    def _loop(self, target: str, op: str, args: list[str], body: Body) -> Iterator[str]:
        lines = list(self._lines(body.instructions))
        results = ", ".join(map(self.code, body.results))
        if op == "each":
            yield f"{target} = []"
            yield f"for r{body.variable} in range(int({args[0]})):"
            yield from _indented([*lines, f"{target}.append({results})"])
        else:
            yield f"def {target}(r{body.variable}):"
            yield from _indented([*lines, f"return {results}"])
            yield f"{target} = {op}({target}, {args[1]}, {args[2]}) if {args[0]} else nan"


def function_of(program: Program) -> Callable[[Mapping[str, Any]], dict[str, dict[str, Any]]]:
    """It takes the inputs as the form holds them, with None for one that is not given.

    A list is its length, and an input of its items is a list with an entry for each, even if none.
    """
    read = [(i.op, i.data) for i in program.walk() if i.op in ("input", "given")]
    source = Source(program, {key: f"read[{place}]" for place, key in enumerate(read)})
    registers = [register for topic in program.outputs.values() for register in topic.values()]
    compiled = source.function("read", [*source.lines, f"return [{', '.join(map(source.code, registers))}]"])

    def run(inputs: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
        found = iter(compiled([_held(op, inputs.get(name)) for op, name in read]))
        return {topic: {name: next(found) for name in names} for topic, names in program.outputs.items()}

    return run


def _held(op: str, value: Any) -> Any:
    if isinstance(value, list):
        return [_held(op, entry) for entry in value]
    return value is not None if op == "given" else value or 0.0


def _read_from_outside(body: Body) -> list[Register]:
    own = {instruction.target for instruction in body.instructions}
    read = (*(arg for instruction in body.instructions for arg in instruction.args), *body.results)
    return [register for register in read if register not in own]


def _indented(lines: Iterable[str]) -> Iterator[str]:
    return (f" {line}" for line in lines)
