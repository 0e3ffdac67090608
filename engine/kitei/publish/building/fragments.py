"""Markup that the page keeps as data, and builds only when it is asked for."""

import json

from markupsafe import Markup

_IN_SCRIPT = {"<": "\\u003c", "\u2028": "\\u2028", "\u2029": "\\u2029"}


class Fragments:
    """Each distinct line is stored once, so traces that differ in a step or two cost only those steps."""

    def __init__(self) -> None:
        self._lines: dict[str, int] = {}
        self._fragments: dict[tuple[int, ...], int] = {}
        self.size = 0
        """In characters, roughly."""

    def add(self, html: str) -> int:
        """Its number, which `data-fragment` takes in the page."""
        lines = tuple(map(self._line, str(html).split("\n")))
        if lines not in self._fragments:
            self._fragments[lines] = len(self._fragments)
            self.size += 5 * len(lines)
        return self._fragments[lines]

    def data(self) -> dict[str, object]:
        return {"lines": list(self._lines), "fragments": list(self._fragments)}

    def _line(self, line: str) -> int:
        if line not in self._lines:
            self._lines[line] = len(self._lines)
            self.size += len(line)
        return self._lines[line]


def json_in_page(data: object) -> Markup:
    """For a script element, which no text within can end."""
    text = json.dumps(data, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
    for sign, escaped in _IN_SCRIPT.items():
        text = text.replace(sign, escaped)
    return Markup(text)
