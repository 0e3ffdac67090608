"""From files to documents: sorting statements into documents and provisions, and building each in turn."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from kitei.model.about import About
from kitei.model.document import Document
from kitei.model.folders import read_source
from kitei.model.loading.annotations import read_about, read_citation, read_period
from kitei.model.loading.draft import Draft, check_placement, is_includable, named
from kitei.model.loading.editions import build_editions, in_force
from kitei.model.loading.provisions import define
from kitei.model.loading.scope import AlreadyReportedError, Scope
from kitei.model.loading.source_texts import with_texts
from kitei.model.loading.tables import define_choice_or_table
from kitei.model.provision import Heading, Provision
from kitei.syntax.parser import parse
from kitei.syntax.source import Mistake, Source, Span, refusal
from kitei.syntax.tree import Node
from kitei.text import Text

DEEPEST_USE = 12
_OF_DOCUMENT = ("document", "source", "contains", "omit")
_SHARED = ("choice", "table", "function", "input", "list", "let", "require", "condition")
_BORROWED = _SHARED[2:]


@dataclass
class _Papers:
    """The statements of one document, not yet checked."""

    heading: Node
    sources: list[Source] = field(default_factory=list)
    shared: list[Node] = field(default_factory=list)
    drafts: list[Draft] = field(default_factory=list)

    def all(self, *kinds: str) -> list[Node]:
        return [statement for statement in self.shared if statement.kind in kinds]


def build_documents(files: list[Path], elsewhere: Callable[[str], Document | None]) -> dict[str, Document]:
    """Raises ProvisionError with every mistake found."""
    mistakes: list[Mistake] = []
    builder = _Builder(
        _sort([read_source(file) for file in dict.fromkeys(files)], mistakes), elsewhere, mistakes
    )
    for name, papers in builder.papers.items():
        builder.document(name, papers.heading.span)
        for own_name in builder.drafts[name]:
            builder.provision(name, own_name)
    if mistakes:  # a shared statement's mistake is met once for each provision that borrows it
        raise refusal({(m.message, m.labels[0][0]): m for m in reversed(mistakes)}.values())
    for name, document in builder.documents.items():
        document.provisions = {own_name: document.provisions[own_name] for own_name in builder.drafts[name]}
    return {name: builder.documents[name] for name in builder.papers}


def _sort(sources: list[Source], mistakes: list[Mistake]) -> dict[str, _Papers]:
    """A file without a `document` statement belongs to the one document of its folder."""
    parsed = {}
    for source in sources:
        parsed[source], faults = parse(source)
        mistakes += faults
    found: dict[str, _Papers] = {}
    in_file, in_folder = {}, defaultdict(list)
    for source, statements in parsed.items():
        for node in (statement for statement in statements if statement.kind == "document"):
            if node.name in found or source in in_file or "." in node.name:
                fix = "give each document a file or folder of its own, and a name without dots"
                mistakes.append(Mistake(f"`{node.name}` cannot name a document here", node.span, fix=fix))
                continue
            found[node.name] = in_file[source] = _Papers(node)
            in_folder[Path(source.path).parent].append(found[node.name])
    unparsed = bool(mistakes)
    for source, statements in sorted(parsed.items(), key=lambda item: item[0] not in in_file):
        candidates = [in_file[source]] if source in in_file else in_folder[Path(source.path).parent]
        if len(candidates) == 1:
            candidates[0].sources.append(source)
            _file_statements(statements, candidates[0], mistakes)
        elif not unparsed:
            span = statements[0].span if statements else Span(source, 0, 0)
            mistakes.append(
                Mistake("this file belongs to no document", span, fix='begin with `document name "Title"`')
            )
    return found


def _file_statements(statements: list[Node], papers: _Papers, mistakes: list[Mistake]) -> None:
    draft, damaged = None, bool(mistakes)
    for node in statements:
        try:
            check_placement(node)
            read_period(node)
        except Mistake as mistake:
            mistakes.append(mistake)
            continue
        if node.kind == "provision":
            papers.drafts.append(draft := Draft(node, []))
        elif draft and node.kind not in _OF_DOCUMENT:
            draft.statements.append(node)
        elif node.kind in (*_OF_DOCUMENT, *_SHARED):
            papers.shared.append(node)
        elif not damaged:
            mistakes.append(Mistake("this statement belongs under a `provision`", node.parts[0].span))


class _Builder:
    def __init__(
        self, papers: dict[str, _Papers], elsewhere: Callable[[str], Document | None], mistakes: list[Mistake]
    ) -> None:
        self.papers, self.elsewhere, self.mistakes = papers, elsewhere, mistakes
        self.documents: dict[str, Document] = {}
        self.shared: dict[str, list[Node]] = {}
        self.drafts: dict[str, dict[str, Draft]] = {}
        # After a syntax error a statement is missing, so an unknown name would only be its echo.
        self.faulty: dict[str, set[str]] = {name: {"*"} if mistakes else set() for name in papers}
        self.building: list[str] = []
        self.tried: set[str] = set()

    def document(self, name: str, span: Span) -> Document | None:
        if name not in self.papers:
            return self.elsewhere(name)
        if name not in self.documents:
            self._open(name, self.papers[name])
        return self.documents[name]

    def provision(self, document: str, own_name: str) -> None:
        name, draft = f"{document}.{own_name}", self.drafts[document][own_name]
        if name in self.tried:
            return
        self.tried.add(name)
        self.building.append(name)
        owner = self.documents[document]

        def new_scope() -> Scope:
            return Scope(owner, self.document, self.mistakes, {*self.faulty[document]}, name, name)

        with new_scope().reporting(draft.heading):
            owner.provisions[own_name] = build_editions(draft, self.shared[document], new_scope, self._used)
        self.building.pop()

    def _open(self, name: str, papers: _Papers) -> None:
        """Check what the document shares. Its provisions come later, as they may use other documents."""
        document = self.documents[name] = Document(
            Heading(name, About()), papers.heading.span, tuple(papers.sources)
        )
        scope = Scope(document, self.document, self.mistakes, self.faulty[name], name, name)
        with scope.reporting(papers.heading):
            facts = {fact.children[0].text: fact.one("text").words() for fact in papers.heading.all("fact")}
            link = facts.get("link", Text()).en
            if link and not link.startswith(("https://", "http://")):
                raise Mistake("a link begins with https:// or http://", papers.heading.one("NAME").span)
            about, kind = read_about(papers.heading), facts.get("kind", Text("paper")).en
            if kind not in ("paper", "code"):
                raise Mistake('a document\'s kind is "paper" or "code"', papers.heading.one("NAME").span)
            document.heading = Heading(
                name, about, facts.get("authors", Text()), facts.get("edition", Text()), link, kind
            )
        with scope.reporting(papers.heading):
            document.heading = with_texts(document.heading, papers.all("source"))
        document.contains = tuple(read_citation(node.one("text")) for node in papers.all("contains"))
        document.omissions = tuple(
            (read_citation(node.children[0]), node.children[1].words()) for node in papers.all("omit")
        )
        for own_name, node in named([*papers.all("choice"), *papers.all("table")], scope).items():
            with scope.reporting(node, own_name):
                if dated := node.find("since", "until"):
                    fix = "put each edition of it in the provision, or choose between two by a dated `let`"
                    raise Mistake(f"a shared {node.kind} cannot be dated", dated.span, fix=fix)
                define_choice_or_table(node, scope, document.choices, document.tables)
        self.shared[name] = papers.all(*_BORROWED)
        latest = named(in_force(self.shared[name], date.max), scope)
        # A shared condition may read a provision's own names, so it is checked where it is included.
        define({n: node for n, node in latest.items() if not is_includable(node)}, scope, self._used)
        drafts = {draft.heading: draft for draft in papers.drafts}
        self.drafts[name] = {own_name: drafts[node] for own_name, node in named(drafts, scope).items()}

    def _used(self, word: Node, scope: Scope) -> Provision:
        document, own_name = scope.owner(word.text, word.span)
        drafts = self.drafts.get(document.name, {}) if document else {}
        if document and own_name in drafts:
            name = f"{document.name}.{own_name}"
            if name in self.building or len(self.building) > DEEPEST_USE:
                chain = " → ".join([*self.building, name])
                raise Mistake(f"provisions use each other in a circle or too deeply: {chain}", word.span)
            self.provision(document.name, own_name)
            if own_name not in document.provisions:
                raise AlreadyReportedError
        if not document or own_name not in document.provisions:
            prefix = word.text.removesuffix(own_name)
            known = [prefix + other for other in (*drafts, *(document.provisions if document else ()))]
            shared = self.shared[scope.document.name]
            known += (node.name for node in shared if is_includable(node))
            raise scope.unknown("provision", word.text, word.span, known)
        return document.provisions[own_name]
