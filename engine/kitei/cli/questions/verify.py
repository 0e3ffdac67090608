"""`kitei verify`: is this record true?"""

from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from kitei.cli import options as o
from kitei.cli.output import emit
from kitei.explain.words import OUTCOMES
from kitei.text import Text, printable, quoted
from kitei.version import VERSION

if TYPE_CHECKING:
    from kitei.review.verify.stored_records import Page, StoredFile
    from kitei.review.verify.stored_reviews import StoredReview
    from kitei.review.verify.verification import Verified

_WORDS = {
    "agrees": Text("✓ agrees", "✓ 一致"),
    "edited": Text("✗ edited", "✗ 書き換え"),
    "provision_changed": Text("✗ provision changed", "✗ 規定の変更"),
    "other_engine": Text("✗ differs", "✗ 不一致"),
    "other_model": Text("✗ another model", "✗ モデルの相違"),
    "unknown": Text("? not verified", "? 検証できない"),
    "invalid": Text("– not verified", "– 検証対象外"),
}
_SCOPES = {
    "records": Text(
        "Each record was recomputed from its own inputs.", "各記録を、その入力値から再計算しました。"
    ),
    "verdicts": Text(
        "Each embedded record was recomputed from its own inputs, and compared with the verdict shown. "
        "Not verified: the rest of the visible text, and members that have no trace.",
        "埋め込まれた各記録を入力値から再計算し、表示された判定と照合しました。"
        "その他の表示内容と、計算過程のない部材は検証していません。",
    ),
    "page": Text(
        "The record was recomputed from its own inputs, and the report's text was compared with a new one. "
        "Not verified: the styles, and the digests at its end.",
        "記録を入力値から再計算し、計算書の文面を作り直したものと照合しました。"
        "スタイルと末尾のダイジェストは検証していません。",
    ),
}
_NO_SIGNATURE = Text(
    "A record is not signed: nothing here shows that its id and inputs are those of the real member.",
    "記録に署名はありません。符号と入力値が実際の部材のものかどうかは、この検証では分かりません。",
)
MOST_LISTED = 20
"""With more records than this, those that agree are only counted."""


def verify(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="RECORD", help="Records or a building's review, in JSON or as an HTML report."
        ),
    ],
    format: Annotated[Literal["text", "json"], typer.Option("--format")] = "text",
    lang: o.Lang = "en",
    library: o.Libraries = None,
    model: Annotated[
        Path | None, typer.Option("--model", metavar="FILE", help="A review's model, if it is not beside it.")
    ] = None,
) -> None:
    """Recompute a stored record. Exits 0 if it agrees, 1 if it differs, and 3 if it cannot be verified."""
    from kitei.explain.record import to_json
    from kitei.review.verify import verification
    from kitei.review.verify.stored_records import read_stored
    from kitei.review.verify.stored_reviews import stored_review

    if of_a_building := stored_review(file):
        raise typer.Exit(_verify_review(of_a_building, file, model, library or [], format, lang))
    shelf, stored = o.shelf_of(library), read_stored(file)
    found = [verification.verify(each, shelf) for each in stored.records]
    scope = "verdicts" if stored.page else "records"
    if (
        stored.page
        and stored.page.sheet
        and [each.outcome for each in found] == ["agrees"]
        and stored.records[0].record["engine"] == VERSION
    ):
        scope, found = "page", [_against_a_new_report(stored.page, found[0])]
    if stored.page and stored.page.unbacked:
        why = Text(
            "The report shows a verdict whose record is gone.", "記録が削除された判定が計算書にあります。"
        )
        found.append(verification.Verified("edited", why))
    outcomes = {each.outcome for each in found} - {"invalid"}
    agrees, differs = outcomes == {"agrees"}, bool(outcomes - {"agrees", "unknown"})
    if format == "json":
        records = [_data(record, each) for record, each in _paired(stored, found)]
        emit(to_json({"agrees": agrees, "verified": scope, "records": records}), None)
    else:
        emit("".join(printable(line) + "\n" for line in _lines(stored, found, scope, lang)), None)
    raise typer.Exit(1 if differs else 0 if agrees else 3)


def _verify_review(
    stored: "StoredReview", file: Path, model: Path | None, library: list[Path], format: str, lang: str
) -> int:
    from kitei.explain.record import to_json
    from kitei.publish.building.report import review_report
    from kitei.review.verify.building_review import verify_review

    found = verify_review(stored, file, model, library, review_report)
    lines = (_WORDS[found.outcome].of(lang), *found.lines(lang))
    emit(
        to_json(found.data()) if format == "json" else "".join(printable(line) + "\n" for line in lines), None
    )
    return {"agrees": 0, "unknown": 3}.get(found.outcome, 1)


def _against_a_new_report(page: "Page", verified: "Verified") -> "Verified":
    from kitei.publish.report.reports import member_report
    from kitei.review.verify.stored_records import Page

    assert verified.member
    # A record in its source's units belongs to a page in those, or to one in SI if that was typed.
    members = {each.shown_in().provision: each for each in (verified.member.source, verified.member)}
    pages = [Page(member_report(member, page.lang)) for member in members.values()]
    fresh = max(pages, key=lambda each: len(set(each.shown) & set(page.shown)))
    for shown, expected in zip_longest(page.shown, fresh.shown, fillvalue=""):
        if shown != expected:
            why = Text(
                f"The record agrees, but the report shows {quoted(shown)} in place of {quoted(expected)}.",
                f"記録は一致しますが、計算書の {quoted(expected)} が {quoted(shown)} になっています。",
            )
            return verified._replace(outcome="edited", why=why)
    return verified


def _paired(stored: "StoredFile", found: list["Verified"]) -> Iterator[tuple[dict[str, str], "Verified"]]:
    """Each outcome, with what its record says of itself. An edited one may hold anything."""
    records = (each.record if isinstance(each.record, dict) else {} for each in stored.records)
    for each in found:
        record = next(records, {})
        yield (
            {key: record[key] for key in ("id", "provision", "verdict") if isinstance(record.get(key), str)},
            each,
        )


def _lines(stored: "StoredFile", found: list["Verified"], scope: str, lang: str) -> Iterator[str]:
    for number, (record, each) in enumerate(_paired(stored, found), 1):
        if each.outcome == "agrees" and not each.why.en and len(found) > MOST_LISTED:
            continue
        verdict = OUTCOMES.get(record.get("verdict", ""), Text()).of(lang)
        name = record.get("id") or f"#{number}" * (len(stored.records) >= number and len(found) > 1)
        yield "  ".join(
            filter(
                None, [_WORDS[each.outcome].of(lang), name[:100], record.get("provision", "")[:100], verdict]
            )
        )
        if each.why.en:
            yield f"  {each.why.of(lang)}"
        if each.first:
            yield f"  {each.first.text.at(Text('First difference', '最初の相違')).of(lang)}"
        if each.member and each.member.verdict != record.get("verdict"):
            now = OUTCOMES[each.member.verdict].at(Text("The verdict now", "再計算による判定"))
            yield f"  {now.of(lang)}"
    agreeing, total = sum(each.outcome == "agrees" for each in found), len(stored.records)
    yield ""
    if total > 1:
        yield Text(
            f"{agreeing:,} of {total:,} records agree.", f"{total:,} 件のうち {agreeing:,} 件が一致します。"
        ).of(lang)
    yield from (_SCOPES[scope].of(lang), _NO_SIGNATURE.of(lang))


def _data(record: dict[str, str], each: "Verified") -> dict[str, Any]:
    first = each.first
    return {
        "id": record.get("id"),
        "provision": record.get("provision"),
        "outcome": each.outcome,
        "stored_verdict": record.get("verdict"),
        "verdict": each.member.verdict.value if each.member else None,
        "why": each.why.both() if each.why.en else None,
        "first": {"step": first.step or None, "field": first.field, "text": first.text.both()}
        if first
        else None,
    }
