"""A member's list as a table: a row for each item, and a column for each input, value and check."""

from typing import NamedTuple

from kitei.explain.trace import Line, Trace
from kitei.model.provision import CHECK_ROLES, INPUT_ROLES, Step
from kitei.model.unrolling import item_name


class ItemTable(NamedTuple):
    columns: list[Step]
    """As they are written."""
    rows: dict[str, list[Line | None]]
    """By each item's label, in the order given."""


def item_table(trace: Trace, list_name: str) -> ItemTable:
    labels, steps = trace.provision.labels[list_name], trace.provision.declared.steps.values()
    own = [step for step in steps if step.within == list_name and not step.guard]
    columns = [
        step
        for roles in (INPUT_ROLES, ("value",), CHECK_ROLES)
        for step in own
        if step.role in roles and (not step.inner or step.role in CHECK_ROLES)
        if any(item_name(step, label) in trace.lines for label in labels)
    ]
    rows = {label: [trace.lines.get(item_name(step, label)) for step in columns] for label in labels}
    return ItemTable(columns, rows)
