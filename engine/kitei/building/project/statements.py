"""What a reviewer states about some members: a table of a project file, or a row of a workbook."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from kitei.building.words import KIND_WORDS, POSITION_WORDS, named
from kitei.errors import InputError
from kitei.text import Text, did_you_mean, plain, quoted

DIRECTIONS = ("x", "y")
_DIRECTED = re.compile(r"(.+?)(?: +| *\(|(?=[XY]方向))([XY])(?:方向)?\)?", re.IGNORECASE)


class Scope(NamedTuple):
    """What a statement is about. An empty field leaves that open."""

    kind: str = ""
    storey: str = ""
    mark: str = ""
    id: str = ""
    position: str = ""
    direction: str = ""
    case: str = ""

    @property
    def rank(self) -> tuple[object, ...]:
        """Of two statements, that of the higher rank holds."""
        mark = self.id or self.mark  # an id says all that a mark does, and a mark all that a kind does
        narrowing = (self.id, mark, self.id or self.storey, mark or self.kind)
        return tuple(map(bool, (*narrowing, self.case, self.position, self.direction)))

    @property
    def text(self) -> str:
        return ", ".join(f"{name} = {quoted(text)}" for name, text in self._asdict().items() if text)


class Statement(NamedTuple):
    scope: Scope
    values: Mapping[str, object]
    """As typed, by the input's name or by another of its headings."""
    place: Text
    grid: str = ""
    """Where its row says that the member stands."""


def same(typed: str) -> str:
    """A name without what a keyboard or a spreadsheet may have changed."""
    return " ".join(plain(typed).split()).casefold()


def scope_of(typed: Mapping[str, object]) -> Scope:
    """From the keys that a scope has. The rest are left."""
    for name in Scope._fields:
        if type(typed.get(name, "")) not in (str, int):
            raise InputError(
                "bad_project", Text(f"'{name}' must be text.", f"'{name}' には文字列が必要です。")
            )
    scope = Scope(*(plain(str(typed.get(name, ""))) for name in Scope._fields))
    kind = scope.kind and (named(scope.kind, KIND_WORDS) or _unknown("kind", scope.kind, [*KIND_WORDS][:7]))
    position = scope.position and (
        named(scope.position, POSITION_WORDS) or _unknown("position", scope.position, [*POSITION_WORDS])
    )
    direction = same(scope.direction).removesuffix("方向").strip()
    if scope.direction and direction not in DIRECTIONS:
        _unknown("direction", scope.direction, ["X", "Y"])
    return scope._replace(kind="" if kind == "building" else kind, position=position, direction=direction)


def _unknown(what: str, typed: str, known: list[str]) -> str:
    listed = ", ".join(known)
    words = KIND_WORDS | POSITION_WORDS
    in_japanese = "、".join(words[name].ja if name in words else name for name in known)
    why = Text(f"{quoted(typed)} is not one of {listed}.", f"{quoted(typed)} は使えません（{in_japanese}）。")
    raise InputError("unknown_option", why.then(did_you_mean(typed, known)).at(what), what)


def with_direction(heading: str, scope: Scope) -> tuple[str, Scope]:
    """A heading may end in one, as `drift X` and `層間変位（X方向）` do. An underscore is part of a name."""
    match = _DIRECTED.fullmatch(plain(heading))
    if not match:
        return heading, scope
    if scope.direction not in ("", match[2].lower()):
        raise InputError(
            "bad_project", Text("It has two directions.", "方向が二通りに指定されています。").at(heading)
        )
    return match[1], scope._replace(direction=match[2].lower())
