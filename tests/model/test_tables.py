"""Tables with named columns, shared rows and catalogue names."""

import pytest

import kitei

PILES = """
table pile(name) : (A : cm^2, w : kg/m)
  | name                        | A    | w
  | "U11.8"                     | 11.8 | 9.26
  | "H-400×200×8×13", "H400x200" | 83.4 | -
input name : pile
let A : mm^2 = pile.A(name)
let w : kg/m = pile.w(name)
"""


@pytest.mark.parametrize(
    "typed", ["H-400×200×8×13", "H-400x200x8x13", "Ｈ－４００×２００×８×１３", "H400x200"]
)
def test_a_catalogue_name_as_people_type_it(written, typed):
    assert written(PILES).check({"name": typed})["A"].m == pytest.approx(8340)


def test_each_column_has_its_own_unit_and_its_own_empty_cells(written):
    provision = written(PILES)
    assert provision.check({"name": "U11.8"})["w"].m == pytest.approx(9.26)
    assert provision.check({"name": "H400x200"}).verdict == "out_of_scope"


@pytest.mark.parametrize("typed", ["U118", "U11.9", "H-400×200×8×12"])
def test_a_near_name_is_never_taken_for_it(written, typed):
    with pytest.raises(kitei.InputError, match="name"):
        written(PILES).check({"name": typed})


def test_a_row_serves_several_options_and_columns_interpolate(written):
    provision = written("""
        choice grade : a, b, c
        table F(g : grade, t : mm linear) : (long : MPa, short : MPa)
          | a, b | 10 | 100 | 150
          | a, b | 20 | 80  | 120
          | c    | 10 | 200 | 300
          | c    | 20 | 180 | 270
        input g : grade
        let f : MPa = F.short(g, 15 mm)
        rule named : g is not "c"
    """)
    assert [provision.check({"g": g})["f"].m for g in "abc"] == [135, 135, 285]
