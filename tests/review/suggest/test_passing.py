import math
import random

import pytest

import kitei
from kitei.errors import InputError, NoValueError
from kitei.evaluate.inputs import Given
from kitei.model.operations import RELATIONS
from kitei.review.suggest.blocking_clause import END_OF_SEARCH
from kitei.review.suggest.passing_ranges import passing
from members import BUNDLED, JOINT, checked

INF = math.inf


@pytest.fixture
def found(written):
    """The ranges of x as text, such as `(0, 5]`, and the clause that sets each end."""

    def find(statements, shared="", **inputs):
        ranges = passing(written(statements, shared).check(inputs)._member, "x").ranges
        shown = [
            f"{'(['[low.included]}{low.value:.10g}, {high.value:.10g}{')]'[high.included]}"
            for low, high, *_ in ranges
        ]
        clauses = [end.clause and f"{end.clause.kind} {end.clause.name}" for r in ranges for end in r[:2]]
        return shown, clauses

    return find


@pytest.mark.parametrize(
    ("rule", "ranges"),
    [
        ("x <= 5", ["(-inf, 5]"]),
        ("x > -2.5", ["(-2.5, inf)"]),
        ("x >= 0", ["[0, inf)"]),
        ("x != 3", ["(-inf, 3)", "(3, inf)"]),
        ("x == 27.1", ["[27.1, 27.1]"]),
        ("x ^ 2 == 2", ["[-1.414213562, -1.414213562]", "[1.414213562, 1.414213562]"]),
        ("x == 135 or x == 180", ["[135, 135]", "[180, 180]"]),
        ("123.456 <= x < 123.457", ["[123.456, 123.457)"]),
        ("abs(x - 777) <= 0.001", ["[776.999, 777.001]"]),
        ("(x - 1) * (x - 2) * (x - 3) >= 0", ["[1, 2]", "[3, inf)"]),
        ("1 / (x - 4) >= 2", ["(4, 4.5]"]),
        ("sqrt(x - 4) <= 3", ["[4, 13]"]),
        ("min(x, 5) >= 5", ["[5, inf)"]),
        ("floor(x / 3) == 2", ["[6, 9)"]),
        ("0 < x < 200 and x / 50 == floor(x / 50)", ["[50, 50]", "[100, 100]", "[150, 150]"]),
        ("x >= 3e12", ["[3e+12, inf)"]),
        ("x < 0 and x > 1", []),
    ],
)
def test_ranges_of_a_number(found, rule, ranges):
    assert found(f"input x : number\nrule r : {rule}", x=10)[0] == ranges


def test_a_narrow_window_in_a_smooth_formula(found):
    [shown], _ = found("input x : number\nrule r : x * x + 603729 <= 1554 * x + 0.25", x=10)
    # (x − 777)² ≤ 0.25. Between sides this large, a tie is worth a thousandth of x's unit.
    assert [float(end) for end in shown[1:-1].split(",")] == pytest.approx([776.5, 777.5], abs=0.002)


def test_each_end_names_what_sets_it(found):
    statements = """
        input x : mm > 0 <= 900 mm
        input y : mm > 0
        require x != y
        limit thin : x < 100 mm or x >= 200 mm
        rule gap : x <= 300 mm or x > 400 mm
    """
    assert found(statements, x="1 mm", y="50 mm")[0] == ["(0, 50)", "(50, 100)", "[200, 300]", "(400, 900]"]
    clauses = [clause.split("_")[0] for clause in found(statements, x="1 mm", y="50 mm")[1]]
    assert clauses == [
        *("domain x", "require require", "require require", "limit thin"),
        *("limit thin", "rule gap", "rule gap", "domain x"),
    ]


def test_a_step_table_gives_pieces_and_never_extrapolates(found):
    table = "table k(x : number step) : number\n|21|1\n|24|5\n|24.01|1\n|30|-\n|33|1\n|60|1"
    ranges, clauses = found("input x : number\nrule r : k(x) <= 2", table, x=24)
    assert ranges == ["[21, 24)", "[24.01, 30)", "[33, 60]"]
    assert clauses == ["table k", "rule r", "rule r", "table k", "table k", "table k"]


def test_a_narrow_case_inside_a_function_is_found(found):
    statements = """
        input x : number > 0
        function f(u) = | 1 if 70.001 < u < 70.002 | 0 otherwise
        rule r : f(2 * x) + f(x) >= 1
    """
    assert found(statements, x=1)[0] == ["(35.0005, 35.001)", "(70.001, 70.002)"]


def test_counts_have_whole_ends(found):
    statements = "input x : count >= 1\nrule r : 2.5 < x < 7 or x == 1234 or x > 1e6"
    assert found(statements, x=1)[0] == ["[3, 6]", "[1234, 1234]", "[1000001, inf)"]


def test_through_a_solved_equation(found):
    statements = "input x : number > 0\nlet y = solve u from 0 to 4 where u ^ 2 = x\nrule r : y >= 3"
    ranges, clauses = found(statements, x=1)
    assert [float(end) for end in ranges[0][1:-1].split(",")] == pytest.approx([9, 16], rel=1e-6)
    assert clauses == ["rule r", "formula y"]


def test_an_integral_equation_is_searched_only_so_far_and_says_so(found):
    statements = """
        input x : number > 0
        let y = solve u from 0 to 1000 where (integrate 2 * v for v from 0 to u) = x
        rule r : y >= 3
    """
    ranges, clauses = found(statements, x=4)
    low, high = (float(end) for end in ranges[0][1:-1].split(","))
    assert 9 <= low < 9.002 and high == 40
    assert clauses == ["rule r", "search "]


def test_the_papers_joint_from_python():
    result = kitei.check("mochizuki.joint_shear", JOINT | {"Q": "8 tf"})
    [(low, high)] = result.passing_ranges("Q")
    assert (low.m_as("tf"), high.m_as("tf")) == pytest.approx((0, 8.19), abs=0.02)  # table 4
    [(low, high)] = result.passing_ranges("t")
    assert low.m_as("cm") == pytest.approx(5) and high.m_as("cm") < INF  # t′/t = 2.5
    assert result.passing_ranges("fc")[0][1].magnitude == INF


def test_choices_truths_and_groups(written):
    provision = written(
        """
        input bars : group of size
        input side : one of top, middle, bottom
        input tied : yes/no
        limit few : bars.count <= 6
        rule r : bars.count * area(bars.size) >= 500 and bars.layers == 1 and side is not middle and tied
        """,
        "choice size : S, M, L\ntable area(s : size) : number\n| S | 50\n| M | 100\n| L | 300",
    )
    inputs = {"bars": "5-M", "side": "top", "tied": "yes"}
    assert provision.check(inputs).passing_ranges("side") == ["top", "bottom"]
    assert provision.check(inputs).passing_ranges("tied") == [True]
    for bars in ("5-M", "2+2-S"):
        ranges = provision.check(inputs | {"bars": bars}).passing_ranges("bars")
        assert ranges == [("5-M", "6-M"), ("2-L", "6-L")]


def test_an_absent_demand_has_a_range_but_leaves_the_others_undecided():
    result = kitei.check("mochizuki.joint_shear", JOINT)
    assert result.passing_ranges("Q")[0][1].m_as("tf") == pytest.approx(8.19, abs=0.02)
    with pytest.raises(NoValueError, match="without Q"):
        result.passing_ranges("fc")


def test_a_missing_input_has_a_range_but_leaves_the_others_undecided(written):
    result = written("input x : number\ninput y : number\nrule r : x <= y").check({"y": 2})
    assert result.passing_ranges("x")[0][1] == 2
    with pytest.raises(NoValueError, match="without x"):
        result.passing_ranges("y")


def test_without_a_rule_or_such_an_input(written):
    result = written("input x : number\nlet y = 2 * x").check({"x": 1})
    with pytest.raises(NoValueError, match="no rule"):
        result.passing_ranges("x")
    with pytest.raises(InputError, match="not an input"):
        result.passing_ranges("y")


def passes(member, name, value):
    step = member.provision.inputs[name]
    if not all(RELATIONS[b.relation](value, b.value) for b in step.bounds):
        return False
    try:
        changed = member.with_input(name, Given(value, ""))
    except InputError:
        return False
    lifted = (
        n for n, status in changed.statuses.items() if status == "not_applicable" != member.statuses.get(n)
    )
    return changed.verdict == "pass" and all(
        changed.run.values[n] and not changed.run.gaps[n] for n in lifted
    )


def _is_a_number(member, name):
    return member.provision.steps[name].type.numeric and name not in member.provision.lists


QUICK = [
    p
    for p in BUNDLED.values()
    if p.having("rule")
    and not p.integrates
    and any(step.type.kind == "quantity" for step in p.inputs.values())
]


@pytest.mark.parametrize("provision", QUICK, ids=lambda provision: provision.name)
def test_a_value_passes_just_when_it_lies_in_a_range(provision, members=1):
    rng, tried = random.Random(1), 0
    judged = [m for m in checked(provision, 20) if m.verdict in ("pass", "fail")]
    judged = [m for m in judged if any(_is_a_number(m, name) for name in m.given)]
    for member in rng.sample(judged, min(members, len(judged))):
        for name in (name for name, given in member.given.items() if _is_a_number(member, name)):
            ranges, whole = passing(member, name).ranges, member.provision.steps[name].type.kind == "count"
            ends = [end for within in ranges for end in within[:2] if math.isfinite(end.value)]
            assert [passes(member, name, end.value) for end in ends] == [end.included for end in ends]
            values = [member.given[name].value * 10 ** rng.uniform(-1.5, 1.5) for _ in range(8)]
            edges = [end.value for end in ends if end.value and end.clause != END_OF_SEARCH]
            values += [edge * side for edge in edges for side in (0.9999, 1.0001)]
            for value in (float(round(value)) if whole else value for value in values):
                inside = any(within.low.value <= value <= within.high.value for within in ranges)
                assert passes(member, name, value) == inside or not value, (name, value, ranges)
                tried += 1
    assert tried
