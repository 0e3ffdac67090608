"""One layout for a file of provisions. It changes blanks only, and keeps comments and table rows."""

import itertools
import re
from bisect import bisect_left
from collections.abc import Iterator
from pathlib import Path

from kitei.authoring.fmt.layout import Statement, laid_out
from kitei.authoring.fmt.pieces import STEP, Piece, pieces_of
from kitei.authoring.fmt.wrapping import indented
from kitei.files import read_bytes, write_atomically
from kitei.model.folders import LARGEST_FILE, read_source
from kitei.syntax.parser import parse
from kitei.syntax.source import Mistake, Source, Span, refusal
from kitei.syntax.tree import STRING_OR_COMMENT, Node

WIDTH = 120
_HEADINGS = ("document", "provision")
_OF_THE_DOCUMENT = (*_HEADINGS, "source", "contains", "omit")


def format_file(path: Path, write: bool) -> bool:
    """Whether its layout was another. Windows line ends stay."""
    source = read_source(path)
    text = formatted(source)
    if write and text != source.text:
        windows = re.search(rb"\r\0?\n", read_bytes(path, LARGEST_FILE))
        write_atomically(path, text.replace("\n", "\r\n") if windows else text)
    return text != source.text


def formatted(source: Source) -> str:
    """Raises ProvisionError if the text cannot be parsed."""
    nodes, mistakes = parse(source)
    if mistakes:
        raise refusal(mistakes)
    statements = list(_statements(nodes))
    rest = _attach_comments([piece for statement in statements for piece in statement.pieces], source)
    lines: list[str] = []
    for paragraph in _paragraphs(statements):
        for statement, own in zip(paragraph, laid_out(paragraph), strict=True):
            lines += indented([*statement.pieces[0].comments, *own], statement.indent)
    text = "\n".join(line if line.strip() else "" for line in [*lines, *rest]).strip("\n")
    result = Source(source.path, text + "\n" * bool(text))
    if _said(result, parse(result)[0]) != _said(source, nodes) or len(result.text.encode()) > LARGEST_FILE:
        raise refusal([Mistake("this file cannot be laid out safely, and is left alone", Span(source, 0, 0))])
    return result.text


def _statements(nodes: list[Node]) -> Iterator[Statement]:
    in_a_provision, outer = False, 0
    for node in nodes:
        if not node.within:
            outer = STEP * (in_a_provision and node.kind not in _OF_THE_DOCUMENT)
        indent = outer + STEP * bool(node.within)
        in_a_provision |= node.kind == "provision"
        yield Statement(node, pieces_of(node, WIDTH - indent), indent, WIDTH - indent)


def _comments(source: Source) -> list[re.Match[str]]:
    return [found for found in re.finditer(STRING_OR_COMMENT, source.text) if found[0][0] == "#"]


def _attach_comments(pieces: list[Piece], source: Source) -> list[str]:
    """Give each comment, and each blank line between statements, to a piece. Returns what ends the file."""
    starts, end = [found.start() for found in _comments(source)], 0
    for last, piece in itertools.pairwise([None, *pieces, None]):
        gap = source.text[end : piece.span.start if piece else None].split("\n")
        if last:
            last.trailing = gap.pop(0).strip()
        between = [line.strip() for line in (gap[:-1] if piece else gap)]
        # Several blank lines are one.
        between = [line for line, before in zip(between, ["#", *between], strict=False) if line or before]
        if not piece:
            break
        piece.comments = between if piece.kind == "head" else list(filter(None, between))
        if bisect_left(starts, piece.span.start) != bisect_left(starts, piece.span.end):
            # A comment in the midst of a formula or a list keeps that piece's lines as they are.
            first, *more = piece.span.text.split("\n")
            piece.lines = [first, *indented((line.lstrip() for line in more if line.strip()), 2 * STEP)]
        end = piece.span.end
    return between


def _paragraphs(statements: list[Statement]) -> list[list[Statement]]:
    """Blank lines stay where they are, and one always sets a heading apart."""
    paragraphs: list[list[Statement]] = []
    for last, statement in itertools.pairwise([None, *statements]):
        assert statement
        above = statement.pieces[0].comments
        if "" not in above and (not last or last.node.kind in _HEADINGS or statement.node.kind in _HEADINGS):
            above.insert(0, "")
        if "" in above:
            paragraphs.append([])
        paragraphs[-1].append(statement)
    return paragraphs


def _said(source: Source, nodes: list[Node]) -> object:
    """All but the layout: the tree, its words, which cells share a row, what is in a list, and comments."""
    parts = [part for node in nodes for part in node.walk()]
    texts = [part.string() if part.kind == "STRING" else "" if part.parts else part.text for part in parts]
    rows = [[a.span.line == b.span.line for a, b in itertools.pairwise(node.all("cell"))] for node in nodes]
    kinds = [(part.kind, part.within) for part in parts]
    return kinds, texts, rows, [found[0].strip() for found in _comments(source)]
