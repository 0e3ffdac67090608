"""A Parquet file. Some damage makes polars end its process, so another process reads it for this one."""

import io
import json
import subprocess
import sys
from collections.abc import Iterator
from contextlib import suppress
from typing import IO

import polars as pl

from kitei.errors import InputError
from kitei.schedule.read.frames import frame_block, grid_of
from kitei.schedule.read.grid import Grid
from kitei.schedule.read.source import Source
from kitei.text import Text

_BLOCK_CELLS = 1_000_000
# It sends the columns with no rows, then the blocks, each after a line with its size and the share read.
_READER = """
import json, sys
sys.path, path, cells = json.loads(sys.argv[1])
import polars
scan = polars.scan_parquet(path or sys.stdin.buffer.read(), glob=False, hive_partitioning=False)
schema, height = scan.collect_schema(), scan.select(polars.len()).collect().item()
step = max(cells // max(len(schema), 1), 1)

def send(frame, share):
    data = frame.write_ipc_stream(None).getbuffer()
    sys.stdout.buffer.write(f"{len(data)} {share}\\n".encode())
    sys.stdout.buffer.write(data)
    sys.stdout.buffer.flush()

send(polars.DataFrame(schema=schema), 0)
for start in range(0, height, step):
    frame = scan.slice(start, step).collect()
    if frame.height != min(step, height - start):
        sys.exit(1)
    send(frame, min(1, (start + step) / height))
"""


def parquet_grid(source: Source) -> Grid:
    frames = _frames(source)
    headings = next(frames)[0].columns

    def blocks() -> Iterator[tuple[pl.DataFrame, float]]:
        first = 1
        for frame, share in frames:
            yield frame_block(frame, first), share
            first += frame.height

    return grid_of(Text("a Parquet file", "Parquet ファイル"), headings, blocks)


def _frames(source: Source) -> Iterator[tuple[pl.DataFrame, float]]:
    path = source.path and str(source.path.resolve())
    command = [
        sys.executable,
        "-P",
        "-c",
        _READER,
        json.dumps([list(map(str, sys.path)), path, _BLOCK_CELLS]),
    ]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL) as reader:
        assert reader.stdin and reader.stdout
        try:
            with suppress(OSError), reader.stdin:  # if it has ended already, its exit code says so
                reader.stdin.writelines(() if path else source.pieces())
            while line := reader.stdout.readline():
                yield _received(line, reader.stdout)
            if reader.wait():
                raise _damaged()
        finally:
            reader.kill()


def _received(line: bytes, stream: IO[bytes]) -> tuple[pl.DataFrame, float]:
    try:
        size, share = line.split()
        if len(data := stream.read(int(size))) < int(size):
            raise _damaged()
        return pl.read_ipc_stream(io.BytesIO(data)), float(share)
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, ValueError, OSError):
        raise _damaged() from None


def _damaged() -> InputError:
    return InputError("bad_file", Text("The Parquet file is damaged.", "Parquet ファイルが壊れています。"))
