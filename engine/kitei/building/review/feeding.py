"""The inputs of one check: from the model where it has them, and else from the project."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache

from kitei.building.checklist.entries import LAYERS, NO_FEED, SAME, Checklist, Entry, Feed, Items
from kitei.building.facts import Fact, Facts, Origin, digits
from kitei.building.model import Cut
from kitei.building.review.checked import Group, Reviewed, Where
from kitei.building.review.settling import mended, settled
from kitei.building.review.subjects import Subjects
from kitei.errors import InputError
from kitei.evaluate.inputs import read_input
from kitei.model.provision import Step
from kitei.text import Text, printable

_LONGEST_LABEL = 32
_THIS_PLACE = Origin("checklist", note=Text("The position that is checked.", "検定する位置。"))


@dataclass
class Fed:
    facts: dict[str, Fact] = field(default_factory=dict)
    """By each input's name in the trace, such as `storeys[2F].weight`."""
    labels: dict[str, list[str]] = field(default_factory=dict)
    """Of each list's items."""
    items: dict[str, dict[str, Reviewed]] = field(default_factory=dict)
    refused: dict[str, Text] = field(default_factory=dict)
    awaited: set[str] = field(default_factory=set)
    """The inputs that another check would compute. It asks for what it lacks."""
    asked_as: dict[str, Step] = field(default_factory=dict)
    unassumed: list[str] = field(default_factory=list)
    """The absent inputs whose defaults must not decide anything."""


class Feeder:
    def __init__(self, subjects: Subjects, checklist: Checklist) -> None:
        self._subjects, self._namesakes = subjects, checklist.namesakes
        self._never_assumed = sorted(checklist.never_assumed)
        self._refusal = cache(_refusal)

    def fed(self, entry: Entry, group: Group, where: Where) -> Fed:
        fed, cut = Fed(), group.cuts[where.position]
        facts = (
            {**cut.facts, "position": Fact(where.position, _THIS_PLACE)}
            if entry.reads_position
            else cut.facts
        )
        stated = self._subjects.stated_of(group)
        for name, short_name, step, feed in entry.singles:
            if feed is not NO_FEED or short_name in stated:
                self._feed(fed, name, step, feed, group, facts, where)
        fed.unassumed = [name for name in self._never_assumed if name not in fed.facts]
        for name, items in entry.lists.items():
            if items.of == LAYERS:
                self._layers(fed, name, items, cut)
            else:
                self._members(fed, name, items, group.members[0], where)
        return fed

    def _feed(
        self, fed: Fed, name: str, step: Step, feed: Feed, group: Group, facts: Facts, where: Where
    ) -> None:
        if feed.value:
            fed.facts[name] = feed.value
            return
        own = feed.from_model(facts, where.direction)
        if feed.computed and not (own := self._computed(feed.computed, group, where)):
            made = {check.provision.name for check in self._subjects.groups["building"][0].checks}
            if feed.computed[0] in made:
                fed.awaited.add(name)
        said = self._subjects.said(group, step.short_name, where)
        if namesake := self._namesakes.get((group.kind, feed.by_direction.get(where.direction, ""))):
            said = self._subjects.said(group, namesake.short_name, where) or said
            fed.asked_as[name] = namesake
        if own and (refusal := self._refusal(step, own.value)):
            readable = {
                n: facts[n] for n in feed.reads if n in facts and not self._refusal(step, facts[n].value)
            }
            fact = mended(own, feed.from_model(readable, where.direction), said, group.kind)
            if not (said and said.names(group.kind)):
                fed.refused[name] = refusal.then(group.members[0].origin(own.origin).text)
        else:
            fact = settled(own, said, group.kind) or feed.otherwise
        if fact:
            fed.facts[name] = fact

    def _layers(self, fed: Fed, name: str, items: Items, cut: Cut) -> None:
        if cut.layers:
            fed.labels[name] = _labels(f"{face}{layer}" for face, layer, _ in cut.layers)
        for label, (face, layer, bars) in zip(fed.labels.get(name, ()), cut.layers, strict=True):
            facts = {"bars": bars, "face": Fact(face, bars.origin), "layer": Fact(str(layer), bars.origin)}
            for input, feed in items.inputs.items():
                if fact := feed.value or feed.from_model(facts, ""):
                    if refusal := self._refusal(items.steps[input], fact.value):
                        fed.refused[f"{name}[{label}].{input}"] = refusal.then(fact.origin.text)
                    else:
                        fed.facts[f"{name}[{label}].{input}"] = fact

    def _members(self, fed: Fed, name: str, items: Items, subject: Reviewed, check: Where) -> None:
        where = Where(direction=check.direction)
        admitted = cache(lambda group: self._admitted(items, group, where))
        members = [member for member in self._subjects.within(subject, items.of) if admitted(member.group)]
        if items.of != "storey":  # the order of the file decides nothing
            members.sort(key=lambda member: (member.name, len(member.id), member.id))
        fed.labels[name] = _labels(f"{m.name[:20]} #{m.id}" if m.element else m.name for m in members)
        fed.items[name] = dict(zip(fed.labels[name], members, strict=True))
        for label, member in fed.items[name].items():
            for input, step in items.steps.items():
                flat, feed = f"{name}[{label}].{input}", items.inputs.get(input, NO_FEED)
                self._feed(fed, flat, step, feed, member.group, member.group.first_facts, where)
                if fact := fed.facts.get(flat):
                    fed.facts[flat] = fact._replace(origin=member.origin(fact.origin))

    def _admitted(self, items: Items, group: Group, where: Where) -> bool:
        """One of which a fact is unknown is let in, to be found incomplete rather than skipped."""
        for name, feed in items.where.items():
            own = feed.from_model(group.first_facts, where.direction)
            fact = settled(own, self._subjects.said(group, name, where), group.kind) or feed.otherwise
            wanted = where.direction if items.wanted[name] == SAME else items.wanted[name]
            if fact and fact.value != wanted:
                return False
        return True

    def _computed(self, source: tuple[str, str], group: Group, where: Where) -> Fact | None:
        provision, name = source
        for check in self._subjects.groups["building"][0].checks:
            member = check.calculation.member
            if check.provision.name != provision or check.where.direction not in ("", where.direction):
                continue
            listed, _, value = name.partition(".")
            for label, item in check.items.get(listed, {}).items():
                if item.storey == group.members[0].storey:
                    name = f"{listed}[{label}].{value}"
            if member and name in member.provision.steps and member.has(name):
                unit, number = member.provision.steps[name].type.unit, member.value(name)
                note = Text(f"{source[1]} of {provision}.", f"{provision} の {source[1]}。")
                typed = f"{digits(number / unit.factor)} {unit.ascii.removeprefix('1')}".strip()
                return Fact(typed, Origin("computed", note=note), number)
        return None


def _labels(names: Iterable[str]) -> list[str]:
    """Short, plain and each unlike the rest, so that a provision takes them as they are."""
    labels: dict[str, None] = {}
    for number, name in enumerate(names, 1):
        label = printable(name)[:_LONGEST_LABEL].replace("~", "-").strip()
        labels[f"{label}~{number}" if label in labels or not label else label] = None
    return list(labels)


def _refusal(step: Step, typed: str) -> Text | None:
    try:
        read_input(step, typed)
    except InputError as error:
        return error.text
    return None
