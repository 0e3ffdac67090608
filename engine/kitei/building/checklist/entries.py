"""A checklist's entries: a provision, the members that it goes with, and what feeds its inputs."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from kitei.building.checklist.known_facts import FLAGS, MEASURED
from kitei.building.facts import Fact, Facts, Partial, greatest, least
from kitei.model.provision import Provision, Step
from kitei.text import Text

LAYERS = "layers"
SAME = "same"
"""As the direction of a list's items: that of the check."""


@dataclass(frozen=True)
class Feed:
    """Where one input comes from. Whatever it leaves open, a project may give."""

    facts: tuple[str, ...] = ()
    pick: Partial = ""
    by_direction: Mapping[str, str] = field(default_factory=dict)
    computed: tuple[str, str] | None = None
    """A provision that is checked on the building, and a value of it."""
    value: Fact | None = None
    """The checklist's own, which nothing replaces."""
    otherwise: Fact | None = None

    def from_model(self, facts: Facts, direction: str) -> Fact | None:
        if self.pick:
            return (least if self.pick == "least" else greatest)(map(facts.get, self.facts))
        return facts.get(self.facts[0] if self.facts else self.by_direction.get(direction, ""))

    @property
    def reads(self) -> tuple[str, ...]:
        return (*self.facts, *self.by_direction.values())


@dataclass(frozen=True)
class Items:
    """What a provision's list is made of."""

    of: str
    """A kind of member, or LAYERS."""
    where: Mapping[str, Feed]
    wanted: Mapping[str, str]
    """For each of `where`, the value that lets an item in."""
    inputs: Mapping[str, Feed]
    steps: Mapping[str, Step]


@dataclass(frozen=True, eq=False)
class Entry:
    provision: Provision
    kinds: tuple[str, ...]
    each: frozenset[str]
    """It is checked at each position, direction or case."""
    inputs: Mapping[str, Feed]
    lists: Mapping[str, Items]
    where: Mapping[str, str]
    left_out: Text
    """Why it is not made on the members that `where` leaves out."""
    only_with: tuple[str, ...]
    """It is made only if the project gives one of these."""
    cases: tuple[str, ...]
    """An input, each of whose options needs a case. Empty, or of one name."""

    @cached_property
    def singles(self) -> list[tuple[str, str, Step, Feed]]:
        """Each input but the lists: its name here and in a project, its step, and what feeds it."""
        steps = ((name, step) for name, step in self.provision.inputs.items() if name not in self.lists)
        return [(name, step.short_name, step, self.inputs.get(name, NO_FEED)) for name, step in steps]

    @cached_property
    def reads_position(self) -> bool:
        return any("position" in feed.reads for feed in self.inputs.values())

    def goes_with(self, facts: Facts) -> bool:
        """Where a fact is unknown the member is checked, not skipped. A flag that is not set is no."""
        return all(
            (facts[name].value if name in facts else "no" if name in FLAGS else wanted) == wanted
            for name, wanted in self.where.items()
        )

    def asks(self) -> Iterator[tuple[str, str, Step]]:
        """The kind, the name and the step of all that a project could give for it."""
        for name, step in self.provision.inputs.items():
            if name not in self.lists and not self.inputs.get(name, NO_FEED).value:
                yield from ((kind, name, step) for kind in self.kinds)
        for items in self.lists.values():
            yield from ((items.of, name, step) for name, step in items.steps.items() if items.of != LAYERS)

    def reads(self, kind: str) -> Iterator[str]:
        """The facts that it takes from members of a kind."""
        feeds = [*self.inputs.values()] if kind in self.kinds else []
        yield from self.where if kind in self.kinds else ()
        for items in (items for items in self.lists.values() if items.of == kind):
            feeds += [*items.inputs.values(), *items.where.values()]
        yield from (name for feed in feeds for name in feed.reads)


NO_FEED = Feed()


class Omission(NamedTuple):
    title: Text
    reason: Text


@dataclass
class Checklist:
    """The bundled checklists and an office's own, as one."""

    entries: list[Entry] = field(default_factory=list)
    whole: set[str] = field(default_factory=set)
    """The inputs that have one value for the whole building."""
    omissions: list[Omission] = field(default_factory=list)
    files: dict[str, str] = field(default_factory=dict)
    """The SHA-256 of each."""

    @cached_property
    def by_case(self) -> frozenset[str]:
        """The inputs that belong to one load case, and are never carried over to another."""
        entries = (entry for entry in self.entries if "case" in entry.each)
        return frozenset(name for entry in entries for name in (*entry.only_with, *entry.cases))

    @cached_property
    def namesakes(self) -> dict[tuple[str, str], Step]:
        """By kind and fact, the input of the same name that it feeds. To give one is to give the other."""
        return {
            (kind, name): step
            for entry in self.entries
            for _, name, step, feed in entry.singles
            for kind in entry.kinds
            if feed.facts == (name,)
        }

    @cached_property
    def measured(self) -> frozenset[str]:
        """The inputs that are fed from the model's geometry."""
        feeds = [e.inputs for e in self.entries] + [i.inputs for e in self.entries for i in e.lists.values()]
        return frozenset(name for each in feeds for name, feed in each.items() if MEASURED & {*feed.reads})

    @cached_property
    def never_assumed(self) -> frozenset[str]:
        """The building's facts that one provision must be given, so that another may not assume them."""
        steps = (step for entry in self.entries for step in entry.provision.inputs.values())
        return frozenset(step.name for step in steps if step.name in self.whole and step.required)
