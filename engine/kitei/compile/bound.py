"""The verdict and some values of one member from plain floats, for optimisers.

The code is for one set of inputs, and answers only if each is a usual number or a sound word.
For any other member it raises NotUsualError, and the evaluator decides, or says what is wrong.
"""

import functools
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from kitei.compile.bound_inputs import (
    MOST_REMEMBERED,
    Field,
    ListReader,
    as_float,
    word_reader,
)
from kitei.compile.form import Instruction, Program
from kitei.compile.lowering.outputs import Lowering
from kitei.compile.python import Source
from kitei.compile.usual import NotUsualError, usual_range
from kitei.errors import InputError
from kitei.evaluate.inputs import unit_for
from kitei.evaluate.verdict import INVALID, VERDICTS
from kitei.model.provision import Provision, Step
from kitei.units.unit import Unit

Compiled = Callable[..., tuple[Any, ...]]
MOST_SHAPES = 64
_VERDICTS = {float(code): verdict for code, verdict in enumerate(VERDICTS) if code != INVALID}


def compiled(
    provision: Provision, names: Sequence[str], units: Mapping[str, Unit], values: Sequence[str]
) -> Compiled:
    """A function of the named inputs, in that order. It gives the verdict, then each value or NaN."""
    if not provision.inputs.keys() >= set(names):
        return _decline
    steps = [provision.inputs[name] for name in names]
    lists = {
        n: ListReader(provision, step.name, units) for n, step in enumerate(steps) if step.role == "list"
    }

    @functools.lru_cache(MOST_SHAPES)
    def for_items_with(*fields: Field) -> Compiled:
        try:
            return _compile(provision, steps, fields, units, values)
        except InputError:  # a number has no unit
            return _decline

    def with_lists(*typed: Any) -> tuple[Any, ...]:
        read, fields = list(typed), list[Field]()
        for place, reader in lists.items():
            read[place] = reader.read(typed[place], fields)
        return for_items_with(*fields)(*read)

    return with_lists if lists else for_items_with()


def _decline(*_: object) -> tuple[Any, ...]:
    raise NotUsualError


def _compile(
    provision: Provision,
    steps: Sequence[Step],
    fields: Sequence[Field],
    units: Mapping[str, Unit],
    values: Sequence[str],
) -> Compiled:
    parameters = {step.name: f"p{place}" for place, step in enumerate(steps)}
    variables = parameters | {field.name: f"f{place}" for place, field in enumerate(fields)}
    lowering = Lowering(provision, variables, [field.name for field in fields if field.sometimes])
    program = lowering.program({"verdict": None, "offered": values})

    words = [step for step in steps if not step.type.numeric]
    of_words, rest = _split(program, {step.name for step in words})
    inputs = {("input", name): variable for name, variable in variables.items()}
    inputs |= {("given", field.name): f"{variables[field.name]}g" for field in fields}
    source = Source(rest, inputs)
    lines = []
    for step in steps:
        variable = variables[step.name]
        if step.role == "list":
            own = (variables[field.name] for field in fields if field.within == step.name)
            lines.append(f"{variable}, {''.join(f'{name}, {name}g, ' for name in own)} = {variable}")
        elif step.type.numeric:
            lines += _read_number(source, step, variable, unit_for(step, units.get(step.name)))
    if words:
        typed = ", ".join(variables[step.name] for step in words)
        remembered = source.name(_Words(words, of_words, inputs))
        found = "".join(f"{source.code(register)}, " for register in of_words.outputs[""].values())
        lines += [
            f"try: ({found}) = {remembered}[{typed},]",
            f"except TypeError: ({found}) = {remembered}.read({typed})",
        ]
    verdict, unusual = (source.code(program.outputs[topic][""]) for topic in ("verdict", "unusual"))
    offered = "".join(f"{source.code(register)}, " for register in program.outputs["offered"].values())
    lines += [
        *source.lines,
        f"verdict = {source.name(_VERDICTS.get)}({verdict})",
        f"if verdict is None or {unusual}: raise NotUsualError",
        f"return verdict, {offered}",
    ]
    source.names |= {"NotUsualError": NotUsualError, "as_float": as_float}
    return source.function(", ".join(parameters.values()), lines)


def _read_number(source: Source, step: Step, variable: str, unit: Unit) -> Iterator[str]:
    low, high = map(source.name, usual_range(step))
    broken = f" or {variable} % 1.0" if step.type.kind == "count" else ""
    yield f"if type({variable}) is not float: {variable} = as_float({variable})"
    if unit.factor != 1:
        yield f"{variable} *= {source.name(unit.factor)}"
    yield f"if not {low} <= {variable} <= {high}{broken}: raise NotUsualError"


def _split(program: Program, words: set[str]) -> tuple[Program, Program]:
    """What depends on the words alone, with what the rest reads of that as its outputs; and the rest."""
    constants = [instruction for instruction in program.instructions if instruction.op == "constant"]
    first: dict[int, Instruction] = {}
    rest, settled = list(constants), {instruction.target for instruction in constants}
    for instruction in program.instructions[len(constants) :]:
        if instruction.args and not instruction.body:
            of_words = settled.issuperset(instruction.args)
        else:
            of_words = instruction.op == "input" and instruction.data in words
        if of_words:
            first[instruction.target] = instruction
            settled.add(instruction.target)
        else:
            rest.append(instruction)
    others = Program(tuple(rest), program.outputs)
    handed_on = {str(register): register for register in others.reads() if register in first}
    return Program((*constants, *first.values()), {"": handed_on}), others


class _Words(dict[tuple[Any, ...], tuple[Any, ...]]):
    """All that follows from a member's options, groups and answers, remembered by how they were typed."""

    def __init__(
        self, steps: Sequence[Step], program: Program, inputs: Mapping[tuple[str, str], str]
    ) -> None:
        self._readers = [word_reader(step) for step in steps]
        self._truths = [step.type.kind == "truth" for step in steps]
        source = Source(program, inputs)
        found = "".join(f"{source.code(register)}, " for register in program.outputs[""].values())
        parameters = ", ".join(inputs["input", step.name] for step in steps)
        self._work_out = source.function(parameters, [*source.lines, f"return ({found})"])

    def read(self, *typed: Any) -> tuple[Any, ...]:
        found: tuple[Any, ...] = self._work_out(
            *(read(t) for read, t in zip(self._readers, typed, strict=True))
        )
        return found

    def __missing__(self, typed: tuple[Any, ...]) -> tuple[Any, ...]:
        found = self.read(*typed)
        # True is equal to 1, which may be the name of an option.
        if all(
            isinstance(t, str) or (truth and type(t) is bool)
            for t, truth in zip(typed, self._truths, strict=True)
        ):
            if len(self) >= MOST_REMEMBERED:
                self.clear()
            self[typed] = found
        return found
