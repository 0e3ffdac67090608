import warnings

import pytest

from kitei.model.doubts import DoubtWarning

INPUTS = "input pw : % > 0  input k : number > 0  input n : count  input fy : MPa > 0  input Fc : MPa > 0\n"
USED = "provision inner  input p : % > 0  let q = p"


def underlined(written, statements):
    with warnings.catch_warnings(record=True, action="always") as caught:
        written(INPUTS + statements, shared=USED)
    lines = [str(each.message).splitlines() for each in caught if each.category is DoubtWarning]
    return [text[marks.index("^") : marks.rindex("^") + 1] for _, _, text, marks, *_ in lines]


@pytest.mark.parametrize(
    "statements",
    [
        "let pmax = 1.2  rule r : pw <= pmax",
        "rule r : 2 * pw <= 1.2",
        "rule r : 1.2 >= pw * k / n",
        "rule r : 0 < pw / 2 <= 1.2",
        "rule r : pw <= 1.2 * 0.9",
        "rule r : pw + 1.2 <= 3 %",
        "let twice = 2 * pw  limit r : abs(twice) <= 1.2",
        "let a = 1.2  let b = -a  rule r : pw >= b",
        "input pmax : number default 1.2  rule r : pw <= pmax",
        "let a = 1.2  input pmax : % default a",
        "let pmax : number unless given = | 1.2 if k > 1 | required otherwise  rule r : pw <= pmax",
        "let cap = 1.2  let p = min(pw, cap)",
        "let p = max(2 * pw, 1.2)",
        "rule r : pw <= min(k, 1.2)",
        "let p = | 2 * pw if k > 1 | 1.2 otherwise",
        "function cap(x) = min(x, 1.2)  let p = cap(pw)",
        "function most(x) = 1.2  rule r : pw <= most(k)",
        "function over(x : %) = x > 1 %  let a = 1.2  rule r : over(a)",
        "let a = 1.2  use i = inner(p = a)",
        "let x = solve y from 0 to 9 where y * pw = 1.2",
    ],
)
def test_a_bare_number_beside_a_percentage_warns_and_loads(written, statements):
    assert underlined(written, statements) == ["1.2"]


@pytest.mark.parametrize("use", ["rule r : pw <= most(k)", "let a = most(pw)"])
def test_so_does_a_table_of_bare_numbers(written, use):
    table = "table most(x : number linear) : number\n| 0 | 1.2\n| 2 | 1.4\n"
    assert underlined(written, table + use) == ["most"]


@pytest.mark.parametrize(
    "statements",
    [
        "let pmax = 1.2 %  rule r : 2 * pw <= pmax",
        "rule r : 2 * pw > 0",
        "rule r : 100 * pw <= 1.2",
        "rule r : pw <= 1.2 / 100",
        "rule r : pw <= 1 / 200",
        "rule r : pw / 1 % <= 1.2",
        "rule r : 1 + pw <= 1.2",
        "rule r : pw * fy / Fc <= 0.3",
        "rule r : pw * (fy / Fc) <= 0.3",
        "rule r : pw >= 0.4 * Fc / fy",
        "rule r : k <= 0.3 %",
        "let a = 1.2  rule r : a * pw <= 2 % and k <= a",
        "let kp = min(0.82 * pw ^ 0.23, 1.2) with pw in %",
        "let p = 0.05 * Fc with Fc in MPa gives %  rule r : pw <= p",
        "let a = 0.043 + 1.64 * k * pw  rule r : a <= 0.5",
    ],
)
def test_what_is_plainly_meant_does_not(written, statements):
    assert underlined(written, statements) == []


def test_commands_warn_once_on_standard_error_and_lint_lists_it(command, tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONWARNINGS", "error::UserWarning")
    text = 'document d "D"\nprovision p\n  input pw : % > 0\n  let pmax = 1.2\n  rule r : pw <= pmax\n'
    (tmp_path / "d.kitei").write_text(text)
    checked, linted = command("check", "d.p", "pw=5%", "--library", "."), command("lint")
    assert checked.returncode == 0
    assert checked.stderr.startswith(
        "warning: this number is read as a plain ratio, not in %\n  --> d.kitei:4:14"
    )
    assert checked.stderr in linted.stdout and not linted.stderr
