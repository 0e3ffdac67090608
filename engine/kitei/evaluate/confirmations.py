"""A person's answer to a clause that has no number, with who gave it, when and why."""

import datetime
import re
from collections.abc import Mapping
from typing import NamedTuple

from kitei.errors import InputError
from kitei.evaluate.dates import read_date
from kitei.evaluate.options import read_truth
from kitei.text import Text, plain, quoted

LONGEST_REMARK = 2_000
KEYS = {"by": "by", "on": "on", "why": "why", "確認者": "by", "確認日": "on", "理由": "why"}
_PART = re.compile(rf"[;；]\s*({'|'.join(KEYS)})\s*[=＝]")


class Confirmation(NamedTuple):
    answer: bool
    by: str = ""
    on: datetime.date | None = None
    why: str = ""

    def typed(self) -> str:
        """Text that reads back as the same confirmation."""
        said = (f"; {key}={value}" for key, value in zip(("by", "on", "why"), self[1:], strict=True) if value)
        return ("yes" if self.answer else "no") + "".join(said)


def read_confirmation(typed: object) -> Confirmation | None:
    """From `yes; by=…; on=…; why=…`, or a mapping with `answer` and those keys. None without an answer."""
    parts = dict(typed) if isinstance(typed, Mapping) else _parts(typed)
    if other := next((key for key in parts if key not in Confirmation._fields), None):
        why = Text(
            f"A confirmation has answer, by, on and why, but no {quoted(other)}.",
            f"確認事項に書けるのは answer、by、on、why です（{quoted(other)} は使えません）。",
        )
        raise InputError("bad_confirmation", why)
    answer, by, reason = (
        "" if parts.get(key) is None else str(parts[key]).strip() for key in ("answer", "by", "why")
    )
    if not plain(answer):
        return None
    if _PART.search(by) or max(len(by), len(reason)) > LONGEST_REMARK:
        why = Text(
            f"Who and why are plain text of at most {LONGEST_REMARK:,} characters.",
            f"確認者と理由は {LONGEST_REMARK:,} 文字以内の文で書いてください。",
        )
        raise InputError("bad_confirmation", why)
    return Confirmation(read_truth(answer.removesuffix(".0")), by, read_date(parts.get("on") or None), reason)


def _parts(typed: object) -> dict[str, object]:
    """The reason runs to the end, whatever it holds."""
    parts: dict[str, object] = {}
    key, rest = "answer", str(typed)
    while key != "why" and (found := _PART.search(rest)):
        parts[key], key, rest = rest[: found.start()].strip(), KEYS[found[1]], rest[found.end() :]
    return parts | {key: rest.strip()}
