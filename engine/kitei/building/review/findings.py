"""The findings (指摘事項): what is not met or looks wrong, once for each mark."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache

from kitei.building.review.checked import Calculation, Check, Group, Reviewed, Where
from kitei.building.review.clauses import Clause, clause_name, steps_of
from kitei.explain.sentences import finding, warning
from kitei.explain.words import OUTCOMES, warning_label
from kitei.text import LANGUAGES, Text

STATUS_WORDS = {"fail": OUTCOMES["fail"], "out_of_scope": OUTCOMES["out_of_scope"]}
STATUS_WORDS |= {"invalid": OUTCOMES["invalid"], "warning": Text("warning", "要確認")}


@dataclass(eq=False)
class Finding:
    status: str
    """One of STATUS_WORDS."""
    provision: str
    name: str
    """Of the rule, or of the input that is in doubt."""
    clause: Clause | None
    text: Text
    """What was found, with its numbers."""
    kind: str
    mark: str
    places: tuple[Where, ...]
    members: list[Reviewed] = field(default_factory=list)

    @property
    def storeys(self) -> list[str]:
        return list(dict.fromkeys(filter(None, (member.storey for member in self.members))))

    @property
    def where(self) -> Text:
        places = [place.text for place in self.places if any(place)]
        return Text("; ".join(place.en for place in places), "／".join(place.of("ja") for place in places))


def findings_of(groups: Iterable[Group], clauses: list[Clause]) -> list[Finding]:
    """Failures first, in the order of their clauses."""
    by_key = {(clause.provision.name, clause.name): clause for clause in clauses}
    sentence = cache(_sentence)
    found: dict[tuple[object, ...], Finding] = {}
    for group in groups:
        places: dict[tuple[str, str, str, Text], list[Where]] = {}
        for check in group.checks:
            for status, name, text in _faults(check):
                said = text or sentence(check.calculation, name, status)
                subject = clause_name(steps_of(check)[name]) if status != "invalid" else name
                places.setdefault((status, check.provision.name, subject, said), []).append(check.where)
        for (status, provision, name, said), wheres in places.items():
            clause = by_key.get((provision, name))
            for member in group.members:
                key = (status, provision, name, clause, said, member.kind, member.name, tuple(wheres))
                (found.get(key) or found.setdefault(key, Finding(*key))).members.append(member)
    for each in found.values():
        each.members.sort(key=lambda member: (len(member.id), member.id))
    rank = {clause: number for number, clause in enumerate([*clauses, None])}
    statuses = list(STATUS_WORDS)
    return sorted(
        found.values(),
        key=lambda f: (statuses.index(f.status), rank[f.clause], f.kind, f.mark, f.text, f.places),
    )


def _faults(check: Check) -> Iterator[tuple[str, str, Text | None]]:
    member = check.calculation.member
    if check.shared:
        yield from ((status, name, None) for name, status in check.statuses.items() if status == "fail")
        return
    if member is None:
        yield "invalid", "", check.calculation.error
    yield from (("invalid", name, check.unused[name]) for name in check.refused)
    for name, status in check.statuses.items() if member else ():
        if status in ("fail", "out_of_scope"):
            yield status, name, None
    yield from (("warning", name, None) for name in (member.warnings if member else ()))


def _sentence(calculation: Calculation, name: str, status: str) -> Text:
    trace = calculation.trace
    assert trace
    line = trace.lines[name]
    if status == "warning":
        return Text(*(warning(trace, name, lang) for lang in LANGUAGES)).at(warning_label(line.step))
    said = Text(*(finding(trace, line, lang) for lang in LANGUAGES))
    return said.at(line.step.label) if line.step.label else said
