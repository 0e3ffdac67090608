import pytest

from kitei.errors import InputError
from kitei.model.shelf import Shelf
from kitei.review.diff.changes import changes
from kitei.review.uses import uses

STEEL = """document steel "Steel"
choice grade : mild ("軟鋼"), high
table fy(t : mm step, steel : grade) : MPa  @ "table 1"
  | t  | mild | high
  | 0  | 235  | 325
  | 40 | 215  | -
input b : mm > 0 "Width" also "B"
let half : mm = b / 2 "Half"  @ "eq. 1"
function root(x) = sqrt(x) * 1.5
provision plate  @ "§1.1"
  input t : mm > 0 <= 40 mm
  input steel : grade default mild
  input eased : number optional
  input f : MPa > 0
  demand N : kN >= 0
  require t < 2.0 * b
  let k =
    | 0.9 if t < 10 mm  @ "eq. 2"
    | 1 otherwise  @ "eq. 3"
  let bond : MPa = root(4) * sqrt(f) with f in MPa gives MPa
  let Ny : kN = k * half * t * (fy(t, steel) + bond)  @ "eq. 4"
  limit wide : b >= 40 cm
  rule strength : N <= Ny
  exception easy to strength : eased < 1
  example "one" given t = 1 mm expect verdict is incomplete
"""
FRAME = """document frame "Frame"
provision brace
  input w : mm > 0
  input other : mm > 0
  input t : mm > 0 <= 40 mm
  demand P : kN >= 0
  use leg = steel.plate(b = w, t, f = 9 MPa)
  let Py : kN = 2 * leg.Ny
  let unrelated : mm = other
  rule holds : P <= Py
"""


@pytest.fixture
def library(tmp_path):
    def write(name, old="", new=""):
        (tmp_path / name).mkdir()
        assert not old or (STEEL + FRAME).count(old) == 1
        for file, text in (("steel.kitei", STEEL), ("frame.kitei", FRAME)):
            (tmp_path / name / file).write_text(text.replace(old, new) if old else text, "utf-8")
        return Shelf([tmp_path / name])

    return write


@pytest.fixture
def compared(library):
    return lambda old, new: changes(library("old"), library("new", old, new))


@pytest.mark.parametrize(
    ("old", "new", "name", "aspect"),
    [
        ("0.9 if", "0.85 if", "steel.plate.k", "coefficient"),
        ("0.9 if", "0.90000001 if", "steel.plate.k", "coefficient"),
        ("t < 10 mm", "t < 10 cm", "steel.plate.k", "threshold"),
        ("t < 10 mm", "t <= 10 mm", "steel.plate.k", "formula"),
        ("b / 2", "b / 3", "steel.half", "coefficient"),
        ("* 1.5", "* 1.6", "steel.root", "coefficient"),
        ("steel) + bond", "steel) - bond", "steel.plate.Ny", "formula"),
        ("f in MPa", "f in psi", "steel.plate.bond", "assumed"),
        ("gives MPa", "gives kPa", "steel.plate.bond", "assumed"),
        ("b >= 40 cm", "b >= 45 cm", "steel.plate.wide", "threshold"),
        ("limit wide :", "limit wide for k :", "steel.plate.wide", "governs"),
        ("limit wide", "tested wide", "steel.plate.wide", "kind"),
        ("N <= Ny", "N < Ny", "steel.plate.strength", "formula"),
        ("  limit wide : b >= 40 cm\n", "", "steel.plate.wide", "removed"),
        ("  exception easy to strength : eased < 1\n", "", "steel.plate.strength", "exceptions"),
        ("t < 2.0 * b", "t < b", "steel.plate.require", "added"),
        ("f : MPa > 0", "f : MPa > 1 MPa", "steel.plate.f", "domain"),
        ("default mild", "default high", "steel.plate.steel", "default"),
        ("demand N : kN >= 0", "input N : kN >= 0 optional", "steel.plate.N", "kind"),
        ("let k =", "let k unless given =", "steel.plate.k", "need"),
        ("eased : number", "eased : count", "steel.plate.eased", "type"),
        ("let Ny : kN", "let Ny : tf", "steel.plate.Ny", "type"),
        ('also "B"', 'also "D"', "steel.b", "headings"),
        ('mild ("軟鋼"), high', 'mild, high ("軟鋼")', "steel.grade", "options"),
        ("| 235", "| 240", "steel.fy", "cell"),
        ("| -", "| 295", "steel.fy", "cell"),
        ("| 40 |", "| 50 |", "steel.fy", "cell"),
        ("| mild | high", "| high | mild", "steel.fy", "cell"),
        ("t : mm step", "t : cm step", "steel.fy", "keys"),
        ("t : mm step", "t : mm linear", "steel.fy", "keys"),
        ("grade) : MPa", "grade) : ksi", "steel.fy", "cell"),
        ("f = 9 MPa", "f = 8 MPa", "frame.brace.leg.f", "coefficient"),
        ("b = w", "b = other", "frame.brace.leg.half", "formula"),
        ("f = 9 MPa", "f = 9 MPa, steel = high", "frame.brace.leg.steel", "formula"),
        ("  rule holds", "  result Py\n  rule holds", "frame.brace", "results"),
        ("provision brace", "provision strut", "frame.brace", "removed"),
    ],
)
def test_whatever_can_alter_a_result_is_a_change_of_meaning(compared, old, new, name, aspect):
    found = [(c.name, c.difference.aspect) for c in compared(old, new) if c.of_meaning]
    assert (name, aspect) in found


@pytest.mark.parametrize(
    ("old", "new", "aspect"),
    [
        ("0.9 if", "0.90 if", "spelling"),
        ("40 cm", "0.4 m", "spelling"),
        ("t < 2.0 * b", "t < 2 * b", "spelling"),
        ("f : MPa", "f : N/mm^2", "spelling"),
        ('"Half"', '"Half of it" / "半分"', "description"),
        ('"Width"', '"Breadth"', "heading"),
        ('"eq. 4"', '"eq. 5"', "citation"),
        ('"Half"', '"Half" as "h"', "symbol"),
        ('"Half"', '"Half" caution "Mind."', "notes"),
        ('"Half"', '"Half" inferred "So."', "provenance"),
        ("t = 1 mm", "t = 2 mm", "evidence"),
        ("b / 2", "b/2  # half\n", "layout"),
        ("2 * leg.Ny", "(2 * (leg.Ny))", "text"),
    ],
)
def test_layout_and_wording_are_apart(compared, old, new, aspect):
    assert [(c.difference.aspect, c.of_meaning) for c in compared(old, new)] == [(aspect, False)]


def test_a_change_is_told_once_with_what_lies_downstream_in_other_documents(compared):
    [change] = compared("0.9 if", "0.85 if")
    assert change.difference == ("coefficient", "0.9 if t < 10 mm", "0.85 if t < 10 mm")
    assert change.downstream == {"steel.plate": ["Ny", "strength"], "frame.brace": ["Py", "holds"]}


def test_a_function_that_a_used_provision_calls_is_told_once(compared):
    [change] = compared("sqrt(x) * 1.5", "sqrt(x) * half / b")
    assert change.name == "steel.root" and "Py" in change.downstream["frame.brace"]


def test_only_the_cell_that_changed_is_named(compared):
    [change] = compared("| 325", "| 330")
    assert change.difference[1:] == ("[0 ≤ t < 40, high] 325 MPa", "[0 ≤ t < 40, high] 330 MPa")


def test_a_limit_affects_what_it_governs(compared):
    [change] = compared("b >= 40 cm", "b >= 45 cm")
    assert {"Ny", "strength"} <= set(change.downstream["steel.plate"])
    assert change.downstream["frame.brace"] == ["leg.wide", "Py", "holds"]


@pytest.mark.parametrize(
    ("words", "name", "in_plate"),
    [
        ("k", "steel.plate.k", ["Ny", "strength"]),
        ("steel.plate.k", "steel.plate.k", ["Ny", "strength"]),
        ("steel.k", "steel.plate.k", ["Ny", "strength"]),
        ("steel.fy", "steel.fy", ["Ny", "strength"]),
        ("root", "steel.root", ["bond", "Ny", "strength"]),
        ("eq. 2", "steel eq. 2", ["k", "Ny", "strength"]),
        ("steel Eq.(2)", "steel eq. 2", ["k", "Ny", "strength"]),
        ("式（２）", "steel eq. 2", ["k", "Ny", "strength"]),
        ("表1", "steel table 1", ["Ny", "strength"]),
        ("steel.b", "steel.b", ["half", "Ny", "wide", "strength"]),
    ],
)
def test_uses_follows_a_name_or_a_clause_into_other_documents(library, words, name, in_plate):
    [found] = uses(library("one").documents(), words)
    dependents = {provision.name: steps for provision, steps in found.dependents().items()}
    assert found.subject.name == name
    assert sorted(dependents["steel.plate"]) == sorted(in_plate)
    assert {"Py", "holds"} <= set(dependents["frame.brace"])
    assert "unrelated" not in dependents["frame.brace"]


def test_uses_of_a_provision_a_section_and_an_unknown_name(library):
    documents = library("one").documents()
    for words in ("plate", "§1"):
        assert {p.name for p in uses(documents, words)[0].dependents()} == {"steel.plate", "frame.brace"}
    with pytest.raises(InputError, match="Did you mean 'half'"):
        uses(documents, "haf")
