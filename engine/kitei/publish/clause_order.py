"""A code's statements in the order of its text, so that a page can be read beside it."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from kitei.model.provision import Provision, Step
from kitei.model.sources.articles import Clause, clause_key, read_cited
from kitei.model.sources.citations import items
from kitei.text import Text

_OF_THE_TEXT = ("limit", "rule", "confirm", "exception", "value")
_ROLES = (*_OF_THE_TEXT, "tested", "crosscheck", "require")


class Passage(NamedTuple):
    """The statements that cite one clause: what it asks, and then the values that this needs."""

    citation: Text
    steps: list[Step]


def passages(provision: Provision, steps: Iterable[Step]) -> list[Passage]:
    """The provision's own articles, then other clauses, then what cites no clause."""
    own = tuple(filter(None, map(clause_key, items(provision.about.citation.en))))
    found: dict[Text, list[Step]] = {}
    places: dict[Text, tuple[int, list[str | int]]] = {}
    for step in sorted(steps, key=lambda step: _ROLES.index(step.role)):
        cited = _citation(provision, step)
        clause, citation = _first_clause(cited), _heading(cited)
        found.setdefault(citation, []).append(step)
        if clause:
            places[citation] = int(not clause.key().startswith(own)), natural(clause.key())
        else:
            places[citation] = 2 if citation.en else 3, []
    return [Passage(citation, found[citation]) for citation in sorted(found, key=places.__getitem__)]


def in_order(provisions: Iterable[Provision]) -> list[tuple[Text, Provision]]:
    """Each with the first clause that it cites. Those that cite another text, or none, come last."""

    def place(provision: Provision) -> tuple[bool, list[str | int]]:
        clause = _first_clause(provision.about.citation)
        return not clause or bool(clause.source), natural(clause.key() if clause else "")

    return [(_heading(provision.about.citation), provision) for provision in sorted(provisions, key=place)]


def natural(text: str) -> list[str | int]:
    """A key that sorts 9 before 10, and Art. 77 with all its items before Art. 77-2."""
    parts = re.split("([0-9]{1,9})", text.replace("-", "~"))
    return [int(part) if place % 2 else part for place, part in enumerate(parts)]


def _citation(provision: Provision, step: Step) -> Text:
    """Its own, or its first case's, or else its provision's if that is a single clause."""
    cases = (branch.citation for branch in (step.body.branches if step.body else ()))
    if own := next((citation for citation in (step.about.citation, *cases) if citation.en), None):
        return own
    inherited = provision.citation(step)
    return inherited if step.role in _OF_THE_TEXT and len(items(inherited.en)) == 1 else Text()


def _heading(citation: Text) -> Text:
    clause = _first_clause(citation)
    return Text(clause.english(), clause.japanese()) if clause else citation


def _first_clause(citation: Text) -> Clause | None:
    """A proviso or a table stands with its clause."""
    cited = next(map(read_cited, items(citation.en)), None)
    return cited.clauses[0]._replace(detail="") if cited else None
