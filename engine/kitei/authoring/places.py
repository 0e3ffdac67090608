"""Where a finding is underlined."""

from kitei.syntax.source import Span
from kitei.syntax.tree import Node


def name_in(statement: Span) -> Span:
    """The word after a statement's keyword."""
    keyword, name = statement.text.replace(":", " ").split()[:2]
    start = statement.start + statement.text.index(name, len(keyword))
    return Span(statement.source, start, start + len(name))


def named(statement: Node) -> tuple[str, Span]:
    """Its name, or its keyword if it has none."""
    word = statement.find("NAME") or statement.parts[0]
    return word.text, word.span
