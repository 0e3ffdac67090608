"""Where one input may lie for a member to pass, with the others fixed. Only the verdict `pass` counts."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from typing import TYPE_CHECKING, NamedTuple

from kitei.errors import InputError
from kitei.evaluate.inputs import LARGEST, input_named
from kitei.evaluate.member import Member
from kitei.evaluate.verdict import INCOMPLETE, PASS
from kitei.model.operations import RELATIONS
from kitei.model.provision import Step
from kitei.model.types import GROUP_BASE, GROUP_PARTS
from kitei.review.suggest.blocking_clause import END_OF_SEARCH, Clause, domain_clause
from kitei.text import Text
from kitei.units.showing import magnitude, show_number
from kitei.units.unit import ONE, Unit

if TYPE_CHECKING:
    from kitei.review.suggest.probing import Probe
    from kitei.review.suggest.range_search import Edge

MOST_DIGITS = 12
MOST_IN_A_GROUP = 999
REACH = 10
"""Where each value is costly to try, the search goes to this many times the member's own."""
QUIET_REACH = 1000
"""And to this many times, where a solution turns to noise further out."""
MOST_CUTS = 400
LARGEST_COUNT = 1e15
"""Beyond it, floats no longer tell one count from the next."""


class End(NamedTuple):
    value: float
    """In newtons and millimetres; infinite if nothing ends the range. For a group, its count."""
    included: bool
    clause: Clause | None


class Range(NamedTuple):
    low: End
    high: End
    size: str = ""
    """For a group, the size and the number of layers at which these counts pass."""
    layers: int = 1

    def group(self, count: float) -> str:
        """As it is typed, with the count shared among the layers: 3+2-X."""
        each, more = divmod(int(count), self.layers)
        return "+".join(str(each + (layer < more)) for layer in range(self.layers)) + f"-{self.size}"


@dataclass
class Passing:
    step: Step
    unit: Unit
    """That in which the input was typed, or else its own."""
    ranges: list[Range] = field(default_factory=list)
    options: list[str] = field(default_factory=list)
    """For a choice or yes/no, those that pass."""
    refused: dict[str, Clause | None] = field(default_factory=dict)
    """The other options, and what stops each."""
    undecided: Text | None = None
    """Why no value can be said to pass, if that is for want of a rule or of another input."""
    needs: list[str] = field(default_factory=list)
    lifts: bool = False
    """Whether some value would exempt the member from a check that it does not meet. That is no fix."""


def passing(member: Member, name: str, nearest: bool = False) -> Passing:
    """With `nearest`, only the end of a number's ranges that is nearest to its own value is exact."""
    step, given = input_named(member.provision, name), member.given.get(name)
    if step.role == "list":
        why = Text("Name an input of one of its items.", "項目の入力を1つ指定してください。")
        raise InputError("bad_argument", why.at(name), name)
    found = Passing(step, given.unit if given and given.unit != ONE else step.type.unit)
    found.needs = [demand for demand in absent_demands(member) if demand != name]
    if member.run.plan.rules and not found.needs:
        from kitei.review.suggest.probing import Probe

        probe = Probe(member, name)
        own = float(member.run.values[name]) if not member.run.gaps[name] else None
        if step.type.numeric:
            found.ranges = _numbers(probe, own, found.unit, nearest)
        elif step.type.kind == "group":
            found.ranges = _groups(probe, own, nearest)
        else:
            _options(probe, found)
        found.lifts = probe.lifts
        if not found.ranges and not found.options:
            found.needs = member.inputs_in(probe.lacking)
    found.undecided = undecided(member, found.needs)
    return found


def absent_demands(member: Member) -> list[str]:
    absent = (name for name in member.run.plan.demands if name not in member.given)
    return [name for name in absent if not member.judgement.spared(name)]


def undecided(member: Member, needs: list[str]) -> Text | None:
    if not member.run.plan.rules:
        name = member.provision.name
        return Text(f"{name} has no rule to pass.", f"{name} には適否を判定する規定がありません。")
    listed = ", ".join(needs)
    why = Text(f"Nothing can pass without {listed}.", f"{listed} を入力しなければ適合にはなりません。")
    return why if needs else None


def _numbers(probe: "Probe", own: float | None, unit: Unit, nearest: bool) -> list[Range]:
    from kitei.review.suggest.range_search import NoiseError

    if probe.costly:
        return _within_reach(probe, own, unit, nearest, REACH)
    try:
        return _within_reach(probe, own, unit, nearest, math.inf)
    except NoiseError:
        return _within_reach(probe, own, unit, nearest, QUIET_REACH)


def _within_reach(probe: "Probe", own: float | None, unit: Unit, nearest: bool, times: float) -> list[Range]:
    from kitei.review.suggest.range_search import Axis, stretches

    step, whole = probe.step, probe.step.type.kind == "count"
    least, most = (0.0, LARGEST_COUNT) if whole else (-LARGEST, LARGEST)
    low = max([least, *(bound.value for bound in step.bounds if bound.relation in ">≥=")])
    high = min([most, *(bound.value for bound in step.bounds if bound.relation in "<≤=")])
    low, high = (math.ceil(low), math.floor(high)) if whole else (low, high)
    start = min(max(step.type.unit.factor if own is None else own, low), high)
    reach = times * (abs(start) or step.type.unit.factor)
    fix_in = unit.factor if nearest else None
    axis = Axis(max(low, -reach), min(high, reach), start, step.type.unit.factor, whole, probe.costly, fix_in)
    if math.isinf(times) and probe.provision.solves:
        axis = replace(axis, most_cuts=MOST_CUTS)

    def end(edge: "Edge", side: float) -> End:
        if edge.outside is None and abs(edge.value) >= most:
            return End(side * math.inf, False, None)
        value = edge.value if whole else magnitude(edge.value, unit) * unit.factor
        if edge.outside is None and abs(edge.value) >= reach:
            return End(value, True, END_OF_SEARCH)
        beyond = side * math.inf if edge.outside is None else edge.outside
        for bound in step.bounds:
            if not RELATIONS[bound.relation](beyond, bound.value):
                return End(value, edge.included, domain_clause(step, bound))
        clause = domain_clause(step) if edge.outside is None else probe.obstacle(probe.judged(beyond))
        return End(value, edge.included, clause)

    return [Range(end(first, -1), end(last, 1)) for first, last in stretches(probe.at, axis)]


def _groups(probe: "Probe", own: float | None, nearest: bool) -> list[Range]:
    """The counts that pass at each size. The layers stay as they are, unless nothing passes so."""
    from kitei.review.suggest.group_search import held, nearest_counts, passing_counts

    count, layers, size = (int(own or held(1, 1, 0)) // place % GROUP_BASE for place in GROUP_PARTS.values())

    def end(at: int, side: int, layers: int, size: int) -> End:
        if layers <= at + side <= MOST_IN_A_GROUP:
            return End(at, True, probe.obstacle(probe.judged(held(at + side, layers, size))))
        return End(math.inf, False, None) if side > 0 else End(at, True, None)

    names = probe.step.type.choice.names
    for tried in dict.fromkeys([layers, 1, 2]):
        if found := passing_counts(probe, (size, count), tried, MOST_IN_A_GROUP):
            return [
                Range(end(low, -1, tried, code), end(high, 1, tried, code), names[code], tried)
                for code, low, high in (nearest_counts(found, size, count) if nearest else found)
            ]
    return []


def _options(probe: "Probe", found: Passing) -> None:
    names = probe.step.type.choice.names
    for code, option in enumerate(names or ["no", "yes"]):
        judgement = probe.judged(float(code) if names else bool(code))
        clause = probe.obstacle(judgement)
        if judgement.verdict == PASS and not clause:
            found.options.append(option)
        else:
            found.refused[option] = clause
            probe.lifts |= clause is not None and clause.kind == "exemption"
            probe.lacking |= judgement.missing if judgement.verdict == INCOMPLETE else 0


def inwards(within: Range, end: End, unit: Unit, digits: int, to_pass: bool) -> Iterator[str]:
    """The end rounded towards the other, with ever more digits. `to_pass` steps off an excluded end."""
    low, high, exact = (Decimal(f"{e.value / unit.factor:.12g}") for e in (within.low, within.high, end))
    upwards = end is within.low
    for places in range(digits, MOST_DIGITS + 1):
        last_digit = Decimal(1).scaleb(exact.adjusted() + 1 - places)
        rounded = exact.quantize(last_digit, ROUND_CEILING if upwards else ROUND_FLOOR)
        if rounded == exact and to_pass and not end.included:
            rounded += last_digit if upwards else -last_digit
        if low < rounded < high or rounded == exact:
            yield show_number(float(rounded), MOST_DIGITS)
