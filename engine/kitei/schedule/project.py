"""A project file: several schedules and members, each with its provision, for one calculation package."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Any

from kitei.errors import InputError
from kitei.evaluate.dates import read_date
from kitei.evaluate.member import System
from kitei.model.shelf import Shelf
from kitei.schedule.checking import Checked, check_file
from kitei.schedule.interpret.written_members import read_member
from kitei.schedule.options import ListFile, Options
from kitei.schedule.read.source import Upload, opened
from kitei.schedule.read.toml_and_json import BACKSLASH, read_document
from kitei.text import Text, did_you_mean, quoted

_PROJECT = {"title": Text, "library": str, "on": date, "schedule": list, "member": list}
_PART = {
    "title": Text,
    "provision": str,
    "file": str,
    "map": dict,
    "units": dict,
    "inputs": dict,
    "lists": dict,
    "on": date,
    "encoding": str,
}
_PARTS = {"schedule": _PART | {"sheet": str, "decimal": str, "case": tuple}, "member": _PART | {"id": str}}
_KINDS = {
    str: Text("text in quotes", "引用符で囲んだ文字列"),
    date: Text("a date such as 2025-04-01", "2025-04-01 の形の日付"),
    dict: Text('a table such as { name = "value" }', '{ 名前 = "値" } の形の表'),
    list: Text("a list of tables, each headed with double brackets", "二重の角括弧で始まる表の並び"),
    tuple: Text('text in quotes, or several as ["a", "b"]', '文字列か、["a", "b"] の形の文字列の並び'),
    Text: Text('text, or { en = "...", ja = "..." }', '文字列か { en = "...", ja = "..." }'),
}


@dataclass(frozen=True)
class Part:
    """One schedule, or one member."""

    title: Text
    """Empty if the project gives none."""
    provision: str
    file: Path | Upload
    """An Upload for a member written in the project file itself."""
    options: Options
    place: str
    """Where it is in the project file, for messages: `schedule 2`."""
    on: date | None = None

    @property
    def files(self) -> list[Path]:
        files = (self.file, *(place.file for place in self.options.lists.values()))
        return [file for file in files if isinstance(file, Path)]


@dataclass(frozen=True)
class Project:
    name: str
    digest: str
    title: Text
    library: Path | None
    parts: tuple[Part, ...]


def read_project(path: Path, on: date | None = None) -> Project:
    """`on` takes the place of the project's date. A part with a date of its own keeps that."""
    with opened(path) as source:
        try:
            top = _checked(read_document(source, "TOML"), _PROJECT)
            parts = [
                _part(kind, number, entry, path, on or top.get("on"))
                for kind in top
                if kind in _PARTS
                for number, entry in enumerate(top[kind], 1)
            ]
            if not parts:
                raise _bad(
                    Text("It has no [[schedule]] or [[member]].", "[[schedule]] も [[member]] もありません。")
                )
        except InputError as error:
            raise error.at(source.name) from None
        library = _beside(path, top["library"]) if "library" in top else None
        return Project(source.name, source.digest(), top.get("title", Text(path.stem)), library, tuple(parts))


def check_project(
    project: Project, shelf: Shelf | None = None, shown_in: System | None = None
) -> list[tuple[Part, Checked]]:
    """Every part, checked. The faults of all parts are raised together."""
    shelf = shelf or Shelf([project.library] if project.library else [])
    results, errors = [], list[InputError]()
    for part in project.parts:
        try:
            provision = shelf.provision(part.provision).on(part.on)
            read_member(provision, part.file, part.options)  # a single member's mistyped key is refused
            checked = check_file(provision, part.file, replace(part.options, shown_in=shown_in))
        except InputError as error:
            errors += error.at(f"{project.name}, {part.place}").errors
            continue
        if isinstance(part.file, Upload):
            account: tuple[Text, ...] = (
                Text("Written in the project file.", "プロジェクトファイルに記載の部材です。"),
            )
            account = checked.reading.account if part.options.lists else account  # which names their files
            reading = replace(checked.reading, name=project.name, digest=project.digest, account=account)
            checked = replace(checked, reading=reading)
        results.append((part, checked))
    if errors:
        raise InputError.of(errors)
    return results


def _part(kind: str, number: int, entry: object, project: Path, on: date | None) -> Part:
    place = f"{kind} {number}"
    try:
        keys = _checked(entry, _PARTS[kind])
        written = kind == "member" and "file" not in keys
        needed = ("provision", ("lists" if "lists" in keys else "inputs") if written else "file")
        if absent := [key for key in needed if not keys.get(key)]:
            raise _bad(Text(f"It needs '{absent[0]}'.", f"'{absent[0]}' が必要です。"))
        lists = _checked(keys.get("lists", {}), dict.fromkeys(keys.get("lists", {}), str))
        for key, name in ({"file": keys.get("file", "")} | lists).items():
            if re.search(r"[\b\t\n\f\r]", name):  # what TOML makes of "sub\new.xlsx"
                raise _bad(BACKSLASH.at(key))
        if "id" in keys and "file" in keys:
            raise _bad(Text("The id belongs in the member's file.", "id は部材のファイルに書いてください。"))
    except InputError as error:
        raise error.at(place) from None
    mapping, units = (
        {name: str(text) for name, text in keys.get(key, {}).items()} for key in ("map", "units")
    )
    options = Options(keys.get("sheet"), mapping, units, {}, keys.get("encoding"), keys.get("decimal"))
    places = {name: ListFile.named(_portable(text), project.parent) for name, text in lists.items()}
    options = replace(options, cases=keys.get("case", ()), lists=places)
    file: Path | Upload
    if "file" in keys:
        file, options = _beside(project, keys["file"]), replace(options, given=keys.get("inputs", {}))
    else:
        member = {key: keys[key] for key in ("id", "inputs") if key in keys}
        file = Upload("inputs", json.dumps(member or {"id": ""}, default=str).encode())
    return Part(keys.get("title", Text()), keys["provision"], file, options, place, keys.get("on", on))


def _checked(table: object, kinds: Mapping[str, type]) -> dict[str, Any]:
    if not isinstance(table, dict):
        raise _bad(Text(f"Expected {_KINDS[dict].en}.", f"{_KINDS[dict].ja}が必要です。"))
    checked = {}
    for key, value in table.items():
        if key not in kinds:
            why = Text(
                f"{quoted(key)} is not one of {', '.join(kinds)}.", f"{quoted(key)} という項目はありません。"
            )
            raise _bad(why.then(did_you_mean(key, kinds)))
        if kinds[key] is Text and isinstance(value, str):
            value = Text(value)
        elif kinds[key] is Text and isinstance(value, dict) and value and value.keys() <= {"en", "ja"}:
            value = Text(str(value.get("en") or value.get("ja", "")), str(value.get("ja", "")))
        elif kinds[key] is tuple and isinstance(value, str | list):
            value = (value,) if isinstance(value, str) else tuple(map(str, value))
        elif kinds[key] is date and isinstance(value, str | date):
            value = read_date(value)
        elif kinds[key] is str and type(value) is int:
            value = str(value)
        if not isinstance(value, kinds[key]):
            kind = _KINDS[kinds[key]]
            raise _bad(Text(f"'{key}' must be {kind.en}.", f"'{key}' には{kind.ja}が必要です。"))
        checked[key] = value
    return checked


def _beside(project: Path, name: str) -> Path:
    return project.parent / _portable(name)


def _portable(name: str) -> str:
    """So that a path written on Windows works everywhere."""
    return name.replace("\\", "/").replace("\0", "")


def _bad(why: Text) -> InputError:
    return InputError("bad_project", why)
