"""A member's steps in order, each with its state and its derivation, and what they rest on."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from kitei.evaluate.member import Member
from kitei.explain.derivation import Called, Cell, Derivation, derive
from kitei.explain.exemptions import Exemption, exemption
from kitei.explain.shown import Shown, show, show_in
from kitei.explain.words import FAULTS
from kitei.explain.working import Finding, negated
from kitei.model.about import About, Provenance
from kitei.model.formula import Constant
from kitei.model.provision import INPUT_ROLES, Step
from kitei.model.table import Table
from kitei.text import LANGUAGES, Text
from kitei.units.unit import ONE

State = Literal[
    "given", "default", "computed", "extrapolated", "unconfirmed", "missing", "not_given", "fault",
    "not_applicable", "not_needed",
]  # fmt: skip


@dataclass(eq=False)
class Line:
    step: Step
    state: State
    citation: Text
    result: Shown | None
    derivation: Derivation | None
    fault: Text | None
    """Why there is no value, at the step where that began."""
    remark: Text | None = None
    """How a typed unit was understood, or what a variant replaced here."""
    waived: bool = False

    @property
    def findings(self) -> list[Finding]:
        """The comparisons of a condition: those that agree with its outcome."""
        working = self.derivation and self.derivation.working
        if not working or not self.evaluated or self.result is None:
            return working.findings if working else []
        turned = negated(working.formula)
        return [f for f in working.findings if (f.holds != (f.stated[0] in turned)) == self.holds]

    @property
    def evaluated(self) -> bool:
        """Whether its own formula has a value. A waived rule passes without one."""
        return bool(self.derivation and self.derivation.result)

    @property
    def holds(self) -> bool:
        """The condition as written. A waived rule passes without holding."""
        return self.result is not None and self.result.text == "yes" and not self.waived


class Note(NamedTuple):
    """Something that the result rests on, and that is not as its source prints it."""

    subject: str
    """A step, a function, a table, a provision or a document."""
    provenance: Provenance
    citation: Text


class Trace:
    def __init__(self, member: Member) -> None:
        self.member, self.provision = member, member.provision
        run, judgement = member.run, member.judgement
        roots = [*member.statuses, *member.warnings, *member.given]
        roots += (name for name in run.plan.results if not run.gaps[name] or not judgement.spared(name))
        own_ranges = (name for name in run.plan.tested if not self.provision.steps[name].inner)
        roots += (
            name
            for name in (*self.provision.values, *own_ranges)
            if not run.gaps[name] and not judgement.exempt.get(name)
        )
        roots += (
            name
            for rule in member.statuses
            for name in self.provision.steps[rule].exceptions
            if judgement.reach.reads[rule].get(name)
        )
        reached = judgement.upstream(dict.fromkeys([*roots, *member.missing], True))
        order = dict.fromkeys(
            [*(n for n, s in self.provision.inputs.items() if s.role != "value"), *self.provision.steps]
        )
        steps = (self.provision.steps[name] for name in order if reached.get(name))
        # A `when` that holds is not worth a line. One that does not is told by its check.
        self.lines = {
            step.name: self._line(step) for step in steps if not (step.role == "applies" and step.guard)
        }
        """Inputs first, then each step after all that it reads."""

    @cached_property
    def notes(self) -> list[Note]:
        found = [Note(name, p, citation) for name, about, citation in self._sources for p in about.provenance]
        for cell in (cell for line in self.lines.values() for cell in _cells(line.derivation) if cell.marked):
            table = cell.node.table
            found += [Note(table.name, table.marked, table.about.citation)] if table.marked else []
        first = {note.provenance: note for note in reversed(found)}
        return [note for note in dict.fromkeys(found) if first[note.provenance] == note]

    @cached_property
    def cautions(self) -> list[Text]:
        return list(dict.fromkeys(caution for _, about, _ in self._sources for caution in about.cautions))

    def as_typed(self, result: Line) -> Shown | None:
        """A result again, in the unit in which the user typed such quantities, if that is another."""
        steps, unit = self.provision.steps, result.step.type.unit
        if not result.step.type.numeric or unit.dimension == ONE.dimension:
            return None
        alike = [name for name, given in self.member.given.items() if given.unit.dimension == unit.dimension]
        for name in sorted(alike, key=lambda name: steps[name].role != "demand")[:1]:
            own = self.member.given[name].unit
            if own.factor not in (unit.factor, steps[name].type.unit.factor):
                return show_in(self.member.value(result.step.name), own)
        return None

    def provenance(self, line: Line) -> str:
        """How far a step is as printed: its own provenance, or else its provision's or document's."""
        return self._provenance(line, (line.step.home, line.step.document))

    def flag(self, line: Line) -> str:
        """The same, without what holds for every step of the checked provision, and is said once."""
        everywhere = (self.provision.name, self.provision.document)
        return self._provenance(
            line, [n for n in (line.step.home, line.step.document) if n not in everywhere]
        )

    def _provenance(self, line: Line, homes: Sequence[str]) -> str:
        parts = line.step.definitions if line.derivation else ()
        stated = [
            *line.step.about.provenance,
            *(cell.node.table.marked for cell in _cells(line.derivation) if cell.marked),
            *(provenance for part in parts for provenance in part.about.provenance),
            *(provenance for home in homes for provenance in self.provision.headings[home].about.provenance),
        ]
        return stated[0].kind if stated and stated[0] and line.state != "given" else "printed"

    def unused_exceptions(self, rule: str) -> dict[str, list[str]]:
        """The exceptions that a failed rule could not try, each with the inputs that it would need."""
        run, names = self.member.run, self.provision.steps[rule].exceptions
        lacking = {name: self.member.inputs_in(run.gaps[name], name) for name in names}
        return {
            name: inputs
            for name, inputs in lacking.items()
            if inputs and self.member.statuses[rule] == "fail"
        }

    def exempted_by(self, name: str) -> Exemption | None:
        """Why a step does not apply."""
        return exemption(self.member, name)

    def waived_by(self, rule: str) -> list[str]:
        run, names = self.member.run, self.provision.steps[rule].exceptions
        return [name for name in names if self.lines[rule].waived and run.values[name] and not run.gaps[name]]

    @cached_property
    def _sources(self) -> list[tuple[str, About, Text]]:
        lines = [line for line in self.lines.values() if line.state != "given" or line.step.role != "value"]
        homes = [
            self.provision.name,
            *(home for line in lines for home in (line.step.document, line.step.home)),
        ]
        sources = [(line.step.name, line.step.about, line.citation) for line in lines]
        for line in lines:
            for part in line.step.definitions if line.derivation else ():
                sources.append((part.name, part.about, part.about.citation))
                homes += [part.document] if isinstance(part, Table) else []
        headings = [
            self.provision.headings[home] for home in dict.fromkeys([self.provision.document, *homes])
        ]
        return [(heading.name, heading.about, heading.about.citation) for heading in headings] + sources

    def _line(self, step: Step) -> Line:
        run, name = self.member.run, step.name
        if self.member.judgement.exempt.get(name) and name not in self.member.given:
            return Line(step, "not_applicable", self.provision.citation(step), None, None, None)
        computed = run.computed[name] and step.body
        derivation = derive(run, step.body, step.type, {}) if computed and step.body else None
        cited = derivation and derivation.branch and derivation.branch.citation
        citation = cited if cited and cited.en else self.provision.citation(step)
        result = None if run.gaps[name] else show(run.values[name], step.type)
        if result and derivation and step.type.numeric:
            result = derivation.result
        fault = FAULTS[run.faults[name][0]] if name in run.faults else None
        line = Line(
            step, self._state(step), citation, result, derivation, fault, waived=run.waived.get(name, False)
        )
        if (given := self.member.given.get(name)) and given.as_force:
            unit = given.unit.text
            line.remark = Text(
                f"A force is meant, so the unit is read as {unit}.", f"力の単位 {unit} として読みました。"
            )
        elif step.replaced and not given:
            line.remark = _replacing(step.replaced, self.provision.citation(step.replaced))
        return line

    def _state(self, step: Step) -> State:
        judgement, name = self.member.judgement, step.name
        gaps = self.member.run.gaps[name]
        if name in self.member.given:
            return "given"
        if judgement.faulty(name):
            return "fault"
        if gaps:
            required = self.member.run.what_matters(gaps) & self.member.run.plan.required
            if not gaps & judgement.missing and (required or judgement.spared(name)):
                return "not_needed"
            return "missing" if required else "not_given"
        if judgement.unavailable.get(name):
            return "not_applicable"
        if judgement.withheld.get(name) and step.role != "limit":
            return "extrapolated" if judgement.beyond.get(name) else "unconfirmed"
        return "default" if step.role in INPUT_ROLES else "computed"


def _replacing(old: Step, citation: Text) -> Text:
    """What a variant's step took the place of. A formula is named only by its clause."""
    only = old.body.branches[0].value if old.body and len(old.body.branches) == 1 else None
    was = [
        f"{old.symbol} = {show(only.value, only.type, 12).of(lang)}"
        if isinstance(only, Constant)
        else old.symbol
        for lang in LANGUAGES
    ]
    en, ja = (" ".join(filter(None, [old.home, citation.of(lang)])) for lang in LANGUAGES)
    return Text(f"It replaces {was[0]} of {en}.", f"{ja} の {was[1]} を置き換えている。")


def _cells(derivation: Derivation | None) -> Iterator[Cell]:
    for detail in derivation.details if derivation else ():
        if isinstance(detail, Cell):
            yield detail
        elif isinstance(detail, Called):
            yield from _cells(detail.derivation)
