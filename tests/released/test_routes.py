"""A client that uses every route and query of Kitei 0.1.0, and every flag of `kitei serve`."""

import re
import subprocess
import sys
from pathlib import Path

import httpx
import pytest

STORED = Path(__file__).parent / "stored"
ORIGIN = "http://localhost:5173"
PLATE = {"sum": "100 mm", "mean": "10 mm", "list": "235 MPa", "on": False, "when": "on", "acos": "200 kN"}


@pytest.fixture(scope="module")
def client():
    flags = (
        f"--port 0 --host 127.0.0.1 --library office --settings site.toml --allow-origin {ORIGIN} --lang ja"
    )
    line = [sys.executable, "-m", "kitei", "serve", *flags.split()]
    with subprocess.Popen(line, stdout=subprocess.PIPE, encoding="utf-8", cwd=STORED) as server:
        try:
            url = re.search(r"http://127\.0\.0\.1:\d+", server.stdout.readline())[0]
            with httpx.Client(base_url=url, trust_env=False, timeout=120) as client:
                yield client
        finally:
            server.terminate()


def test_descriptions(client):
    health = client.get("/v1/health", headers={"Origin": ORIGIN})
    assert (health.json()["status"], health.headers["Access-Control-Allow-Origin"]) == ("ok", ORIGIN)
    listed = {each["name"]: each for each in client.get("/v1/provisions").json()["provisions"]}
    assert listed["office.inputs"].keys() >= {"title", "citation", "document", "digest"}
    described = client.get("/v1/provisions/office.inputs").json()
    assert described.keys() >= {"inputs", "cautions", "most_members", "most_rows"}
    assert (described["results"]["Ny"]["unit"], described["checks"]["thin"]["kind"]) == ("kN", "limit")
    assert described["examples"][0]["inputs"] == PLATE | {"on": "no"}
    assert "/v1/check/{provision}" in client.get("/openapi.json").json()["paths"]


def test_members(client):
    member = {"id": "P1", "inputs": PLATE}
    record = client.post("/v1/check/office.inputs", json=member).json()
    assert (record["id"], record["verdict"], record["values"]["k"]["value"]) == ("P1", "pass", 7)
    bad = {"id": 2, "inputs": {"sum": "100"}}
    many = client.post("/v1/check-many/office.inputs", json={"members": [member, bad]}).json()
    assert (many["counts"], many["records"][0]) == ({"invalid": 1, "pass": 1}, record)
    refused = client.post("/v1/check/office.inputs", json=bad)
    assert (refused.status_code, refused.json()["errors"]) == (422, many["records"][1]["errors"])
    report = client.post("/v1/explain/office.inputs?lang=ja&fragment=true", json=member)
    assert (report.headers["Kitei-Verdict"], "板厚" in report.text) == ("pass", True)


@pytest.mark.parametrize(("format", "begins"), [("html", b"<!"), ("xlsx", b"PK"), ("csv", b"\xef\xbb\xbf")])
def test_a_schedule(client, format, begins):
    query = {"name": "odd.csv", "lang": "ja", "format": format, "encoding": "cp932", "decimal": "comma"}
    query |= {"map": "width=sum", "unit": "mean=mm", "given": ["list=235 MPa", "on=no"]}
    text = "符号;width [mm];mean;acos [kN]\nP1;100;7,5;188\nP2;100;10;188\n"
    answer = client.post("/v1/schedule/office.inputs", params=query, content=text.encode("cp932"))
    assert (answer.headers["Kitei-Verdict"], answer.headers["Kitei-Counts"]) == ("fail", "fail=1, pass=1")
    assert answer.content.startswith(begins)


def test_workbooks(client):
    assert client.get("/v1/template/office.inputs?lang=ja").content.startswith(b"PK")
    answer = client.post(
        "/v1/schedule/office.inputs?sheet=none", content=(STORED / "checked.xlsx").read_bytes()
    )
    assert answer.json()["errors"][0]["code"] == "unknown_sheet"


def test_pages(client):
    assert "Stored site" in client.get("/").text
    page = client.get("/ja/office.inputs.html?sum=100+mm&on=no&member-id=P1").text
    assert 'data-input="on"' in page and 'data-input="member-id"' in page
