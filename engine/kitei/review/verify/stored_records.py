"""Reading stored records: from JSON, or from a report together with what that report shows."""

import json
import re
from dataclasses import dataclass, field
from html.parser import HTMLParser
from pathlib import Path
from typing import Any

from kitei.errors import InputError
from kitei.files import read_bytes
from kitei.text import Text, quoted

LARGEST_FILE = 1 << 30


@dataclass
class Badge:
    """A verdict as a report shows it."""

    marked: set[str]
    """Its classes, which colour it, and its `data-verdict`."""
    above_the_trace: bool = False
    words: str = ""


@dataclass
class Stored:
    record: Any
    badges: list[Badge] | None = None
    """For a report: the verdict above the member's trace, and that in its row of the summary."""


@dataclass
class StoredFile:
    records: list[Stored]
    page: "Page | None" = None


def read_stored(path: Path) -> StoredFile:
    data = read_bytes(path, LARGEST_FILE)
    try:  # PowerShell's `>` writes UTF-16
        text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
        if re.match(r"\s*<", text):
            page = Page(text)
            found = StoredFile(page.records, page)
        else:
            parsed = strict_json(text)
            found = StoredFile([Stored(each) for each in (parsed if isinstance(parsed, list) else [parsed])])
    except (ValueError, RecursionError, AssertionError) as error:  # html.parser asserts on some broken markup
        cause = f" ({error})" * isinstance(error, json.JSONDecodeError | _AmbiguousError)
        why = Text(
            f"It is not a record in JSON or a report in HTML{cause}.",
            f"JSON の記録としても HTML の計算書としても読めません{cause}。",
        )
        raise InputError("bad_file", why.at(str(path))) from None
    if not any(
        isinstance(each.record, dict) and {"schema", "steps"} & each.record.keys() for each in found.records
    ):
        why = Text(
            "It holds no record. `kitei check` writes one with --format json or html.",
            "記録が含まれていません。記録は kitei check の --format json または html で出力できます。",
        )
        raise InputError("no_record", why.at(str(path)))
    return found


class _AmbiguousError(ValueError):
    """JSON that another program could read otherwise."""


def strict_json(text: str) -> Any:
    def once(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for key, value in pairs:
            if key in found:
                raise _AmbiguousError(f"{quoted(key)} twice")
            found[key] = value
        return found

    def refuse(word: str) -> None:
        raise _AmbiguousError(word)

    return json.loads(text, object_pairs_hook=once, parse_constant=refuse)


@dataclass
class _Row:
    links: list[str] = field(default_factory=list)
    badge: Badge | None = None


class Page(HTMLParser):
    def __init__(self, html: str) -> None:
        super().__init__()
        self.lang = "en"
        self.records: list[Stored] = []
        self.shown: list[str] = []
        """Each run of visible text, but for the closing list of digests."""
        self.sheet = False
        """Whether it is the calculation sheet of one member, and nothing else."""
        self._waiting: list[Badge] = []
        self._badge, self._spans = Badge(set()), 0
        self._hidden, self._script = "", ""
        self._row: _Row | None = None
        self._rows: dict[str, Badge] = {}
        self._facts = False
        self.feed(html)
        self.close()
        self.unbacked = len(self._waiting)
        """How many members' verdicts have no record after them."""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        said = {name: value or "" for name, value in reversed(attrs)}
        classes = set(said.get("class", "").split())
        self.sheet |= tag == "h1" and "first" in classes
        self._facts |= tag == "dl" and "facts" in classes
        if tag == "html":
            self.lang = "ja" if said.get("lang") == "ja" else "en"
        elif tag in ("script", "style"):
            self._hidden, self._script = "record" if "kitei-record" in classes else tag, ""
        elif tag == "tr":
            self._row = _Row() if "data-kind" in said else None
        elif tag == "a" and self._row:
            self._row.links.append(said.get("href", "").removeprefix("#"))
        elif tag == "article" and said.get("id") in self._rows:
            self._waiting.append(self._rows.pop(said["id"]))
        elif self._spans:
            self._spans += tag == "span"
        elif "data-verdict" in said:
            self._badge, self._spans = Badge(classes | {said["data-verdict"]}, True), 1
            self._waiting.append(self._badge)
        elif "badge" in classes and self._row and not self._row.badge:
            self._badge, self._spans = Badge(classes), 1
            self._row.badge = self._badge

    def handle_endtag(self, tag: str) -> None:
        if tag in ("script", "style"):
            if self._hidden == "record":
                self.records.append(Stored(strict_json(self._script), self._waiting))
                self._waiting = []
            self._hidden = ""
        elif tag == "tr" and self._row:
            if self._row.badge and self._row.links:
                self._rows[self._row.links[0]] = self._row.badge
            self._row = None
        self._facts &= tag != "dl"
        self._spans -= tag == "span" and self._spans > 0

    def handle_data(self, data: str) -> None:
        if self._hidden:
            self._script += data
            return
        if self._spans:
            self._badge.words += data
        if (words := " ".join(data.split())) and not self._facts:
            self.shown.append(words)
