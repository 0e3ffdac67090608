"""A review as text: the clauses, the findings, what is needed, and what was not checked."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby

from kitei.building.review.clauses import Clause
from kitei.building.review.confirmations import LAPSED, STATE_WORDS
from kitei.building.review.findings import Finding
from kitei.building.review.needs import Need
from kitei.building.review.review import Review
from kitei.building.words import NEVER_COMPLIES, kind_word
from kitei.building.write.phrases import (
    choices,
    count_of,
    kinds_counted,
    listed,
    places_of,
    tally,
    unit_or_choices,
)
from kitei.explain.shown import show
from kitei.explain.terminal import columns
from kitei.explain.words import MARKS
from kitei.text import Text, printable

MOST_FINDINGS = 40
_MOST_PLACES = 4
_MOST_CHOICES = 5
_COLOURS = {"✓": "32", "✗": "31", "!": "31", "⊘": "35", "?": "33"}


def review_text(review: Review, lang: str = "en", colour: bool = False) -> str:
    page = _Page(review, lang)
    sections = {
        Text("Clauses", "条項"): page.clauses(),
        Text("Storeys", "各階の算定値"): page.storeys(),
        Text("Findings", "指摘事項"): page.findings(),
        Text("Needed from the reviewer", "入力が必要な事項"): page.needs(),
        Text("Confirmations", "確認事項"): page.confirmations(),
        Text("Not checked", "審査していないもの"): page.not_checked(),
        Text("Remarks", "注記"): (f"  {remark.of(lang)}" for remark in review.remarks),
        Text("Sources", "根拠とした法令等"): page.sources(),
    }
    lines = list(page.head())
    for title, section in sections.items():
        if body := list(section):
            lines += ["", title.of(lang), *body]
    lines = [printable(line) for line in (*lines, "", NEVER_COMPLIES.of(lang))]
    return "\n".join(map(_coloured, lines) if colour else lines) + "\n"


def headline(review: Review, lang: str) -> str:
    if not review.members:
        return Text("No member could be checked.", "審査できる部材がありません。").of(lang)
    left = len(review.not_checked)
    unchecked = [Text(f"{left:,} not checked", f"審査対象外 {left:,}").of(lang)] * bool(left)
    return listed([tally(review.counts, lang), *unchecked], lang)


def _coloured(line: str) -> str:
    mark = line.lstrip()[:2].rstrip(" ")
    return line.replace(mark, f"\x1b[{_COLOURS[mark]}m{mark}\x1b[0m", 1) if mark in _COLOURS else line


def _is_worth_a_line(clause: Clause) -> bool:
    """Confirmations are listed apart, and a limit on the inputs matters only when it is not met."""
    return (
        clause.status not in ("pass", "not_applicable")
        if clause.role == "limit"
        else clause.role != "confirm"
    )


def _with_unit(need: Need, lang: str) -> str:
    """Or with its choices, if they are few."""
    few = need.step.role == "list" or len(choices(need.step, lang)) <= _MOST_CHOICES
    unit = unit_or_choices(need.step, lang)
    return f"{need.name} [{unit}]" if unit and few else need.name


class _Page:
    def __init__(self, review: Review, lang: str) -> None:
        self.review, self.lang = review, lang

    def head(self) -> Iterator[str]:
        review, lang, building = self.review, self.lang, self.review.building
        yield f"{review.title.of(lang)}  ({building.file}, ST-Bridge {building.version})"
        given = review.given | ({"on": review.on.isoformat()} if review.on else {})
        if given:
            yield listed((f"{name} = {value}" for name, value in given.items()), lang)
        if review.members:
            yield kinds_counted((member.kind for member in review.members), lang)
        yield headline(review, lang)

    def clauses(self) -> Iterator[str]:
        lang = self.lang
        computed = filter(_is_worth_a_line, self.review.clauses)
        for provision, own in groupby(computed, lambda clause: clause.provision):
            yield f"  {provision.about.text.of(lang) or provision.name}"
            rows = [[MARKS[c.status], c.cited.of(lang), tally(c.counts, lang), c.text.of(lang)] for c in own]
            yield from columns(rows, "    ")

    def storeys(self) -> Iterator[str]:
        table, lang = self.review.storey_values, self.lang
        rows = [["", *(f"{step.symbol} {direction.upper()}".strip() for step, direction, _ in table)]]
        for storey in reversed(self.review.storeys):
            cells = [show(of[storey], step.type).of(lang) if storey in of else "" for step, _, of in table]
            rows += [[storey, *cells]] * any(cells)
        if table:
            yield from columns(rows)
            legend = {step.symbol: step.about.text.of(lang) for step, _, _ in table}
            yield "  " + listed((f"{symbol}: {text}" for symbol, text in legend.items() if text), lang)

    def findings(self) -> Iterator[str]:
        findings = self.review.findings
        for number, finding in enumerate(findings[:MOST_FINDINGS], 1):
            yield from self._finding(number, finding)
        if (more := len(findings) - MOST_FINDINGS) > 0:
            yield "  " + Text(
                f"And {more:,} more. To list them all, add -o findings.xlsx.",
                f"ほか {more:,} 件。すべてを出力するには -o 指摘事項.xlsx を付けてください。",
            ).of(self.lang)

    def _finding(self, number: int, finding: Finding) -> Iterator[str]:
        lang, clause = self.lang, finding.clause
        subject = [f"{kind_word(finding.kind).of(lang)} {finding.mark}", finding.where.of(lang)]
        about = [clause.cited.of(lang), clause.text.of(lang)] if clause else []
        yield f"  {MARKS.get(finding.status, '!')} {number}. " + "  ".join(filter(None, [*subject, *about]))
        yield f"      {finding.text.of(lang)}"
        if places := places_of(self.review, finding.members[: _MOST_PLACES + 1]):
            count = count_of(finding.kind, len(finding.members), lang)
            yield f"      {count}: {listed(places, lang, _MOST_PLACES)}"

    def needs(self) -> Iterator[str]:
        lang = self.lang
        yield from columns(
            [
                [
                    _with_unit(need, lang),
                    need.text.of(lang),
                    self._asked_of(need.name, (member.kind for member in need.members)),
                ]
                for need in self.review.needs
            ]
        )
        if self.review.needs:
            yield "  " + Text(
                "Give each as NAME=VALUE, or add --template facts.xlsx for a workbook to fill in.",
                "名前=値 の形で指定するか、--template 記入表.xlsx で記入用のブックを出力してください。",
            ).of(lang)

    def _asked_of(self, name: str, kinds: Iterable[str]) -> str:
        return kinds_counted(["building"] if name in self.review.checklist.whole else kinds, self.lang)

    def confirmations(self) -> Iterator[str]:
        lang, rows = self.lang, []
        for each in self.review.confirmations:
            clause, kinds = each.clause, (member.kind for member in each.members)
            state = [MARKS[clause.status], clause.cited.of(lang), STATE_WORDS[each.state].of(lang)]
            rows.append([*state, kinds_counted(kinds, lang), clause.text.of(lang)])
        for each, line in zip(self.review.confirmations, columns(rows), strict=True):
            yield line
            if each.state == "lapsed":
                yield f"      {LAPSED.of(lang)}"
        if any(each.state in ("open", "lapsed") for each in self.review.confirmations):
            yield "  " + Text(
                "Tick them in the report (-o review.html), save them, and name that file after --with.",
                "報告書（-o 審査.html）でチェックして保存し、そのファイルを --with で指定してください。",
            ).of(lang)

    def not_checked(self) -> Iterator[str]:
        lang = self.lang
        by_reason = defaultdict(list)
        for member in self.review.not_checked:
            by_reason[member.reason].append(member.kind)
        for reason, kinds in by_reason.items():
            yield f"  {kinds_counted(kinds, lang)}: {reason.of(lang)}"
        for title, _, reason, members in self.review.not_made:
            of = f" ({kinds_counted((member.kind for member in members), lang)})" if members else ""
            yield f"  {title.of(lang)}{of}: {reason.of(lang)}"

    def sources(self) -> Iterator[str]:
        """With the date of each text that a check rests on."""
        used = [clause for clause in self.review.clauses if clause.status != "not_applicable"]
        said: dict[str, dict[Text, None]] = {}
        for clause in used:
            heading = clause.provision.headings.get(clause.document.name, clause.document)
            texts: tuple[Text, ...] = (
                heading.edition,
                *(source.sentence for source in heading.texts),
                *heading.about.cautions,
            )
            texts += tuple(departure.evidence for departure in heading.about.provenance)
            own = said.setdefault(heading.about.text.of(self.lang) or heading.name, {})
            own |= dict.fromkeys(text for text in texts if text.en)
        for title, texts_of_it in said.items():
            yield f"  {title}"
            yield from (f"      {text.of(self.lang)}" for text in texts_of_it)
