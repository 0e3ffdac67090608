"""Each section beside its checks, for all the members that have it."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from markupsafe import Markup

from kitei.building.model import KINDS
from kitei.building.review.checked import Check, Group, Reviewed, Where, worst
from kitei.building.review.clauses import Clause, counted
from kitei.building.review.review import Review
from kitei.publish.building.member_sheets import MemberSheets
from kitei.publish.building.ordering import naturally
from kitei.publish.building.traces import Outcome
from kitei.text import Text


class Row(NamedTuple):
    """A clause, with the numbers of the member and the place that come off worst."""

    outcome: Outcome
    where: Where
    counts: dict[str, int]


class Entry(NamedTuple):
    kind: str
    members: list[Reviewed]
    verdict: str
    drawing: Markup
    rows: list[Row]
    in_brief: dict[str, list[Text]]
    """The citations of the clauses that have no numbers to show, by their status."""
    computed: list[tuple[Check, int]]
    """The checks that only give values, each with the fragment of those."""

    @property
    def marks(self) -> list[str]:
        return sorted({member.name or f"#{member.id}" for member in self.members}, key=naturally)

    @property
    def storeys(self) -> list[str]:
        return sorted({member.storey for member in self.members if member.element} - {""}, key=naturally)


def section_list(review: Review, sheets: MemberSheets) -> dict[str, list[Entry]]:
    """By kind. A storey and the building each have an entry of their own."""
    by_section: dict[tuple[str, object], list[Group]] = defaultdict(list)
    for group in review.groups:
        element = group.members[0].element
        by_section[group.kind, element.section if element else group].append(group)
    order = {clause: number for number, clause in enumerate(review.clauses)}
    found: dict[str, list[Entry]] = {kind: [] for kind in KINDS}
    for (kind, _), groups in by_section.items():
        members = [member for group in groups for member in group.members]
        rows = sorted(_rows(groups, sheets), key=lambda row: order[row.outcome.clause])
        verdict = worst(group.verdict for group in groups)
        drawing, computed = sheets.drawings.of(groups[0]), list(_computed(groups[0], sheets))
        found[kind].append(Entry(kind, members, verdict, drawing, *_apart(rows), computed))
    for kind in found.keys() - {"storey"}:
        found[kind].sort(key=lambda entry: [naturally(name) for name in (*entry.marks, *entry.storeys)])
    return {kind: entries for kind, entries in found.items() if entries}


def _computed(group: Group, sheets: MemberSheets) -> Iterator[tuple[Check, int]]:
    """Of a storey or the building. The members of one section may each have other values."""
    for check in () if group.members[0].element else group.checks:
        if not check.shared and (traced := sheets.traces.of(check)) and traced.results is not None:
            yield check, traced.results


def _apart(rows: list[Row]) -> tuple[list[Row], dict[str, list[Text]]]:
    in_full = []
    in_brief: dict[str, list[Text]] = {"incomplete": [], "pass": [], "not_applicable": []}
    for row in rows:
        clause, status = row.outcome.clause, row.outcome.status
        if status == "not_applicable" or (clause.role == "confirm" and status in in_brief):
            in_brief[status].append(clause.cited)
        else:
            in_full.append(row)
    return in_full, {status: list(dict.fromkeys(cited)) for status, cited in in_brief.items() if cited}


def _rows(groups: list[Group], sheets: MemberSheets) -> Iterator[Row]:
    found: dict[Clause, list[tuple[Outcome, Where]]] = defaultdict(list)
    for check in (check for group in groups for check in group.checks):
        traced = sheets.traces.of(check)
        for outcome in traced.outcomes if traced else ():
            found[outcome.clause].append((outcome, check.where))
    for clause, outcomes in found.items():
        outcome, where = min(outcomes, key=lambda pair: pair[0].severity)
        everywhere = {place for other, place in outcomes if other == outcome} == {p for _, p in outcomes}
        own = (group for group in groups if group in clause.statuses)
        counts = counted((clause.statuses[group], len(group.members)) for group in own)
        yield Row(outcome, Where() if everywhere else where, counts)
