"""What became of one member."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from kitei.errors import InputError
from kitei.evaluate.inputs import about_input
from kitei.evaluate.member import Member
from kitei.evaluate.verdict import Verdict
from kitei.explain.shown import show
from kitei.model.provision import Step
from kitei.model.unrolling import copies
from kitei.text import Text, language
from kitei.units.quantities import declared_unit, to_quantity
from kitei.units.unit import fit

_NOWHERE = 0, 1.0


class Shortcut:
    """A bound check's code for one set of inputs, and where each value is in what it gives."""

    def __init__(
        self,
        compiled: Callable[..., tuple[Any, ...]],
        values: Sequence[Step],
        check_fully: Callable[[Mapping[str, object]], Member],
        add: Callable[[str], None],
    ) -> None:
        self.compiled, self.check_fully, self.add = compiled, check_fully, add
        self.values = {step.name: (place, step) for place, step in enumerate(values, 1)}
        self.numbers: dict[tuple[str, object], tuple[int, float]] = {}
        """The place and the factor, for each single value and unit that has been asked for."""


class Result:
    """A verdict, the values behind it, and its explanation."""

    __slots__ = ("_found", "_shortcut", "_source")

    def __init__(self, member: Member) -> None:
        self._found: tuple[Any, ...] = (member.verdict,)
        """The verdict. A bound check adds some values, and leaves the rest until it is asked for."""
        self._shortcut: Shortcut | None = None
        self._source: Member | dict[str, object] = member

    @property
    def verdict(self) -> Verdict:
        verdict: Verdict = self._found[0]
        return verdict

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
        return _public(*self._held(name))

    def number(self, name: str, unit: object = None) -> Any:
        """A value as a plain float in this unit, or else in its own. For a list's items, a list of floats.

        Raises NoValueError where `result[name]` would.
        """
        if shortcut := self._shortcut:
            place, factor = shortcut.numbers.get((name, unit), _NOWHERE)
            if place and (value := self._found[place]) == value:
                return value / factor
        value, step = self._held(name)
        factor = _factor(step, unit)
        if isinstance(value, list):
            return [each / factor for each in value]
        if shortcut and name in shortcut.values and (unit is None or type(unit) is str):
            shortcut.numbers[name, unit] = shortcut.values[name][0], factor
        return value / factor

    def __contains__(self, name: str) -> bool:
        if (shortcut := self._shortcut) and name in shortcut.values:
            place, step = shortcut.values[name]
            if not step.within:
                return not math.isnan(self._found[place])
        elif shortcut:
            shortcut.add(name)
        member = self._member
        if within := self._list_of(name):
            return all(map(member.has, [within, *copies(member.provision, name)]))
        return name in member.provision.steps and member.has(name)

    __iter__ = None

    def __bool__(self) -> bool:
        raise TypeError("A result is neither true nor false. Compare its verdict with Verdict.PASS.")

    def extrapolated(self, name: str) -> Any:
        """What the formula gives although a limit is broken. It is not a result."""
        return _public(*self._held(name, extrapolated=True))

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
        return f"<Result {self._member.provision.name}: {self.verdict}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Result, (self._member,)

    @property
    def _member(self) -> Member:
        if not isinstance(source := self._source, Member):
            assert self._shortcut
            source = self._source = self._shortcut.check_fully(source)
        return source

    def _list_of(self, name: str) -> str:
        step = self._member.provision.declared.steps.get(name)
        return step.within if step else ""

    def _held(self, name: str, extrapolated: bool = False) -> tuple[Any, Step]:
        """A value in newtons and millimetres, or a list of them; and its step."""
        if (shortcut := self._shortcut) and name in shortcut.values:
            place, step = shortcut.values[name]
            value = self._found[place]
            # NaN stands for no value, and only the evaluator can say why. Nor is an absent list an empty one.
            if value and not any(map(math.isnan, value)) if step.within else value == value:
                return value, step
        elif shortcut:
            shortcut.add(name)
        member = self._member
        if self._list_of(name):
            return member.item_values(name, extrapolated), member.provision.declared.steps[name]
        return member.value(name, extrapolated), member.provision.steps[name]


def _public(value: Any, step: Step) -> Any:
    type_ = step.type
    if isinstance(value, list):
        import numpy as np

        return _public(np.array(value), step) if type_.numeric else [_public(each, step) for each in value]
    if type_.numeric:
        return to_quantity(value, type_.unit)
    return bool(value) if type_.kind == "truth" else show(value, type_).text


def _factor(step: Step, unit: object) -> float:
    try:
        if not step.type.numeric:
            raise InputError("not_a_number", Text("It is not a number.", "数値ではありません。"))
        return (step.type.unit if unit is None else fit(declared_unit(unit), step.type.unit)).factor
    except InputError as error:
        raise about_input(error, step) from None
