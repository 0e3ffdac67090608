"""Formulas as Python functions of floats, for inner loops.

The code holds only numbered variables. No name, string or number of a provision ever becomes code.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from kitei.evaluate.arithmetic.aggregates import of_one_member
from kitei.evaluate.arithmetic.faults import FaultError
from kitei.evaluate.arithmetic.lookup import look_up
from kitei.evaluate.arithmetic.numerics import integral, only_root
from kitei.evaluate.arithmetic.rows import some
from kitei.model.formula import (
    Apply,
    Body,
    Call,
    Comparison,
    Constant,
    Formula,
    Function,
    Gather,
    Integral,
    Logic,
    Lookup,
    Membership,
    Reference,
    Solve,
)
from kitei.model.operations import OPERATIONS, RELATIONS, Operation
from kitei.model.table import Table
from kitei.model.types import GROUP_BASE, GROUP_PARTS, NO_GROUP


class Compiler:
    """Collects the lines of one function. `variables` maps a step's name to the variable that holds it."""

    def __init__(self) -> None:
        self.variables: dict[str, str] = {}
        self.replaced: dict[Formula, str] = {}
        self.lines: list[str] = []
        self._namespace: dict[str, Any] = {}
        self._functions: dict[Function, str] = {}
        self._count = 0

    def fresh(self) -> str:
        self._count += 1
        return f"v{self._count}"

    def constant(self, value: object) -> str:
        name = self.fresh()
        self._namespace[name] = value
        return name

    def function(self, parameters: Sequence[str], result: str) -> Callable[..., Any]:
        body = "".join(f"    {line}\n" for line in [*self.lines, f"return {result}"])
        exec(f"def compiled({', '.join(parameters)}):\n{body}", self._namespace)
        compiled: Callable[..., Any] = self._namespace["compiled"]
        return compiled

    def insist(self, condition: str) -> None:
        """The function gives no answer unless this holds."""
        self.lines.append(f"if not {condition}: return")

    def joined(self, word: str, tests: Sequence[str]) -> str:
        """Every test is evaluated, so that none can hide a fault."""
        if len(tests) == 1:
            return tests[0]
        return f"({'False not' if word == 'and' else 'True'} in ({', '.join(tests)}))"

    def body(self, body: Body, local: Mapping[str, str]) -> str:
        cases = []
        for branch in body.branches:
            value = self.formula(branch.value, local) if branch.value else None
            if value and body.gives:
                value = f"({value} * {self.constant(body.gives.factor)})"
            tested = branch.condition if branch is not body.branches[-1] else None
            cases.append((self.formula(tested, local) if tested else "True", value))
        return self._cases(cases)

    def formula(self, node: Formula, local: Mapping[str, str]) -> str:
        if node in self.replaced:
            return self.replaced[node]
        if isinstance(node, Constant):
            return self.constant(node.value)
        if isinstance(node, Reference):
            code = local[node.name] if node.local else self.variables[node.name]
            if node.part:
                code = self._call(_sized, code) if node.part == "size" else code
                return f"({code} // {self.constant(GROUP_PARTS[node.part])} % {self.constant(GROUP_BASE)})"
            return f"({code} / {self.constant(node.assumed.factor)})" if node.assumed else code
        if isinstance(node, Solve | Integral):
            variable = self.fresh()
            ends = [self.formula(end, local) for end in node.args[:2]]
            inside = ", ".join(
                self.formula(part, {**local, node.variable: variable}) for part in node.args[2:]
            )
            if isinstance(node, Solve):
                return self._call(only_root, f"lambda {variable}: ({inside})", *ends)
            return self._call(integral, f"lambda {variable}: {inside}", *ends)
        if isinstance(node, Gather):
            entries = (
                self.formula(term, local) + (f" if {self.formula(test, local)} else None" if test else "")
                for term, test in node.entries()
            )
            return self._call(of_one_member, self.constant(node.word), f"[{', '.join(entries)}]")
        args = [self.formula(arg, local) for arg in node.args]
        if isinstance(node, Apply):
            operation = OPERATIONS[node.operation]
            return (
                f"({args[0]} {operation.python} {args[1]})"
                if operation.python
                else self._call(self._form(operation), *args)
            )
        if isinstance(node, Comparison):
            pairs = zip(node.relations, args, args[1:], strict=False)
            tests = [self._call(RELATIONS[relation], left, right) for relation, left, right in pairs]
            return self.joined("and", tests)
        if isinstance(node, Logic):
            return self.joined(node.word, args)
        if isinstance(node, Membership):
            return self._among(args[0], args[1:], node.negated)
        if isinstance(node, Lookup):
            return self._lookup(node, args)
        assert isinstance(node, Call)
        return f"{self._define(node.function)}({', '.join(args)})"

    def _among(self, value: str, options: Sequence[str], negated: bool) -> str:
        return f"({value} {'not in' if negated else 'in'} ({', '.join(options)},))"

    def _form(self, operation: Operation) -> Callable[..., Any]:
        return operation.scalar

    def _cases(self, cases: Sequence[tuple[str, str | None]]) -> str:
        """Each is a condition and its value, if it has one. The last needs no test."""
        *values, last = (value or self._call(_no_value) for _, value in cases)
        tried = (f"{value} if {holds} else " for (holds, _), value in zip(cases, values, strict=False))
        return f"({''.join(tried)}{last})"

    def _lookup(self, node: Lookup, keys: Sequence[str]) -> str:
        return self._call(_cell, self.constant(node.table), *keys)

    def _call(self, function: Callable[..., Any], *args: str) -> str:
        return f"{self.constant(function)}({', '.join(args)})"

    def _define(self, function: Function) -> str:
        if function not in self._functions:
            parameters = {name: self.fresh() for name, _ in function.parameters}
            body, name = self.body(function.body, parameters), self.fresh()
            self.lines.append(f"def {name}({', '.join(parameters.values())}): return {body}")
            self._functions[function] = name
        return self._functions[function]


def _no_value() -> float:
    raise FaultError("no_cell")


def _sized(group: Any) -> Any:
    if some(group == NO_GROUP):
        raise FaultError("no_items")
    return group


def _cell(table: Table, *keys: float) -> float:
    value, found = look_up(table, keys)
    return float(value) if found else _no_value()
