import pytest

import kitei
from members import JOINT


@pytest.mark.parametrize(
    ("name", "typed", "code"),
    [
        ("fc", 289, "no_unit"),
        ("fc", "289", "no_unit"),
        ("fc", "289 cm", "wrong_dimension"),
        ("fc", "289 kgf/cm^9000", "unknown_unit"),
        ("fc", "nan MPa", "not_a_number"),
        ("fc", "1e999 MPa", "out_of_domain"),
        ("fc", True, "not_a_number"),
        ("fc", [289], "not_a_number"),
        ("As", "-1 cm^2", "out_of_domain"),
        ("t", "0 mm", "out_of_domain"),
        ("overhang", 0, "no_unit"),
        ("fyy", "400 MPa", "unknown_input"),
    ],
)
def test_bad_input_names_the_input(name, typed, code):
    with pytest.raises(kitei.InputError) as refused:
        kitei.check("mochizuki.joint_shear", JOINT | {name: typed})
    assert (refused.value.input, refused.value.code) == (name, code)
    assert name in refused.value.message("en")
    assert name in refused.value.message("ja")


def test_every_fault_is_reported_at_once():
    with pytest.raises(kitei.InputError, match="Did you mean 'overhang'") as refused:
        kitei.check("mochizuki.joint_shear", {"fc": "1", "overhng": "1 cm"})
    assert [error.input for error in refused.value.errors] == ["fc", "overhng"]


def test_a_mistyped_provision_gets_a_suggestion():
    for typed in ("mochizuki.joint_sheer", "joint_shear", "../mochizuki.joint_shear"):
        with pytest.raises(kitei.UnknownProvisionError, match=r"Did you mean 'mochizuki\.joint_shear'"):
            kitei.check(typed, JOINT)


@pytest.mark.parametrize(
    ("type_", "typed"), [("%", 0.4), ("deg", 135), ("count", 2.5), ("count", -1), ("number", float("nan"))]
)
def test_a_number_that_could_mislead_is_refused(written, type_, typed):
    with pytest.raises(kitei.InputError):
        written(f"input x : {type_}  let y = x").check({"x": typed})


def test_the_trace_says_when_a_tonne_was_taken_as_a_force():
    assert "read as tf" in kitei.check("mochizuki.joint_shear", JOINT | {"Q": "8 t"}).to_text()
    assert "read as" not in kitei.check("mochizuki.joint_shear", JOINT | {"Q": "8 tf"}).to_text()


def test_a_ratio_may_be_typed_as_one_in_so_many(written):
    provision = written("input r : %\ninput n : count optional\ninput b : mm optional\nlet twice : % = 2 * r")
    assert [provision.check({"r": typed})["twice"].m for typed in ("1/200", "１／２００")] == [1, 1]
    for inputs in ({"r": "1/0"}, {"r": "4/2"}, {"n": "1/1"}, {"b": "1/2"}):
        with pytest.raises(kitei.InputError, match="not a number"):
            provision.check(inputs)
