"""What a `use` leaves out with the optional inputs and demands that it does not bind."""

import networkx

from kitei.model.formula import Aggregate, Body, Call, Comparison, Formula, Logic, Reference
from kitei.model.provision import Provision
from kitei.syntax.source import Mistake
from kitei.syntax.tree import Node


def left_out(node: Node, used: Provision, bound: set[str]) -> set[str]:
    """Those inputs and all that reads them. No condition that could still be broken may go with them."""
    dropped: set[str] = set()
    valueless: set[str] = set()
    for name, step in used.steps.items():
        if name not in bound and (step.optional or dropped & (set(step.reads) - set(step.exceptions))):
            dropped.add(name)
            if _never_decided(step.body, valueless) if step.body else step.role != "confirm":
                valueless.add(name)
    for name, step in used.having("limit", "rule", "confirm", "require").items():
        guards = not step.guard and set(step.governs) - dropped
        if name in dropped and (guards or name not in valueless):
            read = networkx.ancestors(used.graph(), name) & dropped
            unbound = next(n for n, other in used.steps.items() if other.optional and n in read)
            what = "a `require`" if step.role == "require" else f"its {step.role} `{name}`"
            kind = "a demand" if used.steps[unbound].role == "demand" else "an optional input"
            fix = f"add `{unbound}` or `{unbound} = …`; it can be {kind} here too"
            raise Mistake(
                f"`{used.name}` also needs {unbound}, to test {what}", node.all("NAME")[1].span, fix=fix
            )
    return dropped


def _never_decided(body: Body, valueless: set[str]) -> bool:
    def lacks(formula: Formula | None) -> bool:
        if formula is None or isinstance(formula, Reference):
            return formula is not None and not formula.local and formula.name in valueless
        if isinstance(formula, Call) and _never_decided(formula.function.body, valueless):
            return True
        if isinstance(formula, Aggregate):
            return False  # over no items it has a value
        if isinstance(formula, Comparison):
            return all(lacks(left) or lacks(right) for left, _, right in formula.pairs())
        return (all if isinstance(formula, Logic) else any)(map(lacks, formula.args))

    return lacks(body.branches[0].condition) or all(lacks(branch.value) for branch in body.branches)
