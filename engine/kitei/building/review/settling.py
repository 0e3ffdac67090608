"""Which value holds when both the model and the project have one."""

import re

from kitei.building.facts import Fact, greatest, least
from kitei.building.project.stated import Said
from kitei.text import Text


def settled(own: Fact | None, said: Said | None, kind: str) -> Fact | None:
    """What the model states stands. What is measured or in doubt gives way to a fact about this member."""
    if said is None:
        return own
    if own is None:
        said.used = True
        return said.fact
    uncertain = own.origin.source == "geometry" or own.origin.safe_side
    if own.partial and not (uncertain and said.scope.id):
        said.used = True
        return (least if own.partial == "least" else greatest)([own._replace(partial=""), _sized(said.fact)])
    if own.equals(said.fact):
        said.used = True
        return own._replace(partial="") if own.partial else own
    if uncertain and said.names(kind):
        return _in_place_of(own, said, said.fact)
    said.overruled = True
    return own


def mended(unreadable: Fact, rest: Fact | None, said: Said | None, kind: str) -> Fact | None:
    """Only a fact about this member replaces what cannot be read. The other faces, `rest`, still count."""
    if said and said.names(kind) and (fact := settled(rest, said, kind)):
        return _in_place_of(unreadable, said, fact)
    if said:
        said.overruled = True
    return rest


def _in_place_of(own: Fact, said: Said, fact: Fact) -> Fact:
    said.used = said.replaces = True
    return fact.noting(Text(f"In place of {own.value}.", f"{own.value} に代えて用いた。"))


def _sized(fact: Fact) -> Fact:
    """A bar compares by the number in its name, and alternating bars by the thinner."""
    sizes = [float(size) for size in re.findall(r"\d+(?:\.\d+)?", fact.value)]
    return fact if fact.number is not None else fact._replace(number=min(sizes, default=None))
