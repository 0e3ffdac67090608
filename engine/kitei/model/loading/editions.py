"""A provision once for each stretch of time in which its statements, and all that it uses, stay the same."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from datetime import date, timedelta

from kitei.model.loading.annotations import read_period
from kitei.model.loading.draft import EVIDENCE, Draft, named
from kitei.model.loading.evidence import with_evidence
from kitei.model.loading.provisions import MOST_INPUTS, Finder, build_provision
from kitei.model.loading.scope import AlreadyReportedError, Scope
from kitei.model.provision import Edition, Provision, Step
from kitei.syntax.source import Mistake
from kitei.syntax.tree import Node

MOST_EDITIONS = 50
_DAY = timedelta(days=1)


@dataclass
class _Built:
    since: date
    until: date
    provision: Provision
    scope: Scope


def in_force(statements: Iterable[Node], day: date) -> list[Node]:
    """An item's statement goes with its list."""
    periods = ((node, *read_period(node)) for node in statements)
    held = [node for node, since, until in periods if (since or day) <= day <= (until or day)]
    lists = {"", *(node.name for node in held if node.kind == "list")}
    return [node for node in held if node.within in lists]


def build_editions(
    draft: Draft, shared: list[Node], new_scope: Callable[[], Scope], find: Finder
) -> Provision:
    """The latest edition, which knows the others."""
    first, last = _life(draft, new_scope())
    starts = {first} | _changes([*draft.statements, *shared])
    built: dict[date, _Built] = {}
    while waiting := [day for day in starts if first <= day <= last and day not in built]:
        if len(starts) > MOST_EDITIONS:
            raise Mistake(f"a provision has at most {MOST_EDITIONS} editions", draft.heading.span)
        day = max(waiting)
        built[day] = _build_on(day, draft, shared, new_scope(), find, starts)
    editions = _one_after_another(built, last)
    if not editions:
        raise Mistake("this provision holds on no day", draft.heading.span, fix="look at `from` and `until`")
    _refuse_unreachable(draft, editions[-1].until, last)
    every_input = {n: step for each in editions for n, step in each.provision.steps.items() if step.open}
    for each in editions:
        each.provision = _accepting(every_input, each.provision)
    latest = editions[-1]
    seen = {name: step for each in editions for name, step in each.provision.steps.items() if step.in_force}
    evidence = with_evidence(latest.provision, draft, replace(latest.scope, steps=seen))
    if latest.scope.faulty:
        raise AlreadyReportedError
    if (latest.since, latest.until) == (date.min, date.max):
        return evidence
    for each in editions:
        provision = replace(each.provision, editions=evidence.editions, examples=evidence.examples)
        since, until = (None if day in (date.min, date.max) else day for day in (each.since, each.until))
        evidence.editions.append(Edition(since, until, evidence if each is latest else provision))
    return evidence


def _refuse_unreachable(draft: Draft, ended: date, last: date) -> None:
    """An earlier edition would be taken for the latest."""
    for node in (node for node in draft.statements if node.kind not in EVIDENCE):
        if (since := read_period(node)[0]) and ended < since <= last:
            message = f"this begins on {since}, but a provision that is used here ended on {ended}"
            raise Mistake(
                message, node.one("since").span, fix=f"add `until {ended}` to that `use` or `include`"
            )


def _life(draft: Draft, scope: Scope) -> tuple[date, date]:
    """Where neither provision nor document says, it begins with its earliest dated statement."""
    since, until = read_period(draft.heading)
    # That an input was dropped says nothing of when the provision began.
    stated = (node for node in draft.statements if node.kind != "input" or read_period(node)[0])
    periods = [period for period in map(read_period, stated) if any(period)]
    earliest = min((begins or date.min for begins, _ in periods), default=date.min)
    document = scope.document.heading.about
    return since or document.since or earliest, until or document.until or date.max


def _changes(statements: Iterable[Node]) -> set[date]:
    periods = [read_period(node) for node in statements if node.kind not in EVIDENCE]
    return {since for since, _ in periods if since} | {until + _DAY for _, until in periods if until}


def _build_on(
    day: date, draft: Draft, shared: list[Node], scope: Scope, find: Finder, starts: set[date]
) -> _Built:
    """Adds to `starts` the days on which a used provision changes."""
    used: list[Edition] = []

    def find_on_the_day(word: Node, scope: Scope) -> Provision:
        other = find(word, scope)
        if not other.editions:
            return other
        starts.update(edition.since for edition in other.editions[1:] if edition.since)
        begun = [edition for edition in other.editions if (edition.since or day) <= day]
        used.append(begun[-1] if begun else other.editions[0])
        return used[-1].provision

    then = Draft(draft.heading, in_force(draft.statements, day))
    lapsed = {*draft.statements, *shared} - {*then.statements, *in_force(shared, day)}
    scope.lapsed = {node.name: day for node in lapsed if node.find("NAME")}
    provision = build_provision(then, named(in_force(shared, day), scope), scope, find_on_the_day)
    if scope.faulty:
        scope.faulty |= scope.lapsed.keys()  # an example may be of another edition
        with_evidence(provision, draft, scope)  # for its own mistakes
        raise AlreadyReportedError
    since = max([day, *(edition.since or day for edition in used)])
    return _Built(since, min([date.max, *(edition.until or date.max for edition in used)]), provision, scope)


def _one_after_another(built: dict[date, _Built], last: date) -> list[_Built]:
    days = sorted(built)
    editions: list[_Built] = []
    for day, end in zip(days, [*(day - _DAY for day in days[1:]), last], strict=False):
        this = replace(built[day], until=min(built[day].until, end))
        if this.since > this.until:
            continue
        before = editions[-1] if editions else None
        if before and before.provision.digest == this.provision.digest and before.until + _DAY == this.since:
            this.since = editions.pop().since
        editions.append(this)
    return editions


def _accepting(every_input: dict[str, Step], provision: Provision) -> Provision:
    others = {
        name: replace(step, body=None, optional=True, plausible=None, under=(), in_force=False)
        for name, step in every_input.items()
        if name not in provision.steps
    }
    if not others:
        return provision
    if len(every_input) > MOST_INPUTS:
        raise Mistake(f"a provision has at most {MOST_INPUTS} inputs, over all its editions", provision.span)
    inputs = provision.inputs | {name: step for name, step in others.items() if not step.within}
    return replace(provision, steps=provision.steps | others, inputs=inputs)
