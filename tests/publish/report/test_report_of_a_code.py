"""What a code adds to a report: exemptions, confirmations, lists, load cases, editions and variants."""

import datetime
import re

import pytest

from kitei.evaluate.member import check_member
from kitei.explain.record import record
from kitei.publish.report.member_figures import figures_of
from kitei.publish.report.reports import member_report, schedule_report
from kitei.schedule.checking import check_file
from kitei.schedule.options import Options
from kitei.schedule.read.source import Upload
from members import BUNDLED, JOINT
from published import MARKUP, Html, step, words

COLUMN = {"b": "300 mm", "h": "5 m", "pitch": "100 mm", "tied": "yes"}
STOREYS = [
    {"level": 2, "weight": "100 tf", "strength": "30 tf"},
    {"level": 1, "weight": "200 tf", "strength": "50 tf"},
]
SECTION = {"b": "600 mm", "D": "600 mm", "Fc": "24 MPa", "grade": "SD345", "n": 15}
SECTION["layers"] = [{"bars": "4-D25", "depth": "70 mm"}, {"bars": "4-D25", "depth": "530 mm"}]
TIES = """id,case,name,steel,N [kN]
T1,dead,H-200×100,mild,0.1
T1,wind,H-200×100,mild,600
T2,dead,H-200×100,mild,100
T2,wind,H-200×100,mild,200
T1,snow,H-200×100,mild,300"""


def report(provision, inputs, lang="en"):
    page = Html(member_report(check_member(provision, inputs), lang))
    assert (page.dangling, page.repeated) == ([], [])
    return page.html


def verdict(html):
    return words(re.search('<div class="verdict .*?(?=<section)', html, re.S)[0])


def row(html, name):
    return words(re.search(f'<tr id="{re.escape(name)}".*?</tr>', html, re.S)[0])


def summary(provision, text, **options):
    html = schedule_report(check_file(provision, Upload("s.csv", text.encode()), Options(**options)))
    assert (Html(html).dangling, Html(html).repeated) == ([], [])
    return html, [words(each) for each in re.findall("<tr data-kind.*?</tr>", html, re.S)]


def test_an_exempt_member_is_never_shown_to_pass(frames):
    html = report(frames["column"], COLUMN | {"bearing": "no"})
    assert "· not applicable" in verdict(html)
    assert "exempt by Art. 7: bearing = no" in verdict(html)
    assert 'badge pass"' not in html


@pytest.mark.parametrize(
    ("lang", "said"), [("en", "exempt by Art. 36 para. 2(1)"), ("ja", "第36条第2項第一号により")]
)
def test_an_exempt_rule_is_grey_and_names_the_clause(lang, said):
    column = BUNDLED["bsl.column"]
    html = report(column, column.examples[0].given | {"route": "route_3"}, lang)
    assert said in verdict(html)
    assert said in words(re.search('<div class="step exempt" id="bar_ratio">.*?</div>', html, re.S)[0])


def test_an_unmet_rule_that_may_not_apply_says_what_would_exempt_it():
    column = BUNDLED["bsl.column"]
    html = report(column, column.examples[0].given | {"route": "", "main": "4-D22"})
    assert "not met, but it may not apply, depending on route (Art. 36" in words(step(html, "bar_ratio"))


def test_a_codes_checks_come_in_the_order_of_its_text():
    column = BUNDLED["bsl.column"]
    html = report(column, column.examples[0].given | {"cover": "20 mm"})
    cited = re.findall('<span class="clause">(.*?)</span>', html)
    assert list(dict.fromkeys(cited)) == [*(f"Art. 77({n})" for n in (1, 3, 4, 5, 6)), "Art. 79 para. 1"]


def test_a_report_gives_the_date_and_the_trust_of_each_text():
    column = BUNDLED["bsl.column"]
    said = verdict(report(column, column.examples[0].given))
    assert said.index("primary, as of 2025-04-01") < said.index("Notice 1106: transcribed, as of 1981")


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        (
            f"yes; by={MARKUP}; on=2025-05-01; why=Drawing S-12",
            f"☑ confirmed .* {re.escape(MARKUP)} 2025-05-01 Drawing S-12",
        ),
        ("no", "☒ answered no .* — — —"),
        ("", "☐ not confirmed .* — — —"),
    ],
)
def test_a_confirmation_stands_apart_and_never_reads_as_computed(frames, typed, shown):
    html = report(frames["column"], COLUMN | {"tied": typed})
    assert re.fullmatch(shown, row(html, "tied"))
    assert "tied" not in re.search('<table class="list checks">.*?</table>', html, re.S)[0]
    assert Html(html).tags["script"] == 1


def test_a_fix_names_the_confirmation_that_it_takes_for_granted(frames):
    text = words(report(frames["column"], COLUMN | {"tied": "", "pitch": "200 mm", "b": "300 mm"}))
    assert "Passes at (once a person confirms tied)" in text
    assert "200 mm 150 mm" in text


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_a_list_is_a_table_whose_cells_link_to_their_steps(frames, lang):
    html = report(frames["tower"], {"storeys": STOREYS}, lang)
    table = re.search('<table class="list items">.*?</table>', html, re.S)[0]
    assert '<a href="#storeys[1].Q">60</a>' in table  # 0.2 × (100 + 200)
    assert re.search(r'<a href="#strong\[1\]"><span class="badge fail"', table)
    assert "100 tf+200 tf" in words(step(html, "W"))
    assert "[1]" in verdict(html)


@pytest.mark.parametrize(
    "inputs", [{}, {"storeys": []}, {"storeys": [{"id": MARKUP, "level": 1, "soft": "yes"}]}]
)
def test_a_list_that_is_absent_empty_or_incomplete_is_reported(frames, inputs):
    html = report(frames["tower"], inputs)
    assert ("There are none." in html) == (inputs == {"storeys": []})
    assert Html(html).tags["script"] == 1


def test_a_report_names_its_edition(frames):
    def on(*day):
        return report(frames["column"].on(datetime.date(*day)), COLUMN)

    assert "As on 2015-01-01, under the edition from 2010-01-01 until 2025-03-31." in verdict(on(2015, 1, 1))
    assert "No edition at hand holds on 1999-01-01" in verdict(on(1999, 1, 1))


def test_a_variant_shows_what_it_replaced_and_by_which_clause(frames):
    said = verdict(report(frames["annex"], {"name": "H-200×100", "steel": "mild", "N": "100 kN"}))
    assert "Partial factor (Art. 9 para. 2): It replaces γ = 1 of frames.tie" in said


def test_warnings_stand_beside_the_verdict_and_their_input(frames):
    html = report(frames["column"], COLUMN | {"b": "30 m"})
    assert "△ Implausible input: b = 30 m" in verdict(html)
    assert "△ Implausible input" in row(html, "b")


def test_a_pass_says_how_many_rules_it_left(written):
    provision = written(
        "input a : mm\ninput c : mm optional\nrule one : a > 1 mm\nrule two : c > 1 mm"
    )._provision
    assert "✓ pass, 1 not judged" in verdict(report(provision, {"a": "2 mm"}))
    rows = summary(provision, "id,a [mm],c [mm]\nA,2,\nB,3,3")[1]
    assert [("pass, 1 not judged" in each) for each in sorted(rows)] == [True, False]


def test_a_member_typed_in_si_is_shown_in_si_and_its_record_keeps_its_units(command, tmp_path):
    typed = JOINT | {"fc": "28.3413 MPa", "fy": "398.739 MPa", "Q": "90 kN"}
    member = check_member(BUNDLED["mochizuki.joint_shear"], typed)
    html = member_report(member)
    assert "90 kN>80.3 kN" in verdict(html)  # 8.188 tf
    assert not re.search(r"\btf\b", verdict(html))
    assert Html(html).records == [record(member)]
    for name, shown in {
        "auto": member,
        "si": member.shown_in("si"),
        "source": member.shown_in("source"),
    }.items():
        (tmp_path / f"{name}.html").write_text(member_report(shown), encoding="utf-8")
        assert (name, command("verify", f"{name}.html").returncode) == (name, 0)


def test_a_summary_shows_si_for_members_typed_in_si():
    text = "id,fc [MPa],fy [MPa],Asc [cm2],As [cm2],t [cm],overhang [cm],Q [kN]\n"
    text += "W1,28.3413,398.739,105,1.43,5,15,40"
    html, [only] = summary(BUNDLED["mochizuki.joint_shear"], text)
    assert "V [kN]" in words(html)
    assert only.endswith(" 80.3")


def test_load_cases_give_a_row_for_each_member_with_every_case(frames):
    html, (first, second) = summary(frames["tie"], TIES, cases=("case",))
    assert first.startswith("T1 3 ✗ fail wind")
    assert re.search("All 3 cases ?wind ✗ fail 102 %.* snow ✓ pass 51 %.* dead ✓ pass", first)  # of 587.5 kN
    assert "△ [dead] Implausible input" in first
    assert second.startswith("T2 5 ✓ pass wind")
    assert "2 members 1 ✗ fail 1 ✓ pass" in words(html)
    assert [each["id"] for each in Html(html).records] == ["T1"] * 3 + ["T2"] * 2


def test_cases_with_one_boundary_share_a_plot_and_a_failed_one_lies_outside():
    forces = {"dead": ("long", 1000, 150), "left": ("short", 400, -100), "right": ("short", 1000, 900)}
    cases = [
        (
            name,
            check_member(
                BUNDLED["bsl.section_stress"], SECTION | {"term": term, "N": f"{N} kN", "M": f"{M} kN*m"}
            ),
        )
        for name, (term, N, M) in forces.items()
    ]
    long, short = (figure.chart for figure in figures_of(cases))
    assert [mark.label for mark in long.marks] == ["dead"]
    left, right = short.marks
    xs = [float(x) for x in re.findall(r"[ML]([\d.]+) ", short.curves[0].path)]
    assert (left.verdict, right.verdict) == ("pass", "fail")
    assert min(xs) < left.x < short.x.zero < max(xs) < right.x
    # Pure compression: 8 MPa × (600² + 15 × 4053.6) mm².
    ys = [float(y) for y in re.findall(r" ([\d.]+)", long.curves[0].path)]
    assert min(ys) == pytest.approx(long.y.place(3366.4e3), abs=0.5)


def test_storeys_are_plotted_from_the_ground_whatever_their_order(frames):
    charts = [
        figures_of([("", check_member(frames["tower"], {"storeys": storeys}))])[0].chart
        for storeys in (STOREYS, STOREYS[::-1])
    ]
    expected = [
        (charts[0].x.place(tf * 9806.65), charts[0].y.place(level)) for level, tf in ((1, 60), (2, 20))
    ]
    assert [[dot[:2] for dot in chart.dots] for chart in charts] == [expected] * 2
    assert figures_of([("", check_member(frames["tower"], {"storeys": [STOREYS[0], {"level": 1}]}))]) == []
