"""A schedule's outcome for the terminal: the counts, the worst members, and how the file was read."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from kitei.evaluate.member import Member
from kitei.evaluate.verdict import INVALID, VERDICTS, Verdict
from kitei.explain.sentences import finding, percent, resting_on, warning
from kitei.explain.terminal import columns
from kitei.explain.trace import Trace
from kitei.explain.words import MARKS, OUTCOMES, verdict_in_words, warning_label
from kitei.model.provision import Provision
from kitei.model.unrolling import copies
from kitei.schedule.interpret.account import Reading
from kitei.schedule.outcome import Checked
from kitei.schedule.write.remarks import exemptions, messages, unjudged, warned
from kitei.schedule.write.results_table import HEADINGS, cautions_of, of_other_cases, results_of
from kitei.text import LANGUAGES, Text, printable

MOST_MEMBERS = 40
MOST_PROBLEMS = 20
_MOST_RESULTS = 3
_MOST_MISSING = 24
_COLUMNS = ("verdict", "id", "governing case", "row", "governing", "utilisation")
_COLOURS = {
    "not_applicable": 90,
    "pass": 32,
    "fail": 31,
    "invalid": 31,
    "out_of_scope": 35,
    "incomplete": 33,
    "computed": 39,
}


class _Listed(NamedTuple):
    verdict: int
    slack: float
    row: int
    member: Member
    case: str
    other_cases: Text


class Summary:
    """Watches the batches go by, and keeps only what it will show."""

    def __init__(self, provision: Provision, listing: bool = True) -> None:
        """Without the `listing`, it leaves out the members that are valid."""
        self.provision, self.listing = provision, listing
        self.counts: Counter[Verdict] = Counter()
        self._worst: list[_Listed] = []
        self._problems: list[Text] = []
        self._warned: Counter[Text] = Counter()
        self._unjudged = self._readings = 0
        self._rows = Text("members", "部材")

    def watching(self, batches: Iterable[Checked]) -> Iterator[Checked]:
        for checked in batches:
            self.add(checked)
            yield checked

    def add(self, checked: Checked) -> None:
        members = checked.members
        self.counts.update(checked.counts)
        self._warned.update(warned(members))
        self._unjudged += int((unjudged(members) > 0).sum())
        if checked.cases is not None:
            self._rows = Text("load cases", "ケース")
        if self.provision.having("reading"):
            self._readings += int((members.other_readings().codes > 0).sum())
        for index, problem in islice(checked.problems(), max(MOST_PROBLEMS - len(self._problems), 0)):
            id = " ".join(filter(None, [checked.ids[index], checked.case(index)]))
            self._problems += [error.text.at(id) if id else error.text for error in problem.errors]
        if not self.listing:
            return
        others = _of_other_cases(checked)
        invalid = checked.counts.get(Verdict.INVALID, 0)
        for index in checked.worst_first(invalid + MOST_MEMBERS)[invalid:]:
            used = float(members.utilisation()[index])
            rank = int(members.verdicts[index]), -used if used == used else 1.0, int(checked.rows[index])
            if len(self._worst) == MOST_MEMBERS and rank > self._worst[-1][:3]:
                break
            listed = _Listed(*rank, checked.member(index).shown_in(), _case(checked, index), others(index))
            self._worst = sorted([*self._worst, listed])[:MOST_MEMBERS]

    def text(self, reading: Reading, lang: str = "en", colour: bool = False) -> str:
        about = self.provision.about.text.of(lang)
        if day := self.provision.date:
            about += Text(f" (as in force on {day})", f"（{day} 時点）").of(lang)
        counts = (
            _coloured(f"{MARKS[v]} {self.counts[v]:,} {OUTCOMES[v].of(lang)}", v, colour)
            for v in VERDICTS
            if self.counts[v]
        )
        lines = [printable(f"{reading.name}  {self.provision.name}  {about}"), "  " + "   ".join(counts)]
        traces = [Trace(listed.member) for listed in self._worst]
        if traces:
            lines += ["", *self._table(traces, lang, colour)]
        for title, texts in (
            (Text("Invalid rows", "入力エラーの行"), self._invalid()),
            (Text("Warnings", "警告"), [*reading.warnings, *self._doubts()]),
            (Text("Notes", "注記"), self._notes(traces) if self.listing else []),
            (
                Text("How the file was read", "読み込み"),
                [*reading.account, Text(f"SHA-256 {reading.digest}")],
            ),
        ):
            if texts:
                heading = f"\x1b[1m{title.of(lang)}\x1b[0m" if colour else title.of(lang)
                lines += ["", heading, *(f"  {printable(text.of(lang))}" for text in texts)]
        return "\n".join(lines) + "\n"

    def _notes(self, traces: list[Trace]) -> list[Text]:
        provenance = [note.provenance for trace in traces for note in trace.notes]
        return cautions_of(self.provision) + ([resting_on(provenance)] if provenance else [])

    def _table(self, traces: list[Trace], lang: str, colour: bool) -> list[str]:
        results = list(results_of(self.provision))[:_MOST_RESULTS]
        header = [HEADINGS[name].of(lang) for name in _COLUMNS]
        rows = [self._row(*pair, results, lang) for pair in zip(self._worst, traces, strict=True)]
        titles = [
            title if any(row[at] for row in rows) else "" for at, title in enumerate([*header, *results, ""])
        ]
        top, *lines = columns([titles, *rows])
        for at, (listed, row) in enumerate(zip(self._worst, rows, strict=True)):
            lines[at] = lines[at].replace(row[0], _coloured(row[0], listed.member.verdict, colour), 1)
        if more := self.counts.total() - self.counts[VERDICTS[INVALID]] - len(rows):
            lines.append("  " + _more(more, Text(", none worse", "（上記より良好か同等）")).of(lang))
        return [top, *lines]

    def _row(self, listed: _Listed, trace: Trace, results: list[str], lang: str) -> list[str]:
        member, name = listed.member, listed.member.governing or ""
        remarks = [finding(trace, trace.lines[name], lang)] if name and not member.missing else []
        remarks += [
            line.fault.at(line.step.name).of(lang)
            for name, line in trace.lines.items()
            if line.fault and not member.judgement.beyond.get(name)
        ]
        if member.missing:
            if member.verdict != Verdict.INCOMPLETE and name:
                remarks.insert(0, finding(trace, trace.lines[name], lang))
            remarks.append(f"{HEADINGS['missing'].of(lang)}: {_first(member.missing, _MOST_MISSING)}")
        if member.verdict == Verdict.NOT_APPLICABLE:
            name, remarks = "", exemptions(member, lang)
        remarks += dict.fromkeys(_warning(trace, doubt, lang) for doubt in member.warnings)
        remarks += filter(None, [listed.other_cases.of(lang)])
        left = list(member.checks.values()).count("not_judged")
        return [
            f"{MARKS[member.verdict]} {verdict_in_words(member.verdict, left).of(lang)}",
            (member.id or "")[:40],
            listed.case,
            str(listed.row),
            name,
            percent(member.utilisations[name]) if name in member.utilisations else "",
            *(_result(trace, result, lang) for result in results),
            "; ".join(remarks),
        ]

    def _invalid(self) -> list[Text]:
        if len(self._problems) < MOST_PROBLEMS:
            return self._problems
        count = self.counts[Verdict.INVALID]
        rest = Text(
            f"These are the first faults of {count:,} invalid rows. -o FILE.xlsx lists them all.",
            f"入力エラー {count:,} 行のうち最初のものです。-o FILE.xlsx で全件を出力できます。",
        )
        return [*self._problems, rest]

    def _doubts(self) -> Iterator[Text]:
        counts = {
            **self._warned,
            Text("A pass with checks not judged", "未判定の項目を残した適合"): self._unjudged,
            Text("Another reading of the source changes the verdict", "出典の別の解釈では判定が変わる"): (
                self._readings
            ),
        }
        for label, count in counts.items():
            if count:
                rows = self._rows.en.removesuffix("s" * (count == 1))
                yield Text(f"{label.en}: {count:,} {rows}.", f"{label.ja}: {count:,} {self._rows.ja}。")


def _result(trace: Trace, name: str, lang: str) -> str:
    """Of a list, the least and the greatest."""
    member, names = trace.member, copies(trace.provision, name)
    if not names or not all(each in trace.lines and member.has(each) for each in names):
        return ""
    ends = (trace.lines[pick(names, key=member.value)].result for pick in (min, max))
    return " … ".join(dict.fromkeys(end.of(lang) for end in ends if end))


def _first(names: list[str], most: int) -> str:
    return ", ".join(names[:most]) + ", …" * (len(names) > most)


def _warning(trace: Trace, name: str, lang: str) -> str:
    step = trace.provision.steps[name]
    label = warning_label(step).of(lang)
    return label.lower() if step.role == "tested" else f"{label}: {warning(trace, name, lang)}"


def _case(checked: Checked, index: int) -> str:
    return "" if checked.envelope is None else checked.case(index)[:40] or "–"


def _of_other_cases(checked: Checked) -> Callable[[int], Text]:
    """For a governing case, the remarks that only the member's other cases have."""
    if (envelope := checked.envelope) is None:
        return lambda _: Text()
    en, ja = (of_other_cases(checked, envelope, messages(checked, lang)) for lang in LANGUAGES)
    return lambda index: Text(*(texts[int(envelope.member_of[index])] or "" for texts in (en, ja)))


def _more(count: int, remark: Text) -> Text:
    return Text(
        f"… and {count:,} more{remark.en}. -o FILE.xlsx lists every member.",
        f"… ほか {count:,} 部材{remark.ja}。-o FILE.xlsx で全部材を出力できます。",
    )


def _coloured(text: str, verdict: str, colour: bool) -> str:
    return f"\x1b[{_COLOURS[verdict]}m{text}\x1b[0m" if colour else text
