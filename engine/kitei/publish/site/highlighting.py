"""Provision text with its keywords, strings, numbers and comments marked."""

import functools
import re

from markupsafe import Markup, escape

from kitei.files import data_folder


def highlight(text: str) -> Markup:
    parts, done = list[str](), 0
    for token in _tokens().finditer(text):
        parts += (
            escape(text[done : token.start()]),
            f'<span class="{token.lastgroup}">{escape(token[0])}</span>',
        )
        done = token.end()
    return Markup("".join([*parts, escape(text[done:])]))


@functools.cache
def _tokens() -> re.Pattern[str]:
    grammar = (data_folder("grammar") / "kitei.lark").read_text("utf-8")
    keywords = "|".join(sorted(set(re.findall('"([a-z]{2,})"', grammar))))
    return re.compile(
        r'(?P<string>"(?:[^"\\]|\\.)*")|(?P<comment>#.*)'
        rf"|(?<![\w.])(?:(?P<keyword>{keywords})|(?P<digits>[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?))(?!\w)"
    )
