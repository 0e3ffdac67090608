"""The options that several commands share."""

import os
from pathlib import Path
from typing import Annotated, Literal

import typer

from kitei.model.shelf import Shelf
from kitei.schedule.interpret.assignments import assignments
from kitei.schedule.options import ListFile, Options
from kitei.text import Language, plain

ProvisionName = Annotated[str, typer.Argument(metavar="PROVISION", help="As `kitei list` names it.")]
Lang = Annotated[Language, typer.Option("--lang", help="The language of reports and messages.")]
Libraries = Annotated[
    list[Path] | None, typer.Option("--library", metavar="DIR", help="A folder of your own provisions.")
]
Output = Annotated[Path | None, typer.Option("-o", "--output", metavar="FILE", help="Write to a file.")]
Maps = Annotated[
    list[str] | None, typer.Option("--map", metavar="COLUMN=NAME", help="Read a column as an input.")
]
Units = Annotated[
    list[str] | None, typer.Option("--unit", metavar="NAME=UNIT", help="The unit of an input's bare numbers.")
]
Sheet = Annotated[str | None, typer.Option("--sheet", metavar="NAME", help="The workbook's sheet to read.")]
Encoding = Annotated[str | None, typer.Option("--encoding", metavar="NAME", help="The file's encoding.")]
Decimal = Annotated[
    Literal["point", "comma"] | None, typer.Option("--decimal", help="The file's decimal mark.")
]
Cases = Annotated[
    list[str] | None,
    typer.Option("--case", metavar="COLUMN", help="Rows with one id are a member's load cases, named here."),
]
Lists = Annotated[
    list[str] | None,
    typer.Option("--list", metavar="NAME=FILE", help="The items of a list. FILE#SHEET names a sheet."),
]
On = Annotated[
    str | None,
    typer.Option(
        "--on", metavar="DATE", help="Use the edition in force on this day. By default, the latest."
    ),
]
ShowUnits = Annotated[
    Literal["si", "source"] | None,
    typer.Option("--show-units", help="Show results in SI, or as the source does."),
]


def shelf_of(libraries: list[Path] | None) -> Shelf:
    return Shelf(libraries or ())


def file_and_options(
    words: list[str] | None,
    maps: list[str] | None = None,
    units: list[str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    cases: list[str] | None = None,
    lists: list[str] | None = None,
) -> tuple[str | None, Options]:
    """Sort `[FILE] [NAME=VALUE ...]`, and gather how the file is to be read."""
    rest = list(words or ())
    named = rest and ("=" not in plain(rest[0]) or os.path.isfile(rest[0]))  # noqa: PTH113 (never raises)
    file = rest.pop(0) if named else None
    options = Options(
        sheet=sheet,
        mapping=assignments(maps, "COLUMN=NAME", last=True),
        units=assignments(units, "NAME=UNIT", last=True),
        given=assignments(rest),
        encoding=encoding,
        decimal=decimal,
        cases=tuple(cases or ()),
        lists={name: ListFile.named(text) for name, text in assignments(lists, "NAME=FILE").items()},
    )
    return file, options
