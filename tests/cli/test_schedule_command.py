import json
import sys

import pytest

from kitei.cli.checking import schedule as checking
from kitei.model.shelf import Shelf
from kitei.schedule.options import Options
from kitei.schedule.read import csv_text as delimited

JOINT = "mochizuki.joint_shear"
HEADER = "id,fc [kgf/cm2],fy [kgf/cm2],Asc [cm2],As [cm2],t [cm],overhang [cm],Q [tf]"
# Mochizuki's V00-CSB-1 carries 13.85 t.
PASS, FAIL = "W1,402,4192,157.5,2.14,5,0,13", "W2,402,4192,157.5,2.14,5,0,14"
BEYOND, BAD = "W3,402,4192,157.5,2.14,5,20,1", "W4,402,4192,157.5,2.14,thin,0,1"


@pytest.fixture
def run(tmp_path):
    def run(lines, format="text", output=None):
        (tmp_path / "joints.csv").write_text("\n".join([HEADER, *lines]), encoding="utf-8")
        provision = Shelf().provision(JOINT)
        return checking.check_schedule(
            provision, str(tmp_path / "joints.csv"), Options(), format, output, "en"
        )

    return run


@pytest.mark.parametrize(
    ("lines", "code"),
    [([PASS], 0), ([PASS, BEYOND], 3), ([PASS, BEYOND, FAIL], 1), ([PASS, BEYOND, FAIL, BAD], 2)],
)
def test_the_exit_code_is_the_worst_rows(run, lines, code):
    assert run(lines) == code


def test_standard_input_to_standard_output(command, tmp_path):
    text = "\n".join([HEADER.replace("overhang", "出寸法").replace(" [tf]", ""), PASS, FAIL])
    (tmp_path / "piped").write_bytes(text.encode("cp932"))
    words = ["--format", "json", "--map", "出寸法=overhang", "--unit", "Q=tf", "--lang", "ja"]
    with (tmp_path / "piped").open("rb") as piped:
        done = command("check", JOINT, "-", *words, stdin=piped)
    assert done.returncode == 1
    assert [(r["id"], r["verdict"]) for r in json.loads(done.stdout)] == [("W1", "pass"), ("W2", "fail")]
    assert "Shift_JIS" in done.stderr


def test_a_report_of_a_schedule(run, tmp_path):
    assert run([PASS, FAIL, BAD], "html", tmp_path / "report.html") == 2
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert all(word in page for word in ("joints.csv", "W1", "W2", "is not a number"))


@pytest.mark.parametrize("format", ["text", "csv", "json", "xlsx", "parquet"])
def test_an_interrupted_run_leaves_the_old_output_whole(run, tmp_path, monkeypatch, format):
    def interrupted(schedule, progress):
        yield next(schedule.batches())
        raise KeyboardInterrupt

    output = tmp_path / "out" / f"checked.{format}"
    run([PASS], format, output)
    before = output.read_bytes()
    monkeypatch.setattr(delimited, "BLOCK_BYTES", 500)
    monkeypatch.setattr(checking, "_reporting", interrupted)
    with pytest.raises(KeyboardInterrupt):
        run([FAIL] * 100, format, output)
    assert [path.read_bytes() for path in output.parent.iterdir()] == [before]


def test_progress_shows_only_on_a_terminal(run, capsys, monkeypatch):
    run([PASS])
    assert not capsys.readouterr().err
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    run([PASS])
    assert "Checking" in capsys.readouterr().err


def test_a_template_does_not_replace_one_that_may_be_filled_in(command, tmp_path):
    assert command("template", JOINT).returncode == 0
    assert (tmp_path / f"{JOINT}.xlsx").read_bytes().startswith(b"PK")
    again = command("template", JOINT)
    assert (again.returncode, "exists already" in again.stderr) == (2, True)


def test_one_member_makes_a_table_of_one_row(command):
    inputs = ["fc=402 kgf/cm2", "fy=4192 kgf/cm2", "Asc=157.5 cm2", "As=2.14 cm2", "t=5", "--unit", "t=cm"]
    done = command("check", JOINT, *inputs, "Q=14 tf", "--format", "csv")
    assert (done.returncode, done.stdout.splitlines()[1].split(",")[2]) == (1, "fail")
    assert command("check", JOINT, *inputs, "QQ=14 tf", "--format", "csv").returncode == 2
