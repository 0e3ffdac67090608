"""`kitei validate`: measured against calculated."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any, Literal, get_args

import typer

from kitei.cli import options as o
from kitei.cli.output import emit, format_for, keep_apart
from kitei.errors import InputError
from kitei.evaluate.dates import read_date
from kitei.text import Text, printable

if TYPE_CHECKING:
    from kitei.review.validation import Test, Validation

Format = Literal["text", "json"]
Words = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="[FILE] [NAME=VALUE]...",
        help="Tests with a `measured` column, and inputs common to all. By default, its own specimens.",
    ),
]


def validate(
    name: o.ProvisionName,
    words: Words = None,
    result: Annotated[
        str | None, typer.Option("--result", metavar="NAME", help="The value that the tests measure.")
    ] = None,
    measured: Annotated[
        str | None, typer.Option("--measured", metavar="COLUMN", help="The column of measured values.")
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
    """Compare a provision with tests: measured / calculated, with its mean and scatter."""
    from kitei.explain.record import to_json
    from kitei.review.validation import MEASURED, validate_file, validate_specimens

    provision = o.shelf_of(library).provision(name).on(read_date(on, "--on"))
    maps = [*(maps or ()), *([f"{measured}={MEASURED}"] if measured else ())]
    file, options = o.file_and_options(words, maps, units, sheet, encoding, decimal, lists=lists)
    chosen = format_for(format, output, get_args(Format))
    keep_apart(output, file, *(place.file for place in options.lists.values()))
    if file:
        sets = [validate_file(provision, file, options, result)]
    else:
        own = [
            specimens for specimens in provision.specimens if specimens.measure == result
        ] or provision.specimens
        sets = [validate_specimens(provision, specimens, options, result) for specimens in own]
    if not sets:
        why = Text(
            "It has no specimens. Name a file of tests.",
            "試験体がありません。実験結果のファイルを指定してください。",
        )
        raise InputError("no_specimens", why.at(provision.name))
    if chosen == "json":
        emit(
            to_json({"provision": provision.name, "digest": provision.digest, "sets": [*map(_data, sets)]}),
            output,
        )
    else:
        emit(
            "\n".join("".join(printable(line) + "\n" for line in _lines(each, lang)) for each in sets), output
        )
    raise typer.Exit(max(each.exit_code for each in sets))


def _lines(found: "Validation", lang: str) -> Iterator[str]:
    from kitei.explain.terminal import columns
    from kitei.explain.words import PROVENANCE
    from kitei.review.validation import summary
    from kitei.units.showing import show_number

    step, about = found.step, found.specimens.about if found.specimens else None
    cited = f" [{about.citation.of(lang)}]" if about and about.citation.en else ""
    title = about.text.of(lang) + cited if about else ""
    yield f"{found.provision.name}  {found.reading.name}  {title}".rstrip()
    unit = f" [{step.type.unit.text}]" if step.type.unit.text else ""
    yield f"  {step.name}{unit}  {step.about.text.of(lang)}".rstrip()
    for provenance in about.provenance if about else ():
        yield f"  {PROVENANCE[provenance.kind].of(lang)}: {provenance.evidence.of(lang)}"
    remarks = about.notes if about else found.reading.account
    yield from (f"  {text.of(lang)}" for text in (*remarks, *found.reading.warnings))
    heads = (
        Text("specimen", "試験体"),
        Text("measured", "実験値"),
        Text("calculated", "計算値"),
        Text("ratio", "比"),
    )
    rows = [[*(head.of(lang) for head in heads), ""]]
    for test in found.tests:
        numbers = (
            "–" if number is None else show_number(number) for number in (test.measured, test.calculated)
        )
        remark = test.problem or _warnings(test)
        rows.append(
            [test.label.of(lang), *numbers, f"{test.ratio:.3f}" if test.ratio else "–", remark.of(lang)]
        )
    yield from ("", *columns(rows), "")
    if found.statistics:
        yield Text("Measured / calculated", "実験値／計算値").of(lang)
        yield from columns([[label.of(lang), value] for label, value in summary(found.statistics)])
    if left_out := sum(test.ratio is None for test in found.tests):
        yield Text(
            f"Left out, with no ratio: {left_out:,} of {len(found.tests):,}. Each one's row says why.",
            f"{len(found.tests):,} 体のうち {left_out:,} 体は比が求まらないため統計から除きました。",
        ).of(lang)


def _warnings(test: "Test") -> Text:
    outside = Text(f"outside the tested range {test.warnings}", f"実験範囲 {test.warnings} の外")
    doubted = Text(f"check the given value: {test.doubts}", f"入力値を要確認：{test.doubts}")
    said = [text for text, names in ((outside, test.warnings), (doubted, test.doubts)) if names]
    return Text("; ".join(text.en for text in said), "、".join(text.ja for text in said))


def _data(found: "Validation") -> dict[str, Any]:
    def tidy(number: float | None) -> float | None:
        return None if number is None else float(f"{number:.12g}")

    figures = found.statistics
    return {
        "file": found.reading.name,
        "result": found.step.name,
        "unit": found.step.type.unit.ascii,
        "n": figures.n if figures else 0,
        "left_out": sum(test.ratio is None for test in found.tests),
        **{
            name: tidy(getattr(figures, name, None))
            for name in ("mean", "deviation", "cov", "within", "reduction")
        },
        "warnings": [warning.both() for warning in found.reading.warnings],
        "specimens": [
            {
                "id": test.label.en,
                "measured": tidy(test.measured),
                "calculated": tidy(test.calculated),
                "ratio": tidy(test.ratio),
                "problem": test.problem.both() if test.problem else None,
                "outside_tested": test.warnings.split(", ") if test.warnings else [],
                "doubted": test.doubts.split(", ") if test.doubts else [],
            }
            for test in found.tests
        ],
    }
