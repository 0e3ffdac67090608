"""Spacing a piece of provision text, and breaking it where it is too long. Widths count Japanese as two."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from kitei.syntax.source import width
from kitei.syntax.tree import Node

# A line breaks before the loosest of these, outside the most brackets.
_LOOSENESS = {
    "where": 1, "for": 1, "if": 1, "against": 1, "using": 1, "gives": 1, "default": 1,
    "from": 2, "or": 3, "and": 4, "RELATION": 5, "=": 5, "PLUS": 6, "MINUS": 6, "TIMES": 7, "OVER": 7,
}  # fmt: skip
_NEVER_BROKEN = ("bound", "band", "typed", "expectation", "binding")
_SIGNED = ("negative", "quantity", "signed")
_CALLED = ("call", "aggregate", "table", "function", "use")
_OPENING, _CLOSING = ("(", "["), (")", "]")
_LONGEST_LEAD = 16
_WIDE = "[^\x00-\u2fff]"


class Word(NamedTuple):
    text: str
    spaced: bool
    rank: tuple[int, int] | None
    """If a line may break before it: the brackets that are open there, and how tightly it binds."""
    begins_item: bool = False


def words(nodes: Iterable[Node], within: str = "") -> list[Word]:
    """`within` is the kind of the node that holds these."""
    found, depth, tight, last = [], 0, True, ""
    for token, parent in _tokens(nodes, within):
        text = _on_one_line(token) if token.kind == "STRING" else token.text
        depth -= text in _CLOSING
        looseness = 0 if last == "," else _LOOSENESS.get(token.kind, _LOOSENESS.get(text))
        sign = token.kind == "MINUS" and parent in _SIGNED
        if last != "," and (sign or parent in _NEVER_BROKEN or token.kind in ("NAME", "UNIT")):
            looseness = None
        tight |= text in (",", "°", *_CLOSING) or token.kind == "MARK" or (text == "(" and parent in _CALLED)
        rank = None if looseness is None else (depth, looseness)
        found.append(Word(text, not tight, rank, parent == "item" and text == "("))
        depth += text in _OPENING
        tight, last = sign or text in _OPENING, text
    return found


def joined(some: Sequence[Word]) -> str:
    return "".join(" " * word.spaced + word.text for word in some).lstrip(" ")


def wrapped(some: Sequence[Word], room: int, hang: int = 0) -> list[str]:
    """Later lines hang under the innermost open bracket, or else by `hang`. Broken items get a line each."""
    ranks = [word.rank for word in some[1:] if word.rank]
    if width(joined(some)) <= room or not ranks:
        return [joined(some)]
    starts = [0, *(at for at, word in enumerate(some) if at and word.rank == min(ranks))]
    hang = _after_bracket(some[: starts[1]]) or hang
    hang = hang if hang < room // 2 else 2
    lines: list[str] = []
    whole = False
    for start, end in zip(starts, [*starts[1:], len(some)], strict=True):
        longer = f"{lines[-1]} {joined(some[start:end])}" if whole and not some[start].begins_item else ""
        if longer and width(longer) <= room:
            lines[-1] = longer
        else:
            indent = hang if lines else 0
            broken = wrapped(some[start:end], room - indent, 2)
            lines, whole = lines + indented(broken, indent), len(broken) == 1
    return lines


def indented(lines: Iterable[str], indent: int) -> list[str]:
    return [" " * indent + line for line in lines]


def padded(text: str, room: int) -> str:
    return text + " " * (room - width(text))


def prose(lead: str, text: Node, room: int) -> list[str]:
    """`lead "English" / "日本語"`; or the two languages one above the other."""
    strings = text.all("STRING")
    line = f"{lead} {' / '.join(string.text for string in strings)}".lstrip()
    if "\n" not in line and width(line) <= room:
        return [line]
    if width(lead) > _LONGEST_LEAD:
        return [lead, *indented(prose("", text, room - 2), 2)]
    lines = []
    for before in (f"{lead} ".lstrip(), "/ ".rjust(width(lead) + 1))[: len(strings)]:
        first, *rest = _string_lines(strings.pop(0), room - width(before))
        lines += [before + first, *indented(rest, width(before) + 1)]
    return lines


def _tokens(nodes: Iterable[Node], parent: str) -> Iterator[tuple[Node, str]]:
    for node in nodes:
        yield from _tokens(node.parts, node.kind) if node.parts else [(node, parent)]


def _after_bracket(some: Sequence[Word]) -> int:
    opened = []
    for at, word in enumerate(some):
        if word.text in _OPENING:
            opened.append(at)
        elif word.text in _CLOSING and opened:
            opened.pop()
    return width(joined(some[: opened[-1] + 1])) if opened else 0


def _on_one_line(string: Node) -> str:
    if "\n" not in string.text:
        return string.text
    return '"' + re.sub(r'(["\\])', r"\\\1", string.string()) + '"'


def _string_lines(string: Node, room: int) -> list[str]:
    """The author's line breaks stay while every line fits."""
    lines = [line.lstrip() for line in string.text.split("\n")]
    if all(width(line) + bool(number) <= room for number, line in enumerate(lines)):
        return lines
    rest, lines = _on_one_line(string), []
    while width(rest) + bool(lines) > room and (cut := _best_break(rest, room - bool(lines))):
        lines.append(rest[: cut[0]])
        rest = rest[cut[1] :]
    return [*lines, rest]


def _best_break(text: str, room: int) -> tuple[int, int] | None:
    """A break reads as a space, but as nothing beside Japanese. There, punctuation is the better place."""
    anywhere = (
        rf'(?<=[^\s\\])(?<!{_WIDE}) (?![\s"]|{_WIDE})|(?<={_WIDE})(?<![（「])(?={_WIDE})(?![\s、。）」ー])'
    )
    after_a_stop = r'(?<=[、。])(?![\s"）」])'
    for pattern, least in ((after_a_stop, room // 2), (anywhere, 2)):
        spans = [found.span() for found in re.finditer(pattern, text[: room + 2])]
        if fitting := [span for span in spans if least <= width(text[: span[0]]) <= room]:
            return fitting[-1]
    return None
