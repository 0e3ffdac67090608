import hashlib
import re
import sys

import pytest

from browser import need_browser
from kitei.errors import KiteiError
from kitei.publish.report import package
from kitei.publish.report.pdf import to_pdf
from kitei.publish.report.reports import schedule_report
from published import HEADER, MARKUP, ROWS, Html, schedule, words

PROJECT = """
title = { en = "North wing", ja = "北棟" }
[[schedule]]
provision = "mochizuki.joint_shear"
file = "joints.csv"
[[member]]
title = "A plate"
provision = "plates.tension"
id = "P1"
inputs = { b = "100 mm", t = "10 mm", grade = "mild", N = "100 kN" }
"""


def traced(html):
    return [record["id"] for record in Html(html).records]


def test_the_summary_lists_every_row_from_the_worst():
    html = schedule_report(schedule())
    kinds = re.findall('<tr data-kind="(.*?)"', html)
    assert kinds == ["invalid", "fail", "out_of_scope", "computed", "pass", "pass"]
    assert traced(html) == ["W2", "W4", "W6", "W10", "W1"]
    assert (Html(html).dangling, Html(html).repeated, Html(html).loads) == ([], [], ["data:,"])
    text = words(html)
    assert "110 %" in text  # 9 tf on 8.19 tf
    assert "'soft' is not a number" in text
    assert "and so were not checked: 1" in text
    assert "not judged for 2 of the members" in text
    assert hashlib.sha256("\n".join([HEADER, *ROWS]).encode()).hexdigest() in text


def test_a_long_report_traces_only_what_did_not_pass_and_says_so():
    rows = [f"P{n},289,4066,105,1.43,5,15,4" for n in range(package.ALL_TRACED)]
    html = schedule_report(schedule([*rows, ROWS[1]]))
    assert traced(html) == ["W2"]
    assert html.count("<tr data-kind") == 201
    assert "With more than 200 members, this report holds traces only for those that did not pass" in html
    assert Html(html).dangling == []


def test_whatever_is_left_out_is_said(monkeypatch):
    for limit, most in {"MOST_TRACED": 2, "MOST_LISTED": 4, "MOST_REMEDIED": 2}.items():
        monkeypatch.setattr(package, limit, most)
    html = schedule_report(schedule())
    assert (traced(html), html.count("<tr data-kind")) == (["W2", "W4"], 4)
    assert "Only the worst 2 members have a trace" in html
    assert "Only the worst 4 are listed" in html
    assert "6 members" in words(html)


def test_tracing_stops_at_a_size(monkeypatch):
    monkeypatch.setattr(package, "LARGEST_TRACES", 1)
    html = schedule_report(schedule())
    assert (traced(html), Html(html).dangling) == (["W2"], [])
    assert "Only the worst 1 " in html


def test_a_members_id_stays_text():
    page = Html(schedule_report(schedule([ROWS[1].replace("W2", MARKUP), f"x,{MARKUP},1,1,1,1,1,1"])))
    assert page.tags["script"] == 2  # the record, and our own
    assert traced(page.html) == [MARKUP]


def test_a_project_is_one_package(command, tmp_path, library):
    (tmp_path / "joints.csv").write_text("\n".join([HEADER, *ROWS[:2]]), encoding="utf-8")
    (tmp_path / "wing.toml").write_text(PROJECT, encoding="utf-8")
    done = command("report", "wing.toml", "--library", library, "--lang", "ja")
    assert (done.returncode, done.stderr) == (1, "")
    assert "✗ 1 不適合   ✓ 2 適合" in done.stdout
    page = Html((tmp_path / "wing.html").read_text("utf-8"))
    assert (traced(page.html), page.dangling, page.repeated) == (["W2", "W1", "P1"], [], [])
    assert "<h1>北棟</h1>" in page.html
    refused = command("report", "wing.toml", "--format", "html", "-o", "joints.csv")
    assert (refused.returncode, "would replace the input" in refused.stderr) == (2, True)


@pytest.mark.slow
def test_a_pdf_is_a4_and_unfolds_each_trace():
    need_browser()
    pdf = to_pdf(schedule_report(schedule(ROWS[:3]), "ja"))
    sizes = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", pdf)
    assert {(round(float(w)), round(float(h))) for w, h in sizes} == {(595, 842)}
    assert len(sizes) >= 1 + 3 * 2 + 1  # the summary, two pages or more for each member, and the clauses


def test_without_a_browser_it_says_so(monkeypatch):
    monkeypatch.delenv("KITEI_BROWSER", raising=False)
    monkeypatch.setattr("shutil.which", lambda _: None)
    with pytest.raises(KiteiError, match="needs Chromium, Chrome or Edge") as caught:
        to_pdf("<p>x")
    assert caught.value.code == "no_browser"


def test_a_browser_that_prints_nothing_is_an_error(monkeypatch):
    monkeypatch.setenv("KITEI_BROWSER", sys.executable)
    with pytest.raises(KiteiError, match="did not print the report"):
        to_pdf("<p>x")
