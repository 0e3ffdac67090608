"""The static site, as data: every page and asset by its path."""

import multiprocessing
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import suppress
from dataclasses import replace
from pathlib import PurePath
from typing import Any

from markupsafe import Markup

from kitei.model.coverage import KINDS, Covered, coverage
from kitei.model.document import Document
from kitei.model.provision import Provision, Step
from kitei.model.shelf import Shelf
from kitei.publish.anchors import address, table_anchor
from kitei.publish.calculator.form import calculator_form
from kitei.publish.calculator.scripts import provision_script, shared_script
from kitei.publish.clause_order import in_order
from kitei.publish.clauses import clauses
from kitei.publish.figures.table_layout import grids
from kitei.publish.rendering import asset, render, scoped
from kitei.publish.report.calculation_sheet import Sheet
from kitei.publish.site import coverage_list, indexes
from kitei.publish.site.evidence import Evidence, misprints
from kitei.publish.site.highlighting import highlight
from kitei.publish.site.manual import addresses_of, read_page
from kitei.publish.site.relations import Relations, shelves
from kitei.publish.site.settings import Settings
from kitei.syntax.source import Source
from kitei.text import LANGUAGES

Extra = Callable[[Provision, str], str]
_STYLES = ("page", "text", "calculation", "clauses", "charts", "site", "calculator")
_PROVISIONS_A_PROCESS = 12
"""With fewer, starting a process takes longer than it saves."""
_workers_site: "Site"


def site_pages(
    shelf: Shelf, settings: Settings | None = None, extra: Extra | None = None, processes: int = 1
) -> dict[str, bytes]:
    """`extra(provision, lang)` is trusted markup, set under a provision's introduction.

    With several `processes`, the caller's main module must be safe to import again.
    """
    site = Site(shelf, settings or Settings(), extra)
    files = site.shared_files()
    for some in _of_each_provision(site, min(processes, len(site.provisions) // _PROVISIONS_A_PROCESS)):
        files |= some
    return dict(sorted(files.items()))


def _of_each_provision(site: "Site", processes: int) -> list[dict[str, bytes]]:
    """Most of the work is here. Those that iterate take longest, so they start first."""
    names = sorted(site.provisions, key=lambda name: not site.provisions[name].solves)
    if processes > 1 and not site.extra:
        fresh, start = multiprocessing.get_context("spawn"), (site.shelf, site.settings)
        # Where processes cannot be started, this one does it all.
        with (
            suppress(OSError, NotImplementedError, BrokenExecutor),
            ProcessPoolExecutor(processes, fresh, _open_in_worker, start) as pool,
        ):
            return list(pool.map(_in_worker, names))
    return [site.files_of(name) for name in names]


def _open_in_worker(shelf: Shelf, settings: Settings) -> None:
    global _workers_site
    _workers_site = Site(shelf, replace(settings, front={}), None)


def _in_worker(name: str) -> dict[str, bytes]:
    return _workers_site.files_of(name)


class Site:
    def __init__(self, shelf: Shelf, settings: Settings, extra: Extra | None) -> None:
        self.shelf, self.settings, self.extra = shelf, settings, extra
        self.shelves = shelves(_with_those_drawn_on(shelf))
        self.documents = [document for some in self.shelves for document in some]
        self.relations = Relations(self.documents)
        self.coverage = {document.name: coverage(document) for document in self.documents}
        self.kinds, self.in_order = KINDS, in_order
        self.provisions = {p.name: p for document in self.documents for p in document.provisions.values()}
        self.misprints, self.stated = misprints, Evidence.stated
        self.departures = {document.name: indexes.departures_of(document) for document in self.documents}
        addresses = addresses_of(settings.manual)
        self.manual = {path: read_page(file, addresses) for file, path in addresses.items()}
        self.front = {lang: read_page(file, addresses) for lang, file in settings.front.items()}
        self.address, self.table_anchor = address, table_anchor

    def shared_files(self) -> dict[str, bytes]:
        """All but the provisions' own."""
        texts = {
            "index.html": render("site/entrance.html", self.settings.language, site=self),
            "assets/site.css": "".join(asset(f"styles/{name}.css") for name in _STYLES),
            "assets/site.js": asset("scripts/anchors.js") + asset("scripts/site.js"),
            "assets/search.js": asset("scripts/search.js"),
            "assets/calculator.js": shared_script(),
        }
        for lang in LANGUAGES:
            texts[f"assets/index-{lang}.js"] = indexes.search_index(self.documents, self.manual, lang)
            for path, template, context in self._pages(lang):
                texts[f"{lang}/{path}"] = render(
                    f"site/{template}.html", lang, site=self, path=path, **context
                )
        files = _encoded(texts)
        for page in (*self.front.values(), *self.manual.values()):
            files |= page.pictures
        return files

    def _pages(self, lang: str) -> Iterator[tuple[str, str, dict[str, Any]]]:
        """Each as its path, its template, and what that needs."""
        yield "index.html", "front", {"front": self.front.get(lang)}
        yield "all-symbols.html", "symbols", {"initials": indexes.symbols(self.provisions.values())}
        yield "all-corrections.html", "corrections", {}
        yield "all-search.html", "search", {}
        for path, page in self.manual.items():
            yield path, "manual", {"page": page}
        for document in self.documents:
            tables = grids(document.tables.values(), lang)
            articles = coverage_list.articles(self.coverage[document.name])
            context = {"document": document, "articles": articles, "grids": tables}
            yield address(document.name), "document", context

    def files_of(self, name: str) -> dict[str, bytes]:
        """A provision's page in each language, and its calculator."""
        provision, path = self.provisions[name], address(name)
        evidence = Evidence(provision)
        files = {f"assets/checks/{name}.js": provision_script(provision, evidence.plots)}
        for lang in LANGUAGES:
            context = self._provision(evidence, lang)
            files[f"{lang}/{path}"] = render("site/provision.html", lang, site=self, path=path, **context)
        return _encoded(files)

    def places(self, document: str, covered: Covered) -> dict[str, list[coverage_list.Place]]:
        return coverage_list.places(
            next(d for d in self.documents if d.name == document), covered, self.provisions
        )

    def readings(self, document: Document) -> list[tuple[Provision, Step]]:
        """Each once, although several provisions may share it."""
        found: dict[object, tuple[Provision, Step]] = {}
        for provision in document.provisions.values():
            for step in provision.having("reading").values():
                found.setdefault((step.name, step.about), (provision, step))
        return list(found.values())

    def options(self, provision: Provision, reading: Step, lang: str) -> str:
        told = clauses(provision, lang)
        return "; ".join(filter(None, [told.accepted(reading), told.need(reading)]))

    def listing(self, source: Source) -> tuple[str, Markup]:
        return PurePath(source.path).name, highlight(source.text)

    def shared_sources(self, document: Document) -> list[Source]:
        """The files that no provision's page shows."""
        shown = [provision.span.source for provision in document.provisions.values()]
        return [source for source in document.sources if source not in shown]

    def _provision(self, evidence: Evidence, lang: str) -> dict[str, Any]:
        provision, worked = evidence.provision, None
        if evidence.member:
            html = render("site/worked.html", lang, s=Sheet(evidence.member, lang, evidence.trace))
            worked = scoped(html, "example-", "")
        return {
            "c": clauses(provision, lang),
            "evidence": evidence,
            "worked": worked,
            "calculator": calculator_form(
                provision, evidence.member, provision.document in self.shelf.own, lang
            ),
            "elsewhere": list(coverage_list.elsewhere(provision, self.coverage[provision.document])),
            "command": evidence.command(provision.document in self.shelf.own),
            "uses": [self.provisions[name] for name in provision.uses if name in self.provisions],
            "used_by": [other for other in self.provisions.values() if provision.name in other.uses],
            "extra": Markup(self.extra(provision, lang) if self.extra else ""),
        }


def _encoded(texts: dict[str, str]) -> dict[str, bytes]:
    return {path: text.encode("utf-8", "replace") for path, text in texts.items()}


def _with_those_drawn_on(shelf: Shelf) -> list[Document]:
    """A user's site holds the other documents that theirs use, so that no link leads nowhere."""
    documents = shelf.documents()
    for document in documents:  # it grows as it goes
        names = (name for p in document.provisions.values() for name in p.headings if "." not in name)
        for name in names:
            if (other := shelf.document(name)) and other not in documents:
                documents.append(other)
    return documents
