"""Two libraries compared by meaning. Each change is told once, with all that lies downstream of it."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path

from kitei.model.document import Document
from kitei.model.formula import Function
from kitei.model.provision import Provision, Step
from kitei.model.shelf import Shelf
from kitei.model.table import Table
from kitei.review.dependence import affected, full_name, is_binding, is_when, name_at_home
from kitei.review.diff import aspects
from kitei.review.diff.aspects import MEANING, Difference, called, unlike
from kitei.review.diff.editions import Days, editions_to_compare, of_provisions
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
    on: date | None = None
    """A day of the earlier edition that it is in, if the latest does not have it."""

    @property
    def described(self) -> Text:
        return self.about.then(Text(f"(as on {self.on})", f"（{self.on} 時点）")) if self.on else self.about

    def reaches(self, steps: set[str], was: Provision, now: Provision) -> None:
        self.steps.setdefault(now.name, set()).update(steps)
        if self.of_meaning:
            reached = [*self.downstream.get(now.name, ()), *affected(now, steps), *affected(was, steps)]
            own = {name for name in steps if self.name.endswith(f".{name}")}
            self.downstream[now.name] = [name for name in dict.fromkeys(reached) if name not in own]

    @property
    def of_meaning(self) -> bool:
        return self.difference.aspect in MEANING


def changes(old: Shelf, new: Shelf, days: Days = (None, None)) -> list[Change]:
    """Each library as on its day. Without days, the latest editions are compared, and then the earlier ones.

    A document that only one library holds is compared with the bundled one of its name, if any.
    """
    comparison = _Comparison(old, new, days)
    for name in comparison.names:
        comparison.document(name)
    for day, pairs in editions_to_compare(comparison.old, comparison.new, days):
        comparison.editions(pairs, day)
    for name in comparison.names:
        comparison.text(name)
    return sorted(
        comparison.found.values(), key=lambda change: comparison.names.index(change.name.split(".")[0])
    )


def reaching(found: list[Change], provision: Provision) -> list[Change]:
    """The changes to what a provision rests on, and to its own and its document's wording."""
    return [c for c in found if provision.name in c.steps or c.name in (provision.name, provision.document)]


class _Comparison:
    def __init__(self, old: Shelf, new: Shelf, days: Days) -> None:
        self.shelves, self.days = (old, new), days
        self._day: date | None = None
        dated = (document.name for document in new.documents() if days[0] != days[1])
        self.names = list(old.own | new.own) or list(dated)
        self.old, self.new = (
            {p.name: p for name in self.names if (d := shelf.document(name)) for p in d.provisions.values()}
            for shelf in self.shelves
        )
        self._all = [*self.old.values(), *self.new.values()]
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
            differences = of_provisions(was.provisions.get(own), now.provisions.get(own), self.days)
            for change in self._note("provision", provision.name, *_described(provision), differences):
                if own in was.provisions and own in now.provisions:
                    change.steps[provision.name] = set()
                    change.downstream |= {provision.name: []} if change.of_meaning else {}

    def editions(self, pairs: list[tuple[Provision, Provision]], day: date | None) -> None:
        """A provision's own statements come first, so that those who use it add to what is already told."""
        self._day, self._told = day, {}
        for own in (True, False):
            for was, now in pairs:
                self._provision(was, now, own)

    def _provision(self, was: Provision, now: Provision, own: bool) -> None:
        before, after = _by_identity(was), _by_identity(now)
        for identity in before | after:
            old, new = before.get(identity), after.get(identity)
            both = [each for each in (new, old) if each]
            # Where only one edition replaces a value, the change is the variant's own.
            step = next((each for each in both if _is_own(each, now)), both[0])
            if own != _is_own(step, now):
                continue
            found: list[Change] = []
            if is_when(step) and (own or not _comes_with_a_use(step, was if new else now)):
                found += self._step(step, now if new else was, list(aspects.of_conditions(old, new)))
            elif old and new:
                found += self._step(step, now, list(aspects.of_steps(old, new, was, now)))
            else:
                found += self._one_sided(step, now if new else was, was if new else now, added=bool(new))
            if old and new:
                earlier = {called(each): each for each in old.definitions}
                for name, definition in {called(each): each for each in new.definitions}.items():
                    found += self._definition(earlier[name], definition, own) if name in earlier else ()
            for change in found:
                change.reaches({each.name for each in both}, was, now)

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
        own, told_as = _is_own(step, within), step
        if is_when(step):  # a condition is told under the statement that has it
            name = step.name.removesuffix(".when")
            told_as = within.steps.get(name) or replace(step, name=name, own_name=name)
        for difference in differences:
            known = step.home, name_at_home(step), difference.aspect
            if not own and not is_binding(step) and known in self._told:
                yield from self._told[known]
            elif own or difference.aspect in MEANING:
                name = full_name(told_as, self._all) if own else f"{within.name}.{told_as.name}"
                said = told_as.about.text, within.citation(step)
                [change] = self._note(told_as.role, name, *said, [difference])
                if own:
                    self._told.setdefault(known, []).append(change)
                yield change

    def _one_sided(self, step: Step, within: Provision, other: Provision, added: bool) -> Iterable[Change]:
        aspect = "added" if added else "removed"
        if _comes_with_a_use(step, other):
            return self._note("use", f"{within.name}.{_use_of(step)}", Text(), Text(), [Difference(aspect)])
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
        kind, name = type(either).__name__.lower(), full_name(either, self._all)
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
                Change(kind, name, about, citation, difference, on=self._day),
            )
            for difference in differences
        ]


def _described(statement: Provision | Table | Function) -> tuple[Text, Text]:
    return statement.about.text, statement.about.citation


def _is_own(step: Step, provision: Provision) -> bool:
    return step.home == provision.name and (not step.inner or is_when(step))


def _comes_with_a_use(step: Step, other: Provision) -> bool:
    """Whether it belongs to a `use` that the other edition lacks altogether."""
    return step.inner and not any(name.startswith(f"{_use_of(step)}.") for name in other.steps)


def _use_of(step: Step) -> str:
    return step.name.removesuffix(step.short_name) + step.short_name.partition(".")[0]


def _by_identity(provision: Provision) -> dict[Hashable, Step]:
    """A `require` has no name of its own, so it is known by what it says."""
    found: dict[Hashable, Step] = {}
    for name, step in provision.steps.items():
        if step.body and step.span.text.startswith("require"):
            found[name.rpartition(".")[0], aspects.meaning(step.body.formulas[0])] = step
        elif step.in_force:
            found[name] = step
    return found


def _files(document: Document) -> dict[str, Source]:
    return {
        Path(source.path).name if len(document.sources) > 1 else "": source for source in document.sources
    }


def _tokens(source: Source) -> list[str]:
    return [word for node in parse(source)[0] for word in node.said()]
