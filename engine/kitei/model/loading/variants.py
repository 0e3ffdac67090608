"""A provision that includes another, and replaces some of its values."""

from dataclasses import replace

from kitei.model.loading.annotations import read_about
from kitei.model.loading.formulas.bodies import read_body
from kitei.model.loading.formulas.signs import POSITIVE, sign_of_step
from kitei.model.loading.scope import Scope
from kitei.model.provision import INPUT_ROLES, Step
from kitei.model.types import Bound
from kitei.syntax.source import Mistake
from kitei.syntax.tree import Node


def replace_step(node: Node, included: dict[str, Step], scope: Scope) -> None:
    word = node.one("NAME")
    if node.name not in included:
        if node.name in scope.steps:
            raise Mistake(f"`{node.name}` is this provision's own", word.span, fix="change its definition")
        fix = "only a value or a condition of a provision that is named in `include` can be replaced"
        raise scope.unknown("included name", node.name, word.span, included, fix)
    old = scope.steps[node.name]
    if old.replaced and old.home == scope.home:
        raise Mistake(f"`{node.name}` is replaced twice", word.span, old.span)
    if old.role in ("list", "confirm", "demand"):
        raise Mistake(f"`{node.name}` has no formula to replace: it must be given", word.span)
    # A default stays a default. An input that had none is now settled by the variant.
    settled = old.role in INPUT_ROLES and not old.body
    can_be_given = old.open and not settled
    body = read_body(node, scope.inside(old.within), old.type, can_be_given and old.role == "value")[0]
    said = read_about(node)
    about = replace(said, text=said.text if said.text.en else old.about.text, aliases=old.about.aliases)
    about = replace(about, symbol=said.symbol or old.symbol)
    new = replace(old, body=body, about=about, span=node.span, home=scope.home, replaced=old)
    if settled:
        new = replace(new, role="value", open=False, optional=False, plausible=None)
    scope.steps[node.name] = _keeping_its_sign(new, scope)


def _keeping_its_sign(step: Step, scope: Scope) -> Step:
    """The included formulas were checked on the strength of the old value's sign."""
    relied_on = scope.signs[step.name]
    if not step.type.numeric or sign_of_step(step, scope.signs) >= relied_on:
        return step
    return replace(step, bounds=(*step.bounds, Bound(">" if relied_on == POSITIVE else "≥", 0.0, "0")))
