import pytest

from kitei.errors import InputError
from schedule.schedules import CLEAN, HEADER, LINES, ROWS, account, assert_as_clean, verdicts, warnings

BODY = "\n".join(LINES)
NAMES, UNITS = "id,b,d,Fc,ratio,Q", ",mm,(mm),N/mm2,%,kN"


@pytest.mark.parametrize(
    "header",
    [
        f"Beam list\nProject:,North wing\n\n{HEADER}",
        f"{NAMES}\n{UNITS}",
        f"{UNITS}\n{NAMES}",
        f",Width,Effective depth,Material strength,Steel ratio,Design shear\n{NAMES}\n{UNITS}",
        f"符号,梁幅,有効せい,材料強度,鉄筋比,設計用せん断力\n,b,d,σB,ratio,Q\n単位{UNITS}",
        f"{NAMES}\n,breadth of web,to the bars,cylinder,of the web,from analysis\n{UNITS}",
        "符号,断面,,Fc,ratio,Q\n,b [mm],d [mm],MPa,%,kN",
        f'{HEADER}\n[],"desc: across","desc: down",fmt,fmt,"desc: load"\nDATASTART,,,,,',
    ],
)
def test_what_may_stand_above_the_members(check, header):
    checked = check(f"{header}\n{BODY}\n")
    assert_as_clean(checked)
    assert checked.rows[0] == header.count("\n") + 2


def test_every_row_left_out_is_accounted_for(check):
    lines = [
        "Beams",
        HEADER,
        "2F",
        LINES[0],
        ",,,,,",
        HEADER,
        *LINES[1:],
        "Total,900,2100,,,120",
        "",
        "※単位に注意",
    ]
    checked = check(
        "\n".join([*lines, "Loads are from the second analysis, 3 cases"]).replace("is, 3", "is; 3")
    )
    assert_as_clean(checked)
    assert checked.rows.tolist() == [4, 7, 8]
    assert "rows 1 'Beams', 3 '2F', 11 '※単位に注意', 12 'Loads are" in account(checked)
    assert "The header again: row 6.\nBlank: rows 5, 10." in account(checked)
    assert "空行: 5行、10行。" in account(checked, "ja")
    assert "not checked: row 9 'Total'" in warnings(checked)


@pytest.mark.parametrize(
    ("line", "verdict"),
    [("G4", "incomplete"), ("FG12a,,,,,", "incomplete"), ("GX", "incomplete"),
     ("G4,TBD,TBD,TBD,TBD,TBD", "invalid"),
     ("G4,-,-,-,-,-", "invalid"), (",300,500,30,1.5,99", "fail"),
     ("※G4,300,500,30,1.5,99", "fail"), ("G4,,,,,99", "incomplete"), ("※G4,,,,,99", "incomplete"),
     ("#VALUE!,#REF!,#N/A,#VALUE!,#REF!,#NAME?", "invalid"), ("G4,1,1,1,1,1", "fail")],
)  # fmt: skip
@pytest.mark.parametrize("first", [True, False])
def test_a_member_is_never_taken_for_a_note(check, line, verdict, first):
    found = verdicts(check(f"{HEADER}\n{line}\n{BODY}" if first else CLEAN + line))
    assert (len(found), found[0 if first else -1]) == (4, verdict)


@pytest.mark.parametrize(
    "text",
    [
        f"{CLEAN}\nid,d [mm],b [mm],sigma_B [MPa],ratio [%],Q [kN]\n{BODY}",
        f"{CLEAN}\n{HEADER.replace('kN', 'tf')}\n{BODY}",
        f"{NAMES}\n{UNITS}\n{BODY}\n{NAMES}\n{UNITS.replace('kN', 'tf')}\n{BODY}",
        f"{NAMES}\n{UNITS}\n{BODY}\n{NAMES}\n{UNITS.replace('%', '1')}\n{BODY}",
        f"{HEADER},remark\n{BODY}\n{HEADER},position\nG4,300,500,30,1.5,60,top",
        f"{CLEAN}\nMark,Dx,Dy,grade,hoops,axial\nC1,600,600,30,1,50",
        f"id,b [mm],d [mm]\nG0,300,500\n\n{CLEAN}",
    ],
)
def test_a_second_table_is_not_read_under_the_first_header(check, text):
    with pytest.raises(InputError, match="header of another table"):
        check(text)


def test_a_member_sorted_above_the_header_is_pointed_out(check):
    assert "row 1: It has numbers like a member's" in warnings(check(f"{LINES[0]}\n{CLEAN}"))


def test_the_heading_and_the_row_of_units_must_agree(check):
    with pytest.raises(InputError, match="both 'kN' and 'tf'"):
        check(f"{HEADER}\n{UNITS.replace('kN', 'tf')}\n{BODY}")


def test_without_an_id_heading_the_first_column_serves(check):
    assert_as_clean(check(CLEAN.replace("id,", "Girder,")))
    checked = check("b [mm],d [mm],Fc [MPa]\n300,500,30\nAll sizes are as built on site\n")
    assert (checked.ids.to_list(), checked.label(0).en) == ([None], "row 2")


@pytest.mark.parametrize("remark", ["(×10³)", "×1000", "(tf)", "tf", "(単位: tf)", "(10³)", "(千)"])
def test_a_unit_or_factor_among_the_members_is_refused(check, remark):
    with pytest.raises(InputError, match=r"row 3, column F .* State it in the heading"):
        check("\n".join([HEADER, LINES[0], f",,,,,{remark}", *LINES[1:]]))


def test_a_lone_unit_above_the_header_counts(check):
    with pytest.raises(InputError, match="Another unit"):
        check(f",,,,,(tf)\n{CLEAN}")


def test_a_second_value_in_brackets_is_no_note(check):
    assert verdicts(check(f"{HEADER}\n{LINES[0]}\n,,,,,(900)")) == ["pass", "invalid"]


def test_a_table_in_other_columns_is_refused(check):
    with pytest.raises(InputError, match="another table"):
        check(f"{CLEAN}\n,,,,,,,{HEADER}\n,,,,,,,{LINES[1]}")


def test_a_revision_mark_does_not_make_a_member_a_note(check):
    checked = check(f"変更,{HEADER}\n,{LINES[0]}\n●,G2,〃,〃,〃,〃,〃\n※,G3")
    assert verdicts(checked) == ["pass", "invalid", "incomplete"]


@pytest.mark.parametrize("content", [",,,,,(単位: mm)\n{}", "{},,,,,(kN)", ",,,,,(kN)\n{}"])
def test_a_unit_that_rescales_nothing_is_a_note(check, content):
    assert_as_clean(check(content.format(CLEAN)))


def test_a_factor_in_a_tier_of_the_header_is_refused(check, xlsx):
    def merge(book, sheet):
        for column, heading in enumerate(HEADER.split(",")[:-1]):
            sheet.merge_range(0, column, 1, column, heading)

    with pytest.raises(InputError, match="row 2, column F"):
        check(xlsx([ROWS[0], [*[None] * 5, "(×10³)"], *ROWS[1:]], merge))


@pytest.mark.parametrize("heading", ["x1", "N"])
def test_a_mapped_heading_is_no_factor_or_unit(check, heading):
    assert_as_clean(check(CLEAN.replace("Q [kN]", heading), mapping={heading: "Q"}, units={"Q": "kN"}))


@pytest.mark.parametrize(
    "footer",
    [
        "凡例\nb,梁幅\nd,有効せい,mm\nσB,材料強度",
        "\nLegend\nb:,width\nd = effective depth\nV,strength\nb,Width,d,Effective depth,Q,Design shear",
        "作成,担当A,確認,担当B,承認,担当C",
        "Prepared by,checker A,Date,2026-04-01\nChecked by:,checker B,,1 Apr 2026",
        ",,,承認,照査,作成\n,,,,,",
        "日付,2026年4月1日,担当,A",
    ],
)
def test_legends_and_signatures_are_not_members(check, footer):
    checked = check(f"{CLEAN}{footer}")
    assert_as_clean(checked)
    assert "Titles and notes, not members" in account(checked)
    assert not warnings(checked)


@pytest.mark.parametrize("footer", ["\nABC,Design office", "Rev,2", "※ see G4,,,,,9", "承認,照査\n,A,B"])
def test_a_row_left_out_with_any_doubt_draws_a_warning(check, footer):
    checked = check(CLEAN + footer)
    assert_as_clean(checked)
    assert "Taken for notes below or among the members, and not checked: row" in warnings(checked)


@pytest.mark.parametrize("line", ["Date,300,500,30,1.5,99", "b,300,500,30,1.5,99", "GX,,,,,99", "G9,TBD"])
def test_a_member_below_the_signatures_is_still_a_member(check, line):
    assert len(check(f"{CLEAN}作成,担当A\n\n{line}")) == 4
