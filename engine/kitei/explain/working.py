"""A formula with a member's numbers put in, so that the line as displayed gives the displayed result."""

import functools
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from kitei.evaluate.evaluation import Evaluation, Locals
from kitei.evaluate.inner_loops import function_of
from kitei.explain.shown import ALL_DIGITS, Shown, digits_to_compare, show, show_in
from kitei.model.formula import (
    Apply,
    Call,
    Comparison,
    Constant,
    Formula,
    Gather,
    Integral,
    Lookup,
    Membership,
    Reference,
    Solve,
)
from kitei.model.operations import OPPOSITE, RELATIONS
from kitei.units.showing import DIGITS
from kitei.units.systems import is_older
from kitei.units.unit import Unit

OPERANDS = (Reference, Lookup, Call, Solve, Integral, Membership)
"""The nodes that are replaced by their values. An option put into `x is y` would read as a false equation."""


class Finding(NamedTuple):
    """One comparison, with the relation that is in fact true."""

    left: Shown
    relation: str
    right: Shown
    holds: bool
    stated: tuple[Formula, str, Formula]
    values: tuple[float, float]

    def of(self, lang: str = "en") -> str:
        return f"{self.left.of(lang)} {self.relation} {self.right.of(lang)}"


@dataclass
class Working:
    formula: Formula
    numbers: dict[Formula, Shown] = field(default_factory=dict)
    """What to put in. An operand that has no value keeps its symbol."""
    values: dict[Formula, float] = field(default_factory=dict)
    digits: int = DIGITS
    result: Shown | None = None
    findings: list[Finding] = field(default_factory=list)


@dataclass
class _Shape:
    operands: list[Formula]
    comparisons: list[Comparison]
    units: dict[Formula, Unit]
    read_back: Callable[..., Any] | None


def work(
    run: Evaluation,
    formula: Formula,
    local: Locals,
    value: float | None,
    unit: Unit,
    digits: int = DIGITS,
    scale: float = 1.0,
) -> Working:
    """`value` is the formula's own times `scale`, to be shown in `unit` with `digits`."""
    formula = _with_items_that_count(run, formula, local)
    shape = _shape(formula)
    working = Working(formula)
    for operand in shape.operands:
        number, gaps = run.formula(operand, True, local)
        if not gaps:
            working.values[operand] = number
    for comparison in shape.comparisons:
        _find(run, comparison, local, working)
    numeric = formula.type.numeric
    if value is not None:
        working.result = show_in(value, unit, digits) if numeric else show(value, formula.type)
    whole = value is not None and len(working.values) == len(shape.operands)
    for tried in range(max(working.digits, digits), ALL_DIGITS + 1):
        working.digits = tried
        for operand, number in working.values.items():
            shown_in = shape.units.get(operand)
            working.numbers[operand] = (
                show_in(number, shown_in, tried) if shown_in else show(number, operand.type)
            )
        if not whole or not shape.read_back:
            break
        read = (
            shown.value if shown.numeric else working.values[node] for node, shown in working.numbers.items()
        )
        try:
            again = shape.read_back(*read)
        except (ArithmeticError, ValueError):
            continue
        if show_in(again * scale, unit, digits) == working.result if numeric else again == value:
            break
    return working


def _with_items_that_count(run: Evaluation, formula: Formula, local: Locals) -> Formula:
    """A sum shows just the terms that its filter lets in."""
    if isinstance(formula, Solve | Integral) or not run.provision.lists:
        return formula
    if isinstance(formula, Gather) and formula.filtered:
        tests = [(term, *run.formula(test, True, local)) for term, test in formula.entries() if test]
        if any(gaps for _, _, gaps in tests):
            return formula
        formula = replace(formula, args=tuple(term for term, counts, _ in tests if counts), filtered=False)
    args = tuple(_with_items_that_count(run, arg, local) for arg in formula.args)
    return formula if args == formula.args else replace(formula, args=args)


def is_operand(node: Formula) -> bool:
    termless = isinstance(node, Gather) and (node.filtered or node.word == "count" or not node.args)
    return termless or isinstance(node, OPERANDS)


def surface(formula: Formula) -> Iterator[Formula]:
    """The nodes of a formula, down to its operands but not into them."""
    yield formula
    for arg in () if is_operand(formula) else formula.args:
        yield from surface(arg)


def negated(formula: Formula, odd: bool = False) -> set[Formula]:
    """The sides of the comparisons that count the other way, because they stand under a `not`."""
    if isinstance(formula, Comparison):
        return set(formula.args) if odd else set()
    odd ^= isinstance(formula, Apply) and formula.operation == "not"
    return {side for arg in formula.args for side in negated(arg, odd)}


@functools.lru_cache(maxsize=4096)
def _shape(formula: Formula) -> _Shape:
    nodes = list(surface(formula))
    # The terms of a sum share the nodes that do not depend on the item.
    operands: list[Formula] = list(dict.fromkeys(node for node in nodes if is_operand(node)))
    comparisons = [node for node in nodes if isinstance(node, Comparison)]
    units = {operand: operand.type.unit for operand in operands if operand.type.numeric}
    units |= {side: _common_unit(c) for c in comparisons for side in c.args if side in units}
    if len(nodes) == 1:
        return _Shape(operands, comparisons, units, None)
    return _Shape(operands, comparisons, units, function_of(formula, operands))


def _common_unit(comparison: Comparison) -> Unit:
    """That of a limit as its source prints it, or else of the last side. SI is not taken back to kgf."""
    sides = comparison.args
    last = next((side for side in reversed(sides) if not isinstance(side, Constant)), sides[0]).type.unit
    printed = next((s.type.unit for s in sides if isinstance(s, Constant) and s.type.unit.text), last)
    return last if is_older(printed) and not is_older(last) else printed


def _find(run: Evaluation, comparison: Comparison, local: Locals, working: Working) -> None:
    unit = _common_unit(comparison)
    for stated in comparison.pairs():
        left, relation, right = stated
        (a, a_gaps), (b, b_gaps) = run.formula(left, True, local), run.formula(right, True, local)
        if a_gaps or b_gaps:
            continue
        holds = RELATIONS[relation](a, b)
        true = relation if holds else OPPOSITE[relation]
        if left.type.numeric:
            digits = digits_to_compare(a, true, b, unit)
            working.digits = max(working.digits, digits)
            sides = show_in(a, unit, digits), show_in(b, unit, digits)
        else:
            sides = show(a, left.type), show(b, right.type)
        working.findings.append(Finding(sides[0], true, sides[1], holds, stated, (a, b)))
