"""What Kitei 0.1.0 stored opens whole."""

import csv
import io
import json
from pathlib import Path

import pytest

import kitei

STORED = Path(__file__).parent / "stored"
PLATES = {"P1": "pass", "P2": "fail", "P3": "out_of_scope", "P4": "incomplete", "P5": "computed"}


def test_the_library_loads_with_the_same_digests_and_no_warning(recwarn):
    library = kitei.load(STORED / "office")
    digests = json.loads((STORED / "digests.json").read_text())
    records = {name: library.check(name, {}).to_dict() for name in digests}
    assert {name: record["digest"] for name, record in records.items()} == digests
    assert not [warning for warning in recwarn if warning.category is UserWarning]


def test_the_authors_names_keep_the_authors_meaning_even_when_formatted(run):
    for _ in range(2):
        code, printed = run("test --library office")
        assert (code, "25 passed, 0 failed" in printed) == (0, True), printed
        assert run("fmt office")[0] == 0
    assert run("verify records/plates.json --library office")[0] == 0


@pytest.mark.parametrize("name", sorted(file.name for file in (STORED / "records").iterdir()))
def test_records_and_reports_verify(run, name):
    code, printed = run(f"verify records/{name} --library office --format json")
    assert {record["outcome"] for record in json.loads(printed)["records"]} == {"agrees"}, printed
    assert code == 0


def test_an_edited_record_still_does_not(run):
    record = json.loads(Path("records/inputs.json").read_text(encoding="utf-8"))
    record["inputs"]["mean"] = "8 mm"
    Path("edited.json").write_text(json.dumps(record))
    assert run("verify edited.json --library office")[0] == 1


def test_stored_records_fit_todays_schema():
    import jsonschema

    for record in json.loads((STORED / "records/plates.json").read_text(encoding="utf-8")):
        jsonschema.validate(record, kitei.record_schema())


@pytest.mark.parametrize(
    ("file", "id", "verdict", "strength", "k"),
    [("member.toml", "P1", "pass", 235, 7), ("member.json", "P2", "fail", 188, 4.5)],
)
def test_member_files(run, file, id, verdict, strength, k):
    record = json.loads(run(f"check office.inputs {file} --library office --format json")[1])
    assert (record["id"], record["verdict"]) == (id, verdict)
    assert [record["values"][name]["value"] for name in ("Ny", "k")] == pytest.approx([strength, k])


@pytest.mark.parametrize("file", ["plates.csv", "checked.xlsx"])
def test_a_schedule_and_its_checked_workbook(run, file):
    code, printed = run(f"check office.inputs {file} --library office --format json")
    stored = json.loads(Path("records/plates.json").read_text(encoding="utf-8"))
    assert {record["id"]: record["verdict"] for record in json.loads(printed)} == PLATES
    assert [record["values"] for record in json.loads(printed)] == [record["values"] for record in stored]
    assert code == 1
    rows = csv.DictReader(io.StringIO(run(f"check office.inputs {file} --library office --format csv")[1]))
    assert next(rows)["備考"] == "1階"


def test_the_project_gives_the_same_members(run):
    def members(report):
        records = json.loads(run(f"verify {report} --library office --format json")[1])["records"]
        return sorted((record["provision"], record["id"], record["stored_verdict"]) for record in records)

    assert run("report project.toml")[0] == 1
    assert len(members("records/project.html")) == 7
    assert members("project.html") == members("records/project.html")
