"""A disk cache for what is slow to build at start-up. A bad entry is rebuilt, never trusted."""

import functools
import hashlib
import os
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar, cast

from kitei.errors import InputError
from kitei.files import data_folder, write_atomically

T = TypeVar("T")
_SOURCES = ("*.py", "units/*.py", "syntax/*.py", "model/**/*.py")


def cached(name: str, key: str, build: Callable[[], T]) -> T:
    """What `build` gives, from disk if it was stored under the same key by the same engine."""
    folder = _folder()
    if folder is None:
        return build()
    path = folder / f"{name}.pickle"
    # The seal covers the engine, the key and the payload: stale and corrupt entries fail one test.
    salt = _engine_digest() + key.encode()
    with suppress(Exception):  # a sound entry may still hold objects of a package that has changed since
        stored = path.read_bytes()
        if stored[:32] == hashlib.sha256(salt + stored[32:]).digest():
            return cast(T, pickle.loads(stored[32:]))
    built = build()
    with suppress(InputError, OSError, RecursionError):
        payload = pickle.dumps(built)
        write_atomically(path, hashlib.sha256(salt + payload).digest() + payload)
    return built


def _folder() -> Path | None:
    chosen = os.environ.get("KITEI_CACHE")
    if chosen:
        return None if chosen == "off" else Path(chosen)
    import platformdirs

    installation = hashlib.sha256(os.fsencode(__file__)).hexdigest()[:12]
    try:
        folder = platformdirs.user_cache_path("kitei", appauthor=False)
    except (OSError, RuntimeError, KeyError, ValueError):
        return None
    # Without a home folder, `~` is left as it is, and would be made wherever the command is run.
    return folder / installation if folder.is_absolute() else None


@functools.cache
def _engine_digest() -> bytes:
    engine = Path(__file__).parent
    files = [file for pattern in _SOURCES for file in engine.glob(pattern)]
    digest = hashlib.sha256(sys.version.encode())
    for file in [*sorted(files), data_folder("grammar") / "kitei.lark"]:
        digest.update(file.read_bytes())
    return digest.digest()
