"""Passing ranges as the Python interface gives them."""

from typing import Any

from kitei.errors import NoValueError
from kitei.evaluate.member import Member
from kitei.review.suggest.passing_ranges import MOST_IN_A_GROUP, passing
from kitei.units.quantities import to_quantity


def passing_ranges(member: Member, name: str) -> list[Any]:
    """Raises NoValueError if nothing could pass, whatever the value: an empty list would mislead."""
    found = passing(member, name)
    if found.undecided:
        raise NoValueError("incomplete" if found.needs else "no_rule", found.undecided)
    type_ = found.step.type
    if type_.numeric:
        return [
            (to_quantity(r.low.value, type_.unit), to_quantity(r.high.value, type_.unit))
            for r in found.ranges
        ]
    if type_.kind == "group":
        return [(r.group(r.low.value), r.group(min(r.high.value, MOST_IN_A_GROUP))) for r in found.ranges]
    return [option == "yes" for option in found.options] if type_.kind == "truth" else found.options
