"""What stands below a table in a calculation sheet: a legend of its symbols, and who signed it when."""

import re

from kitei.schedule.interpret.headings import Vocabulary, key, split

SIGNING = (
    r"(?i)^\s*(?:(?:作成|設計|計算|構造設計|担当|確認|照査|検図|審査|検査|承認|改訂|発行|提出|記入)"
    r"(?:担当者|者名|者|年月日|日|印)?|日付|年月日|署名|捺印|氏名|印|"
    r"(?:prepared|designed|calculated|drawn|made|checked|reviewed|verified|approved|issued|signed)"
    r"(?: by| on)?|by|author|designer|engineer|checker|reviewer|approver|signature|date|rev\.?|revision)"
    r"\s*(?:[:：].*)?$"
)
"""A pattern for both Python and polars."""
_DATE = re.compile(r"[RH]?\d{1,4}([-/.])\d{1,2}\1\d{1,4}\b|[RH]?\d+年|\d{1,2}[ -][A-Z][a-z]{2,8}[ -,]+\d+")
_DEFINITION = re.compile(r"(.{1,30}?) ?[:=…] ?(.*)")


def is_date(text: str) -> bool:
    return bool(_DATE.match(text))


def is_signature(cells: list[str]) -> bool:
    """`cells` are those of the row that are filled."""
    return bool(re.match(SIGNING, cells[0]))


def is_legend(cells: list[str], vocabulary: Vocabulary) -> bool:
    """A symbol and what it means, as `b | Width | mm` or `b: width`. A header has symbols side by side."""
    if (defined := _DEFINITION.fullmatch(cells[0])) and defined[2]:
        cells = [defined[1], defined[2], *cells[1:]]
    symbol, *rest = (cell for cell in (cells[0].rstrip(":= "), *cells[1:]) if cell not in (":", "=", "…"))
    named = vocabulary.find(symbol)[0]
    if not rest or not (named or key(split(symbol).name) in vocabulary.calculated):
        return False
    meaning = vocabulary.find(rest[0])[0]
    return meaning <= named and not rest[0][0].isdigit()
