"""`kitei review`, and `diff` and `verify` on buildings."""

import json
import shutil
from xml.sax.saxutils import quoteattr

import openpyxl
import pytest

import kitei
from buildings import EXAMPLE, edited, small
from kitei.explain.schema import record_adapter

FAULT = {"1C1 top": {"pitch": 125}}
ROUTE = "route=route_2"


@pytest.fixture
def put(tmp_path):
    def write(text, name="m.stb"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return name

    return write


def rows_of(sheet):
    """Under the header, which is frozen: each row's cells by heading."""
    top = int(sheet.freeze_panes[1:]) - 1
    headings = [cell.value for cell in sheet[top]]
    return [dict(zip(headings, row, strict=True)) for row in sheet.iter_rows(min_row=top + 1)]


def test_the_terminal_shows_clauses_findings_and_needs(command):
    done = command("review", EXAMPLE / "sample.stb", ROUTE)
    assert done.returncode == 1
    assert "2 fail, 34 pass" in done.stdout and "2 columns: 1F X2 / Y2, 1F X3 / Y2" in done.stdout
    assert done.stdout.count("earth [yes / no]") == 1
    assert "12 footings" in done.stdout and "does not say that the building complies" in done.stdout


def test_json_has_every_member_and_ordinary_records(command, put, tmp_path):
    data = json.loads(command("review", put(small(changes=FAULT)), ROUTE, "--format", "json").stdout)
    assert data == json.loads(
        json.dumps(kitei.check_building(tmp_path / "m.stb", {"route": "route_2"}).to_dict())
    )
    column = next(member for member in data["members"] if member["kind"] == "column")
    assert (column["name"], column["storey"], column["verdict"]) == ("1C1", "1F", "fail")
    assert [record["verdict"] for record in column["records"]] == ["incomplete", "fail"]
    record_adapter().validate_python(column["records"][0])
    assert command("verify", put(json.dumps(column["records"]), "records.json")).returncode == 0
    assert {member["kind"] for member in data["not_checked"]} == {"footing"}


def test_a_review_that_checked_nothing_exits_3(command, put):
    done = command("review", put(small().replace('kind_structure="RC"', 'kind_structure="S"')), ROUTE)
    assert (done.returncode, "No member could be checked" in done.stdout) == (3, True)


def test_bad_input_exits_2_and_writes_nothing(command, put, tmp_path):
    done = command("review", put(small()[:900]), ROUTE, "-o", "out.json")
    assert (done.returncode, "cut short" in done.stderr) == (2, True)
    assert not (tmp_path / "out.json").exists()
    assert command("review", put(small()), "--format", "text", "-o", "m.stb").returncode == 2


@pytest.mark.parametrize("name", ["=1+1", "<b>C1</b>", "@SUM(A1)", "1-2", "007", "C\u202e1\n✓ pass"])
def test_a_members_name_stays_text(command, put, tmp_path, name):
    text = small(changes={"2S1": {"short": 250}}).replace('"2S1"', quoteattr(name))
    done = command("review", put(text), ROUTE, "--template", "blank.xlsx")
    assert "\u202e" not in done.stdout and "\n✓ pass" not in done.stdout
    command("review", "m.stb", ROUTE, "-o", "found.xlsx")
    blank = openpyxl.load_workbook(tmp_path / "blank.xlsx")
    row, [finding] = (
        rows_of(blank["Slabs"])[1],
        rows_of(openpyxl.load_workbook(tmp_path / "found.xlsx")["Findings"]),
    )
    assert [(cell.value, cell.data_type) for cell in (row["mark"], finding["Mark"])] == [(name, "s")] * 2
    row["earth"].value = "no"
    blank.save(tmp_path / "filled.xlsx")
    assert "earth" not in command("review", "m.stb", ROUTE, "--with", "filled.xlsx").stdout
    assert "<b>C1" not in command("review", "m.stb", ROUTE, "--format", "html").stdout


def test_the_workbook_is_filled_in_until_nothing_is_missing(command, put, tmp_path):
    put(edited(small(), r'N_band_direction_X="2"', 'N_band_direction_X="0"'))
    words = ["review", "m.stb", "route=ルート2", "--lang", "ja"]
    command(*words, "--template", "記入表.xlsx")
    book = openpyxl.load_workbook(tmp_path / "記入表.xlsx")
    assert book.sheetnames == ["建築物", "階", "柱", "大梁", "床版", "壁", "柱の応力", "大梁の応力"]
    typed = {
        "wall_type": "いいえ",
        "Z": "１．０",
        "method": "ルート2-1",
        "F28": 30,
        "h": 4,
        "lightweight": "いいえ",
    }
    typed |= {"soil": "第二種地盤", "width": 6, "weight": 500, "drift": 1, "e": 0, "re": 5, "n": 15}
    typed |= {"legs_x": 2, "earth": "いいえ", "edge_bar": "D16", "M": -20, "Q": 30, "N": 200}
    for row in rows_of(book["建築物"]):
        row["値"].value = typed[row["項目"].value.split()[0]]
    for sheet in book.worksheets[1:]:
        rows = rows_of(sheet)
        for row in rows if "応力" in sheet.title else rows[:1]:  # one row does for all the marks
            for heading, cell in row.items():
                if cell.fill.fill_type:
                    cell.value = typed[heading.split()[0]]
    book.save(tmp_path / "記入表.xlsx")
    done = command(*words, "--with", "記入表.xlsx", "--format", "json", "--template", "残り.xlsx")
    data = json.loads(done.stdout)
    assert data["needs"] == data["findings"] == []
    assert {m["verdict"] for m in data["members"] if m["kind"] in ("girder", "slab", "storey")} == {"pass"}
    assert [each["provision"] for each in data["not_made"]] == [None, None]
    assert [rows_of(sheet) for sheet in openpyxl.load_workbook(tmp_path / "残り.xlsx")] == [[]]
    assert "記入済み" in command(*words, "--template", "記入表.xlsx").stderr


def test_the_workbook_names_single_members_where_a_mark_would_not_do(command, put, tmp_path):
    put(edited(small(), r"<Stb(Beam|Girder) [^>]*>|<StbWalls>.*</StbWalls>", ""))
    command("review", "m.stb", ROUTE, "--template", "blank.xlsx")
    rows = rows_of(openpyxl.load_workbook(tmp_path / "blank.xlsx")["Slabs"])
    assert len({row["id"].value for row in rows if row["lx [mm]"].fill.fill_type} - {None}) == 2


def test_diff_shows_what_changed_and_which_findings_opened_or_closed(command, put):
    old, new = (
        put(small(changes=FAULT), "old.stb"),
        put(small(changes={"2S1": {"short": 250}}, shuffle=1), "new.stb"),
    )
    data = json.loads(command("diff", old, new, ROUTE, "--format", "json").stdout)
    assert [(t["mark"], t["name"], t["new"]) for t in data["opened"]] == [("2S1", "bar_pitch", "fail")]
    assert [(t["mark"], t["name"], t["new"]) for t in data["closed"]] == [("1C1", "end_pitch", "pass")]
    done = command("diff", old, new, ROUTE)
    assert done.returncode == 1
    assert "pitch (top): 125 mm → 100 mm" in done.stdout and "tied to the hoops" in done.stdout


def test_a_finding_that_only_became_unknown_is_not_shown_as_met(command, put):
    old, new = put(small(changes=FAULT), "old.stb"), put(small(changes={"1C1 top": {"pitch": 0}}), "new.stb")
    assert "fail → incomplete" in command("diff", old, new, ROUTE).stdout


def test_another_export_of_one_building_does_not_differ(command, put):
    again = edited(small(changes=FAULT, version="2.1", shuffle=2), r'<StbGirder id="', '<StbGirder id="50')
    done = command("diff", put(small(changes=FAULT), "old.stb"), put(again, "new.stb"), ROUTE)
    assert (done.returncode, "Findings that remain" in done.stdout) == (0, True)


def test_a_project_lends_its_facts_to_a_new_model(command, put):
    put(small())
    project = put("model = 'm.stb'\n[building]\nroute = 'route_2'", "p.toml")
    assert "pass → fail" in command("diff", project, put(small(changes=FAULT), "new.stb")).stdout


def test_diff_shows_the_facts_that_two_projects_state_differently(command, put):
    put(small())
    old, new = (put(f"model = 'm.stb'\n[building]\nh = '{h} m'\nZ = 1", f"{h}.toml") for h in (4, 5))
    done = command("diff", old, new, ROUTE)
    assert (done.returncode, "h: 4 m → 5 m" in done.stdout, "Z:" in done.stdout) == (1, True, False)


@pytest.fixture(params=["json", "html"])
def stored(request, command, put, tmp_path):
    put(small(changes=FAULT))
    put("mark;earth;cover [cm]\n2S1;いいえ;2,5\n", "facts.csv")
    name = f"review.{request.param}"
    command(
        "review",
        "m.stb",
        ROUTE,
        "h=4m",
        "--with",
        "facts.csv",
        "--lang",
        "ja",
        "--on",
        "2024-01-01",
        "-o",
        name,
    )
    (tmp_path / "facts.csv").unlink()
    return tmp_path / name


def test_verify_recomputes_a_review(command, stored):
    done = command("verify", stored)
    assert (done.returncode, "✓ agrees" in done.stdout, "4 fail" in done.stdout) == (0, True, True)


@pytest.mark.parametrize(("old", "new"), [("125 mm", "100 mm"), ('"route_2"', '"route_3"')])
def test_verify_finds_an_edit(command, stored, old, new):
    stored.write_text(edited(stored.read_text(encoding="utf-8"), old, new), encoding="utf-8")
    done = command("verify", stored, "--format", "json")
    assert (done.returncode, json.loads(done.stdout)["outcome"]) == (1, "edited")


def test_verify_needs_the_very_model(command, stored, put, tmp_path):
    shutil.move(tmp_path / "m.stb", tmp_path / "kept.stb")
    assert command("verify", stored).returncode == 3
    assert command("verify", stored, "--model", "kept.stb").returncode == 0
    put(small())
    assert "not the one that was reviewed" in command("verify", stored).stdout


def test_verify_tells_a_changed_provision_and_another_engine_from_an_edit(command, put, tmp_path):
    command("review", put(small(changes=FAULT)), ROUTE, "-o", "r.json")
    data = json.loads((tmp_path / "r.json").read_text(encoding="utf-8"))

    def outcome(**basis):
        put(json.dumps(data | {"basis": data["basis"] | basis}), "r.json")
        return json.loads(command("verify", "r.json", "--format", "json").stdout)["outcome"]

    digests = data["basis"]["provisions"]
    assert outcome(provisions=digests | {"bsl.column": "0"}) == "provision_changed"
    assert outcome(provisions=digests | {"office.girder": "0"}) == "unknown"
    assert outcome(engine="0.1.9") == "agrees"
    data["members"][0]["verdict"] = "pass"
    assert outcome(engine="0.1.9") == "other_engine"
    assert command("verify", put(json.dumps(data | {"basis": {"facts": 1}}), "r.json")).returncode == 2
