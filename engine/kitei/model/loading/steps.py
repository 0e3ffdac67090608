"""One statement of a provision, as a step or a function."""

from dataclasses import replace
from typing import Any

from kitei.model.formula import Constant, Function
from kitei.model.loading.annotations import read_about
from kitei.model.loading.declarations import read_bounds, read_plausible, read_type
from kitei.model.loading.formulas.bodies import read_body, size_of
from kitei.model.loading.scope import Scope
from kitei.model.operations import RELATIONS
from kitei.model.provision import Step
from kitei.model.types import COUNT, PLAIN, TRUTH
from kitei.syntax.source import Mistake
from kitei.syntax.tree import Node


def read_input(node: Node, scope: Scope, name: str) -> Step:
    role: Any = node.children[0].text
    type_, default = read_type(node.one("type"), scope), node.find("default")
    bounds = read_bounds(node, type_)
    body = read_body(default, scope, type_)[0] if default else None
    value = body.branches[0].value if body else None
    if role == "reading" and not (type_.kind == "choice" and isinstance(value, Constant)):
        fix = "write `reading x : one of a, b default a`, with the safer as the default"
        raise Mistake("a reading is a choice with a default", node.span, fix=fix)
    if default and role == "demand":
        raise Mistake("a demand has no default", default.span, fix="a rule is not judged without its demand")
    for bound in bounds:
        if (
            default
            and isinstance(value, Constant)
            and not RELATIONS[bound.relation](value.value, bound.value)
        ):
            raise Mistake(f"the default is not {bound.relation} {bound.text}", default.span)
    optional = role == "demand" or node.find("OPTIONAL") is not None
    step = Step(name, role, type_, read_about(node), node.span, scope.home, node.name, body)
    return replace(step, open=True, optional=optional, bounds=bounds, plausible=read_plausible(node, type_))


def read_value(node: Node, scope: Scope, name: str) -> Step:
    declared = read_type(node.one("type"), scope) if node.find("type") else None
    can_be_given = node.find("unless_given") is not None
    body, type_ = read_body(node, scope, declared, can_be_given)
    bounds = read_bounds(node, type_)
    if bounds and not can_be_given:
        fix = "add `unless given`, or state a `limit`"
        raise Mistake("only a value that can be given has a domain", node.one("bound").span, fix=fix)
    if (stated := node.find("plausible")) and not can_be_given:
        fix = "add `unless given`, or state a `crosscheck`"
        raise Mistake("only a value that can be given has a plausible range", stated.span, fix=fix)
    step = Step(name, "value", type_, read_about(node), node.span, scope.home, node.name, body)
    return replace(step, open=can_be_given, bounds=bounds, plausible=read_plausible(node, type_))


def read_condition(node: Node, scope: Scope, name: str) -> Step:
    role: Any = node.parts[0].text
    if (names := node.find("names")) and role != "limit":
        raise Mistake("only a limit is `for` certain values", names.span)
    if (when := node.find("when")) and role == "applies":
        raise Mistake("`applies` is itself the condition", when.span, fix="join the two with `and`")
    if role == "confirm":
        return Step(name, role, TRUTH, read_about(node), node.span, scope.home, node.name, open=True)
    body = read_body(node, scope, TRUTH)[0]
    return Step(name, role, TRUTH, read_about(node), node.span, scope.home, name, body)


def read_list(node: Node, scope: Scope, name: str) -> Step:
    """To write an included list again adds to its items."""
    included = scope.steps.get(name)
    return included or Step(name, "list", COUNT, read_about(node), node.span, scope.home, name, open=True)


def read_function(node: Node, scope: Scope) -> Function:
    parameters = {}
    for parameter in node.all("parameter"):
        if parameter.name in parameters:
            raise Mistake(f"`{parameter.name}` names two parameters", parameter.span)
        typed = parameter.find("type")
        parameters[parameter.name] = read_type(typed, scope) if typed else PLAIN
    body, type_ = read_body(node, scope.with_locals(parameters), None)
    about = read_about(node)
    return Function(
        node.name, tuple(parameters.items()), type_, body, about, node.span, scope.home, size_of(body)
    )


READERS = {
    "input": read_input,
    "list": read_list,
    "let": read_value,
    "condition": read_condition,
    "exception": read_condition,
    "require": read_condition,
}
