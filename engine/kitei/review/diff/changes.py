"""Two libraries compared by meaning. Each change is told once, with all that lies downstream of it."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from kitei.model.document import Document
from kitei.model.formula import Function
from kitei.model.provision import Provision, Step
from kitei.model.shelf import Shelf
from kitei.model.table import Table
from kitei.review.dependence import affected, full_name, is_binding
from kitei.review.diff import aspects
from kitei.review.diff.aspects import MEANING, Difference, called, unlike
from kitei.syntax.parser import parse
from kitei.syntax.source import Source
from kitei.text import Text


@dataclass(eq=False)
class Change:
    kind: str
    """Of what changed: a step's role, table, function, choice, use, provision or document."""
    name: str
    about: Text
    citation: Text
    difference: Difference
    steps: dict[str, set[str]] = field(default_factory=dict)
    """In each provision, the steps that are it or call on it."""
    downstream: dict[str, list[str]] = field(default_factory=dict)

    @property
    def of_meaning(self) -> bool:
        return self.difference.aspect in MEANING


def changes(old: Shelf, new: Shelf) -> list[Change]:
    """A document that only one library holds is compared with the bundled one of its name, if any."""
    comparison = _Comparison(old, new)
    for name in comparison.names:
        comparison.document(name)
    pairs = [(comparison.old[name], now) for name, now in comparison.new.items() if name in comparison.old]
    # A provision's own statements come first, so that those who use it add to what is already told.
    for own in (True, False):
        for was, now in pairs:
            comparison.provision(was, now, own)
    for name in comparison.names:
        comparison.text(name)
    for change in comparison.found.values():
        for name, steps in change.steps.items() if change.of_meaning else ():
            editions = comparison.new[name], comparison.old[name]
            reached = dict.fromkeys(step for edition in editions for step in affected(edition, steps))
            own_name = change.name.rpartition(".")[2]
            change.downstream[name] = [step for step in reached if step != own_name or step not in steps]
    return sorted(
        comparison.found.values(), key=lambda change: comparison.names.index(change.name.split(".")[0])
    )


def reaching(found: list[Change], provision: Provision) -> list[Change]:
    """The changes to what a provision rests on, and to its own and its document's wording."""
    return [c for c in found if provision.name in c.steps or c.name in (provision.name, provision.document)]


class _Comparison:
    def __init__(self, old: Shelf, new: Shelf) -> None:
        self.shelves = old, new
        self.names = list(old.own | new.own)
        self.old, self.new = (
            {p.name: p for name in self.names if (d := shelf.document(name)) for p in d.provisions.values()}
            for shelf in self.shelves
        )
        self.found: dict[Hashable, Change] = {}
        self._told: dict[tuple[str, str, str], list[Change]] = {}
        """By provision, step and aspect."""

    def document(self, name: str) -> None:
        was, now = (shelf.document(name) for shelf in self.shelves)
        either = now or was
        assert either
        heading = "document", name, either.heading.about.text, Text()
        if not was or not now:
            self._note(*heading, [Difference("added" if now else "removed")])
            return
        if all(shelf.own for shelf in self.shelves) and not all(name in shelf.own for shelf in self.shelves):
            self._note(*heading, [Difference("bundled")])
        facts = (", ".join([*d.heading.authors, *d.heading.edition, d.heading.link]) for d in (was, now))
        sources = (Difference(found.aspect) for found in unlike("source", *facts))
        self._note(*heading, [*aspects.of_abouts(was.heading.about, now.heading.about), *sources])
        for own in was.choices | now.choices:
            if own in was.choices and own in now.choices:
                found = aspects.of_choices(was.choices[own], now.choices[own])
                self._note("choice", f"{name}.{own}", Text(), Text(), found)
        for own in was.tables | now.tables:
            self._definition(was.tables.get(own), now.tables.get(own))
        for own, provision in (was.provisions | now.provisions).items():
            differences = _of_provisions(was.provisions.get(own), now.provisions.get(own))
            for change in self._note("provision", provision.name, *_described(provision), differences):
                if own in was.provisions and own in now.provisions:
                    change.steps[provision.name] = set()

    def provision(self, was: Provision, now: Provision, own: bool) -> None:
        before, after = _by_identity(was), _by_identity(now)
        for identity, step in (before | after).items():
            if own != (step.home == now.name and not step.inner):
                continue
            old, new = before.get(identity), after.get(identity)
            found: list[Change] = []
            if old and new:
                found += self._step(step, now, list(aspects.of_steps(old, new, was, now)))
                earlier = {called(each): each for each in old.definitions}
                for name, definition in {called(each): each for each in new.definitions}.items():
                    found += self._definition(earlier[name], definition, own) if name in earlier else ()
            else:
                found += self._one_sided(step, now if new else was, was if new else now, added=bool(new))
            for change in found:
                change.steps.setdefault(now.name, set()).update(each.name for each in (old, new) if each)

    def text(self, name: str) -> None:
        was, now = (shelf.document(name) for shelf in self.shelves)
        if not was or not now:
            return
        told = any(
            c.name.split(".")[0] == name and c.difference.aspect != "bundled" for c in self.found.values()
        )
        before, after = _files(was), _files(now)
        for file in before | after:
            old, new = before.get(file), after.get(file)
            if old and new and old.text == new.text:
                continue
            layout = old and new and _tokens(old) == _tokens(new)
            if layout or not told:
                self._note("document", name, Text(file), Text(), [Difference("layout" if layout else "text")])

    def _step(self, step: Step, within: Provision, differences: list[Difference]) -> Iterator[Change]:
        own = step.home == within.name and not step.inner
        for difference in differences:
            known = step.home, step.own_name, difference.aspect
            if not own and not is_binding(step) and known in self._told:
                yield from self._told[known]
            elif own or difference.aspect in MEANING:
                provisions = self.old if difference.aspect == "removed" else self.new
                name = full_name(step, provisions) if own else f"{within.name}.{step.name}"
                [change] = self._note(step.role, name, step.about.text, within.citation(step), [difference])
                if own:
                    self._told.setdefault(known, []).append(change)
                yield change

    def _one_sided(self, step: Step, within: Provision, other: Provision, added: bool) -> Iterable[Change]:
        aspect, use = "added" if added else "removed", step.name.partition(".")[0]
        if step.inner and not any(name.startswith(f"{use}.") for name in other.steps):
            return self._note("use", f"{within.name}.{use}", Text(), Text(), [Difference(aspect)])
        text = aspects.written(step)
        return self._step(step, within, [Difference(aspect, "" if added else text, text if added else "")])

    def _definition(
        self, old: Table | Function | None, new: Table | Function | None, own: bool = True
    ) -> list[Change]:
        either = new or old
        assert either
        if isinstance(old, Table) and isinstance(new, Table):
            differences = aspects.of_tables(old, new)
        elif isinstance(old, Function) and isinstance(new, Function):
            differences = aspects.of_functions(old, new)
        else:
            differences = iter([Difference("added" if new else "removed")])
        kind, name = type(either).__name__.lower(), full_name(either, self.new if new else self.old)
        if isinstance(either, Table):
            return self._note(kind, name, *_described(either), differences)
        # Within a `use` a function reads the same values under other names, which is no second change.
        found = []
        for difference in differences:
            told = self._told.setdefault((either.home, either.name, difference.aspect), [])
            if own or not told:
                told += (
                    c for c in self._note(kind, name, *_described(either), [difference]) if c not in told
                )
            found += told
        return found

    def _note(
        self, kind: str, name: str, about: Text, citation: Text, differences: Iterable[Difference]
    ) -> list[Change]:
        # The options of a choice change for every input of that type at once.
        return [
            self.found.setdefault(
                difference if difference.aspect == "options" else (name, about, difference),
                Change(kind, name, about, citation, difference),
            )
            for difference in differences
        ]


def _described(statement: Provision | Table | Function) -> tuple[Text, Text]:
    return statement.about.text, statement.about.citation


def _of_provisions(was: Provision | None, now: Provision | None) -> Iterator[Difference]:
    if not was or not now:
        yield Difference("added" if now else "removed")
        return
    yield from unlike("results", *(", ".join(sorted(provision.results)) for provision in (was, now)))
    yield from aspects.of_abouts(was.about, now.about)
    if _evidence(was) != _evidence(now):
        yield Difference("evidence")


def _evidence(provision: Provision) -> object:
    examples = [
        (
            e.name,
            e.about,
            e.given,
            [(x.name, x.word, x.value, x.tolerance, x.misprint) for x in e.expectations],
        )
        for e in provision.examples
    ]
    plots = [
        (p.about, p.example.name, [*map(aspects.meaning, (*p.curves, p.low, p.high))])
        for p in provision.plots
    ]
    return examples, plots, [(s.table.splitlines(), s.measure, s.given, s.about) for s in provision.specimens]


def _by_identity(provision: Provision) -> dict[Hashable, Step]:
    """A `require` has no name of its own, so it is known by what it says."""
    found: dict[Hashable, Step] = {}
    for name, step in provision.steps.items():
        unnamed = step.body and step.span.text.startswith("require")
        found[
            (name.rpartition(".")[0], aspects.meaning(step.body.formulas[0]))
            if step.body and unnamed
            else name
        ] = step
    return found


def _files(document: Document) -> dict[str, Source]:
    return {
        Path(source.path).name if len(document.sources) > 1 else "": source for source in document.sources
    }


def _tokens(source: Source) -> list[str]:
    return [word for node in parse(source)[0] for word in node.said()]
