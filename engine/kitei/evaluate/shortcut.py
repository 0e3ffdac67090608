"""The verdict of an ordinary member from compiled code, for optimisers.

The code answers only when every input is a plain number within its domain, every step has a value
and every limit holds. In all other cases it gives None, and the full evaluation decides.
"""

import math
from collections.abc import Callable, Mapping, Sequence

from kitei.errors import InputError
from kitei.evaluate.compiler import Compiler
from kitei.evaluate.inputs import read_input, surely_valid, unit_for
from kitei.evaluate.plan import plan_of
from kitei.evaluate.verdict import Verdict
from kitei.model.formula import Apply, Comparison, Formula, Logic, Lookup, Membership, Reference
from kitei.model.provision import Provision, Step
from kitei.units.unit import Unit

Shortcut = Callable[..., Verdict | None]


def shortcut(provision: Provision, names: Sequence[str], units: Mapping[str, Unit]) -> Shortcut:
    """A function of the named inputs, in that order. It may raise ArithmeticError or ValueError."""
    try:
        return _compile(provision, names, units)
    except (NotOrdinaryError, InputError):
        return lambda *_: None


class NotOrdinaryError(Exception):
    """With these inputs, what has a value depends on the member."""


def write_steps(compiler: Compiler, provision: Provision) -> tuple[str, Verdict, set[str]]:
    """Adds each step that has no variable yet.

    Returns the code that tells whether the rules hold, the verdict if so, and the steps left without a value.
    """
    rules: list[str] = []
    absent: set[str] = set()
    plan = plan_of(provision)
    if plan.under or provision.lists or provision.having("confirm"):
        raise NotOrdinaryError
    read = {*plan.results, *plan.rules, *plan.limits, *plan.requires}
    for name, step in reversed(provision.steps.items()):
        read.update(step.reads if name in read else ())
    for name, step in provision.steps.items():
        if name in compiler.variables or name not in read:
            continue  # it is given, or it only warns
        variable = compiler.variables[name] = compiler.fresh()
        if not step.body or absent & (set(step.reads) - set(step.exceptions)):
            if step.role == "limit" or not (step.optional or _surely_absent(step, absent)):
                raise NotOrdinaryError
            absent.add(name)
            continue
        waivers = [compiler.variables[other] for other in step.exceptions if other not in absent]
        code = compiler.joined("or", [compiler.body(step.body, {}), *waivers])
        compiler.lines.append(f"{variable} = {code}")
        if step.role in ("limit", "require"):
            compiler.insist(variable)
        elif step.role == "rule":
            rules.append(variable)
        elif step.has_domain:
            compiler.insist(f"{compiler.constant(step.admits)}({variable})")
    judged = rules and not absent & set(provision.having("demand"))
    return compiler.joined("and", rules or ["True"]), Verdict.PASS if judged else Verdict.COMPUTED, absent


def _compile(provision: Provision, names: Sequence[str], units: Mapping[str, Unit]) -> Shortcut:
    if set(names) - set(provision.inputs) or provision.lists:
        raise NotOrdinaryError
    compiler = Compiler()
    compiler.variables = {name: compiler.fresh() for name in names}
    parameters = list(compiler.variables.values())
    for name, variable in compiler.variables.items():
        _read(compiler, provision.inputs[name], variable, units.get(name))
    holds, sound, absent = write_steps(compiler, provision)
    numbers = [n for n, step in provision.having("value").items() if step.type.numeric and n not in absent]
    numbers = [name for name in numbers if name in compiler.variables]
    total = "".join(f"{compiler.variables[name]}, " for name in numbers)
    compiler.insist(f"{compiler.constant(math.isfinite)}(sum(({total})))")
    verdict = f"{compiler.constant(sound)} if {holds} else {compiler.constant(Verdict.FAIL)}"
    return compiler.function(parameters, verdict)


def _read(compiler: Compiler, step: Step, variable: str, unit: Unit | None) -> None:
    if not step.type.numeric:
        known: dict[str, float] = {}

        def read(typed: object) -> float:
            if isinstance(typed, str) and typed in known:
                return known[typed]
            given = read_input(step, typed)
            if given is None:
                raise ValueError
            return (
                known.setdefault(typed, given.value)
                if isinstance(typed, str) and len(known) < 1000
                else given.value
            )

        compiler.lines.append(f"{variable} = {compiler.constant(read)}({variable})")
        return
    low, high = surely_valid(step)
    factor = compiler.constant(unit_for(step, unit).factor)
    other = f"not isinstance({variable}, float) and type({variable}) is not int"
    whole = f" or {variable} % 1" if step.type.kind == "count" else ""
    compiler.lines += [
        f"if type({variable}) is not float:",
        f"    if {other}: return",
        f"    {variable} = float({variable})",
        f"{variable} *= {factor}",
        f"if not {compiler.constant(low)} <= {variable} <= {compiler.constant(high)}{whole}: return",
    ]


def _surely_absent(step: Step, absent: set[str]) -> bool:
    """Whether a step that reads an absent optional input has no value and no fault, whatever the rest."""

    def spreads(node: Formula | None) -> bool:
        if isinstance(node, Reference):
            return node.name in absent
        if isinstance(node, Logic):
            return all(map(spreads, node.args))
        if not isinstance(node, Apply | Comparison | Lookup | Membership):
            return False
        plain = all(spreads(arg) or not arg.args for arg in node.args)
        return (
            plain
            and any(map(spreads, node.args))
            and not (isinstance(node, Comparison) and len(node.args) > 2)
        )

    branches = step.body.branches if step.body and not step.exceptions else ()
    return len(branches) == 1 and spreads(branches[0].value)
