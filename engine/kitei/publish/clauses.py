"""A provision's statements in their general form: for its page, and for the end of a report."""

import functools
from collections.abc import Iterator
from typing import NamedTuple

from markupsafe import Markup

from kitei.explain.notation import Notation
from kitei.explain.outline import accepted, need
from kitei.explain.shown import show
from kitei.model.about import Provenance
from kitei.model.formula import Reference
from kitei.model.provision import Heading, Provision, Step
from kitei.publish.amendments import Amendment, amendments
from kitei.publish.anchors import function_anchor, is_when, table_anchor
from kitei.publish.clause_order import Passage, passages
from kitei.publish.figures.graph_drawing import draw_graph
from kitei.publish.figures.table_layout import grids
from kitei.publish.rendering import cited_from, prose, render
from kitei.publish.typesetting import Typesetter, math_symbol, typesetter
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
        self.applicability = _applicability(provision)
        kinds = ("limit", "rule", "confirm", "exception", "tested", "crosscheck", "require")
        self.conditions = [step for role in kinds for step in provision.having(role).values()]
        self.values = [step for step in provision.values.values() if step not in self.applicability]
        self.passages: list[Passage] = []
        """A code's conditions and values, clause by clause."""
        if self.heading.kind == "code":
            self.passages = passages(provision, [*self.conditions, *self.values])
        in_text = (step for passage in self.passages for step in passage.steps)
        self.places = {step.name: place for place, step in enumerate(in_text)}
        self.used: dict[str, list[Step]] = {}
        """The values that came with each `use`."""
        for name, step in provision.having("value").items():
            if step.inner and step not in self.applicability:
                use = name.removesuffix(step.short_name) + step.short_name.partition(".")[0]
                self.used.setdefault(use, []).append(step)
        given = (s for top in provision.inputs.values() for s in (top, *provision.fields(top.name).values()))
        self.inputs = [step for step in given if step.role not in ("value", "confirm") or not step.in_force]
        self.functions = list({function_anchor(f): f for f in provision.functions}.values())
        self.grids = grids(provision.tables, lang)
        headings = (self.heading, *provision.headings.values())
        self._of_texts = list(dict.fromkeys(text.sentence for heading in headings for text in heading.texts))

    def cautions(self, *cautions: Text) -> list[tuple[bool, Text]]:
        """Each once, with whether it gives the date and the trust of a text. Those come first."""
        of_texts = [(True, sentence) for sentence in self._of_texts if sentence in cautions]
        return of_texts + [(False, each) for each in dict.fromkeys(cautions) if each not in self._of_texts]

    @functools.cached_property
    def amendments(self) -> list[Amendment]:
        return amendments(self.provision, self.lang)

    @functools.cached_property
    def unlinked(self) -> Typesetter:
        return Typesetter(self.provision, self.lang, linked=False)

    def when(self, step: Step) -> list[Markup]:
        """The conditions after its `when` and that of its `use`. One that has a name is given in words."""
        steps, found = self.provision.steps, []
        for guard in (steps[name] for name in step.under if is_when(steps[name])):
            test = guard.body.formulas[0] if guard.body else None
            if isinstance(test, Reference) and (words := steps[test.name].about.text.of(self.lang)):
                found.append(Markup('<a href="#{}">{}</a>').format(test.name, prose(words)))
            elif test:
                found.append(self.math.write(test))
        return found

    def accepted(self, step: Step) -> str:
        return accepted(step, self.lang)

    def plausible(self, step: Step) -> list[str]:
        ends = (step.plausible.low, step.plausible.high) if step.plausible else ()
        return [show(end, step.type).of() for end in ends]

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


def _applicability(provision: Provision) -> list[Step]:
    """Each `applies`, and the named conditions that a `when` turns on."""
    steps, applies = provision.steps, provision.having("applies").values()
    named = (steps[name] for step in applies if is_when(step) for name in step.reads)
    conditions = (step for step in named if step.role == "value" and step.type.kind == "truth")
    return list(dict.fromkeys([*(step for step in applies if not is_when(step)), *conditions]))


@functools.lru_cache(maxsize=256)
def clauses(provision: Provision, lang: str) -> Clauses:
    return Clauses(provision.declared, lang)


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
