import hashlib

import pytest
from pytest import approx

from kitei.errors import InputError
from kitei.schedule.checking import check_file, open_schedule
from kitei.schedule.options import Options
from kitei.schedule.read import csv_text as delimited
from kitei.schedule.read.source import Upload
from schedule.schedules import (
    CLEAN,
    HEADER,
    LINES,
    account,
    assert_as_clean,
    problems,
    strengths,
    verdicts,
    warnings,
)

JAPANESE = CLEAN.replace(HEADER, "符号,梁幅 [mm],有効せい [mm],材料強度 [MPa],鉄筋比 [%],設計用せん断力 [kN]")


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp932", "euc_jp"]
)
def test_japanese_in_any_encoding(check, encoding):
    assert_as_clean(check(JAPANESE.encode(encoding)))


def test_a_western_square_is_not_taken_for_kana(check):
    checked = check(CLEAN.replace("MPa", "N/mm²").encode("cp1252"))
    assert_as_clean(checked)
    assert "Windows-1252" in account(checked)


@pytest.mark.parametrize(
    ("id", "encoding"),
    [("Träger", "cp1252"), ("Façade é", "cp1252"), ("Träger", "mac-roman"), ("梁1", "cp932"),
     ("大梁", "euc_jp"), ("ｷｿﾊﾞﾘ1", "cp932"), ("G①", "cp932")],
)  # fmt: skip
def test_one_word_is_enough_to_tell_the_encoding(check, id, encoding):
    assert check(CLEAN.replace("G1", id).encode(encoding)).ids[0] == id


def test_an_encoding_can_be_named(check):
    assert check(CLEAN.replace("G1", "Балка").encode("cp1251"), encoding="cp1251").ids[0] == "Балка"
    with pytest.raises(InputError, match="not an encoding"):
        check(CLEAN, encoding="hex")


def test_mixed_encodings_are_refused(check):
    with pytest.raises(InputError, match="mixed or unclear"):
        check(JAPANESE.encode() + "大梁,300,500,30,1,1\n".encode("cp932"))


@pytest.mark.parametrize("separator", [",", ";", "\t", "|", ", ", " ; "])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_separators_and_line_ends(check, separator, line_end):
    checked = check(CLEAN.replace(",", separator).replace("\n", line_end).rstrip())
    assert strengths(checked)[:2] == approx([67.5, 48])
    assert checked.rows.tolist() == [2, 3, 4]


def test_excels_separator_line(check):
    assert_as_clean(check("sep=;\n" + CLEAN.replace(",", ";")))


def test_full_width_text(check):
    wide = {code: code + 0xFEE0 for code in range(0x21, 0x7F) if chr(code) != ","}
    assert strengths(check(CLEAN.translate(wide)))[:2] == approx([67.5, 48])


def test_decimal_commas_make_a_point_group_thousands(check):
    checked = check(CLEAN.replace(",", ";").replace(".", ",").replace("1000", "1.000"))
    assert_as_clean(checked)
    assert "decimal commas" in account(checked)


def test_a_comma_before_three_digits_groups_thousands(check):
    assert_as_clean(check(CLEAN.replace("1000", '"1,000"')))


@pytest.mark.parametrize(
    ("typed", "decimal", "strength"), [("1,125", "comma", 50.625), ("1.125", "point", 50.625)]
)
def test_a_number_that_reads_both_ways_needs_the_option(check, typed, decimal, strength):
    text = f"{HEADER.replace(',', ';')}\nG1;300;500;30;{typed};60\n"
    assert "could be 1.125 or 1125" in problems(check(text))
    assert strengths(check(text, decimal=decimal)) == approx([strength])


def test_one_stray_decimal_comma_does_not_change_other_rows(check):
    checked = check(f'{HEADER}\nG1,300,500,30,"1,5",60\nG2,400,1000,24,1,"1,200"\n')
    assert verdicts(checked)[1] == "invalid"  # as 1.2 kN it would pass


def test_an_unquoted_thousands_comma_does_not_shift_the_row(check):
    checked = check(f"{HEADER}\nG1,300,500,30,1.5,1,200\n{LINES[1]}\nG3,300,1,200,30,1.5,\n{LINES[0]}\n")
    assert verdicts(checked) == ["invalid", "fail", "invalid", "pass"]
    assert "row 2: The row has more cells than the header" in problems(checked)


def test_a_separator_after_every_row_is_harmless(check):
    assert_as_clean(check("\n".join([HEADER, *(line + "," for line in LINES)])))


def test_a_short_row_draws_a_warning(check):
    checked = check(f"{HEADER}\nG1,300,500,30,1.5\n")
    assert verdicts(checked) == ["computed"]
    assert "no cell was lost: row 2" in warnings(checked)


def test_an_unclosed_quote_cannot_swallow_members(check):
    with pytest.raises(InputError, match=r"row 3: A quotation mark"):
        check(CLEAN.replace("G2", '"G2'))


@pytest.mark.parametrize(
    ("content", "code"),
    [(b"", "no_members"), (HEADER, "no_members"), ("x,y\n1,2\n", "no_header"),
     (b"\x89PNG\0\0\0\1\0\0", "unknown_format"), ("<html><table>", "unknown_format"),
     (b"PK\3\4junk", "bad_file"), (b"PAR1junk", "bad_file"),
     (b"\xd0\xcf\x11\xe0junk", "bad_file"), ("b,300\nd,500\nFc,30\n", "no_header")],
)  # fmt: skip
def test_files_that_are_not_schedules(check, content, code):
    with pytest.raises(InputError, match=r"^beams\.csv") as raised:
        check(content)
    assert raised.value.code == code


def test_the_digest_is_of_the_bytes(check):
    data = JAPANESE.encode("cp932")
    assert check(data).reading.digest == hashlib.sha256(data).hexdigest()


@pytest.mark.parametrize("remark", ["", "plain", '"two\nlines, ""quoted"""', '5" slab'])
@pytest.mark.parametrize("size", [700, 5000, 1 << 22])
def test_blocks_of_any_size_lose_and_renumber_nothing(beam, monkeypatch, remark, size):
    monkeypatch.setattr(delimited, "BLOCK_BYTES", size)
    lines, expected = [f"{HEADER},remark"], {}
    for number in range(1, 700):
        if number % 331 == 0:
            lines += ["", lines[0]]
        lines.append(f"G{number},300,500,{number},1,45,{remark if number % 7 == 0 else ''}")
        expected[len(lines)] = 1.5 * number
    with open_schedule(beam, Upload("big.csv", "\r\n".join(lines).encode()), Options()) as schedule:
        found = {
            row: strength
            for batch in schedule.batches()
            for row, strength in zip(batch.rows.tolist(), strengths(batch), strict=True)
        }
    assert found == approx(expected)


def test_a_long_and_a_short_row_do_not_cancel_out_in_a_large_file(check):
    lines = [HEADER, *[LINES[0]] * 200, "L,300,1,200,30,1.5,", "S,300,500,30,1.5"]
    assert verdicts(check("\n".join(lines)))[-2:] == ["invalid", "computed"]


def test_a_caller_can_limit_the_members(beam):
    upload = Upload("beams.csv", CLEAN.encode())
    assert len(check_file(beam, upload, most=3)) == 3
    with pytest.raises(InputError, match="more than 2 members"):
        check_file(beam, upload, most=2)
