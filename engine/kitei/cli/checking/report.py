"""`kitei report`: a project's schedules as one calculation package."""

import sys
from collections import Counter
from pathlib import Path
from typing import Annotated, Literal, get_args

import typer

from kitei.cli import options as o
from kitei.cli.output import emit, format_for, keep_apart, wrote
from kitei.evaluate.dates import read_date
from kitei.evaluate.verdict import VERDICTS, Verdict, exit_code
from kitei.explain.words import MARKS, OUTCOMES
from kitei.text import printable

Format = Literal["html", "pdf"]


def report(
    file: Annotated[Path, typer.Argument(metavar="PROJECT.toml", help="The schedules and their provisions.")],
    format: Annotated[
        Format | None, typer.Option("--format", help="By default, from the name after -o.")
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("-o", "--output", metavar="FILE", help="By default, beside the project file."),
    ] = None,
    lang: o.Lang = "en",
    library: o.Libraries = None,
    on: o.On = None,
    show_units: o.ShowUnits = None,
) -> None:
    """Check a project's schedules, and write one calculation package."""
    from kitei.publish.report.pdf import to_pdf
    from kitei.publish.report.reports import project_report
    from kitei.schedule.project import check_project, read_project

    chosen = format_for(format, output, get_args(Format))
    project = read_project(file, read_date(on, "--on"))
    target = output or file.with_suffix(f".{chosen}")
    keep_apart(target, file, *(each for part in project.parts for each in part.files))
    parts = check_project(
        project, o.shelf_of([*filter(None, [project.library]), *(library or ())]), show_units
    )
    page = project_report(project, parts, lang)
    emit(to_pdf(page) if chosen == "pdf" else page, target)
    counts = sum((Counter(checked.counts) for _, checked in parts), Counter[Verdict]())
    told = [
        "   ".join(f"{MARKS[v]} {counts[v]:,} {OUTCOMES[v].of(lang)}" for v in VERDICTS if counts[v]),
        *(warning.at(c.reading.name).of(lang) for _, c in parts for warning in c.reading.warnings),
        wrote(target, lang),
    ]
    print("\n".join(map(printable, told)), file=sys.stdout if target.is_file() else sys.stderr)
    raise typer.Exit(exit_code(counts))
