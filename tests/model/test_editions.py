"""Statements that hold from one date and until another."""

import datetime

import pytest

import kitei

HEIGHT = """
    input h : m > 0
    input eaves : m > 0  until 2025-03-31
    rule low : h <= 13 m and eaves <= 9 m  from 2007-06-20 until 2025-03-31
    rule low : h <= 16 m  from 2025-04-01
"""
TALL = {"h": "14 m", "eaves": "8 m"}


@pytest.mark.parametrize(
    ("on", "verdict"),
    [
        (None, "pass"),
        ("2025-04-01", "pass"),
        ("2025年3月31日", "fail"),
        (datetime.date(2007, 6, 20), "fail"),
    ],
)
def test_the_date_chooses_the_edition_and_any_editions_input_is_accepted(written, on, verdict):
    assert written(HEIGHT).check(TALL, on=on).verdict == verdict


def test_before_the_first_edition_nothing_can_be_said(written):
    provision = written(HEIGHT)
    result = provision.check({"h": "5 m", "eaves": "4 m"}, on="2007-06-19")
    assert result.verdict == "out_of_scope"
    assert "No edition at hand holds on 2007-06-19" in result.to_text()
    assert "It needs no" not in result.to_text()


def test_a_day_on_which_no_rule_holds_is_no_pass(written):
    provision = written("from 2000-01-01\n" + HEIGHT)
    assert provision.check(TALL, on="2000-01-01").verdict == "computed"


def test_the_latest_edition_holds_even_if_its_day_has_not_come(written):
    provision = written("let k = 1 until 2998-12-31\nlet k = 2 from 2999-01-01")
    assert provision.check({})["k"] == 2


def test_the_record_keeps_the_date_and_each_edition_has_its_own_digest(written):
    provision = written(HEIGHT)
    old, new, latest = (provision.check(TALL, on=on).to_dict() for on in ("2020-01-01", "2026-01-01", None))
    assert (old["on"], "on" in latest) == ("2020-01-01", False)
    assert old["digest"] != new["digest"] == latest["digest"]


def test_a_used_provision_brings_its_editions(written):
    provision = written(f"input h : m > 0\nuse size = q(h, eaves = 8 m)\nprovision q\n{HEIGHT}")
    assert [provision.check({"h": "14 m"}, on=on).verdict for on in ("2020-01-01", None)] == ["fail", "pass"]


def test_a_table_can_change(written):
    tables = """
        table k(n : count) : number until 2019-12-31
          | 1 | 10
        table k(n : count) : number from 2020-01-01
          | 1 | 20
    """
    provision = written(f"{tables}let found = k(1)")
    assert [provision.check({}, on=on)["found"] for on in ("2019-12-31", "2020-01-01")] == [10, 20]


@pytest.mark.parametrize("on", ["01/04/2025", "2025-02-30", "today", 20250401])
def test_an_unclear_date_is_refused(written, on):
    with pytest.raises(kitei.InputError, match="not a date"):
        written(HEIGHT).check(TALL, on=on)


ENDED = "provision q until 2019-12-31\ninput x : number\nrule small : x <= 5"


@pytest.mark.parametrize("reading", ["input x : number\nuse u = q(x)", "include q"])
def test_a_new_rule_beside_a_provision_that_has_ended_is_refused(written, reading):
    rules = "rule own : x <= 10 until 2024-12-31\nrule own : x <= 2 from 2025-01-01"
    with pytest.raises(kitei.ProvisionError, match="add `until 2019-12-31`"):
        written(f"{reading}\n{rules}\n{ENDED}")
    dated = written(f"input x : number\nuse u = q(x) until 2019-12-31\n{rules}\n{ENDED}")
    assert dated.check({"x": 4}).verdict == "fail"


def test_a_result_says_that_its_only_edition_has_ended(written):
    provision = written(f"input x : number\nuse u = q(x)\n{ENDED}")
    assert "Under the latest edition, until 2019-12-31." in provision.check({"x": 1}).to_text()
    assert provision.check({"x": 1}, on="2020-01-01").verdict == "out_of_scope"
