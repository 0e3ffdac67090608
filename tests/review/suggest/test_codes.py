"""Conditions, confirmations and lists. Expected values are worked by hand from tests/codes/frames.kitei."""

import pytest

from kitei.errors import InputError
from kitei.evaluate.member import check_member
from kitei.model.shelf import Shelf
from kitei.review.suggest.fixes import nearest_fixes, why_no_fix
from kitei.review.suggest.items import MOST_ITEMS_VARIED
from kitei.review.suggest.passing_ranges import passing
from kitei.review.suggest.suggestions import Suggestions
from members import FRAMES

SHELF = Shelf([FRAMES])
WIDE_PITCH = {"b": "300 mm", "h": "2 m", "pitch": "200 mm", "tied": "yes"}


def column(**changed):
    return check_member(SHELF.provision("frames.column"), WIDE_PITCH | changed)


def tower(*strengths):
    storeys = [{"level": n, "weight": "100 tf", "strength": f"{s} tf"} for n, s in enumerate(strengths, 1)]
    return check_member(SHELF.provision("frames.tower"), {"storeys": storeys})


def typed(fixes):
    return {fix.step.name: fix.typed for fix in fixes}


@pytest.mark.parametrize("escape", [{"b": "199 mm"}, {"route": "full"}])
def test_an_exemption_is_no_fix_though_it_would_pass(escape):
    assert column(**escape).verdict == "pass"
    assert typed(nearest_fixes(column())) == typed(Suggestions(column()).fixes) == {"pitch": "150 mm"}
    [name] = escape
    found = passing(column(), name)
    assert found.lifts and not found.ranges and not found.options
    assert "b, route, bearing: Values that lift a check" in Suggestions(column()).text("en")


def test_a_range_goes_on_where_a_check_is_lifted_and_met_as_well():
    [within] = passing(column(pitch="100 mm"), "b").ranges
    assert within.low.value == pytest.approx(100)  # h / 20, though the hoops count only from 200 mm


def test_a_confirmation_is_never_a_fix():
    denied = column(pitch="100 mm", tied="no")
    assert nearest_fixes(denied) == Suggestions(denied).fixes == Suggestions(denied, ["tied"]).fixes == []
    assert "answered no: tied" in why_no_fix(denied).en


def test_a_fix_says_which_confirmations_are_still_open():
    found = Suggestions(column(tied=None))
    [fix] = found.data()["fixes"]
    assert (fix["input"], fix["value"], fix["once_confirmed"]) == ("pitch", "150 mm", ["tied"])
    assert "once a person confirms tied" in found.text("en") and nearest_fixes(column(tied=None)) == []


def test_where_nothing_applies_nothing_is_suggested():
    found = Suggestions(column(bearing="no"))
    assert not found.fixes and not found.undecided and "No rule applies" in found.text("en")


def test_the_inputs_of_items_are_varied_but_not_their_numbers():
    member = tower(30, 30)  # the ground storey carries 0.2 × 200 tf
    wanted = {
        "C": "0.15",
        "storeys[1].strength": "40 tf",
        "storeys[1].weight": "50 tf",
        "storeys[2].weight": "50 tf",
    }
    assert typed(nearest_fixes(member)) == typed(Suggestions(member).fixes) == wanted
    assert list(Suggestions(member, ["storeys.weight"]).data()["inputs"]) == [
        "storeys[1].weight",
        "storeys[2].weight",
    ]
    with pytest.raises(InputError, match="one of its items"):
        Suggestions(member, ["storeys"])


def test_of_a_long_list_the_failing_item_is_among_those_varied():
    found = Suggestions(tower(*[1000] * (MOST_ITEMS_VARIED + 1), 10))
    assert typed(found.fixes)["storeys[12].strength"] == "20 tf" and "Only 10 items" in found.text("en")


def test_a_solution_is_not_followed_into_noise():
    provision = SHELF.provision("bsl.section_stress")
    member = check_member(
        provision, next(e.given for e in provision.examples if e.name == "wholly in tension")
    )
    [within] = passing(member, "D").ranges
    assert within.low.clause.kind == "require" and within.low.value == pytest.approx(
        530
    )  # the lower bars' depth
    # By moments about the upper bars, the lower ones carry 600 kN (D/2 − 70 mm) + 20 kN·m over 460 mm.
    assert within.high.value == pytest.approx(2 * ((215 * 4 * 506.7 * 460 - 20e6) / 600e3 + 70))
