"""Setting statements on lines: what shares a line, and what stands in columns with its neighbours."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from kitei.authoring.fmt.pieces import STEP, Piece
from kitei.authoring.fmt.wrapping import indented, joined, padded, words
from kitei.syntax.source import width
from kitei.syntax.tree import Node

_SHORT = ("citation", "symbol", "also", "assumptions", "when", "marking", "since", "until")
_MOST_PADDING = 16


@dataclass
class Statement:
    node: Node
    pieces: list[Piece]
    indent: int
    room: int

    def lines(self, lead: str = "", used: int = 1) -> list[str]:
        """`lead` stands for the first `used` pieces, already set in columns."""
        lines = [lead] if lead else list(self.pieces[0].lines)
        last, on_head = self.pieces[used - 1], True
        for at, piece in enumerate(self.pieces[used:], used):
            line = f"{lines[-1]}  {piece.lines[0]}"
            described = not on_head and not lines[-1].lstrip().startswith("with")
            if self._may_follow(last, piece, described) and width(line) + self._kept_with(at) <= self.room:
                lines[-1] = line
            else:
                lines = [*_ended(lines, last), *indented([*piece.comments, *piece.lines], STEP)]
                on_head = False
            last = piece
        return _ended(lines, last)

    def _may_follow(self, last: Piece, piece: Piece, described: bool) -> bool:
        """`described` is whether the line may take the description."""
        if last.trailing or piece.comments or len(piece.lines) > 1:
            return False
        short = (*_SHORT, "given") if self.node.kind == "specimens" else _SHORT
        if last.kind not in ("head", "text", *short) or (last.kind != "head" and len(last.lines) > 1):
            return False
        if piece.kind == "when":
            return len(last.lines) == 1
        if piece.kind == "text":
            return self.node.kind in ("input", "list") or (described and last.kind in ("symbol", "citation"))
        return piece.kind in short and (piece.kind != "given" or last.kind == "head")

    def _kept_with(self, at: int) -> int:
        """The room for a citation that would otherwise be left at the start of the next line."""
        piece, *rest = self.pieces[at : at + 2]
        cited = rest and rest[0].kind == "citation" and piece.kind in ("symbol", "assumptions")
        return 2 + width(rest[0].lines[0]) if cited and self.node.kind != "input" else 0


def laid_out(neighbours: Sequence[Statement]) -> Iterator[list[str]]:
    """The lines of each of some statements that have no blank line between them."""
    for (kind, _), alike in itertools.groupby(
        neighbours, key=lambda s: (s.node.kind * (len(s.pieces[0].lines) == 1), s.indent)
    ):
        if kind == "input":
            yield from _inputs(list(alike))
        elif kind == "example":
            yield from _examples(list(alike))
        else:
            yield from (statement.lines() for statement in alike)


def _ended(lines: list[str], last: Piece) -> list[str]:
    return [*lines[:-1], f"{lines[-1].rstrip()}  {last.trailing}".rstrip()]


def _inputs(inputs: list[Statement]) -> list[list[str]]:
    """Names, types, symbols and descriptions in columns, as far as that costs no extra lines."""
    names = [joined(words(each.node.parts[:2])) for each in inputs]
    types = [each.pieces[0].lines[0].removeprefix(name) for each, name in zip(inputs, names, strict=True)]
    widest = max(width(n) for n in names if width(n) <= min(map(width, names)) + _MOST_PADDING)
    heads = [padded(name, widest) + type_ for name, type_ in zip(names, types, strict=True)]
    heads = [h if width(h) <= s.room else s.pieces[0].lines[0] for h, s in zip(heads, inputs, strict=True)]
    symbols = [_leading_symbol(each) for each in inputs]

    def tried(column: int, symbol_column: int) -> tuple[int, list[list[str]]]:
        laid, ragged = [], 0
        for each, head, symbol in zip(inputs, heads, symbols, strict=True):
            lead = padded(head, column)
            if symbol_column and width(head) <= column:
                laid.append(each.lines(f"{lead}  {padded(symbol, symbol_column)}", 1 + bool(symbol)))
            else:
                laid.append(each.lines(lead))
            ragged += width(head) > column and laid[-1][0] != head
        too_long = sum(width(lines[0]) > each.room for each, lines in zip(inputs, laid, strict=True))
        return 99 * too_long + 3 * sum(map(len, laid)) + 2 * ragged + (not symbol_column), laid

    columns = sorted({w for w in map(width, heads) if w <= min(map(width, heads)) + 2 * _MOST_PADDING})
    tries = (tried(column, symbol) for column in columns for symbol in (0, max(map(width, symbols))))
    return min(tries, key=lambda found: found[0])[1]


def _leading_symbol(statement: Statement) -> str:
    head, *rest = statement.pieces
    leads = rest and rest[0].kind == "symbol" and len(rest[0].lines) == 1
    return rest[0].lines[0] if leads and not head.trailing and not rest[0].comments else ""


def _examples(examples: list[Statement]) -> Iterator[list[str]]:
    """An example that fits takes one line, in columns with those beside it."""
    rows: list[tuple[Statement, list[str]]] = []
    for example in examples:
        cells = _cells(example)
        if rows and not (cells and _fit_together([*(row for _, row in rows), cells], example.room)):
            yield from _in_columns(rows)
            rows = []
        if cells:
            rows.append((example, cells))
        else:
            yield example.lines()
    yield from _in_columns(rows)


def _cells(example: Statement) -> list[str]:
    """Its name, `like`, citation, `given` and `expect`; or nothing if they cannot share a line."""
    head, *rest = pieces = example.pieces
    texts = {piece.kind: piece.lines[0] for piece in rest if len(piece.lines) == 1 and not piece.comments}
    order = ("citation", "given", "expect")
    if [piece.kind for piece in rest] != [kind for kind in order if kind in texts]:
        return []
    name = joined(words(example.node.parts[:2]))
    cells = [name, head.lines[0].removeprefix(name), *(f"  {texts[k]}" if k in texts else "" for k in order)]
    fits = width("".join(cells)) <= example.room and not any(piece.trailing for piece in pieces[:-1])
    return cells if fits else []


def _fit_together(rows: list[list[str]], room: int) -> bool:
    columns = [[width(cell) for cell in column] for column in zip(*rows, strict=True)]
    names, *others, _ = (max(column) - min(column) for column in columns)
    snug = names <= 2 * _MOST_PADDING and max(others) <= _MOST_PADDING
    return snug and sum(map(max, columns)) <= room


def _in_columns(rows: list[tuple[Statement, list[str]]]) -> Iterator[list[str]]:
    widths = [max(map(width, column)) for column in zip(*(cells for _, cells in rows), strict=True)]
    for example, cells in rows:
        yield _ended(["".join(map(padded, cells, widths))], example.pieces[-1])
