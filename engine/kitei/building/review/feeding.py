"""The inputs of one check: from the model where it has them, and else from the project."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache

from kitei.building.checklist.entries import LAYERS, NO_FEED, SAME, Entry, Feed, Items
from kitei.building.facts import Fact, Facts, Origin, digits, greatest, least
from kitei.building.model import Cut
from kitei.building.project.stated import Said
from kitei.building.review.checked import Group, Reviewed, Where
from kitei.building.review.subjects import Subjects
from kitei.errors import InputError
from kitei.evaluate.inputs import read_input
from kitei.model.provision import Step
from kitei.text import Text, printable

_LONGEST_LABEL = 32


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


class Feeder:
    def __init__(self, subjects: Subjects) -> None:
        self._subjects = subjects
        self._refusal = cache(_refusal)

    def fed(self, entry: Entry, group: Group, where: Where) -> Fed:
        fed, cut = Fed(), group.cuts[where.position]
        for name, step in entry.provision.inputs.items():
            if name not in entry.lists:
                self._feed(fed, name, step, entry.inputs.get(name, NO_FEED), group, cut.facts, where)
        for name, items in entry.lists.items():
            if items.of == LAYERS:
                self._layers(fed, name, items, cut)
            else:
                self._members(fed, name, items, group.members[0], where)
        return fed

    def _feed(
        self, fed: Fed, name: str, step: Step, feed: Feed, group: Group, facts: Facts, where: Where
    ) -> None:
        own = feed.value or feed.from_model(facts, where.direction)
        if feed.computed and not (own := self._computed(feed.computed, group, where)):
            fed.awaited.add(name)
        refusal = own and self._refusal(step, own.value)
        said = None if feed.value else self._subjects.said(group, step.short_name, where)
        if own and refusal and not said:
            fed.refused[name] = refusal.then(group.members[0].origin(own.origin).text)
        elif fact := _settled(None if refusal else own, said, group) or feed.otherwise:
            fed.facts[name] = fact

    def _layers(self, fed: Fed, name: str, items: Items, cut: Cut) -> None:
        if cut.layers:
            fed.labels[name] = _labels(f"{face} {layer}" for face, layer, _ in cut.layers)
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
                self._feed(fed, flat, step, feed, member.group, _whole(member.group), where)
                if fact := fed.facts.get(flat):
                    fed.facts[flat] = fact._replace(origin=member.origin(fact.origin))

    def _admitted(self, items: Items, group: Group, where: Where) -> bool:
        """One of which a fact is unknown is let in, to be found incomplete rather than skipped."""
        for name, feed in items.where.items():
            own = feed.from_model(_whole(group), where.direction)
            fact = _settled(own, self._subjects.said(group, name, where), group) or feed.otherwise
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


def _whole(group: Group) -> Facts:
    """As an item of a list, a member has the facts of its first position."""
    return next(iter(group.cuts.values())).facts


def _refusal(step: Step, typed: str) -> Text | None:
    try:
        read_input(step, typed)
    except InputError as error:
        return error.text
    return None


def _settled(own: Fact | None, said: Said | None, group: Group) -> Fact | None:
    """What the model states stands. What is measured or in doubt gives way to a fact about this member."""
    if said is None:
        return own
    about_it = said.scope.mark or said.scope.id or (group.kind == "storey" and said.scope.storey)
    if own is None or (about_it and (own.origin.source == "geometry" or own.origin.safe_side)):
        said.used = True
        if own is None or own.value == said.fact.value:
            return said.fact
        return said.fact.noting(Text(f"In place of {own.value}.", f"{own.value} に代えて用いた。"))
    if own.partial:
        said.used = True
        size = re.search(r"\d+(\.\d+)?", said.fact.value)
        stated = said.fact._replace(number=said.fact.number or (float(size[0]) if size else None))
        return (least if own.partial == "least" else greatest)([own._replace(partial=""), stated])
    agrees = own.value == said.fact.value or (own.number is not None and own.number == said.fact.number)
    said.used, said.overruled = said.used or agrees, said.overruled or not agrees
    return own
