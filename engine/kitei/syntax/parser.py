"""Parsing with lark, within stated limits, and carrying on after a mistake to find the next."""

import functools
import io
import re

import lark

from kitei.cache import cached
from kitei.files import data_folder
from kitei.syntax.advice import advice
from kitei.syntax.nesting import nested
from kitei.syntax.source import Mistake, Source, Span
from kitei.syntax.tree import STRING_OR_COMMENT, Node
from kitei.text import closest, quoted

DEEPEST = 60
MOST_MISTAKES = 10

_TOKEN_NAMES = {
    "NAME": "a name",
    "NUMBER": "a number",
    "DATE": "a date such as 2025-04-01",
    "UNIT": "a unit",
    "STRING": "text in double quotes",
    "RELATION": "a comparison",
    "OVER": "'/'",
    "MARK": "'*'",
    "EMPTY": "'-'",
    "PLUS_MINUS": "'±'",
    "$END": "the end of the file",
}


def parse(source: Source) -> tuple[list[Node], list[Mistake]]:
    """The statements that could be read, and a mistake for each that could not."""
    if mistake := _too_many_brackets(source):
        return [], [mistake]
    text = source.text
    mistakes: list[Mistake] = []
    while len(mistakes) < MOST_MISTAKES:
        try:
            tree = _parser().parse(text)
        except lark.UnexpectedInput as error:
            mistake, start, end = _diagnose(error, source, text)
            mistakes.append(mistake)
            # Blank the faulty statement, so that every other keeps its place.
            text = text[:start] + re.sub(r"[^\n]", " ", text[start:end]) + text[end:]
            continue
        statements = []
        for statement in tree.children:
            try:
                statements.append(_statement(statement, source))
            except Mistake as too_deep:
                mistakes.append(too_deep)
        return nested(statements), mistakes
    return [], mistakes


@functools.cache
def _parser() -> lark.Lark:
    """Its tables take longer to make than most libraries do to read, so they are kept on disk."""

    def tables() -> bytes:
        file = io.BytesIO()
        lark.Lark(_grammar(), parser="lalr", keep_all_tokens=True, maybe_placeholders=False).save(file)
        return file.getvalue()

    return lark.Lark.load(io.BytesIO(cached("kitei.lark", lark.__version__, tables)))


def _grammar() -> str:
    return (data_folder("grammar") / "kitei.lark").read_text(encoding="utf-8")


@functools.cache
def _literals() -> dict[str, str]:
    return {t.name: t.pattern.value for t in _parser().terminals if t.pattern.type == "str"}


@functools.cache
def statement_keywords() -> frozenset[str]:
    first = _parser().parse_interactive("").accepts()  # type: ignore[no-untyped-call]
    return frozenset(_literals()[name] for name in first if name in _literals())


@functools.cache
def _named_tokens() -> frozenset[str]:
    """The tokens that the grammar names, as opposed to its keywords and punctuation."""
    return frozenset(re.findall(r"^([A-Z_]+)[.:]", _grammar(), re.MULTILINE))


def _statement(tree: lark.Tree[lark.Token] | lark.Token, source: Source) -> Node:
    try:
        return _node(tree, source, 0)
    except Mistake:  # each term of a sum is one level down, although nothing is nested
        return _node(_with_flat_sums(tree), source, 0)


def _with_flat_sums(statement: lark.Tree[lark.Token] | lark.Token) -> lark.Tree[lark.Token] | lark.Token:
    pending = [statement]
    while pending:
        tree, backwards = pending.pop(), []
        first = tree
        while isinstance(first, lark.Tree) and first.data == "binary" and first.children[1] in ("+", "-"):
            first, sign, term = first.children
            backwards += [term, sign]
        if isinstance(tree, lark.Tree):
            if backwards:
                tree.data, tree.children = "terms", [first, *reversed(backwards)]
            pending += tree.children
    return statement


def _node(tree: lark.Tree[lark.Token] | lark.Token, source: Source, depth: int) -> Node:
    if isinstance(tree, lark.Token):
        return Node(tree.type, Span(source, tree.start_pos or 0, tree.end_pos or 0))
    if depth > DEEPEST:
        while isinstance(tree, lark.Tree):
            tree = tree.children[0]
        raise _too_deep(_node(tree, source, depth).span)
    parts = tuple(_node(child, source, depth + 1) for child in tree.children)
    children = tuple(part for part in parts if part.parts or part.kind in _named_tokens())
    return Node(str(tree.data), Span(source, parts[0].span.start, parts[-1].span.end), children, parts)


def _too_deep(span: Span) -> Mistake:
    message = f"this formula is nested more than {DEEPEST} levels deep"
    return Mistake(message, span, fix="name parts of it with `let`")


def _too_many_brackets(source: Source) -> Mistake | None:
    depth = 0
    for match in re.finditer(STRING_OR_COMMENT + "|[()]", source.text):
        depth = max(0, depth + {"(": 1, ")": -1}.get(match[0], 0))
        if depth > DEEPEST:
            return _too_deep(Span(source, *match.span()))
    return None


def _diagnose(error: lark.UnexpectedInput, source: Source, text: str) -> tuple[Mistake, int, int]:
    """The mistake, and the extent of the statement that holds it."""
    token = getattr(error, "token", None)
    at_end = token is not None and token.type == "$END"
    at = len(text.rstrip()) - 1 if at_end else error.pos_in_stream or 0
    word = re.compile(r"\w+|.", re.DOTALL).match(text, at)
    span = Span(source, at, word.end() if word else at)
    keywords = "|".join(statement_keywords())
    starts = [match.start(1) for match in re.finditer(rf"^[ \t]*({keywords})\b", text, re.MULTILINE)]
    start = max((place for place in starts if place < at), default=0)
    end = min((place for place in starts if place > at), default=len(text))
    if not at_end and text[start:at].strip() in statement_keywords() and not _is_whole(text[:start]):
        # An unfinished statement swallows the next one's keyword as a name.
        at, start = start, max((place for place in starts if place < start), default=0)
    if (quote := _unclosed_quote(text[:at], keywords)) is not None:
        # All that follows it is read inside out, so nothing more can be said of this file.
        start = max((place for place in starts if place < quote), default=0)
        mistake = Mistake(
            "this text is not closed", Span(source, quote, quote + 1), fix="close the double quotes"
        )
        return mistake, start, len(text)
    line = re.compile(r"[ \t]*(\w+)[ \t]+\w").match(text, span.line_start)
    meant = closest(line[1], statement_keywords()) if line and line.start(1) not in starts else None

    if line and meant:
        found = Span(source, *line.span(1))
        mistake = Mistake(f"{quoted(line[1])} begins no statement", found, fix=f"did you mean `{meant}`?")
        return mistake, found.start, end
    if at_end or (at in starts and text[start:at].strip()):
        end = len(text) if at_end else at
        last = len(text[:end].rstrip()) - 1
        mistake = Mistake("this statement is not finished", Span(source, last, last + 1))
    else:
        mistake = Mistake(f"{quoted(span.text)} is not expected here", span)
    tokens = getattr(error, "accepts", None) or getattr(error, "allowed", None) or ()
    expected = {_TOKEN_NAMES.get(name) or f"'{_literals().get(name, name)}'" for name in tokens}
    mistake.fix = advice(text[start : min(at + at_end, end)], text[at + at_end : end], expected)
    return mistake, start, end


def _unclosed_quote(text: str, keywords: str) -> int | None:
    """The first string that has swallowed the start of a statement."""
    statement = re.compile(rf"\n[ \t]*({keywords})[ \t]+(\w+[ \t]*[:=(]|\"\Z)")
    strings = (match for match in re.finditer(STRING_OR_COMMENT, text) if match[0][0] == '"')
    return next((match.start() for match in strings if statement.search(match[0])), None)


def _is_whole(text: str) -> bool:
    try:
        _parser().parse(text)
    except lark.UnexpectedInput:
        return False
    return True
