"""What would pass, for one member: as text and as data."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from kitei.evaluate.member import Member
from kitei.explain.sentences import percent
from kitei.explain.shown import show, show_in
from kitei.explain.terminal import columns
from kitei.explain.words import MARKS, OUTCOMES, STATES, TRUTHS, warning_label
from kitei.model.provision import Step
from kitei.review.suggest.blocking_clause import Clause, step_clause
from kitei.review.suggest.fixes import Fix, by_distance, fixes_in, why_no_fix
from kitei.review.suggest.items import MOST_ITEMS_VARIED, for_each_item, numbers_the_items, of_few_items
from kitei.review.suggest.passing_ranges import End, Passing, Range, inwards, passing
from kitei.review.suggest.pending import once_confirmed, pending, proviso
from kitei.review.suggest.sensitivity import sensitivities
from kitei.text import Text, printable
from kitei.units.showing import DIGITS, magnitude, with_unit

_LIFTING = Text(
    "Values that lift a check without meeting it are left out.",
    "規定を満たさずに適用除外となる値は含めていません。",
)
_NOTHING_TO_MEND = Text(
    "No rule applies, so nothing needs to change.", "適用される規定がないため、変更は不要です。"
)


class Suggestions:
    def __init__(self, member: Member, names: Sequence[str] = ()) -> None:
        """Without `names`, the inputs that describe the member. Open confirmations are taken as given."""
        self.member, self._confirmed = member, once_confirmed(member)
        usual = [name for name, step in member.provision.inputs.items() if _is_usual(member, step)]
        varied = dict.fromkeys(for_each_item(member, names) if names else of_few_items(member, usual))
        self.found = [passing(self._confirmed, name) for name in varied if self._something_applies]
        self.fixes = by_distance(fix for found in self.found for fix in fixes_in(self._confirmed, found))
        self.sensitivities = [each for each in sensitivities(member) if each.step.name in varied]
        self.pending = pending(member, self._confirmed)
        self._all, self._passed_over = not names, not names and len(varied) < len(usual)

    @property
    def undecided(self) -> bool:
        return self._something_applies and all(found.undecided for found in self.found)

    @property
    def _something_applies(self) -> bool:
        return self.member.verdict != "not_applicable"

    def text(self, lang: str) -> str:
        return "".join(printable(line) + "\n" for line in self._lines(lang))

    def data(self) -> dict[str, Any]:
        return {
            "provision": self.member.provision.name,
            "id": self.member.id,
            "verdict": self.member.verdict.value,
            "governing": self.member.governing,
            "fixes": [
                {"input": fix.step.name, "value": fix.typed, "clause": _clause_data(fix.clause)}
                | _once_confirmed(pending(self.member, fix.member))
                for fix in self.fixes
            ],
            **_once_confirmed(self.pending),
            "inputs": {found.step.name: _passing_data(found) for found in self.found},
            "sensitivities": {each.step.name: round(each.elasticity, 3) for each in self.sensitivities},
        }

    def _lines(self, lang: str) -> Iterator[str]:
        member, provision = self.member, self.member.provision
        verdict = f"{MARKS[member.verdict]} {OUTCOMES[member.verdict].of(lang).upper()}"
        yield "  ".join(filter(None, [verdict, member.id, provision.name, provision.about.text.of(lang)]))
        if self._something_applies and (name := member.governing):
            used = f" ({percent(member.utilisations[name])})" if name in member.utilisations else ""
            governing = step_clause(provision, name).text.at(Text("Governing", "決定要因"))
            yield f"  {governing.of(lang)}{used}"
        if not self._something_applies:
            yield f"  {_NOTHING_TO_MEND.of(lang)}"
        if self.fixes:
            yield from (
                "",
                Text("Nearest fixes: any one is enough", "最小の変更（どれか1つで適合）").of(lang),
            )
            yield from columns([_fix_row(member, fix, lang) for fix in self.fixes])
        elif self._all and member.verdict in ("fail", "out_of_scope") and not self.undecided:
            yield from ("", why_no_fix(self._confirmed).of(lang))
        if decided := [found for found in self.found if not found.undecided]:
            title = Text(
                "What passes, with the other inputs as they are", "適合する範囲（他の入力はそのまま）"
            )
            yield from ("", title.of(lang))
            yield from [f"  ({proviso(self.pending).of(lang)})"] if self.pending else ()
            yield from columns([row for found in decided for row in self._rows(found, lang)])
            if futile := ", ".join(
                found.step.name for found in decided if not (found.ranges or found.options or found.lifts)
            ):
                yield f"  {Text(f'No value passes: {futile}', f'適合する値なし: {futile}').of(lang)}"
            if lifting := ", ".join(found.step.name for found in decided if found.lifts):
                yield f"  {_LIFTING.at(lifting).of(lang)}"
        for why in dict.fromkeys(found.undecided for found in self.found if found.undecided):
            names = ", ".join(found.step.name for found in self.found if found.undecided == why)
            yield from ("", (why.at(names) if decided else why).of(lang))
        if self._passed_over:
            why = Text(
                f"Only {MOST_ITEMS_VARIED} items were varied. Name the inputs of others with --input.",
                f"変更を試した項目は {MOST_ITEMS_VARIED} 件だけです。他の項目は --input で指定してください。",
            )
            yield from ("", why.of(lang))
        if self.sensitivities:
            title = Text(
                f"Change of the utilisation of {member.governing}, in %, for 1 % more of an input",
                f"入力を 1 % 増やしたときの {member.governing} の検定比の変化（%）",
            )
            yield from ("", title.of(lang))
            yield from columns(
                [[e.step.name, e.shown, e.step.about.text.of(lang)] for e in self.sensitivities]
            )

    def _rows(self, found: Passing, lang: str) -> Iterator[list[str]]:
        rows = [[_range_text(found, within), _ends_text(within, lang)] for within in found.ranges]
        if found.options:
            labels = {o.name: o.label(lang) for o in found.step.type.choice.options}
            labels = labels or {truth.en: truth.of(lang) for truth in TRUTHS}
            stops = dict.fromkeys(clause.text.of(lang) for clause in found.refused.values() if clause)
            rows = [[", ".join(labels[option] for option in found.options), "; ".join(stops)]]
        lead = [found.step.name, self._present(found, lang)]
        for number, row in enumerate(rows):
            yield (["", ""] if number else lead) + row

    def _present(self, found: Passing, lang: str) -> str:
        name, type_, run = found.step.name, found.step.type, self.member.run
        if run.gaps[name]:
            return STATES["not_given"].of(lang)
        if type_.kind == "group" and name in self.member.given:
            return self.member.given[name].typed
        return (
            show_in(run.values[name], found.unit, 6) if type_.numeric else show(run.values[name], type_)
        ).of(lang)


def _is_usual(member: Member, step: Step) -> bool:
    """Not a reading, a confirmation, or a value that was left to be computed."""
    given_value = step.role == "value" and step.name in (*member.given, *member.missing)
    describes = step.role in ("input", "demand") or given_value
    return describes and step.in_force and not numbers_the_items(member, step)


def _once_confirmed(names: list[str]) -> dict[str, list[str]]:
    return {"once_confirmed": names} if names else {}


def _fix_row(member: Member, fix: Fix, lang: str) -> list[str]:
    remarks = [fix.clause.text.of(lang)] if fix.clause else []
    if names := pending(member, fix.member):
        remarks.append(proviso(names).of(lang))
    for name in (name for name in fix.member.warnings if name not in member.warnings):
        remarks.append(f"{warning_label(fix.member.provision.steps[name]).of(lang)}: {name}")
    return [fix.step.name, fix.now.of(lang), f"→ {fix.to.of(lang)}", fix.percent, "; ".join(remarks)]


def _range_text(found: Passing, within: Range) -> str:
    def shown(end: End) -> str:
        if within.size:
            return within.group(end.value)
        if found.step.type.kind == "count":
            return f"{end.value:.0f}"
        return with_unit(next(inwards(within, end, found.unit, DIGITS, to_pass=False)), found.unit)

    low, high, name = within.low, within.high, found.step.name
    below = "" if math.isinf(high.value) else f" {'≤' if high.included else '<'} {shown(high)}"
    if low.value == high.value:
        return f"{name} = {shown(low)}"
    if math.isinf(low.value):
        return name + below if below else f"−∞ < {name} < ∞"
    if not below:
        return f"{name} {'≥' if low.included else '>'} {shown(low)}"
    return f"{shown(low)} {'≤' if low.included else '<'} {name}{below}"


def _ends_text(within: Range, lang: str) -> str:
    return " … ".join(
        dict.fromkeys(end.clause.text.of(lang) for end in (within.low, within.high) if end.clause)
    )


def _passing_data(found: Passing) -> dict[str, Any]:
    def end_data(within: Range, end: End) -> dict[str, Any] | None:
        if math.isinf(end.value):
            return None
        value = within.group(end.value) if within.size else magnitude(end.value, found.unit)
        return {"value": value, "included": end.included, "clause": _clause_data(end.clause)}

    if found.undecided:
        return {"undecided": found.undecided.both(), "needs": found.needs}
    if found.step.type.kind in ("choice", "truth"):
        return {"options": found.options, "refused": {o: _clause_data(c) for o, c in found.refused.items()}}
    return {
        "unit": found.unit.ascii if found.step.type.numeric else "",
        "ranges": [{"low": end_data(r, r.low), "high": end_data(r, r.high)} for r in found.ranges],
    }


def _clause_data(clause: Clause | None) -> dict[str, Any] | None:
    return {"kind": clause.kind, "name": clause.name, "citation": clause.citation.both()} if clause else None
