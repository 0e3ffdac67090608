"""Records with a date, a list, a confirmation and other units than the source's."""

import json
from datetime import date

import pytest

from kitei.evaluate.inputs import Entry
from kitei.evaluate.member import check_member
from kitei.explain.record import record, to_json
from kitei.model.shelf import Shelf
from kitei.review.verify.stored_records import Stored
from kitei.review.verify.verification import verify
from members import FRAMES

SHELF = Shelf([FRAMES])
COLUMN = {"b": "300 mm", "h": "5 m", "pitch": "100 mm", "tied": "yes; by=A; on=2024-05-01; why=S-12"}
STOREYS = [
    {"id": "2F", "level": 2, "weight": Entry("980,5 kN", None, True), "strength": "300 kN"},
    {
        "id": "1F",
        "level": 1,
        "weight": "1,500 kN",
        "strength": "400 kN",
        "soft": "yes",
        "walled": "yes; by=B",
    },
]
MEMBERS = {
    "dated": check_member(SHELF.provision("frames.column").on(date(2020, 1, 1)), COLUMN),
    "too early": check_member(SHELF.provision("frames.column").on(date(1990, 1, 1)), COLUMN),
    "exempt": check_member(SHELF.provision("frames.column"), {"bearing": "no"}),
    "listed": check_member(SHELF.provision("frames.tower"), {"storeys": STOREYS}),
    "in SI": check_member(SHELF.provision("frames.tower"), {"storeys": STOREYS}).shown_in("si"),
    "empty": check_member(SHELF.provision("frames.tower"), {"storeys": []}),
    "variant": check_member(SHELF.provision("frames.annex"), {"name": "H-200×100", "steel": "mild"}),
}


def outcome(name, old="", new=""):
    text = json.dumps(json.loads(to_json(record(MEMBERS[name]))), ensure_ascii=False)
    assert old in text
    return verify(Stored(json.loads(text.replace(old, new, 1))), SHELF).outcome


@pytest.mark.parametrize("name", MEMBERS)
def test_it_agrees(name):
    assert outcome(name) == "agrees"


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("dated", '"by": "A"', '"by": "C"'),
        ("dated", "yes; by=A", "no; by=A"),
        ("dated", '"on": "2020-01-01"', '"on": "soon"'),
        ("exempt", '"verdict": "not_applicable"', '"verdict": "pass"'),
        ("listed", '"400 kN"', '"900 kN"'),
        ("listed", '"item": "1F"', '"item": "2F"'),
        ("in SI", '"units": "si", ', ""),
    ],
)
def test_an_edit_is_found(name, old, new):
    assert outcome(name, old, new) == "edited"


@pytest.mark.parametrize("day", [{"on": "2026-01-01"}, {}])
def test_a_date_of_another_edition_is_named(day):
    kept = {key: value for key, value in record(MEMBERS["dated"]).items() if key != "on"}
    found = verify(Stored(kept | day), SHELF)
    assert found.outcome == "provision_changed" and "edition 2010-01-01 – 2025-03-31" in found.why.en
