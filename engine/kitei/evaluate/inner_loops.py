"""One formula as a Python function of floats, for `solve`, `integrate` and reading a working back.

It knows nothing of gaps, and raises ArithmeticError or ValueError where there is no value. The evaluator
does not use compile/ for this: it is what that is tested against, and a single check cannot wait for a
lowering. The code holds only numbered variables, so nothing of a provision's text becomes code.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from kitei.evaluate.arithmetic.aggregates import of_one_member
from kitei.evaluate.arithmetic.faults import FaultError
from kitei.evaluate.arithmetic.lookup import look_up
from kitei.evaluate.arithmetic.numerics import integral, only_root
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
from kitei.model.operations import OPERATIONS, RELATIONS
from kitei.model.table import Table
from kitei.model.types import GROUP_BASE, GROUP_PARTS, NO_GROUP


def function_of(
    formula: Formula, read: Sequence[str | Formula], local: Sequence[str] = ()
) -> Callable[..., Any]:
    """A function of these steps or parts of the formula, and then of the local variables."""
    writer = _Writer(read)
    inner = {name: writer.fresh() for name in local}
    result = writer.formula(formula, inner)
    lines = "".join(f"    {line}\n" for line in [*writer.lines, f"return {result}"])
    exec(
        f"def written({', '.join([*writer.variables.values(), *inner.values()])}):\n{lines}", writer.namespace
    )
    written: Callable[..., Any] = writer.namespace["written"]
    return written


class _Writer:
    def __init__(self, read: Sequence[str | Formula]) -> None:
        self.lines: list[str] = []
        self.namespace: dict[str, Any] = {}
        self._functions: dict[Function, str] = {}
        self._count = 0
        self.variables = {step: self.fresh() for step in read}

    def fresh(self) -> str:
        self._count += 1
        return f"v{self._count}"

    def constant(self, value: object) -> str:
        name = self.fresh()
        self.namespace[name] = value
        return name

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
        if node in self.variables:
            return self.variables[node]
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
                else self._call(operation.scalar, *args)
            )
        if isinstance(node, Comparison):
            pairs = zip(node.relations, args, args[1:], strict=False)
            tests = [self._call(RELATIONS[relation], left, right) for relation, left, right in pairs]
            return self.joined("and", tests)
        if isinstance(node, Logic):
            return self.joined(node.word, args)
        if isinstance(node, Membership):
            return f"({args[0]} {'not in' if node.negated else 'in'} ({', '.join(args[1:])},))"
        if isinstance(node, Lookup):
            return self._call(_cell, self.constant(node.table), *args)
        assert isinstance(node, Call)
        return f"{self._define(node.function)}({', '.join(args)})"

    def _cases(self, cases: Sequence[tuple[str, str | None]]) -> str:
        """Each is a condition and its value, if it has one. The last needs no test."""
        *values, last = (value or self._call(_no_value) for _, value in cases)
        tried = (f"{value} if {holds} else " for (holds, _), value in zip(cases, values, strict=False))
        return f"({''.join(tried)}{last})"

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


def _sized(group: float) -> float:
    if group == NO_GROUP:
        raise FaultError("no_items")
    return group


def _cell(table: Table, *keys: float) -> float:
    value, found = look_up(table, keys)
    return float(value) if found else _no_value()
