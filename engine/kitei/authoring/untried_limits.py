"""Whether the examples try each limit from both sides."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress

from kitei.authoring.places import name_in
from kitei.errors import InputError
from kitei.evaluate.member import Member, check_member
from kitei.model.document import Document
from kitei.model.provision import Provision
from kitei.syntax.source import Mistake


def untried(document: Document, provisions: list[Provision]) -> Iterator[Mistake]:
    """An example of a provision that uses or shares the limit counts too."""
    for provision in document.provisions.values():
        if not provision.examples:
            fix = "add an `example` with a value from the source, or one worked separately"
            yield Mistake(f"`{provision.name}` has no example", name_in(provision.span), fix=fix)
    limits = {
        step.span.place: step
        for provision in document.provisions.values()
        for step in provision.having("limit").values()
        if step.document == document.name and not step.inner
    }
    seen: dict[tuple[str, int], set[bool]] = defaultdict(set)
    for provision in provisions:
        having = [step for step in provision.having("limit").values() if step.span.place in limits]
        for member in _examples(provision) if having else ():
            for step in having:
                if (
                    member.statuses.get(step.name) in ("pass", "out_of_scope")
                    and not member.run.gaps[step.name]
                ):
                    seen[step.span.place].add(bool(member.run.values[step.name]))
    for place, step in limits.items():
        sides = [word for word, holds in (("within", True), ("beyond", False)) if holds not in seen[place]]
        if sides:
            status = "pass" if sides == ["within"] else "out_of_scope"
            message = f"no example lies {' or '.join(sides)} the limit `{step.name}`"
            yield Mistake(message, name_in(step.span), fix=f"add one that expects `{step.name} is {status}`")


def _examples(provision: Provision) -> Iterator[Member]:
    for example in provision.examples:
        with suppress(InputError):
            yield check_member(provision, example.given)
