"""Where a finding is underlined."""

from kitei.syntax.source import Span


def name_in(statement: Span) -> Span:
    """The word after a statement's keyword."""
    keyword, name = statement.text.replace(":", " ").split()[:2]
    start = statement.start + statement.text.index(name, len(keyword))
    return Span(statement.source, start, start + len(name))
