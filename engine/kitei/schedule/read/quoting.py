"""Lines of delimited text as rows of cells, where quotation marks do not always enclose a whole cell."""

import csv
import re
from collections.abc import Iterable, Iterator


def rows_of(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    """Raises csv.Error at a quotation that runs on past its line and does not end where a cell does."""
    gap = re.escape(separator)
    padded = re.compile(rf'(?<=[^"{gap} ])" +(?=[{gap}\n])')
    record: list[str] = []

    def remembered() -> Iterator[str]:
        for line in lines:
            record.append(line)
            yield padded.sub('"', line) if '" ' in line else line

    source = remembered()
    reader = csv.reader(source, delimiter=separator, skipinitialspace=True, strict=True)
    while True:
        record.clear()
        try:
            yield next(reader)
        except StopIteration:
            return
        except csv.Error:
            yield _with_quoted_words(record, source, gap)


def _with_quoted_words(record: list[str], more: Iterator[str], gap: str) -> list[str]:
    """A row in which some cell only starts with a quotation, as `"Type A" hoops`. Its marks stay in it."""
    cell = re.compile(
        rf' *+(?:"(?P<enclosed>(?:[^"]|"")*+)" *|(?P<open>"[^"\n]*"[^{gap}\n]*|[^"{gap}\n][^{gap}\n]*|))'
        rf"(?P<end>{gap}|\n)"
    )
    text, at, row = "".join(record), 0, []
    while len(text) <= csv.field_size_limit():
        if match := cell.match(text, at):
            row.append(match["open"] if match["enclosed"] is None else match["enclosed"].replace('""', '"'))
            at = match.end()
            if match["end"] == "\n":
                if at < len(text):
                    break
                return row
        elif text.count('"', at) % 2 and (line := next(more, None)):
            text += line  # a later cell of the row has a line break
        else:
            break
    raise csv.Error
