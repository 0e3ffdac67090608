"""What is allowed in a provision but should not be left there: the unused, the unsourced and the untried."""

from collections.abc import Iterator

from kitei.authoring.places import named
from kitei.authoring.slips import dead_links, slips
from kitei.authoring.unguarded_inputs import unguarded
from kitei.authoring.untried import Trials
from kitei.authoring.unused import DEFINITIONS, Usage
from kitei.model.coverage import coverage
from kitei.model.document import Document
from kitei.model.doubts import doubts
from kitei.model.sources.citations import items
from kitei.syntax.parser import parse
from kitei.syntax.source import Mistake
from kitei.syntax.tree import Node

_CITED = ("let", "condition", "exception", "table", "function")
_DESCRIBED = (*DEFINITIONS, "document", "provision", "input", "list")


def lint(documents: list[Document], library: list[Document]) -> list[Mistake]:
    """In the order of the text. `library` is all that may use these documents."""
    usage = Usage(library)
    trials = Trials([provision for document in library for provision in document.provisions.values()])
    found = doubts(documents)
    for document in documents:
        statements = [node for source in document.sources for node in parse(source)[0]]
        found += usage.unused(statements)
        found += _uncited(statements)
        found += _undescribed(statements)
        found += _untranslated(statements)
        found += _uncovered(document, statements)
        found += unguarded(document)
        found += trials.untried(document)
        found += slips(document)
        found += dead_links(statements, library)
    distinct = {(mistake.message, mistake.labels[0][0].place): mistake for mistake in found}
    return sorted(distinct.values(), key=lambda mistake: mistake.labels[0][0].place)


def _uncited(statements: list[Node]) -> Iterator[Mistake]:
    """A statement without a citation cites its provision, so only a shared one and a `replace` need one."""
    shared, source = True, None
    for node in statements:
        shared, source = (
            (shared or node.span.source is not source) and node.kind != "provision",
            node.span.source,
        )
        cited = any(part.kind == "citation" for part in node.walk())
        if not cited and (node.kind in ("provision", "replace") or (shared and node.kind in _CITED)):
            name, span = named(node)
            yield Mistake(
                f"`{name}` has no citation", span, fix='say where the source has it, as in `@ "eq. 3"`'
            )


def _undescribed(statements: list[Node]) -> Iterator[Mistake]:
    for name, span in (
        named(node) for node in statements if node.kind in _DESCRIBED and not node.find("text")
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
