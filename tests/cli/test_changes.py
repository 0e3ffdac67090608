import json
import shutil

import pytest

from browser import chromium, page, serious_findings  # noqa: F401
from kitei.files import data_folder
from members import FRAMES

NAME = "tabata.bundled_bond"
GIVEN = "b=280mm db=16mm bundles=4 corner_bundles=2 pw=1.2% sigma_B=27.1MPa direction=horizontal"
# BI-12 carries 2.809 MPa at the bottom. At the top, 0.8 of that is 2.247 MPa, and 0.75 of it 2.107 MPa.
SCHEDULE = """id,position,tau [MPa]
<b>flips,top,2.2
still passes,top,2.1
also flips,top,2.11
still fails,top,2.25
bottom,bottom,2.8
"""


@pytest.fixture
def diff(command, tmp_path):
    def run(old, new, *words, **options):
        if not (tmp_path / "new").exists():
            for edition in ("old", "new"):
                shutil.copytree(data_folder("provisions") / "tabata", tmp_path / edition)
            file = tmp_path / "new" / "bundled_bond.kitei"
            file.write_text(file.read_text("utf-8").replace(old, new), "utf-8")
            (tmp_path / "s.csv").write_text(SCHEDULE)
        return command("diff", *words, **options)

    return run


FACTOR = "0.8 if position", "0.75 if position"
WITH_SCHEDULE = "old", "new", NAME, "s.csv", *GIVEN.split()


def test_the_upper_bar_factor_names_itself_the_strength_and_just_the_members_that_flip(diff):
    shown = diff(*FACTOR, *WITH_SCHEDULE, "--format", "json")
    found = json.loads(shown.stdout)
    [change] = found["meaning"]
    assert shown.returncode == 1 and change["name"] == f"{NAME}.position_factor"
    assert (change["old"], change["new"]) == ("0.8 if position = top", "0.75 if position = top")
    assert change["downstream"] == {NAME: ["tau_u", "bond"]}
    flips = [(f["id"], f["old"], f["new"], f["causes"]) for f in found["schedule"]["changed"]]
    assert flips == [(id, "pass", "fail", [change["name"]]) for id in ("<b>flips", "also flips")]


def test_as_text_in_both_languages_and_against_the_bundled_library(diff):
    text = diff(*FACTOR, "bundled", "new", NAME, "-", *GIVEN.split(), input=SCHEDULE).stdout
    assert "+ 0.75 if position = top" in text and "bond: pass (98 %) → fail (104 %)" in text
    assert "still" not in text and "2 of 5" in text
    assert "5 件中 2 件" in diff(*FACTOR, *WITH_SCHEDULE, "--lang", "ja").stdout


def test_as_a_page(diff, tmp_path, page):  # noqa: F811
    diff(*FACTOR, *WITH_SCHEDULE, "-o", "diff.html", "--lang", "ja")
    page.goto((tmp_path / "diff.html").as_uri())
    assert (page.inner_text("del"), page.inner_text("ins")) == ("0.8", "0.75")
    assert page.locator("tbody th").first.inner_text() == "<b>flips"
    assert not serious_findings(page)


def test_wording_alone_exits_0(diff):
    shown = diff("Factor for top bars", "Factor for upper bars", *WITH_SCHEDULE)
    assert shown.returncode == 0 and "No change of meaning." in shown.stdout
    assert "Factor for top bars → Factor for upper bars" in shown.stdout


def test_an_input_that_only_one_edition_has(diff):
    added = "  result tau_u", "  result tau_u\n  input cover : mm > 0\n  limit covered : cover >= 30 mm"
    text = diff(*added, *WITH_SCHEDULE).stdout
    assert "covered: – → incomplete" in text and "missing: – → cover" in text
    assert "0 of 5" in diff(*added, *WITH_SCHEDULE, "cover=40mm").stdout


def test_uses(command):
    shown = command("uses", "tabata", "式(7)", "--lang", "ja")
    assert shown.returncode == 0 and "tau_u" in shown.stdout and "tsuno" not in shown.stdout
    [found] = json.loads(command("uses", "position_factor", "--format", "json").stdout)[-1:]
    assert found["provisions"][NAME] == {"values": ["tau_u"], "checks": ["bond"]}
    assert command("uses", "nothing of the kind").returncode == 2


def test_two_dates_with_load_cases(command, tmp_path):
    rows = ["id,case,b [mm],h [m]", "C1,L,300,4", "C1,E,300,5", "C2,L,300,7", "C2,E,300,5"]
    (tmp_path / "s.csv").write_text("\n".join(rows))
    rest = "frames.column", "s.csv", "pitch=100mm", "tied=yes", "--case", "case", "--library", FRAMES
    shown = command("diff", "2025-03-31", "2025/4/1", *rest)
    assert shown.returncode == 1 and "1 of 2" in shown.stdout
    assert "C1 (E)  fail → pass  stocky: fail (111 %) → pass (83 %)  ← stocky" in shown.stdout
    assert command("diff", "2011-01-01", "2012-01-01", *rest).returncode == 0
    assert command("diff", "2025-13-01", "2025-04-01").returncode == 2
    assert command("diff", "bundled", "bundled", "--library", FRAMES).returncode == 2


def test_the_law_on_two_dates(command):
    shown = command("diff", "2025-03-31", "2025-04-01", "bsl.mixed_structure")
    assert shown.returncode == 1 and "+ h ≤ 16 m" in shown.stdout


def test_a_member_with_a_list_names_the_item_and_the_cause(command, tmp_path):
    (tmp_path / "new.kitei").write_text(
        FRAMES.read_text("utf-8").replace("C * sum", "1.5 * C * sum"), "utf-8"
    )
    (tmp_path / "s.csv").write_text("id,C\nA,0.2\nB,0.1")
    (tmp_path / "l.csv").write_text("member,level,weight [tf],strength [tf]\nA,1,100,25\nB,1,100,25")
    shown = command("diff", FRAMES, "new.kitei", "frames.tower", "s.csv", "--list", "storeys=l.csv")
    assert (
        "A  pass → fail  strong[1]: pass (80 %) → fail (120 %)  ← Q" in shown.stdout
        and "1 of 2" in shown.stdout
    )
