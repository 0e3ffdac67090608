"""Pint quantities at the edge of the API, from any registry and to the application's."""

import functools
import math
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from kitei.errors import InputError
from kitei.text import Text, quoted
from kitei.units.registry import UNITS
from kitei.units.unit import Unit, parse_unit, unit_of

if TYPE_CHECKING:
    import pint

_SYMBOLS = {name: symbol for symbol, (_, name) in UNITS.items()}
_ROOTS = {name: _SYMBOLS[name] for name in ("meter", "gram", "kilogram", "second", "kelvin", "radian")}
_ROOTS |= {symbol: symbol for symbol in _ROOTS.values()}


def is_quantity(value: object) -> bool:
    return hasattr(value, "unit_items") and hasattr(value, "magnitude")


def from_quantity(quantity: Any) -> tuple[Any, Unit]:
    """The magnitude, a number or an array, and its unit."""
    if [name for name, _ in quantity.unit_items()] in (["degree_Celsius"], ["degree_Fahrenheit"]):
        return quantity.to("degree_Celsius").magnitude, parse_unit("°C")
    one = type(quantity)(1, quantity.units).to_root_units()
    root, own = _named(one, _ROOTS), _named(quantity, _SYMBOLS)
    # A registry may give a name another size, such as a foot of 303 mm.
    if own and (not root or math.isclose(own.factor, float(one.magnitude) * root.factor, rel_tol=1e-12)):
        return quantity.magnitude, own
    if not root:
        typed = quoted(quantity.units)
        why = Text(f"{typed} is not a unit that Kitei knows.", f"単位 {typed} は使えません。")
        raise InputError("unknown_unit", why)
    try:
        return quantity.to_root_units().magnitude, root
    except OverflowError:
        return math.inf, root


def declared_unit(unit: Any) -> Unit:
    """The unit that a caller names for plain numbers, as text or as a pint unit."""
    if not hasattr(unit, "dimensionality"):
        return parse_unit(str(unit))
    size, found = from_quantity(1 * unit)
    if size != 1:
        typed = quoted(unit)
        raise InputError(
            "unknown_unit", Text(f"{typed} cannot be declared.", f"単位 {typed} は指定できません。")
        )
    return found


def to_quantity(value: Any, unit: Unit) -> "pint.Quantity[Any]":
    """A value held in newtons and millimetres, as a quantity in `unit`."""
    import pint

    return pint.Quantity(value / unit.factor, _parsed(unit))


@functools.lru_cache(maxsize=256)
def _parsed(unit: Unit) -> Any:
    """Parsing a unit's name takes several times as long as a bound check. The result suits any registry."""
    import pint

    return pint.util.to_units_container(pint.Unit(unit.pint_name))


def _named(quantity: Any, symbols: dict[str, str]) -> Unit | None:
    items = list(quantity.unit_items())
    if any(name not in symbols for name, _ in items):
        return None
    return unit_of(tuple((symbols[name], Fraction(n).limit_denominator(1000)) for name, n in items))
