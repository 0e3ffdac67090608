import json
import math

import jsonschema
import pytest

import kitei
from members import BUNDLED, JOINT
from service.serving import JOINT_SHEAR, faults

CHECK, MANY = f"/v1/check/{JOINT_SHEAR}", f"/v1/check-many/{JOINT_SHEAR}"
KGF = 0.09 * 289 * 105 + 0.45 * 4066 * 1.43 + (0.59 + 0.41 * 2.5**0.5) * 1.48 * 1.43 * math.sqrt(4066 * 289)


def test_a_member_gets_its_verdict_and_values(client):
    record = client.post(CHECK, json={"id": "W1", "inputs": JOINT | {"Q": "80 kN"}}).json()
    assert (record["id"], record["verdict"]) == ("W1", "pass")
    assert record["values"]["V"] == {"value": pytest.approx(KGF / 1000), "unit": "tf"}


@pytest.mark.parametrize(
    ("change", "verdict"),
    [
        ({"Q": "８ｔｆ"}, "pass"),
        ({"Q": "81 kN"}, "fail"),
        ({"overhang": "16 cm"}, "out_of_scope"),
        ({"fc": ""}, "incomplete"),
        ({}, "computed"),
    ],
)
def test_library_command_line_and_service_give_the_same_bytes(client, command, tmp_path, change, verdict):
    member = {"id": "壁1", "inputs": JOINT | change}
    (tmp_path / "member.json").write_text(json.dumps(member), encoding="utf-8")
    response = client.post(CHECK, json=member)
    assert (response.status_code, response.json()["verdict"]) == (200, verdict)
    assert response.text == kitei.check(JOINT_SHEAR, member["inputs"], id="壁1").to_json()
    assert response.text == command("check", JOINT_SHEAR, "member.json", "--format", "json").stdout


def test_provisions_are_listed_with_the_users_own_first(client):
    listed = client.get("/v1/provisions").json()["provisions"]
    frames = [f"frames.{name}" for name in ("column", "tower", "tie", "annex")]
    assert [p["name"] for p in listed] == ["plates.tension", "plates.root", *frames, *BUNDLED]
    assert listed[0]["title"] == {"en": "Strength of a plate in tension", "ja": "鋼板の引張耐力"}


def test_a_description_is_enough_to_build_a_form(client, plates):
    found = client.get("/v1/provisions/plates.tension").json()
    assert found["inputs"] == kitei.load(plates).provision("plates.tension").input_schema()
    assert found["results"]["Ny"]["unit"] == "kN"
    assert found["checks"]["thin"]["kind"] == "limit"
    assert [example["id"] for example in found["examples"]] == ["a flat bar"]


@pytest.mark.parametrize("name", BUNDLED)
def test_a_described_example_can_be_sent_back_as_it_stands(client, name):
    found = client.get(f"/v1/provisions/{name}").json()
    for example in found["examples"][:1]:
        jsonschema.validate(example["inputs"], found["inputs"] | {"required": []})
        record = client.post(f"/v1/check/{name}", json=example).json()
        assert record == kitei.check(name, example["inputs"], id=example["id"]).to_dict()
        assert record["digest"] == found["digest"]


def test_one_bad_member_among_many_does_not_stop_the_others(client):
    demands = ["8 tf", "8 mm", "9 tf", "1 tf"]
    members = [{"id": number, "inputs": JOINT | {"Q": Q}} for number, Q in enumerate(demands)]
    answer = client.post(MANY, json={"members": members}).json()
    assert list(answer["counts"].items()) == [("invalid", 1), ("fail", 1), ("pass", 2)]
    assert [(r["id"], r["verdict"]) for r in answer["records"]] == list(
        zip("0123", ["pass", "invalid", "fail", "pass"], strict=True)
    )
    assert answer["records"][0] == client.post(CHECK, json=members[0]).json()
    assert answer["records"][1]["errors"] == client.post(CHECK, json=members[1]).json()["errors"]


def test_no_members_have_no_verdicts(client):
    assert client.post(MANY, json={"members": []}).json() == {"counts": {}, "records": []}


def test_every_bad_input_is_named_at_once(client):
    response = client.post(CHECK, json={"inputs": JOINT | {"fc": 30, "t": "-5 cm", "overhung": "1 cm"}})
    assert faults(response) == (
        422,
        [("no_unit", "fc"), ("out_of_domain", "t"), ("unknown_input", "overhung")],
    )


@pytest.mark.parametrize("route", ["check", "check-many", "explain"])
def test_an_unknown_provision_is_404_with_a_suggestion(client, route):
    response = client.post(f"/v1/{route}/mochizuki.joint_sheer", json={"inputs": {}})
    assert faults(response) == (404, [("unknown_provision", None)])
    assert JOINT_SHEAR in response.json()["errors"][0]["message"]["ja"]


def test_wrong_routes_are_refused_in_the_same_shape(client):
    assert faults(client.get("/v1/nothing")) == (404, [("not_found", None)])
    assert faults(client.get(CHECK)) == (405, [("bad_method", None)])
    response = client.post(f"/v1/explain/{JOINT_SHEAR}?lang=fr", json={"inputs": JOINT})
    assert faults(response) == (422, [("bad_request", None)])


def test_an_input_in_the_query_is_not_ignored(client):
    assert faults(client.post(f"{CHECK}?overhang=99cm", json={"inputs": {}})) == (
        422,
        [("bad_request", None)],
    )


def test_health(client):
    assert client.get("/v1/health").json() == {"status": "ok", "engine": kitei.__version__}
