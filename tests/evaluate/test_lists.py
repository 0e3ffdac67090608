"""Lists of items, and the formulas that go over them."""

import random

import pytest

import kitei
from kitei.model.lists import MOST_ITEMS, MOST_PAIRED_ITEMS

WALLS = """
input Q : kN >= 0
list walls
  input area : m^2 > 0
  input open : yes/no default no
  let strength : kN = 2.5 MPa * area
  rule thick : area >= 0.5 m^2
let total : kN = sum(w.strength for w in walls if not w.open)
rule enough : Q <= total
"""
STOREYS = """
input C : number > 0
input cap : kN > 0
list storeys
  input level : count >= 1
  input weight : kN > 0
  input height : m > 0
  input drift : mm >= 0
  let W : kN = sum(o.weight for o in storeys if o.level >= level)
  let angle = drift / height
  limit low for W : height <= 6 m
  rule shear : C * W <= cap
  rule stiff : angle <= 1 / 200 when level > 1
let worst = max(s.angle for s in storeys)
rule even : worst <= 2 * mean(s.angle for s in storeys)
"""


def walls(*areas):
    return [{"area": area and f"{area} m2"} for area in areas]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("sum(i.x for i in items)", 12),
        ("sum(i.x for i in items if i.x > 2)", 10),
        ("sum(i.x for i in items if i.x > 7)", 0),
        ("mean(i.x ^ 2 for i in items)", 62 / 3),
        ("min(i.x for i in items if i.x > 2)", 3),
        ("max(-i.x for i in items)", -2),
        ("count(i for i in items if i.x >= 3)", 2),
        ("any(i.x > 6 for i in items)", True),
        ("all(i.x > 2 for i in items)", False),
        ("all(i.x > 2 for i in items if i.x > 7)", True),
        ("sum(i.x * count(j for j in items if j.x < i.x) for i in items)", 17),
        ("solve y from 0 to 10 where sum(i.x - y for i in items) = 0", 4),
        ("integrate sum(i.x * y for i in items) for y from 0 to 1", 6),
    ],
)
def test_aggregates(written, formula, expected):
    provision = written(f"list items\n  input x : number\nlet found = {formula}")
    assert provision.check({"items": [{"x": 3}, {"x": 7}, {"x": 2}]})["found"] == pytest.approx(expected)


def test_an_absent_list_is_missing_and_an_empty_one_sums_to_nothing(written):
    provision = written(WALLS)
    absent, empty = provision.check({"Q": "1 kN"}), provision.check({"Q": "1 kN", "walls": []})
    assert (absent.verdict, absent.missing) == ("incomplete", ["walls"])
    assert (empty.verdict, empty["total"].m, empty.checks["thick"]) == ("fail", 0, "not_applicable")


@pytest.mark.parametrize("word", ["mean", "min", "max"])
def test_an_empty_list_has_no_mean_least_or_greatest(written, word):
    provision = written(f"list items\n  input x : number\nrule small : {word}(i.x for i in items) < 1")
    assert provision.check({"items": []}).verdict == "out_of_scope"


def test_an_item_that_lacks_an_input_is_never_skipped(written):
    result = written(WALLS).check({"Q": "1 kN", "walls": walls(1, None)})
    assert (result.verdict, result.missing) == ("incomplete", ["walls[2].area"])
    assert "total" not in result
    assert "walls.strength" not in result


def test_a_rule_over_items_has_the_worst_and_names_it(written):
    items = [{"id": "W1", "area": "1 m2"}, {"id": "W2", "area": "0.4 m2"}, {"id": "W3", "area": "0.2 m2"}, {}]
    check = written(WALLS).check({"Q": "1 kN", "walls": items}).to_dict()["checks"]["thick"]
    assert (check["status"], check["item"], check["utilisation"]) == ("fail", "W3", 2.5)


def test_values_come_in_the_order_given_and_a_sum_shows_the_terms_that_count(written):
    result = written(WALLS).check({"Q": "1 kN", "walls": [*walls(2, 1), {"area": "3 m2", "open": "yes"}]})
    assert list(result["walls.strength"].m_as("kN")) == pytest.approx([5000, 2500, 7500])
    assert "5000 kN + 2500 kN = 7500 kN" in result.to_text()


@pytest.mark.parametrize(
    ("given", "why"),
    [
        ("3 walls", "list of items"),
        ([1, 2], "list of items"),
        ([{"aera": "1 m2"}], "area"),
        ([{"area": "1 m2"}, {"area": "1 m"}], r"walls\[2\].area"),
        (walls(1) * (MOST_ITEMS + 1), "at most 2,000"),
    ],
)
def test_a_bad_list_is_refused(written, given, why):
    with pytest.raises(kitei.InputError, match=why):
        written(WALLS).check({"Q": "1 kN", "walls": given})


def test_a_filter_that_reads_the_current_item_lowers_the_limit(written):
    with pytest.raises(kitei.InputError, match="at most 200"):
        written(STOREYS).check({"storeys": [{}] * (MOST_PAIRED_ITEMS + 1)})


def test_a_used_provision_takes_a_list_and_can_be_used_for_each_item(written):
    provision = written(f"""
list walls
  input area : m^2 > 0
  use each = side(area)
use all = q(Q = 3000 kN, walls)
let longest : m = max(w.each.length for w in walls)
provision side
input area : m^2 > 0
let length : m = sqrt(area)
provision q
{WALLS}""")
    result = provision.check({"walls": walls(4, 9)})
    assert (result.verdict, result["longest"].m, result["all.total"].m) == ("pass", 3, 32500)


def buildings(count):
    draw = random.Random(12)
    for _ in range(count):
        storeys = [
            {
                "level": level,
                "weight": f"{draw.uniform(1000, 5000)} kN",
                "height": f"{draw.choice([3, 3.5, 4, 4, 4, 5, 6, 6.5])} m",
                "drift": f"{draw.uniform(2, 18)} mm",
            }
            for level in range(1, draw.randint(2, 5))
        ]
        yield draw, {"C": 0.2, "cap": f"{draw.uniform(800, 4000)} kN", "storeys": storeys}


def test_the_order_of_the_items_changes_nothing_not_even_a_last_digit(written):
    provision, seen = written(STOREYS), set()
    for draw, building in buildings(60):
        shuffled = building | {"storeys": draw.sample(building["storeys"], len(building["storeys"]))}
        first, second = provision.check(building), provision.check(shuffled)
        assert (first.verdict, first.checks, first.governing) == (
            second.verdict,
            second.checks,
            second.governing,
        )
        assert (first.utilisation, first["worst"]) == (second.utilisation, second["worst"])
        assert first.extrapolated("storeys[1].W") == second.extrapolated("storeys[1].W")
        seen.add(first.verdict)
    assert seen == {"pass", "fail", "out_of_scope"}


def written_out(count):
    levels = range(1, count + 1)
    lines = ["input C : number > 0", "input cap : kN > 0"]
    for n in levels:
        lines += [
            f"input weight{n} : kN > 0  input height{n} : m > 0  input drift{n} : mm >= 0",
            f"let W{n} : kN = " + " + ".join(f"weight{above}" for above in levels[n - 1 :]),
            f"let angle{n} = drift{n} / height{n}",
            f"limit low{n} for W{n} : height{n} <= 6 m",
            f"rule shear{n} : C * W{n} <= cap",
            f"rule stiff{n} : angle{n} <= 1 / 200" * (n > 1),
        ]
    angles = [f"angle{n}" for n in levels]
    lines += [f"let worst = max(0, {', '.join(angles)})"]
    return "\n".join([*lines, f"rule even : worst <= 2 * ({' + '.join(angles)}) / {count}"])


def test_a_list_agrees_with_the_provision_written_out(written):
    listed, flat = written(STOREYS), {count: written(written_out(count)) for count in range(1, 5)}
    for draw, building in buildings(80):
        if draw.random() < 0.3:
            del draw.choice(building["storeys"])[draw.choice(["weight", "height", "drift"])]
        inputs = {"C": building["C"], "cap": building["cap"]}
        inputs |= {f"{k}{s['level']}": v for s in building["storeys"] for k, v in s.items() if k != "level"}
        one, other = listed.check(building), flat[len(building["storeys"])].check(inputs)
        assert (one.verdict, len(one.missing)) == (other.verdict, len(other.missing)), building
        assert one.utilisation == pytest.approx(other.utilisation)
        if "W1" in other:
            assert one["storeys[1].W"].m == pytest.approx(other["W1"].m)


def test_leaving_out_an_input_or_a_field_never_earns_a_pass(written):
    provision, tried = written(STOREYS), 0
    for _, building in buildings(40):
        if provision.check(building).verdict == "pass":
            continue
        for holder in (building, *building["storeys"]):
            for name in list(holder):
                kept = holder.pop(name)
                assert provision.check(building).verdict != "pass", (name, building)
                holder[name], tried = kept, tried + 1
    assert tried > 200


def test_an_optional_field_that_some_items_have_is_missed_in_the_others(written):
    provision = written("""
list items
  input x : number optional
  rule each : x >= 0
rule most : max(i.x for i in items) <= 10
rule few : count(i for i in items) < 5
""")
    partly, never = (provision.check({"items": [first, {}]}) for first in ({"x": 40}, {}))
    assert (partly.verdict, partly.missing, partly.checks["each"]) == (
        "incomplete",
        ["items[2].x"],
        "not_judged",
    )
    assert (never.verdict, never.checks["most"]) == ("pass", "not_judged")


def test_a_check_governs_only_through_its_worst_item(written):
    provision = written("list items\n  demand x : number\n  rule each : x <= 1\nrule other : 1 <= 2")
    assert provision.check({"items": [{"x": 0.9}, {}]}).governing == "other"


def test_a_value_that_gathers_what_does_not_apply_says_so(written):
    result = written("""
list items
  input x : number
  use u = q(x) when x > 1
let total = sum(i.u.y for i in items)
provision q
input x : number
let y = 2 * x
""").check({"items": [{"x": 2}, {"x": 1}]})
    assert result.verdict == "out_of_scope"
    assert "total: It rests on a value that does not apply." in result.to_text()
