"""What became of one member."""

from collections.abc import Callable
from typing import Any

from kitei.evaluate.member import Member
from kitei.evaluate.verdict import Verdict
from kitei.explain.shown import show
from kitei.model.types import Type
from kitei.model.unrolling import copies
from kitei.text import language
from kitei.units.quantities import to_quantity


class Result:
    """A verdict, the values behind it, and its explanation."""

    __slots__ = ("_checked", "_pending", "_verdict")

    def __init__(self, member: Member) -> None:
        self._verdict = member.verdict
        self._checked: Member | None = member
        self._pending: tuple[Callable[[dict[str, object]], Member], dict[str, object]] | None = None

    @property
    def verdict(self) -> Verdict:
        return self._verdict

    @property
    def id(self) -> str | None:
        return self._member.id

    @property
    def missing(self) -> list[str]:
        """The inputs that were left out and still matter."""
        return self._member.missing

    @property
    def checks(self) -> dict[str, str]:
        """The status of each limit, rule and confirmation. One over a list has its worst item's."""
        return self._member.checks

    @property
    def governing(self) -> str | None:
        """The check that decides the verdict, or comes nearest to failing."""
        name = self._member.governing
        return name and self._member.provision.steps[name].declared

    @property
    def utilisation(self) -> float | None:
        """That of the governing check: demand over capacity, so that 1 is just enough."""
        return self._member.utilisations.get(self._member.governing or "")

    def __getitem__(self, name: str) -> Any:
        """A pint quantity; a str for a choice; a bool for yes or no.

        A value of a list's items, such as "storeys.Ai", is an array in the order given.
        Raises NoValueError if the value is out of scope, does not apply, or lacks an input.
        """
        return self._public(name, extrapolated=False)

    def __contains__(self, name: str) -> bool:
        member = self._member
        if within := self._list_of(name):
            return all(map(member.has, [within, *copies(member.provision, name)]))
        return name in member.provision.steps and member.has(name)

    __iter__ = None

    def __bool__(self) -> bool:
        raise TypeError("A result is neither true nor false. Compare its verdict with Verdict.PASS.")

    def extrapolated(self, name: str) -> Any:
        """What the formula gives although a limit is broken. It is not a result."""
        return self._public(name, extrapolated=True)

    def passing_ranges(self, name: str) -> list[Any]:
        """Where one input may lie for the member to pass, with the others fixed.

        For a number, (low, high) pairs of quantities. For a choice, the options that pass.
        """
        from kitei.api.ranges import passing_ranges

        return passing_ranges(self._member, name)

    def to_dict(self) -> dict[str, Any]:
        """The record. `kitei.record_schema()` describes it."""
        from kitei.explain.record import record

        return record(self._member)

    def to_json(self) -> str:
        """The record, as `kitei check --format json` prints it."""
        from kitei.explain.record import to_json

        return to_json(self.to_dict())

    def to_text(self, lang: str = "en") -> str:
        """The explanation that the terminal shows."""
        from kitei.explain.terminal import explain_as_text

        return explain_as_text(self._member, language(lang))

    def to_html(self, lang: str = "en", *, fragment: bool = False) -> str:
        """The report as a self-contained page, or as a fragment to include in a page of your own."""
        from kitei.publish.report.reports import member_report

        return member_report(self._member, language(lang), fragment=fragment)

    def _repr_html_(self) -> str:
        return self.to_html(fragment=True)

    def __repr__(self) -> str:
        return f"<Result {self._member.provision.name}: {self._verdict}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Result, (self._member,)

    @property
    def _member(self) -> Member:
        """A bound check knows its verdict at once, and leaves the rest until it is asked for."""
        if self._checked is None:
            assert self._pending
            check, inputs = self._pending
            self._checked = check(inputs)
        return self._checked

    def _list_of(self, name: str) -> str:
        step = self._member.provision.declared.steps.get(name)
        return step.within if step else ""

    def _public(self, name: str, extrapolated: bool) -> Any:
        member = self._member
        if not self._list_of(name):
            value = member.value(name, extrapolated)
            return _public(value, member.provision.steps[name].type)
        import numpy as np

        values, type_ = member.item_values(name, extrapolated), member.provision.declared.steps[name].type
        return (
            _public(np.array(values), type_) if type_.numeric else [_public(each, type_) for each in values]
        )


def _public(value: Any, type_: Type) -> Any:
    if type_.numeric:
        return to_quantity(value, type_.unit)
    return bool(value) if type_.kind == "truth" else show(value, type_).text
