"""Telling a building's review, as JSON or as a page, from a file of records."""

import re
from pathlib import Path
from typing import Any, NamedTuple

from kitei.files import read_bytes
from kitei.review.verify.stored_records import LARGEST_FILE, strict_json

_IN_A_PAGE = re.compile(r'<script type="application/json" id="basis">(.*?)</script>', re.DOTALL)


class StoredReview(NamedTuple):
    basis: object
    data: dict[str, Any] | None
    page: str = ""


def stored_review(file: Path) -> StoredReview | None:
    """None for any other file, readable or not."""

    data = read_bytes(file, LARGEST_FILE)
    try:
        text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
        if re.match(r"\s*<", text):
            found = _IN_A_PAGE.search(text)
            return StoredReview(strict_json(found[1]), None, text) if found else None
        whole = strict_json(text) if '"not_checked"' in text else None
    except (ValueError, RecursionError):
        return None
    return StoredReview(whole.get("basis"), whole) if isinstance(whole, dict) and "members" in whole else None
