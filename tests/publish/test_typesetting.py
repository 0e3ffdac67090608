"""A typeset formula, read back from its markup alone, gives the formula's value."""

import math
import random
from xml.etree import ElementTree

import pytest

from kitei.evaluate.member import check_member
from kitei.publish.rendering import inline_symbol, prose
from kitei.publish.report.reports import member_report
from kitei.publish.typesetting import typesetter
from published import step, words

VALUES = {"a": 1.3, "b": -2.1, "a_long_subscript": 0.7}
SHAPES = [
    "({} + {})",
    "({} - {})",
    "({} * {})",
    "({} / {})",
    "(-{})",
    "({} ^ 2)",
    "sqrt({} ^ 2)",
    "min({}, {})",
]
SIGNS = {"−": "-", "·": "*", "×": "*", "√": "sqrt"}
LAYOUTS = {"mfrac": "(({})/({}))", "msup": "{}**({})", "msub": "{}_{}"}


def read(element):
    parts = [read(child) for child in element]
    if element.tag in LAYOUTS:
        return LAYOUTS[element.tag].format(*parts)
    text = SIGNS.get(element.text, element.text or "").replace(",s", "_s") + "".join(parts)
    return f"sqrt({text})" if element.tag == "msqrt" else text


def formula(rng, depth):
    if not depth:
        return rng.choice([*VALUES, "3"])
    shape = rng.choice(SHAPES)
    return shape.format(formula(rng, depth - 1), formula(rng, depth - 1))


def test_no_bracket_is_lost_however_long_the_formula(written):
    rng = random.Random(5)
    texts = [formula(rng, 2 + number % 4) for number in range(160)]
    inputs = "".join(f"input {name} : number\n" for name in VALUES)
    provision = written(inputs + "\n".join(f"let v{n} = {text}" for n, text in enumerate(texts)))._provision
    known, slashes = VALUES | {"sqrt": math.sqrt}, 0
    for number, text in enumerate(texts):
        markup = str(typesetter(provision, "en").write(provision.steps[f"v{number}"].body.formulas[0]))
        slashes += ">/</mo>" in markup
        try:
            expected = eval(text.replace("^", "**"), dict(known))
        except ZeroDivisionError:
            continue
        shown = read(ElementTree.fromstring(f"<p>{markup.replace('<wbr>', '')}</p>"))
        assert eval(shown, dict(known)) == pytest.approx(expected), text
    assert slashes > 3


def test_symbols_among_words():
    assert (
        prose("V_Rd,c < N_u, not tau_u")
        == "<var>V</var><sub>Rd,c</sub> &lt; <var>N</var><sub>u</sub>, not tau_u"
    )
    assert "(<var>l</var>/<var>d</var>)<sub>4</sub>" in inline_symbol("(l/d)_4")
    assert "<sub>" not in inline_symbol("yield_stress")


def test_an_empirical_step_names_its_units_and_a_cap_its_winner(written):
    provision = written("""
        input f : MPa  input top : MPa
        let v : MPa = sqrt(f) with f in MPa gives MPa
        let w : MPa = min(v, 2 * top)
    """)._provision
    html = member_report(check_member(provision, {"f": "25 MPa", "top": "2 MPa"}))
    assert "as bare numbers: f [MPa]" in words(step(html, "v"))
    assert "v = 5 MPa is held to 2·top = 4 MPa" in words(step(html, "w"))
