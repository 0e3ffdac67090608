"""What must hold for every bundled provision, over seeded members in and out of its limits."""

import random
from pathlib import Path

import pytest

from kitei.evaluate.inputs import read_inputs
from kitei.evaluate.member import Member, check_member
from kitei.model.shelf import Shelf
from members import BUNDLED, checked, how_many
from with_pint import evaluate_with_pint, quantity

EVERYTHING = Shelf([Path(__file__).parent.parent / "model" / "everything.kitei"])
DEMO = EVERYTHING.provision("demo.outer")
every_provision = pytest.mark.parametrize("provision", [*BUNDLED.values(), DEMO], ids=lambda p: p.name)
OTHER_UNITS = [
    ["mm", "cm", "m", "in", "ft"],
    ["mm^2", "cm^2", "m^2", "in^2"],
    ["N", "kN", "kgf", "tf", "kip"],
    ["MPa", "kgf/cm^2", "psi", "kN/m^2", "GPa"],
    ["kN*m", "tf*m", "kgf*cm", "kip*in"],
]


@every_provision
def test_the_same_member_in_any_units_gets_the_same_verdict_and_values(provision):
    rng = random.Random(2)
    for member in checked(provision, how_many(provision, 24)):
        inputs = {}
        for name, given in member.given.items():
            inputs[name] = given.typed
            if (type_ := member.provision.inputs[name].type).numeric:
                amount = quantity(given.value, type_.unit)
                for units in (units for units in OTHER_UNITS if amount.is_compatible_with(units[0])):
                    unit = rng.choice(units)
                    inputs[name] = f"{amount.m_as(unit)!r} {unit}"
        other = Member(member.provision, read_inputs(member.provision, inputs))
        assert (other.verdict, other.statuses, other.warnings) == (
            member.verdict,
            member.statuses,
            member.warnings,
        )
        for name in filter(member.has, member.provision.values):
            assert other.value(name) == pytest.approx(member.value(name), rel=1e-6, abs=1e-12), name


@every_provision
def test_the_engine_agrees_with_pint_quantities_throughout(provision):
    compared = 0
    for member in checked(provision, how_many(provision, 8)):
        for name, expected in evaluate_with_pint(member):
            step, found = member.provision.steps[name], member.run.values[name]
            if step.type.numeric:
                found, expected = found / step.type.unit.factor, expected.m_as(step.type.unit.pint_name)
            assert found == pytest.approx(expected, rel=1e-5, abs=1e-9), name
            compared += 1
    assert compared or all(step.open for step in provision.steps.values())


@every_provision
def test_leaving_out_a_required_input_never_earns_a_pass(provision):
    others = [member for member in checked(provision, how_many(provision, 8)) if member.verdict != "pass"]
    for member in others[:6]:
        for name in (name for name in member.given if member.provision.steps[name].required):
            inputs, step = member.typed_inputs(), member.provision.steps[name]
            if step.within:
                del inputs[step.within][member.provision.labels[step.within].index(step.label)][
                    step.short_name
                ]
            else:
                del inputs[name]
            assert check_member(provision, inputs).verdict != "pass", (name, inputs)
