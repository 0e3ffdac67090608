"""A clause that does not apply, or might not."""

import pytest

import kitei

CODE = """
    input route : one of simple, exact
    input b : mm > 0
    input s : mm > 0
    input a : mm^2 > 0
    let detailed = | no if route is exact @ "Art. 36" | yes otherwise @ "Art. 37"
    let pw : % = a / (b * s)
    rule hoops : pw >= 0.2 %  when detailed  @ "Art. 77"
"""
MET, UNMET = ({"b": "500 mm", "s": "100 mm", "a": f"{area} mm2"} for area in (150, 50))
ALWAYS = "rule wide : b >= 300 mm"


@pytest.mark.parametrize(
    ("route", "inputs", "status", "verdict", "missing"),
    [
        ("simple", MET, "pass", "pass", []),
        ("simple", UNMET, "fail", "fail", []),
        ("simple", {"b": "500 mm"}, "incomplete", "incomplete", ["s", "a"]),
        ("exact", MET, "not_applicable", "pass", []),
        ("exact", UNMET, "not_applicable", "pass", []),
        ("exact", {"b": "500 mm"}, "not_applicable", "pass", []),
        (None, MET, "pass", "pass", []),
        (None, UNMET, "incomplete", "incomplete", ["route"]),
        (None, {"b": "500 mm"}, "incomplete", "incomplete", ["route", "s", "a"]),
    ],
)
def test_a_rule_under_a_condition(written, route, inputs, status, verdict, missing):
    result = written(CODE + ALWAYS).check(inputs | {"route": route})
    assert (result.checks["hoops"], result.verdict, result.missing) == (status, verdict, missing)


def test_where_no_rule_applies_the_verdict_says_so_and_names_the_clause(written):
    record = written(CODE).check({"route": "exact"}).to_dict()
    assert (record["verdict"], record["missing"]) == ("not_applicable", [])
    assert record["checks"]["hoops"]["exempted_by"]["en"] == "Art. 36"
    assert record["checks"]["hoops"]["finding"]["en"] == "exempt by Art. 36: route = exact"


def test_a_rule_that_holds_but_may_not_apply_earns_no_pass_alone(written):
    result = written(CODE).check(MET)
    assert (result.verdict, result.missing) == ("incomplete", ["route"])


def test_an_unmet_rule_says_what_would_exempt_it(written):
    finding = written(CODE + ALWAYS).check(UNMET).to_dict()["checks"]["hoops"]["finding"]["en"]
    assert finding.endswith("not met, but it may not apply, depending on route (Art. 36)")


def test_a_case_that_is_already_ruled_out_is_not_offered_as_an_exemption(written):
    provision = written("""
        input small : yes/no default no
        input route : one of simple, exact
        input b : mm
        let detailed = | no if small @ "Art. 71" | no if route is exact @ "Art. 36" | yes otherwise
        rule wide : b >= 300 mm when detailed
    """)
    assert provision.check({"b": "200 mm"}).to_dict()["checks"]["wide"]["finding"]["en"].endswith("(Art. 36)")


def test_a_whole_provision_may_not_apply(written):
    provision = written("""
        input h : m > 0
        input b : mm > 0
        applies tall : h > 13 m  @ "Art. 20"
        let twice = 2 * b
        rule wide : twice >= 600 mm
    """)
    low = provision.check({"h": "13 m", "b": "100 mm"})
    assert (low.verdict, low.checks) == ("not_applicable", {"wide": "not_applicable"})
    with pytest.raises(kitei.NoValueError, match="does not apply"):
        low["twice"]
    assert provision.check({"h": "13.1 m", "b": "100 mm"}).verdict == "fail"


def test_a_condition_beyond_its_own_limit_exempts_nothing(written):
    provision = written("""
        input h : m > 0
        input b : mm > 0
        let period : s = h * 0.02 s/m
        limit low for period : h <= 60 m
        rule wide : b >= 300 mm when period < 1 s
    """)
    assert provision.check({"h": "55 m", "b": "100 mm"}).verdict == "not_applicable"
    assert provision.check({"h": "65 m", "b": "100 mm"}).verdict == "out_of_scope"


def test_a_condition_that_cannot_be_computed_exempts_nothing(written):
    provision = written("input a : mm\ninput b : mm\nrule wide : b >= 300 mm when b / a > 2")
    assert provision.check({"a": "0 mm", "b": "400 mm"}).verdict == "out_of_scope"


def test_a_use_under_a_condition_takes_its_rules_with_it(written):
    provision = written(f"""
        input b : mm > 0
        input framed : yes/no
        use inner = q(b) when framed
        {ALWAYS}
        provision q
        input b : mm > 0
        rule very_wide : b >= 900 mm
    """)
    verdicts = [provision.check({"b": "400 mm", "framed": framed}).verdict for framed in ("yes", "no", None)]
    assert verdicts == ["fail", "pass", "incomplete"]


def test_an_input_that_nothing_needs_is_not_shown_as_missing(written):
    provision = written("""
        input kind : one of plain, buried
        input earth : yes/no
        input c : mm
        let least : mm = | 30 mm if kind is plain | 40 mm if earth | 35 mm otherwise
        rule cover : c >= least or (earth and c > 100 mm)
    """)
    result = provision.check({"kind": "plain", "c": "40 mm"})
    assert result.verdict == "pass"
    assert {step["name"]: step["state"] for step in result.to_dict()["steps"]}["earth"] == "not_needed"
