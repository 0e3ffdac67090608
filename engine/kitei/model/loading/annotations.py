"""Reading what a statement says of itself."""

from datetime import date
from typing import Any

from kitei.model.about import About, Provenance
from kitei.model.sources.citations import in_japanese
from kitei.syntax.source import Mistake
from kitei.syntax.tree import Node
from kitei.text import Text


def read_about(node: Node, skip_texts: int = 0) -> About:
    texts, citations = node.all("text")[skip_texts:], node.all("citation")
    cases = node.find("cases")
    if cases and not citations and (last := statement_citation(cases)):
        citations = [last]
    for what, found in (("description", texts), ("citation", citations), ("symbol", node.all("symbol"))):
        if len(found) > 1:
            fix = 'join English and Japanese with a slash: "…" / "…"' if what == "description" else ""
            raise Mistake(f"this statement has more than one {what}", *(f.span for f in found), fix=fix)
    remarks = [(remark.children[0].kind, remark.one("text").words()) for remark in node.all("remark")]
    symbol, (since, until) = node.find("symbol"), read_period(node)
    return About(
        text=texts[0].words() if texts else Text(),
        citation=read_citation(citations[0].one("text")) if citations else Text(),
        symbol=symbol.one("STRING").string() if symbol else "",
        aliases=tuple(alias.string() for also in node.all("also") for alias in also.all("STRING")),
        notes=tuple(text for kind, text in remarks if kind == "NOTE"),
        cautions=tuple(text for kind, text in remarks if kind == "CAUTION"),
        provenance=tuple(map(read_provenance, node.all("provenance"))),
        see=tuple(word.text for see in node.all("see") for word in see.one("names").children),
        since=since,
        until=until,
    )


def read_period(node: Node) -> tuple[date | None, date | None]:
    """The first and last days on which a statement holds."""
    since, until = (read_day(node, kind) for kind in ("since", "until"))
    if since and until and until < since:
        raise Mistake("this ends before it begins", node.one("since").span, node.one("until").span)
    return since, until


def read_day(node: Node, kind: str) -> date | None:
    found = node.all(kind)
    if len(found) > 1:
        raise Mistake("this statement has two such dates", found[0].span, found[1].span)
    try:
        day = date.fromisoformat(found[0].one("DATE").text) if found else None
    except ValueError:
        day = date.max
    if day and not 1000 <= day.year <= 9000:
        raise Mistake("there is no such day", found[0].one("DATE").span, fix="write year, month and day")
    return day


def statement_citation(cases: Node) -> Node | None:
    """A citation on the last case alone is that of the whole statement."""
    *earlier, last = (case.find("citation") for case in cases.children)
    return None if any(earlier) else last


def read_provenance(node: Node) -> Provenance:
    kind: Any = node.children[0].text
    printed = node.find("STRING")
    return Provenance(kind, node.one("text").words(), printed.string() if printed else "")


def read_citation(text: Node) -> Text:
    words = text.words()
    return Text(words.en, words.ja or in_japanese(words.en))
