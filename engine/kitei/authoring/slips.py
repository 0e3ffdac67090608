"""What loads, and is seldom what was meant."""

from collections.abc import Iterator
from datetime import date, timedelta
from itertools import pairwise

from kitei.authoring.places import name_in
from kitei.model.document import Document
from kitei.model.formula import Aggregate, Reference
from kitei.model.provision import CHECK_ROLES, Provision
from kitei.syntax.source import Mistake
from kitei.syntax.tree import Node
from kitei.text import closest

_DAY = timedelta(days=1)


def slips(document: Document) -> Iterator[Mistake]:
    for provision in document.provisions.values():
        yield from _lapses(provision)
        for edition in provision.every_edition:
            yield from _blind_aggregates(edition)


def dead_links(statements: list[Node], library: list[Document]) -> Iterator[Mistake]:
    """A link to a document that is not at hand cannot be judged."""
    documents = {document.name: document for document in library}
    links = (see.one("names") for statement in statements for see in statement.all("see"))
    for word in (word for names in links for word in names.children):
        owner, _, name = word.text.partition(".")
        if name and owner in documents and name not in documents[owner].provisions:
            meant = closest(name, documents[owner].provisions)
            fix = f"write `{owner}.{meant}`" if meant else "correct it, or remove it"
            yield Mistake(f"there is no provision `{word.text}`", word.span, fix=fix)


def _lapses(provision: Provision) -> Iterator[Mistake]:
    """Between two editions of a check that do not meet, a member would pass unchecked."""
    periods: dict[str, dict[date, date]] = {}
    for edition in provision.every_edition:
        for name, step in edition.having(*CHECK_ROLES).items():
            if step.home == provision.name:
                periods.setdefault(name, {})[step.about.since or date.min] = step.about.until or date.max
    for name, ends in periods.items():
        for before, after in pairwise(sorted(ends)):
            if ends[before] < after - _DAY:
                message = f"no `{name}` holds from {ends[before] + _DAY} until {after - _DAY}"
                fix = "let the dates meet, or give it another name if it really lapsed"
                yield Mistake(message, name_in(provision.on(after).steps[name].span), fix=fix)


def _blind_aggregates(provision: Provision) -> Iterator[Mistake]:
    """Within a list, `sum(weight for other in storeys)` adds the current item's weight over and over."""
    for step in provision.steps.values():
        nodes = step.body.walk() if step.body and step.within and step.home == provision.name else ()
        for node in (node for node in nodes if isinstance(node, Aggregate) and node.over == step.within):
            read = [each for each in node.args[0].walk() if isinstance(each, Reference) and not each.local]
            own = [field for each in read if (field := provision.steps[each.name]).within == node.over]
            if own and not any(each.item for each in read):
                message = f"each term of this `{node.word}` is the current item's, not `{node.variable}`'s"
                yield Mistake(message, name_in(step.span), fix=f"write `{node.variable}.{own[0].short_name}`")
