from itertools import islice

import pytest

from kitei.evaluate.member import check_member
from kitei.review.suggest.fixes import nearest_fixes, why_no_fix
from kitei.review.suggest.pending import once_confirmed
from kitei.review.suggest.sensitivity import sensitivities
from kitei.review.suggest.suggestions import Suggestions
from members import BUNDLED, JOINT, checked

PAPERS = ("masuo", "mochizuki", "shibata", "tabata", "tsuno")
"""A code's example may fail with other inputs left out, and then no one change makes it pass."""


@pytest.fixture
def member(written):
    return lambda statements, shared="", **inputs: written(statements, shared).check(inputs)._member


def typed(member):
    return [f"{fix.step.name}={fix.typed}" for fix in nearest_fixes(member)]


@pytest.mark.parametrize(
    ("rule", "fix"),
    [
        ("x <= 14.8999 mm", "14.8 mm"),
        ("x >= 140.001 mm", "141 mm"),
        ("x <= 15 mm", "15 mm"),
        ("x < 15 mm", "14.9 mm"),
        ("x == 27.125 mm", "27.125 mm"),
        ("123.456 mm < x < 123.458 mm", "123.457 mm"),
        ("x < 10 mm or x > 101 mm", "102 mm"),
        ("x < 0 mm", "-0.01 mm"),
        ("x ^ 3 >= 8000000 mm^3", "200 mm"),
        ("x ^ 3 > 8000000 mm^3", "201 mm"),
        ("x == 87.125 mm or x > 150 mm", "87.125 mm"),
    ],
)
def test_a_fix_is_the_nearest_and_is_rounded_to_the_safe_side(member, rule, fix):
    assert typed(member(f"input x : mm\nrule r : {rule}", x="100 mm")) == [f"x={fix}"]


def test_a_fix_is_in_the_unit_that_was_typed(member):
    assert typed(member("input x : mm\nrule r : x <= 100 mm", x="5 in")) == ["x=3.93 in"]


def test_fixes_come_from_the_smallest_change_with_the_demand_last(member):
    statements = "input b : mm\ninput h : mm\ndemand A : mm^3\nrule r : A <= b * h ^ 2"
    fixes = nearest_fixes(member(statements, b="10 mm", h="10 mm", A="1210 mm^3"))
    shown = [(fix.typed, fix.percent) for fix in fixes]
    assert shown == [("11 mm", "+10 %"), ("12.1 mm", "+21 %"), ("1000 mm³", "-17 %")]


def test_more_of_a_negative_input_is_towards_zero(member):
    pulled = member("input N : number\nrule r : 90 <= 100 + N", N=-20)
    assert [(fix.typed, fix.percent) for fix in nearest_fixes(pulled)] == [("-10", "+50 %")]
    assert [each.shown for each in sensitivities(pulled)] == ["-0.25"]


def test_another_reading_or_an_overridden_value_is_no_fix(member):
    statements = """
        input x : number
        reading w : one of strict, loose default strict
        let most unless given = 1
        rule r : x <= most or w is loose
    """
    assert typed(member(statements, x=2)) == ["x=1"]
    assert typed(member(statements, x=4, most=3)) == ["x=3", "most=4"]


def test_a_group_gets_another_count_and_another_size(member):
    shared = "choice size : S, M, L\ntable area(s : size) : number\n| S | 50\n| M | 130\n| L | 300"
    statements = "input bars : group of size\nrule r : bars.count * area(bars.size) >= 440"
    assert typed(member(statements, shared, bars="4-S")) == ["bars=9-S", "bars=4-M"]
    assert typed(member(statements, shared, bars="2+2-S")) == ["bars=5+4-S", "bars=2+2-M"]
    assert {fix.clause.name for fix in nearest_fixes(member(statements, shared, bars="4-S"))} == {"r"}


def test_a_choice_gets_the_nearest_option_on_each_side(member):
    statements = "input x : one of a, b, c, d, e, f\nrule r : x is not (c, d)"
    assert typed(member(statements, x="c")) == ["x=b", "x=e"]
    assert typed(member("input x : yes/no\nrule r : not x", x="yes")) == ["x=no"]


def test_a_member_beyond_a_limit_is_brought_back():
    beyond = check_member(BUNDLED["mochizuki.joint_shear"], JOINT | {"overhang": "20 cm", "Q": "5 tf"})
    assert typed(beyond) == ["overhang=15 cm", "t=6.67 cm"]  # t′/t ≤ 2.5
    assert {fix.clause.text.en for fix in nearest_fixes(beyond)} == {"limit restraint [eq. 2]"}


def test_when_there_is_no_fix(member):
    statements = "input x : number\ninput y : number\ndemand Q : number\nrule a : x < Q\nrule b : y < 1"
    assert typed(member(statements, x=0, y=0, Q=1)) == []
    both = member(statements, x=2, y=2, Q=1)
    assert typed(both) == [] and "single input" in why_no_fix(both).en
    unloaded = member(statements, x=2, y=2)
    assert typed(unloaded) == [] and "without Q" in why_no_fix(unloaded).en


@pytest.mark.parametrize("provision", [p for p in BUNDLED.values() if p.having("rule")], ids=lambda p: p.name)
def test_every_fix_passes_when_typed_back_as_displayed(provision):
    failing = (e for e in provision.examples if not e.on and any(x.word == "fail" for x in e.expectations))
    wanting = [check_member(provision, example.given) for example in islice(failing, 1)]
    wanting += [m for m in checked(provision, 30 * (not provision.solves)) if m.verdict == "fail"][-2:]
    tried = [(member, nearest_fixes(member)) for member in map(once_confirmed, wanting)]
    assert any(fixes for _, fixes in tried) or provision.document not in PAPERS
    for member, fix in ((member, fix) for member, fixes in tried for fix in fixes):
        for shown in filter(None, fix.to):
            inputs, step = member.typed_inputs(), fix.step
            place = (
                inputs[step.within][member.provision.labels[step.within].index(step.label)]
                if step.within
                else inputs
            )
            place[step.short_name if step.within else step.name] = shown
            fixed = check_member(provision, inputs)
            assert fixed.verdict == "pass"
            assert all(fixed.run.values[name] for name, status in member.statuses.items() if status == "fail")


@pytest.mark.parametrize("name", ["mochizuki.joint_shear", "shibata.beam_shear_design"])
def test_the_short_search_finds_the_fixes_of_the_whole_one(name):
    wanting = [m for m in checked(BUNDLED[name], 60) if m.verdict in ("fail", "out_of_scope")][-8:]
    whole = [[f"{fix.step.name}={fix.typed}" for fix in Suggestions(m).fixes] for m in wanting]
    assert any(whole) and [sorted(typed(m)) for m in wanting] == list(map(sorted, whole))


def test_sensitivities_are_the_exponents_of_a_power_law(member):
    statements = """
        input b : number
        input h : number
        input n : count
        input other : number
        demand Q : number
        rule r : Q <= sqrt(b) * h ^ 2 * n
        rule slack : other <= 100
    """
    found = sensitivities(member(statements, b=4, h=3, n=2, other=1, Q=50))
    assert {each.step.name: each.shown for each in found} == {
        "h": "-2.00",
        "n": "-1.00",
        "Q": "+1.00",
        "b": "-0.50",
    }
    assert found[0].step.name == "h"


def test_a_step_or_a_limit_beside_the_member_is_no_slope(member):
    statements = """
        input x : number
        input y : number
        limit most : y <= 2
        let k = | 1 if x < 5 | 2 otherwise
        rule r : 100 <= k * x * y
    """
    assert [each.shown for each in sensitivities(member(statements, x=5, y=2))] == ["-1.00", "-1.00"]
    assert sensitivities(member(statements, x=5, y=3)) == []
