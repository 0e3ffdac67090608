"""An answer holds until the members that it covered change."""

import json

import pytest

from buildings import edited, model, reviewed, small
from kitei import InputError
from kitei.schedule.read.source import Upload

TIED, MIX = "bsl.column.tied", "bsl.concrete_strength.mix"


def saved(review, answer="yes"):
    """Every confirmation, as a report saves them."""
    answers = [
        {
            "provision": c.clause.provision.name,
            "name": c.clause.name,
            "covers": c.covers,
            "answer": answer,
            "by": "QA",
        }
        for c in review.confirmations
    ]
    return Upload(f"{answer}.json", json.dumps({"schema": 1, "confirmations": answers}).encode())


def states(review):
    return {each.clause.key: each.state for each in review.confirmations}


def columns(review):
    return {member.verdict for member in review.members if member.kind == "column"}


def test_a_column_waits_for_its_confirmation():
    before = reviewed(small())
    after = reviewed(small(), saved(before))
    assert (columns(before), columns(after)) == ({"incomplete"}, {"pass"})
    assert set(states(after).values()) == {"confirmed"}
    assert after.confirmations[0].answer.by == "QA"


def test_a_no_outweighs_any_yes():
    before = reviewed(small())
    for review in (
        reviewed(small(), saved(before, "no"), saved(before)),
        reviewed(small(), saved(before, "no"), tied="yes"),
    ):
        assert (states(review)[TIED], columns(review)) == ("denied", {"fail"})


@pytest.mark.parametrize(
    "revised",
    [
        small(changes={"1C1 top": {"legs": 3}}),
        small().replace('name="1C1" id_section', 'name="1C9" id_section', 1),
        small().replace('rotate="0"', 'rotate="15"', 1),
        small().replace('X="7000"', 'X="7100"'),
        edited(small(), r"<StbColumn [^>]*>", "", count=1),
    ],
    ids=["bars", "mark", "turned", "moved", "removed"],
)
def test_it_lapses_when_one_of_its_members_changes(revised):
    review = reviewed(revised, saved(reviewed(small())))
    assert (states(review)[TIED], states(review)[MIX]) == ("lapsed", "lapsed")
    assert columns(review) == {"incomplete"}


def test_it_outlives_a_change_to_other_members():
    found = states(reviewed(small(changes={"1EW1": {"t": 250}, "2G1": {"D": 800}}), saved(reviewed(small()))))
    assert (found[TIED], found["bsl.wall.joints"], found[MIX]) == ("confirmed", "lapsed", "lapsed")


@pytest.mark.parametrize(
    "again",
    [small(shuffle=4), small(version="2.1"), edited(small(), r'<StbColumn id="', '<StbColumn id="70')],
    ids=["shuffled", "2.1", "renumbered"],
)
def test_it_outlives_another_export_of_the_same_building(again):
    assert set(states(reviewed(again, saved(reviewed(small())))).values()) == {"confirmed"}


def test_it_lapses_when_it_comes_to_cover_more_members():
    answers = saved(
        reviewed(text := edited(model((1, 1), 1), "WALL_SHEAR", "WALL_NORMAL"), "mark,bearing\n1EW1,no\n")
    )
    assert states(reviewed(text, answers))["bsl.wall.joints"] == "lapsed"


def test_an_answer_that_nothing_asks_for_is_remarked_on():
    review = reviewed(small(), saved(reviewed(small())), route="route_3")
    assert any(TIED in remark.en for remark in review.remarks)


@pytest.mark.parametrize(
    ("document", "words"),
    [
        ([], "no file of confirmations"),
        ({"schema": 2, "confirmations": []}, "Schema"),
        (
            {"schema": 1, "confirmations": [{"provision": "bsl.column", "name": "tied", "answer": "yes"}]},
            "covers",
        ),
        (
            {"schema": 1, "confirmations": [{"provision": "a", "name": "b", "covers": "c", "answer": "ok"}]},
            "yes or no",
        ),
    ],
)
def test_a_bad_file(document, words):
    with pytest.raises(InputError, match=words):
        reviewed(small(), Upload("a.json", json.dumps(document).encode()))
