"""The report from file://, as a reviewer uses it."""

import json
import re
import shutil
import subprocess
from xml.sax.saxutils import quoteattr

import pytest
from playwright.sync_api import expect

from browser import chromium, need_browser, page, serious_findings  # noqa: F401
from buildings import EXAMPLE, model
from kitei.building.project.project_file import project_of
from kitei.building.review.reviewing import review_building
from kitei.publish.building.report import review_report
from kitei.publish.report.pdf import to_pdf
from publish.building.reviewed import SAMPLE, TIED, confirmations, reported, reviewed

expect.set_options(timeout=20_000)
BAR_RATIO = "The main bars are at least 0.8 % of the concrete"


@pytest.fixture(scope="module")
def sample():
    return reported()


@pytest.fixture
def show(page, tmp_path):  # noqa: F811
    def opened(html, address=""):
        file = tmp_path / f"審査 {len(list(tmp_path.iterdir()))}.html"
        file.write_text(html, encoding="utf-8")
        page.goto(file.as_uri() + address)
        return page

    return opened


def saved(tab, folder):
    with tab.expect_download() as download:
        tab.click("#save-confirmations")
    download.value.save_as(file := folder / download.value.suggested_filename)
    return file


def test_from_a_clause_to_the_plan_to_a_member_to_the_models_attribute(show, sample):
    tab = show(sample, "#show=&storey=2")
    tab.locator("#clauses").get_by_text(BAR_RATIO).click()
    expect(tab.locator(".showing")).to_contain_text("Art. 77(6)")
    expect(tab.locator(".storeys [aria-current=true]")).to_contain_text("1F")
    assert [tab.locator(f".plan polygon.{status}").count() for status in ("fail", "pass")] == [2, 10]
    assert tab.locator(".plan .disc.fail").all_text_contents() == ["✗", "✗"]
    assert tab.locator(".plan .axis").all_text_contents() == ["X1", "X2", "X3", "X4", "Y1", "Y2", "Y3"]

    tab.locator(".plan .tag.fail").last.click()
    expect(tab.locator("#member header")).to_contain_text("1F · X3 / Y2")
    assert tab.locator("#member .drawings .bar").count() == 12
    tab.locator("#member .chosen").get_by_text(BAR_RATIO).click()
    tab.locator('#member .reached math [href="#pg"]').first.click()
    tab.locator('#member .reached math [href="#Ac"]').first.click()
    tab.locator('#member .reached math [href="#Dx"]').first.click()
    reached = tab.locator("#member .reached")
    expect(reached).to_be_in_viewport()
    expect(reached).to_contain_text(re.compile(r"900 mm\s*StbSecColumn_RC_Rect\[\d+\]@width_X"))
    line = int(re.search(r"line (\d+)", reached.inner_text())[1])
    assert 'width_X="900"' in SAMPLE.splitlines()[line - 1]

    tab.go_back()
    expect(tab.locator("#member")).to_be_hidden()
    expect(tab.locator(".showing")).to_contain_text("Art. 77(6)")


def test_members_that_share_a_trace_each_name_their_own_element(show, sample):
    tab, lines = show(sample), []
    tab.locator("#findings").get_by_text("wall 2EW2").click()
    for place in ("X2–X3 / Y1", "X2–X3 / Y3"):
        tab.locator(".member-list").get_by_text(place).press("Enter")
        expect(tab.locator("#member header")).to_contain_text(place)
        own = tab.locator("#member .whence:has([data-own])").first.inner_text()
        id, line = re.search(r"StbWall\[(\d+)\].*line (\d+)", own, re.S).groups()
        assert f'<StbWall id="{id}" name="2EW2"' in SAMPLE.splitlines()[int(line) - 1]
        lines.append(line)
    assert len(set(lines)) == 2
    tab.keyboard.press("Escape")
    expect(tab.locator("#member")).to_be_hidden()


def test_a_verdict_is_never_put_beside_the_buildings_name(show, sample):
    tab = show(sample)
    tab.locator("#clauses tr", has_text="Art. 74").click()
    tab.locator(".member-list [data-member]").click()
    expect(tab.locator("#member-name")).to_contain_text("Clauses on the building as a whole")
    assert "Sample office" not in tab.locator("#member").inner_text()


def test_what_does_not_apply_is_grey(show):
    tab = show(reported(route="route_3"), "#show=bsl.column.bar_ratio")
    columns = tab.locator(".plan polygon.not_applicable")
    assert (columns.count(), tab.locator(".plan .pass").count()) == (12, 0)
    colour = [
        int(part) for part in re.findall(r"\d+", columns.first.evaluate("e => getComputedStyle(e).fill"))
    ]
    assert max(colour) - min(colour) < 16


def test_a_cover_known_in_part_shows_no_pass_even_in_its_trace(show):
    partly = model(storeys=1).replace('depth_cover_left="40"', "").replace('depth_cover_left="50"', "")
    tab = show(reported(partly))
    tab.locator("#clauses tbody", has_text="Beams").locator("tr", has_text="Art. 79").click()
    tab.locator(".member-list [data-member]").first.click()
    expect(tab.locator("#member .chosen").first).to_have_attribute("data-status", "incomplete")
    expect(tab.locator("#member .check[open]")).to_contain_text("for a part of the member")
    tab.locator("#member .chosen a").first.click()
    expect(tab.locator("#member .reached .badge").first).to_contain_text("incomplete")


def test_tick_a_confirmation_save_it_and_review_again(show, sample, command, tmp_path):
    tab = show(sample)
    expect(tab.locator("#save-confirmations")).to_be_disabled()
    tied = tab.locator("[data-name=tied]")
    tied.get_by_label("No").check()
    tied.get_by_label("Yes").check()
    tied.get_by_role("textbox").fill('図面 "S-12"')
    tab.fill("#confirmed-by", "site supervisor")
    tab.fill("#confirmed-on", "2026-01-31")
    expect(tied).to_contain_text("to be confirmed")  # a tick alone changes no verdict
    file = saved(tab, tmp_path)

    (tmp_path / "sample.stb").write_text(SAMPLE, encoding="utf-8")
    command("review", "sample.stb", "route=route_2", "--with", file.name, "-o", "again.html")
    tab.goto((tmp_path / "again.html").as_uri() + "#show=bsl.column.tied")
    expect(tied).to_contain_text('Yes · site supervisor · 2026-01-31 · 図面 "S-12"')
    expect(tab.locator(".member-list summary")).to_have_text("✓ pass 36")
    assert command("verify", "again.html").returncode == 0


def test_saving_again_keeps_the_earlier_answers_as_they_were(show, tmp_path):
    earlier = confirmations(reviewed(), by="site supervisor", on="2026-01-31")
    tab = show(reported(SAMPLE, earlier))
    tab.locator("[data-provision='bsl.curing']").get_by_label("No").check()
    tab.fill("#confirmed-by", "second reviewer")
    kept, added = json.loads(saved(tab, tmp_path).read_text("utf-8"))["confirmations"]
    assert kept == json.loads(earlier.data)["confirmations"][0]
    assert (added["provision"], added["answer"], added["by"]) == ("bsl.curing", "no", "second reviewer")

    tab.locator("[data-name=tied]").get_by_label("Yes").uncheck()
    left = json.loads(saved(tab, tmp_path).read_text("utf-8"))["confirmations"]
    assert [each["name"] for each in left] == [added["name"]] != [TIED["name"]]


def test_a_lapsed_confirmation_is_renewed_by_ticking_it(show, tmp_path):
    changed = SAMPLE.replace('width_X="900"', 'width_X="850"')
    tab = show(reported(changed, confirmations(reviewed())))
    tab.locator("[data-name=tied][data-state=lapsed]").get_by_label("Yes").check()
    states = {each.clause.name: each.state for each in reviewed(changed, saved(tab, tmp_path)).confirmations}
    assert states["tied"] == "confirmed"


def test_names_stay_text(show):
    name = "C_1</script><img src=x onerror=alert(1)><!--\"'&amp;{{1}}$&"
    text = SAMPLE
    for old in ('"1C3"', '"1F"', '"X2"', '"Sample office"', '"F1"'):
        text = text.replace(old, quoteattr(name))
    answers = confirmations(reviewed(text), by=name, why=name)
    tab = show(review_report(reviewed(text, answers, name=f"{name}.stb")))
    expect(tab.locator("h1")).to_have_text(name)
    tab.locator("#findings").get_by_text(f"column {name}").click()
    tab.locator(".member-list [data-member]").first.click()
    expect(tab.locator("#member-name")).to_contain_text(name)
    expect(tab.locator(".storeys [aria-current=true]")).to_contain_text(name)
    tab.locator("#member .working > summary").first.click()
    tab.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert name in tab.locator("#grounds").text_content()
    assert tab.locator("img").count() == 0


def test_a_project_with_storeys_and_forces_has_no_dead_link(show):
    tab = show(review_report(review_building(project_of(EXAMPLE / "project.toml")), "ja"))
    # 3,000 + 3,400 + 3,500 kN stand on the first storey, where C = 0.2.
    expect(tab.locator("#storey-values tbody tr").last).to_contain_text("1F1980 kN")
    dead = tab.evaluate("""async () => {
        const { members, groups } = JSON.parse(document.getElementById("review-data").textContent);
        const firstOfKind = new Map(members.map(([group], number) => [groups[group][0], number]).reverse());
        const dead = [];
        for (const number of firstOfKind.values()) {
            await new Promise((done) => { onhashchange = done; location.hash = `show=&member=${number}`; });
            for (const check of [...document.querySelectorAll(".check")].slice(0, 4)) {
                const all = (selector) => [...check.querySelectorAll(selector)];
                all('[href^="#"]')[0]?.dispatchEvent(new Event("click", { bubbles: true }));
                const anchors = new Set(all("[data-anchor]").map((each) => each.dataset.anchor));
                const links = all('[href^="#"]').map((link) => link.getAttribute("href").slice(1));
                dead.push(...links.filter((name) => !anchors.has(name) && !anchors.has(`clause-${name}`)));
            }
        }
        return [[...firstOfKind.keys()], [...new Set(dead)]];
    }""")
    assert {"girder", "column", "storey", "building"} <= set(dead[0])
    assert dead[1] == []


@pytest.mark.parametrize(("lang", "width"), [("en", 1200), ("ja", 360)])
def test_it_is_accessible_and_fits_the_window(show, page, lang, width):  # noqa: F811
    page.set_viewport_size({"width": width, "height": 800})
    tab = show(reported(lang=lang))
    overflow = "e => e.scrollWidth - e.clientWidth"
    assert not serious_findings(tab)
    assert tab.locator("html").evaluate(overflow) == 0
    tab.locator("#findings [data-view]").first.click()
    expect(tab.locator(".canvas")).to_be_in_viewport()
    tab.locator(".member-list [data-member]").first.click()
    expect(tab.locator("#member .check[open]")).to_be_in_viewport()
    assert not serious_findings(tab)
    assert tab.locator("#member").evaluate(overflow) == 0


def test_a_crowded_plan_still_marks_what_fails_and_zooming_marks_the_rest(show):
    tab = show(reported(model((16, 16), 1, changes={"1C1": {"size": 900}})))
    assert tab.locator(".plan .disc").all_text_contents() == ["✗"] * 4
    expect(tab.locator(".explorer .plan-key")).to_contain_text("no room")
    for _ in range(4):
        tab.get_by_label("Zoom in").click()
    assert tab.locator(".plan .disc").count() == tab.locator(".plan polygon:not(.not_checked)").count()


def test_the_pdf_is_a4_and_has_the_plans_the_sections_and_the_working(sample):
    need_browser()
    pdf = to_pdf(sample)
    sizes = {
        tuple(round(float(n)) for n in box) for box in re.findall(rb"/MediaBox \[0 0 (\S+) (\S+)\]", pdf)
    }
    assert sizes == {(595, 842)}
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is needed to read the pages.")
    text = subprocess.run(["pdftotext", "-", "-"], input=pdf, capture_output=True, check=True).stdout.decode()
    for words in ("Plan at 1F", "Plan at RF", "12-D25", "N_main_total", "Qualification and number"):
        assert words in text
    assert "Save the confirmations" not in text
