"""A comparison of two libraries, as text and as data."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import TYPE_CHECKING, Any

from kitei.explain.terminal import columns
from kitei.explain.words import OUTCOMES
from kitei.review.diff.aspects import MEANING, WORDING
from kitei.review.diff.changes import Change
from kitei.review.uses import KINDS
from kitei.text import Text, printable

if TYPE_CHECKING:
    from kitei.review.diff.changed_verdicts import Flips

ASPECTS = MEANING | WORDING
TITLES = {
    "meaning": Text("Changes of meaning", "内容の変更"),
    "wording": Text("Layout and wording", "体裁・文言の変更"),
    "downstream": Text("Affects", "影響先"),
    "page": Text("Comparison of editions", "新旧対照"),
    "aspect": Text("What", "項目"),
    "old": Text("Old", "旧"),
    "new": Text("New", "新"),
    "why": Text("Why", "理由"),
    "causes": Text("Through", "原因となる変更"),
}


@dataclass
class Comparison:
    old: str
    new: str
    changes: list[Change]
    flips: "Flips | None" = None

    @property
    def differs(self) -> bool:
        return any(change.of_meaning for change in self.changes) or bool(self.flips and self.flips.flips)

    @property
    def meaning(self) -> list[list[Change]]:
        """By the statement that changed."""
        found = (change for change in self.changes if change.of_meaning)
        return [
            list(alike) for _, alike in groupby(found, key=lambda change: (change.name, change.described))
        ]

    @property
    def wording(self) -> list[Change]:
        return [change for change in self.changes if not change.of_meaning]

    @property
    def headline(self) -> Text:
        count = sum(change.of_meaning for change in self.changes)
        if not count:
            return Text("No change of meaning.", "内容の変更はありません。")
        return Text(f"{count} change{'s' * (count > 1)} of meaning.", f"内容の変更が {count} 件あります。")

    @property
    def tally(self) -> Text:
        assert self.flips
        flipped, members, file = len(self.flips.flips), self.flips.members, self.flips.file
        return Text(
            f"Members of {file} whose verdict changes: {flipped:,} of {members:,}",
            f"{file} で判定が変わる部材：{members:,} 件中 {flipped:,} 件",
        )

    @staticmethod
    def downstream(changes: list[Change]) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for change in changes:
            for provision, steps in change.downstream.items():
                found[provision] = list(dict.fromkeys([*found.get(provision, ()), *steps]))
        return found

    def text(self, lang: str) -> str:
        return "".join(printable(line) + "\n" for line in self._lines(lang))

    def data(self) -> dict[str, Any]:
        found: dict[str, Any] = {
            "old": self.old,
            "new": self.new,
            "meaning": [_data(c) | {"downstream": c.downstream} for c in self.changes if c.of_meaning],
            "wording": [_data(change) for change in self.wording],
        }
        if self.flips:
            found["schedule"] = {
                "provision": self.flips.provision,
                "file": self.flips.file,
                "members": self.flips.members,
                "warnings": [warning.both() for warning in self.flips.warnings],
                "changed": [
                    {
                        "id": flip.label.en,
                        "row": flip.row,
                        "old": flip.before.value,
                        "new": flip.after.value,
                        "why": flip.why.both(),
                        "causes": list(dict.fromkeys(change.name for change in flip.causes)),
                    }
                    for flip in self.flips.flips
                ],
            }
        return found

    def _lines(self, lang: str) -> Iterator[str]:
        yield f"{self.old} → {self.new}: {self.headline.of(lang)}"
        for changes in self.meaning:
            first = changes[0]
            cited = f" [{first.citation.of(lang)}]" if first.citation.en else ""
            yield from (
                "",
                f"{KINDS[first.kind].of(lang)} {first.name}{cited}  {first.described.of(lang)}".rstrip(),
            )
            for aspect, alike in groupby((change.difference for change in changes), key=lambda d: d.aspect):
                yield f"  {ASPECTS[aspect].of(lang)}"
                for _, before, after in alike:
                    yield from (f"    {sign} {text}" for sign, text in (("-", before), ("+", after)) if text)
            if reached := self.downstream(changes):
                yield f"  {TITLES['downstream'].of(lang).lower()}"
                yield from columns([[name, ", ".join(steps)] for name, steps in reached.items()], "    ")
        if self.flips:
            yield from ("", self.tally.of(lang))
            rows = []
            for flip in self.flips.flips:
                verdicts = f"{OUTCOMES[flip.before].of(lang)} → {OUTCOMES[flip.after].of(lang)}"
                causes = ", ".join(dict.fromkeys(change.name.rpartition(".")[2] for change in flip.causes))
                rows.append([flip.label.of(lang), verdicts, flip.why.of(lang), f"← {causes}" * bool(causes)])
            yield from (*columns(rows), *(f"  {warning.of(lang)}" for warning in self.flips.warnings))
        if self.wording:
            yield from ("", TITLES["wording"].of(lang))
            yield from columns(
                [[c.name, ASPECTS[c.difference.aspect].of(lang), detail(c)] for c in self.wording]
            )


def detail(change: Change) -> str:
    """Of a change of wording: what it was and is, or the file."""
    aspect, before, after = change.difference
    if aspect in ("layout", "text"):
        return change.about.en
    return f"{before or '–'} → {after or '–'}" if before != after else ""


def _data(change: Change) -> dict[str, Any]:
    aspect, before, after = change.difference
    return {
        "name": change.name,
        "kind": change.kind,
        "description": change.about.both(),
        "citation": change.citation.both(),
        "aspect": aspect,
        "old": before,
        "new": after,
        **({"on": change.on.isoformat()} if change.on else {}),
    }
