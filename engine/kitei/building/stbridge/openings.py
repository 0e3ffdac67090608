"""Openings. 1.x writes them in the wall, 2.0 lists their ids there, and in 2.1 they point to the wall."""

from kitei.building.facts import Fact, least
from kitei.building.model import Opening
from kitei.building.stbridge.attributes import as_number, coordinate
from kitei.building.stbridge.parsing import Xml
from kitei.building.stbridge.plates import trim_bar
from kitei.building.stbridge.sections import Sections


class Openings:
    def __init__(self, members: Xml, sections: Sections) -> None:
        self._sections = sections
        self._by_id = {found.get("id"): found for found in members.iterfind("{*}StbOpens/{*}StbOpen")}
        self._by_wall: dict[str | None, list[Xml]] = {}
        for found in members.iterfind("{*}StbOpenArrangements/{*}StbOpenArrangement"):
            if found.get("kind_member", "WALL").upper() == "WALL":
                self._by_wall.setdefault(found.get("id_member"), []).append(found)

    def of(self, wall: Xml) -> tuple[Opening, ...]:
        return tuple(sorted(map(self._opening, self._elements(wall))))

    def bar(self, wall: Xml, usual: Fact | None) -> Fact | None:
        """The thinnest around any of them. An opening's own section overrules the wall's `usual` bars."""
        sections = (None if found is None else self._section(found) for found in self._elements(wall))
        return least((None if section is None else trim_bar(section)) or usual for section in sections)

    def _elements(self, wall: Xml) -> list[Xml | None]:
        named = [self._by_id.get(found.get("id")) for found in wall.iter("{*}StbOpenId")]
        return [*wall.iter("{*}StbOpen"), *named, *self._by_wall.get(wall.get("id"), ())]

    def _section(self, element: Xml) -> Xml | None:
        return self._sections.element("opening", element.get("id_section", ""))

    def _opening(self, element: Xml | None) -> Opening:
        if element is None:
            return Opening(0, 0, 0, 0)
        section = self._section(element)
        sized = element if element.get("length_X") or section is None else section
        width, height = (max(as_number(sized.get(name, "")) or 0, 0) for name in ("length_X", "length_Y"))
        x, y, angle = (coordinate(element, name) for name in ("position_X", "position_Y", "rotate"))
        return Opening(x, y, width, height, angle % 360 != 0)
