"""`kitei review`: a whole building, from its model. And `kitei diff` of two models."""

import gc
import sys
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal, get_args

import typer

from kitei.cli import options as o
from kitei.cli.output import emit, format_for, in_colour, keep_apart, wrote
from kitei.errors import InputError
from kitei.evaluate.verdict import exit_code
from kitei.files import replacing, write_atomically
from kitei.schedule.interpret.assignments import assignments
from kitei.text import Text

if TYPE_CHECKING:
    from kitei.building.review.review import Review

Format = Literal["text", "json", "html", "pdf", "xlsx"]
NOTHING_CHECKED = 3


def review(
    model: Annotated[
        Path, typer.Argument(metavar="MODEL.stb|PROJECT.toml", help="A model, or a project file.")
    ],
    words: Annotated[
        list[str] | None,
        typer.Argument(metavar="[NAME=VALUE]...", help="Facts for the whole building, such as its route."),
    ] = None,
    files: Annotated[
        list[Path] | None,
        typer.Option(
            "--with", metavar="FILE", help="A filled-in workbook, a CSV table, or saved confirmations."
        ),
    ] = None,
    template: Annotated[
        Path | None,
        typer.Option(
            "--template", metavar="FILE.xlsx", help="Write a new workbook of what is still missing."
        ),
    ] = None,
    format: Annotated[
        Format | None, typer.Option("--format", help="By default, from the name after -o.")
    ] = None,
    output: o.Output = None,
    lang: o.Lang = "en",
    on: o.On = None,
    library: o.Libraries = None,
) -> None:
    """Review a building from its ST-Bridge model."""
    from kitei.building.project.project_file import project_of
    from kitei.building.review.reviewing import no_collection, review_building
    from kitei.building.write.terminal import headline

    chosen = format_for(format, output, get_args(Format))
    project = project_of(model, assignments(words), files or (), on)
    keep_apart(output, *project.paths)
    if template:
        _refuse_to_replace(template, output)
    with no_collection():
        found = review_building(project, library or ())
        gc.freeze()  # it lives as long as the process, so there is nothing in it to collect
    _write(found, chosen, output, lang)
    if output:
        print(f"{headline(found, lang)}  {wrote(output, lang)}")
    if template:
        from kitei.building.write.blank_workbook import blank_workbook

        write_atomically(
            template, blank_workbook(review_building(project, library or (), everything=True), lang)
        )
        print(wrote(template, lang), file=sys.stdout if output or chosen == "text" else sys.stderr)
    raise typer.Exit(exit_code(found.counts) if found.members else NOTHING_CHECKED)


def is_building(path: Path) -> bool:
    """A model or a project file, and no library."""
    return path.suffix.lower() in (".stb", ".xml", ".toml") and not path.is_dir()


def diff_models(
    files: tuple[Path, Path],
    words: list[str],
    format: str | None,
    output: Path | None,
    lang: str,
    library: Iterable[Path] = (),
    on: str | None = None,
) -> int:
    """Gives the exit code. A project that is set against a bare model lends it its facts."""
    from kitei.building.compare.revisions import compare
    from kitei.building.project.project_file import project_of
    from kitei.building.review.reviewing import review_building
    from kitei.building.write.revision import revision_data, revision_text
    from kitei.explain.record import to_json

    chosen = format_for(format, output, ("text", "json"))
    if chosen not in ("text", "json"):
        raise InputError(
            "bad_argument",
            Text("Models are compared as text or json.", "モデルの比較は text か json で出力します。"),
        )
    projects = [project_of(file, assignments(words), on=on) for file in files]
    keep_apart(output, *projects[0].paths, *projects[1].paths)
    full = [project for file, project in zip(files, projects, strict=True) if file.suffix.lower() == ".toml"]
    if len(full) == 1:
        projects = [replace(full[0], model=project.model) for project in projects]
    revision = compare(*(review_building(project, library) for project in projects))
    emit(to_json(revision_data(revision)) if chosen == "json" else revision_text(revision, lang), output)
    return int(revision.differs)


def _refuse_to_replace(template: Path, output: Path | None) -> None:
    format_for(None, template, ["xlsx"])
    if template.is_file() or (output and template.resolve() == output.resolve()):
        why = Text(
            "The file exists, and may have been filled in. Name a new one.",
            "同じ名前のファイルがあり、記入済みかもしれません。別の名前を指定してください。",
        )
        raise InputError("bad_argument", why.at(str(template)))


def _write(found: "Review", format: str, output: Path | None, lang: str) -> None:
    if format == "text":
        from kitei.building.write.terminal import review_text

        emit(review_text(found, lang, in_colour(output)), output)
    elif format == "json":
        from kitei.building.write.data import review_json

        _stream(review_json(found), output)
    elif format == "xlsx":
        from kitei.building.write.findings import findings_workbook

        emit(findings_workbook(found, lang), output)
    else:
        from kitei.publish.building.report import review_report
        from kitei.publish.report.pdf import to_pdf

        page = review_report(found, lang)
        emit(page if format == "html" else to_pdf(page), output)


def _stream(pieces: Iterable[str], output: Path | None) -> None:
    if output is None:
        for piece in pieces:
            emit(piece, None)
        return
    with replacing(output) as scratch, scratch.open("wb") as file:
        file.writelines(piece.encode("utf-8", "replace") for piece in pieces)
