"""What opens when a member is chosen: its section, its checks, and where each input came from."""

from collections.abc import Iterable
from typing import NamedTuple

from markupsafe import Markup

from kitei.building.facts import THIS_MEMBER, Origin
from kitei.building.review.checked import FROM_THE_WORST, Check, Group, Where
from kitei.building.review.review import Review
from kitei.publish.building.fragments import Fragments
from kitei.publish.building.parts import macros
from kitei.publish.building.section_drawing import SectionDrawings
from kitei.publish.building.traces import Traced, Traces
from kitei.text import Text


class Alike(NamedTuple):
    """One check, and every place in the member where it came out the same from the same attributes."""

    check: Check
    places: list[Where]
    traced: Traced | None


class MemberSheets:
    def __init__(self, review: Review, fragments: Fragments, lang: str) -> None:
        self._fragments, self._lang = fragments, lang
        self.traces, self.drawings = Traces(review, fragments, lang), SectionDrawings(lang)
        self._origins: dict[Origin | Text | None, Markup] = {}
        # The worst first, since the last may find no room for their steps.
        worst_first = sorted(review.groups, key=lambda group: FROM_THE_WORST.index(group.verdict))
        self.numbers = {group: fragments.add(self._sheet(group)) for group in worst_first}
        """Each group's fragment."""

    def inputs(self, check: Check, names: Iterable[str]) -> Markup:
        """A table of these inputs, with their origins."""
        traced = self.traces.of(check)
        cells = traced.inputs if traced else {}
        rows = [(name, cells.get(name), self._origin(check, name)) for name in names]
        return Markup(macros(self._lang).inputs(rows))

    def _sheet(self, group: Group) -> str:
        checks = []
        for check, places, traced in self._alike(group):
            names = dict.fromkeys([*(traced.inputs if traced else check.origins), *check.unused])
            inputs = self._fragments.add(self.inputs(check, names)) if names else None
            checks.append((check, places_in_words(places), traced, inputs))
        return str(macros(self._lang).sheet(self.drawings.of(group), checks, len(group.members)))

    def _alike(self, group: Group) -> list[Alike]:
        found: dict[tuple[object, ...], Alike] = {}
        for check in group.checks:
            key = (check.calculation, *check.statuses.items(), *check.origins.items(), *check.unused.items())
            found.setdefault(key, Alike(check, [], self.traces.of(check))).places.append(check.where)
        return sorted(found.values(), key=lambda alike: FROM_THE_WORST.index(alike.check.verdict))

    def _origin(self, check: Check, name: str) -> Markup:
        origin = check.unused.get(name) or check.origins.get(name)
        if origin not in self._origins:
            parts = macros(self._lang)
            if isinstance(origin, Origin):
                self._origins[origin] = parts.origin(origin, origin.id == THIS_MEMBER)
            else:
                self._origins[origin] = parts.unused(origin) if origin else Markup()
        return self._origins[origin]


def places_in_words(places: Iterable[Where]) -> Text:
    texts = [place.text for place in places if any(place)]
    return Text("; ".join(text.en for text in texts), "／".join(text.of("ja") for text in texts))
