"""A bound check is `check`, only faster."""

import math
import random

import numpy as np
import pytest

import kitei
from members import BUNDLED, FRAMES, JOINT, awkward, how_many, seeds, to_compile, typed

PROVISIONS, COUNT = to_compile(), 8
NAME = "mochizuki.joint_shear"
UNITS = {name: text.split()[1] for name, text in JOINT.items()} | {"Q": "kgf"}
NUMBERS = {name: float(text.split()[0]) for name, text in JOINT.items()}


def outcome(check):
    try:
        return check().verdict
    except kitei.InputError as error:
        return [(fault.code, fault.input) for fault in error.errors]


def bound(model):
    steps = (step for step in model.steps.values() if step.open and step.type.numeric)
    return kitei.Provision(model).bind({step.name: step.type.unit.ascii for step in steps})


def both_ways(name):
    model, fast = BUNDLED[name], bound(BUNDLED[name])
    return (
        lambda member: outcome(lambda: fast(**member)),
        lambda member: outcome(lambda: kitei.check(name, typed(model, member))),
    )


def reading(result, step):
    try:
        return pytest.approx(result.number(step.name)) if step.type.numeric else result[step.name]
    except kitei.NoValueError as error:
        return error.code


@pytest.mark.parametrize("name", PROVISIONS)
def test_it_agrees_with_check_on_verdicts_values_and_errors(name):
    model = PROVISIONS[name]
    fast, full = bound(model), kitei.Provision(model).check
    for member in awkward(model, how_many(model, COUNT)):
        verdict = outcome(lambda: fast(**member))  # noqa: B023
        assert verdict == outcome(lambda: full(typed(model, member))), member  # noqa: B023
        if not isinstance(verdict, list):
            quick, slow = fast(**member), full(typed(model, member))
            for step in model.values.values():
                expected = reading(slow, step)
                assert (step.name in quick) == (step.name in slow)
                assert reading(quick, step) == getattr(expected, "expected", expected), (step.name, member)


@pytest.mark.parametrize("name", BUNDLED)
def test_it_agrees_on_both_sides_of_wherever_the_outcome_changes(name):
    fast, full = both_ways(name)
    rng, provision = random.Random(6), BUNDLED[name]
    examples = list(seeds(provision))
    for _ in range(how_many(provision, 3) if examples else 0):
        member = rng.choice(examples)
        moved = [n for n in member if provision.inputs[n].type.kind == "quantity"]
        if not moved:
            continue
        moved, start = rng.choice(moved), fast(member)
        near, far = member[moved], member[moved] * rng.choice([-1, 0.2, 5])
        if fast(member | {moved: far}) == start:
            continue
        for _ in range(45):
            middle = (near + far) / 2
            near, far = (middle, far) if fast(member | {moved: middle}) == start else (near, middle)
        for value in (near, far):
            assert fast(member | {moved: value}) == full(member | {moved: value}), (member, moved, value)


@pytest.mark.parametrize(
    "value",
    [0.0, -0.0, -1.0, 5e-324, 1e29, 1e31, math.inf, math.nan, 10**400, True, None, "x", [5.0], np.float32(5)],
    ids=lambda value: repr(value)[:16],
)
def test_it_treats_an_odd_value_as_check_does(written, value):
    provision = written("input a : number > 0\ninput n : count default 1\nrule r : n / a <= 1")
    for inputs in ({"a": value}, {"a": 2.0, "n": value}):
        assert outcome(lambda: provision.bind()(**inputs)) == outcome(lambda: provision.check(inputs))  # noqa: B023


def test_a_tie_on_a_limit_holds():
    fast = kitei.provision(NAME).bind(UNITS | {"t": "m", "overhang": "in"})
    assert fast(**NUMBERS | {"t": 0.254, "overhang": 30.0}).verdict == "computed"
    assert fast(**NUMBERS | {"t": 0.254, "overhang": 30.00001}).verdict == "out_of_scope"


def test_the_trace_is_that_of_check_and_keeps_to_the_inputs_of_its_own_call():
    fast = kitei.provision(NAME).bind(UNITS)
    first, _ = fast(**NUMBERS, Q=8000.0), fast(**NUMBERS, Q=9000.0)
    assert first.to_dict() == kitei.check(NAME, JOINT | {"Q": "8000 kgf"}).to_dict()


def test_wrong_units_are_refused_when_binding_and_missing_ones_when_calling():
    provision = kitei.provision(NAME)
    for units, fault in [({"fc": "mm"}, ("wrong_dimension", "fc")), ({"Fc": "MPa"}, ("unknown_input", "Fc"))]:
        assert outcome(lambda: provision.bind(units)) == [fault]  # noqa: B023
    assert outcome(lambda: provision.bind({"t": "cm"})(t=5.0, fc=30.0)) == [("no_unit", "fc")]


@pytest.fixture
def without_the_evaluator(monkeypatch):
    monkeypatch.setattr("kitei.api.provision.check_member", None)


def test_a_value_is_a_plain_float_in_any_unit(without_the_evaluator):
    fast = kitei.provision(NAME).bind(UNITS)
    for _ in range(2):
        result = fast(**NUMBERS, Q=None)
        assert "V" in result and "V" not in fast(**NUMBERS | {"overhang": 20.0})
        assert type(result.number("V")) is float
        assert result.number("V", "tf") == pytest.approx(8.19, abs=0.02)
        assert result.number("V", "kN") == pytest.approx(8.19 * 9.807, abs=0.2)
        assert result["V"].m_as("tf") == pytest.approx(8.19, abs=0.02)


def test_a_number_is_refused_where_the_quantity_is():
    fast = kitei.provision(NAME).bind(UNITS)
    assert fast(**NUMBERS).number("V", "kN") > 0
    for inputs, name, unit, code in [
        (NUMBERS | {"overhang": 20.0}, "V", "kN", "out_of_scope"),
        (NUMBERS | {"fy": None}, "V", "kN", "incomplete"),
        (NUMBERS, "W", "kN", "unknown_value"),
        (NUMBERS, "V", "mm", "wrong_dimension"),
        (NUMBERS, "restraint", None, "not_a_number"),
    ]:
        with pytest.raises(kitei.KiteiError) as refusal:
            fast(**inputs).number(name, unit)
        assert refusal.value.code == code


def test_it_takes_lists_confirmations_and_a_day(without_the_evaluator):
    frames = kitei.load(FRAMES)
    tower = frames.provision("frames.tower").bind({"storeys.weight": "tf", "storeys.strength": "tf"})
    upper, lower = {"level": 2, "weight": 100, "strength": 30}, {"level": 1, "weight": 200, "strength": 70}
    assert tower(storeys=[upper, lower]).number("W", "tf") == pytest.approx(300)
    assert tower(storeys=[upper, lower | {"soft": True}]).verdict == "incomplete"
    assert tower(storeys=[upper, lower | {"soft": True, "walled": {"answer": "no"}}]).verdict == "fail"
    member, units = {"b": 300, "h": 5, "pitch": 100}, {"b": "mm", "h": "m", "pitch": "mm"}
    column = frames.provision("frames.column")
    assert column.bind(units)(**member, tied={"answer": True, "by": "A"}).verdict == "pass"
    assert column.bind(units, on="2005-01-01")(**member, tied=True).verdict == "fail"


def test_a_list_that_is_changed_after_the_call_changes_no_result():
    tower = kitei.load(FRAMES).provision("frames.tower")
    storeys = [{"level": 1, "weight": 200, "strength": 70}]
    result = tower.bind({"storeys.weight": "tf", "storeys.strength": "tf"})(storeys=storeys)
    storeys[0]["strength"] = 1
    assert result.checks["strong"] == "pass"
    assert result.number("storeys.Q", "tf") == pytest.approx([40])
