"""The clauses that only a person can settle. An answer holds until the members that it covered change."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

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
    everything: Sequence[Group]
    """The whole review, since a question about a storey or the building covers the members in it."""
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
        """A digest of the members as the model gives them. The order and layout of the file are left out."""
        whole = any(member.element is None for member in self.members)
        covered = [m for group in self.everything for m in group.members] if whole else self.members
        described = {group: _described(group) for group in {member.group for member in covered}}
        lines = sorted(
            repr((m.kind, m.id, m.name, m.storey, described[m.group])) for m in covered if m.element
        )
        return hashlib.sha256("\n".join(lines).encode()).hexdigest()


def confirmations_of(clauses: Iterable[Clause], groups: Sequence[Group]) -> list[Confirmation]:
    asked = (clause for clause in clauses if clause.role == "confirm" and clause.status != "not_applicable")
    return [Confirmation(clause, groups) for clause in asked]


def stated(group: Group) -> dict[tuple[str, str], str]:
    """All that the model says of a group, by position and name."""
    values: dict[tuple[str, str], str] = {}
    for position, cut in group.cuts.items():
        values |= {(position, name): fact.value for name, fact in cut.facts.items()}
        if cut.layers and group.kind != "column":  # a column's follow from its other facts
            values[position, "layers"] = ", ".join(
                sorted(f"{a} {n}: {bars.value}" for a, n, bars in cut.layers)
            )
    return values


def _described(group: Group) -> str:
    return hashlib.sha256(repr(sorted(stated(group).items())).encode()).hexdigest()
