"""What the report says with no script running."""

import math

import pytest
from lxml import html as markup

from buildings import model
from kitei.publish.building import report, traces
from kitei.publish.building.report import review_report
from kitei.publish.building.section_drawing import figures
from publish.building.reviewed import SAMPLE, confirmations, data_of, reported, reviewed


@pytest.fixture(scope="module")
def review():
    return reviewed()


@pytest.fixture(scope="module")
def page(review):
    return markup.fromstring(review_report(review))


def said(page, path):
    return [" ".join(found.text_content().split()) for found in page.xpath(path)]


def test_it_opens_with_the_clauses_and_what_is_needed(page):
    assert page.xpath("//main/section/@id")[:3] == ["clauses", "needs", "findings"]
    headings = said(page, "//*[@id='clauses']//thead//th")[2:]
    cells = said(page, "//*[@id='clauses']//tr[th='Art. 77(6)']/td")[2:]
    # 12-D25 in 900 × 900 is 0.75 %, in the two inner columns of the first storey.
    assert {h: count for h, count in zip(headings, cells, strict=True) if count} == {
        "fail": "2",
        "pass": "34",
    }


def test_a_fact_is_asked_for_once_and_a_confirmation_is_kept_apart(page):
    assert said(page, "//*[@id='needs']//tr[td/code='earth']/td[3]") == ["36 slabs"]
    assert "tied to the hoops" not in said(page, "//*[@id='clauses']")[0]
    assert "to be confirmed" in said(page, "//*[@data-name='tied']")[0]


def test_the_findings_have_their_numbers_and_places(page):
    found = said(page, "//*[@id='findings']//li")
    assert len(found) == 5
    (ratio,) = (text for text in found if "1C3" in text)
    assert f"{100 * 12 * 506.7 / 900**2:.4f} % < 0.8 %" in ratio
    assert "1F X2 / Y2, 1F X3 / Y2" in ratio


def test_it_says_what_was_not_checked_and_how_far_each_text_is_trusted(page):
    omitted = said(page, "//*[@id='not-checked']//th")
    assert omitted[0].startswith("12 footings") and "Seismic force above ground" in omitted
    texts = dict(zip(*(said(page, f"//*[@id='sources']//tbody/tr/*[{n}]") for n in (1, 2)), strict=True))
    assert texts["The Enforcement Order"] == "primary"
    assert texts["Notice 1106"] == "transcribed"


def test_even_a_frame_with_no_finding_is_never_said_to_comply():
    page = markup.fromstring(reported(model()))
    text = said(page, "//main")[0]
    assert text.count("complies") == text.count("It does not say that the building complies") == 2
    assert "None among the clauses that could be judged" in text


def test_a_model_with_nothing_to_check_says_so():
    page = markup.fromstring(reported(SAMPLE.replace('kind_structure="RC"', 'kind_structure="S"')))
    assert "No member could be checked" in said(page, "//header[@class='title']")[0]
    assert "36 columns" in said(page, "//*[@id='not-checked']")[0]


def test_members_with_the_same_inputs_share_one_trace():
    small, large = (data_of(reported(model(bays, 1))) for bays in ((3, 2), (9, 8)))
    assert len(large["members"]) > 8 * len(small["members"])
    assert sum(map(len, large["lines"])) < 1.1 * sum(map(len, small["lines"]))


def test_a_turned_building_is_drawn_upright():
    plain, turned = (data_of(reported(model(storeys=1, angle=angle))) for angle in (0, 30))
    for (*_, one), (*_, other) in zip(plain["footprints"], turned["footprints"], strict=True):
        if len(one) and one[2] - one[0] != 400:  # a footing has no angle of its own
            assert other == pytest.approx(one, abs=2)


def test_a_section_is_drawn_with_each_bar_inside_its_hoop(review):
    group = next(member.group for member in review.members if member.name == "1C3")
    (figure,) = figures(group, "en")
    assert len(set(figure.bars)) == 12 and len(figure.legs) == 2  # three legs each way, two being the hoop
    assert figure.inset / figure.width == pytest.approx((40 + 13 / 2) / 900)
    assert all(figure.inset < at < figure.width - figure.inset for x, y, _ in figure.bars for at in (x, y))
    assert dict(figure.schedule) == {"main bars": "12-D25", "hoops": "D13 @100", "legs": "X 3, Y 3"}


def test_positions_that_differ_are_drawn_apart_and_a_girders_top_bars_are_on_top(review):
    groups = {member.name: member.group for member in review.members}
    drawn = {f.positions[0].en: dict(f.schedule)["hoops"] for f in figures(groups["2C2"], "en")}
    assert drawn == {"bottom": "D13 @100", "top": "D13 @150"}
    girder = figures(groups["2G1"], "en")[0]
    assert math.isclose(girder.width / girder.depth, 400 / 750)
    assert [y < girder.depth / 2 for _, y, _ in girder.bars].count(True) == 4


def test_what_is_left_out_for_its_size_is_said(monkeypatch, review):
    monkeypatch.setattr(traces, "LARGEST_TRACES", 1)
    monkeypatch.setattr(report, "MOST_FINDINGS", 2)
    html = review_report(review)
    assert "These are the first 2 of 5." in html
    assert "show their checks and inputs, but not their steps" in html
    assert any("N_main_total" in line for line in data_of(html)["lines"])


@pytest.mark.parametrize(("lang", "lapsed"), [("en", "has lapsed"), ("ja", "失効しました")])
def test_a_lapsed_confirmation_says_so_and_is_not_ticked(review, lang, lapsed):
    answers = confirmations(review, by="site supervisor")
    changed = SAMPLE.replace('width_X="900"', 'width_X="850"')
    for text, state, ticks in ((SAMPLE, "confirmed", 1), (changed, "lapsed", 0)):
        (row,) = markup.fromstring(reported(text, answers, lang=lang)).xpath("//*[@data-name='tied']")
        assert (row.get("data-state"), len(row.xpath(".//*[@checked]"))) == (state, ticks)
        assert "site supervisor" in row.text_content()
        assert (lapsed in row.text_content()) == (state == "lapsed")
