import re

import pytest

from kitei.evaluate.member import check_member
from kitei.explain.record import record
from kitei.publish.provision_page import provision_fragment
from kitei.publish.report.reports import member_report
from kitei.version import VERSION
from members import BUNDLED, JOINT, checked, how_many
from published import MARKUP, PLATE, Html, step, words


def report(provision, lang="en", **changes):
    return member_report(check_member(provision, PLATE | changes), lang)


@pytest.mark.parametrize("name", BUNDLED)
def test_every_link_leads_somewhere_whatever_the_member(name):
    provision, seen = BUNDLED[name], set()
    for number, member in enumerate(checked(provision, how_many(provision, 16))):
        slow = how_many(provision, 8) < 8 and member.verdict in ("fail", "out_of_scope")
        if member.verdict not in seen and not slow:
            seen.add(member.verdict)
            page = Html(member_report(member, ("en", "ja")[number % 2]))
            assert (page.dangling, page.repeated, page.loads) == ([], [], ["data:,"])
            assert page.records == [record(member)]
    assert seen


def test_the_verdict_and_the_governing_check_come_first(plates):
    text = words(report(plates, N="300 kN"))
    order = ["✗ fail", "Governing check", "300 kN>235 kN", "What would pass", "Inputs", "Dependencies"]
    places = [text.index(part, 30) for part in order]
    assert places == sorted(places)


def test_the_verdict_brings_its_cautions_and_the_users_own_unit():
    member = check_member(BUNDLED["mochizuki.joint_shear"], JOINT | {"Q": "50 kN", "t": "5.0cm"})
    verdict, _, rest = words(member_report(member)).partition("Checks")
    assert "They hold no safety factor" in verdict
    assert "V = 8.188 tf (80.3 kN)" in verdict  # 8.188 × 9.80665
    assert re.findall("typed as [^)]*", rest) == ["typed as 50 kN"]


def test_a_failed_member_is_told_what_would_pass(plates):
    text = words(report(plates, N="300 kN"))
    assert "300 kN 235 kN −22 %" in text
    assert "100 mm 128 mm +28 %" in text  # 300 kN / (10 mm × 235 MPa) is 127.7 mm
    assert "N +1.00" in text
    assert "What would pass" not in words(report(plates))


def test_a_lookup_shows_its_cell_and_says_when_it_is_inferred(plates):
    shown = step(report(plates, t="14 mm", grade="high"), "Ny")
    assert re.findall("<mark>(.*?)</mark>", shown) == ["0.8*"]
    assert "inferred Smudged." in words(shown)


def test_a_case_shows_the_branch_taken_and_why(plates):
    text = words(step(report(plates, t="20 mm"), "fy"))
    assert "ruled out t≤16 mm (20 mm > 16 mm)" in text
    assert "case taken otherwise" in text


@pytest.mark.parametrize(("b", "side"), [("110 mm", "inside"), ("200.01 mm", "above"), ("19.99 mm", "below")])
def test_a_limit_shows_where_the_member_lies(plates, b, side):
    shown = step(report(plates, b=b), "shape")
    low, high = map(float, re.findall(r'<line x1="([\d.]+)%', shown))
    at = float(re.search(r'cx="([\d.]+)%', shown)[1])
    assert {"inside": at == pytest.approx((low + high) / 2), "above": at > high, "below": at < low}[side]


def test_the_graph_marks_just_the_path_to_the_failed_check(plates):
    marked = set(re.findall(r'<a href="#(\w+)" class="marked"', report(plates, N="300 kN")))
    assert marked == {"strength", "N", "Ny", "fy", "width", "b", "t", "grade", "holes", "net"}
    assert 'class="marked"' not in report(plates)


def test_a_number_beyond_a_limit_is_never_set_as_a_result():
    html = member_report(check_member(BUNDLED["mochizuki.joint_shear"], JOINT | {"overhang": "20 cm"}))
    assert "extrapolated, not a result" in step(html, "V")
    assert "side result" not in step(html, "V")
    assert "side result" in step(html, "t_ratio")
    assert '<span class="results"></span>' in html


def test_a_condition_that_is_a_value_ends_with_its_outcome(written):
    provision = written("input a : mm\nlet deep = a > 5 mm\nresult deep")._provision
    assert "deep :a>5 mm →3 mm≤5 mm ∴no" in words(member_report(check_member(provision, {"a": "3 mm"})))


def test_it_says_what_it_rests_on_and_what_was_not_checked(plates):
    member = check_member(plates, PLATE | {"N": "", "t": "20 mm"})
    text = words(member_report(member, source=("p1.toml", "ab" * 32)))
    assert f"Kitei {VERSION}" in text
    assert plates.digest in text
    assert f"p1.tomlSHA-256 {'ab' * 32}" in text
    assert "The force is within the strength: N not given" in text.partition("What was not checked")[2]
    assert "corrected fy, eq. 1: Its table has 215. Printed as 251" in text


def test_it_says_when_the_other_reading_would_change_the_verdict(plates):
    text = words(report(plates, holes=1, N="200 kN"))
    assert "net = loose, the verdict would be: pass" in text.partition("What would pass")[0]


@pytest.mark.parametrize("fragment", [False, True])
def test_users_text_stays_text(plates, fragment):
    id = f'{MARKUP}</style><!-- id="x" href="#y" id='
    page = Html(member_report(check_member(plates, PLATE | {"N": "300 kN"}, id), fragment=fragment))
    assert (page.tags["script"], page.tags["style"], page.dangling) == (1, 1, [])
    assert page.records[0]["id"] == id
    assert id in words(page.html)


def test_fragments_share_no_id(plates):
    parts = [member_report(check_member(plates, PLATE, id), fragment=True) for id in ("P1", "P2")]
    page = Html("".join([*parts, provision_fragment(plates, "en"), provision_fragment(plates, "ja")]))
    assert (page.repeated, page.dangling, page.tags["html"]) == ([], [], 0)
    assert not page.ids.keys() & plates.steps.keys()


def test_japanese_has_no_english_headings(plates):
    headings = re.findall(r'<h\d class="section">([^<]*)', report(plates, "ja", N="300 kN"))
    assert len(headings) > 8
    assert not [heading for heading in headings if re.search("[A-Za-z]", heading)]
