"""What the service adds to the calculator, in Chromium. The plate of the worked example carries 235 kN."""

import openpyxl
import pytest
from playwright.sync_api import expect

from browser import chromium, page, serious_findings  # noqa: F401
from service.serving import PLATES_CSV

PASSING = "b=100+mm&lang=235+MPa&edge=rolled&painted=yes&N=200+kN"
expect.set_options(timeout=20_000)


class Form:
    def __init__(self, tab, site):
        self.tab, self.site = tab, site
        self.trace = tab.locator("#live-trace")
        self.outcome = tab.locator("#live-outcome")

    def open(self, query="", lang="en"):
        self.tab.goto(f"{self.site}/{lang}/plates.tension.html?{query}")
        self.tab.click("#live-trace-fold > summary")

    def field(self, name):
        return self.tab.locator(f'[data-input="{name}"]')

    def shows(self, verdict):
        expect(self.trace.locator("[data-verdict]")).to_have_attribute("data-verdict", verdict)

    def shows_no_trace(self):
        """At this very moment, without waiting."""
        assert self.trace.locator("[data-verdict], .badge").count() == 0

    def hold(self, route):
        """Keep requests from the server, and let their answers through even if the page has given up."""
        self.tab.evaluate("""() => {
            const real = fetch;
            window.fetch = (address, { signal, ...options }) => real(address, options);
        }""")
        held = []
        self.tab.route(f"**/v1/{route}/**", lambda request: held.append(request), times=1)
        return held

    def let_go(self, held):
        with self.tab.expect_event("requestfinished", lambda request: request == held[0].request):
            held[0].continue_()
        self.tab.wait_for_timeout(300)

    def choose(self, text, name="plates.csv"):
        self.tab.set_input_files(
            "#live-file", {"name": name, "mimeType": "text/csv", "buffer": text.encode()}
        )


@pytest.fixture
def form(page, client):  # noqa: F811
    yield Form(page, str(client.base_url).rstrip("/"))
    page.problems[:] = [problem for problem in page.problems if "status of 422" not in problem]


def test_the_trace_follows_what_is_typed(form):
    form.open(PASSING)
    form.shows("pass")
    form.field("b").fill("８ｃｍ")
    form.shows("fail")
    expect(form.trace).to_contain_text("188 kN")
    form.field("t").press_sequentially("2 in")
    form.shows("out_of_scope")
    form.field("t").clear()
    form.field("edge").select_option("")
    form.shows("incomplete")


def test_bad_input_takes_the_trace_and_the_report_away(form):
    form.open(PASSING)
    form.shows("pass")
    form.field("b").fill("100")
    form.shows_no_trace()
    assert form.tab.locator("#live-save").is_disabled()


def test_a_stale_answer_never_replaces_a_newer_one(form):
    form.open(PASSING)
    form.shows("pass")
    held = form.hold("explain")
    with form.tab.expect_request("**/v1/explain/**"):
        form.field("N").fill("24 kN")
    form.shows_no_trace()
    form.field("N").fill("240 kN")
    form.shows("fail")
    form.let_go(held)
    form.shows("fail")


def test_without_the_server_there_is_no_trace(form):
    form.open(PASSING)
    form.shows("pass")
    form.tab.route("**/v1/**", lambda request: request.fulfill(body="<p>Sign in</p>"), times=1)
    form.field("N").fill("240 kN")
    expect(form.trace).to_contain_text("does not answer")
    form.shows_no_trace()
    form.field("N").fill("241 kN")
    form.shows("fail")


def test_the_members_report_can_be_saved(form):
    form.open(f"{PASSING}&member-id=P1")
    with form.tab.expect_download() as saved:
        form.tab.click("#live-save")
    assert saved.value.suggested_filename == "P1.html"
    assert 'data-verdict="pass"' in saved.value.path().read_text("utf-8")


def test_a_dropped_schedule_gives_its_report_and_workbook(form, tmp_path):
    form.open()
    files = form.tab.evaluate_handle(
        "text => { const d = new DataTransfer(); d.items.add(new File([text], '<i>板.csv')); return d }",
        PLATES_CSV,
    )
    form.tab.dispatch_event("h1", "drop", {"dataTransfer": files})
    expect(form.outcome).to_have_text("<i>板.csv ✗ fail 1 ✓ pass 2")
    report = form.tab.frame_locator("#live-report iframe")
    report.get_by_role("link", name="<img src=x>").first.click()
    expect(report.locator("[data-verdict=fail]")).to_be_in_viewport()
    with form.tab.expect_download() as saved:
        form.tab.get_by_role("button", name="Save as Excel").click()
    saved.value.save_as(tmp_path / "checked.xlsx")
    rows = list(openpyxl.load_workbook(tmp_path / "checked.xlsx").worksheets[0].values)
    assert [row[0] for row in rows[1:]] == ["P1", "<img src=x>", "P3"]


def test_a_refused_schedule_takes_away_the_last_report_and_can_be_put_right(form):
    form.open()
    form.choose(PLATES_CSV)
    expect(form.outcome).to_contain_text("pass 2")
    form.choose(PLATES_CSV.replace("N [kN]", "N"))
    expect(form.outcome).to_contain_text("--unit")
    assert form.tab.locator("iframe").count() == 0
    form.tab.get_by_label("--unit").fill("N=N")
    expect(form.outcome).to_contain_text("pass 3")


def test_a_stale_schedule_never_replaces_a_newer_one(form):
    form.open()
    held = form.hold("schedule")
    with form.tab.expect_request("**/v1/schedule/**"):
        form.choose(PLATES_CSV.replace("240", "24"), "old.csv")
    form.choose(PLATES_CSV, "new.csv")
    expect(form.outcome).to_contain_text("fail 1")
    form.let_go(held)
    expect(form.outcome).to_contain_text("fail 1")


@pytest.mark.parametrize(("lang", "width"), [("en", 360), ("ja", 1200)])
def test_it_is_labelled_and_fits_its_window(form, lang, width):
    form.tab.set_viewport_size({"width": width, "height": 700})
    form.open(PASSING.replace("200", "240"), lang)
    form.shows("fail")
    form.choose(PLATES_CSV)
    form.tab.click("#live-options summary")
    expect(form.outcome.locator(".badge")).to_have_count(2)
    assert form.tab.evaluate("document.documentElement.scrollWidth") <= width
    assert serious_findings(form.tab) == []


def test_a_schedules_load_cases_and_day_can_be_named(form):
    form.tab.goto(f"{form.site}/en/frames.column.html")
    form.choose("id,case,b [mm],h [m],pitch [mm],tied\nC1,L,300,4,100,yes\nC1,E,300,5,100,yes")
    expect(form.outcome).to_contain_text("pass 2")
    form.tab.click("#live-options summary")
    form.tab.fill("#live-case", "case")
    expect(form.outcome).to_contain_text("pass 1")
    form.tab.fill("#live-on", "2020-01-01")
    expect(form.outcome).to_contain_text("fail 1")
