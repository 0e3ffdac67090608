"""`kitei check` on a schedule: reads, checks and writes in one pass."""

import json
import os
import stat
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import IO

from kitei.cli.output import in_colour, wrote
from kitei.errors import InputError
from kitei.evaluate.member import Member
from kitei.evaluate.verdict import exit_code
from kitei.files import replacing
from kitei.model.provision import Provision
from kitei.schedule.checking import Checked, Schedule, check_file, open_schedule
from kitei.schedule.interpret.written_members import as_a_member, read_member
from kitei.schedule.options import Options
from kitei.schedule.read.source import Upload
from kitei.schedule.write.csv_parquet_json import write_csv, write_json, write_parquet
from kitei.schedule.write.terminal_summary import Summary
from kitei.text import Text, printable

Progress = Callable[[float], None]
_BINARY = ("xlsx", "parquet", "pdf")


def check_schedule(
    provision: Provision, file: str | None, options: Options, format: str, output: Path | None, lang: str
) -> int:
    """Returns the exit code. When the table goes to standard output, the summary goes to standard error."""
    if output is None and format in _BINARY and sys.stdout.isatty():
        raise InputError(
            "bad_argument", Text("Name a file with -o.", "-o で出力ファイルを指定してください。")
        )
    source, options = _source(provision, file, options)
    read_member(provision, source, options)  # one member is a table of one row, but a mistyped key is refused
    summary = Summary(provision, listing=format == "text")
    warnings: list[Text] = []
    with (
        _progress(lang, wanted=output is not None or format == "text" or not sys.stdout.isatty()) as progress,
        open_schedule(provision, source, options) as schedule,
        _target(output) as target,
    ):
        batches = summary.watching(_reporting(schedule, progress))
        if format == "text":
            for _ in batches:
                pass
            if output:
                target.write(summary.text(schedule.reading(), lang).encode("utf-8", "replace"))
        elif format in ("html", "pdf"):
            checked = schedule.whole()
            summary.add(checked)
            target.write(_report(checked, format, lang))
        else:
            warnings = _write(format, schedule, batches, target, lang, progress)
    stream = sys.stdout if output or format == "text" else sys.stderr
    colour = stream is sys.stdout and in_colour(None)
    reading = schedule.reading()
    stream.write(summary.text(replace(reading, warnings=(*reading.warnings, *warnings)), lang, colour))
    if output:
        stream.write(f"\n{wrote(output, lang)}\n")
    return exit_code(summary.counts)


def member_with_lists(provision: Provision, file: str | None, options: Options, lang: str) -> Member:
    """One member whose items are in other files. Its trace has no place for their warnings."""
    checked = check_file(provision, *_source(provision, file, options))
    for warning in checked.reading.warnings:
        if warning.en.partition(":")[0] in options.lists:
            print(printable(warning.at(Text("Warning", "警告")).of(lang)), file=sys.stderr)
    return checked.member(0)


def _source(provision: Provision, file: str | None, options: Options) -> tuple[str | Upload, Options]:
    if file:
        return file, options
    inputs, options = as_a_member(provision, options)
    return Upload("NAME=VALUE", json.dumps(inputs or {"id": ""}).encode()), options


def _write(
    format: str,
    schedule: Schedule,
    batches: Iterable[Checked],
    target: IO[bytes],
    lang: str,
    progress: Progress,
) -> list[Text]:
    """Returns the writer's warnings."""
    if format == "csv":
        write_csv(batches, target, lang, for_excel=_is_file(target))
    elif format == "parquet":
        write_parquet(batches, target, lang)
    elif format == "json":
        write_json(batches, target, lambda share: progress(_between(*schedule.span, share)))
    else:
        from kitei.schedule.write.checked_workbook import write_xlsx

        return write_xlsx(batches, target, lang, schedule.reading, progress)
    return []


def _report(checked: Checked, format: str, lang: str) -> bytes:
    from kitei.publish.report.reports import schedule_report

    page = schedule_report(checked, lang)
    if format == "html":
        return page.encode("utf-8", "replace")
    from kitei.publish.report.pdf import to_pdf

    return to_pdf(page)


@contextmanager
def _target(output: Path | None) -> Iterator[IO[bytes]]:
    if output is None:
        sys.stdout.flush()
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
    else:
        with replacing(output) as scratch, scratch.open("wb") as file:
            yield file


def _is_file(target: IO[bytes]) -> bool:
    """Excel needs a byte-order mark in a file; a program at the end of a pipe does not want one."""
    try:
        return stat.S_ISREG(os.fstat(target.fileno()).st_mode)
    except OSError:
        return False


def _between(start: float, end: float, share: float) -> float:
    return start + share * (end - start)


def _reporting(schedule: Schedule, progress: Progress) -> Iterator[Checked]:
    for checked in schedule.batches():
        yield checked
        progress(schedule.span[1])


@contextmanager
def _progress(lang: str, wanted: bool) -> Iterator[Progress]:
    if not (wanted and sys.stderr.isatty()):
        yield lambda _: None
        return
    from rich.console import Console
    from rich.progress import Progress as Display

    with Display(console=Console(stderr=True), transient=True, redirect_stdout=False) as display:
        task = display.add_task(Text("Checking", "検定中").of(lang), total=None)
        yield lambda done: display.update(task, total=1.0, completed=done)
