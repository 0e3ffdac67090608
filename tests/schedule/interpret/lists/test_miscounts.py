"""No item is left out of a sum, and nothing else is counted in it, in silence."""

import pytest
from pytest import approx

from kitei.errors import InputError
from schedule.schedules import strengths, verdicts, warnings
from schedule.walls import FLOORS, WALLS

ONE = FLOORS[:2]
HEADER, FIRST, SECOND = ["item", "t [mm]", "length [mm]"], ["W1", 200, 3000], ["W2", 200, 2000]


@pytest.mark.parametrize(
    "storeys",
    [
        "item,level,weight [kN]\nRF,,\n2F,2,400\n1F,1,500\n",
        "item,level,weight [kN]\n2F,2,400\n1F,1,500\n\nペントハウス,,\n",
        "level,weight [kN],item\n2,400,2F\n,,M2F\n1,500,1F\n",
        "item,level,weight [kN]\n2F,2,400\n1F,1,500\n(tank),,150\n",
        "level,weight [kN]\n3,\n2,400\n1,500\n",
    ],
)
def test_an_item_that_lacks_its_values_is_not_taken_for_a_note(with_list, storeys):
    checked = with_list([["id"], ["A"]], storeys, "shop.stack", "storeys")
    assert checked.lists["storeys"].counts.tolist() == [3] and verdicts(checked) != ["pass"]


def test_notes_and_signatures_below_the_items_are_not_items(with_list):
    notes = [[], ["※ clear lengths"], ["t", "壁厚"], ["作成", "担当A"], ["Lengths are clear of the columns"]]
    assert strengths(with_list(ONE, [["Walls"], HEADER, ["-"] * 3, FIRST, SECOND, *notes])) == approx([1000])


@pytest.mark.parametrize("label", ["X方向計", "壁合計", "Σ", "Total X", "Grand total", None])
def test_a_total_is_not_one_more_item(with_list, label):
    with pytest.raises(InputError, match="row 4: This looks like a total"):
        with_list(ONE, [HEADER, FIRST, SECOND, [label, 400, 5000]])


@pytest.mark.parametrize("label", ["合計", "合\u3000計", "Total"])
def test_a_plain_total_below_the_items_is_left_out(with_list, label):
    checked = with_list(ONE, [HEADER, FIRST, SECOND, [label, 400, 5000]])
    assert strengths(checked) == approx([1000]) and "Taken for totals" in warnings(checked)


def test_a_members_subtotal_is_refused(with_list):
    with pytest.raises(InputError, match="row 5: This looks like a total"):
        with_list(FLOORS, [*WALLS, ["1F", "小計", 400, 5000]])


def test_among_nameless_items_a_sum_of_the_others_draws_a_warning(with_list):
    walls = [row[1:] for row in (HEADER, FIRST, SECOND)]
    assert "row 4: It equals the sum" in warnings(with_list(ONE, [*walls, [400, 5000]]))
    assert not warnings(with_list(ONE, [*walls, [200, 5000]]))


@pytest.mark.parametrize("subheading", ["【Y方向】", "Walls in the other direction", "小計"])
def test_a_subheading_may_begin_another_members_items(with_list, subheading):
    with pytest.raises(InputError, match="row 3: This row parts the items"):
        with_list(ONE, [HEADER, FIRST, [subheading], SECOND])


@pytest.mark.parametrize(
    ("heading", "cells", "warning"),
    [
        ("方向", "XYX", "counted together"),
        ("Storey", "112", "counted together"),
        ("枚数", "121", "each row counts as one item"),
        ("方向", "XXX", ""),
        ("Storey", "123", ""),
        ("qty", "111", ""),
        ("finish", "aab", ""),
    ],
)
def test_an_unread_column_that_would_change_the_sum(with_list, heading, cells, warning):
    rows = (HEADER, FIRST, SECOND, ["W3", 150, 1000])
    walls = [[*row, cell] for row, cell in zip(rows, [heading, *cells], strict=True)]
    said = warnings(with_list(ONE, walls))
    assert warning in said and bool(said) == bool(warning)
    assert not warnings(with_list(ONE, walls, mapping={heading: "walls."}))


def test_a_column_in_which_an_item_differs_from_its_member(with_list):
    floors = [["id", "wing", "Q [kN]"], ["1F", "north", 900]]
    walls = [["member", "wing", *HEADER], ["1F", "north", *FIRST], ["1F", "south", *SECOND]]
    assert "'wing': It was not read" in warnings(with_list(floors, walls))
