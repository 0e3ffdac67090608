"""One member's calculation sheet: what the templates need to show its trace."""

import json
from collections.abc import Iterable, Iterator
from functools import cached_property

from markupsafe import Markup

from kitei.evaluate.member import Member
from kitei.evaluate.verdict import STATUSES
from kitei.explain.derivation import Cell, Derivation, Solved
from kitei.explain.item_tables import ItemTable, item_table
from kitei.explain.notation import Notation
from kitei.explain.record import record
from kitei.explain.sentences import edition_in_words, finding, other_readings, say, warning
from kitei.explain.trace import Line, Trace
from kitei.explain.words import MARKS, OUTCOMES, STATES, warning_label
from kitei.model.operations import RELATIONS
from kitei.model.provision import INPUT_ROLES, Step
from kitei.publish.anchors import anchor_of, is_when
from kitei.publish.clauses import clauses
from kitei.publish.figures.gauge import gauges
from kitei.publish.figures.graph_drawing import draw_graph
from kitei.publish.figures.table_layout import Grid, grid
from kitei.publish.rendering import interface
from kitei.publish.typesetting import broken_pair, typesetter
from kitei.review.suggest.fixes import Fix, nearest_fixes, why_no_fix
from kitei.review.suggest.pending import once_confirmed, pending, proviso
from kitei.review.suggest.sensitivity import Sensitivity, sensitivities
from kitei.text import Text

_IN_SCRIPT = {"<": "\\u003c", ">": "\\u003e", "&": "\\u0026"}
_MOST_REMEDIES = 6
_BROKEN = ("fail", "out_of_scope")


class Sheet:
    def __init__(self, member: Member, lang: str, trace: Trace | None = None) -> None:
        """It is shown in SI if the member was typed in SI. Its record keeps the units that it came with.

        `trace` is that of another sheet of the same member.
        """
        self._recorded, member = member, trace.member if trace else member.shown_in()
        self.member, self.provision, self.lang = member, member.provision, lang
        self.trace = trace or Trace(member)
        self.clauses = clauses(member.source.provision.declared, lang)
        self.math, self.gauges = typesetter(member.provision, lang), gauges
        self.edition = edition_in_words(member.provision)
        lines = self.trace.lines
        self.confirmations = [line for line in lines.values() if line.step.role == "confirm"]
        told = [line for line in lines.values() if line.step.role not in ("confirm", "list")]
        self.inputs = [line for line in told if _is_input(line) and not line.step.label]
        self.values = _by_statement(
            line for line in told if line.step.role == "value" and not _is_input(line)
        )
        self.conditions = _by_statement(
            line for line in told if line.step.role not in (*INPUT_ROLES, "value")
        )
        self.faults = [line for line in lines.values() if line.fault]
        results = (lines[name] for name in self.provision.results if member.has(name) and name in lines)
        self.results = [line for line in results if not line.step.label]
        of_items = any(self.provision.steps[name].label for name in self.provision.results)
        self.leads_with_items = of_items and member.verdict == "computed"
        self.governing = lines[member.governing] if member.governing else None
        self.unjudged = [lines[n] for n in member.worst.values() if self._unjudged(n, member.statuses[n])]
        self.not_judged = [name for name in member.worst.values() if member.statuses[name] == "not_judged"]
        self.left_unjudged = len(self.not_judged) * (member.verdict == "pass")
        self.missing = [self.provision.steps[name] for name in member.missing]
        self.confirmed = [line.step for line in self.confirmations if self.answer(line) == "confirmed"]
        self.defaults = [line for line in told if line.state == "default"]
        self.overridden = [line for line in told if line.step.role == "value" and line.state == "given"]
        self.other_readings: list[Text] = list(other_readings(self.trace))
        self.departures = list(dict.fromkeys(note.provenance.kind for note in self.trace.notes))

    def checks(self) -> list[tuple[Line, str]]:
        """Each computed check with its status, by its worst item. A code's come in the order of its text."""
        member, lines = self.member, self.trace.lines
        found = [(lines[name], member.statuses[name]) for name in member.worst.values()]
        found = [(line, status) for line, status in found if line.step.role != "confirm"]
        if self.clauses.passages:
            return sorted(found, key=lambda check: self._place_in_text(check[0]))
        return sorted(found, key=lambda check: STATUSES.index(check[1]))

    def exemptions(self) -> dict[str, list[Line]]:
        """The checks that do not apply, under the sentence that says why."""
        found: dict[str, list[Line]] = {}
        for name in self.member.worst.values():
            if self.member.statuses[name] == "not_applicable":
                found.setdefault(self.finding(self.trace.lines[name]), []).append(self.trace.lines[name])
        return found

    def named(self, lines: list[Line]) -> dict[str, Line]:
        """A code's checks go by their clauses, each of which is named once."""
        by_clause = bool(self.clauses.passages)
        names = [self.clauses.cite(line.step) * by_clause or line.step.name for line in lines]
        return dict(sorted(zip(names, lines, strict=True), key=lambda named: self._place_in_text(named[1])))

    def replaced(self) -> list[Line]:
        """What a variant put in the place of another provision's."""
        lines = (line for line in self.trace.lines.values() if line.step.replaced and line.remark)
        of_another = (
            line for line in lines if line.step.replaced and line.step.replaced.home in self.provision.uses
        )
        return [first for first, *_ in _by_statement(of_another)]

    def lists(self) -> Iterator[tuple[Line, ItemTable]]:
        for name in self.provision.lists:
            if name in self.trace.lines:
                yield self.trace.lines[name], item_table(self.trace, name)

    def labels_say_more(self, table: ItemTable) -> bool:
        """Not where each label only repeats the first cell, as a storey's level does."""
        firsts = ((label, row[0] if row else None) for label, row in table.rows.items())
        return not all(line and line.result and line.result.text == label for label, line in firsts)

    def holds_its_anchor(self, line: Line) -> bool:
        """Whether an item's cell is all that the trace shows of it."""
        return _is_input(line) and line.step.role != "confirm"

    def answer(self, line: Line) -> str:
        """What a confirmation's status is called, so that it never reads as computed. Empty for any other."""
        status, given = (
            self.member.statuses.get(line.step.name),
            self.member.confirmations.get(line.step.name),
        )
        if line.step.role != "confirm" or line.waived:
            return ""
        if given and status in ("pass", "fail"):
            return "confirmed" if given.answer else "denied"
        return "unanswered" if not given and status == "incomplete" else ""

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
        fixes = nearest_fixes(once_confirmed(self.member))[:_MOST_REMEDIES]
        return (
            fixes,
            Text() if fixes else why_no_fix(once_confirmed(self.member)),
            sensitivities(self.member)[:_MOST_REMEDIES],
        )

    def proviso(self, fixes: list[Fix]) -> Text | None:
        """The confirmations that the fixes take for granted."""
        names = dict.fromkeys(name for fix in fixes for name in pending(self.member, fix.member))
        return proviso(list(names)) if names else None

    def needs_words(self, line: Line) -> bool:
        """Whether a check's finding says more than its numbers do."""
        status, working = (
            self.member.statuses.get(line.step.name),
            line.derivation and line.derivation.working,
        )
        if not status or line.step.exceptions or status in ("incomplete", "not_applicable"):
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
        return step.name if step.name in self.trace.lines else self.clause(step.name)

    def clause(self, subject: str) -> str:
        """Where the appendix states a step, a function or a table."""
        step = self.provision.steps.get(subject)
        return "clause-" + (
            anchor_of(self.clauses.provision, step.declared if step else subject) or "the-sources"
        )

    def grid(self, cell: Cell) -> Grid | None:
        """A plain list of choices needs no picture."""
        keys = cell.node.table.keys
        listed = len(keys) == 1 and not keys[0].type.numeric
        return None if listed else grid(cell.node.table, self.lang, cell.indexes)

    def details(self, derivation: Derivation) -> Iterator[tuple[str, object]]:
        """Each with the name of its kind, and only once."""
        told = set()
        for detail in derivation.details:
            if (text := say(detail, self._text)) not in told:
                told.add(text)
                yield type(detail).__name__, detail

    def solved(self, solved: Solved) -> Text:
        return Text(say(solved, self._text))

    @cached_property
    def _text(self) -> Notation:
        return Notation(self.provision.steps, self.lang)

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
        """A statement about a list's items has one row, that of its worst item or else its first."""
        member, steps, lines = self.member, self.provision.steps, self.trace.lines
        row_of = {steps[name].declared: name for name in reversed(lines)} | member.worst
        reads: dict[str, list[str]] = {}
        for name, step in steps.items():
            if name in lines or (is_when(step) and name in member.run.reads):
                really = (steps[read] for read, was_read in member.run.reads[name].items() if was_read)
                row = reads.setdefault(row_of.get(step.declared, name), [])
                row += (row_of.get(read.declared, read.name) for read in really)
        values = {name: self._in_graph(lines[name]) for name in row_of.values()}
        return draw_graph(steps, reads, self.lang, values, self.marked)

    def record(self) -> Markup:
        trace = self.trace if self._recorded.provision is self.provision else None
        text = json.dumps(record(self._recorded, trace), ensure_ascii=False, separators=(",", ":"))
        for sign, escaped in _IN_SCRIPT.items():
            text = text.replace(sign, escaped)
        return Markup(f'<script type="application/json" class="kitei-record">{text}</script>')

    def _place_in_text(self, line: Line) -> int:
        return self.clauses.places.get(line.step.declared, 0)

    def _unjudged(self, name: str, status: str) -> bool:
        rule = self.provision.steps[name].role == "rule"
        return status in ("not_judged", "incomplete") or (rule and status == "out_of_scope")

    def _in_graph(self, line: Line) -> str:
        if answer := self.answer(line):
            return str(getattr(interface(self.lang), answer))
        if status := self.member.statuses.get(line.step.name):
            return f"{MARKS[status]} {OUTCOMES[status].of(self.lang)}"
        if not line.result:
            return STATES[line.state].of(self.lang)
        if line.step.role == "tested":
            words = interface(self.lang)
            return str(words.inside if line.holds else words.outside)
        shown = line.result.of(self.lang)
        return f"⊘ ({shown})" if line.state in ("extrapolated", "unconfirmed") else shown


def _by_statement(lines: Iterable[Line]) -> list[list[Line]]:
    """A statement about a list has a line for each item."""
    found: dict[str, list[Line]] = {}
    for line in lines:
        found.setdefault(line.step.declared, []).append(line)
    return list(found.values())


def _is_input(line: Line) -> bool:
    return line.step.role in INPUT_ROLES or line.state == "given"
