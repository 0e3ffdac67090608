"""Editions, conditions, lists and variants, in `diff` and `uses`."""

from datetime import date

import pytest

from kitei.model.shelf import Shelf
from kitei.review.diff.changes import changes
from kitei.review.uses import uses
from members import FRAMES

SHELF = Shelf([FRAMES])


@pytest.fixture
def edited(tmp_path):
    def compare(old, new, days=(None, None)):
        text = FRAMES.read_text("utf-8")
        assert old in text
        (tmp_path / "frames.kitei").write_text(text.replace(old, new), "utf-8")
        return [change for change in changes(SHELF, Shelf([tmp_path]), days) if change.of_meaning]

    return compare


def told(found):
    return [(change.name.removeprefix("frames."), *change.difference) for change in found]


def test_two_dates_of_one_library():
    found = changes(SHELF, SHELF, (date(2025, 3, 31), date(2025, 4, 1)))
    assert told(found) == [("column.stocky", "threshold", "b ≥ h / 15", "b ≥ h / 20")]
    assert changes(SHELF, SHELF, (date(2010, 1, 1), date(2025, 3, 31))) == []
    assert told(changes(SHELF, SHELF, (date(2000, 5, 31), date(2000, 6, 1)))) == [("column", "added", "", "")]


def test_a_change_to_an_earlier_edition_is_found_unless_another_day_is_asked_for(edited):
    [change] = edited("h / 15", "h / 14")
    assert (change.difference.after, change.on) == ("b ≥ h / 14", date(2025, 3, 31))
    assert edited("h / 15", "h / 14", (date(2026, 1, 1),) * 2) == []


def test_a_date_that_moves(edited):
    found = edited("until 2009-12-31", "until 2010-12-31")
    assert {("column", "editions"), ("column.low", "added")} <= {row[:2] for row in told(found)}


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (
            "b >= 200 mm",
            "b >= 250 mm",
            ("column.hoops", "condition", "detailed and b ≥ 200 mm", "detailed and b ≥ 250 mm"),
        ),
        ("tied  when detailed", "tied", ("column.tied", "condition", "detailed", "")),
        ("Q <= strength", "Q <= strength when C > 0.1", ("tower.strong", "condition", "", "C > 0.1")),
        ("walled  when soft", "walled", ("tower.storeys.walled", "condition", "storeys.soft", "")),
        ("gamma = 1.25", "gamma = 1.2", ("annex.gamma", "coefficient", "1.25", "1.2")),
        ('replace gamma = 1.25  @ "Art. 9 para. 2"', "", ("annex.gamma", "coefficient", "1.25", "1.0")),
        ("| 50 | 480", "| 50 | 481", ("section.Z", "cell", "[H-300×150] 480 cm³", "[H-300×150] 481 cm³")),
    ],
)
def test_each_construct_is_told_once(edited, old, new, expected):
    assert told(edited(old, new)) == [expected]


def test_whose_value_a_sum_reads_is_part_of_its_meaning(edited):
    [change] = edited("other.level >= level", "level >= other.level")
    assert (change.name, change.downstream) == ("frames.tower.storeys.Q", {"frames.tower": ["strong"]})


def test_a_value_that_a_variant_replaces_does_not_reach_it(edited):
    assert [list(change.downstream) for change in edited("gamma = 1.0", "gamma = 1.1")] == [["frames.tie"]]
    assert [list(change.downstream) for change in edited("N <= Ny", "N < Ny")] == [
        ["frames.tie", "frames.annex"]
    ]


def reached(typed):
    return {found.subject.name: found.by_provision() for found in uses([SHELF.document("frames")], typed)}


@pytest.mark.parametrize("typed", ["frames Art. 7", "Art. 7", "第7条", "第七条", "7条", "frames ７条"])
def test_an_article_with_its_items_however_it_is_written(typed):
    assert list(reached(typed)) == [
        "frames Art. 7",
        "frames Art. 7(1)",
        "frames Art. 7(2)",
        "frames Art. 7(3)",
    ]


@pytest.mark.parametrize("typed", ["Art. 7(3)", "第7条第三号", "第七条第1項第3号", "7条3号", "第7条第三号イ"])
def test_one_item_and_what_is_narrower_than_the_citations(typed):
    assert reached(typed) == {"frames Art. 7(3)": {"frames.column": {"values": [], "checks": ["tied"]}}}


def test_uses_reaches_earlier_editions_conditions_items_and_whole_tables():
    assert reached("braced") == {"frames.column.braced": {"frames.column": {"values": [], "checks": ["low"]}}}
    assert reached("route")["frames.column.route"]["frames.column"]["checks"] == ["hoops", "tied"]
    assert reached("storeys.Q") == {
        "frames.tower.storeys.Q": {"frames.tower": {"values": [], "checks": ["strong"]}}
    }
    assert list(reached("section")["frames.section"]) == ["frames.tie", "frames.annex"]
    [left_out] = uses([SHELF.document("frames")], "第8条の2")
    assert left_out.omitted.en == "It is about the site."
