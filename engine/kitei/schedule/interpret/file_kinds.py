"""Telling what kind of file this is from what it holds, and opening it as grids."""

import json
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import polars as pl

from kitei.errors import InputError
from kitei.schedule.interpret.column_matching import match, settle_units
from kitei.schedule.interpret.headings import ID, ITEM, MEMBER, Vocabulary
from kitei.schedule.interpret.written_members import members_in
from kitei.schedule.options import Options
from kitei.schedule.read.csv_text import delimited_grids
from kitei.schedule.read.encoding import find_encoding
from kitei.schedule.read.frames import frame_grid
from kitei.schedule.read.grid import MOST_COLUMNS, Grid
from kitei.schedule.read.parquet import parquet_grid
from kitei.schedule.read.source import Source
from kitei.schedule.read.toml_and_json import notation, read_document
from kitei.text import Text
from kitei.units.reading import read_quantity
from kitei.units.unit import Unit

_WORKBOOKS = {b"PK\3\4": "xlsx", b"\xd0\xcf\x11\xe0": "xls"}
_MARKUP = (b"<html", b"<!doctype", b"<?xml", b"<table", b"mime-version", b"%pdf")


def open_grids(
    source: Source, vocabulary: Vocabulary, options: Options, also: Callable[[str], bool] = lambda _: False
) -> tuple[list[Grid], Options]:
    """The grids in which the table may be, any sheets `also` wanted, and the options that still apply."""
    start = source.start(64)
    if kind := _WORKBOOKS.get(start[:4]):
        from kitei.schedule.read.workbooks.sheets import workbook_grids

        return workbook_grids(source, kind, options.sheet, also), options
    if options.sheet is not None:
        why = Text(
            "It is not a workbook, so --sheet does not apply.", "ブックではないため --sheet は使えません。"
        )
        raise InputError("unknown_sheet", why)
    if start[:4] == b"PAR1":
        return [parquet_grid(source)], options
    if start.lstrip(b"\xef\xbb\xbf \t\r\n").lower().startswith(_MARKUP):
        why = Text(
            "This is a web page, XML or PDF, not a table. Save it from Excel as xlsx or CSV.",
            "HTML、XML、PDF は読めません。Excel から xlsx か CSV で保存してください。",
        )
        raise InputError("unknown_format", why)
    if kind := notation(source, options.encoding):
        members, alone = members_in(read_document(source, kind, options.encoding), vocabulary)
        if not members:
            raise InputError("no_members", Text("The list of members is empty.", "部材のリストが空です。"))
        listed = Text(f"a list of members in {kind}", f"{kind} の部材リスト")
        listed = Text(kind, f"{kind} ") if vocabulary.of else listed
        form = Text("one member's inputs", "1部材の入力") if alone and not vocabulary.of else listed
        grid, options = listed_grid(members, form, vocabulary, options)
        return [grid], options
    return delimited_grids(source, find_encoding(source, options.encoding)), options


def listed_grid(
    members: list[dict[str, Any]], form: Text, vocabulary: Vocabulary, options: Options
) -> tuple[Grid, Options]:
    """Members or items as a table, and the options that still apply. Each has its own spelling of keys."""
    columns: dict[str, list[str | None]] = {}
    known: dict[tuple[str, ...], Any] = {}
    for row, member in enumerate(members):
        if (keys := tuple(member)) not in known:
            found = match(keys, vocabulary, options, lettered=False)
            units = settle_units(found, vocabulary, options, {})
            # An option may name a key that only some members have.
            if errors := [e for e in found.errors if e.code != "unknown_column" and "--unit:" not in str(e)]:
                noun = ITEM if vocabulary.of else MEMBER
                raise InputError.of(errors).at(Text(f"{noun.en} {row + 1}", f"{row + 1}番目の{noun.ja}"))
            names: dict[int | None, str] = {place: name for name, place in found.columns.items()}
            if not vocabulary.of or ID in options.mapping.values():
                names[found.id] = MEMBER.en if vocabulary.of else ID
            spare = [f"{name} (not used)" if vocabulary.find(name)[0] else name for name in keys]
            known[keys] = [names.get(place, name) for place, name in enumerate(spare)], units
        headings, units = known[keys]
        for heading, value in zip(headings, member.values(), strict=True):
            if heading not in columns:
                if len(columns) == MOST_COLUMNS:
                    raise InputError(
                        "too_large", Text("There are too many different keys.", "キーの種類が多すぎます。")
                    )
                columns[heading] = [None] * len(members)
            columns[heading][row] = _text(_with_unit(value, units.get(heading)))
    frame = pl.DataFrame([pl.Series(str(i), cells, pl.String) for i, cells in enumerate(columns.values())])
    of_given = {name: unit for name, unit in options.units.items() if name in options.given}
    return frame_grid(frame, list(columns), form), replace(options, mapping={}, units=of_given, decimal=".")


def _text(value: object) -> str | None:
    if value is None:
        return None
    text = (
        json.dumps(value, ensure_ascii=False, default=str)
        if isinstance(value, bool | list | dict)
        else str(value)
    )
    return text.encode("utf-8", "replace").decode()


def _with_unit(value: object, unit: Unit | None) -> object:
    """A bare number with the unit that was stated for it elsewhere. Anything else is left as it is."""
    if unit is None or isinstance(value, bool) or not isinstance(value, int | float | str):
        return value
    try:
        bare = read_quantity(str(value))[1] is None
    except InputError:
        return value
    return f"{value} {unit.text or '[1]'}" if bare else value
