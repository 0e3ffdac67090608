"""How a definition came to its value: the case taken, the numbers put in, and what lay behind them."""

import functools
from collections.abc import Iterator
from dataclasses import dataclass, field

from kitei.evaluate.arithmetic.lookup import cells_at
from kitei.evaluate.evaluation import Evaluation, Locals
from kitei.explain.shown import Shown, digits_to_compare, digits_to_convert, show, show_in
from kitei.explain.working import Working, work
from kitei.model.formula import (
    Apply,
    Body,
    Branch,
    Call,
    Constant,
    Formula,
    Gather,
    Integral,
    Lookup,
    Membership,
    Reference,
    Solve,
)
from kitei.model.operations import RELATIONS
from kitei.model.types import Type
from kitei.units.showing import DIGITS
from kitei.units.unit import ONE


@dataclass
class Conversion:
    """An operand of an empirical formula, put into the unit that the formula assumes."""

    node: Reference
    before: Shown
    after: Shown


@dataclass
class Cell:
    node: Lookup
    keys: list[Shown]
    indexes: list[int]
    """Into the table's cells: one, several to interpolate between, or none outside the table."""
    value: Shown | None

    @property
    def marked(self) -> bool:
        return not self.node.table.marks.isdisjoint(self.indexes)


@dataclass
class Cap:
    """A `min` or `max` that changed its first variable operand."""

    node: Apply
    held: Formula
    before: Shown
    after: Shown
    winner: Formula


@dataclass
class Called:
    node: Call
    arguments: list[Shown]
    derivation: "Derivation"


@dataclass
class Solved:
    node: Solve
    root: Shown
    sides: tuple[Shown, Shown]
    residual: Shown


Detail = Conversion | Cell | Cap | Called | Solved


@dataclass
class Derivation:
    body: Body
    conditions: list[Working] = field(default_factory=list)
    """Of each case that was tried, up to the one taken."""
    branch: Branch | None = None
    """None if a condition could not be decided."""
    working: Working | None = None
    result: Shown | None = None
    """In the definition's own unit. An empirical formula's working ends in the unit that it gives."""
    details: list[Detail] = field(default_factory=list)


def derive(run: Evaluation, body: Body, type_: Type, local: Locals) -> Derivation:
    derivation = Derivation(body)
    for branch in body.branches:
        if branch.condition:
            holds, gaps = run.formula(branch.condition, True, local)
            derivation.conditions.append(work(run, branch.condition, local, None if gaps else holds, ONE))
            derivation.details += _details(run, derivation.conditions[-1], local)
            if gaps:
                break
            if not holds:
                if isinstance(branch.condition, Membership) and body.branches[-1].condition:
                    derivation.conditions.pop()  # the option that was chosen says it all
                continue
        derivation.branch = branch
        if branch.value:
            _conclude(derivation, run, branch.value, type_, local)
        break
    return derivation


def _conclude(derivation: Derivation, run: Evaluation, formula: Formula, type_: Type, local: Locals) -> None:
    value, gaps = run.formula(formula, True, local)
    literal = formula.args[0] if isinstance(formula, Apply) and formula.operation == "negative" else formula
    as_written = isinstance(literal, Constant) and literal.text != "π" and literal.type.unit == type_.unit
    unit, digits, scale = type_.unit, 12 if as_written else DIGITS, 1.0
    if gives := derivation.body.gives:
        value *= gives.factor
        unit, digits, scale = gives, digits_to_convert(value, gives, type_.unit, DIGITS), gives.factor
    derivation.working = work(run, formula, local, None if gaps else value, unit, digits, scale)
    derivation.result = None if gaps else show(value, type_, DIGITS if gives else digits)
    derivation.details += _details(run, derivation.working, local)


@functools.lru_cache(maxsize=4096)
def _notable(formula: Formula) -> list[Formula]:
    """The nodes with something to tell, innermost first. The inside of an iteration is not retold."""
    undecided = isinstance(formula, Gather) and formula.filtered
    inside = () if undecided or isinstance(formula, Solve | Integral) else formula.args
    found = [node for arg in inside for node in _notable(arg)]
    capped = isinstance(formula, Apply) and formula.operation in ("min", "max")
    assumed = isinstance(formula, Reference) and formula.assumed
    return [*found, formula] if capped or assumed or isinstance(formula, Lookup | Call | Solve) else found


def _details(run: Evaluation, working: Working, local: Locals) -> Iterator[Detail]:
    converted, told = set(), set()
    for node in _notable(working.formula):
        value, gaps = run.formula(node, True, local)
        if isinstance(node, Reference):
            if not gaps and node.assumed and not node.local and node.name not in converted:
                converted.add(node.name)
                exact, unit = run.values[node.name], run.provision.steps[node.name].type.unit
                if unit.factor != node.assumed.factor:
                    before = show_in(
                        exact, unit, digits_to_convert(exact, unit, node.assumed, working.digits)
                    )
                    yield Conversion(node, before, show_in(exact, node.assumed, working.digits))
        elif isinstance(node, Solve):
            if not gaps:
                yield _solved(run, node, value, local)
        elif not any(lacking for _, lacking in (run.formula(arg, True, local) for arg in node.args)):
            args = [run.formula(arg, True, local)[0] for arg in node.args]
            if isinstance(node, Lookup | Call):
                asked = (node.table if isinstance(node, Lookup) else node.function, *args)
                if asked in told:
                    continue
                told.add(asked)
            if isinstance(node, Lookup):
                yield _cell(node, args, None if gaps else value)
            elif isinstance(node, Call):
                parameters = dict(zip(node.function.parameters, args, strict=True))
                inner = {name: arg for (name, _), arg in parameters.items()}
                shown = [show(arg, type_) for (_, type_), arg in parameters.items()]
                yield Called(node, shown, derive(run, node.function.body, node.type, inner))
            elif isinstance(node, Apply):
                held = next((n for n, arg in enumerate(node.args) if not isinstance(arg, Constant)), 0)
                if RELATIONS["≠"](args[held], value):
                    digits = digits_to_compare(args[held], "≠", value, node.type.unit)
                    before, after = (show(number, node.type, digits) for number in (args[held], value))
                    yield Cap(node, node.args[held], before, after, node.args[args.index(value)])


def _cell(node: Lookup, keys: list[float], value: float | None) -> Cell:
    corners, found = cells_at(node.table, keys)
    shown = []
    for key, number in zip(node.table.keys, keys, strict=True):
        # A key just short of a band's end must not be shown on it.
        ends = (end for band in key.bands for end in (band.low, band.high) if RELATIONS["≠"](end, number))
        near = [end for end in ends if key.type.numeric and abs(end - number) < 0.01 * abs(number)]
        digits = max((digits_to_compare(number, "≠", end, key.type.unit) for end in near), default=DIGITS)
        shown.append(show(number, key.type, digits))
    indexes = [index for index, weight in corners if weight > 0 and found]
    return Cell(node, shown, indexes, None if value is None else show(value, node.type))


def _solved(run: Evaluation, node: Solve, root: float, local: Locals) -> Solved:
    left, right = (run.formula(side, True, {**local, node.variable: root})[0] for side in node.args[2:])
    unit = node.args[2].type.unit
    # The last digits of a residual differ between machines, so it is shown as a bound.
    bound = max(abs(left - right) / unit.factor, 1e-8 * abs(right) / unit.factor, 1e-8)
    residual = Shown(f"1e{int(f'{bound:e}'.partition('e')[2]) + 1}", unit)
    left, right = (side * (abs(side) > residual.value / 10) for side in (left, right))
    return Solved(node, show(root, node.type), (show_in(left, unit), show_in(right, unit)), residual)
