"""A person's answers in a schedule, with who gave them, when and why."""

import datetime

import polars as pl
import pytest

import kitei
from kitei.evaluate.confirmations import Confirmation
from schedule.schedules import problems, verdicts, warnings

DAY = datetime.date(2025, 4, 1)


def answers(checked, index):
    return checked.member(index).confirmations


def test_an_answer_is_needed_only_where_its_clause_applies(check):
    text = "id,b [mm],shape,bearing,tied,cured\nP1,400,,,はい,\nP2,400,,,no,\nP3,400,,,,\n"
    text += "P4,400,Ｈ－２００x１００,,○,\nP5,,,no,,\n"
    checked = check(text, provision="shop.pier")
    assert verdicts(checked) == ["pass", "fail", "incomplete", "incomplete", "not_applicable"]
    assert [checked.member(index).missing for index in (2, 3, 4)] == [["tied"], ["cured"], []]


def test_an_absent_column_draws_a_warning_only_if_a_verdict_waits_for_it(check):
    assert not warnings(check("id,b [mm],tied\nP1,400,yes\n", provision="shop.pier"))
    assert warnings(check("id,b [mm]\nP1,400\n", provision="shop.pier")) == "No column gives: tied."
    walls = check('[{"Q": "1 kN", "walls": [{"t": "200 mm"}]}]', "floors.json", "shop.floor")
    assert warnings(walls) == "walls: No column gives: length."


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("tied", "yes; by=A; on=2025-04-01; why=S-12"),
        ("tied,confirmed by,confirmed on,confirmed why", "yes,A,2025/4/1,S-12"),
        ("tied,確認者,確認日,確認の根拠", "はい,A,令和7年4月1日,S-12"),
        ("tied,tied by,確認者,tied.on,tied (why)", "yes,A,B,R7.4.1,S-12"),
        ("tied,確認者,確認日", "yes; by=A; why=S-12,B,2025-04-01"),
    ],
)
def test_who_when_and_why(check, headings, cells):
    checked = check(f"id,b [mm],{headings}\nP1,400,{cells}\n", provision="shop.pier")
    assert answers(checked, 0)["tied"] == Confirmation(True, "A", DAY, "S-12")


def test_a_name_is_no_answer_and_a_doubtful_day_is_invalid(check):
    text = "id,b [mm],tied,confirmed by,confirmed on\nP1,400,,A,2025-04-01\n"
    text += "P2,400,yes,A,04/01/2025\nP3,400,A,,\n"
    checked = check(text, provision="shop.pier")
    assert verdicts(checked) == ["incomplete", "invalid", "invalid"] and "is not a date" in problems(checked)


def test_a_workbooks_own_date_and_tick(check, xlsx):
    def dated(workbook, sheet):
        sheet.write_datetime("D2", DAY, workbook.add_format({"num_format": "[$-411]ggge年m月d日"}))

    book = xlsx([["id", "b [mm]", "tied", "確認日"], ["P1", 400, True]], dated)
    assert answers(check(book, "piers.xlsx", "shop.pier"), 0)["tied"] == Confirmation(True, on=DAY)


def test_a_table_in_toml(check):
    toml = 'b = "400 mm"\n[P1]\ntied = { answer = true, by = "A", on = 2025-04-01 }\n[P2]\ntied = false\n'
    checked = check(toml, "piers.toml", "shop.pier")
    assert verdicts(checked) == ["pass", "fail"] and answers(checked, 0)["tied"] == Confirmation(
        True, "A", DAY
    )


@pytest.mark.parametrize("make", [dict, pl.DataFrame])
def test_columns_in_python(library, make):
    columns = {
        "b [mm]": [400.0] * 3,
        "tied": [True, False, None],
        "tied by": ["A", None, "B"],
        "tied on": [DAY] * 3,
    }
    table = kitei.load(library).check_table("shop.pier", make(columns))
    assert table.verdicts.tolist() == ["pass", "fail", "incomplete"]
    assert table.explain(0).to_dict()["confirmations"]["tied"]["by"] == "A"
