"""A script that uses every command and flag of Kitei 0.1.0. `serve` is with the routes."""

import json
import shutil
from pathlib import Path

import pytest
import xlsxwriter

OWN = "--library office --lang ja"
READING = "--map width=sum --unit mean=mm --decimal comma"
# The same two plates as text and as a workbook. 7.5 mm carries 176.25 kN, and 10 mm 235 kN.
ROWS = [
    ["符号", "width [mm]", "mean", "acos [kN]", "test [kN]"],
    ["P1", "100", "7,5", "188", "352,5"],
    ["P2", "100", "10", "188", "470"],
]
SOURCES = pytest.mark.parametrize("source", ["odd.csv --encoding cp932", "odd.xlsx --sheet plates"])


@pytest.fixture(autouse=True)
def odd_files(run):
    Path("odd.csv").write_text("".join(";".join(row) + "\n" for row in ROWS), encoding="cp932")
    with xlsxwriter.Workbook("odd.xlsx") as book:
        sheet = book.add_worksheet("plates")
        for number, row in enumerate(ROWS):
            sheet.write_row(number, 0, row)


def stored(name):
    return json.loads(Path(name).read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    ("line", "code", "words"),
    [
        ("--version", 0, "kitei "),
        ("--help", 0, "check"),
        ("check -h", 0, "--map"),
        (f"list {OWN}", 0, "office.inputs"),
        (f"show office.inputs {OWN}", 0, "板厚"),
        (f"show office {OWN}", 0, "社内基準"),
        (f"test office.values charts {OWN}", 0, "一致 8"),
        (f"lint office {OWN}", 1, "warning: "),
        (f"fmt office --check {OWN}", 1, "要整形"),
        (f"uses jis.area --format text {OWN}", 0, "steel"),
        (f"uses office §2 --format json {OWN}", 0, '"office.conditions"'),
        (f"verify records/inputs.json --format text {OWN}", 0, "P1"),
        ("check office.inputs member.toml --format text --library office", 0, "PASS"),
        ("check office.inputs member.toml acos=300kN on=yes --library office", 1, "FAIL"),
        ("check office.inputs sum=100 --library office", 2, ""),
        ("check office.inputs sum=100mm --library office", 3, "INCOMPLETE"),
        ("suggest office.inputs member.json --format text --library office", 0, "8.52 mm"),
        ("validate office.inputs --format text --library office", 0, "1.100"),
        ("diff bundled bundled --format text", 0, "bundled"),
    ],
)
def test_what_is_printed(run, line, code, words):
    found, printed = run(line)
    assert (found, words in printed) == (code, True), printed


@pytest.mark.parametrize(
    ("line", "code", "file", "begins"),
    [
        ("check office.inputs member.toml --format html --output out", 0, "out", b"<!"),
        ("check office.inputs member.toml --format pdf -o out", 0, "out", b"%PDF"),
        ("check office.inputs plates.csv --format csv -o out", 1, "out", b"\xef\xbb\xbf"),
        ("check office.inputs plates.csv --format xlsx -o out", 1, "out", b"PK"),
        ("check office.inputs plates.csv --format parquet -o out", 1, "out", b"PAR1"),
        ("template office.inputs", 0, "office.inputs.xlsx", b"PK"),
        ("template office.inputs -o a.xlsx --output a.xlsx", 0, "a.xlsx", b"PK"),
        ("report project.toml --format html -o out --output out", 1, "out", b"<!"),
        ("site -o out --output out --settings site.toml", 0, "out/ja/office.inputs.html", b"<!"),
    ],
)
def test_what_is_written(run, line, code, file, begins):
    if "pdf" in line and not shutil.which("chromium"):
        pytest.skip("A PDF needs Chromium.")
    assert run(f"{line} {OWN}")[0] == code
    assert Path(file).read_bytes().startswith(begins)


@SOURCES
def test_check(run, source):
    assert run(f"check office.inputs {source} list=235MPa {READING} {OWN} --format json -o out")[0] == 1
    assert [record["values"]["Ny"]["value"] for record in stored("out")] == pytest.approx([176.25, 235])


@SOURCES
def test_suggest(run, source):
    flags = "--id P1 --input mean --format json -o out --output out"
    assert run(f"suggest office.inputs {source} list=235MPa {READING} {OWN} {flags}")[0] == 0
    assert [(fix["input"], fix["value"]) for fix in stored("out")["fixes"]] == [("mean", "8 mm")]


@SOURCES
def test_validate(run, source):
    flags = "--result Ny --measured test --format json -o out --output out"
    assert run(f"validate office.inputs {source} list=235MPa {READING} {OWN} {flags}")[0] == 0
    assert [test["ratio"] for test in stored("out")["sets"][0]["specimens"]] == [2, 2]


@SOURCES
def test_diff(run, source):
    text = Path("office/office.kitei").read_text(encoding="utf-8")
    Path("office/new.kitei").write_text(text.replace("acos <= Ny", "acos <= Ny / 2"), encoding="utf-8")
    line = f"diff office/office.kitei office/new.kitei office.inputs {source} list=235MPa {READING} --lang ja"
    assert run(f"{line} --format json -o out")[0] == run(f"{line} --format html --output page")[0] == 1
    assert [change["name"] for change in stored("out")["meaning"]] == ["office.inputs.strength"]
    assert "P2" in Path("page").read_text(encoding="utf-8")
