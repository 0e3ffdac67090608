"""A review by clause: how many members meet each one."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from kitei.building.review.checked import FROM_THE_WORST, Check, Group, Reviewed, worst
from kitei.model.provision import Heading, Provision, Step
from kitei.model.sources.articles import read_cited
from kitei.text import LANGUAGES, Text

_LONGEST_TITLE = 32


@dataclass(eq=False)
class Clause:
    """One rule, limit or confirmation of a provision."""

    provision: Provision
    name: str
    role: str
    citation: Text
    document: Heading
    """That which the citation is to."""
    text: Text
    of_main_document: bool
    statuses: dict[Group, str] = field(default_factory=dict)
    """Each group's worst, over its positions and cases."""

    @property
    def key(self) -> str:
        return f"{self.provision.name}.{self.name}"

    @property
    def source(self) -> Text:
        return self.document.about.text

    @property
    def cited(self) -> Text:
        """The citation, led by its document's short title unless that is the review's main document."""
        if self.of_main_document or self._names_its_text:
            return self.citation
        return Text(*(f"{self._short_title(lang)} {self.citation.of(lang)}".strip() for lang in LANGUAGES))

    @property
    def _names_its_text(self) -> bool:
        first = read_cited(self.citation.en.partition(",")[0])
        return bool(first and first.clauses[0].source) or self.citation.en.lower().startswith(
            self.document.name
        )

    def _short_title(self, lang: str) -> str:
        title = re.split("[:：（]", self.source.of(lang))[0]
        return title if 0 < len(title) <= _LONGEST_TITLE else self.document.name

    @property
    def status(self) -> str:
        return worst(self.statuses.values())

    @property
    def counts(self) -> dict[str, int]:
        """Of members, by status from the worst."""
        return counted((status, len(group.members)) for group, status in self.statuses.items())

    def members(self, status: str) -> list[Reviewed]:
        return [m for group, own in self.statuses.items() if own == status for m in group.members]


def counted(outcomes: Iterable[tuple[str, int]]) -> dict[str, int]:
    counts: Counter[str] = Counter()
    for outcome, count in outcomes:
        counts[outcome] += count
    return {outcome: counts[outcome] for outcome in FROM_THE_WORST if counts[outcome]}


def steps_of(check: Check) -> dict[str, Step]:
    """With a step for each item of its lists."""
    member = check.calculation.member
    return (member.provision if member else check.provision).steps


def clause_name(step: Step) -> str:
    """The items of a list share their rule's clause."""
    return step.declared


def clauses_of(groups: Iterable[Group], provisions: Iterable[Provision]) -> list[Clause]:
    """In the order of the provisions, and of the rules within each."""
    found: dict[str, dict[str, Clause]] = {provision.name: {} for provision in provisions}
    main = next(iter(found), "").partition(".")[0]
    for group in groups:
        for check in group.checks:
            own, steps = found[check.provision.name], steps_of(check)
            for name, status in check.statuses.items():
                key = clause_name(steps[name])
                clause = own.get(key) or own.setdefault(key, _clause(check.provision, key, steps[name], main))
                before = clause.statuses.setdefault(group, status)
                if before != status:
                    clause.statuses[group] = worst([before, status])
    return [clause for own in found.values() for clause in sorted(own.values(), key=_as_written)]


def _clause(provision: Provision, name: str, step: Step, main: str) -> Clause:
    document = provision.headings[step.document]
    return Clause(
        provision, name, step.role, provision.citation(step), document, step.about.text, step.document == main
    )


def _as_written(clause: Clause) -> int:
    names = list(clause.provision.checks)
    return names.index(clause.name) if clause.name in names else len(names)
