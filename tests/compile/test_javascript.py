"""An exported module, run in the browser, says what the evaluator says: of members, and of bad input."""

import json
import random

import pytest

from browser import chromium  # noqa: F401
from kitei import InputError
from kitei.compile.javascript.module import module_of
from kitei.evaluate.member import check_member
from kitei.explain.record import record
from members import awkward, how_many, to_compile, typed

PROVISIONS = to_compile()
RUN = """async ([source, members]) => {
  const { check } = await import(URL.createObjectURL(new Blob([source], { type: "text/javascript" })));
  return JSON.stringify(JSON.parse(members).map((inputs) => {
    try { return check(inputs); }
    catch (error) { return error.errors.map((each) => [each.code, each.input]); }
  }));
}"""


@pytest.fixture(scope="module")
def agree(chromium):  # noqa: F811
    page = chromium.new_page()

    def compare(provision, members):
        results = json.loads(page.evaluate(RUN, [module_of(provision), json.dumps(members)]))
        for inputs, found in zip(members, results, strict=True):
            try:
                member = check_member(provision, inputs)
            except InputError as error:
                assert_refused_alike(found, error, inputs)
            else:
                assert_same(found, member, inputs)
        return results

    return compare


def assert_refused_alike(found, error, inputs):
    assert isinstance(found, list), (inputs, error)
    if error.code == "contradiction":
        assert found[0][0] == "contradiction", inputs
    else:
        assert sorted(found) == sorted([each.code, each.input] for each in error.errors), inputs


def assert_same(found, member, inputs):
    expected = record(member)
    assert isinstance(found, dict), (inputs, found)
    for key in ("verdict", "governing", "missing"):
        assert found[key] == expected[key], (key, inputs)
    assert set(found["warnings"]) == set(expected["warnings"]), inputs
    for topic in ("values", "checks"):
        assert found[topic].keys() == expected[topic].keys(), inputs
        for name, entry in expected[topic].items():
            alike = {key: near(part) for key, part in entry.items() if key not in ("finding", "exempted_by")}
            assert found[topic][name] == alike, (name, inputs)


def near(value):
    if isinstance(value, list):
        return list(map(near, value))
    return pytest.approx(value, rel=1e-8, abs=1e-9) if isinstance(value, float) else value


@pytest.mark.parametrize("name", PROVISIONS)
def test_the_module_agrees_with_the_evaluator(agree, name):
    provision = PROVISIONS[name]
    assert agree(provision, [{}, *(typed(provision, m) for m in awkward(provision, how_many(provision, 8)))])


READER = """
    input stress : MPa optional  also "強度"
    input moment : kN*m >= 0 optional
    input ratio : % > 0 <= 100 % optional
    input bare : number optional  as "α"
    input n : count >= 1 optional
    input heat : °C optional
    input curve : 1/mm optional
    input flag : yes/no optional
    input shape : one of "H-400×200", Top ("上端"), top optional
    input bars : group of jis.bar optional
    confirm seen
    list items
      input level : count optional
      input x : mm
      rule small : x <= 10 mm
"""
NUMERIC = ["stress", "moment", "ratio", "bare", "n", "heat", "curve"]
NUMBERS = [
    "30", "３０", "-2.5", "+.5", "5.", "1e3", "2E-2", "1,200", "1 200.5", "1,2", "12,34", "2×10³", "1e31",
    "0", "1/200", "stress=30", "強度 24", "α0.5", "abc", "1.2.3", "−4", "12①", "100", "100.00001", "3F",
    "3階",
]  # fmt: skip
UNITS = [
    "", " MPa", "N/mm2", " N/㎟", "kgf/cm²", " kg/cm2", " mPa", " Mpa", "kN m", " kN·m", "kNm", " t-m",
    "kip-in.", " %", "％", " [1]", " (-)", " ‰", "℃", " K", " 1/m", " m^-1", " N/mm·m", " N/(mm·mm)",
    " ton", " e", " x",
]  # fmt: skip
WORDS = [
    True, False, 1, 0, 2, 2.5, "", None, "はい", " YES ", "○", "perhaps", "TOP", "Top", "上端", "h400x200",
    "H 400*200", "4-D19", "４－Ｄ１９", "4+2-d19", "4/2-D 19", "4-D19+2-D22", "4本D19", "0-D19", "4-",
    "4-D20", "D19",
]  # fmt: skip
ANSWERS = [
    "yes; by=A; on=2025/4/1; why=x; on=y", "no；確認日＝令和7年4月1日", "yes; on=2025-02-30", "; by=A",
    {"answer": True, "on": "2025-04-01"}, {"by": "A"}, {"answer": "yes", "who": "A"},
    "yes; why=" + "x" * 2001,
]  # fmt: skip
LISTS = [[], "3", {}, [1], [{}], [{"y": 1}], [{}] * 2001, [{"x": "1 kN"}, {"x": "2"}]]
LISTS += [[{"id": a, "x": "11 mm"}, {"id": b, "x": "12 mm"}, {}] for a, b in ["AB", "AA", " 3"]]
LISTS += [[{"level": a}, {"level": b, "x": "1 mm"}] for a, b in [(2, 1), (2, 2), (3, 1), ("x", 1)]]


def test_inputs_are_read_and_refused_alike(agree, written):
    echoes = "".join(f"let {name}_read = {name}\n" for name in (*NUMERIC, "flag", "shape", "bars"))
    provision, draw = written(READER + echoes)._provision, random.Random(5)
    texts = [number + unit for number in NUMBERS for unit in ("", draw.choice(UNITS))]
    texts += [number + unit for unit in UNITS for number in ("2", draw.choice(NUMBERS))]
    members = [{name: text} for name in NUMERIC for text in texts]
    members += [{name: word} for name in ("flag", "shape", "bars", "seen", "n", "stress") for word in WORDS]
    members += [{"seen": answer} for answer in ANSWERS] + [{"items": items} for items in LISTS]
    members += [{"strss": "1 MPa", "n": 0, "x": "1 mm", "constructor": 1}]
    results = agree(provision, members)
    assert 100 < sum(isinstance(result, dict) for result in results) < len(results) - 100


def test_the_normal_distribution_holds_in_its_tails(agree, written):
    provision = written("input x : number\nlet p = ln(normal_cdf(x))\nlet q = normal_quantile(normal_cdf(x))")
    assert agree(provision._provision, [{"x": x} for x in (-30, -8, -3, -2.999, -1e-3, 0, 0.5, 2.999, 3, 4)])


def test_nothing_from_a_provisions_text_becomes_code(agree, written):
    hostile = '*/ </script> ${alert(1)} ` \\" \u2028'
    provision = written(f"""
        "{hostile}" caution "{hostile}"
        input __proto__ : one of "{hostile}", toString "{hostile}"
        input held : mm > 0 "{hostile}" as "{hostile}"
        let constructor = __proto__
        rule ops : held < 1 mm
    """)._provision
    assert "</script" not in module_of(provision)
    [result, _] = agree(provision, [{"__proto__": "toString", "held": "2 mm"}, {"held": "0 mm"}])
    assert result["values"] == {"constructor": {"value": "toString", "unit": ""}}
