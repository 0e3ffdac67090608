"""Reading a provision's examples, specimens and plots."""

from dataclasses import replace
from decimal import Decimal
from pathlib import Path

from kitei.errors import InputError
from kitei.model.evidence import Example, Expectation, Plot, Specimens
from kitei.model.folders import read_source
from kitei.model.loading.annotations import read_about
from kitei.model.loading.declarations import read_quantity
from kitei.model.loading.draft import Draft
from kitei.model.loading.formulas.dimensions import alike
from kitei.model.loading.formulas.expressions import bracket, checked, operand
from kitei.model.loading.scope import Scope
from kitei.model.provision import Provision, Step
from kitei.model.types import Type
from kitei.syntax.source import Mistake
from kitei.syntax.tree import FORMULAS, Node

_VERDICTS = ("pass", "fail", "out_of_scope", "incomplete", "computed", "invalid")
_STATUSES = ("pass", "fail", "out_of_scope", "incomplete", "not_judged")


def read_example(node: Node, scope: Scope, earlier: dict[str, Example]) -> Example:
    name = node.one("STRING").string()
    if name in earlier:
        raise Mistake("two examples have this name", earlier[name].span, node.one("STRING").span)
    like = node.find("like")
    given = (_example(like.one("STRING"), scope, earlier).given if like else {}) | _given(node, scope)
    expectations = tuple(
        _expectation(expectation, clause, scope)
        for clause in node.all("expect", "misprint")
        for expectation in clause.all("expectation")
    )
    if not expectations:
        raise Mistake("this example expects nothing", node.one("STRING").span, fix="add `expect …`")
    given = {name: typed for name, typed in given.items() if typed}
    return Example(name, read_about(node), node.span, given, expectations)


def read_specimens(node: Node, scope: Scope) -> Specimens:
    word, folder = node.one("STRING"), Path(node.span.source.path).parent.resolve()
    file = word.string()
    if not file.isprintable() or Path(file).name != file or (folder / file).resolve().parent != folder:
        raise Mistake("specimens must be in a file beside the provision", word.span)
    try:
        table = read_source(folder / file).text
    except InputError as error:
        raise Mistake(str(error).replace(str(folder / file), file), word.span) from None
    measured = _step(node.one("NAME"), scope)
    if not measured.type.numeric:
        raise Mistake("only a number can be measured", node.one("NAME").span)
    return Specimens(file, table, measured.name, _given(node, scope), read_about(node))


def read_plot(node: Node, scope: Scope, examples: dict[str, Example]) -> Plot:
    swept = scope.steps.get(node.name)
    if swept and not (swept.open and swept.type.numeric):
        raise Mistake("a plot sweeps a numeric input, or a name of its own", node.one("NAME").span)
    ends = node.all(*FORMULAS)
    low, high = [checked(end, scope, swept.type) for end in ends] if swept else bracket(ends, scope)
    type_ = swept.type if swept else Type("quantity", high.type.unit)
    inside = scope if swept else scope.with_locals({node.name: type_})
    curves = alike([operand(curve, inside) for curve in node.one("curves").children], "plot together")
    against = node.find("against")
    axis = _step(against.one("NAME"), scope) if against else None
    if not curves[0].type.numeric or (axis and not (swept and axis.type.numeric)):
        raise Mistake(
            "a plot shows numbers, against its variable or a value that follows an input", node.span
        )
    example = _example(node.one("STRING"), scope, examples)
    return Plot(curves, axis.name if axis else "", node.name, type_, low, high, example, read_about(node))


def _example(word: Node, scope: Scope, examples: dict[str, Example]) -> Example:
    if word.string() not in examples:
        raise scope.unknown("example", word.string(), word.span, examples, "it must come earlier")
    return examples[word.string()]


def _step(word: Node, scope: Scope) -> Step:
    if word.text not in scope.steps:
        raise scope.unknown("name", word.text, word.span, scope.steps)
    return scope.steps[word.text]


def _given(node: Node, scope: Scope) -> dict[str, str]:
    given = {}
    for typed in (typed for clause in node.all("given") for typed in clause.children):
        word, value = typed.children
        if not _step(word, scope).open:
            raise Mistake(f"`{word.text}` cannot be given", word.span, fix="add `unless given` to its `let`")
        if word.text in given:
            raise Mistake(f"`{word.text}` is given twice", word.span)
        given[word.text] = value.string() if value.kind == "STRING" else " ".join(value.text.split())
    return given


def _expectation(node: Node, clause: Node, scope: Scope) -> Expectation:
    why = clause.one("text").words() if clause.kind == "misprint" else None
    word, stated, *tolerance = node.all("NAME", "quantity")
    if stated.kind == "NAME":
        allowed = _words_for(word, scope)
        if stated.text not in allowed:
            raise scope.unknown("outcome", stated.text, stated.span, allowed, f"use {', '.join(allowed)}")
        return Expectation(word.text, node.span, stated.text, misprint=why)
    type_ = _step(word, scope).type
    value, unit = read_quantity(stated, type_)
    # A printed number stands for all that rounds to it.
    half_digit = 10.0 ** int(Decimal(stated.one("NUMBER").text).as_tuple().exponent) / 2 * unit.factor
    if not stated.find("UNIT"):
        half_digit *= type_.unit.factor
    within = read_quantity(tolerance[0], type_)[0] if tolerance else half_digit
    return Expectation(word.text, node.span, "", value, within, why)


def _words_for(word: Node, scope: Scope) -> list[str]:
    if word.text == "verdict":
        return list(_VERDICTS)
    if word.text == "missing":
        return [name for name, step in scope.steps.items() if step.open]
    step = _step(word, scope)
    if step.role in ("limit", "rule"):
        return list(_STATUSES)
    return [*(["yes", "no"] if step.type.kind == "truth" else step.type.choice.names), "out_of_scope"]


def with_evidence(provision: Provision, draft: Draft, scope: Scope) -> Provision:
    examples: dict[str, Example] = {}
    specimens, plots = [], []
    for node in draft.all("example"):
        with scope.reporting(node, node.one("STRING").string()):
            example = read_example(node, scope, examples)
            examples[example.name] = example
    for node in draft.all("specimens"):
        with scope.reporting(node):
            specimens.append(read_specimens(node, scope))
    for node in draft.all("plot"):
        with scope.reporting(node):
            plots.append(read_plot(node, scope, examples))
    return replace(
        provision, examples=tuple(examples.values()), specimens=tuple(specimens), plots=tuple(plots)
    )
