import pytest

import kitei
from kitei.api.table import check_table

SHEAR = """
    input fy : N/mm^2 >= 0  plausible 200 N/mm^2 to 1500 N/mm^2
    input x : mm optional  plausible 50 mm to 2 m
    let k_own = 0.72
    let k : number unless given = k_own  plausible 0.5 to 1.2
    crosscheck given_k : k <= k_own  "The given k is no more than the formula's"
    let v = k * fy
    rule enough : v >= 0
"""


@pytest.mark.parametrize(
    ("given", "warnings", "words"),
    [
        ({"fy": "295 MPa"}, [], ""),
        ({"fy": "0 MPa"}, [], ""),
        ({"fy": "1500 MPa"}, [], ""),
        ({"fy": "3000 N/mm2"}, ["fy"], "fy = 3000 N/mm²: was it kgf/cm²?"),
        ({"fy": "295 kgf/cm2"}, ["fy"], "was it N/mm²?"),
        ({"x": "13 mm"}, ["x"], "was it cm?"),
        ({"x": "-130 mm"}, [], ""),
        ({"x": "9000 mm"}, ["x"], "10 times too large"),
        ({"k": 0.6}, [], ""),
        ({"k": 0.9}, ["given_k"], "Check the given value: The given k is no more"),
    ],
)
def test_a_slip_warns_and_is_named(written, given, warnings, words):
    provision, inputs = written(SHEAR), {"fy": "295 MPa"} | given
    result = provision.check(inputs)
    assert result.verdict == "pass"
    assert result.to_dict()["warnings"] == warnings
    assert words in result.to_text()
    assert ("Implausible" in result.to_html()) == bool(set(warnings) & {"fy", "x"})
    many = check_table(provision._provision, {n: [v, v] for n, v in inputs.items()})._members.warnings()
    assert many.labels[many.codes[0]] == ", ".join(warnings)


def test_an_input_inherits_the_range_of_the_one_that_it_feeds(written):
    provision = written("input fy : MPa\nuse s = shear(fy)\nlet v = s.v", shared="provision shear" + SHEAR)
    assert provision.check({"fy": "3000 MPa"}).to_dict()["warnings"] == ["fy"]


def test_what_only_a_crosscheck_reads_is_never_missed(written):
    provision = written("""
        input x : number
        input y : number
        let estimate = 1 / y
        crosscheck near : x <= estimate
        rule small : x <= 1
    """)
    assert provision.check({"x": 1}).verdict == "pass"
    assert provision.check({"x": 1, "y": 0}).verdict == "pass"


def test_a_range_is_of_sizes(written):
    with pytest.raises(kitei.ProvisionError, match="not a range of sizes"):
        written("input x : mm plausible 2 m to 5 mm")


def test_a_waived_rule_that_lacks_an_input_is_not_called_false(written):
    provision = written("input x : number\ninput y : yes/no\nrule r : x <= 1\nexception e to r : y")
    assert (
        provision.check({"y": True}).to_dict()["checks"]["r"]["finding"]["en"] == "not evaluated; waived by e"
    )


def test_a_pass_counts_what_it_left_unjudged(written):
    provision = written("input x : number optional\nrule a : 1 <= 2\nrule b : x <= 1\nrule c : x >= 0")
    assert "PASS, 2 NOT JUDGED" in provision.check({}).to_text()
