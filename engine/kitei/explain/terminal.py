"""A member's explanation as text: the verdict and the governing check first, then the trace."""

from collections.abc import Iterator

from kitei.evaluate.member import Member
from kitei.explain.item_tables import item_table
from kitei.explain.notation import Notation
from kitei.explain.sentences import (
    edition_in_words,
    equation,
    finding,
    other_readings,
    percent,
    reasons,
    resting_on,
    warning,
)
from kitei.explain.trace import Line, Trace
from kitei.explain.words import MARKS, OUTCOMES, PROVENANCE, ROLES, STATES, verdict_in_words, warning_label
from kitei.model.provision import INPUT_ROLES, WARNING_ROLES
from kitei.syntax.source import width
from kitei.text import Text, printable

_COLOURS = {
    "pass": "32",
    "fail": "31",
    "invalid": "31",
    "out_of_scope": "35",
    "incomplete": "33",
    "not_applicable": "90",
    "bold": "1",
    "dim": "2",
}


def explain_as_text(member: Member, lang: str = "en", colour: bool = False) -> str:
    return "\n".join(_Page(Trace(member.shown_in()), lang, colour).lines()) + "\n"


def columns(rows: list[list[str]], indent: str = "  ") -> list[str]:
    """Rows of text lined up, also where they hold Japanese."""
    rows = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(width, column)) for column in zip(*rows, strict=True)]
    padded = (
        [cell + " " * (room - width(cell)) for cell, room in zip(row, widths, strict=True) if room]
        for row in rows
    )
    return [(indent + "  ".join(row)).rstrip() for row in padded]


def _is_input(line: Line) -> bool:
    return line.step.role in INPUT_ROLES or line.state == "given"


class _Page:
    def __init__(self, trace: Trace, lang: str, colour: bool) -> None:
        self.trace, self.member, self.lang, self.colour = trace, trace.member, lang, colour
        self.notation = Notation(trace.provision.steps, lang)

    def lines(self) -> Iterator[str]:
        member, provision, lines = self.member, self.trace.provision, self.trace.lines.values()
        unjudged = list(member.checks.values()).count("not_judged")
        words = verdict_in_words(member.verdict, unjudged).of(self.lang).upper()
        verdict = self._styled(self._styled(f"{MARKS[member.verdict]} {words}", member.verdict), "bold")
        yield f"{verdict}  " + printable(
            "  ".join(filter(None, [member.id, provision.name, provision.about.text.of(self.lang)]))
        )
        yield from (f"  {printable(sentence)}" for sentence in self._headline())
        confirmed = [name for name in member.worst.values() if provision.steps[name].role == "confirm"]
        checks = [self._check(name) for name in member.worst.values() if name not in confirmed]
        yield from self._section(Text("Checks", "検定"), columns(checks))
        yield from self._section(
            Text("Confirmations", "確認事項"), columns(list(map(self._check, confirmed)))
        )
        told = [line for line in lines if line.step.role not in ("list", "confirm", *WARNING_ROLES)]
        inputs = [self._input(line) for line in told if _is_input(line) and not line.step.within]
        yield from self._section(Text("Inputs", "入力"), columns(inputs))
        for name, listed in provision.lists.items():
            title = Text(name, listed.about.text.ja)
            yield from self._section(title, self._items(name))
        steps = [line for line in told if not _is_input(line) and line.state != "not_applicable"]
        yield from self._section(
            Text("Steps", "計算過程"), [text for line in steps for text in self._step(line)]
        )
        yield from self._section(Text("Notes", "注記"), [f"  - {printable(note)}" for note in self._notes()])

    def _headline(self) -> Iterator[str]:
        member, lang = self.member, self.lang
        if edition := edition_in_words(member.provision):
            yield edition.of(lang)
        if name := member.governing:
            line = self.trace.lines[name]
            ratio = f" ({percent(member.utilisations[name])})" if name in member.utilisations else ""
            label = Text("Governing", "決定要因").of(lang)
            check = f"{ROLES[line.step.role].of(lang)} {name}{self._cited(line)}{ratio}"
            yield f"{label}: {check}: {finding(self.trace, line, lang)}"
            unmet = member.statuses[name] in ("fail", "out_of_scope") and not line.step.out_of_force
            if unmet and line.derivation and line.derivation.working:
                needs = self.notation.write(line.derivation.working.formula)
                needs = Text(f"It needs {needs}", f"必要な条件: {needs}").of(lang)
                yield "  " + ": ".join(filter(None, [needs, line.step.about.text.of(lang)]))
        for line in self.trace.lines.values():
            if line.waived and line.step.name != member.governing:
                yield f"{line.step.title(lang)}: {finding(self.trace, line, lang)}"
            if line.fault and not member.judgement.beyond.get(line.step.name):
                yield line.fault.at(line.step.name).of(lang)
        for name in self.trace.provision.results:
            if member.provision.steps[name].within:
                continue  # its list's table has it
            if member.judgement.unavailable.get(name) and not member.judgement.spared(name):
                why = Text("It rests on a value that does not apply.", "適用されない値に基づきます。")
                yield why.at(name).of(lang)
            if member.has(name) and (result := self.trace.lines[name].result):
                also = self.trace.as_typed(self.trace.lines[name])
                shown = f"{result.of(lang)} ({also.of(lang)})" if also else result.of(lang)
                step = self.trace.provision.steps[name]
                worded = lang == "ja" and not step.type.numeric
                yield f"{step.title(lang)}: {shown}" if worded else f"{step.symbol} = {shown}"
        if member.missing:
            yield f"{Text('Missing', '不足している入力').of(lang)}: {', '.join(member.missing)}"
        for name in member.warnings:
            yield f"{warning_label(member.provision.steps[name]).of(lang)}: {warning(self.trace, name, lang)}"
        yield from (sentence.of(lang) for sentence in other_readings(self.trace))
        if self.trace.notes:
            yield resting_on(note.provenance for note in self.trace.notes).of(lang)

    def _check(self, name: str) -> list[str]:
        line, status = self.trace.lines[name], self.member.statuses[name]
        outcome = f"{MARKS[status]} {OUTCOMES[status].of(self.lang)}"
        # A code is ticked off clause by clause.
        in_a_code = self.trace.provision.headings[line.step.document].kind == "code"
        clause = line.citation.of(self.lang) * in_a_code
        found = finding(self.trace, line, self.lang)
        if line.step.role == "confirm":
            found = ": ".join(filter(None, [line.step.about.text.of(self.lang), found]))
        if (items := len(self.trace.provision.labels.get(line.step.within, ()))) > 1:
            found += Text(f" (the worst of {items})", f"（{items} 件中で最も厳しいもの）").of(self.lang)
        return [outcome, ROLES[line.step.role].of(self.lang), clause, name, found]

    def _items(self, name: str) -> list[str]:
        table = item_table(self.trace, name)
        if not table.rows:
            return [f"  {Text('no items', '項目なし').of(self.lang)}"] if name in self.member.given else []
        heading = [
            step.name if step.name in self.trace.provision.declared.checks else step.symbol
            for step in table.columns
        ]
        units = [f"[{step.type.unit.text}]" * bool(step.type.unit.text) for step in table.columns]
        rows = [[label, *map(self._cell, lines)] for label, lines in table.rows.items()]
        if all(row[:1] == row[1:2] for row in rows):  # labelled by their first input
            rows = [["", *row[1:]] for row in rows]
        return columns([["", *heading], *([["", *units]] if any(units) else []), *rows])

    def _cell(self, line: Line | None) -> str:
        if line and (status := self.member.statuses.get(line.step.name)):
            return f"{MARKS[status]} {OUTCOMES[status].of(self.lang)}"
        if not line or not line.result or not self.member.has(line.step.name):
            return "?" if line and line.state == "missing" else "–"
        return line.result.text if line.result.numeric else line.result.of(self.lang)

    def _input(self, line: Line) -> list[str]:
        given, step = self.member.given.get(line.step.name), line.step
        shown = line.result.of(self.lang) if line.result else ""
        if given and self.lang == "ja" and step.type.kind in ("choice", "truth"):
            value = shown
        elif given:
            same = not step.type.numeric or given.unit.factor == step.type.unit.factor
            value = given.typed if same else f"{given.typed} = {shown}"
        else:
            value = f"{shown} ({STATES[line.state].of(self.lang)})".strip()
        remark = f" ({line.remark.of(self.lang)})" if line.remark else ""
        return [
            step.name,
            step.symbol * (step.symbol != step.name),
            value,
            step.about.text.of(self.lang) + remark,
        ]

    def _step(self, line: Line) -> Iterator[str]:
        step, lang = line.step, self.lang
        provenance = self.trace.flag(line)
        flag = f" <{PROVENANCE[provenance].of(lang)}>" if provenance != "printed" else ""
        yield "  " + self._styled(
            printable(
                f"{step.name}: {step.about.text.of(lang)}".removesuffix(": ") + self._cited(line) + flag
            ),
            "dim",
        )
        sides = equation(line.derivation, self.notation) if line.derivation else []
        if step.type.kind == "truth":
            status = self.member.statuses.get(step.name)
            outcome = OUTCOMES[status].of(lang) if status else line.result.of(lang) if line.result else ""
            outcome += Text(" (waived)", "（緩和）").of(lang) * line.waived
            text = ["   →   ".join(dict.fromkeys(filter(None, [*sides, outcome])))]
            if width(text[0]) > 96:
                text = [sides[0], *(f"→ {side}" for side in [*sides[1:], outcome] if side)]
        else:
            text = [" = ".join([step.symbol, *sides])]
            if width(text[0]) > 96:
                text = [
                    f"{step.symbol if not n else ' ' * width(step.symbol)} = {side}"
                    for n, side in enumerate(sides)
                ]
        if line.state != "computed" and step.name not in self.member.statuses:
            text[-1] += f"   ({STATES[line.state].of(lang)})"
        why = [
            *(dict.fromkeys(reasons(line.derivation, self.notation, 1)) if line.derivation else ()),
            *(said.of(lang) for said in (line.fault, line.remark) if said),
        ]
        yield from (f"    {printable(row)}" for row in [*text, *(f"  {reason}" for reason in why)])

    def _notes(self) -> Iterator[str]:
        yield from (caution.of(self.lang) for caution in self.trace.cautions)
        for subject, provenance, _ in self.trace.notes:
            printed = Text(f" (printed: {provenance.printed})", f"（原文：{provenance.printed}）").of(
                self.lang
            )
            label = f"{PROVENANCE[provenance.kind].of(self.lang)}, {subject}"
            yield f"{label}: {provenance.evidence.of(self.lang)}{printed * bool(provenance.printed)}"

    def _cited(self, line: Line) -> str:
        other = line.step.document if line.step.document != self.trace.provision.document else ""
        cited = " ".join(filter(None, [other, line.citation.of(self.lang)]))
        return f" [{cited}]" if cited else ""

    def _section(self, title: Text, lines: list[str]) -> list[str]:
        return ["", self._styled(title.of(self.lang), "bold"), *lines] if lines else []

    def _styled(self, text: str, style: str) -> str:
        return f"\x1b[{_COLOURS[style]}m{text}\x1b[0m" if self.colour and style in _COLOURS else text
