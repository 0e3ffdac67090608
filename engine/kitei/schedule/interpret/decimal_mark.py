"""Whether a file writes 1.5 or 1,5, which decides what 4,192 means."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from kitei.errors import InputError
from kitei.text import Text, plain, quoted

_NUMBER = re.compile(r"\d*[.,][\d.,]*\d")
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_POINT = re.compile(r"(\d*|[1-9]\d{0,2}(,\d{3})+)\.\d+|[1-9]\d{0,2}(,\d{3}){2,}")
_SWAP = str.maketrans(".,", ",.")


class DecimalMark(NamedTuple):
    comma: bool = False
    certain: bool = True
    """If not, a number that could be read either way is refused."""


def decimal_mark(texts: Iterable[str], separator: str | None, declared: str | None) -> DecimalMark:
    """Judged from the numbers that can be read only one way."""
    if declared is not None:
        if declared not in ("point", "comma", ".", ","):
            why = Text("The decimal mark is point or comma.", "小数点は point か comma で指定してください。")
            raise InputError("bad_argument", why.at(quoted(declared)))
        return DecimalMark(declared in ("comma", ","))
    points = commas = 0
    for text in texts:
        if (number := _number_in(text)) and not _EITHER_WAY.fullmatch(number):
            points += bool(_POINT.fullmatch(number))
            commas += bool(_POINT.fullmatch(number.translate(_SWAP)))
    if separator == ";":  # Excel parts cells with semicolons where the comma is the decimal mark
        return DecimalMark(commas > points, certain=bool(commas) != bool(points))
    if commas > points:
        return DecimalMark(True, certain=commas > 1 and not points)
    return DecimalMark(False, certain=not commas or (separator == "," and points > commas))


def reads_either_way(text: str) -> InputError | None:
    number = _number_in(text)
    if not _EITHER_WAY.fullmatch(number):
        return None
    small, large = number.replace(",", "."), re.sub("[.,]", "", number)
    why = Text(
        f"{quoted(text)} could be {small} or {large}, and the file's other numbers do not settle it. "
        "Add --decimal point or --decimal comma.",
        f"{quoted(text)} は {small} とも {large} とも読め、他の数値からも判別できません。"
        "--decimal point か --decimal comma を指定してください。",
    )
    return InputError("ambiguous_number", why)


def _number_in(text: str) -> str:
    match = _NUMBER.search(plain(text[:200]))
    return match[0] if match else ""
