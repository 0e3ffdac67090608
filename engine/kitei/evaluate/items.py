"""Reading the items of a member's lists."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from kitei.errors import InputError
from kitei.evaluate.inputs import Entry, is_blank, read_input
from kitei.model.lists import most_items
from kitei.model.provision import Provision, Step
from kitei.model.unrolling import item_name, unrolled
from kitei.text import Text, did_you_mean, printable, quoted

LONGEST_LABEL = 40
Item = Mapping[str, Any]


def with_items(
    provision: Provision, inputs: Mapping[str, object]
) -> tuple[Provision, Mapping[str, object], dict[str, list[str]]]:
    """The provision unrolled for these lists, the inputs under its names, and the items' ids."""
    if not provision.lists:
        return provision, inputs, {}
    provision = provision.declared
    flat, labels, ids = dict(inputs), {}, {}
    for name in provision.lists:
        typed = flat.pop(name, None)
        typed = typed.typed if isinstance(typed, Entry) else typed
        if is_blank(typed):
            continue
        items, fields = _items(provision, name, typed), provision.fields(name)
        ids[name] = [_id(item) for item in items]
        labels[name] = _labels(items, ids[name], next(iter(fields.values())))
        flat[name] = len(items)
        for label, item in zip(labels[name], items, strict=True):
            for key in item.keys() - {"id"}:
                flat[item_name(field_named(fields, name, key), label)] = item[key]
    return unrolled(provision, labels), flat, ids


def field_named(fields: Mapping[str, Step], list_name: str, key: str) -> Step:
    if key in fields:
        return fields[key]
    listed = ", ".join(fields)
    why = Text(f"{quoted(key)} is not an input of its items.", f"{quoted(key)} は項目の入力にありません。")
    hint = did_you_mean(str(key), fields)
    hint = hint if hint.en else Text(f"Each takes {listed}.", f"各項目の入力は {listed} です。")
    raise InputError("unknown_input", why.then(hint).at(list_name), list_name)


def _items(provision: Provision, name: str, typed: Any) -> Sequence[Item]:
    if isinstance(typed, InputError):
        raise InputError(typed.code, typed.text.at(name), name)
    if isinstance(typed, str | bytes | Mapping) or not hasattr(typed, "__len__"):
        raise _not_a_list(provision, name)
    if len(typed) > (most := most_items(provision)):
        why = Text(
            f"It has {len(typed):,} items, and may have at most {most:,}.",
            f"項目が {len(typed):,} 件あります。上限は {most:,} 件です。",
        )
        raise InputError("too_many_items", why.at(name), name)
    items = typed.to_dicts() if hasattr(typed, "to_dicts") else list(typed)
    if not all(isinstance(item, Mapping) for item in items):
        raise _not_a_list(provision, name)
    return items


def _not_a_list(provision: Provision, name: str) -> InputError:
    listed = ", ".join(provision.fields(name))
    why = Text(
        f"It is a list of items, each with {listed}. In TOML or JSON, write an array of tables.",
        f"項目（{listed}）の並びで入力します。TOML や JSON では表の配列で書いてください。",
    )
    return InputError("not_a_list", why.at(name), name)


def _id(item: Item) -> str:
    typed = item.get("id")
    typed = typed.typed if isinstance(typed, Entry) else typed
    return "" if is_blank(typed) else str(typed).strip()


def _labels(items: Sequence[Item], ids: list[str], first: Step) -> tuple[str, ...]:
    """By id; or else by the first input, if it is a number such as a level; or else by position."""
    positions = tuple(str(number) for number in range(1, len(items) + 1))
    if any(ids):
        short = [printable(id[:LONGEST_LABEL]) for id in ids]
        counts = Counter(short)
        pairs = zip(short, positions, strict=True)
        labels = tuple(f"{id}:{at}" if id and counts[id] > 1 else id or at for id, at in pairs)
    else:
        labels = _numbers(items, first)
    return labels if len(set(labels)) == len(items) else positions


def _numbers(items: Sequence[Item], first: Step) -> tuple[str, ...]:
    """Only if they run from 1 with none left out. A number of bars would make a poor label."""
    try:
        given = [
            read_input(first, item.get(first.short_name)) for item in items if first.type.kind == "count"
        ]
    except InputError:
        return ()
    numbers = [int(entry.value) for entry in given if entry]
    return tuple(map(str, numbers)) if sorted(numbers) == list(range(1, len(items) + 1)) else ()
