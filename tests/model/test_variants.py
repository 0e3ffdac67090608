"""One provision built on another."""

import pytest

import kitei

BASE = """
provision base  @ "§6"
input f : MPa > 0
input A : mm^2 > 0
input gamma : number > 0 default 1.5
demand N : kN
let alpha = 1.0  @ "§3"
let fd : MPa = alpha * f / gamma
let NR : kN = fd * A
limit ordinary : f <= 90 MPa
rule strong : N <= NR
"""
MEMBER = {"f": "30 MPa", "A": "10000 mm2", "N": "190 kN"}


def test_a_variant_replaces_a_value_and_the_trace_says_by_which_clause(written):
    result = written('include base\nreplace alpha = 0.85 @ "NA.3"' + BASE).check(MEMBER)
    assert (result.verdict, result["NR"].m) == ("fail", pytest.approx(170))
    [step] = (step for step in result.to_dict()["steps"] if step["name"] == "alpha")
    assert step["citation"]["en"] == "NA.3"
    assert step["details"][0]["en"] == "It replaces α = 1 of doc.base §3."


def test_it_can_replace_a_default_a_limit_and_a_rule(written):
    assert written("include base\nreplace gamma = 2" + BASE).check(MEMBER)["NR"].m == 150
    assert (
        written("include base\nreplace ordinary = f <= 24 MPa" + BASE).check(MEMBER).verdict == "out_of_scope"
    )
    assert written("include base\nreplace strong = N <= 0.9 * NR" + BASE).check(MEMBER).verdict == "fail"


def test_an_input_that_is_replaced_can_no_longer_be_given(written):
    provision = written("include base\ninput b : mm > 0\nreplace A = b ^ 2" + BASE)
    assert provision.check({"f": "30 MPa", "b": "200 mm"})["NR"].m == 800
    with pytest.raises(kitei.InputError, match="computed"):
        provision.check(MEMBER)


def test_a_variant_of_a_variant_and_a_variant_in_use(written):
    annex = "provision annex\ninclude base\nreplace alpha = 0.85" + BASE
    assert written(f"include annex\nreplace alpha = 0.6\n{annex}").check(MEMBER)["NR"].m == 120
    used = written(f"use a = annex(f = 30 MPa, A = 10000 mm^2)\nlet NR = a.NR\n{annex}")
    assert used.check({})["NR"].m == pytest.approx(170)


def test_a_replacement_changes_the_digest(written):
    digests = {
        written(f"include base\nreplace alpha = {a}" + BASE).check({}).to_dict()["digest"] for a in (1, 2)
    }
    assert len(digests) == 2


def test_a_binding_may_read_a_value_of_the_used_provision_that_does_not_depend_on_it(written):
    provision = written("use s = base(f = 30 MPa, A = 100 kN / s.fd)\nlet NR = s.NR" + BASE)
    assert provision.check({})["NR"].m == pytest.approx(100)
    with pytest.raises(kitei.ProvisionError, match="depend on each other"):
        written("use s = base(f = 30 MPa, A = s.NR / s.fd)" + BASE)
