import re

import pytest

from kitei.authoring.lint import lint
from kitei.model.shelf import Shelf
from members import FRAMES

CLEAN = """document d "Doc" / "文書" authors "A"
contains "eq. 1-2, table 1"
omit "table 1" "Test data." / "実験値。"
choice side : top, bottom
input b : mm > 0 "Width" / "幅" plausible 1 mm to 5 m
let half = b / 2 "Half" / "半分" @ "eq. 1"
provision p "Plate" / "板" @ "eq. 2"
  input at : side "Side" / "位置"
  limit narrow : half <= 10 mm and at is top "Narrow" / "狭い"
  example "within" given b = 20 mm, at = top expect narrow is pass
  example "beyond" like "within" given b = 21 mm expect narrow is out_of_scope
"""
SAID = '"A" / "あ" @ "eq. 1"'


@pytest.fixture
def linted(tmp_path):
    def run(text):
        (tmp_path / "d.kitei").write_text(text, "utf-8")
        documents = Shelf([tmp_path]).documents()
        return [(mistake.message, mistake.labels[0][0].text) for mistake in lint(documents, documents)]

    return run


def test_a_clean_document_and_the_bundled_ones(linted):
    assert linted(CLEAN) == []
    assert [mistake.render() for mistake in lint(Shelf().documents(), Shelf().documents())] == []


@pytest.mark.parametrize(
    ("old", "new", "message", "underlined"),
    [
        ("  limit", f"  input x : count {SAID}\n  limit", "nothing reads the input `x`", "x"),
        (
            "  limit",
            f"  input x : count {SAID} require x < 3 {SAID} limit",
            "nothing reads the input `x`",
            "x",
        ),
        ("let half", f"input x : count {SAID}\nlet half", "nothing reads the input `x`", "x"),
        ("let half", f"let x = 1 {SAID}\nlet half", "no provision uses `x`", "x"),
        ("let half", f"limit x : b < 1 m {SAID}\nlet half", "no provision uses `x`", "x"),
        ("let half", f"function f(u) = u {SAID}\nlet half", "no provision uses `f`", "f"),
        ("let half", f"table k(n : count) : number {SAID}\n| 1 | 2\nlet half", "no provision uses `k`", "k"),
        ("let half", "choice c : x, y\nlet half", "no provision uses `c`", "c"),
        ('"Narrow" / "狭い"', '"Narrow"', "this text is not in both languages", '"Narrow"'),
        (' / "実験値。"', ' / " "', "this text is not in both languages", '"Test data." / " "'),
        ('"Narrow" / "狭い"', "", "`narrow` has no description", "narrow"),
        ("b = 21 mm", "b = 19 mm", "no example lies beyond the limit `narrow`", "narrow"),
        ("b = 20 mm", "b = 22 mm", "no example lies within the limit `narrow`", "narrow"),
        (" plausible 1 mm to 5 m", "", "`b` has no plausible range", "b"),
        ("let half =", "let half : mm unless given =", "`half` has no plausible range", "half"),
        ("eq. 1-2,", "eq. 1-4,", "neither cited nor omitted: eq. 3, eq. 4", '"eq. 1-4, table 1"'),
    ],
)
def test_each_finding_is_underlined(linted, old, new, message, underlined):
    assert linted(CLEAN.replace(old, new)) == [(message, underlined)]


@pytest.mark.parametrize(("citation", "name"), [('@ "eq. 1"', "half"), ('@ "eq. 2"', "p")])
def test_a_provision_and_what_is_shared_need_a_citation(linted, citation, name):
    assert (f"`{name}` has no citation", name) in linted(CLEAN.replace(citation, ""))


def test_a_document_in_one_language_needs_no_translation(linted):
    assert linted(re.sub(r' / "[^"]*"', "", CLEAN)) == []


def test_a_provision_with_no_example(linted):
    assert linted(CLEAN.partition("  example")[0]) == [
        ("`d.p` has no example", "p"),
        ("no example lies within or beyond the limit `narrow`", "narrow"),
    ]


@pytest.mark.parametrize(
    ("type_", "asked"),
    [("% > 0 <= 100 %", True), ("kN", True), ("deg >= 90 deg <= 180 deg", False), ("number > 0", False)],
)
def test_a_plausible_range_is_asked_for_where_a_slip_fits_the_domain(linted, type_, asked):
    found = linted(f'document d "Doc" provision p input x : {type_} let y = 2 * x')
    assert (("`x` has no plausible range", "x") in found) == asked


def test_older_editions_conditions_lists_and_plots_draw_no_finding(linted):
    assert linted(FRAMES.read_text("utf-8")) == []


def test_an_input_that_only_a_plots_mark_or_a_condition_reads(linted):
    plot = 'plot half for b from 1 mm to 9 mm using "within" marking n * b against b'
    assert linted(f"{CLEAN}  input n : count {SAID}\n  {plot} {SAID}") == []
    assert linted(f"{CLEAN}  input n : count {SAID}\n  rule r : b > 1 mm when n > 1 {SAID}") == []


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("until 2025-03-31", "until 2025-03-30", "no `stocky` holds from 2025-03-31 until 2025-03-31"),
        ("sum(other.weight", "sum(weight", "each term of this `sum` is the current item's, not `other`'s"),
        ("given bearing = no", "given bearing = yes", "`structural` is false in no example"),
        ("weight = 6000 tf", "weight = 600 tf", "no example lies beyond the limit `light`"),
        ("given h = 9 m", "given h = 8 m", "no example lies beyond the limit `low`"),
        ("on 2005-01-01", "on 2015-01-01", "no example is of a day on which this `low` holds"),
        ('1.25  @ "Art. 9 para. 2"', "1.25", "`gamma` has no citation"),
        ('storeys  "Storeys" / "各階"', "storeys", "`storeys` has no description"),
        ("  result W", f"  list walls {SAID}\n    input n : count {SAID}", "nothing reads the list `walls`"),
        (
            "  include tie",
            "  see frames.tei, elsewhere.p\n  include tie",
            "there is no provision `frames.tei`",
        ),
    ],
)
def test_findings_in_a_code(linted, old, new, message):
    text = FRAMES.read_text("utf-8")
    assert old in text and message in [found for found, _ in linted(text.replace(old, new))]
