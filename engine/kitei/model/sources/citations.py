"""Citations such as `eq. 1-3, table 4` or `Art. 77(4)`: what they name, and how they read in Japanese."""

import functools
import re
from collections.abc import Iterator
from typing import NamedTuple

from kitei.model.sources.articles import Clause, read_cited

_PART = re.compile(
    r"(eq\.|table|fig\.|rule|§)?s?\s*([0-9①-⑳][0-9A-Za-z.′'()]*)(?:\s*[-–]\s*([0-9]{1,3}|[①-⑳]))?"
)
_JAPANESE = {"eq.": "式({})", "table": "表{}", "fig.": "図{}", "rule": "規定{}", "§": "{}節", "": "{}"}


class _Part(NamedTuple):
    """What stands between two commas."""

    items: list[str]
    japanese: str


def items(citation: str) -> list[str]:
    """Each thing cited, in full and with ranges spelled out: eq. 1, eq. 2, eq. 3, table 4."""
    return [item for part in _parts(citation) for item in part.items]


@functools.lru_cache(maxsize=1024)  # a shared statement is read for each provision that borrows it
def in_japanese(citation: str) -> str:
    return "、".join(part.japanese for part in _parts(citation))


def _parts(citation: str) -> Iterator[_Part]:
    """A bare number is of the kind before it. Other words have no kind, and stay as they are."""
    kind, before = "", Clause()
    for part in filter(None, map(str.strip, citation.split(","))):
        if cited := read_cited(part, before):
            kind, before = "", cited.clauses[-1]
            yield _Part([clause.english() for clause in cited.clauses], cited.japanese)
            continue
        match = _PART.fullmatch(part)
        kind, before = (match[1] or kind) if match else "", Clause()
        yield _numbered(kind, match[2], match[3] or "") if match and kind else _Part([part], part)


def _numbered(kind: str, first: str, last: str) -> _Part:
    numbers = [first]
    if last.isdecimal() and first.isdecimal() and len(first) <= 3:
        numbers = [str(number) for number in range(int(first), int(last) + 1)]
    elif len(first) == len(last) == 1 and first >= "①":
        numbers = [chr(code) for code in range(ord(first), ord(last) + 1)]
    elif last:
        numbers = [f"{first}-{last}"]
    japanese = "〜".join(_JAPANESE[kind].format(end) for end in (first, last) if end)
    return _Part([kind + " " * (kind != "§") + number for number in numbers], japanese)
