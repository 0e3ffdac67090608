"""Reading and writing files so that a failure is a clear message and loses nothing."""

import os
import stat
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from pathlib import Path

from kitei.errors import InputError
from kitei.text import Text


def data_folder(name: str) -> Path:
    """The installed folder of `grammar`, `provisions` or `templates`."""
    import importlib

    return Path(importlib.import_module(f"kitei.{name}").__path__[0])


def unreadable(path: Path | str, error: OSError) -> InputError:
    if isinstance(error, FileNotFoundError):
        why = Text("There is no such file.", "ファイルが見つかりません。")
    elif os.path.isdir(path):  # noqa: PTH112 (never raises)
        why = Text("This is a folder, not a file.", "ファイルではなくフォルダです。")
    else:
        why = Text(f"It cannot be read ({error.strerror}).", f"読み込めません（{error.strerror}）。")
    return InputError("unreadable_file", why.at(str(path)))


def read_bytes(path: Path, most: int) -> bytes:
    """The whole of a file that holds at most `most` bytes."""
    try:
        with path.open("rb") as file:
            data = file.read(most + 1)
    except OSError as error:
        raise unreadable(path, error) from None
    if len(data) > most:
        why = Text(f"The file is larger than {most:,} bytes.", f"ファイルが {most:,} バイトを超えています。")
        raise InputError("too_large", why.at(str(path)))
    return data


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch file that takes the place of `path` only when the block ends well."""
    try:
        with _way_to_write(path) as scratch:
            yield scratch
    except BrokenPipeError:
        raise
    except OSError as error:
        cause = error.strerror or error
        why = Text(f"It cannot be written ({cause}).", f"書き込めません（{cause}）。")
        if isinstance(error, PermissionError):
            why = why.then(Text("Is it open in another program?", "他のプログラムで開いていませんか。"))
        raise InputError("unwritable_file", why.at(str(path))) from None


def _way_to_write(path: Path) -> AbstractContextManager[Path]:
    try:
        found = path.stat()
    except FileNotFoundError:
        return _swapping(path, None)
    if not (stat.S_ISREG(found.st_mode) or stat.S_ISSOCK(found.st_mode)):
        return nullcontext(path)  # a device or a pipe is written to, never replaced
    if descriptor := _open_as(path, found):
        return _appending(descriptor)
    # The folder's permissions alone would let it be replaced, and an administrator may write anywhere.
    if not (found.st_mode & 0o222 and os.access(path, os.W_OK)):
        why = Text("It is read-only.", "読み取り専用のため書き込めません。")
        raise InputError("unwritable_file", why.at(str(path)))
    return _swapping(path, stat.S_IMODE(found.st_mode))


def _open_as(path: Path, found: os.stat_result) -> int | None:
    """The descriptor that the shell opened on it, as for `-o /dev/stdout >> log`."""
    numbered = [int(path.name)] if path.parent.name == "fd" and path.name.isdecimal() else []
    for descriptor in (*numbered, 1, 2):
        with suppress(OSError, OverflowError):
            if found.st_ino and os.path.samestat(found, os.fstat(descriptor)):
                return descriptor
    return None


@contextmanager
def _swapping(path: Path, mode: int | None) -> Iterator[Path]:
    target = path.resolve()
    scratch = target.with_name(f".{target.stem[:40]}.{os.urandom(4).hex()}.part{target.suffix[:10]}")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        yield scratch
        if mode is not None:
            scratch.chmod(mode)
        scratch.replace(target)
    finally:
        with suppress(OSError):
            scratch.unlink()


@contextmanager
def _appending(descriptor: int) -> Iterator[Path]:
    """Opening it again by name would empty it."""
    import shutil
    import tempfile

    with tempfile.TemporaryDirectory(prefix="kitei-") as folder:
        yield Path(folder, "output")
        if sys.stdout:
            sys.stdout.flush()
        with Path(folder, "output").open("rb") as written, open(descriptor, "wb", closefd=False) as stream:
            shutil.copyfileobj(written, stream)


def write_atomically(path: Path, content: str | bytes) -> None:
    with replacing(path) as scratch:
        scratch.write_bytes(content.encode("utf-8", "replace") if isinstance(content, str) else content)
