import re
import shlex
from html import unescape

import pytest

from kitei.model.shelf import Shelf
from kitei.publish.site.pages import site_pages
from members import FRAMES
from published import ROOT, words


def read(site, path):
    return (site / path).read_text("utf-8")


def section(html, name):
    return re.search(f'<section id="the-{name}">.*?</section>', html, re.S)[0]


@pytest.fixture(scope="module")
def own():
    return {path: data.decode() for path, data in site_pages(Shelf([FRAMES])).items()}


def test_a_page_follows_its_article_item_by_item(site):
    parts = re.split("<h3>(.*?)</h3>", section(read(site, "ja/bsl.column.html"), "conditions"))
    asked = {
        cited: re.findall('"step asks" id="(.*?)"', html)
        for cited, html in zip(parts[1::2], parts[2::2], strict=True)
    }
    assert list(asked.items())[:7] == [
        ("第77条第一号", ["bar_count"]),
        ("第77条第二号", ["tied"]),
        ("第77条第三号", ["hoop_size", "hoop_pitch", "end_pitch"]),
        ("第77条第四号", ["hoop_ratio"]),
        ("第77条第五号", ["slenderness"]),
        ("第77条第六号", ["bar_ratio"]),
        ("第79条第1項", ["cover_depth"]),
    ]


def test_a_page_tells_what_else_its_article_holds(site):
    rest = words(section(read(site, "en/bsl.snow_load.html"), "conditions")).partition(
        "but not checked here"
    )[2]
    assert "Art. 86 para. 5 left out" in rest


def test_coverage_tells_rules_from_confirmations_and_what_is_left_out(own):
    text = words(section(own["en/frames.html"], "coverage"))
    for part in ("Art. 7(1) rule Column: Stocky", "Art. 7(3) confirmation", "Art. 8-2 left out It is about"):
        assert part in text


def test_the_front_page_leads_with_the_code_beside_the_five_papers(site):
    html = read(site, "en/index.html")
    code, research = (
        re.findall(r'id="(\w+)-document"', section(html, name)) for name in ("code", "research")
    )
    assert code[:3] == ["bsl", "notice_433", "notice_593"]
    assert research == ["masuo", "mochizuki", "shibata", "tabata", "tsuno"]


def test_the_code_and_the_research_link_both_ways(site):
    for one, other in (("bsl.column", "shibata.column_shear"), ("bsl.section_stress", "tsuno")):
        assert f'href="{other}.html"' in section(read(site, f"en/{one}.html"), "related")
        assert f'href="{one}.html"' in section(read(site, f"en/{other}.html"), "related")


def test_a_page_shows_what_changed_when(own):
    text = words(section(own["en/frames.column.html"], "editions"))
    assert re.search(
        "from 2025-04-01.* stocky .*before Stocky b≥h15 after Stocky b≥h20 from 2010-01-01", text
    )
    assert re.search("low .*before Not tall .* after none", text)
    assert "hoops" not in text


def test_a_variants_page_shows_what_it_replaces(own):
    assert re.search(
        "γ ?= ?1.25 ?In place of this, in frames.tie Art. 9: γ ?= ?1.0", words(own["en/frames.annex.html"])
    )


def test_a_tables_named_columns_stand_side_by_side(own):
    assert "name A [cm²] Z [cm³] H-200×100 25 180 H-300×150 50 480" in words(own["en/frames.html"])


def test_the_expected_plots_are_drawn(site):
    for name, count in (("bsl.seismic", 3), ("bsl.section_stress", 1)):
        assert (
            len(re.findall('<path class="curve c0" d="M', section(read(site, f"ja/{name}.html"), "plots")))
            == count
        )


def test_an_example_with_a_list_comes_as_a_file_that_runs(site, command, tmp_path):
    blocks = re.findall('<div class="command">(.*?)</pre>', read(site, "en/bsl.section_stress.html"), re.S)
    line, file = (unescape(re.sub("<[^>]*>", "", block)) for block in blocks)
    (tmp_path / "member.toml").write_text(file, encoding="utf-8")
    done = command(*shlex.split(line)[1:])
    assert (done.returncode, "PASS" in done.stdout) == (0, True)


def test_the_manual_has_every_page_of_the_docs(site):
    assert [
        doc.name for doc in (ROOT / "docs").glob("*.md") if not (site / f"en/manual-{doc.stem}.html").exists()
    ] == []
