"""From terms to instructions: only those that the outputs need, each outside every loop that it can leave."""

import itertools
from collections.abc import Iterable, Mapping

from kitei.compile.form import Body, Instruction, Program, Register
from kitei.compile.lowering.terms import Term
from kitei.evaluate.arithmetic.rows import Value

_LOOPS = ("each", "solve", "integrate")
_Registers = dict[int, Register]
"""By the number of the term."""


def schedule(outputs: Mapping[str, Mapping[str, Value]]) -> Program:
    scheduler = _Scheduler()
    roots = [value for topic in outputs.values() for value in topic.values()]
    registers: _Registers = {}
    instructions = scheduler.instructions(scheduler.split(roots, None)[0], registers)
    placed = {
        topic: {name: scheduler.register(value, registers) for name, value in values.items()}
        for topic, values in outputs.items()
    }
    return Program((*scheduler.constants.values(), *instructions), placed)


class _Scheduler:
    def __init__(self) -> None:
        self.constants: dict[str, Instruction] = {}
        self._fresh = itertools.count()
        self._bodies: dict[int, tuple[list[Term], list[Term]]] = {}

    def split(self, roots: Iterable[Value], variable: Term | None) -> tuple[list[Term], list[Term]]:
        """The terms to work out for each value of the variable, in order; and the others that they read."""
        inside: dict[int, Term] = {}
        outside: dict[int, Term] = {}
        pending = list(roots)
        while pending:
            term = pending.pop()
            if type(term) is not Term or term is variable or term.number in inside:
                continue
            if variable is not None and variable.number not in term.free:
                outside[term.number] = term
                continue
            inside[term.number] = term
            pending += _instruction(term)[1]
            pending += self._body(term)[1] if term.op in _LOOPS else ()
        return [inside[number] for number in sorted(inside)], list(outside.values())

    def instructions(self, terms: Iterable[Term], registers: _Registers) -> tuple[Instruction, ...]:
        written = []
        for term in terms:
            op, operands = _instruction(term)
            args, data, body = tuple(self.register(arg, registers) for arg in operands), term.data, None
            if op in _LOOPS:
                variable, *results = term.args[term.data :]
                inner = registers | {variable.number: next(self._fresh)}
                steps = self.instructions(self._body(term)[0], inner)
                found = tuple(self.register(result, inner) for result in results)
                data, body = None, Body(inner[variable.number], steps, found)
            registers[term.number] = next(self._fresh)
            written.append(Instruction(registers[term.number], op, args, data, body, term.truth))
        return tuple(written)

    def register(self, value: Value, registers: _Registers) -> Register:
        if type(value) is Term:
            return registers[value.number]
        truth = type(value) is bool
        value = value if truth else float(value)
        if repr(value) not in self.constants:
            self.constants[repr(value)] = Instruction(next(self._fresh), "constant", (), value, None, truth)
        return self.constants[repr(value)].target

    def _body(self, loop: Term) -> tuple[list[Term], list[Term]]:
        if loop.number not in self._bodies:
            variable, *results = loop.args[loop.data :]
            self._bodies[loop.number] = self.split(results, variable)
        return self._bodies[loop.number]


def _instruction(term: Term) -> tuple[str, tuple[Value, ...]]:
    """Terms have no `or`, so that equal truths are seen to be equal. It comes back here."""
    if term.op == "not" and term.args[0].op == "and" and all(arg.op == "not" for arg in term.args[0].args):
        return "or", tuple(arg.args[0] for arg in term.args[0].args)
    return term.op, term.args[: term.data] if term.op in _LOOPS else term.args
