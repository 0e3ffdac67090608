"""Whether the examples try each limit and each exemption from both sides, and each dated statement."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from datetime import date

from kitei.authoring.places import name_in
from kitei.errors import InputError
from kitei.evaluate.member import Member, check_member
from kitei.model.document import Document
from kitei.model.provision import INPUT_ROLES, Provision, Step
from kitei.syntax.source import Mistake

_Place = tuple[str, int]


class Trials:
    """What the examples of a library come to. One counts for all that its provision uses or shares."""

    def __init__(self, provisions: list[Provision]) -> None:
        self._reached: set[_Place] = set()
        self._outcomes: dict[tuple[_Place, str], set[bool]] = defaultdict(set)
        for member in (member for provision in provisions for member in _examples(provision)):
            for name, step in member.provision.steps.items():
                if step.in_force:
                    self._reached.add(step.span.place)
                counts = step.role == "applies" or member.statuses.get(name) in ("pass", "out_of_scope")
                if counts and not member.run.gaps[name]:
                    self._outcomes[step.span.place, step.role].add(bool(member.run.values[name]))

    def untried(self, document: Document) -> Iterator[Mistake]:
        for provision in document.provisions.values():
            if not provision.examples:
                fix = "add an `example` with a value from the source, or one worked separately"
                yield Mistake(f"`{provision.name}` has no example", name_in(provision.span), fix=fix)
            for edition in provision.every_edition:
                for step in edition.steps.values():
                    if step.in_force and step.document == document.name and not step.inner:
                        yield from self._of_step(step)

    def _of_step(self, step: Step) -> Iterator[Mistake]:
        outcomes, place = self._outcomes[step.span.place, step.role], name_in(step.span)
        day = _a_day_of(step)
        if day and step.role not in INPUT_ROLES and step.span.place not in self._reached:
            message = f"no example is of a day on which this `{step.own_name}` holds"
            yield Mistake(message, place, fix=f"add one with `on {day}`")
        elif step.role == "limit" and len(outcomes) < 2:
            sides = [word for word, holds in (("within", True), ("beyond", False)) if holds not in outcomes]
            status = "pass" if sides == ["within"] else "out_of_scope"
            message = f"no example lies {' or '.join(sides)} the limit `{step.name}`"
            yield Mistake(message, place, fix=f"add one that expects `{step.name} is {status}`")
        elif step.role == "applies" and len(outcomes) < 2:
            lacking = "false" if outcomes == {True} else "true"
            fix = "add one that expects `verdict is not_applicable`" if lacking == "false" else "add one"
            yield Mistake(f"`{step.name}` is {lacking} in no example", place, fix=fix)


def _a_day_of(step: Step) -> date | None:
    return step.about.until or step.about.since


def _examples(provision: Provision) -> Iterator[Member]:
    for example in provision.examples:
        with suppress(InputError):
            yield check_member(provision.on(example.on), example.given)
