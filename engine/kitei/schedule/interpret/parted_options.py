"""Which options speak of the members, and which of a list's items, as in `--unit storeys.weight=kN`."""

from dataclasses import replace

from kitei.errors import InputError
from kitei.model.provision import Provision
from kitei.schedule.options import Options
from kitei.text import Text, did_you_mean, quoted


def parted(provision: Provision, options: Options) -> tuple[Options, dict[str, Options]]:
    """The members' options, and each list's. An item's input needs no prefix unless a member has it too."""
    for name in options.lists:
        if name not in provision.lists:
            why = Text(
                f"{provision.name} has no list {quoted(name)}.",
                f"{provision.name} にリスト {quoted(name)} はありません。",
            )
            raise InputError("unknown_input", why.then(did_you_mean(name, provision.lists)), name)
    if not provision.lists:
        return options, {}
    spellings = {name: _spellings(provision, name) for name in provision.lists}
    of_items = {spelling for some in spellings.values() for spelling in some}
    of_lists = {
        name: Options(
            mapping={column: own[target] for column, target in options.mapping.items() if target in own},
            units={own[target]: unit for target, unit in options.units.items() if target in own},
            given={
                own[target]: value for target, value in options.given.items() if _in_full(target, name, own)
            },
            encoding=options.encoding,
            decimal=options.decimal,
        )
        for name, own in spellings.items()
    }
    members = replace(
        options,
        mapping={column: target for column, target in options.mapping.items() if target not in of_items},
        units={target: unit for target, unit in options.units.items() if target not in of_items},
        given={
            target: value
            for target, value in options.given.items()
            if not any(_in_full(target, name, own) for name, own in spellings.items())
        },
    )
    return members, of_lists


def _spellings(provision: Provision, name: str) -> dict[str, str]:
    fields = provision.fields(name)
    bare = {field: field for field in fields if field not in provision.inputs and field != "id"}
    return bare | {f"{name}.{field}": field for field in (*fields, "id", "")}


def _in_full(target: str, name: str, spellings: dict[str, str]) -> bool:
    """A value for every item is too sweeping to come from a slip."""
    return target.startswith(f"{name}.") and spellings.get(target, "") not in ("", "id")
