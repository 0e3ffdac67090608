"""A comparison of two libraries as a self-contained page."""

import re
from difflib import SequenceMatcher

from markupsafe import Markup

from kitei.publish.rendering import render
from kitei.review.diff.presentation import ASPECTS, TITLES, Comparison, detail
from kitei.review.uses import KINDS

_WORD = re.compile(r"[\w.]+|\s+|.")
_MOST_WORDS = 2_000


def diff_page(comparison: Comparison, lang: str = "en") -> str:
    return render(
        "diff.html",
        lang,
        c=comparison,
        ASPECTS=ASPECTS,
        KINDS=KINDS,
        TITLES=TITLES,
        detail=detail,
        marked=_marked,
    )


def _marked(text: str, other: str, tag: str) -> Markup:
    """The text, with what the other lacks in `del` or `ins`."""
    words, others = _WORD.findall(text), _WORD.findall(other)[:_MOST_WORDS]
    runs = SequenceMatcher(None, words, others, autojunk=False).get_opcodes()
    return Markup().join(
        "".join(words[start:end])
        if kind == "equal"
        else Markup("<{0}>{1}</{0}>").format(tag, "".join(words[start:end]))
        for kind, start, end, *_ in runs
        if end > start
    )
