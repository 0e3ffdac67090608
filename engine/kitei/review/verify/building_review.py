"""Is this review of a building what its model and its facts give?"""

import json
import os
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import zip_longest
from pathlib import Path
from typing import Any, NamedTuple

from kitei.building.compare.stored import (
    Basis,
    Mismatch,
    changed_sources,
    mismatches,
    model_beside,
    project_from,
    read_basis,
    verdicts_in,
)
from kitei.building.review.review import Review
from kitei.building.review.reviewing import review_building
from kitei.building.write.data import review_data
from kitei.building.write.terminal import headline
from kitei.errors import InputError
from kitei.review.verify.stored_reviews import StoredReview
from kitei.text import Text, quoted
from kitei.version import VERSION

Report = Callable[[Review, str], str]
"""It writes a review's page in a language."""
_AROUND = 30
_AGREES = Text("It is what its model and its facts give.", "モデルと入力値から再計算した結果と一致します。")
_UNSIGNED = Text(
    "A review is not signed: nothing here shows that its facts and confirmations are true.",
    "審査結果に署名はありません。入力値と確認事項の回答が正しいかどうかは、この検証では分かりません。",
)
_OWN = Text(
    "If it used your own provisions, add --library.",
    "独自の規定を用いた審査であれば --library を指定してください。",
)


class Verified(NamedTuple):
    outcome: str
    """As for a record, or `other_model`."""
    why: Text
    review: Review | None = None
    first: Mismatch | None = None

    def lines(self, lang: str) -> Iterator[str]:
        yield f"  {self.why.of(lang)}"
        if self.first:
            path, stored, now = self.first
            said = Text(
                f"{path} is {stored}, in place of {now}.", f"{path} が {now} ではなく {stored} です。"
            )
            yield f"  {said.at(Text('First difference', '最初の相違')).of(lang)}"
        if self.review:
            yield f"  {Text(headline(self.review, lang)).at(Text('Recomputed', '再計算の結果')).of(lang)}"
        yield from ("", _UNSIGNED.of(lang))

    def data(self) -> dict[str, Any]:
        return {
            "agrees": self.outcome == "agrees",
            "verified": "review",
            "outcome": self.outcome,
            "why": self.why.both(),
            "counts": self.review and self.review.counts,
            "first": self.first and self.first._asdict(),
        }


def verify_review(
    stored: StoredReview, file: Path, model: Path | None, library: Iterable[Path], report: Report
) -> Verified:

    basis = read_basis(stored.basis)
    name, beside = quoted(basis.model), model_beside(file, basis)
    if model is None and not os.path.isfile(beside):  # noqa: PTH113
        why = Text(
            f"{name} is not beside the review. Name it with --model.",
            f"{name} が同じフォルダーにありません。--model で指定してください。",
        )
        return Verified("unknown", why)
    project = project_from(basis, model or beside)
    if project.digest != basis.files.get(basis.model):
        return Verified(
            "other_model",
            Text("The model is not the one that was reviewed.", "審査したときのモデルと異なります。"),
        )
    try:
        review = review_building(project, library)
    except InputError as error:
        return Verified(
            "unknown",
            Text("Its facts are refused.", "入力値が受け付けられません。")
            .then(error.errors[0].text)
            .then(_OWN),
        )
    if absent := sorted(basis.provisions.keys() - {provision.name for provision in review.provisions}):
        names = quoted(", ".join(absent))
        return Verified(
            "unknown",
            Text(f"No checklist here has {names}.", f"{names} がチェックリストにありません。").then(_OWN),
        )
    if changed := changed_sources(basis, review):
        names = quoted(", ".join(changed), 200)
        return Verified(
            "provision_changed",
            Text(f"These are not as they were: {names}.", f"審査後に変更されています（{names}）。"),
            review,
        )
    return _compared(stored, basis, review, report)


def _compared(stored: StoredReview, basis: Basis, review: Review, report: Report) -> Verified:

    now = stored.data and json.loads(json.dumps(review_data(review)))
    if basis.engine == VERSION:
        first = (
            next(mismatches(stored.data, now), None) if now else _first_in_page(stored.page, review, report)
        )
        why = Text("It has been edited.", "書き換えられています。")
        return Verified("edited" if first else "agrees", why if first else _AGREES, review, first)
    engine = quoted(basis.engine)
    older = Text(
        f"Kitei {engine} wrote it, and this is {VERSION}.",
        f"Kitei {engine} による出力です（現在は {VERSION}）。",
    )
    if not now:
        return Verified("unknown", older, review)
    first = next(mismatches(verdicts_in(stored.data), verdicts_in(now)), None)
    only = Text(
        "Only the members' verdicts and statuses were compared.",
        "部材の判定と各検定の結果だけを照合しました。",
    )
    return Verified("other_engine" if first else "agrees", older.then(only), review, first)


def _first_in_page(page: str, review: Review, report: Report) -> Mismatch | None:
    """The whole page counts, its scripts and styles too, since any of them could hide a finding."""

    fresh = report(review, "ja" if re.search(r'<html[^>]* lang="ja"', page) else "en")
    page, fresh = (text.replace("\r\n", "\n").strip() for text in (page, fresh))
    if page == fresh:
        return None
    at = next(at for at, (one, other) in enumerate(zip_longest(page, fresh)) if one != other)
    line, around = page.count("\n", 0, at) + 1, slice(max(at - _AROUND, 0), at + _AROUND)
    return Mismatch(f"line {line}", quoted(page[around], 80), quoted(fresh[around], 80))
