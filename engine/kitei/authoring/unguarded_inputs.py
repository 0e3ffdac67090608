"""Inputs on which a slip of a unit would go unnoticed."""

from collections.abc import Iterator

from kitei.authoring.places import name_in
from kitei.model.document import Document
from kitei.model.provision import Step
from kitei.syntax.source import Mistake

LEAST_SLIP = 10


def unguarded(document: Document) -> Iterator[Mistake]:
    """A range that an input inherits through a `use` counts."""
    for provision in document.provisions.values():
        steps = (step for edition in provision.every_edition for step in edition.steps.values())
        for step in (step for step in steps if step.open and step.in_force):
            if step.document == document.name and not step.plausible and _can_slip(step):
                unit = step.type.unit.ascii
                fix = f"add `plausible … {unit} to … {unit}`, wide enough for anything that is built"
                yield Mistake(f"`{step.own_name}` has no plausible range", name_in(step.span), fix=fix)


def _can_slip(step: Step) -> bool:
    """Whether it has a unit, and a domain that would let ten times a true value in."""
    unit = step.type.unit
    if step.type.kind != "quantity" or (not unit.dimension and unit.factor == 1):
        return False
    lows, highs = ([b.value for b in step.bounds if b.relation in side] for side in (">≥", "<≤"))
    return not (lows and highs and min(highs) < LEAST_SLIP * max(lows))
