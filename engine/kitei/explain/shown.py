"""A value as it is displayed, with just enough digits for what is said of it to be true."""

from typing import NamedTuple

from kitei.explain.words import TRUTHS
from kitei.model.operations import RELATIONS
from kitei.model.types import GROUP_BASE, GROUP_PARTS, NO_GROUP, Type
from kitei.units.showing import DIGITS, show_number, with_unit
from kitei.units.unit import ONE, Unit

ALL_DIGITS = 17


class Shown(NamedTuple):
    text: str
    """The digits, or the word for what is not a number."""
    unit: Unit = ONE
    numeric: bool = True
    japanese: str = ""

    def of(self, lang: str = "en") -> str:
        return self.japanese if lang == "ja" and self.japanese else with_unit(self.text, self.unit)

    @property
    def value(self) -> float:
        """What a reader takes it to be, in newtons and millimetres."""
        return float(self.text) * self.unit.factor


def show(value: float, type_: Type, digits: int = DIGITS) -> Shown:
    if type_.numeric:
        return show_in(value, type_.unit, digits)
    if type_.kind == "truth":
        return Shown(TRUTHS[bool(value)].en, ONE, False, TRUTHS[bool(value)].ja)
    if type_.kind == "choice":
        option = type_.choice.options[int(value)]
        return Shown(option.name, ONE, False, option.label("ja"))
    if value == NO_GROUP:
        return Shown("none", ONE, False, "なし")
    count, layers, size = (int(value) // place % GROUP_BASE for place in GROUP_PARTS.values())
    group = f"{count}-{type_.choice.names[size]}"
    return (
        Shown(group, ONE, False)
        if layers == 1
        else Shown(f"{group} ({layers} layers)", ONE, False, f"{group}（{layers}段）")
    )


def show_in(value: float, unit: Unit, digits: int = DIGITS) -> Shown:
    return Shown(show_number(value / unit.factor, digits), unit)


def digits_to_convert(value: float, unit: Unit, target: Unit, target_digits: int) -> int:
    """The digits in `unit` from which a reader gets what is shown in `target`."""
    wanted = show_in(value, target, target_digits)
    tries = range(target_digits, ALL_DIGITS)
    return next(
        (n for n in tries if show_in(show_in(value, unit, n).value, target, target_digits) == wanted),
        ALL_DIGITS,
    )


def digits_to_compare(left: float, relation: str, right: float, unit: Unit) -> int:
    """The digits with which a true relation also looks true: 2.5004 > 2.5, never 2.50 > 2.5."""
    for digits in range(DIGITS, ALL_DIGITS):
        if RELATIONS[relation](show_in(left, unit, digits).value, show_in(right, unit, digits).value):
            return digits
    return ALL_DIGITS
