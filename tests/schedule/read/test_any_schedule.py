"""Random schedules with awkward notes, quotation marks and formats.

Each member comes back once with its own values, or is named as invalid, or the file is refused.
"""

import csv
import io
import random

import pytest
import xlsxwriter
import xlwt
from pytest import approx

from kitei.errors import InputError

INPUTS = {"b [mm]": "b", "d [mm]": "d", "Fc [MPa]": "sigma_B", "ratio [%]": "ratio", "Q [kN]": "Q"}
WORDS = ["ok", "see A", "4", "1,200", "2-D19", "要確認", "Total", "※", "#3", "=B2", " ", "-", "Date", "<RE> "]
MARKS = ['"', '"', '""', "'", ",", ";", "\t", "|", "\\"]
FOOTERS = [[], ["凡例"], ["b", "梁幅"], ["作成", "担当A", "2026-04-01", "承認", "担当B"], ["Note: as built"]]
# Each with what to store so that a cell shows 1, where that is the number in its column's unit.
HONEST = [("General", 1), ("0.00", 1), ("#,##0_ ", 1), ("# ?/8", 1), ("0.0E+00", 1), ("0;[Red]-0", 1)]
FORCES = [('0.0" kN"', 1), ('GENERAL" N"', 1000), ('0.000" MN"', 0.001)]
TRICKS = [('0"."0', 10), ("#,##0,", 1000), (";;;", 2), ("yyyy/m/d", 2), ('0"千"', 0.001), ('"▲"0', -1)]


def schedule(chance, breaks):
    """The headings in some order, and members that differ in every value."""

    def note():
        pieces = chance.choices([*WORDS, *MARKS, *"\n\n" * breaks], k=chance.randrange(4))
        return "".join(pieces)

    headings = chance.sample(["id", *INPUTS, "note", "memo"], 8)
    numbers = iter(chance.sample(range(200, 900), 600))
    members = [
        {"id": f"G{n}", "note": note(), "memo": note(), **{heading: next(numbers) for heading in INPUTS}}
        for n in range(chance.choice([2, 5, 5, 110]))
    ]
    return headings, members


def assert_accounted_for(checked, members, all_valid):
    """Rows are matched in order, since an invalid one may have lost its id."""
    assert len(checked) == len(members)
    for index, member in enumerate(members):
        if checked.verdict(index) == "invalid":
            assert not all_valid and "row" in checked.problem(index).message()
            continue
        given = checked.member(index).given
        assert checked.ids[index] == member["id"]
        read = [
            given[name].value / checked.provision.inputs[name].type.unit.factor for name in INPUTS.values()
        ]
        assert read == approx([member[heading] for heading in INPUTS])


@pytest.mark.parametrize("seed", range(25))
def test_text_that_is_quoted_as_it_should_be(check, seed):
    chance, file = random.Random(seed), io.StringIO()
    headings, members = schedule(chance, breaks=True)
    quoting = chance.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL, csv.QUOTE_NONNUMERIC])
    rows = [headings, *([member[h] for h in headings] for member in members), *chance.sample(FOOTERS, 2)]
    csv.writer(file, delimiter=chance.choice(",;\t|"), quoting=quoting).writerows(rows)
    checked = check(file.getvalue().encode(chance.choice(["utf-8", "utf-8-sig", "utf-16"])))
    assert_accounted_for(checked, members, all_valid=True)


def test_text_that_is_joined_with_no_care_for_its_marks(check):
    read = 0
    for seed in range(150):
        chance = random.Random(seed)
        (headings, members), separator = schedule(chance, breaks=False), chance.choice(",;\t|")
        members = members[:4]
        rows = [headings, *([str(member[h]) for h in headings] for member in members)]
        try:
            checked = check("".join(separator.join(row) + "\n" for row in rows))
        except InputError:
            continue
        assert_accounted_for(checked, members, all_valid=False)
        read += 1
    assert read > 50


@pytest.mark.parametrize("kind", ["xlsx", "xls"])
@pytest.mark.parametrize("seed", range(12))
def test_a_workbook_in_any_formats(check, kind, seed):
    chance, file = random.Random(seed), io.BytesIO()
    headings, members = schedule(chance, breaks=True)
    book = xlsxwriter.Workbook(file, {"strings_to_formulas": False}) if kind == "xlsx" else xlwt.Workbook()
    sheet = book.add_worksheet() if kind == "xlsx" else book.add_sheet("Beams")
    tricky = seed % 2
    for row, member in enumerate([dict(zip(headings, headings, strict=True)), *members[:20]]):
        for column, heading in enumerate(headings):
            value, code = member[heading], "General"
            if row and heading in INPUTS:
                own = {"Q [kN]": FORCES, "ratio [%]": [("0.0%", 0.01), ('0"%"', 1)]}.get(heading, [])
                code, scale = chance.choice([*HONEST * 3, *own * 3, *TRICKS * tricky])
                value *= scale
            style = book.add_format({"num_format": code}) if kind == "xlsx" else xlwt.easyxf("", code)
            sheet.write(row, column, value, style)
    book.close() if kind == "xlsx" else book.save(file)
    assert_accounted_for(check(file.getvalue()), members[:20], all_valid=not tricky)
