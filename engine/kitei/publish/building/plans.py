"""The members, the grid and what can be shown of them, as the data that the page draws its plans from."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from kitei.building.geometry.grid import Spot
from kitei.building.review.checked import Group, NotChecked, Reviewed
from kitei.building.review.clauses import Clause
from kitei.building.review.review import Review
from kitei.publish.building.fragments import Fragments
from kitei.publish.building.parts import macros
from kitei.text import Text

NOT_CHECKED = "not_checked"
Member = Reviewed | NotChecked
Footprint = tuple[str, str, tuple[int, ...]]
"""An element's tag, its place on the grid and its outline. Storey after storey has the same ones."""


class Plans:
    def __init__(self, review: Review, sheets: Mapping[Group, int], fragments: Fragments, lang: str) -> None:
        self._review = review
        self.turn = round((review.survey.principal + 45) % 90 - 45, 1)
        """The angle of the model's frames, in degrees. The plans are turned back by it."""
        self._cos, self._sin = math.cos(math.radians(self.turn)), math.sin(math.radians(self.turn))
        self._members: list[Member] = [*review.members, *review.not_checked]
        self._numbers = {id(member): number for number, member in enumerate(self._members)}
        self._groups: dict[Group | tuple[str, Text], int] = {}
        self._group_rows: list[tuple[str, str, int]] = []
        for group in review.groups:
            self._add_group(group, group.kind, group.verdict.value, sheets[group])
        for kind, reason in dict.fromkeys((member.kind, member.reason) for member in review.not_checked):
            self._add_group((kind, reason), kind, NOT_CHECKED, fragments.add(macros(lang).unchecked(reason)))
        self._views: dict[str, dict[str, Any]] = {}

    def of_clause(self, clause: Clause) -> str:
        """The address that shows its members, each by its status under this clause."""
        statuses = {self._groups[group]: status for group, status in clause.statuses.items()}
        self._views[clause.key] = {"groups": statuses, "clause": clause.key}
        return clause.key

    def of_members(self, name: str, members: Iterable[Member], status: str = "", clause: str = "") -> str:
        """The address that shows only these, all with one status or else each with its verdict."""
        self._views[name] = {"members": [self.number(m) for m in members], "status": status, "clause": clause}
        return name

    def number(self, member: Member) -> int:
        return self._numbers[id(member)]

    def data(self) -> dict[str, object]:
        review = self._review
        in_use = dict.fromkeys(
            member.storey for member in self._members if member.element and member.element.nodes
        )
        storeys = [name for name in dict.fromkeys([*review.storeys, *in_use]) if name in in_use]
        levels = {name: number for number, name in enumerate(storeys)}
        footprints: dict[Footprint, int] = {}
        rows = [self._row(member, levels, footprints) for member in self._members]
        return {
            "storeys": storeys,
            "grid": [(line.name, *self._flat([line.start, line.end])) for line in review.grid],
            "groups": self._group_rows,
            "members": rows,
            "footprints": list(footprints),
            "views": self._views,
        }

    def _add_group(self, key: Group | tuple[str, Text], kind: str, verdict: str, sheet: int) -> None:
        self._groups[key] = len(self._group_rows)
        self._group_rows.append((kind, verdict, sheet))

    def _row(
        self, member: Member, levels: Mapping[str, int], footprints: dict[Footprint, int]
    ) -> tuple[object, ...]:
        """In the order that model.js reads."""
        group = self._groups[member.group if isinstance(member, Reviewed) else (member.kind, member.reason)]
        tag, line = (member.element.tag, member.element.line) if member.element else ("", 0)
        level = -1 if member.kind == "building" else levels.get(member.storey, -1)
        footprint = tag, self._review.place(member), tuple(self._flat(self._review.outline(member)))
        return group, level, member.id, member.name, line, footprints.setdefault(footprint, len(footprints))

    def _flat(self, spots: Iterable[Spot]) -> list[int]:
        """Whole millimetres, with y running down the page."""
        cos, sin = self._cos, self._sin
        return [round(each) for x, y in spots for each in (x * cos + y * sin, x * sin - y * cos)]
