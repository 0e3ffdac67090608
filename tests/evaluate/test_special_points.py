import math

import numpy as np
import pandas as pd
import pint
import pytest

import kitei
from kitei.api.table import check_table


def both_ways(provision, name, x, unit):
    """The value for one member and in an array, or None."""
    one = provision.check({"x": f"{x!r} [{unit}]"})
    many = check_table(provision._provision, {"x": np.array([x, x])}, {"x": unit})[name].magnitude[0]
    assert (name in one) == (many == many)
    if name in one:
        assert many == pytest.approx(one[name].magnitude, rel=1e-12, abs=0)
        return one[name].magnitude
    return None


@pytest.mark.parametrize(
    ("formula", "x", "unit", "expected"),
    [
        ("tan(x)", 90, "deg", None),
        ("tan(x)", -270, "deg", None),
        ("tan(x)", 180, "deg", 0),
        ("tan(x)", 45, "deg", 1),
        ("cos(x)", 90, "deg", 0),
        ("sin(x)", 540, "deg", 0),
        ("sin(x)", 1e-12, "rad", 1e-12),
        ("1 / cos(x)", 90, "deg", None),
        ("1 / ln(x * 49)", 1 / 49, "1", None),
        ("1 / log10(x * 49)", 1 / 49, "1", None),
        ("acos(x * 3 / 0.3)", 0.1, "1", 0),
        ("asin(0 - x * 3 / 0.3)", 0.1, "1", -90),
        ("acos(x)", 1.001, "1", None),
        ("acos(x)", 0.5, "1", 60),
        ("acosh(x * 49)", 1 / 49, "1", 0),
        ("atanh(x * 49)", 1 / 49, "1", None),
        ("normal_quantile(x * 49)", 1 / 49, "1", None),
        ("atan2(x, 0 - x)", 2, "1", 135),
        ("atan2(x, x)", 0, "1", None),
        ("sinh(x) + cosh(x)", 1, "1", math.e),
        ("tanh(x)", math.log(3) / 2, "1", 0.5),
        ("asinh(x)", 0.75, "1", math.log(2)),
        ("round(x)", 2.5, "1", 3),
        ("round(x)", -2.5, "1", -3),
        ("round(x)", 2.49, "1", 2),
        ("round(x * 100)", 1.005, "1", 101),
        ("(solve z from -1 to 2 where z * x = 0)", 0.3, "1", 0),
        ("(integrate z * x for z from -1 to 1)", 0.3, "1", 0),
        ("(solve z from -2 to 3 where z ^ 3 = z * x)", 1, "1", None),
        ("(solve z from 0 to 2 where z * z = z * x)", 1, "1", None),
        ("(solve z from 0.5 to 3 where z ^ 3 = z * x)", 1, "1", 1),
    ],
)
def test_noise_decides_nothing(written, formula, x, unit, expected):
    provision = written(f"input x : {'number' if unit == '1' else unit}\nlet y = {formula}")
    found = both_ways(provision, "y", float(x), unit)
    assert found == (None if expected is None else pytest.approx(expected, rel=1e-9, abs=0))


def test_several_roots_are_named_as_the_cause(written):
    result = written("let y = solve z from -2 to 3 where z ^ 3 = z").check({})
    assert result.verdict == "out_of_scope"
    assert "more than one solution" in result.to_text()


@pytest.mark.parametrize(
    "nothing", [np.ma.masked, np.ma.array(5.0, mask=True), pd.NA, pd.NaT, pint.Quantity(np.ma.masked, "kN")]
)
def test_what_another_library_calls_missing_is_not_given(written, nothing):
    provision = written("demand Q : kN\nrule r : Q <= 1 kN")
    assert provision.check({"Q": nothing}).verdict == "computed"
    assert provision.bind({"Q": "kN"})(Q=nothing).verdict == "computed"


def test_a_temperature_is_not_a_difference(written):
    provision = written("""
        input T : °C
        input rise : K
        input alpha : 1/°C
        let peak = T + rise
        let strain = alpha * (peak - 20 °C)
        rule warm : T >= -5 °C
    """)
    given = {"T": "25℃", "rise": "15 K", "alpha": "1e-5 1/K"}
    result = provision.check(given)
    assert result["peak"].m_as("K") == pytest.approx(313.15)
    assert result["strain"].magnitude == pytest.approx(2e-4)
    assert provision.check(given | {"T": pint.Quantity(14, "degF")}).verdict == "fail"
    for slip in ({"T": "298 K"}, {"rise": "15 °C"}):
        with pytest.raises(kitei.InputError, match="temperature difference"):
            provision.check(given | slip)
    for formula in ("2 * T", "T + T"):
        with pytest.raises(kitei.ProvisionError, match="only be compared, or shifted"):
            written(f"input T : °C\nlet y = {formula}")


def test_units_of_codes(written):
    provision = written("""
        input w : psf
        input life : year
        input phi : 1/mm
        let load : ksf = w
        let days : day = life
        let radius : mm = 1 / phi
    """)
    result = provision.check({"w": "500 psf", "life": "50 years", "phi": "0.5 1/m"})
    assert result["load"].m_as("Pa") == pytest.approx(500 * 47.880259)
    assert result["days"].magnitude == 18262.5
    assert result["radius"].magnitude == pytest.approx(2000)


@pytest.mark.parametrize("unit", ["plf", "pcf", "mPa", "dm", "hPa", "kgN", "°F", "yd", "month", "millimeter"])
def test_no_hint_names_a_unit_of_another_size(written, unit):
    with pytest.raises(kitei.InputError) as refused:
        written("input x : mm").check({"x": f"1 {unit}"})
    assert "Did you mean" not in str(refused.value)


def test_an_authors_table_takes_the_place_of_a_newer_function(written):
    provision = written("table round(n : count) : number\n| 1 | 7\nlet y = round(1)")
    assert provision.check({})["y"].magnitude == 7
