"""An office's own checklist. The first is the example of docs/checklists.md."""

import re
from pathlib import Path

import pytest

from buildings import reviewed, small, statuses
from kitei import InputError

DOC = (Path(__file__).parents[2] / "docs" / "checklists.md").read_text(encoding="utf-8")
PROVISION, CHECKLIST = (re.search(rf"```{kind}\n(.*?)```", DOC, re.DOTALL)[1] for kind in ("kitei", "toml"))


@pytest.fixture
def office(tmp_path):
    def folder(checklist=CHECKLIST, name="checklist.toml"):
        (tmp_path / "office.kitei").write_text(PROVISION, encoding="utf-8")
        (tmp_path / name).write_text(checklist, encoding="utf-8")
        return [tmp_path]

    return folder


@pytest.mark.parametrize("name", ["checklist.toml", "社内基準.toml"])
def test_its_checks_join_the_bundled_ones(office, name):
    review = reviewed(small(changes={"2G1": {"D": 600}}), library=office(name=name))
    [finding] = review.findings  # (7000 − 650) / 600 is 10.6
    assert (finding.mark, finding.provision) == ("2G1", "office.girder")
    assert statuses(review, "office.girder.depth", "2G2") == statuses(review, "bsl.beam.doubly") == {"pass"}
    assert {m.name for each in review.not_made for m in each.members} == {"1FG1", "1FG2"}


def test_what_it_does_not_feed_is_asked_for(office):
    library = office(CHECKLIST.replace('length = "clear_length"', ""))
    assert "length" in {need.name for need in reviewed(small(), library=library).needs}
    review = reviewed(small(), "mark,length [m]\n2G1,9\n", library=library)
    assert [finding.mark for finding in review.findings] == ["2G1"]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("office.girder", "office.grider", "office.girder"),
        ('"girder"', '"girders"', "girder"),
        ('"clear_length"', '"clear_lenght"', "clear_length"),
        ("length =", "span =", "'span' is not one of"),
        ('foundation = "no"', 'foundation = "No"', "'No' is not one of no, yes"),
        ('foundation = "no"', 'D = "600 mm"', "'D' is not one of"),
        ("members", "member", "members"),
        ('D = "D"', 'D = { value = "deep" }', "inputs.D"),
        ('D = "D"', 'D = { x = "b", y = "D" }', "direction"),
        ("where", 'each = "case"\nwhere', "only_with"),
        ("where", 'only_with = "moment"\nwhere', "'moment' is not one of"),
    ],
)
def test_a_slip_in_it_is_an_error_that_names_its_place(office, old, new, words):
    assert old in CHECKLIST
    with pytest.raises(InputError, match=r"checklist\.toml: check 1") as raised:
        reviewed(small(), library=office(CHECKLIST.replace(old, new, 1)))
    assert words in str(raised.value)


def test_the_docs_list_every_fact():
    from kitei.building.checklist.known_facts import FACTS

    named = set(re.findall(r"`(\w+)`", DOC))
    at_faces = {fact for facts in FACTS.values() for fact in facts if re.match("(cover|centre)_", fact)}
    assert {fact for facts in FACTS.values() for fact in facts} - at_faces <= named
