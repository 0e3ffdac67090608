"""A fact about a member, and where it came from."""

import math
from collections.abc import Iterable, Mapping
from typing import Literal, NamedTuple

from kitei.text import Text

Partial = Literal["", "least", "greatest"]
THIS_MEMBER = "\0"
"""In a shared Origin, it stands for the id of whichever member is being looked at."""


class Origin(NamedTuple):
    """An attribute of the model, a measurement, a place in the project, or another check's value."""

    source: Literal["model", "geometry", "project", "checklist", "computed"]
    element: str = ""
    """The model's element, such as StbSecColumn_RC_Rect."""
    id: str = ""
    """Of that element, or of the section that holds it."""
    attribute: str = ""
    line: int = 0
    note: Text = Text()
    """How the value was got, or the place in the project."""
    safe_side: bool = False
    """The true value is uncertain, and this one errs against the member."""

    @property
    def text(self) -> Text:
        """All of it in one line."""
        where = Text()
        if self.element:
            path = f"{self.element}{f'[{self.id}]' if self.id else ''}"
            path += f"@{self.attribute}" if self.attribute else ""
            where = (
                Text(f"{path}, line {self.line}.", f"{path}（{self.line}行）。") if self.line else Text(path)
            )
        said = where.then(self.note)
        return said.then(Text("Taken on the safe side.", "安全側の値です。")) if self.safe_side else said


class Fact(NamedTuple):
    value: str
    """As it would be typed for a provision: `800 mm`, `12-D25`, `yes`."""
    origin: Origin
    number: float | None = None
    """For a length in millimetres, an area, a strength or a count, if the value is a number at all."""
    partial: Partial = ""
    """It is only the least or the greatest of what is known, so it can fail a rule but never pass one."""

    def equals(self, other: "Fact") -> bool:
        """In value, wherever each came from."""
        if self.number is None or other.number is None:
            return self.value == other.value
        return math.isclose(self.number, other.number, rel_tol=1e-12)

    def noting(self, note: Text, safe_side: bool = False) -> "Fact":
        origin = self.origin
        return self._replace(
            origin=origin._replace(note=origin.note.then(note), safe_side=origin.safe_side or safe_side)
        )


Facts = Mapping[str, Fact]


def digits(number: float) -> str:
    return f"{number:.12g}"


def quantity(number: float, unit: str, origin: Origin) -> Fact:
    return Fact(f"{digits(number)} {unit}".rstrip(), origin, number)


def measured(number: float, how: Text, unit: str = "mm", safe_side: bool = False) -> Fact:
    return quantity(round(number, 1), unit, Origin("geometry", note=how, safe_side=safe_side))


def truth(holds: bool, origin: Origin) -> Fact:
    return Fact("yes" if holds else "no", origin)


def number_of(facts: Facts, name: str) -> float:
    """For measuring and drawing only: 0 where the fact is absent or is no size."""
    fact = facts.get(name)
    return max(fact.number or 0.0, 0.0) if fact else 0.0


def least(facts: Iterable[Fact | None]) -> Fact | None:
    """It is partial if some of them are absent."""
    return _extreme("least", list(facts))


def greatest(facts: Iterable[Fact | None]) -> Fact | None:
    return _extreme("greatest", list(facts))


def _extreme(which: Partial, facts: list[Fact | None]) -> Fact | None:
    known = [fact for fact in facts if fact]
    if not known:
        return None
    # What is no size is handed on, for a provision to refuse.
    unreadable = [fact for fact in known if fact.number is None or fact.number < 0]
    pick = min if which == "least" else max
    chosen = unreadable[0] if unreadable else pick(known, key=lambda fact: fact.number or 0)
    whole = len(known) == len(facts) and not any(fact.partial for fact in known)
    return chosen if whole else chosen._replace(partial=which)


def present(facts: Mapping[str, Fact | None]) -> dict[str, Fact]:
    return {name: fact for name, fact in facts.items() if fact}
