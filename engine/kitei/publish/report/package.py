"""A calculation package: the summary of each schedule, and the members' traces below it."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from markupsafe import Markup

from kitei.evaluate.verdict import INCOMPLETE, NOT_JUDGED, OUT_OF_SCOPE, VERDICTS, Verdict
from kitei.explain.shown import Shown, show
from kitei.model.provision import Step
from kitei.publish.clauses import appendix, clauses, departures
from kitei.publish.rendering import render, scoped
from kitei.publish.report.calculation_sheet import Sheet
from kitei.schedule.outcome import Checked
from kitei.schedule.write.results_table import cautions_of, results_of
from kitei.text import Text

ALL_TRACED = 200
"""With more members than this, those that passed have no trace."""
MOST_TRACED = 1_000
LARGEST_TRACES = 32_000_000
"""In characters. A browser takes seconds to open more."""
MOST_LISTED = 10_000
MOST_REMEDIED, MOST_REMEDIED_BY_SOLVING = 20, 3
"""The nearest fixes take a search, so only this many of the worst members get them."""
MOST_PRINTED = 30
"""With more traces than this, only those that the reader opened are printed."""
_MOST_RESULTS = 2


class Row(NamedTuple):
    anchor: str
    """Of its trace, if it has one."""
    id: str
    number: int
    verdict: Verdict
    rank: int
    governing: Step | None
    utilisation: float | None
    results: list[Shown | None]
    remarks: list[str]
    untested: bool
    other_reading: bool


class Chapter:
    """One schedule, from its worst member."""

    def __init__(self, number: int, title: Text, checked: Checked, lang: str) -> None:
        self.number, self.title, self.checked, self.lang = number, title, checked, lang
        self.provision, self.counts = checked.provision, checked.members.counts
        self.clauses = clauses(self.provision, lang)
        self.results = list(results_of(self.provision).values())[:_MOST_RESULTS]
        self.cautions, self.departures = cautions_of(self.provision), list(departures(self.provision))
        self.rows: list[Row] = []
        self.traces: list[Markup] = []
        self._traced: dict[int, tuple[str, list[str]]] = {}

    def unjudged(self) -> Iterator[tuple[str, int]]:
        """Each check that some members had no judgement on, with how many."""
        for name, step in self.provision.checks.items():
            statuses = self.checked.members.statuses(name)
            codes = (NOT_JUDGED, INCOMPLETE, *[OUT_OF_SCOPE] * (step.role == "rule"))
            if count := sum(int((statuses == code).sum()) for code in codes):
                yield name, count

    def trace(self, index: int, remedied: bool, long: bool) -> int:
        """Adds a member's trace, and returns its size."""
        sheet, anchor = Sheet(self.checked.member(index), self.lang), f"m{self.number}.{index + 1}"
        context = {"label": self.checked.label(index), "remedied": remedied, "long": long}
        html = render("report/traced.html", self.lang, s=sheet, **context)
        html = html.replace(' href="#the-notes"', ' href="#clause-the-notes"')
        article = Markup('<article class="member" id="{}" data-kind="{}">{}{}</article>\n')
        inside = scoped(html, f"{anchor}-", f"s{self.number}-")
        self.traces.append(article.format(anchor, sheet.member.verdict.value, inside, sheet.record()))
        remarks = [sheet.finding(sheet.governing)] if sheet.governing else []
        remarks += (line.fault.at(line.step.name).of(self.lang) for line in sheet.faults if line.fault)
        self._traced[index] = anchor, remarks
        return len(self.traces[-1])

    def summarise(self, indexes: Iterable[int]) -> None:
        checked, members = self.checked, self.checked.members
        governing, used = members.governing(), members.utilisation()
        untested, readings = members.warnings().codes, members.other_readings().codes
        values = [(members.values(step.name), step.type) for step in self.results]
        for index in indexes:
            anchor, remarks = self._traced.get(index, ("", []))
            if problem := checked.problem(index):
                remarks = [error.message(self.lang) for error in problem.errors]
            numbers = ((float(column[index]), type_) for column, type_ in values)
            row = Row(
                anchor=anchor,
                id=checked.ids[index] or "",
                number=int(checked.rows[index]),
                verdict=checked.verdict(index),
                rank=int(members.verdicts[index]),
                governing=self.provision.steps.get(governing.labels[governing.codes[index]]),
                utilisation=float(used[index]) if used[index] == used[index] else None,
                results=[show(n * type_.unit.factor, type_) if n == n else None for n, type_ in numbers],
                remarks=remarks,
                untested=bool(untested[index]),
                other_reading=bool(readings[index]),
            )
            self.rows.append(row)

    def appendix(self) -> Markup:
        return scoped(appendix(self.provision, self.lang), f"s{self.number}-")


def package(
    title: Text, parts: Sequence[tuple[Text, Checked]], lang: str, project: tuple[str, str] | None = None
) -> str:
    """`project` is the name and the digest of the project's file."""
    chapters = [Chapter(number, *part, lang) for number, part in enumerate(parts, 1)]
    counts = sum((Counter(chapter.counts) for chapter in chapters), Counter[Verdict]())
    # The bounds are the whole report's, so one schedule's passes never crowd out another's failures.
    worst = sorted(
        (int(chapter.checked.members.verdicts[index]), place, number, index)
        for number, chapter in enumerate(chapters)
        for place, index in enumerate(chapter.checked.worst_first(MOST_LISTED))
    )[:MOST_LISTED]
    untraced = [Verdict.INVALID, *[Verdict.PASS] * (counts.total() > ALL_TRACED)]
    wanted = [(number, index) for code, _, number, index in worst if VERDICTS[code] not in untraced]
    remedied = MOST_REMEDIED_BY_SOLVING if any(c.provision.solves for c in chapters) else MOST_REMEDIED
    long, traced, size = len(wanted) > MOST_PRINTED, 0, 0
    while traced < min(len(wanted), MOST_TRACED) and size < LARGEST_TRACES:
        number, index = wanted[traced]
        size += chapters[number].trace(index, traced < remedied, long)
        traced += 1
    for number, chapter in enumerate(chapters):
        chapter.summarise(index for *_, own, index in worst if own == number)
    cuts = {
        "only_not_passed": ALL_TRACED * (Verdict.PASS in untraced and counts[Verdict.PASS] > 0),
        "most_traced": traced * (counts.total() - sum(counts[v] for v in untraced) > traced),
        "most_listed": MOST_LISTED * (counts.total() > MOST_LISTED),
        "most_remedied": remedied * (counts[Verdict.FAIL] + counts[Verdict.OUT_OF_SCOPE] > remedied),
        "most_printed": MOST_PRINTED * long,
    }
    return render(
        "report/package.html",
        lang,
        title=title,
        project=project,
        chapters=chapters,
        counts={verdict: counts[verdict] for verdict in VERDICTS if counts[verdict]},
        cuts={key: number for key, number in cuts.items() if number},
    )
