"""What can be said of a cell without knowing its table: its plain text, its unit, its column's letters."""

from kitei.errors import InputError
from kitei.text import plain
from kitei.units.unit import ONE, Unit, fit, parse_unit

COUNTERS = ("本", "個", "組", "段", "束", "箇所", "ヶ所", "pcs", "nos", "ea")


def tidy(text: str) -> str:
    """Plain text on one line."""
    return " ".join(plain(text).split())


def read_unit(text: str) -> Unit:
    """A unit from a heading or a row of units, where a count may be marked as pieces."""
    return ONE if tidy(text).strip("[]()") in COUNTERS else parse_unit(text)


def is_unit(text: str, like: Unit | None = None) -> bool:
    try:
        unit = read_unit(text)
        if like:
            fit(unit, like)
    except InputError:
        return False
    return True


def letter(column: int) -> str:
    """A column's letters in a spreadsheet, from 0 for A."""
    return (letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)
