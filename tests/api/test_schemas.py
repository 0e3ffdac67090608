import pytest
from jsonschema import Draft202012Validator

import kitei
from kitei.explain.record import record
from members import BUNDLED, FRAMES, JOINT, checked, how_many, seeds, typed

EVERY_KIND = """
    input b : mm > 0 <= 2 m  "Width" / "幅"
    input cover : mm >= 0 default 4 cm
    input gap : mm default 0
    input p : % default 0.4 %
    input mu : number > 0 default 0.7
    input n : count >= 1 default 2
    input bent : yes/no default yes
    input side : one of top ("上端"), bottom ("下端") default bottom
    input bars : group of size optional
    input h : mm default 2 * b
    demand N : kN
    let x : mm = | (b + cover + gap + h) * p * mu * n if bent and side is bottom | 0 otherwise
    rule r : bars.count * 1 kN >= N
"""


@pytest.fixture
def provision(written):
    return written(EVERY_KIND, shared="choice size : S10, S13")


def validator(schema):
    Draft202012Validator.check_schema(schema)
    return Draft202012Validator(schema)


@pytest.mark.parametrize("name", BUNDLED)
def test_schemas_accept_real_inputs_and_records(name):
    model, schema = BUNDLED[name], kitei.provision(name).input_schema()
    for part in (schema, *(schema["properties"][each]["items"] for each in model.lists)):
        part["required"] = []  # some examples show what is missing
    inputs, records = validator(schema), validator(kitei.record_schema())
    for member in seeds(model):
        numbers = {n: v for n, v in member.items() if schema["properties"][n].get("x-unit") == "1"}
        inputs.validate(typed(model, member) | numbers)
    for member in checked(model, how_many(model, 8) // 2 + 1):
        records.validate(record(member))


@pytest.mark.parametrize("name", BUNDLED)
def test_every_bundled_input_is_labelled_in_both_languages(name):
    for described in kitei.provision(name).input_schema()["properties"].values():
        assert described["x-label"]["en"] and not described["x-label"]["ja"].isascii(), described


def test_the_record_schema_names_every_key_and_refuses_a_wrong_record():
    schema, found = kitei.record_schema(), kitei.check("mochizuki.joint_shear", JOINT).to_dict()
    assert set(found) == set(schema["required"])
    assert set(found["steps"][0]) == set(schema["$defs"]["Step"]["required"])
    assert not validator(schema).is_valid(found | {"verdict": "fine"})


def test_an_input_has_its_unit_domain_and_labels(provision):
    schema = provision.input_schema()
    b, side = schema["properties"]["b"], schema["properties"]["side"]
    assert schema["required"] == ["b"]
    assert (b["x-unit"], b["x-domain"]) == ("mm", {"exclusiveMinimum": 0, "maximum": 2000})
    assert b["x-label"] == {"en": "Width", "ja": "幅"}
    assert side["x-options"][0] == {"value": "top", "label": {"en": "top", "ja": "上端"}}
    assert "b" in schema["properties"]["h"]["x-default-formula"]


def test_defaults_can_be_sent_as_they_stand(provision):
    schema = provision.input_schema()
    defaults = {name: about["default"] for name, about in schema["properties"].items() if "default" in about}
    assert list(defaults) == ["cover", "gap", "p", "mu", "n", "bent", "side"]
    inputs = {"b": "100 mm", **defaults}
    validator(schema).validate(inputs)
    assert provision.check(inputs)["x"].magnitude == pytest.approx((100 + 40 + 200) * 0.004 * 0.7 * 2)


@pytest.mark.parametrize(
    "bad", [{"b": 300}, {"mu": 0}, {"n": 0}, {"n": 1.5}, {"bent": "maybe"}, {"side": "left"}, {"z": "1 mm"}]
)
def test_what_the_schema_refuses_kitei_refuses(provision, bad):
    inputs = {"b": "100 mm"} | bad
    assert not validator(provision.input_schema()).is_valid(inputs)
    with pytest.raises(kitei.InputError):
        provision.check(inputs)


def test_the_input_schema_is_that_of_a_day():
    column = kitei.load(FRAMES).provision("frames.column")
    assert column.input_schema(on="2005-01-01")["properties"]["braced"]["default"] is False
    assert column.input_schema()["properties"]["tied"]["x-role"] == "confirm"
    with pytest.raises(kitei.InputError, match="not a date"):
        column.input_schema(on="yesterday")
