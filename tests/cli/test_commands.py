import json
import os
import subprocess
import sys

import pytest

import kitei
from members import JOINT

WORDS = [f"{name}={typed}" for name, typed in JOINT.items()]
CHECK = ("check", "mochizuki.joint_shear")


@pytest.mark.parametrize(
    ("words", "code", "first"),
    [
        ([*WORDS, "Q=8 tf"], 0, "✓ PASS"),
        (WORDS, 0, "= COMPUTED"),
        ([*WORDS, "Q=9 tf"], 1, "✗ FAIL"),
        ([*WORDS[:-1], "overhang=16 cm"], 3, "⊘ OUT OF SCOPE"),
        ([*WORDS[1:], "--lang", "ja"], 3, "? 入力不足"),
    ],
)
def test_the_verdict_comes_first_and_sets_the_exit_code(command, words, code, first):
    done = command(*CHECK, *words)
    assert (done.returncode, done.stderr) == (code, "")
    assert done.stdout.startswith(first)


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ([*CHECK, "fc=289"], "fc: The number needs a unit"),
        ([*CHECK, "fc=289", "--lang", "ja"], "fc: 単位"),
        ([*CHECK, "fc=289", "MPa"], "Put quotes round"),
        ([*CHECK, "fc=1 MPa", "fc=2 MPa"], "given twice"),
        ([*CHECK, "overhng=1 cm"], "Did you mean 'overhang'"),
        ([*CHECK, "nowhere.toml"], "nowhere.toml: There is no such file"),
        ([*CHECK, *WORDS, "-o", "out.docx"], "names no format"),
        (["show", "mochizuki.joint_sheer"], "Did you mean 'mochizuki.joint_shear'"),
        (["list", "--library", "nowhere"], "nowhere: There is no such file"),
    ],
)
def test_bad_input_exits_2_with_its_cause(command, words, said):
    done = command(*words)
    assert (done.returncode, done.stdout) == (2, "")
    assert said in done.stderr
    assert "Traceback" not in done.stderr


def test_toml_json_and_the_library_give_the_same_record(command, tmp_path):
    (tmp_path / "w.json").write_text(json.dumps({"id": "W1", **JOINT}), encoding="utf-8")
    (tmp_path / "w.toml").write_text(
        "".join(f'{n} = "{v}"\n' for n, v in {"id": "W1", **JOINT}.items()), encoding="utf-8"
    )
    expected = kitei.check("mochizuki.joint_shear", JOINT, id="W1").to_json()
    assert command(*CHECK, "w.json", "--format", "json").stdout == expected
    assert command(*CHECK, "w.toml", "-o", "record.json").returncode == 0
    assert (tmp_path / "record.json").read_text(encoding="utf-8") == expected


def test_the_output_never_replaces_the_input(command, tmp_path):
    (tmp_path / "w.json").write_text(json.dumps(JOINT), encoding="utf-8")
    assert command(*CHECK, "w.json", "-o", "w.json").returncode == 2
    assert json.loads((tmp_path / "w.json").read_text(encoding="utf-8")) == JOINT


def test_a_console_that_cannot_show_the_symbols_does_not_crash_it(command):
    done = command(*CHECK, *WORDS, env=os.environ | {"PYTHONIOENCODING": "cp932"})
    assert (done.returncode, done.stderr) == (0, "")


def test_list_and_show(command):
    assert "tabata.bundled_bond" in command("list").stdout
    shown = command("show", "mochizuki.joint_shear", "--lang", "ja").stdout
    assert "C = 0.59 + 0.41 · √(t′/t)" in shown
    assert "面外拘束係数 [式(2)]" in shown
    assert "eq. 6′" in command("show", "tabata").stdout


@pytest.mark.parametrize(
    ("claim", "code", "said"),
    [
        ("expect y = 2", 0, "1 passed, 0 failed"),
        ("expect y = 2.1", 1, "y = 2.1, found 2"),
        ('misprint y = 3 "A slip"', 0, "known to be wrong\n  doc.p"),
        ('misprint y = 2 "A slip"', 1, "now matches"),
    ],
)
def test_test_replays_examples_and_watches_misprints(command, tmp_path, claim, code, said):
    (tmp_path / "doc.kitei").write_text(
        f'document doc provision p let y = 2 example "a" {claim}', encoding="utf-8"
    )
    done = command("test", "--library", ".")
    assert done.returncode == code
    assert said in done.stdout


def test_a_single_check_imports_nothing_heavy(command):
    command(*CHECK, *WORDS, check=True)  # fills the cache
    line = [sys.executable, "-X", "importtime", "-m", "kitei", *CHECK, *WORDS]
    imported = subprocess.run(line, capture_output=True, encoding="utf-8").stderr
    names = {row.rpartition("|")[2].strip() for row in imported.splitlines()}
    assert "typer" in names
    assert not names & {"numpy", "polars", "pint", "lark", "networkx", "jinja2"}


@pytest.mark.parametrize(
    "words",
    [
        ["mochizuki.joint_shear", "fc=24MPa", "fy=295MPa", "As=253mm2"],
        ["bsl.column", "main=8-D25", "Dx=600mm"],
    ],
    ids=["shown in SI", "the law"],
)
def test_a_single_check_imports_nothing_heavy_once_the_cache_is_made(command, words):
    command("check", *words)
    imported = command("check", *words, env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}).stderr
    names = {line.rpartition("|")[2].strip() for line in imported.splitlines()}
    assert "kitei.cli" in names and not names & {"jinja2", "lark", "networkx", "numpy", "pint", "polars"}
