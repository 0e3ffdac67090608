"""Checking one formula: its names, its types and its dimensions."""

import math
import re
from dataclasses import replace

from kitei.model.formula import (
    AGGREGATES,
    Call,
    Comparison,
    Constant,
    Formula,
    Integral,
    Logic,
    Lookup,
    Membership,
    Reference,
    Solve,
)
from kitei.model.loading.declarations import read_number, read_relation, read_unit
from kitei.model.loading.formulas.aggregates import (
    check_readable,
    read_aggregate,
    refuse_aggregate_of_arguments,
    refuse_misplaced_item,
)
from kitei.model.loading.formulas.dimensions import Operand, alike, apply, expect
from kitei.model.loading.formulas.jumps import jumps
from kitei.model.loading.formulas.signs import sign_of
from kitei.model.loading.scope import Scope
from kitei.model.operations import AHEAD_OF_TABLES, BUILT_IN_FUNCTIONS, OPERATIONS
from kitei.model.types import COUNT, GROUP_PARTS, NO_GROUP, PLAIN, TRUTH, Type
from kitei.syntax.source import Mistake, Span
from kitei.syntax.tree import FORMULAS, Node

TERMS_AT_A_TIME = 20
BUILT_IN_VALUES = {
    "yes": Constant(TRUTH, (), True, "yes"),
    "no": Constant(TRUTH, (), False, "no"),
    "pi": Constant(PLAIN, (), math.pi, "π"),
}


def checked(node: Node, scope: Scope, wanted: Type) -> Formula:
    return expect(operand(node, scope, wanted), wanted)


def operand(node: Node, scope: Scope, hint: Type | None = None) -> Operand:
    """`hint` tells which choice a bare option belongs to."""
    if node.kind == "brackets":
        return operand(node.children[0], scope, hint)[0], node.span
    if node.kind in ("name", "NAME"):
        return _name(node, scope, hint), node.span
    if node.kind in ("quoted", "STRING"):
        if not hint or hint.kind != "choice":
            fix = "finish the formula; only an option of a choice is written in quotes"
            raise Mistake("text cannot stand here", node.span, fix=fix)
        return option(node.tokens()[0], hint, scope), node.span
    if node.kind == "aggregate":
        return read_aggregate(node, scope, operand), node.span
    return _BUILDERS[node.kind](node, scope), node.span


def option(word: Node, type_: Type, scope: Scope) -> Constant:
    name, names = word.word(), type_.choice.names
    if name not in names:
        raise scope.unknown("option", name, word.span, names, f"it is {type_}")
    return Constant(type_, (), float(names.index(name)), name)


def _operands(node: Node, scope: Scope) -> list[Operand]:
    return [operand(child, scope) for child in node.all(*FORMULAS)]


def _number(node: Node, scope: Scope) -> Formula:
    word = node.find("UNIT")
    for name in re.findall(r"[*/·]([^\W\d]\w*)", word.text) if word else ():
        if word and scope.could_mean(name):
            fix = f"put spaces around the operator if you mean the value `{name}`, or use another unit"
            raise Mistake(f"`{name}` could be a unit or a value here", word.span, fix=fix)
    if word and scope.could_mean(word.text) and read_number(node):
        fix = f"write `{node.one('NUMBER').text} * {word.text}` if you mean the value, or use another unit"
        raise Mistake(f"`{word.text}` could be a unit or a value here", word.span, fix=fix)
    type_ = Type("quantity", read_unit(word)) if word else PLAIN
    return Constant(type_, (), read_number(node) * type_.unit.factor, node.one("NUMBER").text)


def _name(node: Node, scope: Scope, hint: Type | None) -> Formula:
    name = node.text
    found = _reference(name, scope)
    options = hint.choice.names if hint and hint.kind == "choice" else []
    if hint and name in options and not (found and found.type.matches(hint)):
        return option(node, hint, scope)
    if found and not found.local:
        check_readable(found, node, scope)
    elif not found and name == "none" and hint and hint.kind == "group":
        return Constant(hint, (), NO_GROUP, name)
    if found and name in scope.assumed:
        return replace(found, type=PLAIN, assumed=scope.assumed[name])
    if found or name in BUILT_IN_VALUES:
        return found or BUILT_IN_VALUES[name]
    if name in scope.functions or name in scope.tables or name in scope.document.tables:
        raise Mistake(f"`{name}` needs its arguments", node.span, fix=f"write `{name}(…)`")
    refuse_misplaced_item(node, scope)
    known = [*scope.declared, *scope.steps, *scope.locals, *options]
    known += [other.removeprefix(f"{scope.within}.") for other in known]
    raise scope.unknown("name", name, node.span, known, "declare it with `input` or `let`")


def _reference(name: str, scope: Scope) -> Reference | None:
    if name in scope.locals:
        return Reference(scope.locals[name], (), name, local=True)
    variable, _, field = name.partition(".")
    if variable in scope.items:
        if step := scope.steps.get(f"{scope.items[variable]}.{field}"):
            return Reference(step.type, (), step.name, item=variable)
    elif step := scope.step(name):
        return Reference(step.type, (), step.name)
    whole, _, part = name.rpartition(".")
    group = _reference(whole, scope) if part in GROUP_PARTS else None
    if group and group.type.kind == "group":
        return replace(group, part=part, type=replace(group.type, kind="choice") if part == "size" else COUNT)
    return None


def _binary(node: Node, scope: Scope) -> Formula:
    name, operands = node.children[1].text, _operands(node, scope)
    formula = apply(name, operands)
    if name == "/":
        _refuse_loose_exponent(node, scope)
    # Positive terms cannot cancel, so their sum need not look for a tie with zero.
    if name == "+" and all(sign_of(arg, scope.signs) for arg in formula.args):
        return apply("+ of positives", operands)
    return formula


def _terms(node: Node, scope: Scope) -> Formula:
    """A long sum is taken a few terms at a time, so that nothing that walks it goes deep."""
    signs = ["+", *(sign.text for sign in node.all("PLUS", "MINUS"))]
    terms = list(zip(signs, _operands(node, scope), strict=True))
    while len(terms) > 1:
        terms = [_added(terms[at : at + TERMS_AT_A_TIME]) for at in range(0, len(terms), TERMS_AT_A_TIME)]
    return terms[0][1][0]


def _added(terms: list[tuple[str, Operand]]) -> tuple[str, Operand]:
    """`− a + b` is `− (a − b)`."""
    leading, total = terms[0]
    for sign, term in terms[1:]:
        span = Span(term[1].source, total[1].start, term[1].end)
        total = apply("+" if sign == leading else "-", [total, term]), span
    return leading, total


def _refuse_loose_exponent(node: Node, scope: Scope) -> None:
    """`x ^ 2 / 3` is (x²)/3. If x has no unit, nothing else would notice that x^(2/3) was meant."""
    power, _, divisor = node.children
    while power.kind == "binary" and power.children[1].kind != "RAISED":
        power = power.children[2]
    if power.kind == "binary" and divisor.text.isdecimal() and power.children[2].text.lstrip("-").isdecimal():
        base, _, exponent = (part.text for part in power.children)
        if not operand(power.children[0], scope)[0].type.unit.dimension:
            base = base if len(base) <= 20 else "x"
            fix = (
                f"write `{base} ^ ({exponent} / {divisor.text})` or `({base} ^ {exponent}) / {divisor.text}`"
            )
            span = Span(node.span.source, power.children[2].span.start, node.span.end)
            raise Mistake("this exponent can be read two ways", span, fix=fix)


def _comparison(node: Node, scope: Scope) -> Formula:
    relations = tuple(map(read_relation, node.all("RELATION")))
    first, *others = node.all(*FORMULAS)
    left = operand(first, scope)
    args = alike([left, *(operand(other, scope, left[0].type) for other in others)], "compare")
    if not args[0].type.numeric and set(relations) - {"=", "≠"}:
        raise Mistake("only numbers have an order", (left[1], str(left[0].type)), fix="test it with `is`")
    return Comparison(TRUTH, args, relations)


def _membership(node: Node, scope: Scope) -> Formula:
    subject, span = operand(node.children[0], scope)
    if subject.type.kind not in ("choice", "truth"):
        raise Mistake("`is` tests a choice", (span, str(subject.type)), fix="compare numbers with `==`")
    options = [checked(word, scope, subject.type) for word in node.all("NAME", "STRING")]
    return Membership(TRUTH, (subject, *options), node.find("NOT") is not None)


def _logic(node: Node, scope: Scope) -> Formula:
    args = tuple(expect(part, TRUTH) for part in _operands(node, scope))
    return Logic(TRUTH, args, "and" if node.kind == "conjunction" else "or")


def _call(node: Node, scope: Scope) -> Formula:
    name, span, given = node.name, node.one("NAME").span, node.all(*FORMULAS)
    function = scope.functions.get(name)
    table = None if function or name in AHEAD_OF_TABLES else scope.table(name, span)
    if not function and not table and name in AGGREGATES:
        refuse_aggregate_of_arguments(node, scope)
    if not function and not table and name in BUILT_IN_FUNCTIONS:
        arity = OPERATIONS[name].arity
        if len(given) != arity and (arity or len(given) < 2):
            wanted = ("two or more arguments", "one argument", "two arguments")[arity]
            fix = "to round to a step, write `round(x / step) * step`" if name == "round" else ""
            raise Mistake(f"`{name}` takes {wanted}", node.span, fix=fix)
        return apply(name, _operands(node, scope))
    if function:
        parameters = function.parameters
    elif table:
        parameters = tuple((key.name, key.type) for key in table.keys)
    else:
        known = [*BUILT_IN_FUNCTIONS, *scope.functions, *scope.tables, *scope.document.tables]
        if columns := [other for other in known if other.startswith(f"{name}.")]:
            raise Mistake(f"`{name}` has several columns", span, fix=f"name one: `{columns[0]}(…)`")
        raise scope.unknown("function or table", name, span, known, "to multiply, put `*` before the bracket")
    if len(given) != len(parameters):
        raise Mistake(f"`{name}` takes ({', '.join(p for p, _ in parameters)})", node.span)
    # Arguments keep their units, even inside an empirical formula.
    pairs = zip(given, parameters, strict=True)
    args = tuple(checked(argument, scope.assuming({}), type_) for argument, (_, type_) in pairs)
    if function:
        return Call(function.type, args, function)
    assert table
    return Lookup(table.type, args, table)


def bracket(ends: list[Node], scope: Scope) -> tuple[Formula, ...]:
    low, high = alike([operand(end, scope) for end in ends], "span")
    if not low.type.numeric:
        raise Mistake("the ends must be numbers", (ends[0].span, str(low.type)))
    return low, high


def _solve(node: Node, scope: Scope) -> Formula:
    parts = node.all(*FORMULAS)
    low, high = bracket(parts[:2], scope)
    type_ = Type("quantity", high.type.unit)
    sides = bracket(parts[2:], scope.with_locals({node.name: type_}))
    return Solve(type_, (low, high, *sides), node.name)


def _integrate(node: Node, scope: Scope) -> Formula:
    integrand, *ends = node.all(*FORMULAS)
    low, high = bracket(ends, scope)
    inside = operand(integrand, scope.with_locals({node.name: Type("quantity", high.type.unit)}))
    if jumps(inside[0], {node.name}):
        fix = "integrate each case's own formula between that case's ends, and add them"
        raise Mistake(
            f"this can jump as `{node.name}` varies, and a narrow piece could be missed", inside[1], fix=fix
        )
    return Integral(apply("*", [inside, (high, ends[1].span)]).type, (low, high, inside[0]), node.name)


def _required(node: Node, scope: Scope) -> Formula:
    raise Mistake("only a value that can be given can be `required`", node.span, fix="add `unless given`")


_BUILDERS = {
    "number": _number,
    "binary": _binary,
    "terms": _terms,
    "negative": lambda node, scope: apply("negative", _operands(node, scope)),
    "inverse": lambda node, scope: apply("not", _operands(node, scope)),
    "comparison": _comparison,
    "membership": _membership,
    "conjunction": _logic,
    "disjunction": _logic,
    "call": _call,
    "solve": _solve,
    "integrate": _integrate,
    "required": _required,
}
