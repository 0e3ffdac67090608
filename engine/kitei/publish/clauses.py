"""A provision's statements in their general form: for its page, and for the end of a report."""

import functools
from collections.abc import Iterator
from typing import NamedTuple

from markupsafe import Markup

from kitei.explain.notation import Notation
from kitei.explain.outline import accepted, need
from kitei.model.about import Provenance
from kitei.model.provision import Heading, Provision, Step
from kitei.publish.anchors import function_anchor, table_anchor
from kitei.publish.figures.graph_drawing import draw_graph
from kitei.publish.figures.table_layout import grid
from kitei.publish.rendering import cited_from, render
from kitei.publish.typesetting import math_symbol, typesetter
from kitei.text import Text


class Departure(NamedTuple):
    """A statement that is not simply as its source prints it."""

    subject: str
    anchor: str
    home: str
    """The provision or document that states it."""
    citation: Text
    provenance: Provenance


class Clauses:
    def __init__(self, provision: Provision, lang: str) -> None:
        self.provision, self.lang = provision, lang
        self.heading = provision.headings[provision.document]
        self.math, self.symbol = typesetter(provision, lang), math_symbol
        self.text = Notation(provision.steps, lang)
        self.table_anchor, self.function_anchor = table_anchor, function_anchor
        kinds = ("limit", "rule", "exception", "tested", "crosscheck", "require")
        self.conditions = [step for role in kinds for step in provision.having(role).values()]
        self.values = list(provision.values.values())
        self.used: dict[str, list[Step]] = {}
        """The values that came with each `use`."""
        for name, step in provision.having("value").items():
            if step.inner:
                self.used.setdefault(name.partition(".")[0], []).append(step)
        self.inputs = [step for step in provision.inputs.values() if step.role != "value"]
        self.functions = list({function_anchor(f): f for f in provision.functions}.values())
        self.grids = [grid(table, lang) for table in provision.tables]

    def accepted(self, step: Step) -> str:
        return accepted(step, self.lang)

    def need(self, step: Step) -> str:
        return need(step, self.text)

    def origin(self, steps: list[Step]) -> Heading:
        """The provision that a `use` names, which is the home of its last outermost step."""
        return self.provision.headings[min(reversed(steps), key=lambda step: step.name.count(".")).home]

    def cite(self, step: Step, citation: Text | None = None) -> str:
        cited = (citation or self.provision.citation(step)).of(self.lang)
        return cited_from(cited, step.document, self.provision.document)

    def governed(self, limit: Step) -> list[Step]:
        """What a limit is for, unless that is the whole provision."""
        whole = limit.inner or set(self.provision.values) <= set(limit.governs)
        return [] if whole or len(limit.governs) > 6 else [self.provision.steps[n] for n in limit.governs]

    def graph(self) -> Markup:
        steps = self.provision.steps
        return draw_graph(steps, {name: step.reads for name, step in steps.items()}, self.lang)


@functools.lru_cache(maxsize=256)
def clauses(provision: Provision, lang: str) -> Clauses:
    return Clauses(provision, lang)


@functools.lru_cache(maxsize=64)
def appendix(provision: Provision, lang: str) -> str:
    """The markup that a report's citations lead to."""
    return render("report/clauses.html", lang, c=clauses(provision, lang))


def departures(provision: Provision) -> Iterator[Departure]:
    """All that any member's result could rest on."""
    for heading in provision.headings.values():
        yield from (
            Departure(heading.name, "", heading.name, heading.about.citation, p)
            for p in heading.about.provenance
        )
    for step in provision.steps.values():
        for p in step.about.provenance:
            yield Departure(step.name, step.name, step.home, provision.citation(step), p)
    for function in {function_anchor(f): f for f in provision.functions}.values():
        for p in function.about.provenance:
            yield Departure(
                function.name, function_anchor(function), function.home, function.about.citation, p
            )
    for table in provision.tables:
        for p in (*table.about.provenance, *filter(None, [table.marked])):
            yield Departure(table.name, table_anchor(table), table.document, table.about.citation, p)
