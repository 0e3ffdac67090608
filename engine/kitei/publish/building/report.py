"""A review as one self-contained page.

What a reviewer signs is plain markup. The plans and the members' traces are data beside it, drawn when they
are looked at, so that the time to open the page hardly grows with the building.
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from kitei.building.model import KINDS
from kitei.building.project.answers import SCHEMA, Answer
from kitei.building.review.checked import FROM_THE_WORST, NotChecked, NotMade, Reviewed
from kitei.building.review.clauses import Clause
from kitei.building.review.confirmations import LAPSED, STATE_WORDS
from kitei.building.review.findings import STATUS_WORDS
from kitei.building.review.needs import Need
from kitei.building.review.review import Review
from kitei.building.words import NEVER_COMPLIES, kind_word
from kitei.building.write.data import basis
from kitei.building.write.phrases import kinds_counted, listed, places_of, unit_or_choices
from kitei.explain.shown import Shown, show
from kitei.explain.words import MARKS, OUTCOMES, TRUTHS
from kitei.model.provision import Provision, Step
from kitei.publish.building.fragments import Fragments, json_in_page
from kitei.publish.building.grounds import MOST_GROUNDS, grounds_of
from kitei.publish.building.member_sheets import MemberSheets
from kitei.publish.building.ordering import naturally
from kitei.publish.building.parts import words
from kitei.publish.building.plans import NOT_CHECKED, Plans
from kitei.publish.building.section_list import section_list
from kitei.publish.building.sources import sources_of
from kitei.publish.rendering import render
from kitei.text import Text

MOST_FINDINGS = 2_000
"""The workbook of findings lists them all."""
_MOST_PLACES, _MOST_MARKS = 6, 30


def review_report(review: Review, lang: str = "en") -> str:
    return render(
        "building/report.html",
        lang,
        review=review,
        r=Report(review, lang),
        w=words(lang),
        kind_word=kind_word,
        json_in_page=json_in_page,
        NEVER_COMPLIES=NEVER_COMPLIES,
        LAPSED=LAPSED,
        STATE_WORDS=STATE_WORDS,
        STATUS_WORDS=STATUS_WORDS,
    )


class Given(NamedTuple):
    """A fact of the whole building."""

    name: str
    value: str
    text: Text
    leading: bool = False
    """It may decide which clauses apply, and so stands under the title."""
    labelled: bool = False
    """Its value has words of its own, which need no name before them."""


class Report:
    """What the templates need beyond the review itself."""

    def __init__(self, review: Review, lang: str) -> None:
        self.review, self.lang = review, lang
        self.fragments = Fragments()
        self.sheets = MemberSheets(review, self.fragments, lang)
        self.plans = Plans(review, self.sheets.numbers, self.fragments, lang)
        self.sections = section_list(review, self.sheets)
        self.sources = sources_of(review)
        self.findings = review.findings[:MOST_FINDINGS]
        self.grounds, self.most_grounds = list(grounds_of(self.findings, self.sheets, lang)), MOST_GROUNDS
        self.computed = [clause for clause in review.clauses if clause.role != "confirm"]
        occurring = {status for clause in self.computed for status in clause.statuses.values()}
        self.statuses = [status for status in FROM_THE_WORST if status in occurring]
        self.unconfirmed = sum(each.state in ("open", "lapsed") for each in review.confirmations)
        self.basis = basis(review)

    def clauses(self) -> list[tuple[Provision, list[Clause]]]:
        return [(provision, list(own)) for provision, own in groupby(self.computed, lambda c: c.provision)]

    def not_checked(self) -> list[tuple[Text, list[NotChecked]]]:
        found: dict[tuple[str, Text], list[NotChecked]] = defaultdict(list)
        for member in self.review.not_checked:
            found[member.kind, member.reason].append(member)
        return [(reason, members) for (_, reason), members in found.items()]

    def not_made(self) -> list[NotMade]:
        return list(dict.fromkeys(self.review.not_made))

    def given(self) -> list[Given]:
        steps = {name: step for p in self.review.provisions for name, step in p.inputs.items()}
        return [_given(name, value, steps.get(name), self.lang) for name, value in self.review.given.items()]

    def storey_rows(self) -> list[tuple[str, list[Shown | None]]]:
        """From the top, as a table of storeys is written."""
        columns = self.review.storey_values
        return [
            (storey, [show(of[storey], step.type) if storey in of else None for step, _, of in columns])
            for storey in reversed(self.review.storeys)
            if any(storey in column.by_storey for column in columns)
        ]

    def counted(self, members: Iterable[Reviewed | NotChecked]) -> str:
        return kinds_counted((member.kind for member in members), self.lang)

    def asked_of(self, need: Need) -> str:
        whole = need.name in self.review.checklist.whole
        return kinds_counted(["building"], self.lang) if whole else self.counted(need.members)

    def accepts(self, need: Need) -> str:
        return unit_or_choices(need.step, self.lang)

    def places(self, members: list[Reviewed]) -> str:
        return listed(places_of(self.review, members[: _MOST_PLACES + 1]), self.lang, _MOST_PLACES)

    def marks(self, members: Iterable[Reviewed | NotChecked]) -> str:
        return self.listed(sorted({member.name for member in members} - {""}, key=naturally))

    def listed(self, names: Iterable[str]) -> str:
        return listed(names, self.lang, _MOST_MARKS)

    def data(self) -> dict[str, object]:
        """For the scripts. It is asked for last, when the templates have added their views and fragments."""
        w, lang = words(self.lang), self.lang
        statuses = {status: (MARKS[status], OUTCOMES[status].of(lang)) for status in FROM_THE_WORST}
        statuses |= {
            "warning": ("△", STATUS_WORDS["warning"].of(lang)),
            NOT_CHECKED: ("", w.not_checked_word),
        }
        kinds = [*KINDS, *sorted({member.kind for member in self.review.not_checked})]
        return {
            **self.plans.data(),
            **self.fragments.data(),
            "statuses": statuses,
            "kinds": {kind: kind_word(kind).of(lang) for kind in kinds},
            "words": {name: text for name, text in vars(w).items() if name.startswith("js_")},
            "answers": {"schema": SCHEMA, "confirmations": [_saved(a) for a in self._answers()]},
        }

    def _answers(self) -> list[Answer]:
        """One for each clause, so that a file saved from this page can take the place of those it read."""
        review = self.review
        every = {f"{answer.provision}.{answer.name}": answer for answer in review.project.answers}
        return list((every | review.lapsed | review.answers).values())


def _given(name: str, value: str, step: Step | None, lang: str) -> Given:
    text = step.about.text if step else Text()
    if value in ("yes", "no"):
        return Given(name, TRUTHS[value == "yes"].of(lang), text, leading=value == "yes")
    options = step.type.choice.options if step and step.type.kind == "choice" else ()
    label = next((option.label(lang) for option in options if option.name == value), value)
    return Given(name, label, text, bool(options), label != value)


def _saved(answer: Answer) -> dict[str, str]:
    return {name: text for name, text in answer._asdict().items() if text and name != "file"}
