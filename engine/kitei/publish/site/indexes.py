"""What the site gathers across its documents: symbols, departures from the sources, and the search index."""

import json
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from kitei.explain.words import ROLES
from kitei.model.about import About
from kitei.model.coverage import coverage
from kitei.model.document import Document
from kitei.model.provision import INPUT_ROLES, Provision
from kitei.model.sources.articles import clause_key
from kitei.model.sources.citations import items
from kitei.publish.anchors import address, function_anchor, is_when, table_anchor
from kitei.publish.clauses import Departure, departures
from kitei.publish.rendering import interface
from kitei.publish.site.coverage_list import articles
from kitei.publish.site.manual import Page
from kitei.text import Text


class Symbol(NamedTuple):
    symbol: str
    meaning: Text
    unit: str
    places: list[tuple[str, str]]
    """Each as a provision, and the step there."""


def symbols(provisions: Iterable[Provision]) -> dict[str, list[Symbol]]:
    """Under their initials, Latin before Greek."""
    found: dict[tuple[str, Text, str], Symbol] = {}
    for provision in provisions:
        for step in provision.having(*INPUT_ROLES, "value").values():
            if not step.inner:
                key = step.symbol, step.about.text, step.type.unit.text
                found.setdefault(key, Symbol(*key, [])).places.append((provision.name, step.name))
    initials: dict[str, list[Symbol]] = {}
    for key in sorted(found, key=lambda key: (key[0].lstrip("(").casefold().replace("_", " "), key)):
        initial = key[0].lstrip("(")[:1]
        initials.setdefault(initial.upper() if initial.isascii() else initial.lower(), []).append(found[key])
    return initials


def departures_of(document: Document) -> list[tuple[str, Departure]]:
    """Each once, with the address of the place that states it."""
    found: dict[object, tuple[str, Departure]] = {}

    def add(page: str, departure: Departure) -> None:
        found.setdefault(
            (departure.subject, departure.provenance), (address(page, departure.anchor), departure)
        )

    def stated(page: str, subject: str, anchor: str, about: About) -> None:
        for provenance in about.provenance:
            add(page, Departure(subject, anchor, page, about.citation, provenance))

    stated(document.name, document.name, "", document.heading.about)
    for table in document.tables.values():
        for provenance in (*table.about.provenance, *filter(None, [table.marked])):
            add(
                document.name,
                Departure(table.name, table_anchor(table), "", table.about.citation, provenance),
            )
    for provision in document.provisions.values():
        for departure in departures(provision):
            own = departure.anchor and departure.home == document.name
            if own or (departure.home == provision.name and departure.subject not in _inner(provision)):
                add(provision.name, departure)
        for example in provision.examples:
            stated(provision.name, example.name, "the-examples", example.about)
        for specimens in provision.specimens:
            stated(provision.name, specimens.file, "the-specimens", specimens.about)
        for plot in provision.plots:
            stated(provision.name, plot.example.name, "the-plots", plot.about)
    return sorted(found.values(), key=lambda each: each[1].provenance.kind)


def search_index(documents: Iterable[Document], manual: Mapping[str, Page], lang: str) -> str:
    """A script, since a page opened from a folder cannot fetch. Either language's words find an entry."""
    entries = [entry for document in documents for entry in _entries(document, lang)]
    for path, page in manual.items():
        for section in page.sections:
            where = {"kind": interface(lang).manual, "where": page.title, "words": section.words}
            entries.append({"url": f"{path}#{section.anchor}", "title": section.title, **where})
    return f"window.kiteiIndex = {json.dumps(entries, ensure_ascii=False, separators=(',', ':'))};\n"


def _inner(provision: Provision) -> set[str]:
    return {name for name, step in provision.steps.items() if step.inner}


def _entries(document: Document, lang: str) -> Iterator[dict[str, object]]:
    t, number = interface(lang), clause_key(document.name.replace("_", " "))

    def entry(
        page: str, anchor: str, kind: str, about: About, *names: str, more: Iterable[Text] = ()
    ) -> dict[str, object]:
        texts = (*about.notes, *about.cautions, *(p.evidence for p in about.provenance), *more)
        cited = [item for text in (about.citation, *more) for item in items(text.en)]
        keys = [key for key in map(clause_key, cited) if key]
        # A notice is found by its number, which its own citations leave out.
        keys += [number + key for key in keys or [""] if number and not key.startswith("n")]
        return {
            "url": address(page, anchor),
            "title": about.text.of(lang) or names[0],
            "kind": kind,
            "where": ", ".join(filter(None, [page, about.citation.of(lang)])),
            "names": names,
            "labels": " ".join([*about.text, *about.aliases]),
            "cites": [item for item in cited if len(item) < 12 and not clause_key(item)],
            "clauses": keys,
            "words": " ".join([page, *(words for text in texts for words in text)]),
        }

    heading = document.heading
    yield entry(document.name, "", t.document, heading.about, document.name, more=[heading.authors])
    for article in articles(coverage(document)):
        if article.anchor:
            title = Text(f"{article.heading.of(lang)}{t.colon}{t.coverage}")
            yield entry(
                document.name, article.anchor, t.coverage, About(title, article.heading), article.heading.en
            )
    for what, why in document.omissions:
        yield entry(document.name, "the-coverage", t.left_out, About(why, what), what.en)
    for table in document.tables.values():
        yield entry(document.name, table_anchor(table), t.table, table.about, table.name)
    for name, provision in document.provisions.items():
        page = provision.name
        yield entry(page, "", t.provision, provision.about, page, name)
        for step in provision.steps.values():
            if not step.inner and not is_when(step):
                cases = [branch.citation for branch in step.body.branches] if step.body else []
                names = (step.name,) if step.type.kind == "truth" else (step.name, step.symbol)
                yield entry(page, step.name, ROLES[step.role].of(lang), step.about, *names, more=cases)
        for function in provision.functions:
            if function.home == page:
                cases = [branch.citation for branch in function.body.branches]
                names = function.name, function.symbol
                yield entry(page, function_anchor(function), t.function, function.about, *names, more=cases)
        for table in provision.tables:
            if table.document == document.name and table.name not in document.tables:
                yield entry(page, table_anchor(table), t.table, table.about, table.name)
        for plot in provision.plots:
            yield entry(page, "the-plots", t.plot, plot.about, plot.example.name)
        for specimens in provision.specimens:
            yield entry(page, "the-specimens", t.specimens, specimens.about, specimens.file)
