"""The calculations behind a review. Each is set out once, however many members share it."""

import copy
from typing import NamedTuple

from markupsafe import Markup

from kitei.building.review.checked import FROM_THE_WORST, Check
from kitei.building.review.clauses import Clause, clause_name, steps_of
from kitei.building.review.review import Review
from kitei.explain.trace import Line
from kitei.model.provision import INPUT_ROLES
from kitei.publish.building.fragments import Fragments
from kitei.publish.building.parts import macros, words
from kitei.publish.clauses import appendix
from kitei.publish.rendering import scoped
from kitei.publish.report.calculation_sheet import Sheet

LARGEST_TRACES = 20_000_000
"""In characters. Past this a calculation keeps its checks and inputs, and loses its steps."""


class Outcome(NamedTuple):
    """Of one clause in one calculation."""

    clause: Clause
    name: str
    label: str
    """Of the list's item that it is about, if any."""
    status: str
    sentence: str
    utilisation: float | None

    @property
    def severity(self) -> tuple[int, float]:
        return FROM_THE_WORST.index(self.status), -(self.utilisation or 0)


class Traced(NamedTuple):
    outcomes: list[Outcome]
    """From the worst."""
    inputs: dict[str, Markup]
    """Each input's cells, by its name. Its origin differs between the members that share them."""
    table: int
    results: int | None
    working: int | None
    clauses: int
    """These four are fragments. Only a calculation that judges nothing shows its results apart."""


class Traces:
    def __init__(self, review: Review, fragments: Fragments, lang: str) -> None:
        self._fragments, self._lang = fragments, lang
        self._clauses = {clause.key: clause for clause in review.clauses}
        self._done: dict[tuple[object, ...], Traced] = {}
        self._appendices: dict[str, int] = {}
        self.left_out = 0
        """How many calculations lost their steps."""

    def of(self, check: Check) -> Traced | None:
        """None if the inputs contradict each other."""
        key = (check.calculation, *check.statuses.items())
        if key not in self._done and (sheet := sheet_of(check, self._lang)):
            self._done[key] = self._traced(check, sheet)
        return self._done.get(key)

    def _traced(self, check: Check, sheet: Sheet) -> Traced:
        parts, add = macros(self._lang), self._fragments.add
        outcomes = [self._outcome(check, sheet, name) for name in check.statuses]
        outcomes.sort(key=lambda outcome: outcome.severity[0])
        inputs = {line.step.name: parts.input_cells(sheet, line) for line in input_lines(sheet)}
        working = add(parts.working(sheet)) if self._fragments.size < LARGEST_TRACES else None
        self.left_out += working is None
        if (name := check.provision.name) not in self._appendices:
            self._appendices[name] = add(scoped(appendix(sheet.clauses.provision, self._lang), "clause-"))
        results = (
            add(parts.results(sheet))
            if sheet.member.verdict == "computed" and sheet.provision.results
            else None
        )
        table = add(parts.outcomes(sheet, outcomes))
        return Traced(outcomes, inputs, table, results, working, self._appendices[name])

    def _outcome(self, check: Check, sheet: Sheet, name: str) -> Outcome:
        step, status, computed = steps_of(check)[name], check.statuses[name], check.calculation.member
        clause = self._clauses[f"{check.provision.name}.{clause_name(step)}"]
        if computed and computed.statuses.get(name) != status:
            return Outcome(clause, name, step.label, status, words(self._lang).known_in_part, None)
        sentence = sheet.finding(sheet.trace.lines[name])
        return Outcome(clause, name, step.label, status, sentence, sheet.member.utilisations.get(name))


def input_lines(sheet: Sheet) -> list[Line]:
    """With those of its lists' items, since each has an origin of its own."""
    lines = (line for line in sheet.trace.lines.values() if line.step.role not in ("confirm", "list"))
    return [line for line in lines if line.step.role in INPUT_ROLES or line.state == "given"]


def sheet_of(check: Check, lang: str) -> Sheet | None:
    """With the check's statuses, which are the stricter where the model gives an input only in part."""
    if check.calculation.member is None:
        return None
    member = copy.copy(check.calculation.member.shown_in())
    member.statuses = {**member.statuses, **check.statuses}
    return Sheet(member, lang)
