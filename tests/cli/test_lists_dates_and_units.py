"""`--list`, `--on` and `--show-units`, in `check` and `report`."""

import csv
import io
import json

import pytest
from pytest import approx

from members import FRAMES

LIBRARY = "--library", FRAMES.parent
STOREYS = "level,weight [kN],strength [kN]\n2F,1000,300\n1F,2000,500\n"
TOWERS = "member,level,weight [kN],strength [kN]\nA,1,1000,300\nB,1,2000,300\n"


@pytest.fixture(autouse=True)
def files(tmp_path):
    for name, text in {
        "storeys.csv": STOREYS,
        "of_towers.csv": TOWERS,
        "towers.csv": "id\nA\nB\n",
        "columns.csv": "id,b [mm],h [m],pitch [mm],tied\nC1,300,5,100,yes\n",
    }.items():
        (tmp_path / name).write_text(text, encoding="utf-8")


def test_one_member_from_a_list_alone(command):
    done = command("check", "frames.tower", "--list", "storeys=storeys.csv", *LIBRARY)
    assert done.returncode == 1 and "600 kN > 500 kN" in done.stdout  # 0.2 × 3000 kN
    assert (
        command("check", "frames.tower", "C=0.1", "--list", "storeys=storeys.csv", *LIBRARY).returncode == 0
    )


def test_one_members_list_still_draws_its_warnings(command, tmp_path):
    (tmp_path / "storeys.csv").write_text("level,weight [kN],strength [kN],qty\n1,10,9,4\n", encoding="utf-8")
    done = command("check", "frames.tower", "--list", "storeys=storeys.csv", *LIBRARY)
    assert "each row counts as one item" in done.stderr


def test_the_items_of_several_members_need_their_schedule(command):
    alone = command("check", "frames.tower", "--list", "storeys=of_towers.csv", *LIBRARY)
    assert alone.returncode == 2 and "The items name several members" in alone.stderr
    done = command(
        "check", "frames.tower", "towers.csv", "--list", "storeys=of_towers.csv", "--format", "json", *LIBRARY
    )
    assert [record["verdict"] for record in json.loads(done.stdout)] == ["pass", "fail"]


def test_a_list_is_not_written_over(command, tmp_path):
    done = command("check", "frames.tower", "--list", "storeys=storeys.csv", "-o", "storeys.csv", *LIBRARY)
    assert done.returncode == 2 and (tmp_path / "storeys.csv").read_text(encoding="utf-8") == STOREYS


@pytest.mark.parametrize(
    ("day", "code"), [("2025-04-01", 0), ("2025-03-31", 1), ("H17.1.1", 1), ("1990-01-01", 3), ("4/1", 2)]
)
def test_a_schedule_on_a_day(command, day, code):
    assert command("check", "frames.column", "columns.csv", "--on", day, *LIBRARY).returncode == code


def test_a_project_has_lists_and_days(command, tmp_path):
    project = """
        on = 2025-04-01
        [[schedule]]
        provision = "frames.tower"
        file = "towers.csv"
        lists = { storeys = "of_towers.csv" }
        [[schedule]]
        provision = "frames.column"
        file = "columns.csv"
        [[member]]
        provision = "frames.tower"
        lists = { storeys = "storeys.csv" }
        [[member]]
        provision = "frames.column"
        on = 2026-01-01
        inputs = { b = "300 mm", h = "5 m", pitch = "100 mm", tied = { answer = true, on = 2026-01-01 } }
    """
    (tmp_path / "project.toml").write_text(project, encoding="utf-8")
    assert "2 fail   ✓ 3 pass" in command("report", "project.toml", *LIBRARY).stdout
    assert "3 fail   ✓ 2 pass" in command("report", "project.toml", "--on", "2005-01-01", *LIBRARY).stdout


def test_the_summary_follows_what_was_typed_and_a_table_keeps_its_units(command):
    words = "check", "frames.tower", "towers.csv", "--list", "storeys=of_towers.csv", *LIBRARY
    assert "400 kN > 300 kN" in command(*words).stdout and " tf" not in command(*words).stdout
    assert "203.9 tf" in command(*words, "--show-units", "source").stdout  # 2000 / 9.80665

    def weights(heading, *more):
        rows = csv.DictReader(io.StringIO(command(*words, "--format", "csv", *more).stdout))
        return [float(row[heading]) for row in rows]

    assert weights("W [tf]") == approx([1000 / 9.80665, 2000 / 9.80665])
    assert weights("W [kN]", "--show-units", "si") == approx([1000, 2000])
    for more, unit in (((), "tf"), (("--show-units", "si"), "kN")):
        assert json.loads(command(*words, "--format", "json", *more).stdout)[0]["values"]["W"]["unit"] == unit
