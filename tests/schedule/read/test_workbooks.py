import datetime
import io
import zipfile

import openpyxl
import polars as pl
import pytest
import xlsxwriter
import xlwt
from pytest import approx

from kitei.errors import InputError
from kitei.schedule.read.workbooks import sheets as workbooks
from kitei.schedule.read.workbooks import xlsx as xlsx_files
from schedule.schedules import ROWS, account, assert_as_clean, problems, strengths, verdicts, warnings


def test_a_cover_sheet_and_an_offset_table(check, xlsx):
    offset = [["", "Beams"], [], *(["", *row] for row in ROWS)]
    checked = check(xlsx({"表紙": [["基礎梁リスト"], ["Fc", 30]], "梁": offset}), "beams.xlsx")
    assert_as_clean(checked)
    assert (checked.reading.sheet, checked.rows.tolist(), checked.carried) == ("梁", [4, 5, 6], ())
    assert "Sheets not checked: '表紙'" in account(checked)


def test_two_likely_sheets_need_a_choice(check, xlsx):
    data = xlsx({"1F": ROWS[:2], "2F": ROWS})
    with pytest.raises(InputError, match="Sheets '1F', '2F' could each be the schedule"):
        check(data)
    assert_as_clean(check(data, sheet="２f"))
    with pytest.raises(InputError, match="The sheets are '1F', '2F'"):
        check(data, sheet="3F")


def test_a_hidden_sheet_of_members_is_pointed_out(check, xlsx):
    checked = check(xlsx({"new": ROWS, "old": ROWS[:2]}, lambda _, sheet: sheet.hide()))
    assert_as_clean(checked)
    assert "Sheet 'old' may hold members too" in warnings(checked)


@pytest.mark.parametrize(("heading", "units"), [("ratio", {}), ("ratio [%]", {}), ("ratio", {"ratio": "1"})])
@pytest.mark.parametrize(("code", "scale"), [("0.0%", 0.01), (9, 0.01), ('0.0"%"', 1), (r"0.0\%", 1)])
def test_a_percentage_means_what_it_shows(check, xlsx, heading, units, code, scale):
    def finish(workbook, sheet):
        sheet.write("E1", heading)
        sheet.write_column("E2", [1.5 * scale, 0.5 * scale, scale], workbook.add_format({"num_format": code}))

    assert_as_clean(check(xlsx(ROWS, finish), units=units))


@pytest.mark.parametrize(
    ("number", "code"),
    [
        (50, '0" cm"'),
        (50, '0.0"ｃｍ"'),
        (50, '0"㎝"'),
        (0.5, "0.0\\m"),
        (500, "0_ "),
        (50, "0[$ cm-411]"),
        (500, '0"*"'),
    ],
)
def test_a_unit_in_the_number_format_counts(check, xlsx, number, code):
    data = xlsx(ROWS, lambda book, sheet: sheet.write("C2", number, book.add_format({"num_format": code})))
    assert_as_clean(check(data))


@pytest.mark.parametrize(
    "code", ['0" トン"', '0"ton"', '0"千"', '0"万N"', '"tf "0', '"Q(tf)="0', '"×10³ "0', '0\\"']
)
def test_other_words_in_the_number_format_are_not_ignored(check, xlsx, code):
    data = xlsx(ROWS, lambda book, sheet: sheet.write("F2", 60, book.add_format({"num_format": code})))
    assert verdicts(check(data)) == ["invalid", "fail", "out_of_scope"]


def test_decimal_commas_in_text_leave_stored_numbers_alone(check, xlsx):
    def finish(workbook, sheet):
        sheet.write_row("B2", ["300,0", "500,0", 30.125])
        sheet.write("E2", 0.01125, workbook.add_format({"num_format": "0%"}))

    assert strengths(check(xlsx(ROWS, finish)))[:2] == approx([30.125 * 150 * 0.01125, 48])


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (lambda book, sheet: sheet.write_formula("E2", "=1/0", None, "#DIV/0!"), "the error #DIV/0!"),
        (lambda book, sheet: sheet.write_formula("E2", "=3/2"), "no calculated value"),
        (
            lambda book, sheet: sheet.write(
                "E2", datetime.date(2024, 1, 5), book.add_format({"num_format": 14})
            ),
            "date",
        ),
        (
            lambda book, sheet: sheet.write("E2", 1500, book.add_format({"num_format": "#,##0,"})),
            "size, sign or unit",
        ),
        (lambda book, sheet: sheet.merge_range("D2:E2", 30), "merged"),
        (lambda book, sheet: sheet.write("E2", True), ""),
    ],
)
def test_a_cell_with_no_usable_value_does_not_take_the_default(check, xlsx, spoil, reason):
    checked = check(xlsx(ROWS, spoil))
    assert verdicts(checked) == ["invalid", "fail", "out_of_scope"]
    assert problems(checked).startswith("sheet 'Beams', row 2, column E 'ratio [%]': ")
    assert reason in problems(checked)


def test_a_formula_counts_only_with_its_value(check, xlsx):
    assert_as_clean(check(xlsx(ROWS, lambda _, sheet: sheet.write_formula("E2", "=3/2", None, 1.5))))
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in ROWS:
        book.active.append(row)
    book.active["F4"] = "=5*2"
    book.save(file)
    assert verdicts(check(file.getvalue())) == ["pass", "fail", "invalid"]


def test_a_cell_merged_downward_holds_for_each_row(check, xlsx):
    checked = check(xlsx(ROWS, lambda _, sheet: sheet.merge_range("E2:E3", 1.5)))
    assert strengths(checked)[:2] == approx([67.5, 144])
    assert "merged cell above: row 3" in account(checked)


def test_a_header_of_two_merged_tiers(check, xlsx):
    def finish(_, sheet):
        for cells, text in (
            ("A1:A2", "符号"),
            ("B1:C1", "断面"),
            ("D1:D2", "Fc (MPa)"),
            ("A6:F6", "注: 寸法は mm"),
        ):
            sheet.merge_range(cells, text)

    assert_as_clean(
        check(
            xlsx([["", "", "", "", "ratio", "Q"], ["", "b [mm]", "d [mm]", "", "%", "kN"], *ROWS[1:]], finish)
        )
    )


def test_hidden_rows_and_columns_are_checked_and_pointed_out(check, xlsx):
    def finish(_, sheet):
        sheet.set_row(2, None, None, {"hidden": True})
        sheet.set_column("F:F", None, None, {"hidden": True})

    checked = check(xlsx(ROWS, finish))
    assert_as_clean(checked)
    assert "checked all the same: row 3" in warnings(checked)
    assert "column F 'Q [kN]': It is hidden" in warnings(checked)


def test_xls_with_percentages_and_errors(check):
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("梁", cell_overwrite_ok=True)
    for r, row in enumerate([*ROWS, ROWS[1]]):
        for c, value in enumerate(row):
            sheet.write(r, c, value)
    sheet.write(1, 4, 0.015, xlwt.easyxf(num_format_str="0.0%"))
    sheet.row(4).set_cell_error(4, "#REF!")
    book.save(file)
    checked = check(file.getvalue(), "beams.xls")
    assert verdicts(checked) == ["pass", "fail", "out_of_scope", "invalid"]
    assert strengths(checked)[:2] == approx([67.5, 48])


def test_one_stray_far_cell_is_refused_before_memory_is_set_aside(check, xlsx):
    with pytest.raises(InputError, match="reaches row 1,048,576") as raised:
        check(xlsx(ROWS, lambda _, sheet: sheet.write("XFD1048576", 1)))
    assert raised.value.code == "too_large"


@pytest.mark.parametrize(("module", "limit"), [(workbooks, "MOST_BYTES"), (xlsx_files, "MOST_UNPACKED")])
def test_a_workbook_past_the_limits_of_size(check, xlsx, monkeypatch, module, limit):
    monkeypatch.setattr(module, limit, 2000)
    with pytest.raises(InputError, match="Save the members as CSV or Parquet"):
        check(xlsx(ROWS))


def test_other_archives_are_named_for_what_they_are(check):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("content.xml", "<office/>")
    with pytest.raises(InputError, match="Save it as xlsx or CSV"):
        check(file.getvalue(), "beams.ods")


def test_parquet_with_columns_of_any_type(check):
    frame, file = pl.DataFrame(ROWS[1:], schema=ROWS[0], orient="row"), io.BytesIO()
    frame.with_columns(
        pl.col("id").cast(pl.Categorical),
        pl.col("b [mm]").cast(pl.Int16),
        pl.col("d [mm]").cast(pl.Decimal(8, 2)),
        pl.col("ratio [%]").cast(pl.Float32),
        pl.col("Q [kN]").cast(pl.String),
        nodes=pl.lit([1, 2]),
    ).write_parquet(file)
    assert_as_clean(check(file.getvalue(), "beams.parquet"))


def test_one_long_text_in_many_cells_counts_for_each(check, xlsx):
    with pytest.raises(InputError, match="The workbook's text takes"):
        check(xlsx([*ROWS, *[["x" * 32_000] * 50] * 100]))


@pytest.mark.parametrize("code", ['"▲"0.0', "\\-0.0", '[<100]0"N";0"kN"'])
def test_a_format_that_changes_the_sign_or_the_unit_is_not_ignored(check, xlsx, code):
    data = xlsx(ROWS, lambda book, sheet: sheet.write("F2", 60, book.add_format({"num_format": code})))
    assert "size, sign or unit" in problems(check(data))


@pytest.mark.parametrize("inline", [False, True])
@pytest.mark.parametrize(
    ("runs", "reason"),
    [
        ([{"font_strikeout": 1}, "400", "300"], "struck through"),
        (["300", {"font_script": 1}, "1"], "superscript"),
        (["3", {"font_script": 1}, "2", " mm", {"font_script": 1}, "2"], "superscript"),
    ],
)
def test_struck_or_raised_digits_are_not_joined_to_the_number(check, inline, runs, reason):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"constant_memory": inline}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ROWS[0])
        sheet.write_row(1, 0, ROWS[1])
        sheet.write_rich_string(
            "B2", *(run if isinstance(run, str) else book.add_format(run) for run in runs)
        )
        sheet.write_rich_string("D2", "30 N/mm", book.add_format({"font_script": 1}), "2")
    [problem] = problems(check(file.getvalue())).splitlines()
    assert "column B" in problem and reason in problem


def test_a_struck_number_is_not_read(check, xlsx):
    new = xlsx(ROWS, lambda book, sheet: sheet.write("F2", 60, book.add_format({"font_strikeout": 1})))
    book, old = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Beams")
    for row, cells in enumerate(ROWS):
        for column, value in enumerate(cells):
            sheet.write(row, column, value, xlwt.easyxf(f"font: struck_out {value == 60}"))
    book.save(old)
    for data in (new, old.getvalue()):
        assert verdicts(check(data)) == ["invalid", "fail", "out_of_scope"]


@pytest.mark.parametrize("beside", [None, "※1", 900])
def test_a_heading_merged_over_two_columns_is_refused_if_both_are_filled(check, xlsx, beside):
    rows = [ROWS[0], [*ROWS[1], beside], *ROWS[2:]]
    data = xlsx(rows, lambda book, sheet: sheet.merge_range("F1:G1", "Q [kN]"))
    if beside == 900:
        with pytest.raises(InputError, match=r"Q is given by column F .* and by column G"):
            check(data)
    assert_as_clean(check(data, mapping={"@F": "Q"} if beside == 900 else {}))


def test_a_prefix_in_the_number_format_is_part_of_the_cell(check, xlsx):
    def finish(book, sheet):
        sheet.write("A2", 1, book.add_format({"num_format": '"G"0'}))
        sheet.write("D2", 30, book.add_format({"num_format": '"Fc"0'}))

    assert_as_clean(check(xlsx(ROWS, finish)))


def test_a_struck_heading_is_refused(check, xlsx):
    def finish(book, sheet):
        sheet.write_rich_string("F1", "Q [", book.add_format({"font_strikeout": 1}), "k", "N]")

    with pytest.raises(InputError, match=r"column F .* struck through"):
        check(xlsx(ROWS, finish))
