"""How a library's documents stand to each other: the codes, and the research behind them."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from kitei.model.document import Document
from kitei.model.provision import Heading
from kitei.publish.clause_order import natural


class Shelves(NamedTuple):
    codes: list[Document]
    research: list[Document]
    others: list[Document]
    """With no authors: standards that are only drawn on. All of a library that has no code."""


def shelves(documents: Sequence[Document]) -> Shelves:
    """The code with the most provisions leads."""
    codes = sorted((d for d in documents if d.heading.kind == "code"), key=lambda d: natural(d.name))
    if not codes:
        return Shelves([], [], list(documents))
    first = max(codes, key=lambda document: len(document.provisions))
    rest = [document for document in documents if document not in codes]
    research = [document for document in rest if document.heading.authors.en]
    codes.remove(first)
    return Shelves([first, *codes], research, [document for document in rest if document not in research])


class Relations:
    """A `see` on either page links both. One that names something outside the site is dropped."""

    def __init__(self, documents: Sequence[Document]) -> None:
        self._headings: dict[str, Heading] = {}
        for document in documents:
            self._headings[document.name] = document.heading
            self._headings |= {p.name: p.headings[p.name] for p in document.provisions.values()}
        self._linked: dict[str, set[str]] = {name: set() for name in self._headings}
        for document in documents:
            self._link(document.name, document.heading.about.see)
            for provision in document.provisions.values():
                own = (step for step in provision.steps.values() if not step.inner)
                self._link(provision.name, [*provision.about.see, *(n for s in own for n in s.about.see)])

    def of(self, name: str) -> dict[str, list[Heading]]:
        """Under `codes` and `research`. A document has the links of its provisions to other documents too."""
        names = set(self._linked[name])
        if "." not in name:
            inside = (linked for own, linked in self._linked.items() if _document(own) == name)
            names = {other for linked in inside for other in linked if _document(other) != name}
        found: dict[str, list[Heading]] = {"codes": [], "research": []}
        for other, heading in self._headings.items():
            if other in names:
                found["codes" if self._headings[_document(other)].kind == "code" else "research"].append(
                    heading
                )
        return {kind: headings for kind, headings in found.items() if headings}

    def document(self, name: str) -> Heading:
        return self._headings[_document(name)]

    def _link(self, name: str, others: Iterable[str]) -> None:
        for other in others:
            if other in self._linked and other != name:
                self._linked[name].add(other)
                self._linked[other].add(name)


def _document(name: str) -> str:
    return name.partition(".")[0]
