"""The syntax tree. A node's kind is the name of its rule or token in grammar/kitei.lark."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from kitei.syntax.source import Span
from kitei.text import Text

STRING_OR_COMMENT = r'"(?:[^"\\]|\\.)*"|#[^\n]*'


@dataclass(frozen=True, eq=False)
class Node:
    kind: str
    span: Span
    children: tuple["Node", ...] = ()
    """The parts that carry meaning: sub-rules and named tokens."""
    parts: tuple["Node", ...] = ()
    """The children together with keywords and punctuation, in the order of the text."""
    within: str = ""
    """For a statement that is indented under a list, that list."""
    siblings: frozenset[str] = frozenset()
    """The names that each item of that list has of its own."""

    @property
    def text(self) -> str:
        return self.span.text

    @property
    def name(self) -> str:
        return self.one("NAME").text

    def all(self, *kinds: str) -> list["Node"]:
        return [child for child in self.children if child.kind in kinds]

    def find(self, *kinds: str) -> "Node | None":
        return next((child for child in self.children if child.kind in kinds), None)

    def one(self, *kinds: str) -> "Node":
        return self.all(*kinds)[0]

    def walk(self) -> Iterator["Node"]:
        """This node and all below it, in the order of the text."""
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending += reversed(node.parts)

    def tokens(self) -> list["Node"]:
        return [node for node in self.walk() if not node.parts]

    def said(self) -> list[str]:
        """Its tokens, whatever their layout."""
        return [token.word() for token in self.tokens()] + [f"within {self.within}"] * bool(self.within)

    def word(self) -> str:
        """What a token says, with or without quotes."""
        return self.string() if self.kind == "STRING" else self.text

    @property
    def is_field(self) -> bool:
        """Whether, under a list, this statement names something that each item has."""
        return self.kind in ("input", "let", "use") or self.find("CONFIRM") is not None

    def string(self) -> str:
        """What a STRING token says."""
        # Japanese has no spaces between words, so a line break within it reads as nothing.
        joined = re.sub(r"(?<=[^\x00-\u2fff])[ \t]*\n\s*|\n\s*(?=[^\x00-\u2fff])", "", self.text[1:-1])
        return re.sub(r'\\(["\\])', r"\1", re.sub(r"[ \t]*\n\s*", " ", joined))

    def words(self) -> Text:
        """What a `text` node says, in each language."""
        return Text(*(string.string() for string in self.all("STRING")))


FORMULAS = (
    "cases", "solve", "integrate", "disjunction", "conjunction", "inverse", "comparison", "membership",
    "binary", "terms", "negative", "number", "name", "call", "brackets", "required", "aggregate", "quoted",
)  # fmt: skip
