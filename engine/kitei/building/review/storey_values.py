"""The results that checks of the whole building give for each storey, such as its seismic shear."""

from collections.abc import Iterable
from typing import NamedTuple

from kitei.building.review.checked import Reviewed
from kitei.model.provision import Step


class StoreyValues(NamedTuple):
    """One column of a table of storeys."""

    step: Step
    direction: str
    by_storey: dict[str, float]


def storey_values(members: Iterable[Reviewed]) -> list[StoreyValues]:
    found = []
    for check in (check for member in members if member.kind == "building" for check in member.group.checks):
        computed = check.calculation.member
        for result in check.provision.results:
            listed, _, name = result.partition(".")
            by_storey = {
                item.storey: computed.value(flat)
                for label, item in check.items.get(listed, {}).items()
                if computed and item.kind == "storey" and computed.has(flat := f"{listed}[{label}].{name}")
            }
            if by_storey:
                found.append(StoreyValues(check.provision.steps[result], check.where.direction, by_storey))
    return found
