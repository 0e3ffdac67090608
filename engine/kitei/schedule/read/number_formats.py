"""What a workbook's number format does to the meaning of the number that a cell stores."""

import functools
import re
from collections import Counter
from dataclasses import dataclass, field
from decimal import Decimal

from kitei.schedule.read.cell_text import COUNTERS, is_unit, tidy
from kitei.text import Text, plain

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[(?:\$([^\]-]*))?[^\]]*\]')

UNCALCULATED = Text(
    "The formula has no calculated value. Open the workbook in Excel, recalculate and save it.",
    "数式の計算結果が保存されていません。Excel で開いて再計算し、保存してください。",
)
DISGUISED = Text(
    "The cell's format changes the number's size, sign or unit, so its value is in doubt.",
    "表示形式が数値の桁、符号、単位のいずれかを変えているため、値が確定できません。",
)
STRUCK = Text("The cell is struck through, wholly or in part.", "セルの全体か一部に取り消し線があります。")
RAISED = Text(
    "The cell has a superscript or a subscript, which would be read as part of its value.",
    "上付きか下付きの文字があり、値の一部として読まれてしまいます。",
)
DATE = Text(
    "The cell holds a date or a time. Excel may have converted what was typed.",
    "セルが日付または時刻になっています。入力が Excel に変換された可能性があります。",
)
MERGED = Text(
    "The cell is merged with the one to its left, so it has no value of its own.",
    "左のセルと結合されているため、この列の値がありません。",
)


def error_value(shown: str) -> Text:
    return Text(f"The cell shows the error {shown}.", f"セルがエラー {shown} になっています。")


@dataclass
class Sheet:
    """A sheet's values, and what else it says about them. Rows and columns count from 0."""

    name: str
    hidden: bool = False
    values: list[list[object]] = field(default_factory=list)
    formats: dict[tuple[int, int], str] = field(default_factory=dict)
    """Only the formats that matter."""
    unusable: dict[tuple[int, int], tuple[str, Text]] = field(default_factory=dict)
    """Cells with no usable value: what to show for each, and why."""
    struck: set[tuple[int, int]] = field(default_factory=set)
    raised: Counter[tuple[int, int]] = field(default_factory=Counter)
    """How many superscripts and subscripts a cell has."""
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)
    """Top, left, bottom and right, inclusive."""
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)


@functools.lru_cache(maxsize=1024)
def matters(code: str) -> bool:
    """Whether this format shows a number as something other than itself."""
    return formatted(1, code) != "1"


def formatted(number: float, code: str) -> str | None:
    """The number with the words that its format shows, at full precision. None if it is disguised."""
    percent, disguised, prefix, unit = _meaning(code)
    if disguised:
        return None
    if percent:
        return f"{prefix}{Decimal(digits(number)).scaleb(2):f}%"
    return prefix + (" " if unit and is_unit(unit) else "").join([digits(number), unit])


def digits(number: float) -> str:
    """A stored number as Excel holds it to be: fifteen digits."""
    return f"{number + 0.0:.15g}"


@functools.lru_cache(maxsize=1024)
def _meaning(code: str) -> tuple[bool, bool, str, str]:
    """Whether it shows a percentage, whether it disguises the number, and its words before and after."""
    bare = _LITERAL.sub("", code).split(";")[0]
    sections = _LITERAL.sub(lambda literal: literal[0].replace(";", ""), code).split(";")
    prefix, suffix = map(_if_telling, _affixes(sections[0]))
    by_size = re.search(r"\[[<>=]", code) and len({_affixes(section) for section in sections}) > 1
    signed = tidy(prefix) in ("-", "▲", "△") or prefix[-1:].isdigit()
    return "%" in bare, bool(by_size or signed or re.search(r"[0#?],+(?![0#?,])", bare)), prefix, suffix


def _if_telling(affix: str) -> str:
    """Even words that are no unit stay: they may scale the number, and the cell must be refused."""
    mere_mark = tidy(affix) in (*COUNTERS, "φ", "Φ") or not re.search(r"[\w%‰°\"'′″▲△]|^-$", plain(affix))
    return "" if mere_mark else affix


def _affixes(section: str) -> tuple[str, str]:
    """The text that a format shows before and after the digits."""
    masked = _LITERAL.sub(lambda literal: " " * len(literal[0]), section)
    places = list(re.finditer("[0#?]|General", masked))
    parts = (section[: places[0].start()], section[places[-1].end() :]) if places else ("", "")
    before, after = (
        _LITERAL.sub(lambda text: text[1] or text[2] or text[3] or "", part).strip() for part in parts
    )
    return before, after
