import pytest

import kitei
from kitei.model.shelf import Shelf

CODE = """
document d "A code" kind "code"
source primary "The Act" / "法" on 2020-01-02 "It has been revised." / "改正がある。"
source transcribed "Notice 12" on 1999-12-31
source second_hand "Notice 1"
source second_hand "the handbook" / "便覧"

input source : number
function twice(primary) = 2 * primary  @ "Notice 12 Part 1(2)"

provision plain     let y = source  @ "Art. 12"
provision by_call   let y = twice(source)
provision by_case   let y = | 1 if source > 1 @ "Art. 3, Notice 1" | 2 otherwise @ "the handbook"
provision by_use    use other = by_call(source)  let y = other.y
"""
ACT = "The Act: primary, as of 2020-01-02. It has been revised. Check the text in force."
TWELVE = "Notice 12: transcribed, as of 1999-12-31. Check the text in force."
UNDATED = "{}: second-hand, date unknown. Check the text in force."


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "d.kitei").write_text(CODE, encoding="utf-8")
    return tmp_path


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("plain", [ACT]),
        ("by_call", [ACT, TWELVE]),
        ("by_use", [ACT, TWELVE]),
        ("by_case", [ACT, UNDATED.format("Notice 1"), UNDATED.format("the handbook")]),
    ],
)
def test_a_record_tells_of_just_the_texts_that_it_rests_on(folder, name, said):
    record = kitei.load(folder).check(f"d.{name}", {"source": 2}).to_dict()
    assert [caution["en"] for caution in record["cautions"]] == said


def test_in_japanese(folder):
    assert [text.sentence.ja for text in Shelf([folder]).document("d").heading.texts[:3]] == [
        "法は2020年1月2日時点の原文による。改正がある。現行の条文を確認すること。",
        "告示第12号は1999年12月31日時点の転記による。現行の条文を確認すること。",
        "告示第1号は時点不明の二次資料による。現行の条文を確認すること。",
    ]


def test_a_day_that_never_was_is_refused(tmp_path):
    (tmp_path / "d.kitei").write_text('document d source primary "Act" on 2020-02-30', encoding="utf-8")
    with pytest.raises(kitei.ProvisionError, match="no such day"):
        kitei.load(tmp_path)
