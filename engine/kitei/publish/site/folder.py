"""Writing a site into a folder without harming anything else that is there."""

import hashlib
import json
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from kitei.errors import InputError
from kitei.files import write_atomically
from kitei.text import Text

LEDGER = ".kitei-site.json"
"""The digest of each file that the last build wrote."""


def write_site(pages: Mapping[str, bytes], folder: Path) -> None:
    """A file is replaced or removed only if it is still just as Kitei wrote it."""
    if folder.exists() and not folder.is_dir():
        raise InputError(
            "bad_argument", Text("It is not a folder.", "フォルダーではありません。").at(str(folder))
        )
    _refuse_twins(pages)
    written, digests = _read_ledger(folder), {path: _digest(data) for path, data in pages.items()}
    present = {path: _digest_of(folder / path) for path in (*pages, *written)}
    ours = {path for path, digest in present.items() if digest in (*written.get(path, ()), digests.get(path))}
    if foreign := [path for path in pages if path not in ours and (folder / path).exists()]:
        why = Text(
            "Kitei did not write this file, or it has been edited since. Move it, or choose another folder.",
            "Kitei が出力したものではないか、出力後に編集されたファイルです。"
            "移動するか、別のフォルダーを指定してください。",
        )
        raise InputError.of([InputError("foreign_file", why.at(str(folder / path))) for path in foreign[:10]])
    # Old and new are both noted first, so that a build that is interrupted can be run again.
    _write_ledger(
        folder,
        {path: [*filter(None, (present[path] * (path in ours), digests.get(path)))] for path in present},
    )
    for path, data in pages.items():
        if present[path] != digests[path]:
            write_atomically(folder / path, data)
    for path in ours - pages.keys():
        with suppress(OSError):
            (folder / path).unlink()
    _write_ledger(folder, {path: [digest] for path, digest in digests.items()})


def _refuse_twins(pages: Mapping[str, bytes]) -> None:
    seen: dict[str, str] = {}
    for path in pages:
        if (other := seen.setdefault(path.casefold(), path)) != path:
            why = Text(
                f"{other} and {path} would be one file on Windows. Rename one of them.",
                f"{other} と {path} は Windows では同じファイルになります。どちらかの名前を変えてください。",
            )
            raise InputError("name_clash", why)


def _read_ledger(folder: Path) -> dict[str, list[str]]:
    try:
        entries = json.loads((folder / LEDGER).read_bytes())
        root = folder.resolve()
        inside = (path for path in entries if (root / path).resolve().is_relative_to(root))
        return {path: list(filter(None, entries[path])) for path in inside}
    except (OSError, ValueError, TypeError, LookupError):
        return {}


def _write_ledger(folder: Path, entries: Mapping[str, list[str]]) -> None:
    write_atomically(folder / LEDGER, json.dumps(entries, indent=0, sort_keys=True) + "\n")


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _digest_of(file: Path) -> str:
    try:
        return _digest(file.read_bytes())
    except OSError:
        return ""
