"""`kitei suggest`: what would pass."""

from typing import Annotated, Literal, get_args

import typer

from kitei.cli import options as o
from kitei.cli.checking.check import Words, one_member
from kitei.cli.output import emit, format_for, keep_apart
from kitei.errors import InputError
from kitei.evaluate.dates import read_date
from kitei.evaluate.member import Member
from kitei.model.provision import Provision
from kitei.schedule.options import Options
from kitei.text import Text, did_you_mean, plain, quoted

Format = Literal["text", "json"]


def suggest(
    name: o.ProvisionName,
    words: Words = None,
    inputs: Annotated[
        list[str] | None,
        typer.Option("--input", metavar="NAME", help="Vary only this input. Repeat it for more."),
    ] = None,
    id: Annotated[
        str | None, typer.Option("--id", metavar="ID", help="The member of a schedule: its id, or its row.")
    ] = None,
    format: Annotated[
        Format | None, typer.Option("--format", help="By default, from the name after -o.")
    ] = None,
    output: o.Output = None,
    lang: o.Lang = "en",
    library: o.Libraries = None,
    maps: o.Maps = None,
    units: o.Units = None,
    sheet: o.Sheet = None,
    encoding: o.Encoding = None,
    decimal: o.Decimal = None,
    lists: o.Lists = None,
    on: o.On = None,
) -> None:
    """Show the ranges of each input in which a member passes, and the nearest fixes."""
    from kitei.explain.record import to_json
    from kitei.review.suggest.suggestions import Suggestions

    provision = o.shelf_of(library).provision(name).on(read_date(on, "--on"))
    file, options = o.file_and_options(words, maps, units, sheet, encoding, decimal, lists=lists)
    chosen = format_for(format, output, get_args(Format))
    keep_apart(output, file, *(place.file for place in options.lists.values()))
    member = one_member(provision, file, options, lang) or _from_schedule(provision, file or "", options, id)
    names = [plain(name) for listed in inputs or () for name in listed.split(",")]
    suggestions = Suggestions(member, names)
    emit(to_json(suggestions.data()) if chosen == "json" else suggestions.text(lang), output)
    raise typer.Exit(3 if suggestions.undecided else 0)


def _from_schedule(provision: Provision, file: str, options: Options, id: str | None) -> Member:
    from kitei.schedule.checking import check_file

    checked = check_file(provision, file, options)
    if id is None and len(checked) == 1:
        return checked.member(0)
    if id is None:
        why = Text(
            f"It holds {len(checked):,} members. Choose one with --id.",
            f"部材が {len(checked):,} 件あります。--id で1つ選んでください。",
        )
        raise InputError("bad_argument", why.at(file))
    ids, rows = [plain(each or "") for each in checked.ids], checked.rows.tolist()
    found = [index for index, each in enumerate(ids) if each == plain(id)]
    found = found or [index for index, row in enumerate(rows) if str(row) == plain(id)]
    if len(found) == 1:
        return checked.member(found[0])
    why = Text(f"It has no member {quoted(id)}.", f"部材 {quoted(id)} はありません。").then(
        did_you_mean(id, ids)
    )
    if found:
        listed = ", ".join(str(rows[index]) for index in found[:10])
        why = Text(
            f"{quoted(id)} is in rows {listed}. Give --id one of those numbers.",
            f"{quoted(id)} は {listed} 行にあります。--id に行番号を指定してください。",
        )
    raise InputError("bad_argument", why.at(file))
