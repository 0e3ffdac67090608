"""Attributes as facts, under their 2.0 names whatever the version. Zero and empty mean not given."""

import math
import re
from collections.abc import Iterator, Mapping
from functools import cache, lru_cache

from kitei.building.facts import Fact, Origin, digits, least
from kitei.building.stbridge.parsing import Xml, bad_model, local_name
from kitei.text import Text, plain, quoted

# Each rewrites a name of 2.0 as 1.x or 2.1 has it.
_RENAMINGS = (
    (r"^N_band_direction_", "count_band_dir_"),
    (r"^N_band_direction_", "N_hoop_"),
    (r"^N_main_([XY])_1st$", r"N_\1"),
    (r"^N_", "count_"),
    (r"^(D|strength|pitch)_band$", r"\1_hoop"),
    (r"^(D|strength)_(main|2nd_main|band|stirrup)$", r"\1_reinforcement_\2"),
    (r"^(D|strength)_2nd_main$", r"\1_sub"),
    (r"^center_", "center_reinforcement_"),
    (r"^interval$", "interval_reinforcement"),
    (r"^width_([XY])$", r"D\1"),
    (r"^strength_concrete$", "concrete_strength"),
    (r"^isOutin$", "isOutIn"),
    (r"^t$", "depth"),
)
_BAR = re.compile(r"[A-Za-z]+(\d+(?:\.\d+)?)")
_BIG_LINE = 65535


@cache
def spellings(name: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys([name, *(re.sub(a, b, name) for a, b in _RENAMINGS)]))


def as_number(text: str) -> float | None:
    try:
        number = float(text)
    except ValueError:
        return None
    return number if math.isfinite(number) and "_" not in text else None


@lru_cache(maxsize=4096)
def _unless_zero(typed: str) -> str:
    text = plain(typed)
    return "" if as_number(text) == 0 else text


@lru_cache(maxsize=4096)
def _with_unit(text: str, unit: str) -> tuple[str, float | None]:
    number = as_number(text)
    return text if number is None else f"{digits(number)} {unit}".rstrip(), number


def coordinate(element: Xml, name: str, default: float | None = 0.0) -> float:
    """A position or an angle, in which zero is a value."""
    text = element.get(name, "").strip()
    number = as_number(text) if text else default
    if number is None or abs(number) > 1e12:
        what = f"{local_name(element)} {quoted(element.get('id', ''))}"
        why = Text(
            f"{name} of {what} is {quoted(text)}, which is no number.",
            f"{what} の {name} が数値ではありません。",
        )
        raise bad_model(why, line_of(element))
    return number


def line_of(element: Xml) -> int:
    """Past line 65,535, libxml2 gives the line on which the text after the tag ends. 0 is not known."""
    line = element.sourceline or 0
    if line < _BIG_LINE:
        return line
    text = element.text or (None if len(element) else element.tail)
    return line - text.count("\n") if text else 0


def inside(element: Xml, pattern: str) -> Iterator[Xml]:
    """The elements under this one whose names, without underscores, hold the pattern."""
    for found in element.iterdescendants("{*}*"):
        if _is_named(str(found.tag), pattern):
            yield found


@lru_cache(maxsize=4096)
def _is_named(tag: str, pattern: str) -> bool:
    return bool(re.search(pattern, tag.rpartition("}")[2].replace("_", "")))


def diameter(size: Fact | None) -> float:
    """The number in a bar's name, or 0."""
    return (size.number or 0.0) if size else 0.0


class Attributes:
    """Those of an element, and then of the elements around it as far as its section."""

    def __init__(self, element: Xml, section: Xml | None = None) -> None:
        self.id = (element if section is None else section).get("id", "")
        self.chain = [element]
        while section is not None and self.chain[-1] is not section:
            parent = self.chain[-1].getparent()
            assert parent is not None
            self.chain.append(parent)
        self._names = {name for each in self.chain for name in each.keys()}  # noqa: SIM118

    def text(self, name: str) -> Fact | None:
        names = spellings(name)
        if self._names.isdisjoint(names):
            return None
        for element in self.chain:
            for spelling in names:
                if (typed := element.get(spelling)) and (text := _unless_zero(typed)):
                    return Fact(
                        text, Origin("model", local_name(element), self.id, spelling, line_of(element))
                    )
        return None

    def number(self, name: str, unit: str = "") -> Fact | None:
        """What is no number is kept as it is, for a provision to refuse."""
        fact = self.text(name)
        if fact is None:
            return None
        value, number = _with_unit(fact.value, unit)
        return Fact(value, fact.origin, number)

    def length(self, name: str) -> Fact | None:
        return self.number(name, "mm")

    def count(self, name: str) -> float:
        """For adding up: 0 if it is not given, and NaN if it is no count."""
        fact = self.number(name)
        if fact is None:
            return 0
        return fact.number if fact.number and fact.number > 0 and fact.number % 1 == 0 else math.nan

    def flag(self, name: str) -> Fact | None:
        """Only a flag that is set says anything: exporters write false for what they do not know."""
        fact = self.text(name)
        return fact._replace(value="yes") if fact and fact.value.lower() in ("true", "1") else None

    def bar(self, name: str) -> Fact | None:
        """A size, whose number is the one in its name. Of alternating bars, the thinner."""
        fact = self.text(name)
        if fact is None:
            return None
        if (one := _BAR.fullmatch(fact.value)) and float(one[1]):
            return Fact(one[0].upper(), fact.origin, float(one[1]))
        sizes = [Fact(bar[0].upper(), fact.origin, float(bar[1])) for bar in _BAR.finditer(fact.value)]
        thinnest = least(sizes)
        if thinnest is None or _BAR.sub("", fact.value).strip(",+/ "):
            return fact
        if not thinnest.number:
            return None
        if len({size.value for size in sizes}) == 1:
            return thinnest
        note = Text(f"The thinner of {fact.value}.", f"{fact.value} のうち細い方。")
        return thinnest.noting(note, safe_side=True)

    def grade(self, name: str, size: Fact | None, by_size: Mapping[str, Fact]) -> Fact | None:
        fact = self.text(name) or (by_size.get(size.value) if size else None)
        named = {part.strip() for part in fact.value.split(",")} if fact else set()
        return fact._replace(value=named.pop()) if fact and len(named) == 1 else fact

    def concrete(self) -> Fact | None:
        fact = self.text("strength_concrete")
        return concrete(fact) if fact else None


def concrete(fact: Fact) -> Fact | None:
    """`Fc24` as a strength. `FC0` is not given."""
    match = re.fullmatch(r"(?:Fc)?[ =]*(\d+(?:\.\d+)?)", fact.value, re.IGNORECASE)
    if not match:
        return fact
    strength = float(match[1])
    return Fact(f"{digits(strength)} N/mm^2", fact.origin, strength) if strength else None


def group(count: float, size: Fact | None, origin: Origin) -> Fact | None:
    """Such as `12-D25`."""
    if not count or size is None:
        return None
    return Fact(f"{digits(count)}-{size.value}", origin, count if count > 0 else None)
