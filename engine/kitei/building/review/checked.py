"""The members of a finished review, and the checks that were made on them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from kitei.building.facts import THIS_MEMBER, Facts, Origin
from kitei.building.geometry.drawings import Drawing, drawing
from kitei.building.model import Cut, Element
from kitei.building.words import where_in_member
from kitei.evaluate.member import Member
from kitei.evaluate.verdict import Verdict
from kitei.explain.trace import Trace
from kitei.model.provision import Provision, Step
from kitei.text import Text

FROM_THE_WORST = (
    "invalid", "fail", "out_of_scope", "incomplete", "not_judged", "computed", "pass", "not_applicable",
)  # fmt: skip


def worst(outcomes: Iterable[str]) -> str:
    """Of verdicts, or of statuses. Where there is none, nothing applied."""
    return min(outcomes, key=FROM_THE_WORST.index, default="not_applicable")


class Where(NamedTuple):
    """The part of a member, and the load, that a check is about. Each is empty if it does not matter."""

    position: str = ""
    direction: str = ""
    case: str = ""

    @property
    def text(self) -> Text:
        return where_in_member(*self)


@dataclass(eq=False)
class Calculation:
    """One provision on one set of inputs. All the checks with those inputs share it, and its trace."""

    provision: Provision
    member: Member | None
    """None if the inputs contradict each other."""
    error: Text | None = None

    @cached_property
    def trace(self) -> Trace | None:
        return Trace(self.member) if self.member else None


@dataclass(eq=False)
class Check:
    """A calculation as it bears on some members, with the origin of each input."""

    calculation: Calculation
    where: Where
    origins: dict[str, Origin]
    """By the input's name in the trace. Show one with `Reviewed.origin`, which fills in the member's id."""
    verdict: Verdict
    statuses: Mapping[str, str]
    """Show these and `verdict`. They are stricter than the calculation's where an input is known in part."""
    missing: tuple[str, ...] = ()
    unused: dict[str, Text] = field(default_factory=dict)
    """Why an input that the model has something for counts as not given."""
    refused: tuple[str, ...] = ()
    """Those of `unused` that the provision could not read."""
    items: Mapping[str, "Mapping[str, Reviewed]"] = field(default_factory=dict)
    """The storeys or members that each of its lists is made of, by their labels."""
    shared: bool = False
    """It is a storey's share of a check of the building, and has only that storey's statuses."""
    asked_as: Mapping[str, Step] = field(default_factory=dict)
    """Another provision's input that says the same: a column's `legs` in direction X are its `legs_x`."""

    @property
    def provision(self) -> Provision:
        return self.calculation.provision


@dataclass(eq=False)
class Group:
    """Members of one kind that have the same section, measurements and facts, and so the same checks."""

    kind: str
    cuts: Mapping[str, Cut]
    """All that the model says of them, by position."""
    members: "list[Reviewed]" = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)

    @property
    def verdict(self) -> Verdict:
        """A check that only computes, and leaves no rule unjudged, does not hide the others' pass."""
        verdicts = {check.verdict for check in self.checks}
        if Verdict.PASS in verdicts and not any("not_judged" in c.statuses.values() for c in self.checks):
            verdicts.discard(Verdict.COMPUTED)
        return Verdict(worst(verdicts))

    @property
    def first_facts(self) -> Facts:
        """Those of its first position, for whatever takes the member as a whole."""
        return next(iter(self.cuts.values())).facts

    @cached_property
    def drawings(self) -> dict[str, Drawing]:
        """By position. Empty for a storey or the building, and where the model gives no size."""
        return {at: found for at, cut in self.cuts.items() if (found := drawing(self.kind, cut))}


@dataclass(eq=False, slots=True)
class Reviewed:
    """A member, a storey or the building. `Review.outline` and `Review.place` say where a member is."""

    kind: str
    id: str
    name: str
    storey: str
    element: Element | None
    group: Group

    @property
    def verdict(self) -> Verdict:
        return self.group.verdict

    def origin(self, shared: Origin) -> Origin:
        if shared.id != THIS_MEMBER or self.element is None:
            return shared
        return shared._replace(id=self.id, line=self.element.line)


class NotChecked(NamedTuple):
    kind: str
    id: str
    name: str
    storey: str
    element: Element
    reason: Text


class NotMade(NamedTuple):
    """A check of the checklist that was not made, on some members or on any."""

    title: Text
    provision: str
    """Empty for a subject that no provision covers."""
    reason: Text
    members: tuple[Reviewed, ...] = ()
