"""What is shown is true. Lines are read back from their text by a reader that shares no code with Kitei."""

import math
import random
import re
from statistics import NormalDist
from xml.etree import ElementTree

import pint
import pytest

import kitei
from kitei.explain.mathml import MathML
from kitei.explain.notation import Notation
from kitei.explain.sentences import equation, percent
from kitei.explain.trace import Trace
from members import BUNDLED, JOINT, checked, how_many

NUMBER = r"\d+(?:\.\d+)?(?:e-?\d+)?"
UNIT = r"°| (?!and\b|or\b)(?:%|[A-Za-z]+[²³⁴]?(?:[·/][A-Za-z]+[²³⁴]?)*)"
SIGNS = {"×": "*", "−": "-", "^": "**", "√": "sqrt", "⌊": "floor(", "⌈": "ceil(", "⌋": ")", "⌉": ")"}
SIGNS |= {"·": "*", "π": "pi", "Φ⁻¹": "quantile", "Φ": "cdf"}
FUNCTIONS = {
    **{name: getattr(math, name) for name in ("sqrt", "exp", "log10", "sin", "tan", "atan", "atan2", "pi")},
    "cos": lambda x: round(math.cos(x), 15),
    "ln": math.log,
    "floor": lambda x: math.floor(round(x, 8)),
    "ceil": lambda x: math.ceil(round(x, 8)),
    "cdf": NormalDist().cdf,
    "quantile": NormalDist().inv_cdf,
}


def factor(unit):
    return pint.Quantity(1.0, (unit or "").replace("°", "deg")).to_base_units().m


def read(text):
    text = re.sub(f"({NUMBER})({UNIT})", lambda m: f"({m[1]}*{factor(m[2])!r})", text)
    for sign, python in SIGNS.items():
        text = text.replace(sign, python)
    return eval(re.sub(r"\|([^|]*)\|", r"abs(\1)", text), dict(FUNCTIONS))


def gives(line, result, bare=False):
    number, unit = re.fullmatch(f"([−-]?{NUMBER})({UNIT})?", result).groups()
    shown, found = float(number.replace("−", "-")), read(line) / (1 if bare else factor(unit))
    if not shown and " + " in line:  # terms that tie leave exactly 0
        return abs(read(line)) <= 1e-9 * read(line.replace("−", "+"))
    mantissa, _, exponent = number.partition("e")
    last_digit = 10.0 ** (int(exponent or 0) - len(mantissa.partition(".")[2]))
    fourth_digit = 10.0 ** (math.floor(math.log10(abs(shown))) - 3) if shown else 1e-8
    return abs(found - shown) <= 0.500001 * min(last_digit, fourth_digit)


def assert_true_as_shown(member):
    notation, lines = Notation(member.provision.steps), 0
    for line in Trace(member).lines.values():
        working = line.derivation and line.derivation.working
        for finding in (f for f in working.findings if f.left.numeric) if working else ():
            left, right = read(finding.left.of()), read(finding.right.of())
            tie = math.isclose(left, right, rel_tol=1e-9)
            truths = {"<": left < right and not tie, ">": left > right and not tie, "=": tie, "≠": not tie}
            truths |= {"≤": left < right or tie, "≥": left > right or tie}
            assert truths[finding.relation], finding.of()
        if working and line.result and line.step.type.numeric:
            numbers = notation.write(working.formula, working.numbers)
            assert gives(numbers, working.result.of(), bare=bool(line.derivation.body.gives)), (
                numbers,
                working.result,
            )
            assert gives(working.result.of(), line.result.of()), equation(line.derivation, notation)
            lines += 1
    return lines


@pytest.mark.parametrize("provision", BUNDLED.values(), ids=BUNDLED)
def test_each_displayed_line_gives_its_displayed_result(provision):
    lines = sum(assert_true_as_shown(member) for member in checked(provision, how_many(provision, 12)))
    assert lines or not any(step.type.numeric for step in provision.values.values())


def random_formula(rng, depth):
    if not depth or rng.random() < 0.15:
        return rng.choice(["a", "b", "c", "2", "0.5", "(x / 1 m)", "(x * x / (y * y))", "p"])
    left, right = random_formula(rng, depth - 1), random_formula(rng, depth - 1)
    shapes = [
        "({} + {})",
        "({} - {})",
        "({} * {})",
        "({} / {})",
        "(-{})",
        "({} ^ 2)",
        "(2 ^ {})",
        "sqrt({})",
        "min({}, 3 * {})",
    ]
    return rng.choice(shapes).format(left, right)


@pytest.mark.filterwarnings("ignore::kitei.model.doubts.DoubtWarning")
def test_no_bracket_is_lost_in_any_formula(written):
    rng = random.Random(3)
    inputs = "input a : number  input b : number  input c : number  input x : cm  input y : mm  input p : %\n"
    provision = written(inputs + "\n".join(f"let v{n} = {random_formula(rng, 3)}" for n in range(200)))
    result = provision.check(
        {"a": 1.23456, "b": -2.34567, "c": 0.000123456, "x": "-98.7654 cm", "y": "876.5 mm", "p": "12.3456 %"}
    )
    assert assert_true_as_shown(result._member) > 150


def test_a_sum_whose_terms_share_an_input_gets_the_digits_it_needs(written):
    provision = written("input D : mm\nlist layers\n  input y : mm\nlet lever = sum(D - i.y for i in layers)")
    result = provision.check({"D": "1000.04 mm", "layers": [{"y": "999.01 mm"}, {"y": "998.02 mm"}]})
    assert assert_true_as_shown(result._member) == 1


def test_a_negative_quantity_has_no_brackets_of_its_own(written):
    [step] = written("let x = max(-135 deg, 2 * -3 deg)").check({}).to_dict()["steps"]
    assert step["formula"] == "max(−135°, 2 · (−3°))"


def test_a_near_miss_gets_more_digits():
    result = kitei.check("mochizuki.joint_shear", JOINT | {"overhang": "150.04 mm"})
    assert result.to_dict()["checks"]["restraint"]["finding"]["en"] == "t′/t = 2.5004 > 2.5"


@pytest.mark.parametrize(
    ("ratio", "shown"),
    [(0.87, "87 %"), (1, "100 %"), (1.0004, "100.04 %"), (0.9996, "99.96 %"), (0.001, "0.1 %")],
)
def test_a_utilisation_never_looks_to_be_on_the_other_side(ratio, shown):
    assert percent(ratio) == shown


def test_the_trace_shows_a_cap_that_acts_and_a_conversion(written):
    provision = written("input s : MPa  input r : number  let v = min(r, 3) * sqrt(s) with s in kgf/cm^2")
    text = provision.check({"s": "9.80665 MPa", "r": 4.2}).to_text()
    assert "r = 4.2 is held to 3" in text
    assert "s = 9.807 MPa = 100 kgf/cm²" in text
    assert "held" not in provision.check({"s": "1 MPa", "r": 2}).to_text()


@pytest.mark.parametrize("provision", BUNDLED.values(), ids=BUNDLED)
def test_mathml_is_well_formed(provision):
    mathml = MathML(provision.steps, "ja", lambda name: f"#{name}")
    for formula in (
        formula for step in provision.steps.values() if step.body for formula in step.body.formulas
    ):
        assert (
            ElementTree.fromstring(f"<p>{mathml.write(formula).replace('<wbr>', '')}</p>").find(".//math")
            is not None
        )
