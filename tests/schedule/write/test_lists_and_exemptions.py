"""Lists, exemptions and units in the tables and the summary."""

import io
import json

import openpyxl
import polars as pl
import pytest
from pytest import approx

from kitei.schedule.write.blank_template import write_template
from kitei.schedule.write.checked_workbook import write_xlsx
from kitei.schedule.write.csv_parquet_json import write_csv, write_parquet
from kitei.schedule.write.results_table import table_of
from kitei.schedule.write.terminal_summary import Summary
from schedule.schedules import strengths, verdicts, warnings
from schedule.walls import FLOORS, STRENGTHS, WALLS

FLOORS_OF_EVERY_KIND = [
    ["id", "Q [kN]", "walls"],
    *FLOORS[1:],
    ["3F", 1, "none"],
    ["4F", 1],
    ["5F", 1],
    ["6F", 1],
]
MORE_WALLS = [*WALLS, ["5F", "W1", 20, 4000], ["5F", "W2", 200, 4000], ["6F", "W1", "#REF!", 4000]]
RIGHT = ["pass", "fail", "fail", "incomplete", "fail", "invalid"]


@pytest.fixture
def floors(check, xlsx):
    return check(xlsx({"floors": FLOORS_OF_EVERY_KIND, "walls": MORE_WALLS}), "book.xlsx", "shop.floor")


def written(checked, kind, lang="en"):
    file = io.BytesIO()
    if kind == "xlsx":
        write_xlsx([checked], file, lang, lambda: checked.reading)
    else:
        {"csv": write_csv, "parquet": write_parquet}[kind]([checked], file, lang)
    return file.getvalue()


def rows_of(data, sheet):
    header, *rows = openpyxl.load_workbook(io.BytesIO(data))[sheet].values
    return [dict(zip(header, row, strict=True)) for row in rows]


def summary(checked, colour=False):
    summary = Summary(checked.provision)
    summary.add(checked)
    return summary.text(checked.reading, colour=colour)


@pytest.mark.parametrize("lang", ["en", "ja"])
@pytest.mark.parametrize("kind", ["csv", "xlsx", "parquet"])
def test_an_output_carries_its_items_and_can_be_checked_again(check, floors, kind, lang):
    again = check(written(floors, kind, lang), f"checked.{kind}", "shop.floor")
    assert verdicts(floors) == verdicts(again) == RIGHT
    assert strengths(again)[:3] == approx([*STRENGTHS, 0])


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_a_cell_that_was_no_list_stays_invalid(check, kind):
    checked = check("id,Q [kN],walls\n1F,0,two\n", provision="shop.floor")
    assert verdicts(check(written(checked, kind), f"checked.{kind}", "shop.floor")) == ["invalid"]


def test_items_that_differ_by_case_can_be_checked_again(check, xlsx):
    cases = [["id", "load", "Q [kN]"], ["1F", "X", 900], ["1F", "Y", 900]]
    walls = [["member", "load", "t [mm]", "length [mm]"], ["1F", "X", 200, 3000], ["1F", None, 200, 2000]]
    checked = check(xlsx({"floors": cases, "walls": walls}), "book.xlsx", "shop.floor", cases=("load",))
    again = check(written(checked, "xlsx"), "checked.xlsx", "shop.floor", cases=("load",))
    assert strengths(again) == approx([1000, 400])


def test_a_workbook_has_a_sheet_of_items_with_their_own_results(floors):
    items = rows_of(written(floors, "xlsx"), "walls")
    found = [(row["member"], row["item"], row["thick"], row["area [m^2]"], row["t [mm]"]) for row in items]
    assert found[1] == ("1F", "W2", "pass", approx(0.4), 200)
    assert found[3] == ("5F", "W1", "fail", approx(0.08), 20)


def test_a_members_row_names_the_item_that_fails_and_the_one_that_is_implausible(floors):
    message = table_of(floors)["message"][4]
    assert "Items that do not meet thick: W1." in message and "Implausible input" in message
    row = next(line for line in summary(floors).splitlines() if " 5F " in line)
    assert "thick[W1]" in row and "Implausible input" in row


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_a_template_has_a_sheet_for_each_list(check, shelf, lang):
    file = io.BytesIO()
    write_template(shelf.provision("shop.floor"), file, lang)
    book = openpyxl.load_workbook(file)
    for sheet, rows in (
        (book.worksheets[0], [[id, None, Q] for id, Q in FLOORS[1:]]),
        (book["walls"], WALLS[1:]),
    ):
        for number, row in enumerate(rows, 5):
            for column, value in enumerate(row, 1):
                sheet.cell(number, column, value)
    book.save(filled := io.BytesIO())
    checked = check(filled.getvalue(), "filled.xlsx", "shop.floor")
    assert strengths(checked) == approx(STRENGTHS) and not warnings(checked)


def test_what_does_not_apply_is_grey_and_says_why(check):
    checked = check("id,b [mm],bearing\nP1,100,no\n", provision="shop.pier")
    assert (checked.counts, checked.exit_code) == ({"not_applicable": 1}, 0)
    assert "\x1b[90m" in summary(checked, colour=True) and "\x1b[32m" not in summary(checked, colour=True)
    assert "bearing = no (§6.1)" in summary(checked)
    [row] = rows_of(written(checked, "xlsx"), "Results")
    assert (row["verdict"], row["message"]) == ("not_applicable", "bearing = no (§6.1)")
    cell = openpyxl.load_workbook(io.BytesIO(written(checked, "xlsx")))["Results"]["C2"]
    assert cell.fill.fgColor.rgb == "FFEEEEEE"


def test_values_of_items_are_a_list_in_one_cell(floors):
    assert pl.read_csv(written(floors, "csv"))["walls.area [m^2]"].to_list()[:4] == [
        "[0.6, 0.4]",
        "[0.6]",
        "[]",
        None,
    ]


def test_the_items_of_members_with_no_ids_give_their_members_row(check):
    wall = {"t": "200 mm", "length": "3 m"}
    checked = check(json.dumps([{"walls": [wall]}, {"walls": [wall, wall]}]), "floors.json", "shop.floor")
    assert [row["row"] for row in rows_of(written(checked, "xlsx"), "walls")] == [1, 2, 2]
