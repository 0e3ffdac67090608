"""Quotation marks and record ends never hide a member or shift its values."""

import io

import polars as pl
import pytest

from kitei.errors import InputError
from kitei.schedule.checking import check_file
from schedule.schedules import HEADER, LINES, ROWS, assert_as_clean, problems, verdicts, warnings


def noted(*notes, separator=",", heading="note", at=6):
    rows = [line.split(",") for line in (HEADER, *LINES)]
    lines = ([*row[:at], note, *row[at:]] for row, note in zip(rows, [heading, *notes], strict=True))
    return "".join(separator.join(line) + "\n" for line in lines)


@pytest.mark.parametrize("separator", [",", "\t", ", "])
@pytest.mark.parametrize("at", [0, 1, 3, 6])
@pytest.mark.parametrize("notes", [('"see A', "ok", 'pipe 4"'), ('"see A', '4"', "ok"), ('"', '"', "")])
def test_rows_between_two_stray_marks_are_named(check, separator, at, notes):
    with pytest.raises(InputError, match=f"row 2, column {'ABCDEFG'[at]}: The cell holds other rows"):
        check(noted(*notes, separator=separator, at=at))


def test_a_heading_can_swallow_rows_too(check):
    with pytest.raises(InputError, match="row 1, column G: The cell holds other rows"):
        check(noted("ok", '4"', "ok", heading='"note'))


def test_swallowed_rows_are_found_deep_in_a_regular_file(check):
    lines = [f"{HEADER},note", *[f"{LINES[0]},ok"] * 300, f'{LINES[0]},"a', f'{LINES[1]},b"']
    with pytest.raises(InputError, match="row 302, column G"):
        check("\n".join(lines))


@pytest.mark.parametrize("separator", [",", "\t", ";"])
@pytest.mark.parametrize("at", [1, 6])
@pytest.mark.parametrize("note", ['"Type A" hoops', '"A" and "B"', '"5" slab"', '"A"-"B', 'say "A"'])
def test_a_quoted_word_is_part_of_its_cell(check, separator, at, note):
    checked = check(noted(note, '"two\nlines"', note, separator=separator, at=at))
    assert_as_clean(checked)
    assert checked.cells["note"].to_list() == [note, "two\nlines", note]


def test_a_quoted_word_beside_a_cell_of_two_lines(check):
    assert_as_clean(check(noted('"A" bars,"two\nlines"', '"two\nlines","A" bars', ",", heading="note,memo")))


def test_a_true_note_of_several_lines_is_left_alone(check):
    assert_as_clean(check(noted('"bars 1, 2 and 3,\nsee A, B, C, D, E, F, G"', '"1,200\n2,400"', "")))


def test_quoted_digits_are_not_joined_to_those_after_them(check):
    assert verdicts(check(f'{HEADER}\nG1,300,500,30,1.5,"6"0')) == ["invalid"]


@pytest.mark.parametrize("line", ['G2,"a,400,1000",24,0.5,50,7', '"G2,a,400,1000,24,0.5,50,7"'])
def test_cells_that_marks_have_run_together_do_not_shift_the_rest(check, line):
    header = HEADER.replace("id,", "id,note,") + ",n"
    checked = check(f"{header}\nG1,,300,500,30,1.5,60,7\n{line}")
    assert verdicts(checked) == ["pass", "invalid"]
    assert "quotation marks enclose" in problems(checked)


@pytest.mark.parametrize("separator", [";", "\t", " "])
def test_a_row_with_other_separators_is_no_note(check, separator):
    assert verdicts(check(f"{HEADER}\n{LINES[0]}\n{LINES[1].replace(',', separator)}")) == [
        "pass",
        "incomplete",
    ]


@pytest.mark.parametrize("end", [",<RE>", ',"<RE>"', ",<RE>,,"])
def test_rows_closed_by_a_record_end(check, end):
    top = [
        "ApName,Frames",
        "",
        "name=梁,case=標準",
        "層,符号,b,d,Fc,ratio,Q",
        "<unit>,,mm,mm,N/mm2,%,kN",
        "<data>",
    ]
    assert_as_clean(check("\r\n".join([*top, *(f"2FL,{line}{end}" for line in LINES)]).encode("cp932")))


def test_a_parquet_file_that_ends_the_reader_gets_a_message(beam, tmp_path, monkeypatch):
    file = io.BytesIO()
    pl.DataFrame(ROWS[1:], schema=ROWS[0], orient="row").write_parquet(file, compression="uncompressed")
    path = tmp_path / "beams.parquet"
    path.write_bytes(b"PAR1" + b"\xff" * 200 + file.getvalue()[204:])
    with pytest.raises(InputError, match="The Parquet file is damaged"):
        check_file(beam, path)
    path.write_bytes(file.getvalue())
    assert_as_clean(check_file(beam, path))
    monkeypatch.setattr("kitei.schedule.read.parquet._READER", "import os; os.abort()")
    with pytest.raises(InputError, match="The Parquet file is damaged"):
        check_file(beam, path)


def test_a_row_that_ends_at_its_last_input_may_have_been_cut_off(check):
    header = "id,b [mm],d [mm],Fc [MPa],Q [kN],note\n"
    cut = check(f"{header}G1,300,500,30,10,\nG2,300,500,30,10,\nG3,300,500,30,9")
    assert "no cell was lost: row 4." in warnings(cut)
    assert not warnings(check(f"{header}G1,300,500,30,10\nG2,300,500,30,10,seen\nG3,300,500,30,9"))
