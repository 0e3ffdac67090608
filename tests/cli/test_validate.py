import json

import pytest

from kitei.files import data_folder
from members import FRAMES

PLATE = """document d "D"
provision p
  input b : mm > 0
  limit narrow : b <= 100 mm
  let V : kN unless given = b * 1 kN/mm
  let M : kN*m = V * 1 m
  result V, M
"""
# The ratios are 0.8, 1.0 and 1.5: their mean is 1.1, and their sample variance 0.13.
TESTS = "試験体,b [mm],{}\nA,10,8\nB,20,20\nC,40,60\nwide,200,1\nblank,10,\n"


@pytest.fixture
def validate(command, tmp_path):
    def run(tests, *words):
        (tmp_path / "d.kitei").write_text(PLATE, "utf-8")
        (tmp_path / "tests.csv").write_text(tests, "utf-8")
        return command("validate", "d.p", "tests.csv", "--library", "d.kitei", *words)

    return run


@pytest.mark.parametrize("file", [[], [data_folder("provisions") / "tabata" / "bond_failures.csv"]])
def test_the_bundled_bars_give_the_papers_figures(command, file):
    shown = command("validate", "tabata.bundled_bond", *file)
    lines = [" ".join(line.split()) for line in shown.stdout.splitlines()]
    assert shown.returncode == 0 and {"n 19", "mean 1.005", "CoV 9.6 %"} <= set(lines)


def test_a_bundled_file_keeps_its_own_measure_and_common_inputs(command):
    file = data_folder("provisions") / "mochizuki" / "series_s.csv"
    [found] = json.loads(command("validate", "mochizuki.joint_shear", file, "--format", "json").stdout)[
        "sets"
    ]
    assert (found["result"], found["n"], found["left_out"]) == ("V_dowel", 6, 0)


@pytest.mark.parametrize(
    ("heading", "words"),
    [
        ("measured [kN]", ["--result", "V"]),
        ("実験値(kN)", ["--result", "V"]),
        ("V [kN]", ["--result", "V"]),
        ("Pmax", ["--map", "Pmax=V", "--unit", "V=kN"]),
        ("Pmax", ["--result", "V", "--map", "Pmax=measured", "--unit", "measured=kN"]),
        ("Pmax", ["--result", "M", "--measured", "Pmax", "--unit", "Pmax=kNm"]),
    ],
)
def test_a_users_tests(validate, heading, words):
    [found] = json.loads(validate(TESTS.format(heading), *words, "--format", "json").stdout)["sets"]
    figures = [found[key] for key in ("n", "left_out", "mean", "cov", "within", "reduction")]
    assert figures == pytest.approx([3, 2, 1.1, 0.13**0.5 / 1.1, 2 / 3, 1.1 - 1.64 * 0.13**0.5])


def test_no_specimen_is_dropped_in_silence(validate):
    shown = validate(
        TESTS.format("V [N]") + "bad,x,1\nworse,1,y\nzero,1,0\n", "--result", "V", "--lang", "ja"
    )
    rows = {line.split()[0]: line for line in shown.stdout.splitlines() if line}
    assert shown.returncode == 2 and "8 体のうち 5 体" in shown.stdout
    assert "0.008" in rows["A"] and "narrow" in rows["wide"] and "実験値がありません" in rows["blank"]
    assert "'x'" in rows["bad"] and "'y'" in rows["worse"] and "正の数" in rows["zero"]


def test_one_specimen_has_no_scatter_and_none_has_no_figures(validate):
    assert "CoV           –" in validate("b [mm],V [kN]\n10,11\n", "--result", "V").stdout
    assert validate("b [mm],V [kN]\n200,11\n", "--result", "V").returncode == 3


@pytest.mark.parametrize(
    ("words", "message"),
    [([], "--result which value the tests measure: V, M"), (["--result", "v"], "Did you mean 'V'?")],
)
def test_the_result_must_be_clear(validate, words, message):
    refused = validate(TESTS.format("measured [kN]"), *words)
    assert refused.returncode == 2 and message in refused.stderr


def test_specimens_with_lists(command, tmp_path):
    (tmp_path / "t.csv").write_text("id,C,measured [tf]\nA,0.2,330\nB,0.2,90")
    (tmp_path / "l.csv").write_text(
        "member,level,weight [tf],strength [tf]\nA,1,100,70\nA,2,200,70\nB,1,100,70"
    )
    words = "frames.tower", "t.csv", "--list", "storeys=l.csv", "--library", FRAMES
    [found] = json.loads(command("validate", *words, "--format", "json").stdout)["sets"]
    assert [each["ratio"] for each in found["specimens"]] == [1.1, 0.9]
    assert command("validate", *words, "--result", "storeys.Q").returncode == 2
