"""Lists, confirmations, editions, load cases and units, over HTTP."""

import io

import jsonschema
import openpyxl
import pytest

from service.serving import faults

COLUMN = {"b": "300 mm", "h": "5 m", "pitch": "100 mm", "tied": "yes"}  # h / 15 fails, and h / 20 passes
STOREYS = [
    {"level": 2, "weight": "100 tf", "strength": "30 tf"},
    {"level": 1, "weight": "200 tf", "strength": "50 tf"},
]


def test_the_day_goes_in_the_body_or_the_query(client):
    def verdict(query="", **more):
        return client.post(f"/v1/check/frames.column{query}", json={"inputs": COLUMN, **more}).json()[
            "verdict"
        ]

    assert [verdict(), verdict(on=""), verdict(on="2025-03-31"), verdict("?on=2025-03-31")] == [
        "pass"
    ] * 2 + ["fail"] * 2
    assert (verdict("?on=1990-01-01"), verdict("?on=1990-01-01", on="2025-04-01")) == ("out_of_scope", "pass")
    for query, more in (("?on=soon", {}), ("", {"on": "2025-02-30"})):
        refused = client.post(f"/v1/explain/frames.column{query}", json={"inputs": COLUMN, **more})
        assert faults(refused) == (422, [("not_a_date", "on")])
    assert faults(client.post("/v1/check/frames.column", json={"inputs": COLUMN, "on": 2025}))[0] == 422


def test_a_confirmation_keeps_who_when_and_why(client):
    answer = {"answer": True, "by": "<b>A", "on": "2025-05-01", "why": "S-12"}
    sent = {"inputs": COLUMN | {"tied": answer}}
    assert client.post("/v1/check/frames.column", json=sent).json()["confirmations"] == {"tied": answer}
    assert "&lt;b&gt;A" in client.post("/v1/explain/frames.column", json=sent).text


def test_many_members_each_with_its_day(client):
    members = [{"inputs": COLUMN, "on": on} for on in (None, "2020-01-01", "x")] + [
        {"inputs": {"bearing": False}}
    ]
    answer = client.post("/v1/check-many/frames.column", json={"members": members}).json()
    assert [each["verdict"] for each in answer["records"]] == ["pass", "fail", "invalid", "not_applicable"]


def test_a_list_in_the_sources_units_and_in_si(client):
    sent = {"inputs": {"storeys": STOREYS}}
    source, si = (
        client.post(f"/v1/check/frames.tower{query}", json=sent).json() for query in ("", "?show_units=si")
    )
    assert (source["verdict"], source["checks"]["strong"]["item"]) == ("fail", "1")
    assert source["values"]["storeys.Q"] == {"value": pytest.approx([20, 60]), "unit": "tf"}
    assert si["values"]["W"] == {"value": pytest.approx(300 * 9.80665), "unit": "kN"}


@pytest.mark.parametrize(
    ("storeys", "fault"),
    [
        ("3", ("not_a_list", "storeys")),
        ([[1]], ("not_a_list", "storeys")),
        ([{"wieght": "1 tf"}], ("unknown_input", "storeys")),
        ([{"weight": [{}]}], ("not_a_number", "storeys[1].weight")),
        ([{}] * 201, ("too_many_items", "storeys")),
    ],
    ids=range(5),
)
def test_a_bad_list(client, storeys, fault):
    assert faults(client.post("/v1/check/frames.tower", json={"inputs": {"storeys": storeys}})) == (
        422,
        [fault],
    )


def test_items_count_as_work(client):
    members = [{"inputs": {"storeys": [{}] * 200}}] * 50
    assert faults(client.post("/v1/check-many/frames.tower", json={"members": members})) == (
        413,
        [("too_large", None)],
    )


def test_a_description_has_editions_conditions_and_lists(client):
    column, early = (
        client.get(f"/v1/provisions/frames.column{query}").json() for query in ("", "?on=2005-01-01")
    )
    assert [edition["since"] for edition in column["editions"]] == ["2000-06-01", "2010-01-01", "2025-04-01"]
    assert column["checks"]["tied"]["when"]["en"] == "detailed"
    assert "low" in early["checks"].keys() - column["checks"].keys()
    assert {example["id"]: example.get("on") for example in column["examples"]}["earlier"] == "2005-01-01"
    tower = client.get("/v1/provisions/frames.tower").json()
    assert (
        tower["checks"]["strong"]["list"] == "storeys" and len(tower["examples"][0]["inputs"]["storeys"]) == 2
    )


def test_every_description_and_example_fits_its_schema(client, shelf):
    components = client.get("/openapi.json").json()["components"]
    description, member = (
        jsonschema.Draft202012Validator({"$ref": f"#/components/schemas/{name}", "components": components})
        for name in ("Description", "OneMember")
    )
    for name in ("frames.column", "frames.tower", "frames.annex", *shelf.document("bsl").provisions):
        described = client.get(f"/v1/provisions/{name if '.' in name else f'bsl.{name}'}").json()
        description.validate(described)
        inputs = jsonschema.Draft202012Validator(described["inputs"])
        for example in described["examples"]:
            member.validate(example)
            assert {error.validator for error in inputs.iter_errors(example["inputs"])} <= {"required"}, (
                example
            )


def test_a_schedule_with_load_cases_on_a_day(client):
    rows = "id,case,h [m]\nC1,L,4\nC1,E,5\nC2,L,4"
    query = {"case": "case", "given": ["b=300mm", "pitch=100mm", "tied=yes"], "format": "csv"}
    counts = [
        client.post("/v1/schedule/frames.column", params=query | day, content=rows).headers["Kitei-Counts"]
        for day in ({}, {"on": "2020-01-01"})
    ]
    assert counts == ["pass=2", "fail=1, pass=1"]


def test_a_list_is_a_sheet_of_the_upload_and_never_a_file(client, tmp_path):
    book, file, items = openpyxl.Workbook(), io.BytesIO(), ["member", "level", "weight [tf]", "strength [tf]"]
    floors = book.create_sheet("floors")
    for sheet, row in [
        (book.active, ["id", "C"]),
        (book.active, ["A", 0.2]),
        (floors, items),
        (floors, ["A", 1, 100, 19]),
    ]:
        sheet.append(row)
    book.save(file)
    (tmp_path / "items.csv").write_text(",".join(items) + "\nA,1,100,25")

    def send(place):
        query = {"list": f"storeys={place}", "name": "a.xlsx", "format": "csv"}
        return client.post("/v1/schedule/frames.tower", params=query, content=file.getvalue())

    assert send("floors").headers["Kitei-Verdict"] == "fail"
    assert send(tmp_path / "items.csv").status_code == 422
