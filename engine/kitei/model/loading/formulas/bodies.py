"""The right side of a definition: its cases, and the units that an empirical formula assumes."""

import itertools
import math

from kitei.model.formula import (
    Apply,
    Body,
    Branch,
    Call,
    Constant,
    Formula,
    Integral,
    Logic,
    Membership,
    Reference,
    Solve,
)
from kitei.model.loading.annotations import read_citation, statement_citation
from kitei.model.loading.declarations import read_unit
from kitei.model.loading.formulas.dimensions import alike, expect
from kitei.model.loading.formulas.expressions import checked, operand
from kitei.model.loading.scope import Scope
from kitei.model.types import PLAIN, TRUTH, Type
from kitei.syntax.source import Mistake
from kitei.syntax.tree import FORMULAS, Node
from kitei.text import Text
from kitei.units.unit import Unit

MOST_WORK = 2_000_000
LARGEST_FORMULA = 5_000
DEEPEST_CALLS = 120
MOST_CASES = 100
ROUNDS = {Solve: 20, Integral: 60}
"""How often each typically evaluates what is inside it."""


def read_body(
    node: Node, scope: Scope, declared: Type | None, can_be_given: bool = False
) -> tuple[Body, Type]:
    formula, type_node = node.one(*FORMULAS), node.find("type")
    assumed, gives = _assumptions(node, scope)
    cases = formula.children if formula.kind == "cases" else ()
    value_nodes = [case.children[0] for case in cases] or [formula]
    written = [value for value in value_nodes if not (can_be_given and value.kind == "required")]
    if not written:
        raise Mistake("this value has no formula at all", formula.span, fix="declare it with `input`")
    operands = [operand(value, scope.assuming(assumed), declared) for value in written]
    if gives:
        values = tuple(expect(value, PLAIN) for value in operands)
        type_ = Type("quantity", gives)
        expect((Reference(type_, (), ""), node.one("assumptions").span), declared or type_)
    elif declared and assumed and declared.unit.factor != 1 and not declared.unit.dimension:
        unit = declared.unit.ascii
        fix = f"end with `gives {unit}`; for a plain ratio, declare the value a `number`"
        raise Mistake(f"this formula's result could be in {unit} or a plain ratio", formula.span, fix=fix)
    elif declared:
        values = tuple(expect(value, declared, type_node.span if type_node else None) for value in operands)
    else:
        values = alike(operands, "choose between")
        type_ = values[0].type
    by_node = dict(zip(written, values, strict=True))
    branches = [_branch(case, by_node.get(case.children[0]), formula, scope) for case in cases]
    body = Body(tuple(branches) or (Branch(values[0]),), gives)
    if cases:
        _check_cases(body, formula)
    _check_assumed_are_read(node, body)
    _check_size(body, formula)
    return body, declared or type_


def size_of(body: Body) -> int:
    """How many nodes a body has once its calls are expanded."""
    return sum(1 + (n.function.size if isinstance(n, Call) else 0) for n in body.walk(into_functions=False))


def _check_size(body: Body, node: Node) -> None:
    def work(formula: Formula) -> int:
        inner = formula.function.body.formulas if isinstance(formula, Call) else []
        return 1 + ROUNDS.get(type(formula), 1) * sum(map(work, (*formula.args, *inner)))

    def depth(formula: Formula) -> int:
        inner = formula.function.body.formulas if isinstance(formula, Call) else []
        return 1 + max(map(depth, (*formula.args, *inner)), default=0)

    fix = "name parts of it with `let`"
    if size_of(body) > LARGEST_FORMULA or max(map(depth, body.formulas)) > DEEPEST_CALLS:
        raise Mistake("this formula is too large once its functions are expanded", node.span, fix=fix)
    if sum(map(work, body.formulas)) > MOST_WORK:
        raise Mistake("`solve` and `integrate` are nested too deeply here", node.span, fix=fix)


def _assumptions(node: Node, scope: Scope) -> tuple[dict[str, Unit], Unit | None]:
    clause = node.find("assumptions")
    if not clause:
        return {}, None
    assumed = {}
    for entry in clause.all("assumed"):
        unit = assumed[entry.name] = read_unit(entry.one("UNIT"))
        expect(operand(entry.one("NAME"), scope), Type("quantity", unit), entry.one("UNIT").span)
    gives = clause.find("UNIT")
    return assumed, read_unit(gives) if gives else None


def _check_assumed_are_read(node: Node, body: Body) -> None:
    read = {name for reference in body.assumed for name in (reference.name, reference.name.partition(".")[2])}
    for entry in (entry for clause in node.all("assumptions") for entry in clause.all("assumed")):
        if entry.name not in read:
            raise Mistake(f"the formula does not use `{entry.name}` as a bare number", entry.span)


def _branch(case: Node, value: Formula | None, cases: Node, scope: Scope) -> Branch:
    conditions, cited = case.all(*FORMULAS)[1:], case.find("citation")
    citation = read_citation(cited.one("text")) if cited and not statement_citation(cases) else Text()
    return Branch(value, checked(conditions[0], scope, TRUTH) if conditions else None, citation)


def _check_cases(body: Body, node: Node) -> None:
    conditions = [branch.condition for branch in body.branches]
    if len(conditions) > MOST_CASES:
        raise Mistake(f"a definition has at most {MOST_CASES} cases", node.span, fix="use a `table`")
    if None in conditions[:-1]:
        late = node.children[conditions.index(None) + 1]
        raise Mistake("this case comes after `otherwise`, so it is never reached", late.span)
    if conditions[-1] is None:
        return
    tests = [condition for condition in conditions if condition]
    subjects = {_key(n): n.type for t in tests for n in t.walk(False) if isinstance(n, Reference)}
    subjects = {key: type_ for key, type_ in subjects.items() if type_.kind in ("choice", "truth")}
    domains = [type_.choice.names or ["no", "yes"] for type_ in subjects.values()]
    if math.prod(map(len, domains)) > 10_000:
        subjects, domains = {}, []
    for codes in itertools.product(*(range(len(domain)) for domain in domains)):
        outcomes = [_holds(test, dict(zip(subjects, codes, strict=True))) for test in tests]
        if not any(outcomes):
            chosen = zip(subjects, domains, codes, strict=True)
            missed = " and ".join(f"`{name} is {domain[code]}`" for name, domain, code in chosen)
            message = "these cases may all fail" if None in outcomes else f"these cases miss {missed}"
            raise Mistake(message, node.span, fix="add a case, or end with `otherwise`")


def _key(reference: Reference) -> str:
    return ".".join(filter(None, [reference.item, reference.name, reference.part]))


def _holds(formula: Formula, chosen: dict[str, int]) -> float | None:
    """A condition's value from choices alone, or None where it also depends on numbers."""
    if isinstance(formula, Constant):
        return formula.value
    if isinstance(formula, Reference):
        return chosen.get(_key(formula))
    args = [_holds(arg, chosen) for arg in formula.args]
    if isinstance(formula, Logic):
        decisive = formula.word == "or"
        return decisive if decisive in args else None if None in args else not decisive
    if None in args:
        return None
    if isinstance(formula, Membership):
        return (args[0] in args[1:]) != formula.negated
    return not args[0] if isinstance(formula, Apply) and formula.operation == "not" else None
