"""The findings (指摘事項) as a workbook, with a column for the designer's reply."""

import io
from collections.abc import Callable, Iterator

from kitei.building.review.confirmations import STATE_WORDS
from kitei.building.review.findings import STATUS_WORDS
from kitei.building.review.review import Review
from kitei.building.words import NEVER_COMPLIES, kind_word
from kitei.building.write.phrases import kinds_counted, listed, places_of
from kitei.building.write.sheets import write_table
from kitei.building.write.terminal import headline
from kitei.explain.words import OUTCOMES
from kitei.schedule.write.workbook_basics import new_workbook
from kitei.text import Text

Rows = Iterator[list[str | int]]
_STATUSES = ("fail", "invalid", "out_of_scope", "incomplete", "not_judged", "pass", "not_applicable")
_MOST_PLACES = 200
_FINDINGS = Text(
    "No.|Status|Kind|Mark|Storey|Position|Clause|Requirement|Finding|Members|Where|Ids|Reply",
    "番号|区分|部材種別|符号|階|位置|条項|規定|指摘内容|部材数|場所|ID|回答",
)
_CLAUSES = Text("Source|Clause|Subject|Requirement", "法令等|条項|対象|規定")
_NEEDS = Text("Name|State|Description|Members", "名前|状態|内容|対象")
_NOT_CHECKED = Text("Kind or subject|Mark|Storey|Id|Reason", "部材種別・項目|符号|階|ID|理由")


def findings_workbook(review: Review, lang: str = "en") -> bytes:
    """The other sheets keep an empty list of findings from reading as a building that complies."""
    above = [
        f"{review.title.of(lang)}  {review.building.file}  {headline(review, lang)}",
        NEVER_COMPLIES.of(lang),
    ]
    statuses = [OUTCOMES[status].of(lang) for status in _STATUSES]
    sheets: tuple[tuple[Text, Text, list[str], Callable[[Review, str], Rows]], ...] = (
        (Text("Findings", "指摘事項"), _FINDINGS, [], _findings),
        (Text("Clauses", "条項"), _CLAUSES, statuses, _clauses),
        (Text("Needed", "未入力・未確認"), _NEEDS, [], _needs),
        (Text("Not checked", "審査していないもの"), _NOT_CHECKED, [], _not_checked),
    )
    file = io.BytesIO()
    with new_workbook(file) as workbook:
        for name, headings, more, rows in sheets:
            write_table(
                workbook, name.of(lang), above, headings.of(lang).split("|") + more, rows(review, lang)
            )
    return file.getvalue()


def _findings(review: Review, lang: str) -> Rows:
    for number, finding in enumerate(review.findings, 1):
        clause, members = finding.clause, finding.members
        yield [
            number,
            STATUS_WORDS[finding.status].of(lang),
            kind_word(finding.kind).of(lang),
            finding.mark,
            listed(finding.storeys, lang),
            finding.where.of(lang),
            clause.cited.of(lang) if clause else "",
            clause.text.of(lang) if clause else "",
            finding.text.of(lang),
            len(members),
            listed(places_of(review, members[: _MOST_PLACES + 1]), lang, _MOST_PLACES),
            ", ".join(member.id for member in members),
        ]


def _clauses(review: Review, lang: str) -> Rows:
    for clause in review.clauses:
        words = (clause.source, clause.citation, clause.provision.about.text, clause.text)
        counts = clause.counts
        yield [*(text.of(lang) for text in words), *(counts.get(status, "") for status in _STATUSES)]


def _needs(review: Review, lang: str) -> Rows:
    for need in review.needs:
        kinds = kinds_counted((member.kind for member in need.members), lang)
        yield [need.name, OUTCOMES["incomplete"].of(lang), need.text.of(lang), kinds]
    for each in review.confirmations:
        if each.state in ("open", "lapsed"):
            kinds = kinds_counted((member.kind for member in each.members), lang)
            yield [each.clause.name, STATE_WORDS[each.state].of(lang), each.clause.text.of(lang), kinds]


def _not_checked(review: Review, lang: str) -> Rows:
    for title, _, reason, members in review.not_made:
        marks = listed(dict.fromkeys(member.name for member in members), lang)
        yield [title.of(lang), marks, "", "", reason.of(lang)]
    for member in review.not_checked:
        yield [kind_word(member.kind).of(lang), member.name, member.storey, member.id, member.reason.of(lang)]
