"""Kitei's own small pint registry: the source of every conversion factor and dimension.

Values are computed in newtons and millimetres. An angle is a dimension of its own, so that a
bare 135 is never taken for radians.
"""

import functools
from fractions import Fraction
from typing import Any

from kitei.cache import cached

Terms = tuple[tuple[str, Fraction], ...]
"""A product of powers, such as kgf·cm⁻²."""

Dimension = Terms
NUMBER: Dimension = ()
ANGLE: Dimension = (("[angle]", Fraction(1)),)
# A reading on the Celsius scale is a kind of its own, so that it is never scaled or taken for a difference.
TEMPERATURE: Dimension = (("[celsius]", Fraction(1)),)
TEMPERATURE_DIFFERENCE: Dimension = (("[temperature]", Fraction(1)),)

# symbol: (definition, the same unit in pint's default registry)
UNITS = {
    "mm": ("[length]", "millimeter"),
    "cm": ("10 * mm", "centimeter"),
    "m": ("1000 * mm", "meter"),
    "km": ("1000 * m", "kilometer"),
    "in": ("25.4 * mm", "inch"),
    "ft": ("304.8 * mm", "foot"),
    "N": ("[force]", "newton"),
    "kN": ("1000 * N", "kilonewton"),
    "MN": ("1000 * kN", "meganewton"),
    "kgf": ("9.80665 * N", "force_kilogram"),
    "tf": ("1000 * kgf", "force_metric_ton"),
    "lbf": ("0.45359237 * kgf", "force_pound"),
    "kip": ("1000 * lbf", "kip"),
    "Pa": ("N / m ** 2", "pascal"),
    "kPa": ("1000 * Pa", "kilopascal"),
    "MPa": ("N / mm ** 2", "megapascal"),
    "GPa": ("1000 * MPa", "gigapascal"),
    "psi": ("144 * lbf / ft ** 2", "pound_force_per_square_inch"),
    "ksi": ("1000 * psi", "kip_per_square_inch"),
    "psf": ("lbf / ft ** 2", "force_pound_per_square_foot"),
    "ksf": ("1000 * psf", "kip_per_square_foot"),
    "s": ("[time]", "second"),
    "min": ("60 * s", "minute"),
    "h": ("3600 * s", "hour"),
    "day": ("24 * h", "day"),
    "year": ("365.25 * day", "year"),
    "Hz": ("1 / s", "hertz"),
    "kg": ("N * s ** 2 / m", "kilogram"),
    "g": ("kg / 1000", "gram"),
    "t": ("1000 * kg", "metric_ton"),
    "lb": ("0.45359237 * kg", "pound"),
    "K": ("[temperature]", "kelvin"),
    "°C": ("[celsius]", "degree_Celsius"),
    "rad": ("[angle]", "radian"),
    "deg": ("3.14159265358979323846 / 180 * rad", "degree"),
    "%": ("0.01", "percent"),
    "‰": ("0.001", "permille"),
    "μ": ("0.000001", "ppm"),
}
SPELLED_OUT_FOR_PINT = {"psf": "(force_pound / foot ** 2)", "ksf": "(kip / foot ** 2)"}
"""Its default registry has no name for these."""
FORCES = ("N", "kN", "MN", "kgf", "tf", "lbf", "kip", "kg", "t", "lb")
LENGTHS = ("mm", "cm", "m", "in", "ft")

_DIMENSION_NAMES = {
    (0, 0): ("plain number", "無次元数", ""),
    (0, 1): ("length", "長さ", "mm"),
    (0, 2): ("area", "面積", "mm^2"),
    (0, 3): ("volume", "体積", "mm^3"),
    (0, 4): ("second moment of area", "断面二次モーメント", "mm^4"),
    (1, 0): ("force", "力", "kN"),
    (1, 1): ("moment", "モーメント", "kN*m"),
    (1, -1): ("force per length", "単位長さあたりの力", "kN/m"),
    (1, -2): ("stress", "応力度", "MPa"),
    (1, -3): ("unit weight", "単位体積重量", "kN/m^3"),
}
_OTHER_NAMES = {
    ANGLE: ("angle", "角度", "deg"),
    TEMPERATURE: ("temperature", "温度", "°C"),
    TEMPERATURE_DIFFERENCE: ("temperature difference", "温度差", "K"),
}


def measure(terms: Terms) -> tuple[float, Dimension]:
    """The size of a unit in newtons and millimetres, and its dimension."""
    return _common_units().get(terms) or _ask_pint(terms)


def product(left: Dimension, right: Dimension, exponent: Fraction | int = 1) -> Dimension:
    """The dimension of left · right^exponent."""
    container = _registry().UnitsContainer
    return _as_terms(container(dict(left)) * container(dict(right)) ** exponent)


def describe(dimension: Dimension) -> tuple[str, str, str]:
    """A dimension's English and Japanese names, and a usual unit for it if there is one."""
    if dimension in _OTHER_NAMES:
        return _OTHER_NAMES[dimension]
    powers = dict(dimension)
    key: Any = (powers.pop("[force]", 0), powers.pop("[length]", 0))
    if not powers and key in _DIMENSION_NAMES:
        return _DIMENSION_NAMES[key]
    if len(dimension) == 2 and key[0] and key[1] == -2 * key[0]:
        spelled = f"stress^({key[0]})"
    else:
        spelled = "·".join(name[1:-1] + ("" if n == 1 else f"^({n})") for name, n in dimension)
    return spelled, spelled, ""


def base_terms(dimension: Dimension) -> Terms:
    bases = {definition: symbol for symbol, (definition, _) in UNITS.items()}
    return tuple((bases[name], exponent) for name, exponent in dimension)


def _as_terms(container: Any) -> Terms:
    return tuple(sorted((name, Fraction(exponent)) for name, exponent in container.items() if exponent))


@functools.cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry(None, non_int_type=Fraction)
    for symbol, (definition, name) in UNITS.items():
        registry.define(f"{name} = {definition}" + (f" = {symbol}" if symbol.isalpha() else ""))
    return registry


def _ask_pint(terms: Terms) -> tuple[float, Dimension]:
    registry = _registry()
    unit = registry.Unit("")
    for symbol, exponent in terms:
        unit *= registry.Unit(UNITS[symbol][1]) ** exponent
    return float(registry.get_root_units(unit)[0]), _as_terms(unit.dimensionality)


@functools.cache
def _common_units() -> dict[Terms, tuple[float, Dimension]]:
    """Pint's answers for the usual units, kept on disk so that a plain check need not import it."""

    def ask() -> dict[Terms, tuple[float, Dimension]]:
        one = Fraction(1)
        usual: list[Terms] = [(), *(((symbol, one),) for symbol in UNITS)]
        usual += [((length, Fraction(n)),) for length in LENGTHS for n in (2, 3, 4)]
        usual += [((f, one), (x, Fraction(n))) for f in FORCES for x in LENGTHS for n in (1, -1, -2)]
        return {terms: _ask_pint(terms) for terms in usual}

    return cached("units", "", ask)
