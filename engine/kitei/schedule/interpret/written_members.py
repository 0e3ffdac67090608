"""Members written in TOML or JSON: one, or a list. This module imports neither NumPy nor polars."""

import math
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from kitei.errors import InputError
from kitei.evaluate.inputs import Entry, is_blank, unknown_input
from kitei.model.provision import Provision
from kitei.schedule.interpret.column_matching import match, settle_units
from kitei.schedule.interpret.confirmations import with_details
from kitei.schedule.interpret.headings import REMARKS, Vocabulary, key
from kitei.schedule.interpret.parted_options import parted
from kitei.schedule.options import Options
from kitei.schedule.read.source import STANDARD_INPUT, Upload, opened
from kitei.schedule.read.toml_and_json import notation, read_document, read_json
from kitei.text import Text, did_you_mean, plain, quoted

NO_ITEMS = Text("none", "なし")
NOT_A_LIST = "not_a_list"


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
            members, single = members_in(document, Vocabulary(provision, {}))
            return typed_member(members[0], provision, options) if single else None
        except InputError as error:
            raise error.at(source.name) from None


def as_a_member(provision: Provision, options: Options) -> tuple[dict[str, object], Options]:
    """With no file, the inputs given for every member are the keys of the only one."""
    keys = dict(parted(provision, options)[0].given)
    return keys, replace(options, given={n: value for n, value in options.given.items() if n not in keys})


def members_in(document: Any, vocabulary: Vocabulary) -> tuple[list[dict[str, Any]], bool]:
    """The members of a document, and whether it is a single one. Keys beside a list hold for all of it."""
    provision, nested = vocabulary.provision, set(vocabulary.having("list", "confirm"))
    if isinstance(document, dict):
        document = _flattened(document, provision)
        others = {
            n: value for n, value in document.items() if not (nested and vocabulary.find(n)[0] & nested)
        }
        lists = [name for name, value in others.items() if isinstance(value, list)]
        tables = [name for name, value in others.items() if isinstance(value, dict)]
        shared = {name: value for name, value in document.items() if name not in (*lists, *tables)}
        if not lists and not tables:
            return [document], True
        if not lists:  # [W1], [W2], ...
            named = {name: _flattened(document[name], provision) for name in tables}
            return [{"id": name, **shared, **member} for name, member in named.items()], False
        if len(lists) == 1 and not tables:
            return [{**shared, **member} for member in members_in(document[lists[0]], vocabulary)[0]], False
    elif isinstance(document, list) and all(isinstance(member, dict) for member in document):
        return [_flattened(member, provision) for member in document], False
    why = Text(
        "Expected one member, as names with their values, or one list of members.",
        "入力名と値を並べた1部材か、部材のリスト1つを書いてください。",
    )
    if lists := vocabulary.having("list"):
        why = why.then(Text(f"Its lists are {', '.join(lists)}.", f"リストは {'、'.join(lists)} です。"))
    raise InputError("bad_file", why)


def items_in(typed: Any) -> list[dict[str, Any]] | None:
    """A list's items as they were written: tables, JSON, or a word for none. None if it was not given."""
    if is_blank(typed) or (isinstance(typed, float) and math.isnan(typed)):
        return None
    if isinstance(typed, str):
        typed = [] if plain(typed).casefold() in NO_ITEMS else _decoded(typed)
    if hasattr(type(typed), "columns"):  # a data frame
        typed = typed.to_dict("records") if hasattr(typed, "iloc") else _rows(typed)
    if isinstance(typed, list | tuple) and all(isinstance(item, Mapping) for item in typed):
        return [_with_quantities({str(name): value for name, value in item.items()}) for item in typed]
    why = Text(
        "Expected a list of items, each with names and values, or 'none'.",
        "入力名と値を並べた項目のリストか、'なし' が必要です。",
    )
    raise InputError(NOT_A_LIST, why)


def _rows(frame: Any) -> object:
    return frame.to_pylist() if hasattr(frame, "to_pylist") else frame.lazy().collect().to_dicts()


def _decoded(text: str) -> object:
    try:
        return read_json(text)
    except (ValueError, RecursionError):
        return text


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
    return _with_quantities(flat)


def _with_quantities(table: dict[str, Any]) -> dict[str, Any]:
    for name, value in table.items():
        if isinstance(value, dict) and value.keys() == {"value", "unit"}:
            table[name] = f"{value['value']} [{value['unit']}]"
    return table


def typed_member(member: Mapping[str, Any], provision: Provision, options: Options) -> Typed:
    """A member's keys matched as a schedule's headings are. A key that names nothing is refused."""
    options, of_lists = parted(provision, options)
    typed = _matched(member, provision, Vocabulary(provision, {}), options)
    for name in provision.lists.keys() & typed.inputs.keys():
        entry, fields, place = typed.inputs[name], Vocabulary(provision, {}, name), name
        assert isinstance(entry, Entry)
        try:
            written, items = items_in(entry.typed), []
            for number, item in enumerate(written or (), 1):
                place = f"{name}[{number}]"
                label, inputs = _matched(item, provision, fields, of_lists[name])
                items.append(inputs if label is None else {"id": label, **inputs})
        except InputError as error:
            raise error.at(place) from None
        typed.inputs[name] = None if written is None else items
    return typed


def _matched(
    keys: Mapping[str, Any], provision: Provision, vocabulary: Vocabulary, options: Options
) -> Typed:
    found = match(list(keys), vocabulary, options, lettered=False)
    units = settle_units(found, vocabulary, options, {})
    for place, name in enumerate(keys):
        if place not in found.settled and key(name).lower() not in REMARKS:
            found.errors.append(unknown_key(name, provision, vocabulary))
    if found.errors:
        raise InputError.of(found.errors)
    values = list(keys.values())
    commas = options.decimal == "comma"
    inputs = {name: Entry(values[place], units.get(name), commas) for name, place in found.columns.items()}
    inputs |= {name: Entry(value, units.get(name)) for name, value in options.given.items()}
    for name in inputs.keys() & vocabulary.having("confirm"):
        details = {detail: values[place] for detail, place in found.details.get(name, {}).items()}
        inputs[name] = Entry(with_details(inputs[name].typed, details))
    id = None if found.id is None else values[found.id]
    return Typed(None if id is None else str(id), dict(inputs))


def unknown_key(name: str, provision: Provision, vocabulary: Vocabulary) -> InputError:
    if not vocabulary.of:
        return unknown_input(provision, name)
    listed, hint = ", ".join(vocabulary.wanted), did_you_mean(name, vocabulary.wanted)
    why = Text(f"An item has no input {quoted(name)}.", f"項目に入力 {quoted(name)} はありません。")
    hint = hint if hint.en else Text(f"It takes {listed}.", f"入力項目は {listed} です。")
    return InputError("unknown_input", why.then(hint), f"{vocabulary.of}.{name}")
