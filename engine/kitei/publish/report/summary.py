"""The rows of a schedule's summary: one for each member, by its governing load case."""

from collections.abc import Mapping
from typing import NamedTuple

from kitei.evaluate.verdict import Verdict
from kitei.explain.shown import Shown, show, show_in
from kitei.model.provision import Step
from kitei.schedule.outcome import Checked
from kitei.schedule.write.remarks import unjudged, warning_messages
from kitei.units.systems import in_si
from kitei.units.unit import Unit

_MOST_RESULTS = 2
_MOST_OTHER_CASES = 3


class Traced(NamedTuple):
    anchor: str = ""
    remarks: tuple[str, ...] = ()
    governing: Step | None = None
    """The item's own check, where it is one over a list."""


class Case(NamedTuple):
    name: str
    anchor: str
    """Of its trace, if it has one."""
    verdict: Verdict
    governing: Step | None
    utilisation: float | None


class Row(NamedTuple):
    id: str
    number: int
    rank: int
    worst: Case
    cases: list[Case]
    """All of them from the worst, if they are listed."""
    unjudged: int
    results: list[Shown | None]
    remarks: list[str]
    warnings: list[str]
    other_reading: bool


class Summary:
    def __init__(self, checked: Checked, traced: Mapping[int, Traced], si: bool, lang: str) -> None:
        self.checked, self.traced, self.lang = checked, traced, lang
        members, provision = checked.members, checked.provision
        steps = (provision.values[name] for name in provision.results if name in provision.values)
        results = [step for step in steps if not step.within][:_MOST_RESULTS]
        self.results = [(step, in_si(step.type.unit) if si else step.type.unit) for step in results]
        self._values = [members.values(step.name) for step in results]
        self._governing, self._used = members.governing(), members.utilisation()
        self._warnings, self._unjudged = warning_messages(members, lang), unjudged(members)
        self._readings = members.other_readings().codes

    def row(self, index: int, with_cases: bool) -> Row:
        checked = self.checked
        cases = cases_of(checked, index)
        remarks = list(self.traced.get(index, Traced()).remarks)
        if problem := checked.problem(index):
            remarks = [error.message(self.lang) for error in problem.errors]
        numbers = (float(column[index]) for column in self._values)
        return Row(
            id=checked.ids[index] or "",
            number=int(checked.rows[index]),
            rank=int(checked.members.verdicts[index]),
            worst=self._case(index),
            cases=[self._case(case) for case in cases] if with_cases and cases[1:] else [],
            unjudged=int(self._unjudged[cases].max()) * (checked.verdict(index) == Verdict.PASS),
            results=[_shown(number, *result) for number, result in zip(numbers, self.results, strict=True)],
            remarks=remarks,
            warnings=self._warned(cases),
            other_reading=bool(self._readings[cases].any()),
        )

    def _case(self, index: int) -> Case:
        traced, used = self.traced.get(index, Traced()), float(self._used[index])
        governing = self.checked.provision.steps.get(self._governing.labels[self._governing.codes[index]])
        name, verdict = self.checked.case(index), self.checked.verdict(index)
        return Case(
            name, traced.anchor, verdict, traced.governing or governing, used if used == used else None
        )

    def _warned(self, cases: list[int]) -> list[str]:
        """A slip in a case that does not govern may be why it does not, so it is told too."""
        said: dict[str, str] = {}
        for case in cases:
            if words := self._warnings[case]:
                said.setdefault(words, words if case == cases[0] else f"[{self.checked.case(case)}] {words}")
        return [*said.values()][: _MOST_OTHER_CASES + 1] + ["…"] * (len(said) > _MOST_OTHER_CASES + 1)


def cases_of(checked: Checked, index: int) -> list[int]:
    """The rows of this one's member, from the worst."""
    return [index] if checked.envelope is None else checked.envelope.cases_with(index)


def _shown(number: float, step: Step, unit: Unit) -> Shown | None:
    if number != number:
        return None
    value = number * step.type.unit.factor
    return show_in(value, unit) if step.type.numeric else show(value, step.type)
