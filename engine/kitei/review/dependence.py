"""What lies downstream of a step, and the one name by which a statement is known across a library."""

from collections.abc import Iterable

from kitei.model.formula import Function
from kitei.model.provision import Provision, Step
from kitei.model.table import Table


def downstream(provision: Provision, names: Iterable[str]) -> set[str]:
    """These steps, and all that may read them."""
    reached = set(names)
    for step in provision.steps.values():
        if not reached.isdisjoint(step.reads):
            reached.add(step.name)
    return reached


def upstream(provision: Provision, names: Iterable[str]) -> set[str]:
    """These steps, and all that they may read."""
    reached = set(names)
    for step in reversed(provision.steps.values()):
        if step.name in reached:
            reached.update(step.reads)
    return reached


def affected(provision: Provision, names: Iterable[str]) -> list[str]:
    """All that these steps may reach or govern. Of a used provision, only the checks are named."""
    seeds = {name for name in names if name in provision.steps}
    reached = downstream(provision, [*seeds, *(n for name in seeds for n in provision.steps[name].governs)])
    return [
        name
        for name, step in provision.steps.items()
        if name in reached and step.role != "require" and (not step.inner or name in provision.checks)
    ]


def is_binding(step: Step) -> bool:
    """Whether it is what a `use` gives to an input of the provision that it uses."""
    return step.span.text.startswith("use")


def is_when(step: Step) -> bool:
    """Whether it is the condition after another statement's `when`."""
    return step.guard and step.role == "applies"


def name_at_home(step: Step) -> str:
    """In the provision that defines it. What each item of a list has is named after the list."""
    return step.name if step.name == f"{step.within}.{step.own_name}" else step.own_name


def full_name(statement: Step | Table | Function, provisions: Iterable[Provision]) -> str:
    """`document.provision.name`, or `document.name` for what the document shares."""
    name = name_at_home(statement) if isinstance(statement, Step) else statement.name
    name = "require" if name.startswith("require_") and statement.span.text.startswith("require") else name
    document = statement.document if isinstance(statement, Table) else statement.home.partition(".")[0]
    above = [
        provision
        for provision in provisions
        if provision.span.source.path == statement.span.source.path
        and provision.span.start < statement.span.start
    ]
    return f"{max(above, key=lambda provision: provision.span.start).name if above else document}.{name}"
