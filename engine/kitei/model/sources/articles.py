"""The clauses of a Japanese law or notice: as a provision cites them, and as a person types them."""

import re
import unicodedata
from typing import NamedTuple

_DIGITS = "〇一二三四五六七八九"
_POWERS = {"千": 1000, "百": 100, "十": 10}
_LETTERS = dict(zip("abcdefghijkl", "イロハニホヘトチリヌルヲ", strict=True))
_LATIN = {kana: letter for letter, kana in _LETTERS.items()}
_NUMBER = "[1-9][0-9]{0,3}"

_CITED = re.compile(
    rf"""(?P<source>Order|Notice\ {_NUMBER})?\ ?
    (?:Art\.\ ?(?P<article>{_NUMBER}(?:-{_NUMBER})*) | Part\ (?P<part>{_NUMBER}))?\ ?
    (?:para\.\ ?(?P<paragraph>{_NUMBER}))?
    (?:(?:item\ )?\((?P<item>{_NUMBER})\))? (?:\((?P<letter>[a-l])\))? (?:\((?P<point>{_NUMBER})\))?
    (?:\ (?P<detail>proviso|table(?:\ {_NUMBER})?))?
    (?:(?:\ ?[-–]\ ?|\ to\ )\(?(?P<last>[1-9][0-9]{{0,2}}|[a-l])\)?)?""",
    re.VERBOSE,
)
_TYPED = re.compile(
    rf"""(?:(?:建築基準法)?(?:施行)?令 | order
      | (?:notice|\S*告示?)\s*(?:no\.|第)?\s*(?P<source>{_NUMBER})号?)?\s*
    (?:(?:art(?:icle|\.)?\s*|第?(?={_NUMBER}\s*条))(?P<article>{_NUMBER}\s*条?(?:\s*[-の]\s*{_NUMBER})*)
      | (?:part\s*|第)(?P<part>{_NUMBER})(?![0-9]|\s*[項号]))?[\s,]*
    (?:(?:para(?:graph|\.)?\s*|第?(?={_NUMBER}\s*項))(?P<paragraph>{_NUMBER})\s*項?)?[\s,]*
    (?:(?:item\s*\(?|\(|第?(?={_NUMBER}\s*号))(?P<item>{_NUMBER})\s*[)号]?)?\s*
    (?:\(?(?P<letter>[a-l](?=\))|[{"".join(_LATIN)}])\)?)?\s*
    (?:\((?P<point>{_NUMBER})\))?\s*
    (?P<detail>proviso|ただし書き?|但し?書き?|(?:table|表)\s*[0-9]*)?""",
    re.VERBOSE,
)


class Clause(NamedTuple):
    """From the widest level to the narrowest. A level that is not named is empty."""

    source: str = ""
    """`Order` or `Notice 1793`, where the clause is in another text than the document's own."""
    article: str = ""
    """`77-2` is 第77条の2, which is no part of Art. 77."""
    part: str = ""
    """A notice's 第1."""
    paragraph: str = ""
    item: str = ""
    letter: str = ""
    point: str = ""
    detail: str = ""
    """`proviso`, or a table."""

    def english(self) -> str:
        numbered = {"Art.": self.article, "Part": self.part, "para.": self.paragraph}
        above = " ".join(f"{word} {number}" for word, number in numbered.items() if number)
        brackets = "".join(f"({each})" for each in (self.item, self.letter, self.point) if each)
        body = (above or "item " * bool(brackets)) + brackets
        return " ".join(filter(None, [self.source, body, self.detail]))

    def japanese(self) -> str:
        article, *branches = self.article.split("-")
        levels = Clause(
            "令" if self.source == "Order" else f"告示第{self.source.removeprefix('Notice ')}号",
            "の".join([f"第{article}条", *branches]),
            f"第{self.part}",
            f"第{self.paragraph}項",
            f"第{_in_kanji(int(self.item or 0))}号",
            _LETTERS.get(self.letter, ""),
            f"({self.point})",
            "ただし書" if self.detail == "proviso" else self.detail.replace("table", "表").replace(" ", ""),
        )
        return "".join(words for words, named in zip(levels, self, strict=True) if named)

    def key(self) -> str:
        """The first paragraph goes unnumbered where it is the only one, so an item implies it."""
        paragraph = self.paragraph or ("1" if self.item or self.detail else "")
        levels = self._replace(source=self.source.removeprefix("Notice ").removeprefix("Order"))
        named = zip("nasgilpd", levels._replace(paragraph=paragraph), strict=True)
        return "".join(f"{mark}{level.replace(' ', '')}/" for mark, level in named if level)

    def heading(self) -> "Clause":
        """The article or part that it belongs to, or the text that it is in if that is another."""
        return Clause(self.source) if self.source else Clause("", self.article, self.part)


class Cited(NamedTuple):
    clauses: list[Clause]
    japanese: str


def read_cited(text: str, before: Clause = Clause()) -> Cited | None:  # noqa: B008
    """One clause or a range. What it leaves out at its head is as in the clause `before` it."""
    if text[:1].isdigit() and (before.article or before.part):
        text = f"{'Art.' if before.article else 'Part'} {text}"
    match = _CITED.fullmatch(text)
    if not match or (text.startswith("(") and not before.item):
        return None
    written = Clause(*(match[level] or "" for level in Clause._fields))
    named = [index for index, level in enumerate(written) if level]
    if not named or written == Clause("Order"):
        return None
    kept = 1 if written.article or written.part else named[0]
    first = written if written.source else Clause(*before[:kept], *written[kept:])
    if not match["last"]:
        return Cited([first], written.japanese())
    narrowest = Clause._fields[named[-1]]
    clauses = [first._replace(**{narrowest: each}) for each in _run(written[named[-1]], match["last"])]
    end = Clause(**{narrowest: f"table {match['last']}" if written.detail else match["last"]})
    return Cited(clauses, f"{written.japanese()}〜{end.japanese()}") if clauses else None


def clause_key(typed: str) -> str:
    """The same text for every spelling of a clause, and empty for what is not one.

    `Art. 77(4)`, 第77条第四号, 第七十七条第四号 and ７７条４号 have one key. A clause lies within another
    just when its key starts with the other's.
    """
    folded = unicodedata.normalize("NFKC", typed[:200]).casefold()
    text = re.sub(f"[{_DIGITS}{''.join(_POWERS)}]+", lambda run: str(_from_kanji(run[0])), folded)
    match = _TYPED.fullmatch(" ".join(re.sub("[‐‑−]", "-", text).split()))
    if not match:
        return ""
    found = Clause(*(match[level] or "" for level in Clause._fields))
    # `(4)` alone is an equation, and `table 2` a table.
    if not any(found[:4]) and not (found.item and not text.lstrip().startswith("(")):
        return ""
    is_table = found.detail.startswith(("table", "表"))
    return found._replace(
        article="-".join(re.findall("[0-9]+", found.article)),
        letter=_LATIN.get(found.letter, found.letter),
        detail=re.sub("^[^0-9]+", "table" if is_table else "proviso", found.detail),
    ).key()


def _run(first: str, last: str) -> list[str]:
    if first.startswith("table "):
        return [f"table {number}" for number in _run(first.removeprefix("table "), last)]
    if first.isdecimal() and last.isdecimal():
        return [str(number) for number in range(int(first), int(last) + 1)]
    return [letter for letter in _LETTERS if first <= letter <= last] if first in _LETTERS else []


def _in_kanji(number: int) -> str:
    words = ""
    for word, power in _POWERS.items():
        times, number = divmod(number, power)
        words += _DIGITS[times] * (times > 1) + word * (times > 0)
    return words + _DIGITS[number] * (number > 0)


def _from_kanji(words: str) -> int:
    """Of 七十七, and of 七七."""
    total = digits = 0
    for word in words:
        if word in _POWERS:
            total, digits = total + (digits or 1) * _POWERS[word], 0
        else:
            digits = digits * 10 + _DIGITS.index(word)
    return total + digits
