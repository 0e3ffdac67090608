"""How the work of a provision grows with its lists, and so how many items they may have."""

import functools
from collections.abc import Iterator

from kitei.model.formula import Aggregate, Call, Formula, Integral, Reference, Solve
from kitei.model.provision import Provision, Step

MOST_ITEMS = 2_000
MOST_PAIRED_ITEMS = 200
MOST_ITEM_STEPS = 100_000
PAIRED = 2


@functools.lru_cache(maxsize=256)
def most_items(provision: Provision) -> int:
    """In each of its lists."""
    steps = provision.steps
    most = MOST_PAIRED_ITEMS if any(degree(step, steps) >= PAIRED for step in steps.values()) else MOST_ITEMS
    return min(most, MOST_ITEM_STEPS // max(1, sum(bool(step.within) for step in steps.values())))


def degree(step: Step, steps: dict[str, Step]) -> int:
    """The power of the number of items by which the step's work grows."""

    def deepest(formula: Formula, depth: int) -> int:
        if isinstance(formula, Aggregate):
            depth = 1 if stands_alone(formula, steps) else depth + 1
        inside = formula.function.body.formulas if isinstance(formula, Call) else []
        return max([depth, *(deepest(part, depth) for part in (*formula.args, *inside))])

    start = 1 if step.within else 0
    return max([start, *(deepest(formula, start) for formula in (step.body.formulas if step.body else ()))])


def stands_alone(aggregate: Aggregate, steps: dict[str, Step]) -> bool:
    """Whether it has one value for the whole member, wherever it is written."""
    return not any(free.local or free.item or steps[free.name].within for free in free_references(aggregate))


def list_read(formula: Formula, steps: dict[str, Step]) -> str:
    """The list whose current item the formula reads, if any."""
    lists = (steps[free.name].within for free in free_references(formula) if not free.local and not free.item)
    return next(filter(None, lists), "")


def free_references(
    formula: Formula, items: frozenset[str] = frozenset(), variables: frozenset[str] = frozenset()
) -> Iterator[Reference]:
    """All but those to the items and variables that the formula itself brings in."""
    if isinstance(formula, Reference):
        if formula.item not in items and not (formula.local and formula.name in variables):
            yield formula
    elif isinstance(formula, Aggregate):
        items |= {formula.variable}
    for position, arg in enumerate(formula.args):
        own = {formula.variable} if isinstance(formula, Solve | Integral) and position >= 2 else set()
        yield from free_references(arg, items, variables | own)
