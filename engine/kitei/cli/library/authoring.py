"""`kitei lint` and `kitei fmt`: for those who write provisions."""

import warnings
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from kitei.cli import options as o
from kitei.cli.output import emit
from kitei.errors import InputError, KiteiError, ProvisionError
from kitei.files import data_folder
from kitei.model.doubts import DoubtWarning
from kitei.model.folders import provision_files
from kitei.text import Text, printable

Paths = Annotated[
    list[Path] | None,
    typer.Argument(metavar="[PATH]...", help="Folders or files of provisions. By default, this folder."),
]


def lint(paths: Paths = None, lang: o.Lang = "en", library: o.Libraries = None) -> None:
    """Find what is unused, uncited, untranslated or untried. Exits 1 if there is any."""
    from kitei.authoring.lint import lint

    asked = _files(paths or library or _here())
    files = {file.resolve(): file for file in asked}
    beside = (file for path in paths or () if path.is_file() for file in _with_its_document(path))
    for file in [*beside, *_files(library)]:
        files.setdefault(file.resolve(), file)
    with warnings.catch_warnings(action="ignore", category=DoubtWarning):  # they are among the findings
        shelf, wanted = o.shelf_of(list(files.values())), set(map(str, asked))
    documents = [d for d in shelf.documents() if not wanted or any(s.path in wanted for s in d.sources)]
    found = [
        m for m in lint(documents, shelf.documents()) if not wanted or m.labels[0][0].source.path in wanted
    ]
    count, checked, whose = len(found), len(documents), Text() if asked else Text("bundled ", "同梱の ")
    summary = Text(
        f"{count or 'No'} warning{'s' * (count != 1)} in {checked} {whose.en}document{'s' * (checked != 1)}.",
        f"{whose.ja}{checked} 文書：警告 {count} 件",
    )
    emit("\n\n".join([*(mistake.render("warning") for mistake in found), summary.of(lang)]) + "\n", None)
    raise typer.Exit(int(bool(found)))


def fmt(
    paths: Paths = None,
    check: Annotated[
        bool, typer.Option("--check", help="Change nothing; exit 1 if a file would change.")
    ] = False,
    lang: o.Lang = "en",
    library: o.Libraries = None,
) -> None:
    """Lay out provision files alike. Comments, table rows and single blank lines are kept."""
    from kitei.authoring.fmt.formatting import format_file

    paths = [*(paths or ()), *(library or ())] or _here()
    if not (paths or check):
        raise InputError(
            "bad_argument", Text("Name a folder or a file.", "フォルダーかファイルを指定してください。")
        )
    files = _files(paths or [data_folder("provisions")])
    changed, errors = 0, []
    for file in files:
        try:
            if format_file(file, write=not check):
                changed += 1
                said = Text("would change", "要整形") if check else Text("formatted", "整形しました")
                print(printable(f"{said.of(lang)}: {file}"))
        except KiteiError as error:  # the other files are still done
            errors.append(error)
    same = len(files) - changed - len(errors)
    summary = Text(
        f"{changed} {'would change' if check else 'formatted'}, {same} already in order.",
        f"{'要整形' if check else '整形'} {changed} 件、変更なし {same} 件",
    )
    print(summary.of(lang), flush=True)
    if errors:
        raise ProvisionError("bad_provision", Text("\n\n".join(error.message(lang) for error in errors)))
    raise typer.Exit(int(check and changed > 0))


def _here() -> list[Path]:
    """The current folder, if it is a library."""
    with suppress(InputError):
        return [Path()] if provision_files(Path()) else []
    return []


def _files(paths: list[Path] | None) -> list[Path]:
    return list(dict.fromkeys(file for path in paths or () for file in provision_files(path)))


def _with_its_document(file: Path) -> list[Path]:
    """A file may be one of several that make up its folder's document."""
    from kitei.model.folders import read_source
    from kitei.syntax.parser import parse

    siblings = sorted(path for path in file.parent.glob("[!.]*.kitei") if path.is_file())
    headed = [s for s in siblings if any(node.kind == "document" for node in parse(read_source(s))[0])]
    return siblings if len(headed) == 1 else []
