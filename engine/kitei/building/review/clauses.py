"""A review by clause: how many members meet each one."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from kitei.building.review.checked import FROM_THE_WORST, Check, Group, Reviewed, worst
from kitei.model.provision import Provision, Step
from kitei.text import Text


@dataclass(eq=False)
class Clause:
    """One rule, limit or confirmation of a provision."""

    provision: Provision
    name: str
    role: str
    citation: Text
    source: Text
    """The title of the document that the citation is to."""
    text: Text
    statuses: dict[Group, str] = field(default_factory=dict)
    """Each group's worst, over its positions and cases."""

    @property
    def key(self) -> str:
        return f"{self.provision.name}.{self.name}"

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
    return step.name.partition("[")[0]


def clauses_of(groups: Iterable[Group], provisions: Iterable[Provision]) -> list[Clause]:
    """In the order of the provisions, and of the rules within each."""
    found: dict[str, dict[str, Clause]] = {provision.name: {} for provision in provisions}
    for group in groups:
        for check in group.checks:
            own, steps = found[check.provision.name], steps_of(check)
            for name, status in check.statuses.items():
                key = clause_name(steps[name])
                clause = own.get(key) or own.setdefault(key, _clause(check.provision, key, steps[name]))
                before = clause.statuses.setdefault(group, status)
                if before != status:
                    clause.statuses[group] = worst([before, status])
    return [clause for own in found.values() for clause in sorted(own.values(), key=_as_written)]


def _clause(provision: Provision, name: str, step: Step) -> Clause:
    source = provision.headings[step.document].about.text
    return Clause(provision, name, step.role, provision.citation(step), source, step.about.text)


def _as_written(clause: Clause) -> int:
    names = list(clause.provision.checks)
    return names.index(clause.name) if clause.name in names else len(names)
