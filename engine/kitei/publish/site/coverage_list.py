"""A document's coverage as its pages show it: article by article, with each place named in words."""

import itertools
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from kitei.model.coverage import Covered
from kitei.model.document import Document
from kitei.model.provision import CHECK_ROLES, Provision, Step
from kitei.model.sources.articles import clause_key
from kitei.model.sources.citations import items
from kitei.publish.anchors import address, anchor_of, is_when, table_anchor
from kitei.text import Text


class Place(NamedTuple):
    name: str
    address: str
    check: Step | None
    """Where the statement asks something of a member."""


class Article(NamedTuple):
    heading: Text
    """Empty for a paper's equations and tables."""
    anchor: str
    items: list[Covered]


def articles(coverage: list[Covered]) -> list[Article]:
    found: list[Article] = []
    for heading, some in itertools.groupby(coverage, key=lambda covered: covered.article):
        anchor = "the-" + heading.en.lower().replace(".", "").replace(" ", "-")
        is_new = heading.en and all(article.anchor != anchor for article in found)
        found.append(Article(heading, anchor if is_new else "", list(some)))
    return found


def places(
    document: Document, covered: Covered, provisions: Mapping[str, Provision]
) -> dict[str, list[Place]]:
    """By provision. A table that the document shares is under the empty name."""
    found: dict[str, list[Place]] = {}
    for home, name in covered.places:
        if not home:
            found.setdefault("", []).append(Place(name, _of_table(document, name), None))
            continue
        provision, listed = provisions[home], found.setdefault(home, [])
        step = provision.steps.get(name)
        if name and not (step and (step.role == "require" or is_when(step))):
            check = step if step and step.role in (*CHECK_ROLES, "exception") else None
            listed.append(Place(name, address(home, anchor_of(provision, name)), check))
    return {home: sorted(some, key=_waives) for home, some in found.items()}


def elsewhere(provision: Provision, coverage: list[Covered]) -> Iterator[Covered]:
    """The items of the provision's own articles that it does not encode, or not wholly."""
    own = tuple(filter(None, map(clause_key, items(provision.about.citation.en))))
    for covered in coverage:
        is_here = any(home == provision.name for home, _ in covered.places)
        if own and clause_key(covered.item.en).startswith(own) and (covered.omitted or not is_here):
            yield covered


def _waives(place: Place) -> bool:
    return place.check is not None and place.check.role == "exception"


def _of_table(document: Document, name: str) -> str:
    return address(document.name, table_anchor(document.tables[name]))
