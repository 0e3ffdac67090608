"""`kitei export`."""

import re
from pathlib import Path

import pytest

import kitei
from browser import chromium, page  # noqa: F401
from members import FRAMES

PAGE = (Path(__file__).parents[2] / "docs/javascript.md").read_text(encoding="utf-8")
IMPORT = """async ([source, program]) => {
  const address = (text) => URL.createObjectURL(new Blob([text], { type: "text/javascript" }));
  return (await import(address(program.replace("./check.mjs", address(source))))).default;
}"""


def test_the_manuals_example_prints_its_comment(command, tmp_path, page):  # noqa: F811
    line, program = (re.search(rf"```{kind}\n(.*?)```", PAGE, re.S)[1] for kind in ("sh", "js"))
    assert command(*line.partition("#")[0].split()[1:]).returncode == 0
    source = (tmp_path / "check.mjs").read_text(encoding="utf-8")
    assert not re.search(r"^\s*import\b|\brequire\(", source, re.M)
    with page.expect_console_message() as printed:
        digest = page.evaluate(IMPORT, [source, program + "export default digest;"])
    assert f"{printed.value.text}\n" == program.rpartition("// ")[2]
    assert digest == kitei.check("aij.arakawa_shear", {}).to_dict()["digest"]
    assert '"Qsu"?: { value: number; unit: "kN" };' in (tmp_path / "check.d.mts").read_text(encoding="utf-8")


def test_it_holds_the_edition_that_was_asked_for(command, page):  # noqa: F811
    program = """import { check, provision } from "./check.mjs";
        export default [provision.on, check({ b: "300 mm", h: "5 m" }).checks.stocky.status];"""
    sources = [
        command("export", "frames.column", "--library", FRAMES, *on) for on in ([], ["--on", "2020/1/1"])
    ]
    found = [page.evaluate(IMPORT, [source.stdout, program]) for source in sources]
    assert found == [[None, "pass"], ["2020-01-01", "fail"]]


@pytest.mark.parametrize(
    ("words", "why"),
    [
        (["aij.arakawa_shear", "-o", "check.txt"], "ends in .mjs"),
        (["aij.nothing", "-o", "check.mjs"], "aij.nothing"),
        (["aij.arakawa_shear", "--on", "soon", "-o", "check.mjs"], "not a date"),
    ],
)
def test_a_refusal_writes_nothing(command, tmp_path, words, why):
    run = command("export", *words)
    assert (run.returncode, why in run.stderr, list(tmp_path.iterdir())) == (2, True, [])
