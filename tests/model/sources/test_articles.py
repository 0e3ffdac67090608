import pytest

from kitei.model.sources.articles import clause_key
from kitei.model.sources.citations import in_japanese, items

CITED = {
    "Art. 77(4)": "第77条第四号",
    "Art. 77-2 para. 2": "第77条の2第2項",
    "Art. 78-2 para. 1(3)": "第78条の2第1項第三号",
    "Art. 82-6(2)(b)": "第82条の6第二号ロ",
    "Art. 77(5) proviso": "第77条第五号ただし書",
    "Art. 90 table 2": "第90条表2",
    "Art. 136-2-11(21)": "第136条の2の11第二十一号",
    "Part 1(2)(a)": "第1第二号イ",
    "Part 3 para. 2": "第3第2項",
    "item (2)(a)(1)": "第二号イ(1)",
    "para. 4(10)": "第4項第十号",
    "Notice 1106": "告示第1106号",
    "Notice 1793 Part 2": "告示第1793号第2",
    "Order Art. 88 para. 1": "令第88条第1項",
}


@pytest.mark.parametrize(("english", "japanese"), CITED.items())
def test_a_clause_is_one_thing_in_both_languages(english, japanese):
    assert (items(english), in_japanese(english)) == ([english], japanese)
    assert clause_key(english) == clause_key(japanese) != ""


def test_different_clauses_have_different_keys():
    assert len(set(map(clause_key, CITED))) == len(CITED)


@pytest.mark.parametrize(
    ("citation", "spelled_out", "japanese"),
    [
        ("Art. 77(2)-(4)", "Art. 77(2); Art. 77(3); Art. 77(4)", "第77条第二号〜第四号"),
        ("Art. 73 para. 2-3", "Art. 73 para. 2; Art. 73 para. 3", "第73条第2項〜第3項"),
        ("Art. 74–76", "Art. 74; Art. 75; Art. 76", "第74条〜第76条"),
        ("Art. 74 to 75", "Art. 74; Art. 75", "第74条〜第75条"),
        ("Part 6(3)(a)-(b)", "Part 6(3)(a); Part 6(3)(b)", "第6第三号イ〜ロ"),
        ("Art. 91, 97", "Art. 91; Art. 97", "第91条、第97条"),
        ("Art. 73 para. 2, para. 4", "Art. 73 para. 2; Art. 73 para. 4", "第73条第2項、第4項"),
        ("Art. 36 para. 2(1), (3)", "Art. 36 para. 2(1); Art. 36 para. 2(3)", "第36条第2項第一号、第三号"),
        ("Notice 1793 Part 2, 3", "Notice 1793 Part 2; Notice 1793 Part 3", "告示第1793号第2、第3"),
        ("Notice 1106, Order Art. 77", "Notice 1106; Order Art. 77", "告示第1106号、令第77条"),
        ("Art. 90 table 1-2", "Art. 90 table 1; Art. 90 table 2", "第90条表1〜表2"),
        ("Art. 90, table 2, 3", "Art. 90; table 2; table 3", "第90条、表2、表3"),
    ],
)
def test_ranges_and_lists(citation, spelled_out, japanese):
    assert ("; ".join(items(citation)), in_japanese(citation)) == (spelled_out, japanese)


@pytest.mark.parametrize("words", ["Order", "(4)", "Article on walls", "Art. 9–3", "item 3", "Part B", "77"])
def test_other_words_stay_as_they_are(words):
    assert (items(words), in_japanese(words)) == ([words], words)


@pytest.mark.parametrize(
    ("cited", "spellings"),
    [
        (
            "Art. 77",
            ["第77条", "第七十七条", "77条", "第７７条", "七七条", "art77", "Article 77", "令第77条"],
        ),
        ("Art. 77", ["建築基準法施行令 第77条", " ＡＲＴ．７７ "]),
        ("Art. 77-2", ["第77条の2", "第七十七条の二", "77条の２"]),
        ("Art. 77(4)", ["77条4号", "第77条第1項第4号", "Art. 77 item 4", "Art. 77 (4)", "第77条（４）"]),
        ("Art. 77-2 para. 2", ["77条の2 2項", "Article 77-2, paragraph 2"]),
        ("Part 6(5)(a)", ["第六第五号イ", "第6 五号 イ"]),
        ("Notice 1793", ["告示1793号", "昭55建告1793号", "昭和五十五年建設省告示第千七百九十三号"]),
    ],
)
def test_a_clause_is_found_however_it_is_typed(cited, spellings):
    assert {typed: clause_key(typed) for typed in spellings} == dict.fromkeys(spellings, clause_key(cited))


@pytest.mark.parametrize(
    ("wide", "narrow", "within"),
    [
        ("第77条", "Art. 77(4)", True),
        ("第77条", "Art. 77-2", False),
        ("第7条", "Art. 77", False),
        ("第77条第四号", "Art. 77", False),
        ("第78条の2第1項", "Art. 78-2 para. 1(3)", True),
        ("第78条の2第三号", "Art. 78-2 para. 2(3)", False),
        ("告示第1793号", "Notice 1793 Part 2", True),
        ("第1", "Part 10", False),
    ],
)
def test_an_article_holds_its_items_but_not_its_branches(wide, narrow, within):
    assert clause_key(narrow).startswith(clause_key(wide)) == within


@pytest.mark.parametrize("typed", ["", "77", "(4)", "eq. 4", "table 2", "表2", "令", "帯筋比", "art", "イ"])
def test_other_words_are_no_clause(typed):
    assert clause_key(typed) == ""
