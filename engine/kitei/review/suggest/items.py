"""Which inputs of a list's items are worth varying."""

from collections.abc import Iterator, Sequence

from kitei.evaluate.member import Member
from kitei.model.provision import Step
from kitei.model.unrolling import copies

MOST_ITEMS_VARIED = 10
"""Each input is a search of its own, over the whole member."""


def of_few_items(member: Member, names: Sequence[str]) -> list[str]:
    """Of a long list, only the inputs of its first items, led by those whose checks are unmet."""
    steps = member.provision.steps
    unmet = (name for name, status in member.statuses.items() if status in ("fail", "out_of_scope"))
    ranked = [*filter(None, [member.governing]), *unmet, *names]
    items = dict.fromkeys((steps[name].within, steps[name].label) for name in ranked if steps[name].label)
    kept = {("", ""), *list(items)[:MOST_ITEMS_VARIED]}
    return [name for name in names if (steps[name].within, steps[name].label) in kept]


def for_each_item(member: Member, names: Sequence[str]) -> Iterator[str]:
    """`storeys.weight` stands for the weight of every storey."""
    written = member.provision.declared.steps
    for name in names:
        of_items = name in written and written[name].within and written[name].open
        yield from copies(member.provision, name) if of_items else [name]


def numbers_the_items(member: Member, step: Step) -> bool:
    """Whether it is the first input of a list's items, and gives each its label, as a storey's level does."""
    if (
        not step.within
        or step.type.kind != "count"
        or step.short_name != next(iter(member.provision.fields(step.within)))
    ):
        return False
    labelled = (member.provision.steps[name] for name in copies(member.provision, step.declared))
    return all(
        each.name in member.given and f"{member.given[each.name].value:g}" == each.label for each in labelled
    )
