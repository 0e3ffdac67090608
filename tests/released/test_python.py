"""A program that uses every public name of Kitei 0.1.0, with each argument by place and by name."""

import json
import math
import pickle
from pathlib import Path

import pint
import polars
import pytest

import kitei

OFFICE = Path(__file__).parent / "stored/office"
# 100 mm × 10 mm × 235 MPa carries 235 kN.
PLATE = {"sum": "100 mm", "mean": pint.Quantity(1, "cm"), "list": "235 MPa", "on": False, "acos": "188 kN"}
UNITS = {"sum": "mm", "mean": "mm", "list": "MPa", "acos": "kN"}
PLATES = {"width": [100, 100, 100], "mean": [10, 5, 50], "list": 235, "acos": 188}
JOINT = {"fc": "289 kgf/cm^2", "fy": "399 MPa", "Asc": "105 cm2", "As": "143 mm2", "t": "5 cm", "Q": "1 kN"}
JOINT |= {"overhang": "15 cm"}
NAMES = """BoundCheck InputError KiteiError Library NoValueError Provision ProvisionError Result TableResult
    UnknownProvisionError Verdict __version__ check check_table load provision record_schema"""


@pytest.fixture(scope="module")
def library():
    return kitei.load(str(OFFICE / "office.kitei"), OFFICE / "charts.kitei")


def test_names_and_verdicts():
    assert set(NAMES.split()) <= set(kitei.__all__)
    assert isinstance(kitei.__version__, str)
    for word in ("invalid", "fail", "out_of_scope", "incomplete", "computed", "pass"):
        assert kitei.Verdict[word.upper()] == kitei.Verdict(word) == word


def test_the_bundled_library():
    name = "mochizuki.joint_shear"
    assert kitei.check(name, JOINT).verdict == "pass"
    assert kitei.check(provision=name, inputs=JOINT, id="W1").id == "W1"
    assert kitei.provision(name=name).name == name
    columns = JOINT | {"shear": [1, 1000]}
    del columns["Q"]
    table = kitei.check_table(provision=name, columns=columns, units={"Q": "kN"}, mapping={"shear": "Q"})
    assert list(table.verdicts) == ["pass", "fail"]
    assert len(kitei.check_table(name, JOINT | {"Q": [1]}, {"Q": "kN"})) == 1


def test_every_bundled_provision_keeps_its_inputs_and_results(library):
    released = json.loads((OFFICE.parent / "bundled.json").read_text(encoding="utf-8"))
    assert released.keys() <= set(library.names())
    for name, had in released.items():
        assert set(had["inputs"]) <= library.provision(name).input_schema()["properties"].keys(), name
        result = library.check(name, had["example"])
        assert [value for value in had["results"] if value not in result] == [], name


def test_a_result(library):
    assert isinstance(library, kitei.Library)
    result = library.check(provision="office.inputs", inputs=PLATE, id="P1")
    assert isinstance(result, kitei.Result)
    assert (result.id, result.verdict, result.missing) == ("P1", kitei.Verdict.PASS, [])
    assert result.checks == {"thin": "pass", "strength": "pass", "bars": "not_judged"}
    assert (result.governing, result.utilisation) == ("strength", pytest.approx(0.8))
    assert ("Ny" in result, result["Ny"].m_as("kN"), result["on"]) == (True, pytest.approx(235), False)
    ((low, high),) = result.passing_ranges(name="mean")
    assert (low.m_as("mm"), high.m_as("mm")) == pytest.approx((8, 40))
    assert json.loads(result.to_json()) == result.to_dict() == pickle.loads(pickle.dumps(result)).to_dict()
    assert result.to_dict().keys() <= kitei.record_schema()["properties"].keys()
    assert "Width" in result.to_text() and "幅" in result.to_text(lang="ja")
    assert "<html" in result.to_html("ja") and "<html" not in result.to_html(lang="en", fragment=True)
    assert "<math" in result._repr_html_()
    with pytest.raises(TypeError):
        bool(result)


def test_a_provision_and_its_bound_check(library):
    provision = library.provision(name="office.inputs")
    assert isinstance(provision, kitei.Provision)
    assert provision.check(inputs=PLATE | {"list": None}, id="P4").missing == ["list"]
    assert "幅" in provision.to_html(lang="ja") and "Width" in provision._repr_html_()
    width = provision.input_schema()["properties"]["sum"]
    assert (width["x-label"], width["x-unit"]) == ({"en": "Width", "ja": "幅"}, "mm")
    assert (width["x-kind"], width["x-role"], width["x-symbol"]) == ("quantity", "input", "sum")
    assert width["x-domain"] == {"exclusiveMinimum": 0}
    fast = pickle.loads(pickle.dumps(provision.bind(units=UNITS)))
    assert isinstance(fast, kitei.BoundCheck)
    result = fast(sum=100.0, mean=5.0, list=235.0, on=False, when="until", acos=188.0)
    assert (result.verdict, result["k"].magnitude) == ("fail", 7)
    assert library.provision("office.values").bind()(x=5.0)["on"].magnitude == 6


@pytest.mark.parametrize("columns", [PLATES, polars.DataFrame(PLATES)], ids=["dict", "frame"])
def test_a_table(library, columns):
    table = library.check_table("office.inputs", columns, UNITS, mapping={"width": "sum"})
    assert isinstance(table, kitei.TableResult)
    assert (len(table), list(table.verdicts)) == (3, ["pass", "fail", "out_of_scope"])
    assert (table.counts[kitei.Verdict.FAIL], table.counts[kitei.Verdict.INVALID]) == (1, 0)
    assert list(table["Ny"].m_as("kN")) == pytest.approx([235, 117.5, math.nan], nan_ok=True)
    assert table.explain(row=2).extrapolated(name="Ny").m_as("kN") == pytest.approx(1175)
    assert table.to_polars()["verdict"].to_list() == list(table.verdicts)
    assert table.to_polars(lang="ja").height == 3


def test_errors(library, tmp_path):
    with pytest.raises(kitei.InputError) as raised:
        library.check("office.inputs", PLATE | {"sum": "100", "mean": "-1 mm"})
    faults = [(fault.input, fault.code) for fault in raised.value.errors]
    assert faults == [("sum", "no_unit"), ("mean", "out_of_domain")]
    assert isinstance(raised.value, ValueError) and "単位" in raised.value.message(lang="ja")
    (tmp_path / "bad.kitei").write_text('document bad "Bad" provision p let x = y')
    thick = library.check("office.inputs", PLATE | {"mean": "50 mm"})
    for kind, code, call in [
        (kitei.UnknownProvisionError, "unknown_provision", lambda: kitei.provision("office.inputs")),
        (kitei.ProvisionError, "bad_provision", lambda: kitei.load(tmp_path)),
        (kitei.NoValueError, "out_of_scope", lambda: thick["Ny"]),
        (kitei.NoValueError, "unknown_value", lambda: thick["nothing"]),
    ]:
        with pytest.raises(kitei.KiteiError) as raised:
            call()
        assert (type(raised.value), raised.value.code) == (kind, code)
