"""The texts that a review rests on, and how far each can be trusted."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from kitei.building.review.review import Review
from kitei.model.about import About, Provenance
from kitei.model.provision import Heading, Provision
from kitei.model.sources.source_texts import SourceText
from kitei.publish.clauses import Departure, departures
from kitei.text import Text


@dataclass
class Source:
    heading: Heading
    texts: dict[SourceText, None] = field(default_factory=dict)
    """The document's own text, and those others that the review cites."""
    cautions: dict[Text, Text] = field(default_factory=dict)
    """Each with the title of the provision that it is about, unless it is about the whole document."""
    departures: dict[Provenance, Departure] = field(default_factory=dict)


def sources_of(review: Review) -> list[Source]:
    found: dict[str, Source] = {}

    def source(provision: Provision, home: str) -> Source:
        document = home.partition(".")[0]
        return found.setdefault(document, Source(provision.headings[document]))

    used = {check.provision.name for group in review.groups for check in group.checks}
    for provision in (provision for provision in review.provisions if provision.name in used):
        source(provision, provision.document)  # it comes before those that it draws on
        for home, heading in sorted(provision.headings.items()):  # a document before its provisions
            texts = heading.texts if "." in home else heading.texts[:1]
            source(provision, home).texts.update(dict.fromkeys(texts))
        dated = {text.sentence for heading in provision.headings.values() for text in heading.texts}
        for home, about in _statements(provision):
            cautions = source(provision, home).cautions
            for caution in (caution for caution in about.cautions if caution not in dated):
                cautions.setdefault(caution, provision.headings[home].about.text if "." in home else Text())
        for departure in departures(provision):
            source(provision, departure.home).departures.setdefault(departure.provenance, departure)
    return list(found.values())


def _statements(provision: Provision) -> Iterator[tuple[str, About]]:
    """Each with its home."""
    yield from ((name, heading.about) for name, heading in provision.headings.items())
    yield from ((step.home, step.about) for step in provision.steps.values())
    yield from ((table.document, table.about) for table in provision.tables)
    yield from ((function.home, function.about) for function in provision.functions)
