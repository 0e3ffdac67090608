"""What no edition of any provision could have written: a record, or its report, at odds with itself."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from kitei.explain.words import MARKS, OUTCOMES, verdict_in_words
from kitei.review.verify.stored_records import Stored
from kitei.text import Text, quoted
from kitei.version import VERSION


def in_the_record(kept: dict[str, Any]) -> Iterator[Text]:
    verdict = kept["verdict"]
    if not _follows(verdict, kept):
        yield Text(
            f"Its verdict, {verdict}, is not what its checks give.",
            f"判定 {verdict} が各検定の結果と合いません。",
        )
    for step in kept["steps"]:
        name, value = step["name"], step["value"]
        check = kept["checks"].get(name, {}).get("status")
        if (
            kept["values"].get(name, value) != value
            or not _shows(step["result"], value)
            or (check == "pass" and value and value["value"] is False)
        ):
            yield Text(
                f"It gives {quoted(name)} two values.", f"{quoted(name)} の値が記録の中で食い違っています。"
            )
    for name, answer in kept.get("confirmations", {}).items():
        if not answer["answer"] and kept["checks"].get(name, {}).get("status") == "pass":
            yield Text(
                f"{quoted(name)} passes, though its answer is no.",
                f"{quoted(name)} は「いいえ」と回答されていますが、適合になっています。",
            )


def _follows(verdict: str, kept: dict[str, Any]) -> bool:
    statuses = {check["status"] for check in kept["checks"].values()}
    of_rules = {check["status"] for check in kept["checks"].values() if check["kind"] != "limit"}
    if verdict == "not_applicable":
        return not kept["missing"] and of_rules <= {"not_applicable"}
    unsettled = kept["missing"] or statuses & {"out_of_scope", "incomplete"} or of_rules == {"not_applicable"}
    return ("fail" in statuses) == (verdict == "fail") and not (unsettled and verdict in ("pass", "computed"))


def in_the_report(stored: Stored) -> Iterator[Text]:
    kept, verdict = stored.record, stored.record["verdict"]
    if stored.badges is not None and not any(badge.above_the_trace for badge in stored.badges):
        yield Text("The report does not show its verdict.", "計算書に判定の表示がありません。")
    unjudged = sum(check["status"] == "not_judged" for check in kept["checks"].values())
    spellings = (*OUTCOMES[verdict], *verdict_in_words(verdict, unjudged))
    words = {f"{MARKS[verdict]} {spelling}" for spelling in spellings}
    for badge in stored.badges or ():
        shown = " ".join(badge.words.split())
        marked = ", ".join(sorted(badge.marked & OUTCOMES.keys()))
        if marked != verdict or (
            shown.casefold() not in words and (kept["engine"] == VERSION or _is_a_verdict(shown))
        ):
            shown = quoted(marked if shown in words else shown)
            yield Text(
                f"The report shows {shown}, but its record says {verdict}.",
                f"計算書の表示は {shown} ですが、記録の判定は「{OUTCOMES[verdict].ja}」です。",
            )


def _is_a_verdict(shown: str) -> bool:
    return any(word in shown.casefold() for words in OUTCOMES.values() for word in words)


def _shows(result: str, value: dict[str, Any] | None) -> bool:
    """Whether a step's displayed number is its value, rounded. This holds whatever the wording."""
    number = re.match(r"-?[\d.]+(e-?\d+)?", result)
    if number and value and type(value["value"]) in (int, float):
        with suppress(ValueError, OverflowError):
            return math.isclose(float(number[0]), value["value"], rel_tol=0.01)
    return True
