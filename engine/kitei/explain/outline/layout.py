"""The parts that every outline has."""

from collections.abc import Iterable, Iterator

from kitei.explain.words import PROVENANCE
from kitei.model.about import About
from kitei.syntax.source import width
from kitei.text import Text, printable


def remarks(about: About, lang: str, indent: str) -> Iterator[str]:
    yield from (indent + text.of(lang) for text in (*about.notes, *about.cautions))
    yield from (f"{indent}{PROVENANCE[p.kind].of(lang)}: {p.evidence.of(lang)}" for p in about.provenance)
    if about.see:
        yield f"{indent}{Text('see', '参照').of(lang)}: {', '.join(about.see)}"


def cited(citation: Text, lang: str) -> str:
    return f" [{citation.of(lang)}]" if citation.en else ""


def folded(words: Iterable[str], room: int) -> list[str]:
    """Parted by commas, on as many lines as they need."""
    lines: list[str] = []
    for word in words:
        if lines and width(f"{lines[-1]}, {word},") <= room:
            lines[-1] += f", {word}"
        else:
            lines[-1:] = [*(f"{line}," for line in lines[-1:]), word]
    return lines


def section(title: Text, lines: Iterable[str], lang: str) -> list[str]:
    lines = list(lines)
    return ["", title.of(lang), *lines] if lines else []


def page(lines: Iterable[str]) -> str:
    return "".join(printable(line) + "\n" for line in lines)
