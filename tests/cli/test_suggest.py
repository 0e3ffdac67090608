import json

from members import FRAMES, JOINT

NAME = "mochizuki.joint_shear"
GIVEN = [f"{name}={value}" for name, value in JOINT.items()]
SCHEDULE = """id,fc [kgf/cm2],fy [kgf/cm2],Asc [cm2],As [cm2],t [cm],overhang [cm],Q [tf]
W1,402,4192,157.5,2.14,5,0,13
W2,402,4192,157.5,2.14,5,0,14
W1,402,4192,157.5,2.14,5,20,1
"""


def test_a_failed_member_in_both_languages(command):
    shown = command("suggest", NAME, *GIVEN, "Q=9 tf")
    assert shown.returncode == 0
    # Table 4 gives 8.19 t, rounded up from 8.188.
    assert "→ 8.18 tf" in shown.stdout and "0 tf ≤ Q ≤ 8.188 tf" in shown.stdout
    assert "domain Q ≥ 0 … rule strength [eq. 3]" in shown.stdout
    japanese = command("suggest", NAME, *GIVEN, "Q=9 tf", "--input", "Q,t", "--lang", "ja").stdout
    assert "規定 strength [式(3)]" in japanese and "適合する値なし: t" in japanese and "fc" not in japanese


def test_one_member_of_a_schedule_as_json(command, tmp_path):
    (tmp_path / "s.csv").write_text(SCHEDULE)
    found = json.loads(command("suggest", NAME, "s.csv", "--id", "W2", "--format", "json").stdout)
    assert found["fixes"][-1]["value"] == "13.8 tf"  # V00-CSB-1 carries 13.85 t
    [within] = found["inputs"]["overhang"]["ranges"]
    assert (within["high"]["value"], within["high"]["included"]) == (15, True)
    assert within["high"]["clause"]["name"] == "restraint"
    assert found["inputs"]["fc"]["ranges"][0]["high"] is None
    assert "OUT OF SCOPE" in command("suggest", NAME, "s.csv", "--id", "4").stdout


def test_a_member_must_be_chosen(command, tmp_path):
    (tmp_path / "s.csv").write_text(SCHEDULE)
    for words, message in (
        ([], "Choose one with --id"),
        (["--id", "W1"], "rows 2, 4"),
        (["--id", "X"], "no member"),
    ):
        refused = command("suggest", NAME, "s.csv", *words)
        assert refused.returncode == 2 and message in refused.stderr


def test_without_the_demand_it_gives_the_capacity_and_says_why_no_more(command):
    shown = command("suggest", NAME, *GIVEN)
    assert "Q ≤ 8.188 tf" in shown.stdout and "Nothing can pass without Q." in shown.stdout
    assert command("suggest", NAME, *GIVEN, "--input", "fc").returncode == 3


def test_on_a_day_and_with_a_list(command, tmp_path):
    column = "frames.column", "b=300mm", "h=5m", "pitch=100mm", "--library", FRAMES
    assert "→ 334 mm" in command("suggest", *column, "--on", "2020-01-01").stdout  # h / 15
    (tmp_path / "items.csv").write_text("level,weight [tf],strength [tf]\n2,100,30\n1,200,50")
    shown = command("suggest", "frames.tower", "--list", "storeys=items.csv", "--library", FRAMES)
    assert "→ 60 tf" in shown.stdout
