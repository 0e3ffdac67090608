"""The positions, directions and load cases at which an entry is checked on a member."""

import re
from collections.abc import Iterator

from kitei.building.checklist.entries import Entry
from kitei.building.facts import Fact, Origin
from kitei.building.project.stated import Said
from kitei.building.project.statements import DIRECTIONS, same
from kitei.building.review.checked import Group, Where
from kitei.building.review.subjects import Subjects
from kitei.errors import InputError
from kitei.model.provision import Step
from kitei.text import Text, quoted

Place = tuple[Where, dict[str, Fact]]
"""With what the name of its case tells."""
_BY_NAME = Origin("project", note=Text("From the name of the case.", "荷重ケースの名前による。"))


def places(entry: Entry, group: Group, subjects: Subjects) -> Iterator[Place]:
    for position in group.cuts:
        for direction in DIRECTIONS if "direction" in entry.each else ("",):
            if "case" in entry.each:
                yield from _cases(entry, group, Where(position, direction), subjects)
            else:
                yield Where(position, direction), {}


def _cases(entry: Entry, group: Group, where: Where, subjects: Subjects) -> Iterator[Place]:
    """Those that the project gives, and an empty one for each option that none of them has."""
    cases = subjects.cases(group, (*entry.only_with, *entry.cases), where)
    if not entry.cases:
        yield from ((where._replace(case=case), {}) for case in cases or [""])
        return
    step = entry.provision.inputs[entry.cases[0]]
    lacking = dict.fromkeys(step.type.choice.names)
    for case in cases:
        said, named = subjects.said(group, step.name, where._replace(case=case)), _named_by(case, step)
        if said and named and said.fact.value != named:
            raise _at_odds(said, case)
        lacking.pop(said.fact.value if said else named, None)
        yield where._replace(case=case), {step.name: Fact(named, _BY_NAME)} if named else {}
    for option in lacking:
        yield where._replace(case=option), {step.name: Fact(option, _BY_NAME)}


def _named_by(case: str, step: Step) -> str:
    """The option with which the case's name begins, as in `short +X` or 短期X正."""
    for option in step.type.choice.options:
        for word in map(same, (option.name, *option.aliases)):
            if re.match(re.escape(word) + "(?![a-z])" * word.isascii(), same(case)):
                return option.name
    return ""


def _at_odds(said: Said, case: str) -> InputError:
    why = Text(
        f"{said.name} is {said.fact.value}, but the case is named {quoted(case)}.",
        f"{said.name} が {said.fact.value} ですが、荷重ケースの名前は {quoted(case)} です。",
    )
    return InputError("contradiction", why.at(said.place), said.name)
