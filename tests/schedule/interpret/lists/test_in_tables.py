"""Items in a sheet or a file of their own."""

import pytest
from pytest import approx

from kitei.errors import InputError
from kitei.schedule.options import ListFile
from schedule.schedules import account, problems, strengths, verdicts, warnings
from schedule.walls import FLOORS, STRENGTHS, VERDICTS, WALLS, text


def test_each_item_goes_to_the_member_that_it_names(with_list):
    checked = with_list(FLOORS, WALLS)
    assert (verdicts(checked), strengths(checked)) == (VERDICTS, approx(STRENGTHS))
    assert checked.item_labels(0, "walls") == ("W1", "W2")
    assert "walls ← walls.csv" in account(checked) and "It has 3 items" in account(checked)
    assert "unread" not in account(checked) and not warnings(checked)


@pytest.mark.parametrize("sheet", ["walls", "Walls", "Bearing walls", "耐力壁"])
def test_a_sheet_named_after_the_list(check, xlsx, sheet):
    checked = check(xlsx({sheet: WALLS, "Floors": FLOORS}), "book.xlsx", "shop.floor")
    assert strengths(checked) == approx(STRENGTHS) and not warnings(checked)


def test_any_other_sheet_is_named_by_an_option(check, xlsx):
    book = xlsx({"Floors": FLOORS, "X": WALLS, "Y": WALLS[:2]})
    unnamed = check(book, "book.xlsx", "shop.floor")
    assert verdicts(unnamed) == ["incomplete"] * 2 and "Nothing gives the list walls" in warnings(unnamed)
    named = check(book, "book.xlsx", "shop.floor", lists={"walls": ListFile.named("#X")})
    assert strengths(named) == approx(STRENGTHS)
    with pytest.raises(InputError, match="no sheet 'Z'"):
        check(book, "book.xlsx", "shop.floor", lists={"walls": ListFile.named("#Z")})


def test_two_sheets_for_one_list_need_a_choice(check, xlsx):
    with pytest.raises(InputError, match="--list walls=FILE#SHEET"):
        check(xlsx({"Floors": FLOORS, "walls": WALLS, "耐力壁": WALLS}), "book.xlsx", "shop.floor")


def test_a_japanese_table_with_the_members_merged_downward(check, xlsx):
    walls = [["耐力壁リスト"], ["階", "符号", "壁厚", "長さ"], [None, None, "mm", "m"]]
    walls += [["１Ｆ", "W20", 200, 3], [None, "W20", 200, 2], ["2F", "W15", 150, 4]]
    floors = [["階", "Q [kN]"], *FLOORS[1:]]
    book = xlsx({"各階": floors, "耐力壁": walls}, lambda _, sheet: sheet.merge_range("A4:A5", "１Ｆ"))
    assert strengths(check(book, "book.xlsx", "shop.floor")) == approx(STRENGTHS)


@pytest.mark.parametrize(
    ("owner", "message"),
    [("3F", "walls.csv, row 5: There is no member '3F'"), (None, "row 5: The item names no member")],
)
def test_an_item_with_no_member_refuses_the_file(with_list, owner, message):
    with pytest.raises(InputError, match=message) as raised:
        with_list(FLOORS, [*WALLS, [owner, "W3", 200, 1000]])
    assert "floors.csv" not in str(raised.value)


def test_items_that_could_be_of_either_member_are_refused(with_list):
    with pytest.raises(InputError, match="No column says which member"):
        with_list(FLOORS, [row[1:] for row in WALLS])
    with pytest.raises(InputError, match="has '1F' more than once"):
        with_list([*FLOORS, ["1F", 10]], WALLS)


def test_an_absent_list_is_missing_and_an_empty_one_is_said(with_list):
    floors = [
        ["id", "Q [kN]", "walls"],
        ["1F", 900, None],
        ["2F", 7, None],
        ["3F", 0, None],
        ["4F", 1, "なし"],
    ]
    checked = with_list(floors, WALLS)
    assert verdicts(checked) == ["pass", "pass", "incomplete", "fail"]
    assert checked.member(2).missing == ["walls"] and strengths(checked)[3] == 0
    assert "No row names 1 of the members" in warnings(checked)
    checked = with_list(FLOORS, WALLS[:1])
    assert verdicts(checked) == ["incomplete"] * 2 and "Its table has no rows" in warnings(checked)


def test_a_member_cannot_both_have_items_and_have_none(with_list):
    with pytest.raises(InputError, match="given both"):
        with_list([["id", "Q [kN]", "walls"], ["1F", 900, "none"], ["2F", 700, None]], WALLS)


def test_a_bad_cell_of_an_item_makes_its_member_invalid(with_list):
    checked = with_list(FLOORS, [*WALLS, ["2F", "W2", "thin", 1000]])
    assert verdicts(checked) == ["pass", "invalid"]
    assert problems(checked).startswith("walls.csv, row 5, column C 't [mm]': 'thin'")


def test_members_may_have_nothing_but_their_ids(with_list):
    storeys = [
        ["member", "階", "重量(kN)"],
        ["North", "2F", 400],
        ["North", "1階", 700],
        ["South wing", 1, 300],
    ]
    towers = [["Towers"], ["id"], ["North"], ["id"], ["South wing"], ["※ as built"]]
    checked = with_list(towers, storeys, "shop.stack", "storeys")
    assert (checked.ids.to_list(), verdicts(checked)) == (["North", "South wing"], ["fail", "pass"])
    assert checked.item_labels(0, "storeys") == ("2", "1")


def test_options_reach_the_items(with_list):
    walls = [["Floor", "thk", "length"], *([row[0], *row[2:]] for row in WALLS[1:])]
    mapping, units = {"Floor": "walls.id", "thk": "t"}, {"t": "mm", "walls.length": "mm"}
    checked = with_list(FLOORS, walls, mapping=mapping, units=units, given={"walls.opening": "0.5"})
    assert strengths(checked) == approx([500, 300])


def test_a_list_file_has_its_own_separator_and_decimal_mark(with_list):
    walls = "member;t [cm];length [m]\n1F;20;2,5\n2F;12,5;4\n"
    assert strengths(with_list(FLOORS, walls)) == approx([500, 500])


CASES = [["id", "load", "Q [kN]"], ["1F", "X", 900], ["1F", "Y", 900]]


def test_an_item_is_in_the_case_that_it_names_or_in_all(with_list):
    walls = [["member", "load", "t [mm]", "length [mm]"], ["1F", "X", 200, 3000], ["1F", None, 200, 2000]]
    checked = with_list(CASES, walls, cases=("load",))
    assert (strengths(checked), checked.counts) == (approx([1000, 400]), {"fail": 1})
    with pytest.raises(InputError, match="no load case 'Z'"):
        with_list(CASES, [*walls, ["1F", "Z", 200, 1000]], cases=("load",))


def test_items_of_several_cases_need_cases_of_their_member(with_list):
    walls = [["member", "case", "t [mm]", "length [mm]"], ["1F", "X", 200, 3000], ["1F", "Y", 200, 2000]]
    with pytest.raises(InputError, match="Add --case"):
        with_list(FLOORS[:2], walls)


def test_a_list_that_the_provision_lacks(check, tmp_path):
    with pytest.raises(InputError, match=r"no list 'wall'\. Did you mean"):
        check(text(FLOORS), provision="shop.floor", lists={"wall": ListFile(tmp_path / "walls.csv")})
