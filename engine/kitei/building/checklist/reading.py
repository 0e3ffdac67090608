"""Finding checklists beside provisions, and reading them."""

import re
from collections.abc import Iterable, Iterator
from datetime import date
from pathlib import Path

from kitei.building.checklist.entries import LAYERS, SAME, Checklist, Entry, Feed, Items, Omission
from kitei.building.checklist.feeds import feeds_in, read_feed
from kitei.building.checklist.known_facts import FACTS, WORDS
from kitei.building.keys import Keys, at
from kitei.building.model import KINDS, POSITIONS
from kitei.files import data_folder
from kitei.model.provision import Provision
from kitei.model.shelf import Shelf
from kitei.schedule.read.source import opened
from kitei.schedule.read.toml_and_json import read_document
from kitei.text import Text

_CODE = "bad_checklist"
_ENTRY = ("provision", "members", "each", "inputs", "lists", "where", "left_out", "only_with", "cases")


def shelf_for(folders: Iterable[Path]) -> Shelf:
    """An office's folder may hold only a checklist."""
    return Shelf(
        folder
        for folder in folders
        if not any(_checklists_in(folder)) or any(folder.glob("*.kitei")) or any(folder.glob("*/*.kitei"))
    )


def read_checklists(shelf: Shelf, folders: Iterable[Path] = (), on: date | None = None) -> Checklist:
    """The bundled ones, then those in the folders and beside the shelf's own provisions."""
    beside = (Path(source.path).parent for document in shelf.own.values() for source in document.sources)
    places = dict.fromkeys([data_folder("provisions"), *folders, *beside])
    checklist = Checklist()
    for file in dict.fromkeys(file.resolve() for place in places for file in _checklists_in(place)):
        name = f"{file.parent.name}/{file.name}"
        with opened(file) as source, at(name):
            digest = source.digest()
            if digest not in checklist.files.values():  # a copy of a bundled folder adds nothing
                _add(checklist, read_document(source, "TOML"), shelf, on, name)
                checklist.files[name] = digest
    return checklist


def _checklists_in(folder: Path) -> Iterator[Path]:
    """By its name or by what it holds, so that an office's checks are not passed over for a name."""
    for file in sorted([*folder.glob("*.toml"), *folder.glob("*/*.toml")]):
        if file.is_file() and not any(part.startswith(".") for part in file.relative_to(folder).parts):
            with opened(file) as source:
                start = source.start(1 << 16).replace(b"\0", b"")
            if "checklist" in file.name.lower() or re.search(rb"\[\[\s*check\s*]]", start):
                yield file


def _add(checklist: Checklist, document: object, shelf: Shelf, on: date | None, file: str) -> None:
    top = Keys(document, ("whole", "check", "omit"), _CODE)
    checklist.whole.update(top.texts("whole"))
    for place, table in top.tables("check"):
        with at(place):
            keys = Keys(table, _ENTRY, _CODE)
            provision = shelf.provision(keys.text("provision", needed=True))
            checklist.entries.append(_entry(keys, provision.on(on), checklist, file))
    asked = {name for entry in checklist.entries for _, name, _ in entry.asks()}
    for place, table in top.tables("check"):
        with at(place):
            Keys(table, _ENTRY, _CODE).texts("only_with", asked)
    for place, table in top.tables("omit"):
        with at(place):
            keys = Keys(table, Omission._fields, _CODE)
            checklist.omissions.append(Omission(*(keys.both(key, needed=True) for key in Omission._fields)))


def _entry(keys: Keys, provision: Provision, before: Checklist, file: str) -> Entry:
    kinds, each = keys.texts("members", KINDS), keys.texts("each", ("position", "direction", "case"))
    if not kinds:
        raise keys.bad(Text("It needs 'members'.", "'members' が必要です。"))
    if "position" not in each and POSITIONS.keys() & kinds:
        each = (*each, "position")  # a section changes along a member, and no part may go unchecked
    facts = frozenset.intersection(*(FACTS[kind] for kind in kinds))
    lists = keys.inner("lists", [name for name, step in provision.inputs.items() if step.role == "list"])
    single = {name: step for name, step in provision.inputs.items() if step.role != "list"}
    where = keys.inner("where", facts & WORDS.keys())
    choices = [name for name, step in single.items() if step.type.kind == "choice"]
    entry = Entry(
        provision,
        kinds,
        frozenset(each),
        feeds_in(keys, single, facts, before, file),
        {name: _items(lists, name, provision, before, file) for name in lists.table},
        {name: where.among(where.text(name), WORDS[name]) for name in where.table},
        keys.both("left_out"),
        keys.texts("only_with"),
        keys.texts("cases", choices)[:1],
    )
    if "direction" not in each and any(feed.by_direction for feed in entry.inputs.values()):
        raise keys.bad(
            Text(
                'An input by x and y needs each = "direction".',
                'x、y による入力には each = "direction" が必要です。',
            )
        )
    if ("case" in each) and not entry.only_with:
        raise keys.bad(
            Text("A check by case needs 'only_with'.", "ケースごとの検定には 'only_with' が必要です。")
        )
    return entry


def _items(lists: Keys, name: str, provision: Provision, before: Checklist, file: str) -> Items:
    with at(f"lists.{name}"):
        keys = Keys(lists.table[name], ("of", "where", "inputs"), _CODE)
        of = keys.among(keys.text("of", needed=True), (*KINDS[:-1], LAYERS))
        steps, conditions = provision.fields(name), keys.inner("where")
        where: dict[str, Feed] = {}
        wanted: dict[str, str] = {}
        for fact, stated in conditions.table.items():
            with at(f"where.{fact}"):
                table = {"fact": fact, **(stated if isinstance(stated, dict) else {"is": stated})}
                wanted[fact] = Keys(table, None, _CODE).text("is", needed=True)
                del table["is"]
                where[fact] = read_feed(table, FACTS[of] & WORDS.keys(), before, file)
                for read in where[fact].reads:
                    keys.among(wanted[fact], WORDS[read] + (SAME,) * (read == "direction"))
        return Items(of, where, wanted, feeds_in(keys, steps, FACTS[of], before, file), steps)
