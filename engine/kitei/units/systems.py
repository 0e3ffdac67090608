"""Telling SI from the gravitational and customary units that older sources print."""

from kitei.units.unit import Unit, unit_of

_FORCES_IN_SI = {
    "tf": ("kN",), "kip": ("kN",), "kgf": ("N",), "lbf": ("N",),
    "psi": ("N", "mm"), "ksi": ("N", "mm"), "psf": ("kN", "m"), "ksf": ("kN", "m"),
}  # fmt: skip
_LENGTHS_IN_SI = {"cm": "mm", "in": "mm", "ft": "m"}
_SI_FORCES = ("N", "kN", "MN", "Pa", "kPa", "MPa", "GPa")


def is_older(unit: Unit) -> bool:
    return any(symbol in (*_FORCES_IN_SI, "in", "ft") for symbol, _ in unit.terms)


def is_si_force(unit: Unit) -> bool:
    """Whether it holds a force or a stress in SI. A length alone does not tell the system."""
    return any(symbol in _SI_FORCES for symbol, _ in unit.terms)


def in_si(unit: Unit) -> Unit:
    """The unit that an engineer who works in kN and mm would write in its place."""
    terms = []
    for symbol, power in unit.terms:
        force, *per_area = _FORCES_IN_SI.get(symbol, (_LENGTHS_IN_SI.get(symbol, symbol),))
        terms += [(force, power), *((length, -2 * power) for length in per_area)]
    symbols = [symbol for symbol, _ in terms]
    if symbols == ["kN", "mm"] and terms[1][1] == 1:
        terms[1] = ("m", terms[1][1])
    changed = tuple(terms) != unit.terms  # measuring an unusual unit again would import pint
    return unit_of(tuple(terms)) if changed and len(set(symbols)) == len(symbols) else unit
