"""The five verdicts, and what a missing input, a broken limit or a fault does to them."""

import pytest

import kitei
from kitei.api.table import check_table
from members import JOINT

BEAM = """
    input a : mm > 0
    input b : mm > 0
    input extra : mm optional
    demand Q : kN >= 0
    let ratio = a / b
    limit short for V : ratio <= 3
    let V : kN = a * b * 1 MPa
    rule strength : Q <= V
    rule wide : b >= 100 mm
    rule clear : extra >= 10 mm
"""


@pytest.mark.parametrize(
    ("inputs", "verdict", "checks"),
    [
        ("a=200 b=100 Q=20", "pass", "pass pass pass not_judged"),
        ("a=200 b=100 Q=20.001", "fail", "pass fail pass not_judged"),
        ("a=200 b=100", "computed", "pass not_judged pass not_judged"),
        ("a=200 b=100 Q=1 extra=5", "fail", "pass pass pass fail"),
        ("a=400 b=100 Q=99", "out_of_scope", "out_of_scope out_of_scope pass not_judged"),
        ("a=400 b=99 Q=1", "fail", "out_of_scope out_of_scope fail not_judged"),
        ("b=100 Q=1", "incomplete", "incomplete incomplete pass not_judged"),
        ("b=99 Q=1", "fail", "incomplete incomplete fail not_judged"),
    ],
)
def test_the_first_verdict_that_applies(written, inputs, verdict, checks):
    pairs = (word.split("=") for word in inputs.split())
    result = written(BEAM).check({name: f"{value} {'kN' if name == 'Q' else 'mm'}" for name, value in pairs})
    assert result.verdict == verdict
    assert [result.checks[name] for name in ("short", "strength", "wide", "clear")] == checks.split()


def test_no_number_escapes_its_limits():
    result = kitei.check("mochizuki.joint_shear", JOINT | {"overhang": "20 cm", "Q": "1 kN"})
    for name in ("V", "C", "V_key"):
        with pytest.raises(kitei.NoValueError, match="restraint"):
            result[name]
    assert result["t_ratio"] == 3
    assert result.extrapolated("C").m == pytest.approx(0.59 + 0.41 * 3**0.5)
    record = result.to_dict()
    assert list(record["values"]) == ["t_ratio"]
    [step] = [step for step in record["steps"] if step["name"] == "V"]
    assert (step["state"], step["value"]) == ("extrapolated", None)
    assert record["checks"]["strength"]["utilisation"] is None


def test_nothing_passes_or_is_given_out_while_a_limit_is_untested(written):
    provision = written("input a : mm  input b : mm  limit small : a < 1 m  let c = 2 * b  rule r : c > 0")
    result = provision.check({"b": "1 mm"})
    assert (result.verdict, result.checks["r"], result.missing) == ("incomplete", "incomplete", ["a"])
    assert "c" not in result


def test_a_limit_withholds_what_it_is_for_even_if_it_reads_it(written):
    result = written("input a : number  let b = 2 * a  let c = a  limit sensible for b : b < 1").check(
        {"a": 5}
    )
    assert ("b" in result, "c" in result) == (False, True)


def test_a_value_beyond_one_limit_is_not_freed_by_another(written):
    result = written(
        "input a : number  let b = 2 * a  let c = b  limit first for b : a < 1  limit second : b < 1"
    ).check({"a": 5})
    assert "b" not in result


@pytest.mark.parametrize(
    ("rule", "verdict"),
    [
        ("22.8 / 9.12 <= 2.5", "pass"),
        ("22.8 / 9.12 > 2.5", "fail"),
        ("350 mm <= 0.35 m", "pass"),
        ("0.35 m < 350 mm", "fail"),
        ("0.1 + 0.2 == 0.3", "pass"),
        ("0.1 + 0.2 - 0.3 > 0", "fail"),
        ("0.1 + 0.2 + -0.3 > 0", "fail"),
        ("floor(0.3 / 0.1) == 3 and ceil(22.8 / 9.12 * 2) == 5", "pass"),
        ("2.50000001 <= 2.5", "fail"),
    ],
)
def test_ties_are_exact(written, rule, verdict):
    assert written(f"rule r : {rule}").check({}).verdict == verdict


CASES = """
    input kind : one of plain, hooped
    input pw : %
    input d : cm
    let k unless given = | 0.72 if d >= 40 cm | required otherwise
    let V = | k if kind is plain | k * (1 + 100 * pw) if kind is hooped
"""


@pytest.mark.parametrize(
    ("inputs", "missing"),
    [
        ({"kind": "plain", "d": "40 cm"}, []),
        ({"kind": "plain", "k": 1}, []),
        ({"kind": "plain", "d": "30 cm"}, ["k"]),
        ({"kind": "hooped", "d": "40 cm"}, ["pw"]),
        ({"kind": "plain"}, ["d"]),
        ({"d": "40 cm"}, ["kind", "pw"]),
    ],
)
def test_only_inputs_that_still_matter_are_missing(written, inputs, missing):
    result = written(CASES).check(inputs)
    assert (result.missing, result.verdict) == (missing, "incomplete" if missing else "computed")


@pytest.mark.parametrize(
    ("rule", "verdict"),
    [
        ("a > 5 and b > 0", "fail"),
        ("a > 0 or b > 0", "pass"),
        ("a > 0 and b > 0", "incomplete"),
        ("5 < a < b", "fail"),
    ],
)
def test_one_operand_can_settle_a_rule(written, rule, verdict):
    assert written(f"input a : number  input b : number  rule r : {rule}").check({"a": 1}).verdict == verdict


def test_an_absent_optional_input_does_not_hide_a_missing_one_that_could_fail(written):
    provision = written(
        "input a : number optional  input b : number  rule r : a > 0 and b > 0  rule s : 1 > 0"
    )
    assert provision.check({}).missing == ["b"]


@pytest.mark.parametrize(
    ("formula", "why"),
    [
        ("1 / x", "Division by zero"),
        ("min(1 / x, 3)", "Division by zero"),
        ("sqrt(x - 1)", "root of a negative"),
        ("(x - 1) ^ 0.5", "not defined"),
        ("ln(x)", "not defined"),
        ("exp(1000 + x)", "not defined"),
        ("normal_quantile(x)", "not defined"),
        ("solve y from 1 to 2 where y = x", "no solution"),
        ("solve y from -1 to 2 where 1 / y = x", "no solution|Division by zero"),
        ("solve y from -1 to 2 where floor(y) = x + 0.5", "no solution"),
        ("integrate 1 / y for y from x to 1", "does not converge"),
    ],
)
def test_a_fault_is_reported_at_its_step_and_never_passes(written, formula, why):
    provision = written(f"input x : number  let v = {formula}  let w = v + 1  rule r : w > -99 or x == 0")
    result = provision.check({"x": 0})
    assert result.verdict == provision.bind()(x=0.0).verdict == "out_of_scope"
    details = {step["name"]: [d["en"] for d in step["details"]] for step in result.to_dict()["steps"]}
    assert any(word in details["v"][0] for word in why.split("|"))
    assert details["w"] == []


def test_a_case_that_is_not_taken_cannot_fault(written):
    assert written("input x : number  let v = | 1 / x if x > 0 | 7 otherwise").check({"x": 0})["v"] == 7


WAIVER = """
    input Fc : MPa
    input depth : number optional
    reading waiver : one of narrow, wide default narrow
    rule strong : Fc >= 30 MPa
    exception shallow to strong : depth <= 0.25 and (waiver is wide or Fc >= 24 MPa)
"""


def test_an_exception_waives_its_rule(written):
    provision = written(WAIVER)
    waived = provision.check({"Fc": "27 MPa", "depth": 0.25})
    assert (waived.verdict, waived.utilisation) == ("pass", None)
    assert "waived by shallow" in waived.to_text()
    assert provision.check({"Fc": "27 MPa", "depth": 0.26}).verdict == "fail"
    untried = provision.check({"Fc": "27 MPa"})
    assert (untried.verdict, untried.missing) == ("fail", [])
    assert "shallow might waive it, given depth" in untried.to_text()


def test_the_other_reading_is_told_when_it_changes_the_verdict(written):
    result = written(WAIVER).check({"Fc": "21 MPa", "depth": 0.2})
    assert result.to_dict()["readings"] == {"waiver": {"narrow": "fail", "wide": "pass"}}
    assert "waiver = wide, the verdict would be: pass" in result.to_text()
    assert "other reading" not in written(WAIVER).check({"Fc": "36 MPa"}).to_text()


def test_a_tested_range_only_warns(written):
    result = written("input a : number  tested usual : a < 1  rule r : a < 9").check({"a": 2})
    assert (result.verdict, result.to_dict()["warnings"]) == ("pass", ["usual"])


def test_the_governing_rule_is_the_most_used(written):
    provision = written("input a : number  rule low : a >= 2  rule high : a <= 10  rule odd : a != 7")
    results = [provision.check({"a": a}) for a in (2.5, 9, 7, 20)]
    assert [(r.governing, r.utilisation) for r in results] == [
        ("low", 0.8),
        ("high", 0.9),
        ("odd", None),
        ("high", 2),
    ]


@pytest.mark.parametrize(
    ("statements", "verdict"),
    [
        ("tested usual : a < 1  rule r : usual", "fail"),
        ("input b : number optional  rule r : b > 0  exception e to r : a > 1", "pass"),
        ("input b : number optional  rule r : a < 1 and b > 0", "fail"),
        ("input b : number optional  rule r : b > 0", "computed"),
        ("let big = a * 1e30 ^ 10 * 1e30  rule r : big > 0", "out_of_scope"),
    ],
)
def test_a_bound_check_takes_no_shortcut_that_changes_the_verdict(written, statements, verdict):
    provision = written(f"input a : number  {statements}")
    assert provision.bind()(a=2.0).verdict == provision.check({"a": 2}).verdict == verdict


def by_every_route(provision, units, **numbers):
    """The one verdict that a check, a bound check and a table all give."""
    typed = {name: f"{number} [{units[name]}]" for name, number in numbers.items()}
    columns = {name: [float(number)] for name, number in numbers.items()}
    table = check_table(provision._provision, columns, {name: units[name] for name in numbers})
    [verdict] = {provision.check(typed).verdict, provision.bind(units)(**numbers).verdict, table.verdicts[0]}
    return verdict


GAPPED = """
    input x : mm > 0
    input gap : mm optional
    let V : kN = x * 1 kN/mm
    rule strength : V >= 1 kN
"""


def test_a_limit_on_an_optional_input_still_guards(written):
    provision, units = written(f"{GAPPED} limit narrow : gap <= 5 mm"), {"x": "mm", "gap": "mm"}
    assert [by_every_route(provision, units, x=9, **more) for more in ({}, {"gap": 5}, {"gap": 6})] == [
        *("incomplete", "pass", "out_of_scope")
    ]
    result = provision.check({"x": "9 mm"})
    assert result.missing == ["gap"]
    with pytest.raises(kitei.NoValueError, match="needs gap"):
        result["V"]


def test_an_optional_input_is_not_missed_by_a_limit_that_guards_only_its_own_rule(written):
    provision = written(f"{GAPPED} rule clear : gap >= 1 mm  limit narrow for clear : gap <= 5 mm")
    result = provision.check({"x": "9 mm"})
    assert (result.verdict, result.checks["narrow"], result.checks["clear"]) == ("pass", *["not_judged"] * 2)


def test_a_used_limit_is_never_dropped_or_skipped_for_want_of_an_optional_input(written):
    inner = f"provision inner {GAPPED} limit narrow : gap <= 5 mm"
    outer = "input x : mm > 0  input gap : mm optional  use other = inner({})  rule r : other.V >= 2 kN"
    with pytest.raises(kitei.ProvisionError, match="also needs gap, to test its limit `narrow`"):
        written(outer.format("x"), inner)
    assert written(outer.format("x, gap"), inner).check({"x": "9 mm"}).missing == ["gap"]


@pytest.mark.parametrize(
    "factor",
    [
        "input k : number <= 2 default x / 100 mm",
        "let k : number > 0 <= 2 unless given = x / 100 mm",
        "let k : count = x / 100 mm",
        "use other = inner(x)  let k = other.k",
    ],
)
def test_a_computed_value_keeps_to_its_domain(written, factor):
    inner = "provision inner  input x : mm  let k : number <= 2 unless given = x / 100 mm"
    provision = written(f"input x : mm > 0  {factor}  rule enough : k >= 1", inner)
    assert [by_every_route(provision, {"x": "mm"}, x=x) for x in (200, 250)] == ["pass", "out_of_scope"]


def test_a_waived_rule_is_not_shown_as_holding(written):
    provision = written("input x : mm  rule r : x >= 1 mm and x <= 5 mm  exception large to r : x > 8 mm")
    result = provision.check({"x": "9 mm"})
    assert result.to_dict()["checks"]["r"]["finding"]["en"] == "x = 9 mm > 5 mm; waived by large"
    assert "pass (waived)" in result.to_text()


def test_a_waiver_is_told_with_the_verdict(written):
    rules = "rule near : x <= 10 mm  rule r : x <= 5 mm  exception large to r : x > 8 mm"
    result = written(f"input x : mm  {rules}").check({"x": "9 mm"})
    assert result.governing == "near"
    assert "waived by large" in result.to_text().partition("Checks")[0]
    assert "waived by large" in result.to_html().partition('class="alerts"')[2].partition("</ul>")[0]


@pytest.mark.parametrize(
    "condition",
    [
        "let V = | o if x > 100 | x otherwise  rule small : V <= 3",
        "rule small : x <= 3 and o <= 3",
        'require x < 10 and o < 3 "Why"',
    ],
)
def test_a_use_drops_no_condition_that_could_be_broken_without_the_optional_input(written, condition):
    inner = f"provision inner  input x : number  input o : number optional  let W = 2 * x  {condition}"
    outer = "input x : number  input o : number optional  use u = inner({})  rule r : u.W < 100"
    with pytest.raises(kitei.ProvisionError, match="also needs o"):
        written(outer.format("x"), inner)
    assert written(outer.format("x, o"), inner).check({"x": 20}).verdict in ("fail", "out_of_scope")


def test_an_optional_input_that_is_passed_on_stays_optional(written):
    inner = (
        "provision inner  input x : number  input o : number > 0 optional  let V = 2 * x  rule ra : o <= V"
    )
    outer = "input x : number  input o : number optional  use u = inner(x, o)  rule r : u.V < 100"
    result = written(outer, inner).check({"x": 7})
    assert (result.verdict, result.checks["u.ra"]) == ("pass", "not_judged")


def test_a_limit_that_reads_a_withheld_value_vouches_for_nothing(written):
    provision = written(
        """
        input x : number
        input o : number optional
        let V = 2 * x
        limit first for V : o < 3
        limit second : V < 100
        let Z = x
        rule r : Z < 10
        result Z
        """
    )
    members = [{"x": 7}, {"x": 7, "o": 2}, {"x": 7, "o": 3}, {"x": 11, "o": 3}]
    verdicts = [by_every_route(provision, {"x": "1", "o": "1"}, **member) for member in members]
    assert verdicts == ["incomplete", "pass", "out_of_scope", "out_of_scope"]
    assert ["Z" in provision.check(member) for member in members] == [False, True, False, False]


def test_a_fraction_is_never_passed_on_as_a_count(written):
    inner = "provision inner  input n : count >= 1  let V = 10 * n"
    provision = written(
        "input x : number  let half = x / 2  use u = inner(n = half)  rule r : u.V > 0", inner
    )
    assert [by_every_route(provision, {"x": "1"}, x=x) for x in (4, 5)] == ["pass", "out_of_scope"]


@pytest.mark.parametrize(
    ("condition", "finding"),
    [
        ("not (x > 5 or y > 5)", "x = 9 > 5"),
        ("not (x > 5 and y > 5)", "y = 2 ≤ 5"),
        ("not x > 5", "x = 9 > 5"),
    ],
)
def test_a_finding_under_not_names_the_comparison_that_decided(written, condition, finding):
    result = written(f"input x : number  input y : number  rule r : {condition}").check({"x": 9, "y": 2})
    assert result.to_dict()["checks"]["r"]["finding"]["en"] == finding
