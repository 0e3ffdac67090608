"""A workbook's stored value counts only where it is what the engineer would see."""

import io
import struct
import zipfile

import openpyxl
import pytest
import xlwt
from openpyxl.worksheet.formula import ArrayFormula, DataTableFormula
from pytest import approx

from kitei.errors import InputError
from kitei.schedule.read.workbooks.number_formats import formatted, formatted_text, is_date
from schedule.schedules import ROWS, assert_as_clean, problems, strengths, verdicts, warnings

SHEET, BOOK = "xl/worksheets/sheet1.xml", "xl/workbook.xml"
ASKED = 'fullCalcOnLoad="1"'
NO_RATIOS = [ROWS[0], *([*row[:4], None, row[5]] for row in ROWS[1:])]


def edited(data, part, old, new):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as before, zipfile.ZipFile(file, "w") as after:
        assert old.encode() in before.read(part)
        for name in before.namelist():
            content = before.read(name)
            after.writestr(name, content.replace(old.encode(), new.encode()) if name == part else content)
    return file.getvalue()


def test_every_cell_of_an_uncalculated_array_is_invalid(check, xlsx):
    data = xlsx(ROWS, lambda _, sheet: sheet.write_array_formula("F2:F4", "{=B2:B4*9}"))
    assert verdicts(check(data)) == ["invalid"] * 3


def test_an_array_with_only_its_first_value_stored(check, xlsx):
    data = xlsx(ROWS, lambda _, sheet: sheet.write_array_formula("F2:F4", "{=B2:B4/5}", None, 60))
    assert verdicts(check(data)) == ["pass", "invalid", "invalid"]


@pytest.mark.parametrize(
    "formula", [ArrayFormula("E2:E1048576", "=B2:B4"), DataTableFormula("E2:E4", r1="A1")]
)
def test_the_unwritten_cells_of_an_array_or_data_table_are_not_blank(check, formula):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in NO_RATIOS:
        book.active.append(row)
    book.active["E2"] = formula
    book.save(file)
    assert verdicts(check(file.getvalue())) == ["invalid"] * 3


def test_the_cells_that_a_formula_would_spill_into_are_not_blank(check, xlsx):
    data = xlsx(NO_RATIOS, lambda _, sheet: sheet.write_dynamic_array_formula("E2", "=B2:B4/200"))
    assert verdicts(check(data)) == ["invalid"] * 3


def test_a_calculated_array_is_read_even_where_it_is_zero(check, xlsx):
    data = xlsx(ROWS, lambda _, sheet: sheet.write_array_formula("F2:F4", "{=B2:B4*0}"))
    checked = check(edited(data, BOOK, ASKED, ""))
    assert (verdicts(checked), warnings(checked)) == (["pass", "pass", "out_of_scope"], "")


def test_a_shared_formula_with_no_value(check, xlsx):
    data = xlsx(ROWS, lambda _, sheet: sheet.write_formula("E3", "=1", None, 7))
    data = edited(data, SHEET, "<f>1</f><v>7</v>", '<f t="shared" si="0"/>')
    assert verdicts(check(data)) == ["pass", "invalid", "out_of_scope"]


@pytest.mark.parametrize(
    ("settings", "verdict", "warned"),
    [("", "pass", False), (ASKED, "pass", True), ('calcMode="manual"', "pass", True),
     ('calcOnSave="0"', "pass", False), ('calcMode="autoNoTable"', "pass", False),
     ('calcCompleted="0"', "invalid", False), ('calcCompleted="false"', "invalid", False),
     ('calcMode="manual" calcOnSave="0"', "invalid", False)],
)  # fmt: skip
def test_what_the_workbook_says_of_its_calculation(check, xlsx, settings, verdict, warned):
    data = xlsx(ROWS, lambda _, sheet: sheet.write_formula("F2", "=B2/5", None, 60))
    checked = check(edited(data, BOOK, ASKED, settings))
    assert verdicts(checked) == [verdict, "fail", "out_of_scope"]
    assert ("at their stored values" in warnings(checked)) == warned


def test_a_data_table_that_is_left_out_of_calculation(check, xlsx):
    data = edited(xlsx(ROWS), SHEET, '<c r="F2">', '<c r="F2"><f t="dataTable" ref="F2:F3" r1="A1"/>')
    assert_as_clean(check(edited(data, BOOK, ASKED, "")))
    checked = check(edited(data, BOOK, ASKED, 'calcMode="autoNoTable"'))
    assert verdicts(checked) == ["invalid", "invalid", "out_of_scope"]


def test_one_sheet_can_ask_to_be_calculated(check, xlsx):
    data = edited(xlsx(ROWS, lambda _, sheet: sheet.write_formula("F2", "=B2")), BOOK, ASKED, "")
    data = edited(data, SHEET, "</sheetData>", f"</sheetData><sheetCalcPr {ASKED}/>")
    assert verdicts(check(data))[0] == "invalid"


@pytest.mark.parametrize(("settings", "verdict"), [("", "fail"), (ASKED, "invalid")])
def test_a_formula_that_gives_no_text_is_blank_only_once_calculated(check, xlsx, settings, verdict):
    data = edited(xlsx(ROWS), SHEET, '<c r="E2"><v>1.5</v>', '<c r="E2" t="str"><f>""</f><v></v>')
    assert verdicts(check(edited(data, BOOK, ASKED, settings)))[0] == verdict  # 45 kN at the default 1 %


def test_a_heading_with_no_value_is_pointed_out(check, xlsx):
    checked = check(xlsx(ROWS, lambda _, sheet: sheet.write_formula("E1", '="ratio [%]"')))
    assert "column E '=?': Its heading has no value" in warnings(checked)


def old_workbook(stored=None, signed=False, manual=False):
    """An xls file whose first ratio is a formula. A library leaves an empty text as its value."""
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Beams", cell_overwrite_ok=True)
    sheet.calc_mode = 0 if manual else 1
    for row, cells in enumerate(ROWS):
        for column, value in enumerate(cells):
            sheet.write(row, column, xlwt.Formula("3/2") if (row, column) == (1, 4) else value)
    book.save(file)
    data = file.getvalue()
    if stored is not None:
        data = data.replace(b"\3\0\0\0\0\0\xff\xff", struct.pack("<d", stored))
    if signed:  # Excel's record takes the place of two others of the same length
        others = struct.pack("<6H", 0x01B7, 2, 0, 0x00DA, 2, 0)
        assert others in data
        data = data.replace(others, struct.pack("<4HI", 0x01C1, 8, 0x01C1, 0, 191029))
    return data


@pytest.mark.parametrize(
    ("how", "verdict"),
    [({}, "invalid"), ({"stored": 0}, "invalid"), ({"stored": 1.5}, "pass"),
     ({"stored": 1.5, "manual": True}, "invalid"), ({"stored": 1.5, "signed": True}, "pass"),
     ({"signed": True}, "fail"), ({"stored": 0, "signed": True}, "fail")],
)  # fmt: skip
def test_a_formula_in_an_xls_file(check, how, verdict):
    assert verdicts(check(old_workbook(**how), "beams.xls")) == [verdict, "fail", "out_of_scope"]


@pytest.mark.parametrize(
    ("number", "code", "read"),
    [
        *((180, f'{general}" tf"', "180 tf") for general in ("General", "GENERAL", "general", "G/標準", "@")),
        *((180.5, code, "180.5") for code in ("# ?/8", r"#\ ??/16", "?/?", "0", "0.00E+00", r"#\ ##0", ".0")),
        (180, '_ * #,##0.0_ ;_ * -#,##0.0_ ;_ * "-"?_ ;_ @_ ', "180"),
        (0, '0" tf";-0" tf";"-"', "0 tf"),
        *((-18, f'0" tf";{minus}', "-18 tf") for minus in ('"▲"0" tf"', '(0" tf")', '[Red]0" tf"')),
        (200, '"1/"0', "1/200"),
        (0.025, "0.0%;[Red]-0.0%", "2.5%"),
        (180, '"<"0', "<180"),
        *((180, code, None) for code in ('0"."0', r"0\.00", '0","0', '0"万"0000', "00-00", '"."0', '0"00"')),
        *(
            (180, code, None)
            for code in ("0,", "0.0,,", "0,.0", "0%%", ";;;", '"-"', '[>100]"NG";0', '"0."0')
        ),
        *((-18, code, None) for code in ("0;0", "0;;", "0;-0,", '0;-0" tf"', "0;-0%")),
        (1800, "[<1000]0;0.0,", None),
    ],
)
def test_a_number_under_its_format(number, code, read):
    assert not is_date(code)
    assert formatted(number, code) == read


@pytest.mark.parametrize(("code", "read"), [('@" tf"', "18tf"), ('0" tf"', "18"), ("0;0;0;", None)])
def test_text_under_its_format(code, read):
    assert formatted_text("18", code) == read


@pytest.mark.parametrize(
    "code", [14, 27, 31, 46, 55, 58, 71, "[$-411]ge.m.d", "ggge", "aaa", "[h]", "mm:ss.0"]
)
def test_a_date_of_any_kind_is_no_number(check, xlsx, code):
    data = xlsx(ROWS, lambda book, sheet: sheet.write("B2", 46113, book.add_format({"num_format": code})))
    checked = check(data)
    assert "holds a date" in problems(checked)
    assert checked.cells[0, 0] == "2026-04-01 ?"


@pytest.mark.parametrize("days", [-1e20, 1e20, 2_958_466, -1])
def test_an_impossible_date_beside_the_inputs_does_no_harm(check, xlsx, days):
    data = xlsx(ROWS, lambda book, sheet: sheet.write("G2", days, book.add_format({"num_format": 14})))
    assert_as_clean(check(data))


@pytest.mark.parametrize(
    "cell", ['<c r="B2" t="s"><v>99</v>', '<c r="B2"><v>NaN</v>', '<c r="B2" t="d"><v>x</v>']
)
def test_a_cell_that_no_spreadsheet_writes_is_never_a_number(check, xlsx, cell):
    try:
        assert verdicts(check(edited(xlsx(ROWS), SHEET, '<c r="B2"><v>300</v>', cell)))[0] == "invalid"
    except InputError as error:
        assert error.code == "bad_file"


def test_the_noise_past_excels_fifteen_digits_is_dropped(check, xlsx):
    data = edited(xlsx(ROWS), SHEET, "<v>1.5</v>", "<v>1.4999999999999998</v>")
    assert check(data).members.columns["ratio"].numbers[0] == 1.5


def conditionally(xlsx, look):
    def finish(book, sheet):
        rule = {"type": "formula", "criteria": "=$H$1=1", "format": book.add_format(look)}
        sheet.conditional_format("F2:F2", rule)

    return xlsx(ROWS, finish)


def test_a_conditional_format_may_change_the_unit_or_strike_the_cell(check, xlsx):
    assert verdicts(check(conditionally(xlsx, {"num_format": '0" tf"'})))[0] == "invalid"
    assert_as_clean(check(conditionally(xlsx, {"num_format": "0.00"})))
    checked = check(conditionally(xlsx, {"font_strikeout": 1}))
    assert strengths(checked)[0] == approx(67.5)
    assert "may strike these cells through, and they were read all the same: row 2." in warnings(checked)


@pytest.mark.parametrize(
    ("value", "look", "warned"),
    [(0, {"num_format": "#,###"}, True), (0, {"num_format": "0;-0;;@"}, True), (0, None, True),
     (1, {"font_color": "white"}, True), (1, {"font_color": "white", "bg_color": "navy"}, False),
     (0, {"num_format": '0;-0;"-"'}, False), (0, {"num_format": "#,##0"}, False), (1, None, False)],
)  # fmt: skip
def test_a_cell_that_only_looks_blank_draws_a_warning(check, xlsx, value, look, warned):
    def finish(book, sheet):
        sheet.write(1, 5, value, book.add_format(look))
        if look is None:
            sheet.hide_zero()

    assert ("white text were read all the same: row 2." in warnings(check(xlsx(ROWS, finish)))) == warned


@pytest.mark.parametrize(
    ("value", "look", "warned"), [(0, "", True), (1, "font: colour white", True), (1, "", False)]
)
def test_a_cell_that_only_looks_blank_in_an_xls_file(check, value, look, warned):
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Beams", cell_overwrite_ok=True)
    sheet.show_zero_values = False
    for row, cells in enumerate(ROWS):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    sheet.write(1, 5, value, xlwt.easyxf(look))
    book.save(file)
    assert ("look blank" in warnings(check(file.getvalue()))) == warned
