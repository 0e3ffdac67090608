"""Which members a statement is about. One that matches none is an error."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import NamedTuple

from kitei.building.model import POSITIONS
from kitei.building.project.statements import Scope, same
from kitei.errors import InputError
from kitei.text import Text, did_you_mean, quoted


class Known(NamedTuple):
    """A member or a storey, by all that a statement may name it."""

    kind: str
    storey: str
    id: str
    marks: tuple[str, ...]
    """Its own name, and its section's."""

    def is_in(self, scope: Scope) -> bool:
        return (
            scope.kind in ("", self.kind)
            and (not scope.storey or same(scope.storey) == same(self.storey))
            and (not scope.mark or same(scope.mark) in map(same, self.marks))
            and scope.id in ("", self.id)
        )


def _lines(place: str) -> list[str]:
    """The names in it, whatever dashes a spreadsheet has left between them."""
    return sorted(re.findall(r"[\w'′.]+", same(place)))


class Reach:
    def __init__(self, members: Iterable[Known], place_of: Callable[[str, str], str]) -> None:
        """`place_of` gives the place on the grid for a kind and an id."""
        self._members, self._place_of = members, place_of
        self._found: dict[tuple[str, ...], frozenset[str]] = {}

    @cached_property
    def _by_id(self) -> dict[str, list[Known]]:
        found = defaultdict(list)
        for member in self._members:
            found[member.id].append(member)
        return dict(found)

    @cached_property
    def _by_mark(self) -> dict[str, list[Known]]:
        """Without their ids, and under "" all of them."""
        found = defaultdict(list)
        for kind, storey, marks in {
            (m.kind, m.storey, m.marks) for same_id in self._by_id.values() for m in same_id
        }:
            for mark in {"", *map(same, marks)}:
                found[mark].append(Known(kind, storey, "", marks))
        return dict(found)

    def kinds(self, scope: Scope) -> frozenset[str]:
        """The kinds of the members that it is about."""
        if scope[:5] not in self._found:
            self._found[scope[:5]] = frozenset(self._kinds(scope))
        return self._found[scope[:5]]

    def confirm_place(self, scope: Scope, grid: str) -> None:
        """Programs number members anew, so a row's place must be that of the member with its id."""
        if not scope.id:
            why = Text(
                "A place on the grid chooses no member. Give the id too, or empty it for the whole mark.",
                "通りでは部材を特定しません。ID も記入するか、通りを空欄にしてください。",
            )
            raise InputError("unknown_member", why)
        place = self._place_of(min(self.kinds(scope)), scope.id)
        if place and _lines(place) != _lines(grid):
            id, own, given = map(quoted, (scope.id, place, grid))
            why = Text(
                f"Member {id} stands at {own}, not at {given}.",
                f"ID {id} の部材は {given} ではなく {own} にあります。",
            )
            raise InputError("unknown_member", why)

    def _kinds(self, scope: Scope) -> set[str]:
        near = self._by_id.get(scope.id, []) if scope.id else self._by_mark.get(same(scope.mark), [])
        kinds = {member.kind for member in near if member.is_in(scope)}
        kinds = {kind for kind in kinds if scope.position in ("", *POSITIONS.get(kind, ()))}
        named = Scope(*scope[:5]).text
        if not kinds:
            why = Text(
                f"No member of the model has {named}.", f"{named} に該当する部材がモデルにありません。"
            )
            raise InputError("unknown_member", why.then(self._hint(scope, near)))
        if scope.id and len(kinds) > 1:
            listed = ", ".join(sorted(kinds))
            why = Text(
                f"{named} could be a {listed}. Give its kind.",
                f"{named} は複数の部材（{listed}）に該当します。部材種別 kind を指定してください。",
            )
            raise InputError("unknown_member", why)
        return kinds

    def _hint(self, scope: Scope, near: list[Known]) -> Text:
        every = self._by_mark.get("", [])
        storeys = sorted({member.storey for member in every if member.storey})
        if scope.storey and same(scope.storey) not in map(same, storeys):
            listed = ", ".join(storeys[:30])
            return Text(f"The storeys are {listed}.", f"階は {listed} です。")
        if near and (scope.id or scope.mark):
            kind, storey, _, marks = min(near, key=lambda member: (member.kind != scope.kind, member))
            has = Scope(kind, storey, marks[0], scope.id).text
            return Text(f"There is one with {has}.", f"{has} の部材はあります。")
        return did_you_mean(scope.mark, {mark for m in every for mark in m.marks}) if scope.mark else Text()
