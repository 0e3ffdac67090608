"""Reading a day as people and programs give it."""

import datetime
import re

from kitei.errors import InputError
from kitei.text import Text, plain, quoted

_DAY = re.compile(r"([0-9]{4}) ?[-/.年] ?([0-9]{1,2}) ?[-/.月] ?([0-9]{1,2}) ?日?(?:[ T]00:00(?::00)?)?")
_ERA_YEAR = re.compile(r"^(令和|平成|昭和|[RHS]) ?([1-9][0-9]?|0[1-9]|元)(?![0-9])")
BEFORE_ERA = {"令和": 2018, "R": 2018, "平成": 1988, "H": 1988, "昭和": 1925, "S": 1925}


def read_date(typed: object, name: str = "on") -> datetime.date | None:
    """The year comes first, since 04/01 is April in one country and January in another."""
    if isinstance(typed, datetime.date) and typed == typed:  # pandas' NaT is a date, and unlike itself
        return datetime.date(typed.year, typed.month, typed.day)
    if typed is None:
        return None
    match = _DAY.fullmatch(_ERA_YEAR.sub(_western_year, plain(str(typed)[:40])))
    try:
        return datetime.date(*map(int, match.groups() if match else (0, 0, 0)))
    except ValueError:
        why = Text(
            f"{quoted(typed)} is not a date such as 2025-04-01.",
            f"{quoted(typed)} は日付として読めません。2025-04-01 のように書いてください。",
        )
        raise InputError("not_a_date", why.at(name), name) from None


def _western_year(match: re.Match[str]) -> str:
    return str(BEFORE_ERA[match[1]] + int(match[2].replace("元", "1")))
