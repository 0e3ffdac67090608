"""`kitei uses` and `kitei diff`: what a change affects."""

import os
import re
from datetime import date
from pathlib import Path
from typing import Annotated, Literal, get_args

import typer

from kitei.cli import options as o
from kitei.cli.checking.review import diff_models, is_building
from kitei.cli.output import emit, format_for, keep_apart
from kitei.errors import InputError
from kitei.evaluate.dates import read_date
from kitei.model.shelf import Shelf
from kitei.text import Text, plain, printable

BUNDLED = "bundled"
_A_DATE = re.compile(r"([0-9]{4}|(令和|平成|昭和|[RHS])[0-9元]+)[-/.年][0-9]+[-/.月]")
Format = Literal["text", "json", "html"]
_LIBRARY = f"A folder or file of provisions, the word `{BUNDLED}`, a date, or a building's model or project."


def uses(
    words: Annotated[
        list[str],
        typer.Argument(
            metavar="NAME", help='A value, table, provision or document; or a clause, such as "eq. 7".'
        ),
    ],
    format: Annotated[Literal["text", "json"], typer.Option("--format")] = "text",
    lang: o.Lang = "en",
    library: o.Libraries = None,
) -> None:
    """List what depends on a value, a table, a provision or a clause."""
    from kitei.explain.record import to_json
    from kitei.explain.terminal import columns
    from kitei.review import uses as review

    found = review.uses(o.shelf_of(library).all_documents(), " ".join(words))
    data, lines = [], []
    for each in found:
        kind, name, about = each.subject
        dependents = each.by_provision()
        omitted = {"omitted": each.omitted.both()} if each.omitted else {}
        data.append({"name": name, "kind": kind, "provisions": dependents} | omitted)
        lines += ["", f"{review.KINDS[kind].of(lang)} {each.subject.shown(lang)}  {about.of(lang)}".rstrip()]
        labels = {"values": Text("values", "算定値"), "checks": Text("checks", "検定")}
        for provision, groups in dependents.items():
            rows = [[labels[key].of(lang), ", ".join(names)] for key, names in groups.items() if names]
            lines += [f"  {provision}", *columns(rows, "    ")]
        if each.omitted:
            lines.append(f"  {each.omitted.at(Text('Left out', '対象外')).of(lang)}")
        elif not any(names for groups in dependents.values() for names in groups.values()):
            lines.append(f"  {Text('Nothing depends on it.', 'これに依存するものはありません。').of(lang)}")
    emit(to_json(data) if format == "json" else "".join(printable(line) + "\n" for line in lines[1:]), None)


def diff(
    old: Annotated[Path, typer.Argument(metavar="OLD", help=_LIBRARY)],
    new: Annotated[Path, typer.Argument(metavar="NEW", help=_LIBRARY)],
    name: Annotated[
        str | None, typer.Argument(metavar="[PROVISION]", help="Show only what reaches this provision.")
    ] = None,
    words: Annotated[
        list[str] | None,
        typer.Argument(metavar="[SCHEDULE] [NAME=VALUE]...", help="List its members whose verdict changes."),
    ] = None,
    format: Annotated[
        Format | None, typer.Option("--format", help="By default, from the name after -o.")
    ] = None,
    output: o.Output = None,
    lang: o.Lang = "en",
    maps: o.Maps = None,
    units: o.Units = None,
    sheet: o.Sheet = None,
    encoding: o.Encoding = None,
    decimal: o.Decimal = None,
    cases: o.Cases = None,
    lists: o.Lists = None,
    library: o.Libraries = None,
    on: Annotated[
        str | None, typer.Option("--on", metavar="DATE", help="Compare only the editions of this day.")
    ] = None,
) -> None:
    """Compare two libraries, two dates of one, or two models. Exits 1 if a change could alter a result."""
    from kitei.explain.record import to_json
    from kitei.review.diff.changes import changes, reaching
    from kitei.review.diff.presentation import Comparison

    if is_building(old) and is_building(new):
        facts = [*filter(None, [name]), *(words or ())]
        raise typer.Exit(diff_models((old, new), facts, format, output, lang, library or (), on))
    chosen = format_for(format, output, get_args(Format))
    file, options = o.file_and_options(words, maps, units, sheet, encoding, decimal, cases, lists)
    keep_apart(output, file, old, new, *(place.file for place in options.lists.values()))
    if words and not file:
        raise InputError(
            "bad_argument",
            Text("Name a schedule after the provision.", "規定の後に部材表を指定してください。"),
        )
    (was, before), (now, after) = _sides((old, new), library, read_date(on, "--on"))
    comparison = Comparison(str(old), str(new), changes(was, now, (before, after)))
    if name:
        editions = was.provision(name).on(before), now.provision(name).on(after)
        comparison.changes = reaching(comparison.changes, editions[1])
        if file:
            from kitei.review.diff.changed_verdicts import flips

            comparison.flips = flips(*editions, file, options, comparison.changes)
    if chosen == "html":
        from kitei.publish.report.comparison import diff_page

        emit(diff_page(comparison, lang), output)
    else:
        emit(to_json(comparison.data()) if chosen == "json" else comparison.text(lang), output)
    raise typer.Exit(int(comparison.differs))


def _sides(
    words: tuple[Path, Path], library: list[Path] | None, on: date | None
) -> list[tuple[Shelf, date | None]]:
    """Each library with its day. A file or folder that is there wins over a date or the word."""
    dates = {word for word in words if _A_DATE.match(plain(word.as_posix())) and not os.path.lexists(word)}
    if library and not dates:
        why = Text(
            "--library names the library of a date. Give two dates, or two libraries without it.",
            "--library は日付で比較するときに指定します。日付を2つ指定するか、--library を外してください。",
        )
        raise InputError("bad_argument", why)
    dated = o.shelf_of(library)
    return [
        (dated, read_date(word.as_posix(), "date"))
        if word in dates
        else (Shelf([] if str(word) == BUNDLED and not word.exists() else [word]), on)
        for word in words
    ]
