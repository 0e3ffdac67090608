"""A calculation package: the summary of each schedule, and the members' traces below it."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np
from markupsafe import Markup

from kitei.evaluate.verdict import INCOMPLETE, NOT_JUDGED, OUT_OF_SCOPE, VERDICTS, Verdict
from kitei.explain.sentences import edition_in_words
from kitei.model.provision import Step
from kitei.publish.clauses import appendix, clauses, departures
from kitei.publish.rendering import render, scoped
from kitei.publish.report.calculation_sheet import Sheet
from kitei.publish.report.member_figures import Figure, figures_of
from kitei.publish.report.summary import Row, Summary, Traced, cases_of
from kitei.schedule.outcome import Checked
from kitei.schedule.write.results_table import cautions_of
from kitei.text import Text
from kitei.units.unit import Unit

ALL_TRACED = 200
"""With more members than this, those that passed have no trace."""
MOST_TRACED = 1_000
LARGEST_TRACES = 32_000_000
"""In characters. A browser takes seconds to open more."""
MOST_LISTED = 10_000
MOST_CASES_LISTED = 20_000
MOST_DRAWN, MOST_CASES_DRAWN = 30, 200
"""Of the worst members, how many have their plots; and of each one's cases, how many are marked."""
MOST_REMEDIED, MOST_REMEDIED_BY_SOLVING = 20, 3
"""The nearest fixes take a search, so only this many of the worst members get them."""
MOST_PRINTED = 30
"""With more traces than this, only those that the reader opened are printed."""

_UNOPPOSED = (Verdict.PASS, Verdict.NOT_APPLICABLE)
"""A summary row with one of these says what was exempt, since it may be why."""


class Chapter:
    """One schedule, from its worst member."""

    def __init__(self, number: int, title: Text, checked: Checked, lang: str) -> None:
        self.number, self.title, self.checked, self.lang = number, title, checked, lang
        self.provision, self.counts = checked.provision, checked.counts
        self.clauses = clauses(self.provision, lang)
        self.edition = edition_in_words(self.provision)
        self.cautions, self.departures = cautions_of(self.provision), list(departures(self.provision))
        self.rows: list[Row] = []
        self.results: list[tuple[Step, Unit]] = []
        self.traces: list[Markup] = []
        self._articles: dict[int, Markup] = {}
        self._traced: dict[int, Traced] = {}

    def unjudged(self) -> Iterator[tuple[str, int]]:
        """Each check that some members had no judgement on, with how many."""
        for name, step in self.provision.checks.items():
            statuses = self.checked.members.statuses(name)
            codes = (NOT_JUDGED, INCOMPLETE, *[OUT_OF_SCOPE] * (step.role == "rule"))
            rows = np.flatnonzero(np.isin(statuses, codes))
            envelope = self.checked.envelope
            if count := len(rows if envelope is None else np.unique(envelope.member_of[rows])):
                yield name, count

    def trace(self, index: int, remedied: bool, drawn: bool, long: bool) -> int:
        """Adds the trace of a member or of one of its cases, and returns its size."""
        checked, anchor = self.checked, f"m{self.number}.{index + 1}"
        sheet, cases = Sheet(checked.member(index), self.lang), cases_of(checked, index)
        context = {"label": checked.label(index), "case": checked.case(index), "governs": index == cases[0]}
        context |= {"remedied": remedied, "long": long, "figures": self._figures(cases) if drawn else []}
        html = render("report/traced.html", self.lang, s=sheet, **context)
        html = html.replace(' href="#the-notes"', ' href="#clause-the-notes"')
        article = Markup('<article class="member{}" id="{}" data-kind="{}">{}{}</article>\n')
        inside, kind = scoped(html, f"{anchor}-", f"s{self.number}-"), checked.verdict(cases[0]).value
        other_case = " case" * (index != cases[0])
        self._articles[index] = article.format(other_case, anchor, kind, inside, sheet.record())
        remarks = [sheet.finding(sheet.governing)] if sheet.governing else []
        remarks += list(sheet.exemptions())[:1] if sheet.member.verdict in _UNOPPOSED else []
        remarks += (line.fault.at(line.step.name).of(self.lang) for line in sheet.faults if line.fault)
        self._traced[index] = Traced(
            anchor, tuple(remarks), sheet.governing.step if sheet.governing else None
        )
        return len(self._articles[index])

    def summarise(self, indexes: Sequence[int], with_cases: bool) -> None:
        readable = (index for index in indexes if self.checked.verdict(index) != Verdict.INVALID)
        first = next(readable, None)
        si = first is not None and self.checked.member(first).shown_in().system == "si"
        summary = Summary(self.checked, self._traced, si, self.lang)
        self.results, self.rows = summary.results, [summary.row(index, with_cases) for index in indexes]
        in_order = (case for index in indexes for case in cases_of(self.checked, index))
        self.traces = [self._articles[case] for case in in_order if case in self._articles]

    def _figures(self, cases: list[int]) -> list[Figure]:
        if not any(plot.marking or plot.over for plot in self.provision.plots):
            return []
        return figures_of([(self.checked.case(n), self.checked.member(n)) for n in cases[:MOST_CASES_DRAWN]])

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
    governing = len(wanted)
    wanted += _other_cases(chapters, worst, untraced)
    remedied = MOST_REMEDIED_BY_SOLVING if any(c.provision.solves for c in chapters) else MOST_REMEDIED
    long, traced, size = len(wanted) > MOST_PRINTED, 0, 0
    while traced < min(len(wanted), MOST_TRACED) and size < LARGEST_TRACES:
        number, index = wanted[traced]
        governs = traced < governing
        size += chapters[number].trace(
            index, governs and traced < remedied, governs and traced < MOST_DRAWN, long
        )
        traced += 1
    cases = sum(len(cases_of(chapters[number].checked, index)) for *_, number, index in worst)
    for number, chapter in enumerate(chapters):
        chapter.summarise([index for *_, own, index in worst if own == number], cases <= MOST_CASES_LISTED)
    draws = any(plot.marking or plot.over for chapter in chapters for plot in chapter.provision.plots)
    cuts = {
        "only_not_passed": ALL_TRACED * (Verdict.PASS in untraced and counts[Verdict.PASS] > 0),
        "most_traced": traced * (counts.total() - sum(counts[v] for v in untraced) > traced),
        "most_cases_traced": traced * (governing <= traced < len(wanted)),
        "most_cases_listed": MOST_CASES_LISTED * (cases > MOST_CASES_LISTED),
        "most_drawn": MOST_DRAWN * (draws and governing > MOST_DRAWN),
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


def _other_cases(
    chapters: list[Chapter], worst: list[tuple[int, int, int, int]], untraced: list[Verdict]
) -> list[tuple[int, int]]:
    """The cases that do not govern. They are traced once every member is, and from the worst too."""
    found = [
        (int(chapters[number].checked.members.verdicts[case]), number, case)
        for *_, number, index in worst
        for case in cases_of(chapters[number].checked, index)[1:]
    ]
    in_order = sorted(found, key=lambda each: each[0])
    return [(number, case) for code, number, case in in_order if VERDICTS[code] not in untraced]
