"""Members written in TOML or JSON: one, or a list. This module imports neither NumPy nor polars."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from kitei.errors import InputError
from kitei.evaluate.inputs import Entry, unknown_input
from kitei.model.provision import Provision
from kitei.schedule.interpret.column_matching import match, settle_units
from kitei.schedule.interpret.headings import Vocabulary, key
from kitei.schedule.options import Options
from kitei.schedule.read.source import STANDARD_INPUT, Upload, opened
from kitei.schedule.read.toml_and_json import notation, read_document
from kitei.text import Text, quoted

_REMARKS = ("note", "notes", "remark", "remarks", "comment", "description", "title", "備考", "メモ")


class Typed(NamedTuple):
    """One member as it was typed, with its inputs under their own names."""

    id: str | None
    inputs: dict[str, object]


def read_member(provision: Provision, file: Path | str | Upload, options: Options) -> Typed | None:
    """The member in a TOML or JSON file, or None if the file is a schedule or a list of members."""
    if file == STANDARD_INPUT or (isinstance(file, Path | str) and not Path(file).is_file()):
        return None  # a pipe can be read only once, and the schedule reader takes one member too
    with opened(file) as source:
        try:
            kind = notation(source, options.encoding)
            if kind is None:
                return None
            document = read_document(source, kind, options.encoding)
            members, single = members_in(document, provision.name)
            return typed_member(members[0], provision, options) if single else None
        except InputError as error:
            raise error.at(source.name) from None


def members_in(document: Any, provision: str) -> tuple[list[dict[str, Any]], bool]:
    """The members of a document, and whether it is a single one. Keys beside a list hold for all of it."""
    if isinstance(document, dict):
        document = _flattened(document, provision)
        lists = [name for name, value in document.items() if isinstance(value, list)]
        tables = [name for name, value in document.items() if isinstance(value, dict)]
        shared = {name: value for name, value in document.items() if name not in (*lists, *tables)}
        if not lists and not tables:
            return [document], True
        if not lists:  # [W1], [W2], ...
            named = {name: _flattened(document[name], provision) for name in tables}
            return [{"id": name, **shared, **member} for name, member in named.items()], False
        if len(lists) == 1 and not tables:
            return [{**shared, **member} for member in members_in(document[lists[0]], provision)[0]], False
    elif isinstance(document, list) and all(isinstance(member, dict) for member in document):
        return [_flattened(member, provision) for member in document], False
    why = Text(
        "Expected one member, as names with their values, or one list of members.",
        "入力名と値を並べた1部材か、部材のリスト1つを書いてください。",
    )
    raise InputError("bad_file", why)


def _flattened(member: dict[str, Any], provision: str) -> dict[str, Any]:
    """A member with its `inputs` table opened out, and each {value, unit} as text."""
    flat = dict(member)
    if (meant := flat.pop("provision", provision)) != provision:
        why = Text(
            f"It is for {quoted(meant)}, not {provision}.",
            f"{provision} ではなく {quoted(meant)} 用の入力です。",
        )
        raise InputError("wrong_provision", why)
    if isinstance(flat.get("inputs"), dict):
        inputs = flat.pop("inputs")
        if twice := sorted(inputs.keys() & flat.keys()):
            why = Text(f"{quoted(twice[0])} is given twice.", f"{quoted(twice[0])} が重複しています。")
            raise InputError("bad_file", why, twice[0])
        flat |= inputs
    for name, value in flat.items():
        if isinstance(value, dict) and value.keys() == {"value", "unit"}:
            flat[name] = f"{value['value']} [{value['unit']}]"
    return flat


def typed_member(member: Mapping[str, Any], provision: Provision, options: Options) -> Typed:
    """A member's keys matched as a schedule's headings are. A key that names nothing is refused."""
    vocabulary = Vocabulary(provision, {})
    found = match(list(member), vocabulary, options, lettered=False)
    units = settle_units(found, vocabulary, options, {})
    for place, name in enumerate(member):
        if (
            place not in (*found.columns.values(), found.id, *found.cases, *found.unread)
            and key(name).lower() not in _REMARKS
        ):
            found.errors.append(unknown_input(provision, name))
    if found.errors:
        raise InputError.of(found.errors)
    values = list(member.values())
    commas = options.decimal == "comma"
    inputs = {name: Entry(values[place], units.get(name), commas) for name, place in found.columns.items()}
    inputs |= {name: Entry(value, units.get(name)) for name, value in options.given.items()}
    id = None if found.id is None else values[found.id]
    return Typed(None if id is None else str(id), dict(inputs))
