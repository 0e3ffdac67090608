"""Making each check of the checklist on each group of members."""

import gc
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from kitei.building.checklist.entries import Checklist, Entry
from kitei.building.checklist.reading import read_checklists, shelf_for
from kitei.building.facts import Origin
from kitei.building.geometry.survey import Survey
from kitei.building.model import MEMBER_KINDS
from kitei.building.project.answers import Answer
from kitei.building.project.project_file import Project
from kitei.building.project.reach import Reach
from kitei.building.project.stated import Stated
from kitei.building.review.calculating import Calculator
from kitei.building.review.checked import Check, Group, NotMade, worst
from kitei.building.review.clauses import steps_of
from kitei.building.review.feeding import Feeder
from kitei.building.review.places import places
from kitei.building.review.remarks import on_doubles, on_statements, sort_answers
from kitei.building.review.review import Review
from kitei.building.review.subjects import Subjects, known_members
from kitei.building.stbridge.reader import read_building
from kitei.building.words import kind_word
from kitei.evaluate.verdict import Verdict
from kitei.model.shelf import Shelf
from kitei.text import Text


def review_building(
    project: Project, folders: Iterable[Path] = (), shelf: Shelf | None = None, *, everything: bool = False
) -> Review:
    """`everything` also makes the checks for which the project gives nothing, to learn what they need."""
    folders = [*project.libraries, *folders]
    with no_collection():
        survey = Survey(read_building(project.model.data, project.model.name))
        checklist = read_checklists(shelf or shelf_for(folders), folders, project.on)
        stated = Stated(project.statements, checklist, Reach(known_members(survey), survey.place_of))
        run = _Run(survey, checklist, stated, everything)
        review = run.review(project, {})
        holding, lapsed, remarks = sort_answers(
            project.answers, review.confirmations if project.answers else []
        )
        if holding:
            review = run.review(project, holding)
        review.answers, review.lapsed = holding, lapsed
        vars(review).pop("confirmations", None)
        review.remarks = [
            *project.remarks,
            *remarks,
            *on_statements(stated.all),
            *on_doubles(run.subjects.doubled),
        ]
        return review


@contextmanager
def no_collection() -> Iterator[None]:
    """Nearly all that a review makes is kept, so the collector would only walk it again and again."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


class _Run:
    def __init__(self, survey: Survey, checklist: Checklist, stated: Stated, everything: bool) -> None:
        self._survey, self._checklist, self._stated, self._everything = survey, checklist, stated, everything
        self.subjects = Subjects(survey, stated, checklist)
        self._feeder, self._calculator = Feeder(self.subjects, checklist), Calculator()

    def review(self, project: Project, answers: Mapping[str, Answer]) -> Review:
        subjects = self.subjects
        groups = [group for same_kind in subjects.groups.values() for group in same_kind]
        for group in groups:
            group.checks = []
        not_made = [each for entry in self._checklist.entries for each in self._make(entry, answers)]
        not_made += [NotMade(title, "", reason) for title, reason in self._checklist.omissions]
        return Review(
            project,
            self._survey,
            [member for member in subjects.members if member.group.checks],
            [group for group in groups if group.checks],
            subjects.not_checked + subjects.left_unchecked(),
            list({entry.provision.name: entry.provision for entry in self._checklist.entries}.values()),
            not_made,
            checklist=self._checklist,
            stated=self._stated.all,
        )

    def _make(self, entry: Entry, answers: Mapping[str, Answer]) -> Iterator[NotMade]:
        """Makes the entry's checks, and yields what it has to leave."""
        provision = entry.provision
        own = {answer.name: answer for answer in answers.values() if answer.provision == provision.name}
        left_out, without_data = [], []
        for kind in (kind for kind in entry.kinds if self.subjects.groups.get(kind)):
            if not self._has_its_data(entry, kind):
                without_data.append(kind)
                continue
            for group in self.subjects.groups[kind]:
                if entry.goes_with(group.first_facts):
                    group.checks += self._checks(entry, group, own)
                else:
                    left_out += group.members
        title = provision.about.text if provision.about.text.en else Text(provision.name)
        yield from (NotMade(title, provision.name, _not_given(entry, kind)) for kind in without_data)
        if left_out and entry.left_out.en:
            yield NotMade(title, provision.name, entry.left_out, tuple(left_out))

    def _has_its_data(self, entry: Entry, kind: str) -> bool:
        kinds = (kind, "storey") if kind == "building" else (kind,)
        given = ((each, name) in self._stated.given_for for each in kinds for name in entry.only_with)
        return self._everything or not entry.only_with or any(given)

    def _checks(self, entry: Entry, group: Group, answers: dict[str, Answer]) -> Iterator[Check]:
        for where, options in places(entry, group, self.subjects):
            fed = self._feeder.fed(entry, group, where)
            fed.facts = options | fed.facts
            own = {name: a for name, a in answers.items() if a.answer == "no" or name not in fed.facts}
            check = self._calculator.check(entry.provision, fed, where, own)
            check.origins |= {name: Origin("project", note=Text(answer.file)) for name, answer in own.items()}
            if group.kind == "building":
                _share_with_storeys(check)
            yield check


def _not_given(entry: Entry, kind: str) -> Text:
    """It names the first of `only_with`, and those others that the provision itself takes."""
    own = {name for _, name, _ in entry.asks()} | {entry.only_with[0]}
    *others, last = names = [name for name in entry.only_with if name in own]
    en, ja = " or ".join(filter(None, [", ".join(others), last])), "、".join(names)
    if kind in MEMBER_KINDS:
        word = kind_word(kind)
        return Text(f"No {word.en} has been given {en}.", f"{word.ja}の {ja} が入力されていません。")
    return Text(f"No {en} has been given.", f"{ja} が入力されていません。")


def _share_with_storeys(check: Check) -> None:
    """What a check of the building finds of one storey is that storey's."""
    member, steps = check.calculation.member, steps_of(check)
    for name, storeys in check.items.items():
        if member is None or not all(storey.kind == "storey" for storey in storeys.values()):
            continue
        found: dict[str, dict[str, str]] = defaultdict(dict)
        for rule, status in check.statuses.items():
            if steps[rule].within == name:
                found[steps[rule].label][rule] = status
        for label, storey in storeys.items():
            verdict = Verdict(worst(found[label].values())) if found[label] else check.verdict
            share = replace(check, verdict=verdict, statuses=found[label], missing=(), shared=True)
            storey.group.checks.append(share)
        check.statuses = {rule: s for rule, s in check.statuses.items() if steps[rule].within != name}
