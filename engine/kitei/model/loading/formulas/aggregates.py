"""Formulas that go over a list, and what to tell someone who reads a list in another way."""

from collections.abc import Callable
from dataclasses import replace

from kitei.model.formula import AGGREGATES, Aggregate, Constant, Formula, Reference
from kitei.model.loading.formulas.dimensions import Operand, apply, expect
from kitei.model.loading.scope import AlreadyReportedError, Scope
from kitei.model.types import COUNT, TRUTH
from kitei.syntax.source import Mistake
from kitei.syntax.tree import FORMULAS, Node


def read_aggregate(node: Node, scope: Scope, operand: Callable[[Node, Scope], Operand]) -> Formula:
    word, variable, over = node.all("NAME")
    if word.text not in AGGREGATES:
        raise scope.unknown("aggregate", word.text, word.span, AGGREGATES, f"use {', '.join(AGGREGATES)}")
    lists = [name for name, step in scope.steps.items() if step.role == "list"]
    if over.text not in lists:
        raise scope.unknown("list", over.text, over.span, lists, "declare it with `list`")
    if "." in variable.text or variable.text in (*scope.items, *scope.locals):
        raise Mistake(f"`{variable.text}` cannot name the item here", variable.span, fix="use another name")
    inside = replace(scope, items=scope.items | {variable.text: over.text})
    written, *filters = node.all(*FORMULAS)
    tests = [expect(operand(test, inside), TRUTH) for test in filters]
    term: Formula
    if word.text == "count":
        if written.text != variable.text:
            fix = f"write `count({variable.text} for {variable.text} in {over.text} if …)`"
            raise Mistake("`count` counts items, not values", written.span, fix=fix)
        term, type_ = Constant(COUNT, (), 1.0, "1"), COUNT
    elif word.text in ("any", "all"):
        term, type_ = expect(operand(written, inside), TRUTH), TRUTH
    else:
        term, span = operand(written, inside)
        if not term.type.numeric:
            fix = "count with `count(… if …)`, or ask `any(…)` or `all(…)`" * (term.type == TRUTH)
            raise Mistake(f"`{word.text}` needs numbers", (span, str(term.type)), fix=fix)
        type_ = apply("+" if word.text == "sum" else "max", [(term, span)] * 2).type
    return Aggregate(type_, (term, *tests), word.text, over.text, variable.text)


def check_readable(found: Reference, node: Node, scope: Scope) -> None:
    step = scope.steps[found.name]
    if step.role == "list":
        fix = f"go over its items: `count(x for x in {step.name})` or `sum(x.… for x in {step.name})`"
        raise Mistake(f"`{step.name}` is a list", node.span, fix=fix)
    if step.within not in ("", scope.within) and not found.item:
        raise _of_each_item(node, step.within, step.short_name)
    if f"{step.name}.when" in step.under:
        fix = "name its condition with `let`, and read that"
        raise Mistake(f"`{node.text}` does not always apply, so it has no value to read", node.span, fix=fix)


def refuse_misplaced_item(node: Node, scope: Scope) -> None:
    """For a name that is unknown."""
    variable, _, field = node.text.partition(".")
    names = [*scope.steps, *scope.declared]
    if over := scope.items.get(variable):
        fields = [variable + name.removeprefix(over) for name in names if name.startswith(f"{over}.")]
        if scope.faulty & {f"{over}.{field.partition('.')[0]}"}:
            raise AlreadyReportedError
        fix = f"each item has {', '.join(dict.fromkeys(fields))}"
        raise scope.unknown("value of an item:", node.text, node.span, fields if field else (), fix)
    owners = (name.partition(".")[0] for name in names if name.partition(".")[2] == node.text)
    lists = {name for name, step in scope.steps.items() if step.role == "list"}
    if owner := next((name for name in owners if name in lists and name != scope.within), None):
        variables = (name for name, over in scope.items.items() if over == owner)
        if meant := next(variables, None):
            raise Mistake(f"unknown name `{node.text}`", node.span, fix=f"write `{meant}.{node.text}`")
        raise _of_each_item(node, owner, node.text)


def refuse_aggregate_of_arguments(call: Node, scope: Scope) -> None:
    given = [argument.text for argument in call.all(*FORMULAS)]
    over, _, field = given[0].partition(".")
    if len(given) == 1 and over in scope.steps and scope.steps[over].role == "list":
        term = "x" if call.name == "count" else f"x.{field or '…'}"
        fix = f"write `{call.name}({term} for x in {over})`"
    elif call.name in ("min", "max"):
        return
    else:
        sign = {"any": "or", "all": "and"}.get(call.name, "+")
        plain = f"`({f' {sign} '.join(given)}) / {len(given)}`" if call.name == "mean" else f"`a {sign} b`"
        fix = f"write `{call.name}(x.… for x in list)`" + f"; for single values, {plain}" * (
            call.name != "count"
        )
    raise Mistake(f"`{call.name}` goes over the items of a list", call.span, fix=fix)


def _of_each_item(node: Node, over: str, field: str) -> Mistake:
    fix = f"indent this under `list {over}`, or gather them: `sum(x.{field} for x in {over})`"
    return Mistake(f"each item of `{over}` has its own `{field}`", node.span, fix=fix)
