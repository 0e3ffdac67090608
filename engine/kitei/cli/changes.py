"""`kitei uses` and `kitei diff`: what a change affects."""

from pathlib import Path
from typing import Annotated, Literal, get_args

import typer

from kitei.cli import options as o
from kitei.cli.output import emit, format_for, keep_apart
from kitei.errors import InputError
from kitei.model.shelf import Shelf
from kitei.text import Text, printable

BUNDLED = "bundled"
Format = Literal["text", "json", "html"]
_LIBRARY = f"A folder or file of provisions, or the word `{BUNDLED}`."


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
        dependents = {
            provision.name: {
                "values": [step for step in steps if provision.steps[step].role == "value"],
                "checks": [step for step in steps if provision.steps[step].role in review.CONDITIONS],
            }
            for provision, steps in each.dependents().items()
        }
        data.append({"name": name, "kind": kind, "provisions": dependents})
        lines += ["", f"{review.KINDS[kind].of(lang)} {each.subject.shown(lang)}  {about.of(lang)}".rstrip()]
        labels = {"values": Text("values", "算定値"), "checks": Text("checks", "検定")}
        for provision, groups in dependents.items():
            rows = [[labels[key].of(lang), ", ".join(names)] for key, names in groups.items() if names]
            lines += [f"  {provision}", *columns(rows, "    ")]
        if not any(names for groups in dependents.values() for names in groups.values()):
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
) -> None:
    """Compare two libraries by meaning. Exits 1 if a change could alter a result."""
    from kitei.explain.record import to_json
    from kitei.review.diff.changes import changes, reaching
    from kitei.review.diff.presentation import Comparison

    chosen = format_for(format, output, get_args(Format))
    file, options = o.file_and_options(words, maps, units, sheet, encoding, decimal)
    keep_apart(output, file, old, new)
    if words and not file:
        raise InputError(
            "bad_argument",
            Text("Name a schedule after the provision.", "規定の後に部材表を指定してください。"),
        )
    was, now = (Shelf([] if str(path) == BUNDLED and not path.exists() else [path]) for path in (old, new))
    comparison = Comparison(str(old), str(new), changes(was, now))
    if name:
        editions = was.provision(name), now.provision(name)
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
