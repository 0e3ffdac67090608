"""The clauses that only a person can settle. An answer holds until the members that it covered change."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

from kitei.building.model import Building
from kitei.building.project.answers import Answer
from kitei.building.review.checked import Group, Reviewed
from kitei.building.review.clauses import Clause
from kitei.text import Text

LAPSED = Text(
    "The confirmation has lapsed: the members that it covered have changed.",
    "対象の部材が変更されたため、この確認は失効しました。",
)
STATE_WORDS = {
    "open": Text("to be confirmed", "未確認"),
    "lapsed": Text("lapsed", "失効"),
    "confirmed": Text("confirmed", "確認済み"),
    "denied": Text("answered no", "不適合と回答"),
}


@dataclass(eq=False)
class Confirmation:
    """One question, for all the members to which it applies."""

    clause: Clause
    prints: "Prints"
    answer: Answer | None = None
    """From a file of confirmations, if it still holds. A project's plain `yes` shows only in `state`."""
    lapsed: Answer | None = None

    @property
    def state(self) -> str:
        """One of STATE_WORDS."""
        unanswered = "lapsed" if self.lapsed else "open"
        return {"pass": "confirmed", "fail": "denied"}.get(self.clause.status, unanswered)

    @cached_property
    def members(self) -> list[Reviewed]:
        applying = (group for group, status in self.clause.statuses.items() if status != "not_applicable")
        return [member for group in applying for member in group.members]

    @cached_property
    def covers(self) -> str:
        """A digest of the members as the model gives them. Ids and the file's order are left out."""
        whole = any(member.element is None for member in self.members)
        return self.prints.of_all if whole else self.prints.of(self.members)


class Prints:
    """Digests of members: their marks, places, sections and openings."""

    def __init__(self, building: Building, groups: Sequence[Group]) -> None:
        self._building, self._groups = building, groups
        self._described = cache(_described)

    @cached_property
    def of_all(self) -> str:
        """A question about a storey or the building covers all that is in it."""
        return self.of(member for group in self._groups for member in group.members)

    def of(self, members: Iterable[Reviewed]) -> str:
        lines = sorted(
            repr(
                (
                    m.kind,
                    m.name,
                    self._building.spots(e),
                    e.offsets,
                    e.rotation,
                    e.openings,
                    self._described(m.group),
                )
            )
            for m in members
            if (e := m.element)
        )
        return hashlib.sha256("\n".join(lines).encode()).hexdigest()


def confirmations_of(clauses: Iterable[Clause], prints: Prints) -> list[Confirmation]:
    asked = (clause for clause in clauses if clause.role == "confirm" and clause.status != "not_applicable")
    return [Confirmation(clause, prints) for clause in asked]


def stated(group: Group, measured: bool = True) -> dict[tuple[str, str], str]:
    """All that the model says of a group, by position and name."""
    values: dict[tuple[str, str], str] = {}
    for position, cut in group.cuts.items():
        values |= {
            (position, name): fact.value
            for name, fact in cut.facts.items()
            if measured or fact.origin.source != "geometry"
        }
        if cut.layers and group.kind != "column":  # a column's follow from its other facts
            values[position, "layers"] = ", ".join(
                sorted(f"{a} {n}: {bars.value}" for a, n, bars in cut.layers)
            )
    return values


def _described(group: Group) -> str:
    """What is measured follows from the rest, and how much is measured depends on the checklists."""
    return hashlib.sha256(repr(sorted(stated(group, measured=False).items())).encode()).hexdigest()
