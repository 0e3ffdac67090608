"""Each README's examples give what it shows."""

import re
import shutil
from pathlib import Path

import pytest

from pages import commands_shown, is_shown

ROOT = Path(__file__).parents[1]


@pytest.fixture(params=["README.md", "README.ja.md"])
def page(request):
    return (ROOT / request.param).read_text(encoding="utf-8")


def block(page, kind):
    return re.search(rf"^```{kind}\n(.*?)^```$", page, re.M | re.S)[1]


def test_the_review_prints_what_is_shown(page, command, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    [(line, shown)] = commands_shown(block(page, "console"))
    assert is_shown(shown, command(*line.split()[1:]).stdout)


def test_the_python_example_prints_its_comment(page, capsys):
    code = block(page, "python")
    exec(code, {})
    assert capsys.readouterr().out == code.rpartition("# ")[2]


@pytest.mark.slow
def test_every_command_runs(page, command, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    lines = re.findall(r"^kitei ([^#\n]*)", page, re.M)
    assert len(lines) == 8
    for line in (line for line in lines if not line.startswith("site")):  # the site's own tests build it
        run = command(*line.split())
        assert (run.returncode in (0, 1), run.stderr) == (True, ""), line


def test_every_link_leads_to_a_file_and_every_page_of_the_manual_is_linked(page):
    links = {ROOT / link for link in re.findall(r"\]\((.*?)\)", page)}
    assert all(link.is_file() for link in links)
    assert links >= set(ROOT.glob("docs/*.md"))
