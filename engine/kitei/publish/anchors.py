"""The stable anchors of a provision's page. A step's is its name, and no name holds a hyphen."""

from kitei.model.formula import Function
from kitei.model.provision import Provision, Step
from kitei.model.table import Table


def address(name: str, anchor: str = "") -> str:
    """Of a document's or a provision's page, from any page in the same language."""
    return f"{name}{'-document' * (name.lower() == 'index')}.html" + f"#{anchor}" * bool(anchor)


def table_anchor(table: Table) -> str:
    return f"table-{table.document}.{table.name}"


def function_anchor(function: Function) -> str:
    return f"function-{function.home}.{function.name}"


def is_when(step: Step) -> bool:
    """Whether it only holds the condition after a `when`, which is shown with the step that it guards."""
    return step.guard and step.role == "applies"


def anchor_of(provision: Provision, name: str) -> str:
    """Of a statement as the coverage list names it. Empty for the provision itself."""
    if name in provision.steps:
        return "" if is_when(provision.steps[name]) else name
    found = [function_anchor(function) for function in provision.functions if function.name == name]
    found += (table_anchor(table) for table in provision.tables if table.name == name)
    return found[0] if found else f"the-{name}" if name in ("examples", "specimens", "plots") else ""
