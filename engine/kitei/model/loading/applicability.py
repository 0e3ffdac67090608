"""Placing steps under the conditions on which they apply: `when` for one, and `applies` for all."""

from collections.abc import Iterable
from dataclasses import replace

from kitei.model.about import About
from kitei.model.lists import list_read
from kitei.model.loading.annotations import read_about
from kitei.model.loading.formulas.bodies import read_body
from kitei.model.loading.scope import Scope
from kitei.model.provision import CHECK_ROLES, WARNING_ROLES, Step
from kitei.model.types import TRUTH
from kitei.syntax.tree import Node

_CAN_BE_EXEMPT = ("value", *CHECK_ROLES, *WARNING_ROLES)


def with_when(steps: list[Step], node: Node, scope: Scope, name: str) -> list[Step]:
    """A statement's steps, after a step for its `when` if it has one."""
    when = node.find("when")
    if not when:
        return steps
    body, name = read_body(when, scope, TRUTH)[0], f"{name}.when"
    about = About(citation=read_about(node).citation)
    within = list_read(body.formulas[0], scope.steps)
    condition = Step(name, "applies", TRUTH, about, node.span, scope.home, name, body, within=within)
    return [replace(condition, guard=True), *(_placed_under(step, name) for step in steps)]


def place_under_applies(names: Iterable[str], steps: dict[str, Step]) -> None:
    """All but what the conditions themselves rest on, and the limits that vouch for that."""
    conditions = [steps[name] for name in names if name in steps and steps[name].role == "applies"]
    grounds = read_by((condition.name for condition in conditions), steps)
    while vouching := [n for n, step in steps.items() if n not in grounds and grounds & set(step.governs)]:
        grounds |= read_by(vouching, steps)
    for condition in conditions:
        for name, step in steps.items():
            if name not in grounds and condition.within in ("", step.within):
                steps[name] = _placed_under(step, condition.name)


def switches(steps: dict[str, Step]) -> set[str]:
    """The named conditions that say what applies. A limit reaches them only through the numbers they read."""
    read = read_by((name for name, step in steps.items() if step.role == "applies"), steps)
    return {name for name in read if steps[name].role == "value" and not steps[name].type.numeric}


def read_by(names: Iterable[str], steps: dict[str, Step]) -> set[str]:
    """These steps, and all that they may read."""
    pending, reached = list(names), set()
    while pending:
        if (name := pending.pop()) in steps and name not in reached:
            reached.add(name)
            pending += steps[name].reads
    return reached


def _placed_under(step: Step, condition: str) -> Step:
    return replace(step, under=(condition, *step.under)) if step.role in _CAN_BE_EXEMPT else step
