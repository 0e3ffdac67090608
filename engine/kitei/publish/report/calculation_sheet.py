"""One member's calculation sheet: what the templates need to show its trace."""

import json
from collections.abc import Iterator
from functools import cached_property

from markupsafe import Markup

from kitei.evaluate.member import Member
from kitei.evaluate.verdict import STATUSES
from kitei.explain.derivation import Cell, Derivation, Solved
from kitei.explain.record import record
from kitei.explain.sentences import finding, other_readings, say, warning
from kitei.explain.trace import Line, Trace
from kitei.explain.words import MARKS, OUTCOMES, STATES, warning_label
from kitei.model.operations import RELATIONS
from kitei.model.provision import INPUT_ROLES, Step
from kitei.publish.anchors import anchor_of
from kitei.publish.clauses import clauses
from kitei.publish.figures.gauge import gauges
from kitei.publish.figures.graph_drawing import draw_graph
from kitei.publish.figures.table_layout import Grid, grid
from kitei.publish.rendering import interface
from kitei.publish.typesetting import broken_pair
from kitei.review.suggest.fixes import Fix, nearest_fixes, why_no_fix
from kitei.review.suggest.sensitivity import Sensitivity, sensitivities
from kitei.text import Text

_IN_SCRIPT = {"<": "\\u003c", ">": "\\u003e", "&": "\\u0026"}
_MOST_REMEDIES = 6
_BROKEN = ("fail", "out_of_scope")


class Sheet:
    def __init__(self, member: Member, lang: str) -> None:
        self.member, self.provision, self.lang = member, member.provision, lang
        self.trace = Trace(member)
        self.clauses = clauses(member.provision, lang)
        self.math, self.gauges = self.clauses.math, gauges
        lines = self.trace.lines
        self.inputs = [line for line in lines.values() if _is_input(line)]
        self.values = [line for line in lines.values() if line.step.role == "value" and not _is_input(line)]
        self.conditions = [line for line in lines.values() if line.step.role not in (*INPUT_ROLES, "value")]
        self.faults = [line for line in lines.values() if line.fault]
        self.results = [lines[name] for name in self.provision.results if member.has(name) and name in lines]
        self.governing = lines[member.governing] if member.governing else None
        self.unjudged = [lines[n] for n, status in member.statuses.items() if self._unjudged(n, status)]
        self.defaults = [line for line in self.inputs if line.state == "default"]
        self.overridden = [line for line in self.inputs if line.step.role == "value" and line.result]
        self.other_readings: list[Text] = list(other_readings(self.trace))
        self.departures = list(dict.fromkeys(note.provenance.kind for note in self.trace.notes))

    def worst_first(self) -> list[tuple[str, str]]:
        """Each check with its status."""
        return sorted(self.member.statuses.items(), key=lambda check: STATUSES.index(check[1]))

    def finding(self, line: Line) -> str:
        return finding(self.trace, line, self.lang)

    def warnings(self) -> Iterator[tuple[str, Text, str]]:
        """Each with its step's name and its label."""
        for name in self.member.warnings:
            yield name, warning_label(self.provision.steps[name]), warning(self.trace, name, self.lang)

    def remedies(self) -> tuple[list[Fix], Text, list[Sensitivity]] | None:
        """The nearest fixes, or why there is none, and what the governing check is most sensitive to."""
        if self.member.verdict not in _BROKEN:
            return None
        fixes = nearest_fixes(self.member)[:_MOST_REMEDIES]
        return (
            fixes,
            Text() if fixes else why_no_fix(self.member),
            sensitivities(self.member)[:_MOST_REMEDIES],
        )

    def needs_words(self, line: Line) -> bool:
        """Whether a check's finding says more than its numbers do."""
        status, working = (
            self.member.statuses.get(line.step.name),
            line.derivation and line.derivation.working,
        )
        if not status or line.step.exceptions:
            return bool(status)
        pair = working and line.state == "computed" and broken_pair(working)
        return status != "pass" and not (pair and not any(side.args for side in pair.args))

    def typed(self, line: Line) -> str:
        """What was typed, unless the value shown says the same."""
        given, shown = self.member.given.get(line.step.name), line.result
        if not given or not shown:
            return ""
        if shown.numeric:
            same = given.unit.factor == shown.unit.factor and RELATIONS["="](given.value, shown.value)
        else:
            same = given.typed in (shown.text, shown.of(self.lang))
        return "" if same and not given.as_force else given.typed

    def place(self, step: Step) -> str:
        """The anchor of a step in the trace, or else of its clause."""
        return step.name if step.name in self.trace.lines else f"clause-{step.name}"

    def anchor(self, subject: str) -> str:
        """Where the appendix states the subject of a note."""
        return anchor_of(self.provision, subject) or "the-sources"

    def grid(self, cell: Cell) -> Grid | None:
        """A plain list of choices needs no picture."""
        keys = cell.node.table.keys
        listed = len(keys) == 1 and not keys[0].type.numeric
        return None if listed else grid(cell.node.table, self.lang, cell.indexes)

    def details(self, derivation: Derivation) -> Iterator[tuple[str, object]]:
        """Each with the name of its kind, and only once."""
        told = set()
        for detail in derivation.details:
            if (text := say(detail, self.clauses.text)) not in told:
                told.add(text)
                yield type(detail).__name__, detail

    def solved(self, solved: Solved) -> Text:
        return Text(say(solved, self.clauses.text))

    @cached_property
    def marked(self) -> set[str]:
        """The failed checks and the steps with no value, with all that they read."""
        broken = [
            n
            for n, status in self.member.statuses.items()
            if status in _BROKEN and not self._unjudged(n, status)
        ]
        roots = dict.fromkeys([*broken, *(line.step.name for line in self.faults)], True)
        return {name for name, reached in self.member.judgement.upstream(roots).items() if reached}

    def graph(self) -> Markup:
        member, lines = self.member, self.trace.lines
        reads = {
            name: [read for read, really in member.run.reads[name].items() if really]
            for name in self.provision.steps
            if name in lines
        }
        values = {name: self._in_graph(line) for name, line in lines.items()}
        return draw_graph(self.provision.steps, reads, self.lang, values, self.marked)

    def record(self) -> Markup:
        text = json.dumps(record(self.member, self.trace), ensure_ascii=False, separators=(",", ":"))
        for sign, escaped in _IN_SCRIPT.items():
            text = text.replace(sign, escaped)
        return Markup(f'<script type="application/json" class="kitei-record">{text}</script>')

    def _unjudged(self, name: str, status: str) -> bool:
        rule = self.provision.steps[name].role == "rule"
        return status in ("not_judged", "incomplete") or (rule and status == "out_of_scope")

    def _in_graph(self, line: Line) -> str:
        if status := self.member.statuses.get(line.step.name):
            return f"{MARKS[status]} {OUTCOMES[status].of(self.lang)}"
        if not line.result:
            return STATES[line.state].of(self.lang)
        if line.step.role == "tested":
            words = interface(self.lang)
            return str(words.inside if line.holds else words.outside)
        shown = line.result.of(self.lang)
        return f"⊘ ({shown})" if line.state in ("extrapolated", "unconfirmed") else shown


def _is_input(line: Line) -> bool:
    return line.step.role in INPUT_ROLES or line.state == "given"
