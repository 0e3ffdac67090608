"""The parts of a trace in plain words, for the terminal and the record."""

from collections.abc import Iterable, Iterator

from kitei.evaluate.confirmations import Confirmation
from kitei.evaluate.inputs import Given
from kitei.evaluate.member import Member
from kitei.explain.derivation import Called, Cap, Cell, Conversion, Derivation, Detail
from kitei.explain.notation import Notation
from kitei.explain.shown import show, show_in
from kitei.explain.trace import Line, Trace
from kitei.explain.words import OUTCOMES, PROVENANCE, TRUTHS
from kitei.explain.working import Finding
from kitei.model.about import Provenance, usual_symbol
from kitei.model.formula import Branch, Constant, Formula, Integral, Reference, Solve
from kitei.model.provision import Provision, Step
from kitei.text import LANGUAGES, Text
from kitei.units.slips import likely_slip


def equation(derivation: Derivation, notation: Notation) -> list[str]:
    """The formula, the numbers put in and the result, leaving out what only repeats."""
    working, lang = derivation.working, notation.lang
    if not working:
        return []
    sides = (
        []
        if isinstance(working.formula, Constant) and derivation.result
        else [notation.write(working.formula)]
    )
    if (
        working.formula.args
        and not isinstance(working.formula, Solve | Integral)
        and working.formula not in working.numbers
    ):
        sides.append(notation.write(working.formula, working.numbers))
    if working.formula.type.kind != "truth" or not sides:
        sides += (
            notation.shown(shown).text if shown.numeric else shown.of(lang)
            for shown in (working.result, derivation.result)
            if shown
        )
    return list(dict.fromkeys(sides))


def reasons(derivation: Derivation, notation: Notation, depth: int = 2) -> Iterator[str]:
    """Why this case was taken, and each conversion, cell, cap and solution behind it.

    Functions are followed `depth` calls down.
    """
    lang = notation.lang
    for condition in derivation.conditions:
        outcome = (
            condition.result.of(lang) if condition.result else Text("undecided", "判定できない").of(lang)
        )
        found = "".join(f" ({finding.of(lang)})" for finding in condition.findings)
        yield f"{notation.write(condition.formula)}: {outcome}{found}"
    if derivation.working and (assumed := derivation.body.assumed):
        units = ", ".join(
            f"{notation.write(node)} [{node.assumed.text or 1}]" for node in assumed if node.assumed
        )
        yield Text(f"as bare numbers: {units}", f"式中の単位: {units}").of(lang)
    for detail in derivation.details:
        if depth or not isinstance(detail, Called):
            yield say(detail, notation)
        if depth and isinstance(detail, Called):
            yield from reasons(detail.derivation, notation, depth - 1)


def say(detail: Detail, notation: Notation) -> str:
    lang = notation.lang
    if isinstance(detail, Conversion):
        return f"{notation.write(detail.node)} = {detail.before.of()} = {detail.after.of()}"
    if isinstance(detail, Cap):
        held, before, after = notation.write(detail.held), detail.before.of(), detail.after.of()
        if isinstance(detail.winner, Reference):
            after = f"{notation.write(detail.winner)} = {after}"
        which = "大きい" if detail.node.operation == "max" else "小さい"
        japanese = f"{held} = {before} と {after} のうち、{which}方を採用"
        return Text(f"{held} = {before} is held to {after}", japanese).of(lang)
    if isinstance(detail, Cell):
        return _cell(detail, lang)
    if isinstance(detail, Called):
        function = detail.node.function
        pairs = zip(function.parameters, detail.arguments, strict=True)
        arguments = ", ".join(f"{usual_symbol(name)} = {shown.of(lang)}" for (name, _), shown in pairs)
        return " = ".join([f"{function.symbol}({arguments})", *equation(detail.derivation, notation)])
    at = f"{usual_symbol(detail.node.variable)} = {detail.root.of()}"
    left, right, residual = detail.sides[0].of(), detail.sides[1].of(), detail.residual.of()
    return Text(
        f"converged at {at}: the sides are {left} and {right}, and the residual is under {residual}",
        f"{at} で収束：左辺 {left}、右辺 {right}、残差 {residual} 未満",
    ).of(lang)


def _cell(cell: Cell, lang: str) -> str:
    table = cell.node.table
    keys = ", ".join(
        f"{key.name} = {shown.of(lang)}" for key, shown in zip(table.keys, cell.keys, strict=True)
    )
    places = list(table.places())
    rows = "; ".join(", ".join(band.text for band in places[index]) for index in cell.indexes)
    rows = rows if any(key.type.numeric for key in table.keys) else ""
    value = (cell.value.of(lang) if cell.value else Text("no value", "値なし").of(lang)) + "*" * cell.marked
    return f"{table.about.citation.of(lang) or table.name} ({keys}){f' → [{rows}]' if rows else ''} → {value}"


def finding(trace: Trace, line: Line, lang: str) -> str:
    """What a check found, in a few words."""
    member, name = trace.member, line.step.name
    notation = Notation(trace.provision.steps, lang)
    if exempted := trace.exempted_by(name):
        clause, why = exempted.citation.of(lang), exempted.reason(member, lang)
        return (
            Text(f"exempt by {clause}: {why}", f"{clause}により適用しない：{why}").of(lang) if clause else why
        )
    if line.step.out_of_force:
        return line.step.about.text.of(lang)
    parts = list(_comparisons(line.findings, notation))
    if answer := member.confirmations.get(name):
        parts = [confirmed(answer).of(lang)]
    if line.waived and not line.evaluated:
        parts.append(Text("not evaluated", "未検定").of(lang))
    elif not parts and line.derivation and (working := line.derivation.working) and line.result:
        tested = notation.write(working.formula)
        parts = [f"{tested}: {TRUTHS[line.holds].of(lang)}"]
    if line.step.role == "confirm" and not answer:
        parts = [Text("nobody has confirmed it", "未確認").of(lang)]
    elif lacking := ", ".join(member.inputs_in(member.run.gaps[name], name)):
        parts.append(Text(f"{lacking} not given", f"{lacking} が未入力").of(lang))
    if member.statuses.get(name) == "incomplete" and (undecided := member.judgement.undecided.get(name)):
        parts.append(_might_not_apply(trace, line, undecided).of(lang))
    if line.state == "not_applicable":
        parts = [Text("rests on a value that does not apply", "適用されない値に基づく").of(lang)]
    elif line.state == "extrapolated" or (answer and member.judgement.beyond.get(name)):
        parts = [Text("rests on a broken limit", "適用範囲外のため判定しない").of(lang)]
    elif line.state == "fault":
        parts = [Text("rests on a step with no value", "算定できない値がある").of(lang)]
    for waiver in trace.waived_by(name):
        title = trace.provision.steps[waiver].title("ja")
        parts.append(Text(f"waived by {waiver}", f"緩和規定「{title}」による").of(lang))
    for waiver, inputs in trace.unused_exceptions(name).items() if line.step.exceptions else ():
        needs = ", ".join(inputs)
        parts.append(
            Text(
                f"{waiver} might waive it, given {needs}",
                f"{needs} を入力すれば「{trace.provision.steps[waiver].title('ja')}」で緩和できる場合がある",
            ).of(lang)
        )
    return "; ".join(parts)


def confirmed(answer: Confirmation) -> Text:
    """A person's answer, never worded as if it were computed."""
    en, ja = ("confirmed", "確認済み") if answer.answer else ("answered no", "否と回答")
    en += f" by {answer.by}" * bool(answer.by) + f" on {answer.on}" * bool(answer.on)
    who = "、".join(str(part) for part in (answer.by, answer.on) if part)
    ja += f"（{who}）" * bool(who)
    return Text(en + f": {answer.why}" * bool(answer.why), ja + f"：{answer.why}" * bool(answer.why))


def _might_not_apply(trace: Trace, line: Line, undecided: int) -> Text:
    member, steps = trace.member, trace.provision.steps
    open_ = [steps[name] for name in line.step.under if member.run.gaps[name]]
    named = (steps[read] for step in open_ for read in step.reads if member.run.gaps[read])
    cited = [step.about.citation for step in (*named, *open_) if not step.open and not step.guard]
    cited += (
        b.citation for step in open_ for read in step.reads for b in _lifting_cases(steps[read], member)
    )
    en, ja = (", ".join(dict.fromkeys(filter(None, (c.of(lang) for c in cited)))) for lang in LANGUAGES)
    needs = ", ".join(member.inputs_in(undecided, line.step.name))
    unmet = member.judgement.false(line.step.name)
    return Text(
        "not met, but " * unmet + f"it may not apply, depending on {needs}" + f" ({en})" * bool(en),
        "満たしていないが、" * unmet + f"{needs} によっては適用されない" + f"（{ja}）" * bool(ja),
    )


def _lifting_cases(step: Step, member: Member) -> list[Branch]:
    """The cases of a named condition that say no, and may yet be taken."""
    branches = step.body.branches if step.body and member.run.gaps[step.name] else ()
    refusing = (b for b in branches if isinstance(b.value, Constant) and not b.value.value)
    return [b for b in refusing if not b.condition or member.run.formula(b.condition) != (False, 0)]


def warning(trace: Trace, name: str, lang: str) -> str:
    """One of a member's warnings, without its label."""
    line = trace.lines[name]
    if line.step.plausible:
        return implausible(line.step, trace.member.given[name]).of(lang)
    return f"{line.step.about.text.of(lang) or name} ({finding(trace, line, lang)})"


def implausible(step: Step, given: Given) -> Text:
    assert step.plausible
    value = f"{step.symbol} = {show_in(given.value, given.unit).of()}"
    slip = likely_slip(given.value, given.unit, step.plausible.excludes)
    low, high = (show(end, step.type).of() for end in (step.plausible.low, step.plausible.high))
    return Text(
        f"{value}: {slip.en} (plausible: {low} to {high})", f"{value}：{slip.ja}（通常 {low}〜{high}）"
    )


def _comparisons(findings: list[Finding], notation: Notation) -> Iterator[str]:
    """Each as one true chain that names its sides: Q = 16 tf > 15.13 tf = V."""

    def named(node: Formula) -> list[str]:
        symbols = notation.write(node)
        return [] if isinstance(node, Constant) or len(symbols) > 30 else [symbols]

    chain, last = "", None
    for found in findings:
        left, _, right = found.stated
        values = found.left.of(notation.lang), found.right.of(notation.lang)
        if last == (left, values[0]):
            chain += f" {found.relation} " + " = ".join([values[1], *named(right)])
        else:
            yield from [chain] if chain else ()
            if found.relation == "=" and (named(left) or named(right)):
                chain = " = ".join([*named(left), values[0], *named(right)])
            elif isinstance(left, Constant):
                chain = f"{values[0]} {found.relation} " + " = ".join([*named(right), values[1]])
            else:
                sides = " = ".join([*named(left), values[0]]), " = ".join([values[1], *named(right)])
                chain = f" {found.relation} ".join(sides)
        last = right, values[1]
    yield from [chain] if chain else ()


def edition_in_words(provision: Provision) -> Text | None:
    """Which edition a result is under, where there is a choice or a day was asked for."""
    day, editions = provision.date, provision.editions
    if day:
        held = next((edition for edition in editions if edition.holds_on(day)), None)
    else:
        held = editions[-1] if editions and (editions[1:] or editions[-1].until) else None
    if not held:
        return Text(f"As on {day}.", f"基準日 {day}。") if day else None
    en = f" from {held.since}" * bool(held.since) + f" until {held.until}" * bool(held.until)
    ja = f"{held.since or ''}〜{held.until or ''}"
    if not day:
        return Text(f"Under the latest edition,{en}.", f"最新の版（{ja}）による。")
    return Text(f"As on {day}, under the edition{en}.", f"基準日 {day}、{ja} の版による。")


def other_readings(trace: Trace) -> Iterator[Text]:
    """A sentence for each reading under which the verdict would be another."""
    for name, verdicts in trace.member.readings.items():
        for option in trace.provision.steps[name].type.choice.options:
            if verdicts[option.name] != trace.member.verdict:
                verdict = OUTCOMES[verdicts[option.name]]
                yield Text(
                    f"With the other reading, {name} = {option.name}, the verdict would be: {verdict.en}.",
                    f"別の解釈（{option.label('ja')}）では、判定は「{verdict.ja}」になります。",
                )


def resting_on(provenance: Iterable[Provenance]) -> Text:
    kinds = dict.fromkeys(PROVENANCE[stated.kind] for stated in provenance)
    en, ja = (joint.join(kind.of(lang) for kind in kinds) for lang, joint in (("en", ", "), ("ja", "・")))
    return Text(f"Part of what this rests on is {en}.", f"{ja}による箇所があります。")


def percent(ratio: float) -> str:
    """A utilisation that never looks to be on the other side of 100 %."""
    for decimals in range(9):
        text = f"{100 * ratio:.{decimals}f}"
        if abs(ratio - 1) < 1e-9 or float(text) not in (100, 0) or not ratio:
            break
    return f"{text} %"
