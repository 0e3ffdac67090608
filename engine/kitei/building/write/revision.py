"""A comparison of two revisions of a model, as text and as plain data."""

from collections.abc import Iterator
from typing import Any

from kitei.building.compare.revisions import REMOVED, UNCHECKED, Difference, Either, Revision, Turn
from kitei.building.words import POSITION_WORDS, kind_word
from kitei.building.write.phrases import count_of, listed
from kitei.explain.record import SCHEMA
from kitei.explain.words import OUTCOMES
from kitei.text import Text, printable

_WHAT = {
    "added": Text("added", "追加"),
    "removed": Text("removed", "削除"),
    "changed": Text("changed", "変更"),
}
_STATUSES = OUTCOMES | {REMOVED: _WHAT["removed"], UNCHECKED: Text("not checked", "審査なし")}
_MOVES = {
    "nodes": Text("Its nodes have moved.", "節点が移動しています。"),
    "rotation": Text("Its section is turned another way.", "断面の回転角が変わっています。"),
    "offsets": Text("Its offsets have changed.", "オフセットが変わっています。"),
    "openings": Text("Its openings have changed.", "開口が変わっています。"),
}
_MOST_IDS = 6


def revision_text(revision: Revision, lang: str) -> str:
    sections = {
        Text("Findings that opened", "新たな指摘事項"): _turns(revision.opened, lang),
        Text("Findings that closed", "なくなった指摘事項"): _turns(revision.closed, lang),
        Text("Findings that remain", "残っている指摘事項"): _turns(revision.remaining, lang),
        Text("Members", "部材の変更"): _changes(revision, lang),
        Text("Facts of the project", "入力値の変更"): (
            f"  {_difference(difference, lang)}  {scope.text}".rstrip()
            for scope, difference in revision.facts
        ),
        Text("Confirmations to be given again", "再確認が必要な確認事項"): (
            f"  {each.clause.cited.of(lang)}  {each.clause.text.of(lang)}" for each in revision.lapsing
        ),
    }
    lines = [f"{revision.old.building.file} → {revision.new.building.file}"]
    if not revision.differs:
        lines.append(
            Text("Nothing that the review reads has changed.", "審査に用いる内容に変更はありません。").of(
                lang
            )
        )
    for title, section in sections.items():
        if body := list(section):
            lines += ["", title.of(lang), *body]
    return "".join(printable(line) + "\n" for line in lines)


def _members(kind: str, mark: str, members: list[Either], lang: str) -> str:
    named = f"{kind_word(kind).of(lang)} {mark}"
    ids = listed((f"#{member.id}" for member in members), lang, _MOST_IDS)
    return f"{named} ({count_of(kind, len(members), lang)}: {ids})" if members[0].element else named


def _turns(turns: dict[Turn, list[Either]], lang: str) -> Iterator[str]:
    for (clause, kind, mark, old, new), members in turns.items():
        statuses = " → ".join(_STATUSES[status].of(lang) for status in dict.fromkeys([old, new]))
        yield f"  {_members(kind, mark, members, lang)}  {statuses}"
        yield f"      {clause.cited.of(lang)}  {clause.text.of(lang)}"


def _changes(revision: Revision, lang: str) -> Iterator[str]:
    for (what, kind, mark, differences), members in sorted(
        revision.changes.items(), key=lambda pair: pair[0]
    ):
        yield f"  {_WHAT[what].of(lang)}  {_members(kind, mark, members, lang)}"
        yield from (f"      {_difference(each, lang)}" for each in differences)


def _difference(difference: Difference, lang: str) -> str:
    name, positions, old, new = difference
    if not (old or new) and name in _MOVES:
        return _MOVES[name].of(lang)
    where = f" ({listed((POSITION_WORDS[at].of(lang) for at in positions), lang)})" if positions else ""
    absent = Text("not given", "記載なし").of(lang)
    return f"{name}{where}: {old or absent} → {new or absent}"


def revision_data(revision: Revision) -> dict[str, Any]:
    def turns(found: dict[Turn, list[Either]]) -> list[dict[str, Any]]:
        return [
            {"provision": clause.provision.name, "name": clause.name, "kind": kind, "mark": mark}
            | {"old": old, "new": new, "ids": [member.id for member in members]}
            for (clause, kind, mark, old, new), members in found.items()
        ]

    return {
        "schema": SCHEMA,
        "old": revision.old.building.file,
        "new": revision.new.building.file,
        "differs": revision.differs,
        "changes": [
            change._asdict()
            | {"differences": [each._asdict() for each in change.differences], "ids": [m.id for m in members]}
            for change, members in revision.changes.items()
        ],
        "facts": [
            {**scope._asdict(), "name": name, "old": old, "new": new}
            for scope, (name, _, old, new) in revision.facts
        ],
        "opened": turns(revision.opened),
        "closed": turns(revision.closed),
        "remaining": turns(revision.remaining),
        "lapsing": [{"provision": c.clause.provision.name, "name": c.clause.name} for c in revision.lapsing],
    }
