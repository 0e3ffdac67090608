import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st

from kitei import InputError
from kitei.units.reading import read_quantity
from kitei.units.registry import UNITS
from kitei.units.showing import show_number
from kitei.units.unit import fit, parse_unit

KGF = 9.80665
PSI = 4.4482216152605 / 645.16


@pytest.mark.parametrize(
    ("typed", "expected", "in_newtons_and_millimetres"),
    [
        ("24 N/mm2", "MPa", 24),
        ("24N/㎟", "MPa", 24),
        ("２８９ｋｇ／ｃｍ２", "MPa", 2.89 * KGF),
        ("4,192 kg/cm²", "MPa", 41.92 * KGF),
        ("3000 psi", "MPa", 3000 * PSI),
        ("10,500㎟", "cm^2", 10500),
        ("5ｋＮ", "kN", 5000),
        ("5 kn", "kN", 5000),
        ("8.3 t", "kN", 8300 * KGF),
        ("8.3 tf", "kN", 8300 * KGF),
        ("2 kips", "kN", 8896.443230521),
        ("3 kNm", "kN*m", 3e6),
        ("3 kN·m", "kN*m", 3e6),
        ("3 t·m", "kN*m", 3e6 * KGF),
        ("12 in.", "mm", 304.8),
        ("1 000 mm", "mm", 1000),
        ("0.4 %", "%", 0.004),
        ("135°", "deg", 2.356194490192345),
        ("2.05×10⁵ MPa", "MPa", 205000),
        ("−5 kN", "kN", -5000),
    ],
)
def test_quantities_as_engineers_type_them(typed, expected, in_newtons_and_millimetres):
    number, unit = read_quantity(typed)
    assert number * fit(unit, parse_unit(expected)).factor == pytest.approx(
        in_newtons_and_millimetres, rel=1e-12
    )


@pytest.mark.parametrize(
    "typed",
    [
        "1,5 m",
        "1,50 m",
        "0,500 m",
        "nan MPa",
        "inf",
        "3 furlongs",
        "2 ton",
        "5 mPa",
        "1/2 in",
        "3-4 mm",
        "12①",
    ],
)
def test_what_could_be_misread_is_refused(typed):
    with pytest.raises(InputError):
        read_quantity(typed)


def test_a_decimal_comma_counts_only_where_the_file_uses_it():
    assert read_quantity("1,500 m", decimal_comma=True)[0] == 1.5
    assert read_quantity("1,500 m")[0] == 1500


def test_a_unit_of_another_kind_is_refused_by_name():
    with pytest.raises(InputError, match=r"Expected stress .* measures length"):
        fit(parse_unit("cm"), parse_unit("MPa"))


def test_every_unit_has_the_size_that_pint_gives_it():
    default = pint.UnitRegistry()
    bases = {"[length]": "mm", "[force]": "N", "[time]": "s", "[temperature]": "K", "[angle]": "rad"}
    bases["[celsius]"] = "degC"
    for symbol in UNITS:
        unit = parse_unit(symbol)
        name = unit.pint_name
        base = "*".join(bases[dimension] + f"**{power}" * (power != 1) for dimension, power in unit.dimension)
        assert unit.factor == pytest.approx(default.Quantity(1, name).m_as(base), rel=1e-12), symbol


@given(st.text(max_size=20) | st.text("0123456789.,e+- kNm/^²%()[]", max_size=12))
def test_any_text_is_a_quantity_or_a_clear_refusal(typed):
    try:
        number, _ = read_quantity(typed)
    except InputError as error:
        assert error.message("ja") != error.message("en")
    else:
        assert number == number


@given(st.floats(1e-30, 1e30))
def test_no_number_is_shown_as_zero_or_far_off(number):
    assert float(show_number(number)) == pytest.approx(number, rel=5.001e-4)
