"""Reading a provision's examples, specimens and plots."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import Any

from kitei.errors import InputError
from kitei.model.evidence import Example, Expectation, Plot, Specimens
from kitei.model.folders import read_source
from kitei.model.formula import Formula, Reference
from kitei.model.loading.annotations import read_about, read_day
from kitei.model.loading.declarations import read_quantity
from kitei.model.loading.draft import Draft
from kitei.model.loading.formulas.dimensions import alike
from kitei.model.loading.formulas.expressions import bracket, checked, operand
from kitei.model.loading.scope import Scope
from kitei.model.provision import CHECK_ROLES, Provision, Step
from kitei.model.types import Type
from kitei.syntax.source import Mistake
from kitei.syntax.tree import FORMULAS, Node

_VERDICTS = ("pass", "fail", "out_of_scope", "incomplete", "computed", "not_applicable", "invalid")
_STATUSES = ("pass", "fail", "out_of_scope", "incomplete", "not_judged", "not_applicable")
_NO_VALUE = ("out_of_scope", "not_applicable")


def read_example(node: Node, scope: Scope, earlier: dict[str, Example]) -> Example:
    name = node.one("STRING").string()
    if name in earlier:
        raise Mistake("two examples have this name", earlier[name].span, node.one("STRING").span)
    like = node.find("like")
    model = _example(like.one("STRING"), scope, earlier) if like else None
    given = (model.given if model else {}) | _given(node, scope)
    expectations = tuple(
        expectation
        for clause in node.all("expect", "misprint")
        for written in clause.all("expectation")
        for expectation in _expectations(written, clause, scope, given)
    )
    if not expectations:
        raise Mistake("this example expects nothing", node.one("STRING").span, fix="add `expect …`")
    given = {name: typed for name, typed in given.items() if typed != ""}
    on = read_day(node, "on") or (model.on if model else None)
    return Example(name, read_about(node), node.span, given, expectations, on)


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
    over = node.one("over").name if node.find("over") else ""
    swept = None if over else scope.steps.get(node.name)
    if swept and (swept.within or swept.role == "list" or not (swept.open and swept.type.numeric)):
        raise Mistake("a plot sweeps a numeric input, or a name of its own", node.one("NAME").span)
    if over:
        listed = _step(node.one("over").one("NAME"), scope)
        if listed.role != "list" or not node.find("against"):
            raise Mistake("a plot over a list shows one value of its items `against` another", node.span)
        low = high = Reference(listed.type, (), over)
        return _plot(node, replace(scope, items={node.name: over}), examples, (low, high), listed.type, over)
    written = node.all(*FORMULAS)
    ends = tuple(checked(end, scope, swept.type) for end in written) if swept else bracket(written, scope)
    type_ = swept.type if swept else Type("quantity", ends[1].type.unit)
    return _plot(node, scope if swept else scope.with_locals({node.name: type_}), examples, ends, type_, "")


def _plot(
    node: Node, scope: Scope, examples: dict[str, Example], ends: tuple[Formula, ...], type_: Type, over: str
) -> Plot:
    def of_the_current_item(formula: Formula) -> Formula:
        if isinstance(formula, Reference):
            return replace(formula, item="") if formula.item == node.name else formula
        return replace(formula, args=tuple(map(of_the_current_item, formula.args))) if over else formula

    curves = alike([operand(curve, scope) for curve in node.one("curves").children], "plot together")
    against = node.find("against")
    along = of_the_current_item(operand(against.children[0], scope)[0]) if against else None
    is_name = isinstance(along, Reference) and not (along.local or along.part or over)
    named = along.name if isinstance(along, Reference) and is_name else ""
    if not curves[0].type.numeric or (along and not along.type.numeric) or (named and scope.locals):
        raise Mistake(
            "a plot shows numbers, against its variable or a value that follows an input", node.span
        )
    example, curves = _example(node.one("STRING"), scope, examples), tuple(map(of_the_current_item, curves))
    plot = Plot(curves, named, node.name, type_, ends[0], ends[1], example, read_about(node))
    marking = _marking(
        node, replace(scope, locals={}, items={}), curves[0].type, along.type if along else type_
    )
    return replace(plot, along=None if named else along, marking=marking, over=over)


def _marking(plot: Node, scope: Scope, up: Type, across: Type) -> tuple[Formula, Formula] | None:
    if not (marking := plot.find("marking")):
        return None
    read = (scope.steps.get(word.text) for word in marking.walk() if word.kind == "name")
    here = scope.inside(next((step.within for step in read if step and step.within), ""))
    return checked(marking.children[0], here, up), checked(marking.children[1], here, across)


def _example(word: Node, scope: Scope, examples: dict[str, Example]) -> Example:
    if word.string() not in examples:
        raise scope.unknown("example", word.string(), word.span, examples, "it must come earlier")
    return examples[word.string()]


def _step(word: Node, scope: Scope) -> Step:
    if word.text not in scope.steps:
        raise scope.unknown("name", word.text, word.span, scope.steps)
    return scope.steps[word.text]


def _given(node: Node, scope: Scope) -> dict[str, Any]:
    return _typed([typed for clause in node.all("given") for typed in clause.children], scope, "")


def _typed(entries: Iterable[Node], scope: Scope, within: str) -> dict[str, Any]:
    given: dict[str, Any] = {}
    for word, value in (typed.children for typed in entries):
        step = None if within and word.text == "id" else _input(word, scope, within)
        if word.text in given:
            raise Mistake(f"`{word.text}` is given twice", word.span)
        if (step is not None and step.role == "list") != (value.kind == "items") and value.text != '""':
            fix = "a list, and only a list, is given as `[(a = 1, b = 2), (a = 3, b = 4)]`"
            raise Mistake(f"`{word.text}` cannot be given so", value.span, fix=fix)
        if value.kind == "items":
            given[word.text] = [_typed(item.children, scope, word.text) for item in value.children]
        else:
            given[word.text] = value.string() if value.kind == "STRING" else " ".join(value.text.split())
    return given


def _input(word: Node, scope: Scope, within: str) -> Step:
    fields = {step.short_name: step for step in scope.steps.values() if step.within == within}
    if within and word.text not in fields:
        raise scope.inside(within).unknown(f"input of `{within}`:", word.text, word.span, fields)
    step = fields[word.text] if within else _step(word, scope)
    if step.within != within:
        raise Mistake(f"`{word.text}` is given with each item of `{step.within}`", word.span)
    if not step.open:
        raise Mistake(f"`{word.text}` cannot be given", word.span, fix="add `unless given` to its `let`")
    return step


def _expectations(node: Node, clause: Node, scope: Scope, given: dict[str, Any]) -> Iterator[Expectation]:
    why = clause.one("text").words() if clause.kind == "misprint" else None
    word, stated, *tolerance = node.all("NAME", "STRING", "quantity", "series")
    if stated.kind in ("NAME", "STRING"):
        allowed = _words_for(word, scope)
        if stated.word() not in allowed:
            raise scope.unknown("outcome", stated.word(), stated.span, allowed, f"use {', '.join(allowed)}")
        yield Expectation(word.text, node.span, stated.word(), misprint=why)
        return
    step, is_series = _step(word, scope), stated.kind == "series"
    numbers = stated.children if is_series else (stated,)
    if is_series != bool(step.within) or (is_series and len(numbers) != len(given.get(step.within, ()))):
        fix = "a list's value, and only that, is expected as `[1, 2]`, with a number for each item"
        raise Mistake(f"this does not fit `{word.text}`", stated.span, fix=fix)
    for position, number in enumerate(numbers):
        # The numbers of a series may leave their unit to the tolerance.
        lent = tolerance[0].all("UNIT") if is_series and tolerance and not number.find("UNIT") else []
        value, unit = read_quantity(replace(number, children=(*number.children, *lent)), step.type)
        # A printed number stands for all that rounds to it.
        half_digit = 10.0 ** int(Decimal(number.one("NUMBER").text).as_tuple().exponent) / 2 * unit.factor
        if not number.find("UNIT"):
            half_digit *= step.type.unit.factor
        within = read_quantity(tolerance[0], step.type)[0] if tolerance else half_digit
        yield Expectation(word.text, node.span, "", value, within, why, position if is_series else None)


def _words_for(word: Node, scope: Scope) -> list[str]:
    if word.text == "verdict":
        return list(_VERDICTS)
    if word.text == "missing":
        return [name for name, step in scope.steps.items() if step.open]
    step = _step(word, scope)
    if step.role in CHECK_ROLES:
        return list(_STATUSES)
    return [*(["yes", "no"] if step.type.kind == "truth" else step.type.choice.names), *_NO_VALUE]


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
