"""As a reader meets them: in Chromium, from file://."""

from urllib.parse import quote

import pytest

from browser import chromium, page, serious_findings  # noqa: F401
from kitei.evaluate.member import check_member
from kitei.model.sources.articles import clause_key
from kitei.publish.provision_page import provision_fragment
from kitei.publish.report.reports import member_report, schedule_report
from members import BUNDLED, JOINT
from published import PLATE, ROWS, schedule

# ruff: noqa: F811

KINDS = ["index", "masuo", "masuo.hooked_lap", "tabata.bundled_bond", "all-corrections", "manual-language"]
KINDS += ["all-symbols", "all-search", "notice_1459", "bsl.mixed_structure"]
UNFOLD = "document.querySelectorAll('details').forEach(details => details.open = true)"
IN_VIEW = """() => {
  const box = document.querySelector(':target')?.getBoundingClientRect();
  return box && box.height > 0 && box.top >= 0 && box.top < innerHeight;
}"""


@pytest.fixture
def show(page, tmp_path):
    def open_(html, place=""):
        (tmp_path / "report.html").write_text(html, encoding="utf-8")
        page.goto((tmp_path / "report.html").as_uri() + place)

    return open_


def follow(page, link):
    link.click()
    page.wait_for_function(IN_VIEW)
    return page.locator(":target")


def failing(id=None):
    return check_member(BUNDLED["mochizuki.joint_shear"], JOINT | {"Q": "9 tf"}, id)


@pytest.mark.parametrize("more", [0, 40], ids=["short", "long"])
def test_a_failed_rule_leads_to_its_clause_and_to_an_input(page, show, more):
    show(schedule_report(schedule(ROWS + [f"X{n},289,4066,105,1.43,5,15,4" for n in range(more)])))
    member = follow(page, page.get_by_role("link", name="W2", exact=True))
    governing = page.locator(f"[id='{member.get_attribute('id')}'] > .verdict")
    assert "The design shear is within the strength" in governing.inner_text()
    assert page.locator("details[open]").count() == 0
    clause = follow(page, governing.locator("a.cite"))
    assert "eq. 3" in clause.inner_text()
    strength = follow(page, governing.locator("math a", has_text="V"))
    assert "8.188" in strength.inner_text()
    keys = follow(page, strength.locator("math a").first)
    assert "Direct shear of the keys" in keys.inner_text()
    assert "289 kgf/cm²" in follow(page, keys.locator("math a", has_text="f")).inner_text()


def test_a_long_report_opens_at_a_step_and_unfolds_on_a_click(page, show):
    show(schedule_report(schedule([f"X{n},289,4066,105,1.43,5,15,4" for n in range(40)])), "#m1.30-V_key")
    page.wait_for_function(IN_VIEW)
    page.locator("[id='m1.2'] summary").click()
    page.locator("[id='m1.2-V']").wait_for()


def test_the_summary_filters_and_sorts(page, show):
    show(schedule_report(schedule()))
    ids = page.locator(".members tbody th:visible").all_inner_texts
    page.get_by_role("button", name="2 pass").click()
    assert (ids(), page.locator(".member:visible").count()) == (["W10", "W1"], 2)
    page.get_by_role("button", name="6 members").click()
    page.get_by_role("button", name="Member", exact=True).click()
    assert ids() == ["W1", "W2", "W4", "W5", "W6", "W10"]
    for expected in (["W1", "W10", "W2"], ["W2", "W10", "W1"]):
        page.get_by_role("button", name="Utilisation").click()
        assert ids()[:3] == expected


def test_reports_are_accessible_and_fit_a_phone(page, show, plates):
    plate = check_member(plates, PLATE | {"N": "400 kN", "t": "14 mm", "grade": "high"})
    for html in (member_report(plate, "ja"), schedule_report(schedule(ROWS[1:5]))):
        show(html)
        page.evaluate(UNFOLD)
        page.set_viewport_size({"width": 1200, "height": 900})
        assert serious_findings(page) == []
        page.set_viewport_size({"width": 360, "height": 700})
        assert page.evaluate("document.documentElement.scrollWidth") == 360


@pytest.mark.parametrize(("number", "kind"), list(enumerate(KINDS)))
def test_each_kind_of_page_is_accessible_and_fits_a_phone(page, site, number, kind):
    page.goto(f"{site.as_uri()}/{('en', 'ja')[number % 2]}/{kind}.html?q=bond")
    page.evaluate(
        "document.querySelectorAll('.symbols tbody + tbody').forEach(rows => rows.remove())"
    )  # all alike
    assert serious_findings(page) == []
    page.evaluate(UNFOLD)
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 360


@pytest.mark.parametrize("name", ["tsuno.unbonded_flexure", "shibata.aci_shear", "masuo.mid_bar_shear"])
def test_the_longest_formulas_fit_a4(page, site, name):
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 658, "height": 900})  # 174 mm
    page.goto(f"{site.as_uri()}/en/{name}.html")
    page.evaluate(UNFOLD)
    rights = page.locator("math").evaluate_all("all => all.map(math => math.getBoundingClientRect().right)")
    assert len(rights) > 200
    assert max(rights) <= 658


def test_a_linked_symbol_keeps_its_subscript_where_a_plain_one_has_it(page, show):
    show(member_report(failing()))
    drop = """math => {
      const mark = Object.assign(document.createElement("span"), { style: "display: inline-block" });
      math.after(mark);
      const bottom = element => element.getBoundingClientRect().bottom;
      return bottom(math.querySelector("msub").lastChild) - bottom(mark);
    }"""
    plain, linked = (
        page.locator(at).first.evaluate(drop) for at in ("#V_key .left math", "#V .side span math")
    )
    assert linked <= plain + 1
    if has_a_math_font(page):  # only then does the font, and not the letter's own depth, set the height
        assert linked == pytest.approx(plain, abs=1)


def has_a_math_font(page):
    """No other font can stretch a bracket."""
    stretches = """math => {
      math.innerHTML = '<mrow><mo>(</mo><mspace height="100px" depth="100px"></mspace></mrow>';
      return math.querySelector("mo").getBoundingClientRect().height > 100;
    }"""
    return page.locator("#V .side span math").first.evaluate(stretches)


def test_the_search_finds_words_symbols_and_numbers_in_both_languages(page, site):
    page.goto((site / "index.html").as_uri())
    page.get_by_role("searchbox").fill("dowel action")
    page.keyboard.press("Enter")
    assert "Dowel action" in follow(page, page.locator(".found a").first).inner_text()
    page.goto(f"{site.as_uri()}/ja/all-search.html?q={quote('剪断')}")
    assert "せん断" in page.locator(".found a").first.inner_text()

    def found(query):
        page.locator("main input").fill(query)
        return page.locator(".found a").evaluate_all("links => links.map(link => link.getAttribute('href'))")

    assert found("剪断") == found("せん断") == found("ｾﾝ断")
    assert found("tabata 式(7)") == found("tabata eq. 7") == found("tabata (7)式") == found("tabata ｅｑ７")
    wanted = "tabata.bundled_bond.html#tau_u"
    assert all(
        wanted in found(query) for query in ("tabata eq. 7", "τ_u", "τu", "tau_u", "付着割裂 splitting")
    )
    assert wanted not in found("tabata eq. 70") + found("tabata table 7")
    assert found("t'/t")[0] == "mochizuki.joint_shear.html#t_ratio"
    assert found("(((<b>") == []


SPELLINGS = {
    "Art. 77": ["第77条", "第七十七条", "77条", "令第７７条", "article 77", "建築基準法施行令第77条"],
    "Art. 77(4)": ["第77条第四号", "第七十七条第四号", "77条4号", "Art. 77 para. 1(4)"],
    "Art. 77-2 para. 2": ["第77条の2第2項", "第七十七条の二第二項"],
    "Art. 77(5) proviso": ["第77条第五号ただし書"],
    "Art. 82-6(2)(b)": ["第82条の6第二号ロ"],
    "Notice 1793 Part 2": ["告示第1793号第2", "建告1793号第二"],
    "notice 594": ["告示594号", "告示第五百九十四号"],
}


def test_the_search_finds_a_clause_however_it_is_typed(page, site):
    page.goto(f"{site.as_uri()}/ja/all-search.html")

    def found(query):
        page.locator("main input").fill(query)
        return page.locator(".found a").evaluate_all("links => links.map(link => link.getAttribute('href'))")

    for cited, spellings in SPELLINGS.items():
        expected = found(cited)
        assert expected
        for typed in spellings:
            assert (typed, clause_key(typed), found(typed)) == (typed, clause_key(cited), expected)
    assert found("第77条")[0] == "bsl.column.html"
    assert "bsl.slab.html" not in found("第77条")  # Art. 77-2 is another article
    assert found("第77条第四号")[0].startswith("bsl.column.html#")
    assert "bsl.column.html#bar_ratio" not in found("第77条第四号")
    assert "bsl.column.html#hoop_ratio" in found("帯筋比 77条")
    assert found("告示594号")[0] == "notice_594.html"


def test_the_language_switch_keeps_the_place(page, site):
    page.goto(f"{site.as_uri()}/en/tabata.bundled_bond.html?b=1#pairs")
    page.evaluate("document.getElementById('tau_st').scrollIntoView(); scrollBy(0, 40)")
    assert "横補強筋負担分" in follow(page, page.get_by_role("link", name="日本語")).inner_text()
    assert page.url.endswith("/ja/tabata.bundled_bond.html?b=1#tau_st")


def test_it_all_reads_without_scripts(chromium, site, tmp_path):
    context = chromium.new_context(java_script_enabled=False)
    page = context.new_page()
    page.goto(f"{site.as_uri()}/en/mochizuki.joint_shear.html")
    page.get_by_role("link", name="日本語").click()
    page.locator("#the-graph a[href='#C']").click()
    assert "面外拘束係数" in page.locator(":target").inner_text()
    report = tmp_path / "report.html"
    report.write_text(schedule_report(schedule([ROWS[0]] * 40)), encoding="utf-8")
    page.goto(report.as_uri())
    page.locator("[id='m1.1'] summary").click()
    assert "8.188" in page.locator("[id='m1.1-V']").inner_text()
    context.close()


def test_a_fragment_and_its_host_leave_each_other_alone(page, show):
    rules = "p, a, td, h2, .step, .head, .badge { color: lime; font-size: 40px; margin: 50px; display: none }"
    look = """all => all.map(element => {
      const style = getComputedStyle(element);
      return [style.color, style.fontSize, style.margin, style.display, style.borderBottom].join();
    })"""
    host = "<!DOCTYPE html><meta charset=utf-8><style>{}</style><p class='host step'>x</p><div id=cell></div>"
    fragments = member_report(failing("W1"), fragment=True) + provision_fragment(failing().provision)
    looks = []
    for style in ("", rules):
        show(host.format(style))
        before = page.locator("body, .host").evaluate_all(look)
        page.locator("#cell").evaluate(
            "(cell, html) => cell.innerHTML = html", fragments
        )  # as a notebook does
        assert page.locator("body, .host").evaluate_all(look) == before
        looks.append(page.locator(".kitei :is(p, a, td, h2, div, .badge)").evaluate_all(look))
    assert looks[0] == looks[1]
    assert "9 tf" in follow(page, page.locator(".verdict math a", has_text="Q")).inner_text()
