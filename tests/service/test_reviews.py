"""A building's review over HTTP, and the page that a model is dropped on."""

import io

import openpyxl
import pytest
from playwright.sync_api import expect

from browser import chromium, page, serious_findings  # noqa: F401
from kitei.model.shelf import Shelf
from kitei.service import review_page, reviews
from kitei.service.app import create_app
from publish.building.reviewed import SAMPLE, confirmations, reviewed
from service.serving import faults, serving

expect.set_options(timeout=60_000)
MODEL = ("model", ("事務所.stb", SAMPLE.encode()))
ROUTE = {"given": "route=route_2"}
OFFICE = """
[[check]]
provision = "bsl.hooks"
members = "column"
"""


def counts(response):
    return dict(pair.split("=") for pair in response.headers["Kitei-Counts"].split(", "))


def test_a_model_gets_its_report_and_confirmations_count(client):
    plain = client.post("/v1/review", params=ROUTE | {"lang": "ja"}, files=[MODEL])
    assert "事務所.stb" in plain.text and '<html lang="ja">' in plain.text
    # The faults are in 2 + 6 columns, 6 beams, 12 slabs and 2 walls. The other 28 columns await a person.
    assert (counts(plain)["fail"], counts(plain)["not_checked"]) == ("28", "12")
    answers = ("with", ("confirmations.json", confirmations(reviewed()).data))
    confirmed = client.post("/v1/review", params=ROUTE, files=[MODEL, answers])
    assert int(counts(confirmed)["pass"]) - int(counts(plain)["pass"]) == 28


@pytest.mark.parametrize(("format", "word"), [("xlsx", "1C3"), ("template", "earth")])
def test_the_findings_and_the_blanks_come_as_workbooks(client, format, word):
    answer = client.post("/v1/review", params=ROUTE | {"format": format}, files=[MODEL])
    sheets = openpyxl.load_workbook(io.BytesIO(answer.content))
    assert any(word in str(cell) for sheet in sheets for row in sheet.values for cell in row)


@pytest.mark.parametrize(
    ("sent", "code"),
    [
        ({"content": SAMPLE}, "bad_request"),
        (
            {"content": "--x\r\nbroken", "headers": {"Content-Type": "multipart/form-data; boundary=y"}},
            "bad_request",
        ),
        ({"files": [MODEL, MODEL]}, "bad_request"),
        ({"files": [MODEL], "data": {"route": "route_2"}}, "bad_request"),
        ({"files": [MODEL, ("whith", ("a.csv", b"kind"))]}, "bad_request"),
        ({"files": [("model", ("cut.stb", SAMPLE[:9000].encode()))]}, "bad_model"),
        ({"files": [("model", ("project.toml", b'model = "sample.stb"'))]}, "bad_model"),
        ({"files": [MODEL, ("with", ("c.json", b"{}"))]}, "bad_confirmations"),
    ],
)
def test_a_bad_request_is_refused_in_both_languages(client, sent, code):
    status, [(found, _)] = faults(client.post("/v1/review", params=ROUTE, **sent))
    assert (status, found) == (422, code)


@pytest.mark.parametrize("limit", ["MOST_REVIEW_BYTES", "MOST_STATEMENTS"])
def test_a_request_past_a_limit_is_refused(client, monkeypatch, limit):
    monkeypatch.setattr(reviews, limit, 0)
    assert faults(client.post("/v1/review", params=ROUTE, files=[MODEL])) == (413, [("too_large", None)])


def test_an_offices_checklist_is_served_too(tmp_path):
    (tmp_path / "checklist.toml").write_text(OFFICE, encoding="utf-8")
    with serving(create_app(Shelf(), folders=[tmp_path])) as office:
        report = office.post("/v1/review", params=ROUTE, files=[MODEL]).text
    assert 'data-view="bsl.hooks.' in report or 'data-provision="bsl.hooks"' in report


def drop(tab, name, text, on="body"):
    carried = tab.evaluate_handle(
        """([name, text]) => {
            const carried = new DataTransfer();
            carried.items.add(new File([text], name));
            return carried;
        }""",
        [name, text],
    )
    tab.dispatch_event(on, "drop", {"dataTransfer": carried})


def test_drop_a_model_pick_the_route_tick_save_and_drop_that_too(client, page, tmp_path):  # noqa: F811
    page.goto(f"{client.base_url}/ja/building-review.html")
    assert not serious_findings(page)
    drop(page, "事務所.stb", SAMPLE)
    expect(page.locator("#outcome")).to_contain_text("ルート」を選んでください")
    page.get_by_role("combobox").select_option(label="ルート2")
    report = page.frame_locator("iframe")
    expect(report.locator(".tally .fail b")).to_have_text("28")
    report.locator("#findings").get_by_text("柱 1C3").click()
    expect(report.locator(".plan polygon.fail")).to_have_count(2)

    report.locator("[data-name=tied] [value=yes]").check()
    page.once("dialog", lambda dialog: dialog.dismiss())  # it asks before the tick is lost
    page.get_by_role("combobox").select_option("route_3")
    expect(page.get_by_role("combobox")).to_have_value("route_2")
    with page.expect_download() as download:
        report.locator("#save-confirmations").click()
    download.value.save_as(tmp_path / "confirmations.json")
    page.set_input_files("#chooser", tmp_path / "confirmations.json")
    expect(report.locator("[data-name=tied]")).to_have_attribute("data-state", "confirmed")

    with page.expect_download() as download:
        page.get_by_text("指摘事項を Excel で保存").click()
    assert openpyxl.load_workbook(io.BytesIO(download.value.path().read_bytes())).sheetnames[0] == "指摘事項"


def test_a_bad_or_oversized_model_gets_a_message_and_no_report(client, page, monkeypatch):  # noqa: F811
    monkeypatch.setattr(review_page, "MOST_REVIEW_BYTES", 200_000)
    page.goto(f"{client.base_url}/en/building-review.html")
    page.get_by_role("combobox").select_option("route_2")
    drop(page, "good.stb", SAMPLE)
    expect(page.frame_locator("iframe").locator("h1")).to_have_text("Sample office")
    for name, text, message in (
        ("<b>cut.stb", SAMPLE[:9000], "<b>cut.stb: line"),
        ("large.stb", SAMPLE + " " * 200_000, "0.2 MB in all"),
        ("project.toml", 'model = "good.stb"', "use the command kitei review"),
    ):
        drop(page, name, text)
        expect(page.locator("#outcome .error")).to_contain_text(message)
        assert page.locator("iframe").count() == 0
        expect(page.locator("#actions")).to_be_hidden()
    page.problems[:] = [problem for problem in page.problems if "422" not in problem]
