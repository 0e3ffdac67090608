"""Standard input and output, made safe to use however the command was started."""

import io
import os
import sys
from contextlib import suppress
from typing import TextIO


def prepare() -> None:
    # In this order, so that each takes its own descriptor, which the first file opened would otherwise get.
    sys.stdin = sys.stdin or _opened(os.open(os.devnull, os.O_RDONLY), "r")
    sys.stdout = sys.stdout or _opened(os.open(os.devnull, os.O_RDONLY), "w")  # writing to it still fails
    sys.stderr = sys.stderr or _opened(os.open(os.devnull, os.O_WRONLY), "w")
    if (first := sys.__stdout__) and sys.stdout is first and isinstance(first.buffer, io.RawIOBase):
        sys.stdout = _opened(first.fileno(), "w")  # unbuffered, a write may stop short in silence
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a redirected stream on Windows cannot hold σ or ≤
            stream.reconfigure(encoding="utf-8", errors="replace")


def abandon(stream: TextIO) -> None:
    """Drop what cannot be written. Python would try again as it exits, and change the exit code."""
    try:
        stream.flush()
    except (OSError, ValueError):
        with suppress(OSError, ValueError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _opened(descriptor: int, mode: str) -> TextIO:
    file = open(descriptor, mode + "b", closefd=False)  # noqa: SIM115 (it lasts as long as the program)
    return io.TextIOWrapper(file, encoding="utf-8", line_buffering=True)
