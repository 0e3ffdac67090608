"""records/schema_1.json and schema_1.html were written in that folder, by Kitei's first release:

kitei check plates.tension members.csv --library . -o schema_1.json
kitei check plates.tension b=200mm t=10mm bolts=2-M16 N=350kN --library . --lang ja -o schema_1.html

Every later release must verify them. Never write them again.
"""

import copy
import json
from pathlib import Path

import pytest

from kitei.evaluate.member import check_member
from kitei.explain.record import record
from kitei.model.shelf import Shelf
from kitei.review.verify import contradictions, verification
from kitei.review.verify.stored_records import Stored, read_stored
from members import BUNDLED, checked, how_many

RECORDS = Path(__file__).with_name("records")
SHELF = Shelf([RECORDS])
# By hand: 0.9 × (200 − 2 × 18) × 10 × 235 N = 346.86 kN.
FAILING = {"b": "200 mm", "t": "10 mm", "bolts": "2-M16", "N": "350 kN"}


@pytest.fixture
def kept():
    return json.loads(json.dumps(record(check_member(SHELF.provision("plates.tension"), FAILING, "P1"))))


def verify(kept, shelf=SHELF):
    return verification.verify(Stored(kept), shelf)


def step(kept, name):
    return next(each for each in kept["steps"] if each["name"] == name)


def test_records_of_schema_1_stay_true(monkeypatch):
    for module in (verification, contradictions):
        monkeypatch.setattr(module, "VERSION", "a later release")
    stored = [each for name in ("json", "html") for each in read_stored(RECORDS / f"schema_1.{name}").records]
    assert [(verification.verify(each, SHELF).outcome, each.record["verdict"]) for each in stored] == [
        *(("agrees", "pass"), ("agrees", "fail"), ("agrees", "out_of_scope"), ("agrees", "out_of_scope")),
        *(("agrees", "pass"), ("agrees", "incomplete"), ("agrees", "computed"), ("invalid", "invalid")),
        ("agrees", "fail"),
    ]
    assert stored[1].record["values"]["Ny"] == {"value": 346.86, "unit": "kN"}


@pytest.mark.parametrize("provision", BUNDLED.values(), ids=BUNDLED)
def test_a_fresh_record_agrees_and_is_at_one_with_itself(provision, count=8):
    for member in checked(provision, how_many(provision, count)):
        kept = json.loads(json.dumps(record(member)))
        assert verify(kept)[:3] == ("agrees", ("", ""), None)
        assert not list(contradictions.in_the_record(kept))


def edits(value, path=()):
    """Every way to change, remove or add one field."""
    if isinstance(value, dict):
        yield (*path, "extra"), 1
        for key in value:
            yield (*path, key), KeyError
            yield from edits(value[key], (*path, key))
    elif isinstance(value, list):
        yield path, [*value, value[0]] if value else ["extra"]
        for index, each in enumerate(value):
            yield from edits(each, (*path, index))
    elif isinstance(value, bool):
        yield from ((path, other) for other in (not value, int(value)))
    else:
        yield path, "1" + value if isinstance(value, str) else 1.000001 * (value or 1)


def test_no_edit_of_any_field_goes_unnoticed(kept):
    whole = kept
    names = [each["name"] for each in whole["steps"]]
    chosen = [names.index(name) for name in ("b", "Ny", "strength")]
    for (*path, last), other in edits(whole):
        if (path[1:] and path[0] == "steps" and path[1] not in chosen) or (
            not path and last in ("id", "engine")
        ):
            continue
        holder = edited = copy.deepcopy(whole)
        for key in path:
            holder = holder[key]
        holder[last] = other
        if other is KeyError:
            del holder[last]
        expected = {("digest", str): "provision_changed", ("provision", str): "unknown"}
        assert verify(edited).outcome == expected.get((not path and last, type(other)), "edited"), (
            path,
            last,
        )


def test_the_first_step_that_differs_is_named(kept):
    kept["inputs"]["t"] = "11 mm"
    assert verify(kept).first.text.en == "step t, value: stored 10 mm, recomputed 11 mm"
    kept["inputs"]["t"] = "-1 mm"
    assert verify(kept).outcome == "edited" and "refused" in verify(kept).why.en


def test_a_changed_provision_is_told_from_an_edit(kept, tmp_path):
    text = (RECORDS / "plates.kitei").read_text("utf-8")
    (tmp_path / "plates.kitei").write_text(text.replace("| M16 | 18", "| M16 | 17"), "utf-8")
    found = verify(kept, Shelf([tmp_path]))
    assert (found.outcome, found.first.step, found.member.verdict) == ("provision_changed", "cut.net", "pass")
    assert verify(kept | {"verdict": "pass"}, Shelf([tmp_path])).outcome == "edited"

    (tmp_path / "plates.kitei").write_text(text.replace('"Strength"', '"Resistance"'), "utf-8")
    found = verify(kept, Shelf([tmp_path]))
    assert found.outcome == "provision_changed" and "every value still agree" in found.why.en


def test_another_engine_may_word_it_otherwise_but_not_compute_otherwise(kept):
    step(kept, "Ny")["formula"] = "share × area × f"
    assert verify(kept).outcome == "edited"
    kept["engine"] = "0.0.1"
    assert verify(kept).outcome == "agrees" and "wording differs" in verify(kept).why.en
    step(kept, "cut.area")["value"]["value"] = 1641
    assert (verify(kept).outcome, verify(kept).first.step) == ("other_engine", "cut.area")
    step(kept, "Ny")["result"] = "446.9 kN"
    assert verify(kept).outcome == "edited"


def test_what_cannot_be_verified(kept):
    assert verify(kept, Shelf()).outcome == "unknown" and "--library" in verify(kept, Shelf()).why.en
    assert verify(kept | {"schema": 2}).outcome == "unknown"
    assert verify(kept | {"verdict": "invalid", "errors": []}).outcome == "edited"
    assert verify(3).outcome == "edited"


def test_a_failure_cannot_be_relabelled_as_bad_input(kept):
    del kept["steps"]
    assert verify(kept | {"verdict": "invalid", "errors": [{"code": "no_unit"}]}).outcome == "edited"
