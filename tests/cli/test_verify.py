import json
import re

import pytest

import kitei
from kitei.model.shelf import Shelf
from kitei.publish.report.reports import schedule_report
from kitei.schedule.checking import check_file
from kitei.schedule.options import Options
from kitei.schedule.read.source import Upload
from members import FRAMES, JOINT

NAME = "mochizuki.joint_shear"
FAILED = kitei.check(NAME, JOINT | {"Q": "9 tf"}, id="W1")


@pytest.fixture
def verify(command, tmp_path):
    def run(text, *words, encoding="utf-8"):
        (tmp_path / "stored").write_text(text, encoding)
        return command("verify", "stored", *words)

    return run


def test_a_record_and_an_array_of_them(verify):
    assert verify(FAILED.to_json(), encoding="utf-16").returncode == 0
    edited = FAILED.to_dict() | {"id": "W2", "inputs": FAILED.to_dict()["inputs"] | {"Q": "8 tf"}}
    shown = verify(json.dumps([FAILED.to_dict(), edited]))
    assert shown.returncode == 1 and "✗ edited  W2" in shown.stdout and "1 of 2 records agree" in shown.stdout
    assert "step Q, value: stored 9 tf, recomputed 8 tf" in shown.stdout
    found = json.loads(verify(json.dumps(edited), "--format", "json").stdout)
    assert (found["agrees"], found["records"][0]["first"]["step"]) == (False, "Q")


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_a_members_report_is_verified_whole(command, verify, tmp_path, lang):
    (tmp_path / "m.json").write_text(json.dumps(JOINT | {"Q": "9 tf"}))
    page = command("check", NAME, "m.json", "--format", "html", "--lang", lang).stdout
    shown = verify(page)
    assert shown.returncode == 0 and "the report's text was compared" in shown.stdout
    shown = verify(page.replace("<b>8.188 tf</b>", "<b>9.188 tf</b>"), "--lang", "ja")
    assert shown.returncode == 1 and "'8.188 tf' が '9.188 tf' に" in shown.stdout


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (r'(data-verdict="fail">.*?</span>) fail', r"\1 pass"),
        (r'badge fail" data-verdict', 'badge pass" data-verdict'),
        (r' data-verdict="fail"', ""),
        (r'(<tr data-kind="fail">.*?</span>) fail', r"\1 pass"),
        (r'<script type="application/json" class="kitei-record">.*?</script>', ""),
    ],
)
def test_a_schedules_report_must_show_what_its_records_say(verify, old, new):
    file = Upload("s.csv", b"id,Q [tf]\nW1,9\nW2,8\n")
    page = schedule_report(check_file(Shelf().provision(NAME), file, Options(given=JOINT)))
    edited = re.sub(old, new, page, count=1, flags=re.DOTALL)
    shown = verify(edited)
    assert edited != page and shown.returncode == 1 and "✗ edited" in shown.stdout


def test_it_says_what_was_not_verified(verify):
    file = Upload("s.csv", b"id,Q [tf]\nW1,9\nW2,8\nW3,x\n")
    page = schedule_report(check_file(Shelf().provision(NAME), file, Options(given=JOINT)), "ja")
    for html in (page, FAILED.to_html(fragment=True)):
        shown = verify(html)
        assert shown.returncode == 0 and "Not verified: the rest of the visible text" in shown.stdout


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "not a record"),
        ("[" * 100_000, "not a record"),
        ("[]", "holds no record"),
        ("<p>Nothing</p>", "holds no record"),
        ('{"schema": 1, "verdict": "pass", "verdict": "fail"}', "'verdict' twice"),
    ],
    ids=range(5),
)
def test_what_is_no_record_is_bad_input(verify, text, message):
    refused = verify(text)
    assert refused.returncode == 2 and message in refused.stderr


@pytest.mark.parametrize(
    "words",
    [
        ["frames.tower", "--list", "storeys=items.csv", "--show-units", "si"],
        [
            "frames.column",
            "cases.csv",
            "b=300mm",
            "pitch=100mm",
            "tied=yes; by=A",
            "--case",
            "case",
            "--on",
            "2020-01-01",
        ],
        ["frames.column", "bearing=no", "--lang", "ja"],
    ],
    ids=["a list in SI", "load cases on a day", "not applicable"],
)
@pytest.mark.parametrize("file", ["out.json", "out.html"])
def test_what_check_writes_for_a_code_verifies(command, tmp_path, words, file):
    (tmp_path / "items.csv").write_text("level,weight [tf],strength [tf]\n2,100,30\n1,200,70")
    (tmp_path / "cases.csv").write_text("id,case,h [m]\nC1,L,4\nC1,E,5\nC2,L,4\nC2,E,4")
    command("check", *words, "--library", FRAMES, "-o", file)
    shown = command("verify", file, "--library", FRAMES)
    assert shown.returncode == 0, shown
