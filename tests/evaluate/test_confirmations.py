"""A clause that only a person can judge."""

import datetime

import pytest

import kitei

CODE = """
    input b : mm > 0
    input exact : yes/no default no
    rule wide : b >= 300 mm
    confirm tied when not exact "The bars are tied" / "緊結している"
"""
WIDE = {"b": "400 mm"}


@pytest.mark.parametrize(
    ("inputs", "status", "verdict", "missing"),
    [
        ({}, "incomplete", "incomplete", ["tied"]),
        ({"tied": " ; by=Reviewer A"}, "incomplete", "incomplete", ["tied"]),
        ({"tied": {"by": "Reviewer A"}}, "incomplete", "incomplete", ["tied"]),
        ({"tied": "yes"}, "pass", "pass", []),
        ({"tied": "はい"}, "pass", "pass", []),
        ({"tied": {"answer": False}}, "fail", "fail", []),
        ({"exact": "yes"}, "not_applicable", "pass", []),
    ],
)
def test_it_waits_for_an_answer(written, inputs, status, verdict, missing):
    result = written(CODE).check(WIDE | inputs)
    assert (result.checks["tied"], result.verdict, result.missing) == (status, verdict, missing)


@pytest.mark.parametrize(
    "answer",
    [
        "yes; by=Reviewer A; on=2025-04-01; why=Sheet S-12; by=the notes",
        "はい；確認者＝Reviewer A；確認日＝2025年4月1日；理由＝Sheet S-12; by=the notes",
        {
            "answer": True,
            "by": "Reviewer A",
            "on": datetime.date(2025, 4, 1),
            "why": "Sheet S-12; by=the notes",
        },
    ],
)
def test_the_record_keeps_who_when_and_why_and_reads_back(written, answer):
    provision = written(CODE)
    record = provision.check(WIDE | {"tied": answer}).to_dict()
    said = {"answer": True, "by": "Reviewer A", "on": "2025-04-01", "why": "Sheet S-12; by=the notes"}
    assert record["confirmations"] == {"tied": said}
    assert provision.check(record["inputs"]).to_dict() == record


def test_the_trace_lists_it_apart_and_never_as_computed(written):
    text = written(CODE).check(WIDE | {"tied": "yes; by=Reviewer A"}).to_text()
    checks, _, rest = text.partition("\nConfirmations\n")
    assert "tied" not in checks
    assert "confirmed by Reviewer A" in rest.splitlines()[0]
    assert "tied" not in rest.partition("\nSteps\n")[2]


@pytest.mark.parametrize("answer", ["perhaps", "yes; on=04/01/2025", {"answer": "yes", "who": "A"}, 2])
def test_an_unclear_answer_is_refused(written, answer):
    with pytest.raises(kitei.InputError, match="tied"):
        written(CODE).check(WIDE | {"tied": answer})


def test_one_in_a_used_provision_is_asked_under_the_name_of_the_use(written):
    provision = written(f"input b : mm > 0\nuse column = q(b)\nprovision q\n{CODE}")
    assert provision.check(WIDE).missing == ["column.tied"]
    assert provision.check(WIDE | {"column.tied": "yes"}).verdict == "pass"


def test_only_the_items_that_it_applies_to_miss_it(written):
    provision = written("list storeys\n  input soft : yes/no\n  confirm walled when soft")
    assert provision.check({"storeys": [{"soft": "no"}, {"soft": "yes"}]}).missing == ["storeys[2].walled"]
