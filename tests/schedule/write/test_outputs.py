import csv
import io
import json
from functools import partial

import openpyxl
import polars as pl
import pytest
from pytest import approx

from kitei.errors import InputError
from kitei.evaluate.member import check_member
from kitei.explain.record import record
from kitei.model.shelf import Shelf
from kitei.schedule.checking import check_file, open_schedule
from kitei.schedule.options import Options
from kitei.schedule.read import csv_text as delimited
from kitei.schedule.read.source import Upload
from kitei.schedule.write import checked_workbook as spreadsheet
from kitei.schedule.write.csv_parquet_json import write_csv, write_json, write_parquet
from kitei.schedule.write.terminal_summary import Summary
from schedule.schedules import (
    CLEAN,
    HEADER,
    LINES,
    ROWS,
    assert_as_clean,
    strengths,
    verdicts,
    warnings,
)

WITH_A_BAD_ROW = CLEAN + "G4,300,deep,30,1,1\n"
FORMULAS = [
    "=1+1",
    "+SUM(A1)",
    "-2+3+A1",
    "@cmd",
    " =A1",
    "＝A1",
    "{=A1}",
    "http://example.org",
    "<r><t>x</t></r>",
]


def written(write, checked, lang="en"):
    file = io.BytesIO()
    write([checked], file, lang)
    return file.getvalue()


def write_xlsx(batches, file, lang):
    spreadsheet.write_xlsx(batches, file, lang, lambda: batches[0].reading)


def test_csv_for_excel(check):
    data = written(write_csv, check(WITH_A_BAD_ROW))
    assert data.startswith(b"\xef\xbb\xbf")
    assert data.decode("utf-8-sig").split("\r\n") == [
        "id,row,verdict,governing,utilisation,V (calculated) [kN],slender,strength,missing,message,"
        + HEADER[3:],
        "G1,2,pass,strength,0.8888888889,67.5,pass,pass,,,300,500,30,1.5,60",
        "G2,3,fail,strength,1.0416666667,48.0,pass,fail,,,400,1000,24,0.5,50",
        "G3,4,out_of_scope,slender,,,out_of_scope,out_of_scope,,,200,600,30,1,10",
        "G4,5,invalid,,,,,,,\"row 5, column C 'd [mm]': 'deep' is not a number.\",300,deep,30,1,1",
        "",
    ]


def test_csv_keeps_to_a_schedules_decimal_commas(check):
    data = written(write_csv, check(CLEAN.replace(",", ";").replace(".", ",")))
    assert "G1;2;pass;strength;0,8888888889;67,5;pass;pass;;;300;500;30;1,5;60" in data.decode()


@pytest.mark.parametrize("write", [write_csv, write_xlsx, write_parquet])
@pytest.mark.parametrize("lang", ["en", "ja"])
@pytest.mark.parametrize("form", ["clean", "commas", "units row", "workbook"])
def test_an_output_can_be_checked_again(check, xlsx, write, lang, form):
    content = {
        "clean": CLEAN,
        "commas": CLEAN.replace(",", ";").replace(".", ","),
        "units row": "\n".join(["符号,梁幅,d,Fc,ratio,Q", ",mm,mm,N/mm2,%,kN", *LINES]),
        "workbook": xlsx(
            ROWS, lambda book, sheet: sheet.write("E2", 0.015, book.add_format({"num_format": 10}))
        ),
    }[form]
    again = check(written(write, check(content), lang), "again")
    assert_as_clean(again)
    assert not warnings(again)
    assert "V" not in again.members.columns  # the old results are not taken for inputs
    assert len(written(write, again, lang)) > 0


@pytest.mark.parametrize(
    ("header", "options"),
    [
        ("id,b [mm],d [mm],sigma_B [MPa],Q [kN],QD [kN],p [%]", {"mapping": {"QD": "Q", "p": "ratio"}}),
        ("id,b [mm],d [mm],sigma_B [MPa],V [kN],Q [kN],ratio [%]", {"mapping": {"V": ""}}),
        ("id,d,b,Fc,x,y,z", {"mapping": {"d": "b", "b": "d", "y": "Q", "z": "ratio"},
                             "units": {"b": "mm", "d": "mm", "Fc": "MPa", "Q": "kN", "ratio": "%"}}),
        ("ID,B [mm],D [mm],SIGMA_B [MPa],NOTE,Q [kN],RATIO [%]", {}),
    ],
)  # fmt: skip
def test_an_output_is_read_again_as_the_options_read_its_schedule(check, header, options):
    first = check(f"{header}\nG1,300,500,30,10,30,0.5", **options)
    for checked in (first, check(written(write_csv, first))):
        # 30 × 300 × 500 × 0.5 % = 22.5 kN, which is less than 30.
        assert (verdicts(checked), strengths(checked)) == (["fail"], [pytest.approx(22.5)])


@pytest.mark.parametrize(("write", "lang"), [(write_csv, "en"), (write_xlsx, "en"), (write_xlsx, "ja")])
@pytest.mark.parametrize("schedule", ["id,x,row,utilisation\nA,1,4,9", "id,x\nA,1"])
def test_kiteis_own_columns_are_never_read_as_inputs(tmp_path, write, lang, schedule):
    (tmp_path / "own.kitei").write_text(
        """document own "Inputs that are named as Kitei's columns are"
        provision p
        input x : number  input row : count default 4 also "行"  input utilisation : number default 9
        rule small : x * row * utilisation <= 35""",
        encoding="utf-8",
    )
    provision, content = Shelf([tmp_path / "own.kitei"]).provision("own.p"), schedule.encode()
    for _ in range(3):
        checked = check_file(provision, Upload("again", content), Options())
        assert checked.members.utilisation().tolist() == [pytest.approx(36 / 35)]
        content = written(write, checked, lang)


@pytest.mark.parametrize("write", [write_csv, write_parquet, write_xlsx])
def test_an_invalid_row_stays_invalid_in_the_output(check, xlsx, write):
    shifted = "\n".join([HEADER, "G1,300,500,30,1.5,1,300", *LINES[1:]])
    scaled = xlsx(ROWS, lambda book, sheet: sheet.write("F2", 60, book.add_format({"num_format": "#,##0,"})))
    for content in (shifted, scaled):
        assert verdicts(check(written(write, check(content)), "again")) == ["invalid", "fail", "out_of_scope"]


def hostile(check):
    file = io.StringIO()
    csv.writer(file).writerows(
        [[*ROWS[0], "=B2", "N"], *([text, 300, 500, 30, 1, text, text, -5] for text in FORMULAS)]
    )
    return check(file.getvalue())


def test_text_is_no_formula_in_csv(check):
    rows = list(csv.reader(io.StringIO(written(write_csv, hostile(check)).decode("utf-8-sig"))))
    assert [text for row in rows for text in row if text.lstrip()[:1] in tuple("=+-@＝")] == ["-5"] * len(
        FORMULAS
    )
    assert (rows[0][-2], rows[1][0]) == ("'=B2", "'=1+1")


def test_text_is_no_formula_in_xlsx(check):
    sheet = openpyxl.load_workbook(io.BytesIO(written(write_xlsx, hostile(check)))).worksheets[0]
    assert [cell.value.strip() for cell in sheet["A"][1:]] == [text.strip() for text in FORMULAS]
    assert not [cell for row in sheet for cell in row if cell.data_type == "f" or cell.hyperlink]


def test_xlsx_has_colours_filters_and_the_account(check):
    checked = check(WITH_A_BAD_ROW.replace("G1", "007"))
    data = written(write_xlsx, checked, "ja")
    results, about = openpyxl.load_workbook(io.BytesIO(data)).worksheets
    assert [cell.value for cell in results["C"]] == ["判定", "適合", "不適合", "適用範囲外", "入力エラー"]
    assert len({cell.fill.fgColor.rgb for cell in results["C"][1:]}) == 4
    assert (results.auto_filter.ref, results.freeze_panes) == ("A1:O5", "B2")
    assert [results[at].value for at in ("A2", "F1", "F2", "K2")] == [
        "007",
        "V (calculated) [kN]",
        approx(67.5),
        300,
    ]
    assert checked.reading.digest in [cell.value for cell in about["B"]]
    assert data == written(write_xlsx, checked, "ja")


def test_more_members_than_a_sheet_holds(check, monkeypatch):
    monkeypatch.setattr(spreadsheet, "MOST_ROWS", 2)
    with pytest.raises(InputError, match="Write CSV or Parquet"):
        written(write_xlsx, check(CLEAN))


def test_json_holds_each_members_own_record(check, beam):
    file = io.BytesIO()
    write_json([check(WITH_A_BAD_ROW)], file)
    records = json.loads(file.getvalue())
    typed = {"b": "300 mm", "d": "500 mm", "sigma_B": "30 MPa", "ratio": "1.5 %", "Q": "60 kN"}
    assert records[0] == record(check_member(beam, typed, "G1"))
    assert [r["verdict"] for r in records] == ["pass", "fail", "out_of_scope", "invalid"]
    assert (records[3]["row"], records[3]["errors"][0]["input"]) == (5, "d")


@pytest.fixture
def many(beam, monkeypatch):
    """300 members in several batches. Member n has V = 45 kN and Q = n/2 kN; member 200 is invalid."""
    monkeypatch.setattr(delimited, "BLOCK_BYTES", 1500)
    lines = [
        f"G{n},300,500,30,1,{'x' if n == 200 else n / 2}"
        for n in sorted(range(1, 301), key=lambda n: n * 7 % 301)
    ]
    with open_schedule(beam, Upload("many.csv", "\n".join([HEADER, *lines]).encode())) as schedule:
        yield schedule


@pytest.mark.parametrize(
    ("write", "read"),
    [(write_csv, partial(pl.read_csv, infer_schema_length=None)), (write_parquet, pl.read_parquet)],
)
def test_batches_are_written_in_order(many, write, read):
    file = io.BytesIO()
    write(many.batches(), file)
    table = read(io.BytesIO(file.getvalue()))
    assert table["row"].to_list() == list(range(2, 302))
    assert dict(table["verdict"].value_counts().rows()) == {"pass": 90, "fail": 209, "invalid": 1}


def test_the_summary_finds_the_worst_across_batches(many, beam):
    summary = Summary(beam)
    assert len(list(summary.watching(many.batches()))) > 3
    lines = summary.text(many.reading()).splitlines()
    assert lines[1].split() == ["!", "1", "invalid", "✗", "209", "fail", "✓", "90", "pass"]
    assert [line.split()[2] for line in lines[4:44]] == [f"G{n}" for n in range(300, 260, -1)]
    assert "strength   333 %" in lines[4]
    assert "259 more" in lines[44]
    assert any(line.startswith("  G200: row ") for line in lines)


def test_a_cell_cannot_drive_the_terminal(check, beam):
    checked, summary = check(WITH_A_BAD_ROW.replace("G", "\x1b[2J").replace("deep", "\x1b[1A")), Summary(beam)
    summary.add(checked)
    assert "\x1b" not in summary.text(checked.reading)
    assert (verdicts(checked)[0], strengths(checked)[0]) == ("pass", approx(67.5))


def test_xlsx_keeps_text_that_a_number_would_change(check):
    texts = ["1.10", "2.0", "007", "0.1234567890123456789", "1.25", "12"]
    checked = check("\n".join([f"{HEADER},rev", *(f"G1,300,500,30,1.50,60,{text}" for text in texts)]))
    rows = list(openpyxl.load_workbook(io.BytesIO(written(write_xlsx, checked))).worksheets[0].values)[1:]
    assert [row[-1] for row in rows] == [*texts[:4], 1.25, 12]
    assert rows[0][-3] == 1.5


def test_text_too_long_for_a_cell_draws_a_warning(check):
    checked, file = (
        check(f"{HEADER},note\n{LINES[0]},{'x' * 32_767}\n{LINES[1]},{'x' * 32_768}"),
        io.BytesIO(),
    )
    [warning] = spreadsheet.write_xlsx([checked], file, "en", lambda: checked.reading)
    results, about = openpyxl.load_workbook(file).worksheets
    assert "cut short: Results!P3." in warning.en and warning.en in [cell.value for cell in about["B"]]
    assert (results["P2"].value, results["P3"].value) == ("x" * 32_767, "x" * 32_766 + "…")


@pytest.mark.parametrize(
    ("row", "lang", "remark"),
    [
        ("30,,", "en", "pass, 1 not judged"),
        ("30,,", "ja", "適合（未判定 1 件）"),
        ("300,2,", "en", "Implausible input: f = 300 MPa: was it kgf/cm²?"),
        ("30,2,2", "en", "Check the given value: The given k is no more than 1"),
        ("30,2,2", "ja", "入力値を要確認: 入力した k が 1 以下"),
    ],
)
def test_what_qualifies_a_pass_is_in_its_row(check, row, lang, remark):
    header = "id,A [mm2],Q [kN],f [MPa],gap [mm],k"
    checked = check(f"{header}\nP1,1000,20,{row}\nP2,1000,20,30,2,", provision="shop.post")
    table, summary = pl.read_csv(written(write_csv, checked, lang)), Summary(checked.provision)
    summary.add(checked)
    [line] = (line for line in summary.text(checked.reading, lang).splitlines() if " P1 " in line)
    assert table["verdict"].to_list() == ["pass", "pass"]
    assert remark in line and remark in table["message"][0] and table["message"][1] is None
