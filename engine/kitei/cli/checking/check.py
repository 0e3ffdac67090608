"""`kitei check`: one member, or a schedule of them."""

import hashlib
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Literal, get_args

import typer

from kitei.cli import options as o
from kitei.cli.output import emit, format_for, in_colour, keep_apart, wrote
from kitei.evaluate.dates import read_date
from kitei.evaluate.member import Member, check_member
from kitei.evaluate.verdict import exit_code
from kitei.explain.words import MARKS, OUTCOMES
from kitei.model.provision import Provision
from kitei.schedule.interpret.written_members import as_a_member, read_member, typed_member
from kitei.schedule.options import Options

Format = Literal["text", "json", "html", "pdf", "csv", "xlsx", "parquet"]
Words = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="[FILE] [NAME=VALUE]...",
        help="A member (TOML, JSON) or a schedule (CSV, Excel, Parquet; - for standard input), and inputs.",
    ),
]


def check(
    name: o.ProvisionName,
    words: Words = None,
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
    cases: o.Cases = None,
    lists: o.Lists = None,
    on: o.On = None,
    show_units: o.ShowUnits = None,
) -> None:
    """Check a member or a schedule against a provision."""
    provision = o.shelf_of(library).provision(name).on(read_date(on, "--on"))
    file, options = o.file_and_options(words, maps, units, sheet, encoding, decimal, cases, lists)
    options = replace(options, shown_in=show_units)
    chosen = format_for(format, output, get_args(Format))
    keep_apart(output, file, *(place.file for place in options.lists.values()))
    member = None if chosen in ("csv", "xlsx", "parquet") else one_member(provision, file, options, lang)
    if member is None:
        from kitei.cli.checking.schedule import check_schedule

        raise typer.Exit(check_schedule(provision, file, options, chosen, output, lang))
    member = member.shown_in(show_units) if show_units else member
    emit(_explained(member, file, chosen, lang, in_colour(output)), output)
    if output:
        verdict = OUTCOMES[member.verdict].of(lang).upper()
        print(f"{MARKS[member.verdict]} {verdict}  {wrote(output, lang)}")
    raise typer.Exit(exit_code([member.verdict]))


def one_member(provision: Provision, file: str | None, options: Options, lang: str = "en") -> Member | None:
    """The member that the command line describes, or None if the file is a schedule."""
    if file:
        typed = read_member(provision, file, options)
    else:
        inputs, rest = as_a_member(provision, options)
        typed = typed_member(inputs, provision, rest)
    if typed and options.lists:
        from kitei.cli.checking.schedule import member_with_lists

        return member_with_lists(provision, file, options, lang)
    return check_member(provision, typed.inputs, typed.id) if typed else None


def _explained(member: Member, file: str | None, format: str, lang: str, colour: bool) -> str | bytes:
    if format == "text":
        from kitei.explain.terminal import explain_as_text

        return explain_as_text(member, lang, colour)
    if format == "json":
        from kitei.explain.record import record, to_json

        return to_json(record(member))
    from kitei.publish.report.reports import member_report

    source = (Path(file).name, hashlib.sha256(Path(file).read_bytes()).hexdigest()) if file else None
    page = member_report(member, lang, source=source)
    if format == "html":
        return page
    from kitei.publish.report.pdf import to_pdf

    return to_pdf(page)
