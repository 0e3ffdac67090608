"""The calculator, in Chromium, on a site that is opened from its folder."""

import html
import re
from urllib.parse import parse_qsl, urlsplit

import pytest
from playwright.sync_api import expect

from browser import chromium, page, serious_findings  # noqa: F401
from kitei.model.shelf import Shelf
from kitei.publish.calculator.form import calculator_form
from kitei.publish.site.evidence import worked_example
from kitei.publish.site.folder import write_site
from kitei.publish.site.pages import site_pages
from members import BUNDLED, FRAMES
from published import MARKUP, PLATES

expect.set_options(timeout=20_000)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("calculator")
    (folder / "plates.kitei").write_text(PLATES, encoding="utf-8")
    write_site(site_pages(Shelf([folder / "plates.kitei", FRAMES])), folder / "site")
    return folder


class Calculator:
    def __init__(self, tab, folder):
        self.tab, self.site, self.status = tab, (folder / "site").as_uri(), tab.locator("#live-status")

    def open(self, provision, query="", lang="en"):
        self.tab.goto(f"{self.site}/{lang}/{provision}.html" + f"?{query}" * bool(query))

    def field(self, name):
        return self.tab.locator(f'[data-input="{name}"]')

    def beside(self, step):
        return self.tab.locator(f'[id="{step}"] > .now')

    def shows(self, verdict):
        expect(self.status.locator("[data-verdict]")).to_have_attribute("data-verdict", verdict)

    def shows_no_verdict(self):
        assert self.tab.locator(".calculator .badge, .now > *").count() == 0
        assert self.tab.locator("#live-member-file").is_disabled()

    def save(self, folder):
        with self.tab.expect_download() as saved:
            self.tab.click("#live-member-file")
        saved.value.save_as(folder / saved.value.suggested_filename)
        return (folder / saved.value.suggested_filename).read_text(encoding="utf-8")


@pytest.fixture
def calculator(page, folder):  # noqa: F811
    return Calculator(page, folder)


def test_type_a_member_cross_a_limit_and_see_the_value_withheld(calculator):
    calculator.open("plates.tension")
    calculator.shows("pass")
    expect(calculator.beside("Ny")).to_have_text("= 235 kN")
    calculator.field("b").fill("２０ｃｍ")
    expect(calculator.beside("Ny")).to_have_text("= 470 kN")
    calculator.field("N").fill("470.1 kN")
    calculator.shows("fail")
    expect(calculator.beside("strength")).to_have_text("✗ fail100.02 %")
    calculator.field("b").fill("201 mm")
    calculator.shows("out_of_scope")
    expect(calculator.beside("Ny")).to_have_text("withheld")
    assert "472" not in calculator.tab.inner_text("main")
    calculator.field("t").clear()
    calculator.shows("incomplete")
    calculator.status.get_by_role("link", name="t", exact=True).click()
    expect(calculator.field("t")).to_be_focused()


def test_the_point_moves_on_the_plot_and_goes_beyond_a_limit(calculator):
    calculator.open("plates.tension")
    mark, places = calculator.tab.locator("#the-plots .mark"), []
    for width, force, verdict in [(120, 100, "pass"), (180, 900, "fail")]:
        calculator.field("b").fill(f"{width} mm")
        calculator.field("N").fill(f"{force} kN")
        expect(mark).to_have_class(f"mark {verdict}")
        places.append([float(n) for n in re.findall(r"[\d.]+", mark.get_attribute("transform"))])
    # The horizontal axis runs from 20 mm at 62 to 420 mm at 384.
    assert [x for x, _ in places] == pytest.approx([62 + 322 / 4, 62 + 322 * 0.4], abs=0.1)
    assert places[1][1] < places[0][1]
    calculator.field("b").fill("300 mm")
    expect(mark).to_have_count(0)


def test_it_says_when_another_reading_would_change_the_verdict(calculator):
    calculator.open("plates.tension", "b=100+mm&t=10+mm&grade=mild&holes=1&N=200+kN")
    calculator.shows("fail")
    expect(calculator.status).to_contain_text("With another reading, the verdict would be:✓ pass")


@pytest.mark.parametrize(("lang", "words"), [("en", "needs a unit"), ("ja", "単位")])
def test_an_error_is_shown_at_its_field_in_place_of_every_answer(calculator, lang, words):
    calculator.open("plates.tension", lang=lang)
    calculator.field("b").fill("100")
    calculator.shows_no_verdict()
    expect(calculator.field("b")).to_have_attribute("aria-invalid", "true")
    expect(calculator.tab.locator("#live-input-b-error")).to_contain_text(words)
    assert serious_findings(calculator.tab) == []
    calculator.field("b").fill("100 mm")
    calculator.shows("pass")


@pytest.mark.parametrize(
    ("provision", "query", "shown"),
    [
        ("plates.tension", "b=100+mm&T=1+mm", "'T' is not one of the inputs"),
        ("plates.tension", f"grade={MARKUP}", "grade"),
        ("frames.tower", "storeys=1&storeys.2.level=2", "storeys.2.level"),
        ("frames.tower", "storeys=99999", "storeys"),
        ("frames.column", "b=300+mm&tied=yes;on=2025-02-30", "tied"),
        ("frames.column", "b=300+mm&edition-on=1999-01-01", "edition-on"),
    ],
)
def test_an_address_with_what_the_form_cannot_hold_gets_no_verdict(calculator, provision, query, shown):
    calculator.open(provision, query)
    expect(calculator.status).to_contain_text(shown)
    calculator.shows_no_verdict()


def test_a_list_is_edited_sent_as_a_link_and_saved_for_the_report(calculator, command, tmp_path):
    calculator.open("frames.tower")
    calculator.tab.get_by_role("button", name="Add an item").click()
    for name, typed in [("level", "3"), ("weight", "100 tf"), ("strength", "25 tf")]:
        calculator.field(name).last.fill(typed)
    calculator.field("member-id").fill('T"1')
    calculator.shows("fail")
    expect(calculator.beside("storeys.Q")).to_contain_text("[2] = 40 tf (392.3 kN)[1] = 80 tf")
    calculator.tab.click("a.language")
    expect(calculator.status).to_contain_text("不適合")
    assert dict(parse_qsl(urlsplit(calculator.tab.url).query))["storeys.3.strength"] == "25 tf"
    words = (
        calculator.save(tmp_path).splitlines()[0].partition("kitei ")[2].replace("DIR", str(FRAMES)).split()
    )
    assert command(*words).returncode == 1
    assert 'T"1' in html.unescape((tmp_path / "report.html").read_text(encoding="utf-8"))


def test_a_list_with_no_items_is_missing_until_it_is_said_to_be_empty(calculator):
    calculator.open("frames.tower", "C=0.2")
    calculator.shows("incomplete")
    calculator.tab.get_by_label("There are none").check()
    calculator.tab.reload()
    calculator.shows("not_applicable")


def test_confirmations_editions_and_slips(calculator, tmp_path):
    calculator.open("frames.column")
    calculator.field("tied").select_option("")
    calculator.shows("incomplete")
    calculator.field("tied").select_option("yes")
    calculator.tab.get_by_label("By", exact=True).fill("Reviewer A")
    calculator.field("edition-on").select_option("2010-01-01")
    calculator.tab.reload()
    calculator.shows("fail")
    assert calculator.tab.locator(".now > *").count() == 0
    saved = calculator.save(tmp_path)
    assert 'tied = "yes; by=Reviewer A"' in saved
    assert "--on 2010-01-01" in saved
    calculator.field("b").fill("300 m")
    expect(calculator.tab.locator("#live-input-b-error")).to_contain_text("Plausible: 50 mm to 5000 mm")


def test_clear_and_the_worked_example_outlast_a_reload(calculator):
    calculator.open("plates.tension")
    calculator.tab.get_by_role("button", name="Clear").click()
    calculator.tab.reload()
    expect(calculator.status).to_have_text("The verdict will appear here.")
    calculator.tab.get_by_role("button", name="Worked example").click()
    calculator.tab.reload()
    calculator.shows("pass")


@pytest.mark.parametrize(("lang", "width"), [("en", 360), ("ja", 1200)])
def test_the_verdict_stays_in_sight_and_never_covers_the_field(calculator, lang, width):
    calculator.tab.set_viewport_size({"width": width, "height": 600})
    calculator.open("frames.tower", lang=lang)
    calculator.field("C").focus()
    for _ in range(12):
        calculator.tab.keyboard.press("Tab")
        field = calculator.tab.locator(":focus").bounding_box()
        assert field["y"] + field["height"] <= calculator.status.bounding_box()["y"]
    expect(calculator.status).to_be_in_viewport()
    assert calculator.tab.evaluate("document.documentElement.scrollWidth") <= width
    assert serious_findings(calculator.tab) == []


def test_the_page_reads_without_javascript(chromium, folder):  # noqa: F811
    with chromium.new_context(java_script_enabled=False) as context:
        tab = context.new_page()
        tab.goto((folder / "site/en/plates.tension.html").as_uri())
        assert (tab.locator("#strength").is_visible(), tab.locator(".calculator").is_visible()) == (
            True,
            False,
        )


def test_every_bundled_form_has_a_field_for_each_input_and_for_all_of_its_example():
    for provision in BUNDLED.values():
        form = str(calculator_form(provision, worked_example(provision)[1], False, "ja"))
        places = set(re.findall('data-(?:input|list)="(.*?)"', form))
        example = parse_qsl(html.unescape(re.search('data-example="(.*?)"', form)[1]))
        typed = {re.sub(r"^\w+\.\d+\.", "", name) for name, _ in example}
        assert places >= {*provision.inputs, *typed}, provision.name
