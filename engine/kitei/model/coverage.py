"""Where each numbered clause, equation and table of a document is encoded, from the citations."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from kitei.model.document import Document
from kitei.model.formula import Body
from kitei.model.provision import Provision
from kitei.model.sources.articles import clause_key, read_cited
from kitei.model.sources.citations import in_japanese, items
from kitei.text import Text

KINDS = {
    "rule": Text("rule", "判定"),
    "confirmation": Text("confirmation", "確認事項"),
    "scope": Text("scope", "適用範囲"),
    "value": Text("value", "算定"),
    "omitted": Text("left out", "対象外"),
}
_KIND_OF_ROLE = {
    "rule": "rule",
    "exception": "rule",
    "confirm": "confirmation",
    "limit": "scope",
    "applies": "scope",
    "value": "value",
}


@dataclass
class Covered:
    item: Text
    places: list[tuple[str, str]] = field(default_factory=list)
    """Each as its provision, and the statement there. A table that the document shares has no provision."""
    omitted: Text | None = None
    """Why it cannot be encoded."""
    encoded_as: set[str] = field(default_factory=set)

    @property
    def kinds(self) -> list[str]:
        """Keys of KINDS. The values and conditions that serve a rule or a confirmation are not told apart."""
        judged = self.encoded_as & {"rule", "confirmation"}
        found = (judged or self.encoded_as) | ({"omitted"} if self.omitted else set())
        return [kind for kind in KINDS if kind in found]

    @property
    def article(self) -> Text:
        """The heading that it stands under in a law. Empty for a paper's equation or table."""
        cited = read_cited(self.item.en)
        heading = cited.clauses[0].heading() if cited else None
        return Text(heading.english(), heading.japanese()) if heading else Text()


class _Statement(NamedTuple):
    name: str
    citation: Text
    kind: str = ""


def coverage(document: Document) -> list[Covered]:
    contained = [item for text in document.contains for item in items(text.en)]
    listed = {item: Covered(Text(item, in_japanese(item))) for item in contained}
    for what, why in document.omissions:
        for item in items(what.en):
            listed.setdefault(
                item, Covered(what if what.en == item else Text(item, in_japanese(item)))
            ).omitted = why
    clauses = {key: covered for item, covered in listed.items() if (key := clause_key(item))}
    cited = [("", _Statement(t.name, t.about.citation, "value")) for t in document.tables.values()]
    editions = (edition for provision in document.provisions.values() for edition in provision.every_edition)
    cited += ((edition.name, statement) for edition in editions for statement in _statements(edition))
    for provision, (name, citation, kind) in cited:
        for item in items(citation.en):
            if covered := listed.get(item) or _narrowest_around(item, clauses):
                covered.encoded_as |= {kind} - {""}
                if (provision, name) not in covered.places:
                    covered.places.append((provision, name))
    return [listed[item] for item in sorted(listed, key=lambda item: _place(item, contained))]


def _place(item: str, contained: list[str]) -> int:
    """A part of a clause that is left out, such as its proviso, follows that clause."""
    if item in contained:
        return contained.index(item)
    keys = enumerate(map(clause_key, contained))
    return max(
        (place for place, key in keys if key and clause_key(item).startswith(key)), default=len(contained)
    )


def _narrowest_around(item: str, clauses: dict[str, Covered]) -> Covered | None:
    """To cite Art. 77(5)'s proviso is to cite that item. To cite Art. 77 covers none of its items."""
    key = clause_key(item) if clauses else ""
    around = [other for other in clauses if key.startswith(other)]
    return clauses[max(around, key=len)] if around else None


def _statements(provision: Provision) -> Iterator[_Statement]:
    def with_cases(name: str, citation: Text, body: Body | None, kind: str) -> Iterator[_Statement]:
        yield _Statement(name, citation, kind)
        yield from (_Statement(name, branch.citation, kind) for branch in (body.branches if body else ()))

    for step in provision.steps.values():
        if step.home == provision.name and not step.guard:
            is_condition = step.role == "value" and step.type.kind == "truth"
            kind = "scope" if is_condition else _KIND_OF_ROLE.get(step.role, "")
            yield from with_cases(step.name, step.about.citation, step.body, kind)
            if not step.about.citation.en:  # it stands under its provision's citation
                yield _Statement("", provision.about.citation, kind)
    for function in provision.functions:
        if function.home == provision.name:
            yield from with_cases(function.name, function.about.citation, function.body, "value")
    for table in provision.tables:
        if table.document == provision.document:
            yield _Statement(table.name, table.about.citation, "value")
    yield from (_Statement("examples", example.about.citation) for example in provision.examples)
    yield from (_Statement("specimens", specimens.about.citation) for specimens in provision.specimens)
    yield from (_Statement("plots", plot.about.citation) for plot in provision.plots)
    yield _Statement("", provision.about.citation)
