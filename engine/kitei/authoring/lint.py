"""What is allowed in a provision but should not be left there: the unused, the unsourced and the untried."""

import re
from collections.abc import Iterator

from kitei.authoring.unguarded_inputs import unguarded
from kitei.authoring.untried_limits import untried
from kitei.model.citations import items
from kitei.model.coverage import coverage
from kitei.model.document import Document
from kitei.model.doubts import doubts
from kitei.model.formula import Call, Lookup, names_read
from kitei.model.provision import Provision
from kitei.syntax.parser import parse
from kitei.syntax.source import Mistake, Span
from kitei.syntax.tree import STRING_OR_COMMENT, Node

_CITED = ("let", "condition", "exception", "table", "function")
_DEFINITIONS = (*_CITED, "require")
_DESCRIBED = (*_DEFINITIONS, "document", "provision", "input")
_TYPE_NAME = re.compile(r"(?::|\bof)\s*(?:\w+\.)?(\w+)")


def lint(documents: list[Document], library: list[Document]) -> list[Mistake]:
    """In the order of the text. `library` is all that may use these documents."""
    provisions = [provision for document in library for provision in document.provisions.values()]
    found = doubts(documents)
    for document in documents:
        statements = [node for source in document.sources for node in parse(source)[0]]
        found += _unused(statements, provisions, library)
        found += _uncited(statements)
        found += _undescribed(statements)
        found += _untranslated(statements)
        found += _uncovered(document, statements)
        found += unguarded(document)
        found += untried(document, provisions)
    distinct = {(mistake.message, mistake.labels[0][0].place): mistake for mistake in found}
    return sorted(distinct.values(), key=lambda mistake: mistake.labels[0][0].place)


def _named(node: Node) -> tuple[str, Span]:
    word = node.find("NAME") or node.parts[0]
    return word.text, word.span


def _unused(
    statements: list[Node], provisions: list[Provision], library: list[Document]
) -> Iterator[Mistake]:
    had, read = set(), set()
    for provision in provisions:
        drawn = [
            node for plot in provision.plots for f in (*plot.curves, plot.low, plot.high) for node in f.walk()
        ]
        names = {
            *names_read(iter(drawn)),
            *(n for s in provision.steps.values() for n in s.reads if s.role != "require"),
        }
        had |= {step.span.place for step in provision.steps.values()}
        read |= {provision.steps[name].span.place for name in names}
        called = (
            node.function if isinstance(node, Call) else node.table
            for node in drawn
            if isinstance(node, Call | Lookup)
        )
        had |= {definition.span.place for definition in (*provision.tables, *provision.functions, *called)}
    # A document of tables alone is there for others to use.
    for_others = all(node.kind != "provision" for node in statements)
    sources = (source for document in library for source in document.sources)
    typed = {
        word for source in sources for word in _TYPE_NAME.findall(re.sub(STRING_OR_COMMENT, "", source.text))
    }
    for node in statements:
        name, span = _named(node)
        if node.kind == "input" and node.span.place not in read:
            yield Mistake(
                f"nothing reads the input `{name}`", span, fix="use it in a formula or a check, or remove it"
            )
        elif for_others and node.kind in ("choice", "table"):
            continue
        elif (
            name not in typed
            if node.kind == "choice"
            else node.kind in _DEFINITIONS and node.span.place not in had
        ):
            yield Mistake(f"no provision uses `{name}`", span, fix="use it, or remove it")


def _uncited(statements: list[Node]) -> Iterator[Mistake]:
    """A statement without a citation cites its provision, so only a shared one needs its own."""
    shared, source = True, None
    for node in statements:
        shared, source = (
            (shared or node.span.source is not source) and node.kind != "provision",
            node.span.source,
        )
        cited = any(part.kind == "citation" for part in node.walk())
        if not cited and (node.kind == "provision" or (shared and node.kind in _CITED)):
            name, span = _named(node)
            yield Mistake(
                f"`{name}` has no citation", span, fix='say where the source has it, as in `@ "eq. 3"`'
            )


def _undescribed(statements: list[Node]) -> Iterator[Mistake]:
    for name, span in (
        _named(node) for node in statements if node.kind in _DESCRIBED and not node.find("text")
    ):
        yield Mistake(f"`{name}` has no description", span, fix="add one in double quotes")


def _untranslated(statements: list[Node]) -> Iterator[Mistake]:
    """A document may be in one language. Once any of it is in two, all of it should be."""
    parts = [part for node in statements for part in node.walk()]
    # Citations are translated for their authors, and names and links may be the same in both languages.
    exempt = {
        part.one("text") for part in parts if part.kind in ("citation", "fact", "source", "contains", "omit")
    }
    texts = [part for part in parts if part.kind == "text" and part not in exempt]
    for text in texts if any(len(text.children) > 1 for text in texts) else ():
        if not all(words.strip() for words in text.words()):
            yield Mistake("this text is not in both languages", text.span, fix='write `"English" / "日本語"`')


def _uncovered(document: Document, statements: list[Node]) -> Iterator[Mistake]:
    left = [covered.item.en for covered in coverage(document) if not covered.places and not covered.omitted]
    for node in (node for node in statements if node.kind == "contains"):
        if listed := ", ".join(item for item in items(node.one("text").words().en) if item in left):
            fix = 'cite it with `@`, or say why not with `omit "…" "Why" / "理由"`'
            yield Mistake(f"neither cited nor omitted: {listed}", node.one("text").span, fix=fix)
