"""What changed between two revisions of a model, and which findings opened or closed."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from kitei.building.project.statements import Scope
from kitei.building.review.checked import Group, NotChecked, Reviewed
from kitei.building.review.clauses import Clause
from kitei.building.review.confirmations import Confirmation, stated
from kitei.building.review.review import Review

Either = Reviewed | NotChecked
Pair = tuple[Either | None, Either | None]
FINDINGS = ("fail", "out_of_scope", "invalid")
REMOVED, UNCHECKED = "removed", "not_checked"


class Difference(NamedTuple):
    name: str
    positions: tuple[str, ...]
    """Empty if it is the same all along the member."""
    old: str
    new: str
    """Both are empty for what has no one value: nodes, rotation, offsets and openings."""


class Change(NamedTuple):
    what: str
    """`added`, `removed` or `changed`."""
    kind: str
    mark: str
    differences: tuple[Difference, ...] = ()


class Turn(NamedTuple):
    """A clause's status on the members of one mark, before and after."""

    clause: Clause
    kind: str
    mark: str
    old: str
    new: str


@dataclass
class Revision:
    """Each holds the new model's members, but for those that were removed."""

    old: Review
    new: Review
    changes: dict[Change, list[Either]] = field(default_factory=lambda: defaultdict(list))
    opened: dict[Turn, list[Either]] = field(default_factory=lambda: defaultdict(list))
    closed: dict[Turn, list[Either]] = field(default_factory=lambda: defaultdict(list))
    """A finding also closes when its member goes, or can no longer be judged. `new` tells which."""
    remaining: dict[Turn, list[Either]] = field(default_factory=lambda: defaultdict(list))
    facts: list[tuple[Scope, Difference]] = field(default_factory=list)
    """What the two projects state differently."""
    lapsing: list[Confirmation] = field(default_factory=list)
    """An answer given on the old model does not hold for these."""

    @property
    def differs(self) -> bool:
        return bool(self.changes or self.facts or self.opened or self.closed or self.lapsing)


def compare(old: Review, new: Review) -> Revision:
    revision, differences = Revision(old, new), cache(_differences)
    before, after = _statuses(old), _statuses(new)
    clauses = {clause.key: clause for clause in (*old.clauses, *new.clauses)}
    for was, now in _pairs(old, new):
        member = now or was
        assert member
        if was and now:
            found = (*_identity(old, was, new, now), *differences(_group(was), _group(now)))
            change = Change("changed", now.kind, now.name, found) if found else None
        else:
            change = Change("added" if now else "removed", member.kind, member.name)
        if change and (member.element or change.differences):
            revision.changes[change].append(member)
        first, second = before.get(_group(was), {}), after.get(_group(now), {})
        for key in first | second:
            then, later = first.get(key, UNCHECKED), second.get(key, UNCHECKED if now else REMOVED)
            if then in FINDINGS or later in FINDINGS:
                still = revision.remaining if then == later else revision.opened
                turn = Turn(clauses[key], member.kind, member.name, then, later)
                (still if later in FINDINGS else revision.closed)[turn].append(member)
    revision.facts = list(_restated(old, new))
    covered = {each.clause.key: each.covers for each in old.confirmations}
    revision.lapsing = [c for c in new.confirmations if covered.get(c.clause.key, c.covers) != c.covers]
    return revision


def _restated(old: Review, new: Review) -> Iterator[tuple[Scope, Difference]]:
    before, after = (
        {(said.scope, said.name): said.fact for said in sorted(review.stated, key=lambda said: said.rank)}
        for review in (old, new)
    )
    for scope, name in sorted(before | after):
        was, now = before.get((scope, name)), after.get((scope, name))
        if not (was and now and was.equals(now)):
            yield scope, Difference(name, (), was.value if was else "", now.value if now else "")


def _pairs(old: Review, new: Review) -> Iterator[Pair]:
    """By where members stand, since programs number them anew. What is left is paired by id and mark."""
    olds: list[Either] = [*old.members, *old.not_checked]
    news: list[Either] = [*new.members, *new.not_checked]
    keys: tuple[Callable[[Review, Either], Hashable], ...] = (
        lambda review, m: (m.kind, m.id, _spots(review, m)),
        lambda review, m: (m.kind, _spots(review, m)),
        lambda _, m: (m.kind, m.id, m.name),
    )
    for key in keys:
        waiting = defaultdict(list)
        for member in olds:
            waiting[key(old, member)].append(member)
        unpaired = []
        for member in news:
            if same := waiting.get(key(new, member)):
                yield same.pop(), member
            else:
                unpaired.append(member)
        olds, news = [member for same in waiting.values() for member in same], unpaired
    yield from ((member, None) for member in olds)
    yield from ((None, member) for member in news)


def _spots(review: Review, member: Either) -> tuple[object, ...]:
    if member.element is None:
        return (member.storey,)
    return review.building.spots(member.element)


def _group(member: Either | None) -> Group | None:
    return member.group if isinstance(member, Reviewed) else None


def _identity(old: Review, was: Either, new: Review, now: Either) -> Iterator[Difference]:
    if was.name != now.name and now.element:
        yield Difference("mark", (), was.name, now.name)
    if _spots(old, was) != _spots(new, now):
        yield Difference("nodes", (), "", "")
    if was.element and now.element:
        for name in ("rotation", "offsets", "openings"):
            if getattr(was.element, name) != getattr(now.element, name):
                yield Difference(name, (), "", "")


def _differences(was: Group | None, now: Group | None) -> tuple[Difference, ...]:
    if not (was and now):
        return (Difference("checked", (), *("yes" if g else "no" for g in (was, now))),) if was or now else ()
    before, after = stated(was), stated(now)
    positions = defaultdict(list)
    for position, name in before | after:
        values = before.get((position, name), ""), after.get((position, name), "")
        if values[0] != values[1]:
            positions[name, *values].append(position)
    found = (
        Difference(n, () if len(at) == len(now.cuts) else tuple(at), a, b)
        for (n, a, b), at in positions.items()
    )
    return tuple(sorted(found))


def _statuses(review: Review) -> dict[Group | None, dict[str, str]]:
    found: dict[Group | None, dict[str, str]] = defaultdict(dict)
    for clause in review.clauses:
        for group, status in clause.statuses.items():
            found[group][clause.key] = status
    return found
