"""`kitei test`: replay the examples."""

from typing import Annotated

import typer

from kitei.cli import options as o
from kitei.evaluate.examples import Replayed, replay
from kitei.text import Text, printable


def test(
    names: Annotated[
        list[str] | None, typer.Argument(metavar="[NAME]...", help="Documents or provisions.")
    ] = None,
    lang: o.Lang = "en",
    library: o.Libraries = None,
) -> None:
    """Replay the examples. Printed values known to be wrong are listed apart, and must not match."""
    shelf = o.shelf_of(library)
    provisions = list(shelf.provisions()) if not names else []
    for name in names or ():
        document = shelf.document(name)
        provisions += document.provisions.values() if document else [shelf.provision(name)]
    replayed = [outcome for provision in provisions for outcome in replay(provision)]
    failed = [outcome for outcome in replayed if not outcome.sound]
    misprints = [outcome for outcome in replayed if outcome.sound and outcome.expectation.misprint]
    for title, outcomes in (
        (Text("Printed values known to be wrong", "誤りと分かっている記載値"), misprints),
        (Text("Failed", "不一致"), failed),
    ):
        if outcomes:
            print(
                title.of(lang),
                *(printable(row) for outcome in outcomes for row in _rows(outcome, lang)),
                "",
                sep="\n",
            )
    if untried := ", ".join(provision.name for provision in provisions if not provision.examples):
        print(Text(f"No example: {untried}", f"例題なし：{untried}").of(lang))
    passed = len(replayed) - len(failed) - len(misprints)
    summary = Text(
        f"Expected values: {passed} passed, {len(failed)} failed, {len(misprints)} known to be wrong",
        f"期待値：一致 {passed}、不一致 {len(failed)}、既知の誤記 {len(misprints)}",
    )
    print(summary.of(lang))
    raise typer.Exit(1 if failed else 0 if replayed else 3)


def _rows(outcome: Replayed, lang: str) -> list[str]:
    expected = outcome.expectation
    stated = " ".join(expected.span.text.split())
    stated += f" (#{expected.item + 1})" if expected.item is not None else ""
    found = Text(f"expected {stated}, found {outcome.found}", f"期待値 {stated}、算定 {outcome.found}").of(
        lang
    )
    why = expected.misprint if outcome.sound else Text(str(expected.span))
    if expected.misprint and outcome.matches:
        why = Text("This was listed as wrong, and now matches.", "誤記とされた値が一致しています。").at(
            str(expected.span)
        )
    return [
        f'  {outcome.provision.name} "{outcome.example.name}": {found}',
        f"    {(why or Text()).of(lang)}",
    ]
