"""Measured against calculated: how well a provision predicts a set of tests."""

import statistics
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from kitei.errors import InputError, NoValueError
from kitei.model.evidence import Specimens
from kitei.model.operations import RELATIONS
from kitei.model.provision import Provision, Step
from kitei.schedule.options import Extra, Options
from kitei.text import Text, did_you_mean, plain, quoted

if TYPE_CHECKING:
    from kitei.schedule.interpret.account import Reading
    from kitei.schedule.outcome import Checked
    from kitei.schedule.read.source import Upload

MEASURED = "measured"
BAND = 0.2
DEVIATIONS = 1.64
"""5 % of a normal distribution lies further than this below its mean."""


class Test(NamedTuple):
    label: Text
    measured: float | None
    """In the unit of the value that is measured, as `calculated` is."""
    calculated: float | None
    problem: Text | None
    """Why it has no ratio."""
    warnings: str
    """The tested ranges that it lies outside."""
    doubts: str
    """Its implausible inputs, and the cross-checks that it does not meet."""
    invalid: bool

    @property
    def ratio(self) -> float | None:
        return (
            self.measured / self.calculated
            if self.measured and self.calculated and not self.problem
            else None
        )


class Statistics(NamedTuple):
    n: int
    mean: float
    deviation: float | None
    """The sample standard deviation. One test has none."""
    within: float
    """The share of the ratios from 0.8 to 1.2."""

    @property
    def cov(self) -> float | None:
        return None if self.deviation is None else self.deviation / self.mean

    @property
    def reduction(self) -> float | None:
        return None if self.deviation is None else self.mean - DEVIATIONS * self.deviation


@dataclass
class Validation:
    provision: Provision
    step: Step
    tests: list[Test]
    reading: "Reading"
    specimens: Specimens | None = None

    @cached_property
    def statistics(self) -> Statistics | None:
        ratios = [ratio for test in self.tests if (ratio := test.ratio)]
        if not ratios:
            return None
        within = sum(RELATIONS["≤"](abs(ratio - 1), BAND) for ratio in ratios) / len(ratios)
        deviation = statistics.stdev(ratios) if len(ratios) > 1 else None
        return Statistics(len(ratios), statistics.fmean(ratios), deviation, within)

    @property
    def exit_code(self) -> int:
        """2 if a row is bad input, 3 if no test has a ratio. A test beyond the limits is no fault."""
        return 2 if any(test.invalid for test in self.tests) else 0 if self.statistics else 3


def summary(found: Statistics) -> list[tuple[Text, str]]:
    return [
        (Text("n", "試験体数"), str(found.n)),
        (Text("mean", "平均"), f"{found.mean:.3f}"),
        (Text("CoV", "変動係数"), "–" if found.cov is None else f"{100 * found.cov:.1f} %"),
        (Text("within ±20 %", "±20 % 以内"), f"{100 * found.within:.1f} %"),
        (Text("m − 1.64σ"), "–" if found.reduction is None else f"{found.reduction:.3f}"),
    ]


def validate_specimens(
    provision: Provision, specimens: Specimens, options: Options | None = None, result: str | None = None
) -> Validation:
    """One of the provision's own sets. What `options` gives takes the place of the set's own `given`."""
    from kitei.schedule.read.source import Upload

    options = options or Options()
    options = replace(options, given={**specimens.given, **options.given})
    file = Upload(specimens.file, specimens.table.encode())
    return replace(_validated(provision, file, options, result or specimens.measure), specimens=specimens)


def validate_file(provision: Provision, file: str, options: Options, result: str | None = None) -> Validation:
    """A user's tests; or one of the provision's own sets, if the file is a copy of it."""
    if specimens := _own_set(provision, file):
        return validate_specimens(provision, specimens, options, result)
    return _validated(provision, file, options, result or _measure(provision, options.mapping))


def _own_set(provision: Provision, file: str) -> Specimens | None:
    try:
        path = Path(file)
        sizes = [len(specimens.table.encode()) for specimens in provision.specimens]
        if not path.is_file() or path.stat().st_size > 2 * max(sizes, default=0):
            return None
        lines = path.read_bytes().decode("utf-8-sig").splitlines()
    except (OSError, ValueError):
        return None  # the schedule's reader says what is wrong with it
    return next(
        (specimens for specimens in provision.specimens if specimens.table.splitlines() == lines), None
    )


def _measurable(provision: Provision) -> list[str]:
    return [name for name, step in provision.values.items() if step.type.numeric and not step.within]


def _measure(provision: Provision, mapping: Mapping[str, str]) -> str:
    """The value that a column is mapped to; or else the only result; or else what its specimens measure."""
    known = _measurable(provision)
    mapped = [name for name in map(plain, mapping.values()) if name in known]
    results = [name for name in provision.results if name in known]
    # A column mapped to a value that can be given may be meant to give it, so that is the last resort.
    computed = [name for name in mapped if name not in provision.inputs]
    for names in (computed, results, [specimens.measure for specimens in provision.specimens], mapped):
        if len(set(names)) == 1:
            return names[0]
    listed = ", ".join(results or known)
    why = Text(
        f"Say with --result which value the tests measure: {listed}.",
        f"実験値と比べる値を --result で指定してください（{listed}）。",
    )
    none = Text(
        f"{provision.name} calculates no number.", f"{provision.name} には比較できる算定値がありません。"
    )
    raise InputError("bad_argument", why if known else none)


def _validated(provision: Provision, file: "str | Upload", options: Options, name: str) -> Validation:
    from kitei.schedule.checking import check_file

    known = _measurable(provision)
    if name not in known:
        why = Text(
            f"{provision.name} calculates no number {quoted(name)}.",
            f"{provision.name} に算定値 {quoted(name)} はありません。",
        )
        raise InputError("unknown_value", why.then(did_you_mean(name, known)), name)
    step = provision.steps[name]
    # The result's name stands for the measured column. Read as an input, it would be compared with itself.
    if name in options.given:
        why = Text(
            "It is compared with the tests, so it cannot be given.", "実験値と比べる値は入力できません。"
        )
        raise InputError("bad_argument", why.at(name), name)
    calculating = replace(provision, inputs={n: s for n, s in provision.inputs.items() if n != name})
    aliases = ("実験値", "実測値", name, *(f"{name}_{mark}" for mark in ("test", "exp", MEASURED)))
    options = replace(
        options,
        mapping={column: MEASURED if plain(to) == name else to for column, to in options.mapping.items()},
        units={MEASURED if plain(of) == name else of: unit for of, unit in options.units.items()},
        extra={MEASURED: Extra(step.type.unit, aliases)},
    )
    checked = check_file(calculating if step.open else provision, file, options)
    calculated, warnings = checked.members.values(name).tolist(), checked.members.warnings()
    tests, tested = [], provision.having("tested")
    for index, pair in enumerate(zip(checked.extra[MEASURED].tolist(), calculated, strict=True)):
        test, value = (number if number == number else None for number in pair)
        warned = list(filter(None, warnings.labels[warnings.codes[index]].split(", ")))
        outside = ", ".join(each for each in warned if each in tested)
        doubts = ", ".join(each for each in warned if each not in tested)
        problem = _problem(checked, index, name, test, value)
        invalid = checked.verdict(index) == "invalid" or index in checked.extra_problems
        tests.append(Test(checked.label(index), test, value, problem, outside, doubts, invalid))
    return Validation(provision, step, tests, checked.reading)


def _problem(
    checked: "Checked", index: int, name: str, test: float | None, value: float | None
) -> Text | None:
    try:
        if value is None:
            checked.member(index).value(name)
    except (InputError, NoValueError) as error:
        return Text(*(" ".join(words.splitlines()) for words in error.text))
    if index in checked.extra_problems:
        return checked.extra_problems[index].text
    if test is None:
        return Text("It has no measured value.", "実験値がありません。")
    if not value or test / value <= 0:
        return Text("The ratio is not a positive number.", "実験値／計算値が正の数になりません。")
    return None
