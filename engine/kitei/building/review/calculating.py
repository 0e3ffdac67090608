"""From inputs to a check. Equal inputs are evaluated once."""

from collections.abc import Collection, Mapping
from typing import Any

from kitei.building.project.answers import Answer
from kitei.building.review.checked import Calculation, Check, Where, worst
from kitei.building.review.feeding import Fed
from kitei.errors import InputError
from kitei.evaluate.member import check_member
from kitei.evaluate.verdict import Verdict
from kitei.model.provision import Provision
from kitei.text import Text

_MOST_TRIALS = 8


class Calculator:
    def __init__(self) -> None:
        self._done: dict[tuple[object, ...], Calculation] = {}

    def check(self, provision: Provision, fed: Fed, where: Where, answers: Mapping[str, Answer]) -> Check:
        """A fact that is known in part is left out, unless what is known already fails a rule."""

        def without(names: Collection[str]) -> Calculation:
            typed = {name: fact.value for name, fact in fed.facts.items() if name not in names}
            return self._calculation(provision, typed, fed.labels, answers)

        partial = [name for name, fact in fed.facts.items() if fact.partial]
        left_out, sure = partial, without(partial)
        if partial and (failed := _failed(without(()))) - _failed(sure):
            left_out = []
            for name in partial[:_MOST_TRIALS]:
                left_out += [name] if _failed(without([*left_out, name])) >= failed else []
        calculation = without(left_out) if partial else sure
        origins = {name: fact.origin for name, fact in fed.facts.items() if name not in left_out}
        unused = {name: _in_part(fed.facts[name].value) for name in left_out} | fed.refused
        check = Check(
            calculation, where, origins, Verdict.INVALID, {}, (), unused, (*fed.refused,), fed.items
        )
        check.asked_as = fed.asked_as
        if calculation.member is None:
            check.statuses = {name: "invalid" for name, step in provision.checks.items() if not step.guard}
            return check
        check.verdict, check.statuses = calculation.member.verdict, calculation.member.statuses
        check.missing = tuple(name for name in calculation.member.missing if name not in fed.awaited)
        if calculation is not sure and sure.member:
            surely = sure.member.statuses
            check.statuses = {n: s if s == "fail" else surely.get(n, s) for n, s in check.statuses.items()}
        _doubt_defaults(check, [*check.unused, *fed.unassumed])
        return check

    def _calculation(
        self,
        provision: Provision,
        typed: dict[str, str],
        labels: dict[str, list[str]],
        answers: Mapping[str, Answer],
    ) -> Calculation:
        key = (
            provision,
            *typed.items(),
            *((name, *each) for name, each in labels.items()),
            *answers.values(),
        )
        if key not in self._done:
            inputs = _nested(typed, labels) | {name: answer.typed for name, answer in answers.items()}
            try:
                self._done[key] = Calculation(provision, check_member(provision, inputs))
            except InputError as error:
                self._done[key] = Calculation(provision, None, error.text)
        return self._done[key]


def _nested(typed: dict[str, str], labels: dict[str, list[str]]) -> dict[str, Any]:
    items = {name: {label: {"id": label} for label in each} for name, each in labels.items()}
    inputs: dict[str, Any] = {name: list(each.values()) for name, each in items.items()}
    for name, value in typed.items():
        listed, _, rest = name.partition("[")
        label, _, input = rest.rpartition("].")
        (items[listed][label] if rest else inputs)[input or name] = value
    return inputs


def _failed(calculation: Calculation) -> set[str]:
    statuses = calculation.member.statuses if calculation.member else {}
    return {name for name, status in statuses.items() if status == "fail"}


def _in_part(value: str) -> Text:
    return Text(
        f"The model gives {value} for a part of the member, and leaves the rest open.",
        f"モデルから分かるのは部材の一部の値（{value}）だけです。",
    )


def _doubt_defaults(check: Check, names: list[str]) -> None:
    """No rule may pass or fail on the default of one of these inputs."""
    member = check.calculation.member
    assert member
    defaulted = [n for n in names if n in member.provision.steps and not member.provision.steps[n].required]
    if not defaulted:
        return
    statuses = dict(check.statuses)
    for rule in statuses:
        read = [name for name in defaulted if member.judgement.upstream({rule: True}).get(name)]
        if read and statuses[rule] != "out_of_scope":
            statuses[rule] = "incomplete"
            check.missing = tuple(dict.fromkeys([*check.missing, *read]))
    if statuses != check.statuses:
        check.statuses, check.verdict = statuses, Verdict(worst(statuses.values()))
