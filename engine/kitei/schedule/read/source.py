"""A file to be read, whether it comes from a path, standard input or an upload."""

import hashlib
import io
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO, NamedTuple

from kitei.errors import InputError
from kitei.files import unreadable
from kitei.text import Text

STANDARD_INPUT = "-"


class Upload(NamedTuple):
    """A file that is already in memory."""

    name: str
    data: bytes


@dataclass(frozen=True)
class Source:
    name: str
    file: IO[bytes]
    size: int
    path: Path | None = None

    def start(self, length: int) -> bytes:
        self.file.seek(0)
        return self.file.read(length)

    def whole(self, most: int) -> bytes:
        if self.size > most:
            raise too_large(Text("The file", "ファイル"), self.size, most)
        return self.start(self.size)

    def pieces(self) -> Iterator[bytes]:
        self.file.seek(0)
        while piece := self.file.read(1 << 20):
            yield piece

    def digest(self) -> str:
        digest = hashlib.sha256()
        for piece in self.pieces():
            digest.update(piece)
        return digest.hexdigest()


@contextmanager
def opened(file: Path | str | Upload) -> Iterator[Source]:
    """The file, ready to be read more than once. A pipe is first copied to a scratch file."""
    if isinstance(file, Upload):
        yield Source(file.name, io.BytesIO(file.data), len(file.data))
        return
    path = None if file == STANDARD_INPUT else Path(file)
    name = path.name if path else "stdin"
    with ExitStack() as stack:
        try:
            stream: IO[bytes] = stack.enter_context(path.open("rb")) if path else sys.stdin.buffer
            if not (path and path.is_file()):
                copy = stack.enter_context(tempfile.TemporaryFile())
                shutil.copyfileobj(stream, copy)
                stream, path = copy, None
            size = stream.seek(0, io.SEEK_END)
        except OSError as error:
            raise unreadable(file, error) from None
        yield Source(name, stream, size, path)


def too_large(what: Text, size: int, most: int) -> InputError:
    return InputError(
        "too_large",
        Text(
            f"{what.en} takes {size / 1e6:,.1f} MB, and the limit is {most / 1e6:,.0f} MB. "
            "Save the members as CSV or Parquet, which can be of any size.",
            f"{what.ja}が {size / 1e6:,.1f} MB あり、上限の {most / 1e6:,.0f} MB を超えています。"
            "CSV か Parquet で保存すれば大きさの制限はありません。",
        ),
    )
