"""CSV and its kin, read in blocks so that memory does not grow with the file.

Polars reads a block in which every line is regular. Any other goes to the csv module, which
keeps blank, short and long lines as they are, so that no row is lost or misnumbered.
"""

import codecs
import csv
import io
import itertools
import operator
import re
from collections.abc import Iterable, Iterator
from functools import partial

import numpy as np
import polars as pl

from kitei.errors import InputError
from kitei.schedule.read.encoding import encoding_name, undecodable
from kitei.schedule.read.grid import FIELDS, HEAD, MOST_COLUMNS, MULTILINE, Grid, block_of, cell, row_numbers
from kitei.schedule.read.quoting import rows_of
from kitei.schedule.read.source import Source
from kitei.text import Text

BLOCK_BYTES = 1 << 22
_BLOCK_CELLS = 500_000
_SEPARATORS = {
    ",": Text("commas", "コンマ"),
    "\t": Text("tabs", "タブ"),
    ";": Text("semicolons", "セミコロン"),
    "|": Text("vertical bars", "縦線"),
}
_RECORD_END = re.compile(r'[,;|\t] *("?)<RE>\1[,;|\t ]*$', re.MULTILINE)
_QUOTE, _NEWLINE = ord('"'), ord("\n")


def delimited_grids(source: Source, encoding: str) -> list[Grid]:
    """The file as each separator would part it. The one that gives a header is right."""
    start = next(_texts(source, encoding, 1 << 18), "")
    declared = re.match(r'"?sep=([,;|\t])', start)
    separators = [declared[1]] if declared else [s for s in _SEPARATORS if s in start] or [","]
    grids = []
    for separator in separators:
        name, between = encoding_name(encoding), _SEPARATORS[separator]
        form = Text(f"{name} text separated by {between.en}", f"{between.ja}区切りのテキスト（{name}）")
        head = [row[:MOST_COLUMNS] for row in itertools.islice(_head_rows(start, separator), HEAD)]
        grids.append(Grid(form, head, partial(_blocks, source, encoding, separator), separator=separator))
    return grids


def _texts(source: Source, encoding: str, size: int) -> Iterator[str]:
    """The file in pieces that end where a line does, with every kind of line end as a newline."""
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)(), translate=True)
    source.file.seek(0)
    rest = ""
    try:
        while data := source.file.read(size):
            text = rest + decoder.decode(data)
            end = text.rfind("\n") + 1 if len(data) == size else 0
            if end:
                yield _without_record_ends(text[:end])
            elif len(text) > 4 * BLOCK_BYTES + (1 << 20):
                raise _misshapen(Text("A line is far too long for a schedule.", "1行が長すぎます。"))
            rest = text[end:]
        rest = (rest + decoder.decode(b"", final=True)).rstrip("\x1a\0")
    except UnicodeError:
        raise undecodable(encoding) from None
    if rest:
        yield _without_record_ends(rest if rest.endswith("\n") else rest + "\n")


def _without_record_ends(text: str) -> str:
    """Some analysis programs close each row with a cell `<RE>`, which is under no heading."""
    return _RECORD_END.sub("", text) if "<RE>" in text else text


def _head_rows(start: str, separator: str) -> Iterator[list[str]]:
    """The first rows. From a broken quotation on they are a guess: reading the blocks reports it."""
    lines = io.StringIO(start).readlines()
    rest = iter(lines)
    taken = 0
    try:
        for row in rows_of(rest, separator):
            taken = len(lines) - operator.length_hint(rest)
            yield row
    except csv.Error:
        yield from (line.rstrip("\n").split(separator) for line in lines[taken:])


def _blocks(source: Source, encoding: str, separator: str) -> Iterator[tuple[pl.DataFrame, float]]:
    first = 1
    texts = _texts(source, encoding, BLOCK_BYTES)
    for text in texts:
        data = text.encode("utf-8", "replace")
        shape = _shape(data, separator)
        if shape is None:  # a quoted cell may run on into the next piece
            blocks: Iterable[pl.DataFrame] = _carefully(text, texts, separator, first)
        elif (block := _quickly(data, separator, *shape, first)) is not None:
            blocks = [block]
        else:
            blocks = _carefully(text, iter(()), separator, first)
        multiline = shape is None or (b'"' in data and data.count(b"\n") > shape[0])
        for block in blocks:
            first += block.height
            block = block.with_columns(pl.lit(True).alias(MULTILINE)) if multiline else block
            yield block, source.file.tell() / max(source.size, 1)


def _shape(data: bytes, separator: str) -> tuple[int, int] | None:
    """The numbers of rows and of separators, or None unless quotes only ever enclose whole cells."""
    codes = np.frombuffer(data, np.uint8)
    ends, gaps = codes == _NEWLINE, codes == ord(separator)
    if b'"' in data:
        quotes = codes == _QUOTE
        at, edge = np.flatnonzero(quotes), ends | gaps | quotes
        if len(at) % 2 or not (edge[at[::2] - 1].all() and edge[at[1::2] + 1].all()):
            return None
        outside = ~np.logical_xor.accumulate(quotes)
        ends, gaps = ends & outside, gaps & outside
    return int(np.count_nonzero(ends)), int(np.count_nonzero(gaps))


def _quickly(data: bytes, separator: str, rows: int, gaps: int, first: int) -> pl.DataFrame | None:
    width = gaps // rows + 1
    if gaps % rows or not 1 < width <= MOST_COLUMNS or rows < HEAD:
        return None
    schema = {cell(i): pl.String for i in range(width)}
    # Polars would take the first line's width for the file's, and may guess at compression.
    header = separator.join(schema).encode() + b"\n"
    try:
        block = pl.read_csv(header + data, separator=separator, schema=schema, truncate_ragged_lines=False)
    except pl.exceptions.PolarsError:
        return None
    # Polars lets one empty cell too many pass, and then a short line could hide behind it.
    if block.height != rows or (block[:, -1].has_nulls() and not _even(data, separator, width)):
        return None
    if b'""' in data:
        block = block.select(pl.all().replace("", None))
    return block.with_columns(row_numbers(first, rows), pl.lit(width, pl.Int32).alias(FIELDS))


def _even(data: bytes, separator: str, width: int) -> bool:
    codes = np.frombuffer(data, np.uint8)
    marks = (codes == _NEWLINE) | (codes == ord(separator))
    if b'"' in data:
        marks &= ~np.logical_xor.accumulate(codes == _QUOTE)
    return bool((codes[marks][width - 1 :: width] == _NEWLINE).all())


def _carefully(text: str, more: Iterator[str], separator: str, first: int) -> Iterator[pl.DataFrame]:
    """The rows of this piece, and of later pieces for as long as a quoted cell runs on."""
    rows: list[list[str]] = []
    widest = 1
    between_rows = False

    def pieces() -> Iterator[str]:
        yield text
        while not between_rows and (piece := next(more, None)):
            yield piece

    def lines() -> Iterator[str]:
        nonlocal between_rows
        for piece in pieces():
            for line in io.StringIO(piece):
                between_rows = False
                yield line

    def block() -> pl.DataFrame:
        return block_of(rows, first).with_columns(pl.Series(FIELDS, [len(row) for row in rows], pl.Int32))

    try:
        for row in rows_of(lines(), separator):
            between_rows = True
            rows.append(row)
            widest = max(widest, len(row))
            if widest > MOST_COLUMNS:
                why = Text(
                    f"It has more than {MOST_COLUMNS:,} cells.", f"セルが {MOST_COLUMNS:,} 個を超えています。"
                )
                raise _misshapen(why, first + len(rows) - 1)
            if len(rows) * widest >= _BLOCK_CELLS:
                yield block()
                first, rows, widest = first + len(rows), [], 1
    except csv.Error:
        why = Text(
            'A quotation mark (") is not closed, or a cell is far too long. The rows run together.',
            '引用符 (") が閉じていないかセルが長すぎるため、行の区切りが分かりません。',
        )
        raise _misshapen(why, first + len(rows)) from None
    if rows:
        yield block()


def _misshapen(why: Text, row: int | None = None) -> InputError:
    return InputError("bad_file", why.at(Text(f"row {row}", f"{row}行")) if row else why)
