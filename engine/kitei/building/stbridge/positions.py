"""Sorting a section's elements by their `pos`, and the sections that cannot be read."""

from collections.abc import Iterable, Mapping

from kitei.building.stbridge.attributes import inside
from kitei.building.stbridge.parsing import Xml, local_name
from kitei.text import Text, quoted

_UNREAD = {
    "XReinforced": Text("It has diagonal bars, which are not read.", "X形配筋は読み込みの対象外です。"),
    "Complex$": Text(
        "Its bars are placed one by one, which is not read.",
        "鉄筋を1本ずつ指定する詳細配筋は読み込みの対象外です。",
    ),
    "Truss": Text(
        "It is a truss-bar deck, which is not read.", "鉄筋トラス付きデッキは読み込みの対象外です。"
    ),
}


class UnreadError(Exception):
    """A section is of a form that is not read. Its members are listed as not checked."""

    def __init__(self, why: Text) -> None:
        self.why = why


def refuse_unread_forms(section: Xml) -> None:
    for pattern, why in _UNREAD.items():
        for found in inside(section, pattern):
            # Some programs write the element for diagonal bars with nothing in it.
            if len(found) or any(value.strip("0. ") for value in found.values()):
                raise UnreadError(why)


def by_position(elements: Iterable[Xml], names: Mapping[str, str]) -> dict[str, Xml]:
    """An element with no `pos` is under "". An unknown or repeated one makes the section unreadable."""
    found: dict[str, Xml] = {}
    for element in elements:
        stated = element.get("pos", "").strip().upper()
        position = names.get(stated) if stated else ""
        if position in found and _said(found[position]) == _said(element):
            continue  # the schema of 2.1 asks for each of a column's two ends twice
        if position is None or position in found or "" in found or (found and not position):
            raise unknown_position(element)
        found[position] = element
    return found


def _said(element: Xml) -> list[dict[str, str]]:
    return [dict(each.items()) for each in element.iter("{*}*")]


def unknown_position(element: Xml) -> UnreadError:
    name, stated = local_name(element), quoted(element.get("pos", ""))
    return UnreadError(
        Text(
            f"In its section, pos {stated} of {name} is unknown or repeated.",
            f"断面の {name} の pos {stated} が不明か、重複しています。",
        )
    )
