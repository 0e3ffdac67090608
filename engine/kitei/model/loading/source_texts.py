"""Reading `source` statements, and telling each heading which texts it rests on."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from kitei.model.about import About
from kitei.model.loading.annotations import read_citation, read_day
from kitei.model.provision import Heading, Provision
from kitei.model.sources.source_texts import SourceText, cited_texts
from kitei.syntax.tree import Node
from kitei.text import Text


def with_texts(document: Heading, statements: list[Node]) -> Heading:
    """The first text is the document's own, so all of the document rests on it."""
    texts = tuple(map(_read, statements))
    return replace(document, texts=texts, about=_cautioned(document.about, texts[:1]))


def with_cited_texts(provision: Provision) -> Provision:
    others = provision.headings[provision.document].texts[1:]
    if not (texts := cited_texts(others, _citations(provision)) if others else ()):
        return provision
    heading = Heading(provision.name, _cautioned(provision.about, texts), texts=texts)
    return replace(provision, about=heading.about, headings=provision.headings | {provision.name: heading})


def _read(node: Node) -> SourceText:
    name, *remark = node.all("text")
    trust = node.children[0].text
    return SourceText(read_citation(name), trust, read_day(node, "on"), *(text.words() for text in remark))


def _cautioned(about: About, texts: Sequence[SourceText]) -> About:
    return replace(about, cautions=(*(text.sentence for text in texts), *about.cautions))


def _citations(provision: Provision) -> Iterator[Text]:
    """An input's citation only says where it is defined, and no value rests on that."""
    steps = [step for step in provision.steps.values() if step.document == provision.document and step.body]
    yield provision.about.citation
    yield from (table.about.citation for table in provision.tables)
    for about, body in [(s.about, s.body) for s in steps] + [(f.about, f.body) for f in provision.functions]:
        yield about.citation
        yield from (branch.citation for branch in (body.branches if body else ()))
