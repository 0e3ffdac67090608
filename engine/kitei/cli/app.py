"""The commands in one place."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from kitei.cli.checking import check, report, review
from kitei.cli.failures import give_up
from kitei.cli.library import authoring, browse, examples, export, publish, serve
from kitei.cli.questions import changes, suggest, validate, verify
from kitei.model.doubts import DoubtWarning
from kitei.version import VERSION


@contextmanager
def _before_typer() -> Iterator[None]:
    """Typer would turn these into exit code 1, as would a library that exits by itself."""
    try:
        yield
    except (OSError, EOFError, KeyboardInterrupt, SystemExit) as error:
        give_up(error)


class _Commands(TyperGroup):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        with _before_typer():
            return super().parse_args(ctx, args)

    def invoke(self, ctx: Any) -> Any:
        with _before_typer():
            return super().invoke(ctx)


app = typer.Typer(
    cls=_Commands,
    help="Structural provisions as checks that explain themselves.\n\n"
    "Exit codes: 0 pass, computed or not applicable; 1 fail; 2 bad input, or Kitei could not finish; "
    "3 out of scope or incomplete.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command("check")(check.check)
app.command("review")(review.review)
app.command("list")(browse.list_provisions)
app.command("show")(browse.show)
app.command("template")(browse.template)
app.command("report")(report.report)
app.command("suggest")(suggest.suggest)
app.command("validate")(validate.validate)
app.command("verify")(verify.verify)
app.command("uses")(changes.uses)
app.command("diff")(changes.diff)
app.command("test")(examples.test)
app.command("lint")(authoring.lint)
app.command("fmt")(authoring.fmt)
app.command("export")(export.export)
app.command("site")(publish.site)
app.command("serve")(serve.serve)


def _version(asked: bool) -> None:
    if asked:
        print(f"kitei {VERSION}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """The options that come before a command."""


def run() -> None:
    with warnings.catch_warnings():
        warnings.simplefilter("default", DoubtWarning)
        warnings.showwarning = _show_warning
        app(prog_name="kitei", windows_expand_args=False)


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    print(message if isinstance(message, DoubtWarning) else f"kitei: {message}", end="\n\n", file=sys.stderr)
