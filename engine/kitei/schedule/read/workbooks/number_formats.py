"""What a workbook's number format does to the meaning of the value that a cell stores.

A format may round the number, group its digits, or put words round it. Whatever else it does disguises it.
"""

import functools
import operator
import re
from decimal import Decimal
from typing import NamedTuple

from kitei.schedule.read.cell_text import COUNTERS, is_unit, tidy
from kitei.text import plain

_TOKEN = re.compile(
    r"""
      "(?P<quoted>[^"]*)" | \\(?P<escaped>.) | \[\$(?P<currency>[^\]-]*)[^\]]*\]
    | (?P<padding>[_*].)
    | \[(?P<relation>[<>=]{1,2})\ *(?P<bound>-?\d*\.?\d+(?:e[-+]?\d+)?)\]
    | (?P<elapsed>\[(?:h+|m+|s+)\])
    | (?P<colour>\[(?:red|blue|green|magenta|cyan|yellow|color\ ?\d+|赤|青)\]) | (?P<setting>\[[^\]]*\])
    | (?P<digit>[0\#?@]|general|standard|g/標準)
    | (?P<denominator>(?<=[0\#?])/[1-9]\d*) | (?P<exponent>(?<=[0\#?.])e[-+]) | (?P<bare>.)
    """,
    re.VERBOSE | re.IGNORECASE | re.DOTALL,
)
# In a section's skeleton, 0 is a digit's place, g a comma that is mere text, and x any other text.
_NUMBER = re.compile(r"(0+(,0+|(g00)*[g ]000)*)?(\.0*)?(E0+)?|([0,]+ +)?0+ */ *0+")
_SKELETON = {",": "g", " ": " ", "\xa0": " ", "\u202f": " ", "'": " "}
_SIGNS = "-−－▲△"
_RELATIONS = {
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "<>": operator.ne,
}  # fmt: skip


class _Section(NamedTuple):
    """The part of a format for one kind of value: positive, negative, zero or text."""

    prefix: str
    suffix: str
    percent: bool
    shows_value: bool
    shows_zero: bool
    disguised: bool
    date: bool
    marks_sign: bool
    condition: tuple[str, float] | None
    for_text: bool

    @property
    def words(self) -> tuple[str, str, bool]:
        return _if_telling(self.prefix.strip(_SIGNS + "() ")), self.suffix.strip(_SIGNS + "() "), self.percent


@functools.lru_cache(maxsize=1024)
def matters(code: str) -> bool:
    """Whether this format shows some value as something other than itself."""
    altered = any(formatted(number, code) != digits(number) for number in (1, -1))
    conditional = any(section.condition for section in _sections(code))
    return altered or conditional or is_date(code) or hides_zero(code) or formatted_text("a", code) != "a"


def hides_zero(code: str) -> bool:
    sections = [section for section in _sections(code)[:3] if not section.for_text]
    return bool(sections) and not sections[2 if len(sections) == 3 else 0].shows_zero


@functools.lru_cache(maxsize=1024)
def is_date(code: str) -> bool:
    return any(section.date for section in _sections(code))


def formatted(number: float, code: str) -> str | None:
    """The number with the words that its format shows, at full precision. None if it is disguised."""
    section = _section_for(number, _sections(code))
    if section is None or section.disguised or not section.shows_value:
        return None
    prefix, unit = _if_telling(section.prefix), _if_telling(section.suffix)
    if re.search(rf"^\W*[{_SIGNS}]\W*$|[\d.,]$", tidy(section.prefix)) or re.match(r"[.,]?\d", tidy(unit)):
        return None
    if section.percent:
        return f"{prefix}{Decimal(digits(number)).scaleb(2):f}%"
    return prefix + (" " if unit and is_unit(unit) else "").join([digits(number), unit])


def formatted_text(text: str, code: str) -> str | None:
    """Text with the words that its format shows round it. None if the format shows something else."""
    sections = _sections(code)
    section = sections[-1]
    if not section.for_text:
        return None if len(sections) > 3 else text
    return _if_telling(section.prefix) + text + _if_telling(section.suffix)


def digits(number: float) -> str:
    """A stored number as Excel holds it to be: fifteen digits."""
    return f"{number + 0.0:.15g}"


def _section_for(number: float, sections: tuple[_Section, ...]) -> _Section | None:
    """The section whose words go with this number, or None if the format leaves that in doubt."""
    numeric = [section for section in sections[:3] if not section.for_text] or [sections[0]]
    first = numeric[0]
    if any(section.condition for section in numeric):
        showing = [section for section in numeric if section.shows_value]
        if len({section.words for section in showing}) != 1:
            return None
        if number == 0:
            return showing[0]
        return next((section for section in numeric if _holds(section.condition, number)), None)
    if number >= 0 or len(numeric) == 1:
        return first  # a zero that is shown as a dash is still zero
    negative = numeric[1]
    sound = negative.shows_value and negative.marks_sign and not negative.disguised
    return first if sound and negative.words == first.words else None


def _holds(condition: tuple[str, float] | None, number: float) -> bool:
    return condition is None or bool(_RELATIONS.get(condition[0], operator.eq)(number, condition[1]))


@functools.lru_cache(maxsize=1024)
def _sections(code: str) -> tuple[_Section, ...]:
    parts: list[list[re.Match[str]]] = [[]]
    for token in _TOKEN.finditer(code or "General"):
        if token["bare"] == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    return tuple(map(_section, parts))


def _section(tokens: list[re.Match[str]]) -> _Section:
    places = [at for at, token in enumerate(tokens) if token["digit"] or token["denominator"]]
    start, end = (places[0], places[-1] + 1) if places else (0, 0)
    if start and tokens[start - 1]["bare"] == ".":
        start -= 1
    while 0 < end < len(tokens) and tokens[end]["bare"] in (".", ","):
        end += 1
    prefix, suffix = ("".join(map(_shown, part)).strip() for part in (tokens[:start], tokens[end:]))
    bare = "".join(token["bare"] or "" for token in tokens).lower()
    conditions = [(token["relation"], float(token["bound"])) for token in tokens if token["relation"]]
    rescaled = "%" in bare and (bare.count("%") > 1 or bool(re.search("[%‰]", plain(prefix + suffix))))
    return _Section(
        prefix=prefix,
        suffix=suffix,
        percent="%" in bare,
        shows_value=bool(places),
        shows_zero=bool(prefix or suffix) or any(token["digit"] not in (None, "#", "?") for token in tokens),
        disguised=rescaled or not _NUMBER.fullmatch("".join(map(_skeleton, tokens[start:end]))),
        date=any(t["elapsed"] for t in tokens)
        or bool(re.search("[ymdhs]" if places else "[abdeghmrsy]", bare)),
        marks_sign=any(t["colour"] for t in tokens) or any(sign in prefix + suffix for sign in _SIGNS + "("),
        condition=conditions[0] if conditions else None,
        for_text=any(token["digit"] == "@" for token in tokens),
    )


def _shown(token: re.Match[str]) -> str:
    return token["quoted"] or token["escaped"] or token["currency"] or (token["bare"] or "").replace("%", "")


def _skeleton(token: re.Match[str]) -> str:
    if token["bare"] in (".", ",", "/"):
        return token[0]
    if token["digit"] or token["denominator"] or token["exponent"]:
        return "0" if token["digit"] else "/0" if token["denominator"] else "E"
    return "".join(_SKELETON.get(char, "x") for char in _shown(token))


@functools.lru_cache(maxsize=1024)
def _if_telling(affix: str) -> str:
    """Even words that are no unit stay: they may scale the number, and the cell must be refused."""
    telling = re.search(r"[\w%‰°\"'′″▲△<>≤≥≦≧±~〜]|^-$", plain(affix))
    return affix if telling and tidy(affix) not in (*COUNTERS, "φ", "Φ") else ""
