"""Units as engineers spell them. Users' text never reaches pint's parser, which guesses."""

import functools
import re
from dataclasses import dataclass
from fractions import Fraction

from kitei.errors import InputError
from kitei.text import Text, did_you_mean, plain, quoted
from kitei.units.registry import (
    FORCES,
    LENGTHS,
    NUMBER,
    SPELLED_OUT_FOR_PINT,
    UNITS,
    Dimension,
    Terms,
    base_terms,
    describe,
    measure,
)

_SPELLINGS = {
    "°": "deg", "度": "deg", "degree": "deg", "degrees": "deg", "radian": "rad", "percent": "%",
    "inch": "in", "inches": "in", "feet": "ft", "foot": "ft", "meter": "m", "metre": "m",
    "kips": "kip", "lbs": "lb", "tonf": "tf", "tonne": "t", "sec": "s", "days": "day", "με": "μ",
    "years": "year", "yr": "year", "degC": "°C",
}  # fmt: skip
WEIGHTS = {"kg": "kgf", "t": "tf", "lb": "lbf"}
PLAIN_RATIOS = ("1", "-", "ratio", "dimensionless", "無次元")
_TERM = re.compile(r"([^\W\d_]+|°C|[%‰°])\.?(?:(?:\^|\*\*)?(-?[1-9])(?!\d))?")
_JOINER = re.compile(r"\s*[*·・⋅×.-]\s*|\s+|")
_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


@dataclass(frozen=True)
class Unit:
    terms: Terms
    factor: float
    dimension: Dimension
    text: str
    """For people: kgf/cm²."""
    ascii: str
    """For programs: kgf/cm^2, and 1 for a plain ratio."""

    @property
    def pint_name(self) -> str:
        named = ((SPELLED_OUT_FOR_PINT.get(symbol, UNITS[symbol][1]), n) for symbol, n in self.terms)
        return "*".join(name if n == 1 else f"{name}**{float(n):g}" for name, n in named)

    def __hash__(self) -> int:
        return hash(self.ascii)


ONE = Unit((), 1.0, NUMBER, "", "1")


@functools.lru_cache(maxsize=1024)
def unit_of(terms: Terms) -> Unit:
    factor, dimension = measure(terms)
    text = _spell(terms, "·", raised=True).replace("deg", "°")
    return Unit(terms, factor, dimension, text, _spell(terms, "*", raised=False) or "1")


def usual_unit(dimension: Dimension) -> Unit:
    """A unit in which to show a value whose author named none."""
    usual = describe(dimension)[2]
    return parse_unit(usual) if usual else unit_of(base_terms(dimension))


@functools.lru_cache(maxsize=1024)
def parse_unit(typed: str) -> Unit:
    text = plain(typed)
    if text[:1] + text[-1:] in ("[]", "()"):
        text = text[1:-1].strip()
    if text in PLAIN_RATIOS:
        return ONE
    above, *below = text.split("/")
    if not text or len(text) > 40:
        raise _unknown(typed)
    terms = [] if above.strip() == "1" else _read_product(above, typed)
    for part in below:
        divisor = _read_product(part.strip().removeprefix("(").removesuffix(")"), typed)
        if len(divisor) > 1 and not part.strip().startswith("("):
            raise _unknown(typed)  # N/mm·m could divide or multiply by m
        terms += [(symbol, -exponent) for symbol, exponent in divisor]
    if terms != [("°C", Fraction(1))]:  # per degree, it can only be a difference
        terms = [("K" if symbol == "°C" else symbol, exponent) for symbol, exponent in terms]
    return unit_of(tuple(terms))


@functools.lru_cache(maxsize=1024)
def fit(unit: Unit, expected: Unit) -> Unit:
    """`unit` as a unit of the expected kind. Where a force is expected, kg and t are kgf and tf."""
    if unit.dimension == expected.dimension:
        return unit
    weight = unit_of(tuple((WEIGHTS.get(symbol, symbol), n) for symbol, n in unit.terms))
    if weight.dimension == expected.dimension:
        return weight
    got, wanted = describe(unit.dimension), describe(expected.dimension)
    raise InputError(
        "wrong_dimension",
        Text(
            f"Expected {wanted[0]}{f' (such as {expected.text})' if expected.text else ''}, "
            f"but {quoted(unit.text or '1')} measures {got[0]}.",
            f"{wanted[1]}{f'（{expected.text} など）' if expected.text else ''}が必要ですが、"
            f"{quoted(unit.text or '1')} は{got[1]}の単位です。",
        ),
    )


def _read_product(text: str, typed: str) -> list[tuple[str, Fraction]]:
    text, at = text.strip(), 0
    terms: list[tuple[str, Fraction]] = []
    while match := _TERM.match(text, at):
        *leading, last = _symbols(match[1], typed)
        terms += [*((symbol, Fraction(1)) for symbol in leading), (last, Fraction(match[2] or 1))]
        if match.end() == len(text):
            return terms
        joiner = _JOINER.match(text, match.end())
        at = joiner.end() if joiner else match.end()
    raise _unknown(typed)


def _symbols(word: str, typed: str) -> tuple[str, ...]:
    words = unit_words()
    if word in words:
        return words[word]
    # Case is forgiven (KN, Mpa) except where it could be an SI prefix: mPa is not MPa.
    if len(word) > 1 and not re.fullmatch("m[A-Z].*|M[mg]|mn.*|nm", word):
        for known, symbols in words.items():
            if known.casefold() == word.casefold():
                return symbols
    if word.casefold() in ("ton", "tons"):
        why = Text("A ton has several sizes: write tf or kN.", "ton は曖昧です。tf か kN と書いてください。")
        raise _unknown(typed, why)
    raise _unknown(typed, did_you_mean(word, _same_size_as(word)))


def _same_size_as(word: str) -> list[str]:
    """The spellings that a word may be a slip for. One letter more, less or other is often another unit."""
    spelled_out = [name for name in _SPELLINGS if len(name) > 4 and name[:3] == word[:3].casefold()]
    return spelled_out + [symbol for symbol in UNITS if len(word) > 2 and sorted(symbol) == sorted(word)]


@functools.cache
def unit_words() -> dict[str, tuple[str, ...]]:
    moments = {force + length: (force, length) for force in FORCES for length in LENGTHS}
    return {**moments, **{word: (symbol,) for word, symbol in (_SPELLINGS | {s: s for s in UNITS}).items()}}


def _unknown(typed: str, hint: Text = Text()) -> InputError:  # noqa: B008 (Text is immutable)
    why = Text(f"{quoted(typed)} is not a unit that Kitei knows.", f"単位 {quoted(typed)} は使えません。")
    return InputError("unknown_unit", why.then(hint))


def _spell(terms: Terms, times: str, raised: bool) -> str:
    def power(symbol: str, n: Fraction) -> str:
        if n == 1:
            return symbol
        if n.denominator != 1:
            return f"{symbol}^({n})"
        return symbol + str(n).translate(_RAISED) if raised else f"{symbol}^{n}"

    above = [power(symbol, n) for symbol, n in terms if n > 0]
    if not above:
        return times.join(power(symbol, n) for symbol, n in terms)
    return "/".join([times.join(above), *(power(symbol, -n) for symbol, n in terms if n < 0)])
