"""A library's documents as a list, and one document with its coverage."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby

from kitei.explain.outline.layout import page, remarks, section
from kitei.explain.outline.tables import tables_as_text
from kitei.explain.terminal import columns
from kitei.model.coverage import KINDS, Covered, coverage
from kitei.model.document import Document
from kitei.text import Text

_LACKING = Text("NOT ENCODED", "未収録")


def listing(documents: Iterable[Document], lang: str) -> str:
    lines = []
    for document in documents:
        lines += [_title(document, lang), *_provisions(document, lang), ""]
    return page(lines[:-1])


def document_outline(document: Document, lang: str) -> str:
    heading = document.heading
    facts = filter(None, (heading.authors.of(lang), heading.edition.of(lang), heading.link))
    said = {text.sentence for text in heading.texts}
    about = replace(
        heading.about, cautions=tuple(each for each in heading.about.cautions if each not in said)
    )
    texts = [
        [words.of(lang) for words in (text.name, text.trust_in_words, text.date_in_words, text.remark)]
        for text in heading.texts
    ]
    return page(
        [
            _title(document, lang),
            *(f"  {fact}" for fact in facts),
            *remarks(about, lang, "  "),
            *section(
                Text("Taken from (check the text in force)", "典拠（現行の条文を確認すること）"),
                columns(texts),
                lang,
            ),
            *section(Text("Provisions", "規定"), _provisions(document, lang), lang),
            *section(Text("Coverage", "収録状況"), _coverage(coverage(document), lang), lang),
            *section(Text("Tables", "表"), tables_as_text(document.tables.values(), lang), lang),
        ]
    )


def _title(document: Document, lang: str) -> str:
    return f"{document.name}  {document.heading.about.text.of(lang)}"


def _provisions(document: Document, lang: str) -> list[str]:
    return columns([[each.name, each.about.text.of(lang)] for each in document.provisions.values()])


def _coverage(items: list[Covered], lang: str) -> Iterator[str]:
    """A law goes article by article, and says of each clause whether it is judged, confirmed or left out."""
    if not any(covered.article.en for covered in items):
        yield from columns([[covered.item.of(lang), _where(covered, lang)] for covered in items])
        return
    lines = columns([[each.item.of(lang), _kinds(each, lang), _where(each, lang)] for each in items])
    for _, article in groupby(zip(items, lines, strict=True), key=lambda pair: pair[0].article):
        yield from (line for _, line in article)
        yield ""
    counts = Counter(kind for covered in items for kind in covered.kinds)
    tally = ", ".join(f"{words.of(lang)} {counts[kind]}" for kind, words in KINDS.items() if counts[kind])
    yield "  " + Text(f"Of {len(items)} clauses: {tally}", f"全 {len(items)} 条項のうち {tally}").of(lang)


def _kinds(covered: Covered, lang: str) -> str:
    return ", ".join(KINDS[kind].of(lang) for kind in covered.kinds)


def _where(covered: Covered, lang: str) -> str:
    places = ", ".join(dict.fromkeys(owner.partition(".")[2] or name for owner, name in covered.places))
    why = covered.omitted.of(lang) if covered.omitted else ""
    return "; ".join(filter(None, [places, why])) or _LACKING.of(lang)
