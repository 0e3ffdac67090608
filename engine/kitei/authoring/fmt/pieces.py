"""A statement as the pieces that can each begin a line: its head, cases, rows and annotations."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from kitei.authoring.fmt.wrapping import indented, joined, padded, prose, words, wrapped
from kitei.syntax.source import Span, width
from kitei.syntax.tree import Node

STEP = 2
_AFTER_THE_HEAD = (
    "text", "citation", "symbol", "also", "remark", "provenance", "fact", "assumptions", "cases", "marked",
    "cell", "given", "expect", "misprint", "plausible", "when", "marking", "see", "since", "until",
)  # fmt: skip


@dataclass
class Piece:
    kind: str
    span: Span
    lines: list[str]
    """As it would stand on lines of its own."""
    comments: list[str] = field(default_factory=list)
    """Those on the lines above it."""
    trailing: str = ""


def pieces_of(statement: Node, room: int) -> list[Piece]:
    parts = list(statement.parts)
    if statement.kind == "source" and parts[-1].kind != "text":
        return [Piece("head", statement.span, wrapped(words(parts), room, STEP))]
    if statement.kind in ("source", "contains", "omit"):
        return [Piece("head", statement.span, prose(joined(words(parts[:-1])), parts[-1], room))]
    head = list(itertools.takewhile(lambda part: part.kind not in _AFTER_THE_HEAD, parts))
    pieces = [Piece("head", _span(head), _head(statement.kind, head, room))]
    for is_cell, run in itertools.groupby(parts[len(head) :], key=lambda part: part.kind == "cell"):
        if is_cell:
            pieces += _rows(list(run), room - STEP)
        else:
            pieces += (piece for part in run for piece in _pieces(part, room - STEP))
    return pieces


def _span(nodes: Sequence[Node]) -> Span:
    return Span(nodes[0].span.source, nodes[0].span.start, nodes[-1].span.end)


def _head(kind: str, parts: list[Node], room: int) -> list[str]:
    """What is too long goes below its `=` or `:`, unless it is a list, which hangs."""
    whole = words(parts, kind)
    signs = [at for at, part in enumerate(parts[:-1]) if part.text in ("=", ":") and not part.parts]
    if parts[-1].kind == "columns" and width(joined(whole)) > room:
        *opening, last = wrapped(words(parts[:-1], kind), room - 2, 2 * STEP)
        return [*opening, f"{last} (", *indented(_columns(parts[-1].children, room - STEP), STEP), ")"]
    if width(joined(whole)) <= room or not signs or kind in ("use", "table", "input"):
        return wrapped(whole, room, 2 * STEP)
    before, after = words(parts[: signs[-1] + 1], kind), words(parts[signs[-1] + 1 :], kind)
    if kind == "choice":
        return wrapped(whole, room, width(joined(before)) + 1)
    return [*wrapped(before, room, 2 * STEP), *indented(wrapped(after, room - STEP), STEP)]


def _columns(columns: Sequence[Node], room: int) -> Iterator[str]:
    """A table's named columns, one below another."""
    widest = max(width(column.name) for column in columns)
    heads = [f"{padded(column.name, widest)} {joined(words(column.parts[1:3]))}" for column in columns]
    for column, head in zip(columns, heads, strict=True):
        lines, may_follow = [padded(head, min(max(map(width, heads)), room // 3))], True
        for piece in (piece for part in column.parts[3:] for piece in _pieces(part, room - STEP - 1)):
            short = len(piece.lines) == 1 and piece.kind in ("text", "symbol", "citation")
            if short and may_follow and width(f"{lines[-1]}  {piece.lines[0]},") <= room:
                lines[-1] += f"  {piece.lines[0]}"
            else:
                lines += indented(piece.lines, STEP)
            may_follow = short
        yield from (line.rstrip() for line in lines[:-1])
        yield lines[-1].rstrip() + "," * (column is not columns[-1])


def _pieces(node: Node, room: int) -> Iterator[Piece]:
    if node.kind == "cases":
        yield from _cases(node.children, room)
    elif node.kind in ("text", "remark", "provenance", "marked", "misprint", "fact"):
        text = next(part for part in node.walk() if part.kind == "text")
        lead = [
            word
            for word, token in zip(words([node]), node.tokens(), strict=True)
            if token.span.end <= text.span.start
        ]
        yield Piece(node.kind, node.span, prose(joined(lead), text, room))
    else:
        yield Piece(node.kind, node.span, wrapped(words([node]), room, len(node.parts[0].text) + 1))


def _cases(cases: Sequence[Node], room: int) -> Iterator[Piece]:
    """The conditions stand in a column, and so do the citations if there are several."""
    values = [words(case.parts[:2]) for case in cases]
    conditions = [words(part for part in case.parts[2:] if part.kind != "citation") for case in cases]
    citations = [joined(words(case.all("citation"))) for case in cases]
    rows = [[joined(v), joined(c), cited] for v, c, cited in zip(values, conditions, citations, strict=True)]
    column = _widest_that_fits(
        [(value, f" {condition}  {cited}".rstrip()) for value, condition, cited in rows], room
    )
    cited = [
        (f"{padded(value, column)} {condition}", f"  {cited}") for value, condition, cited in rows if cited
    ]
    last_column = _widest_that_fits(cited, room)
    for case, value, condition, row in zip(cases, values, conditions, rows, strict=True):
        lines = [f"{padded(row[0], column)} {row[1]}"]
        if width(lines[0]) > room:
            lines = [*wrapped(value, room, STEP), *indented(wrapped(condition, room - STEP, 3), STEP)]
        if row[2] and width(f"{lines[-1]}  {row[2]}") <= room:
            lines[-1] = f"{padded(lines[-1], last_column if len(lines) == 1 else 0)}  {row[2]}"
        elif row[2]:
            lines += indented([row[2]], STEP)
        yield Piece("case", case.span, lines)


def _widest_that_fits(rows: Sequence[tuple[str, str]], room: int) -> int:
    """The width to pad each row's first part to. One far longer than the rest is left to stick out."""
    rest = max((width(second) for first, second in rows if width(first + second) <= room), default=0)
    widths = [width(first) for first, _ in rows]
    return max((w for w in widths if w + rest <= room and w <= min(widths) + room // 3), default=0)


def _rows(cells: list[Node], room: int) -> Iterator[Piece]:
    rows = [list(row) for _, row in itertools.groupby(cells, key=lambda cell: cell.span.line)]
    across = max(map(len, rows))
    # A header may leave out the names of the leading keys.
    grid = [[""] * (across - len(row)) + [joined(words([cell])) for cell in row] for row in rows]
    widths = [max(map(width, column)) for column in zip(*grid, strict=True)]
    # A row that serves many options sticks out, rather than push every row past the margin.
    spare = room - sum(widths[1:]) - len(widths) + 1
    widths[0] = max((width(row[0]) for row in grid if width(row[0]) <= spare), default=widths[0])
    for row, texts in zip(rows, grid, strict=True):
        yield Piece("row", _span(row), [" ".join(map(padded, texts, widths)).rstrip()])
