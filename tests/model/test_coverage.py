import pytest

from kitei.model.coverage import coverage
from kitei.model.shelf import Shelf
from kitei.model.sources.citations import in_japanese, items


def test_ranges_are_spelled_out():
    assert items("eq. 1-3, 6′, rule ①-②, §4.2, basic items") == [
        "eq. 1", "eq. 2", "eq. 3", "eq. 6′", "rule ①", "rule ②", "§4.2", "basic items",
    ]  # fmt: skip


def test_citations_in_japanese():
    assert in_japanese("eq. 2-5, 7, table 4, fig. 8, §4.2") == "式(2)〜式(5)、式(7)、表4、図8、4.2節"


def test_what_is_neither_cited_nor_omitted_shows(tmp_path):
    text = 'document d contains "eq. 1-3" omit "eq. 2" "A chart" provision p let x = 1 @ "eq. 1"'
    (tmp_path / "d.kitei").write_text(text, encoding="utf-8")
    listed = coverage(Shelf([tmp_path]).document("d"))
    assert [(c.item.en, c.places, c.omitted and c.omitted.en) for c in listed] == [
        ("eq. 1", [("d.p", "x")], None),
        ("eq. 2", [], "A chart"),
        ("eq. 3", [], None),
    ]


@pytest.mark.parametrize("document", Shelf().documents(), ids=lambda document: document.name)
def test_every_numbered_item_of_a_bundled_paper_is_accounted_for(document):
    assert [c.item.en for c in coverage(document) if not c.places and not c.omitted] == []


def test_a_law_is_listed_by_article_with_the_kind_of_each_item(tmp_path):
    text = """document d contains "Art. 7(1)-(4), Art. 7-2, Art. 8" omit "Art. 7(3)" "For the site"
    provision p @ "Art. 7" input t : mm
      let least = 8 cm @ "Art. 7(1)"  rule thick : t >= least @ "Art. 7(1)"
      let half = t / 2 @ "Art. 7(2) proviso"  limit thin : t < 1 m @ "Art. 7-2 para. 2" """
    (tmp_path / "d.kitei").write_text(text, encoding="utf-8")
    listed = coverage(Shelf([tmp_path]).document("d"))
    assert [(c.article.ja, c.item.ja, c.kinds) for c in listed] == [
        ("第7条", "第7条第一号", ["rule"]),
        ("第7条", "第7条第二号", ["value"]),
        ("第7条", "第7条第三号", ["omitted"]),
        ("第7条", "第7条第四号", []),
        ("第7条の2", "第7条の2", ["scope"]),
        ("第8条", "第8条", []),
    ]


def test_a_proviso_that_is_left_out_follows_its_clause(tmp_path):
    text = 'document d contains "Art. 7(1)-(2)" omit "table 9, Art. 7(1) proviso" "For the site"'
    (tmp_path / "d.kitei").write_text(text, encoding="utf-8")
    listed = [covered.item.en for covered in coverage(Shelf([tmp_path]).document("d"))]
    assert listed == ["Art. 7(1)", "Art. 7(1) proviso", "Art. 7(2)", "table 9"]


def test_a_clause_that_only_a_provision_cites_is_what_its_uncited_statements_make_it(tmp_path):
    text = """document d contains "Art. 1-2, Art. 8"
    provision p @ "Art. 8" input x : number  input on : yes/no
      rule own : x > 1  confirm cited when on @ "Art. 1-2"
    """
    (tmp_path / "d.kitei").write_text(text, encoding="utf-8")
    assert [(c.kinds, c.places) for c in coverage(Shelf([tmp_path]).document("d"))] == [
        (["confirmation"], [("d.p", "cited")]),
        (["rule"], [("d.p", "")]),
    ]
