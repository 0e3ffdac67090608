"""The smallest changes of one input that make a member pass. Each is checked again as it is shown."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from kitei.errors import InputError
from kitei.evaluate.inputs import read_input
from kitei.evaluate.member import Member
from kitei.evaluate.verdict import Verdict
from kitei.explain.shown import show, show_in
from kitei.model.provision import Step
from kitei.model.types import GROUP_BASE, GROUP_PARTS
from kitei.review.dependence import upstream
from kitei.review.suggest.blocking_clause import Clause, obstacle
from kitei.review.suggest.items import numbers_the_items, of_few_items
from kitei.review.suggest.passing_ranges import Passing, absent_demands, inwards, passing, undecided
from kitei.text import LANGUAGES, Text
from kitei.units.showing import show_number, with_unit

DIGITS = 3


@dataclass(frozen=True)
class Fix:
    step: Step
    now: Text
    to: Text
    typed: str
    """Typed in place of the input, this passes."""
    change: float | None
    """As a share of the present size: -0.08 is 8 % less. None for a choice, or from zero."""
    clause: Clause | None
    """What stops a smaller change."""
    member: Member

    @property
    def percent(self) -> str:
        return (
            "" if self.change is None else f"{'+' * (self.change > 0)}{show_number(100 * self.change, 2)} %"
        )


def nearest_fixes(member: Member) -> list[Fix]:
    """From the smallest change, with demands last. Empty unless the member fails or is out of scope."""
    if member.verdict not in (Verdict.FAIL, Verdict.OUT_OF_SCOPE):
        return []
    return by_distance(
        fix for name in _worth_trying(member) for fix in fixes_in(member, passing(member, name, nearest=True))
    )


def why_no_fix(member: Member) -> Text:
    denied = (name for name, answer in member.confirmations.items() if not answer.answer)
    if listed := ", ".join(name for name in denied if member.statuses.get(name) == "fail"):
        return Text(
            f"No input makes up for a confirmation that is answered no: {listed}.",
            f"確認事項 {listed} が「いいえ」のため、入力を変えても適合になりません。",
        )
    return undecided(member, absent_demands(member) + member.missing) or Text(
        "No change of a single input makes it pass.", "入力を1つ変えるだけでは適合になりません。"
    )


def by_distance(fixes: Iterable[Fix]) -> list[Fix]:
    """A demand comes last: it is seldom the designer's to change."""

    def distance(fix: Fix) -> tuple[bool, float]:
        return fix.step.role == "demand", math.inf if fix.change is None else abs(fix.change)

    return sorted(fixes, key=distance)


def adjustable(member: Member) -> list[str]:
    return [name for name in member.provision.inputs if _describes(member, name)]


def _describes(member: Member, name: str) -> bool:
    """A fix is never a reading, a person's word, an override of a computed value, or an item's number."""
    step = member.provision.steps[name]
    if step.role in ("reading", "confirm", "list") or not step.in_force or member.run.gaps[name]:
        return False
    return (name in member.given or step.role != "value") and not numbers_the_items(member, step)


def fixes_in(member: Member, found: Passing) -> list[Fix]:
    """One for a number; the nearest option on each side; for a group, another count and another size."""
    step = found.step
    if member.verdict == Verdict.PASS or not _describes(member, step.name):
        return []
    own = float(member.run.values[step.name])
    if step.type.numeric:
        tries = [_numbers(found, own)]
    elif step.type.kind == "group":
        tries = _groups(found, own, obstacle(member.judgement))
    else:
        tries = _options(found, own, obstacle(member.judgement))
    fixes = (next(filter(None, (_checked(member, found, *tried) for tried in each)), None) for each in tries)
    return list({fix.typed: fix for fix in fixes if fix}.values())


def _worth_trying(member: Member) -> list[str]:
    """An input can mend the member only if every failed rule and broken limit may depend on it."""
    steps, judgement = member.provision.steps, member.judgement
    unmet = {name for name, status in member.statuses.items() if status == "fail"}
    unmet |= {name for name in member.run.plan.limits if judgement.broken[name] and not steps[name].inner}
    behind = [upstream(member.provision, [name]) for name in unmet]
    tried = [name for name in adjustable(member) if all(name in read for read in behind)]
    return of_few_items(member, tried)


Try = tuple[str, Clause | None]


def _numbers(found: Passing, own: float) -> Iterator[Try]:
    ends = [(within, within.low if within.low.value >= own else within.high) for within in found.ranges]
    for within, end in sorted(ends, key=lambda pair: abs(pair[1].value - own)):
        if found.step.type.kind == "count":
            yield f"{end.value:.0f}", end.clause
        elif math.isfinite(end.value):
            for number in inwards(within, end, found.unit, DIGITS, to_pass=True):
                yield with_unit(number, found.unit), end.clause


def _options(found: Passing, own: float, unmet: Clause | None) -> list[Iterator[Try]]:
    names = found.step.type.choice.names or ["no", "yes"]
    sides = names[: int(own)][::-1], names[int(own) + 1 :]
    return [((name, unmet) for name in side if name in found.options) for side in sides]


def _groups(found: Passing, own: float, unmet: Clause | None) -> list[Iterator[Try]]:
    count, size = (int(own) // GROUP_PARTS[part] % GROUP_BASE for part in ("count", "size"))
    names, options = found.step.type.choice.names, []
    for within in found.ranges:
        nearest = min(max(count, within.low.value), within.high.value)
        clause = unmet if nearest == count else (within.high if count > nearest else within.low).clause
        options.append(
            (abs(names.index(within.size) - size), abs(nearest - count), within.group(nearest), clause)
        )
    same_size = sorted(options, key=lambda option: option[:2])
    same_count = sorted(options, key=lambda option: (option[1], option[0]))
    return [(option[2:] for option in ordered) for ordered in (same_size, same_count)]


def _checked(member: Member, found: Passing, typed: str, clause: Clause | None) -> Fix | None:
    step, own = found.step, member.run.values[found.step.name]
    try:
        given = read_input(step, typed)
        fixed = member.with_input(step.name, given) if given else member
    except InputError:
        return None
    if not given or fixed.verdict != Verdict.PASS:
        return None
    if step.type.numeric:
        now, to = Text(show_in(own, found.unit, 6).of()), Text(typed)
    elif step.type.kind == "group":
        now, to = Text(member.given[step.name].typed if step.name in member.given else ""), Text(typed)
    else:
        now, to = (Text(*map(show(value, step.type).of, LANGUAGES)) for value in (own, given.value))
    change = (given.value - own) / abs(own) if step.type.numeric and own else None
    return Fix(step, now, to, typed, change, clause, fixed)
