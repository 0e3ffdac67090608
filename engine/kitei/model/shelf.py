"""The documents of a library. Bundled and installed ones are loaded when first asked for."""

import hashlib
import threading
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from kitei.cache import cached
from kitei.errors import UnknownProvisionError
from kitei.files import data_folder
from kitei.model.document import Document
from kitei.model.doubts import warn_of_doubts
from kitei.model.folders import provision_files
from kitei.model.provision import Provision
from kitei.text import Text, closest, quoted

ENTRY_POINTS = "kitei.provisions"
_LOADING = threading.RLock()


class Shelf:
    """A user's own documents, in front of the bundled and installed ones."""

    def __init__(self, paths: Iterable[Path] = ()) -> None:
        self.own: dict[str, Document] = {}
        self._others: dict[str, Document] = {}
        self._installed: dict[str, Document] | None = None
        if files := [file for path in paths for file in provision_files(path)]:
            self.own = self._build(files)
            warn_of_doubts(self.own.values())

    def documents(self) -> list[Document]:
        """The user's own documents if there are any, and otherwise all the others."""
        return list(self.own.values()) or self.all_documents()

    def all_documents(self) -> list[Document]:
        names = dict.fromkeys([*self.own, *_bundled_names(), *self._installed_documents()])
        return [document for name in names if (document := self.document(name))]

    def provisions(self) -> Iterator[Provision]:
        for document in self.documents():
            yield from document.provisions.values()

    def document(self, name: str) -> Document | None:
        return self.own.get(name) or self._bundled(name) or self._installed_documents().get(name)

    def provision(self, name: str) -> Provision:
        document_name, _, own_name = str(name).partition(".")
        document = self.document(document_name)
        if document and own_name in document.provisions:
            return document.provisions[own_name]
        known = [p.name for document in self.all_documents() for p in document.provisions.values()]
        meant = next((full for full in known if full.endswith(f".{name}")), None) or closest(str(name), known)
        why = Text(f"There is no provision {quoted(name)}.", f"規定 {quoted(name)} はありません。")
        if meant:
            why = why.then(Text(f"Did you mean '{meant}'?", f"'{meant}' の誤りではありませんか。"))
        elif not document and not self.own:
            why = why.then(
                Text("Name your own folder with --library.", "自作の規定は --library で指定します。")
            )
        raise UnknownProvisionError("unknown_provision", why)

    def _build(self, files: list[Path]) -> dict[str, Document]:
        from kitei.model.loading.library import build_documents

        return build_documents(files, self._bundled_or_installed)

    def _bundled_or_installed(self, name: str) -> Document | None:
        return self._bundled(name) or self._installed_documents().get(name)

    def _bundled(self, name: str) -> Document | None:
        if name not in self._others and name in _bundled_names():
            with _LOADING:
                files = provision_files(data_folder("provisions") / name)
                document = cached(name, _bundled_digest(), lambda: self._build(files)[name])
                self._others.setdefault(name, document)
        return self._others.get(name)

    def _installed_documents(self) -> dict[str, Document]:
        with _LOADING:
            if self._installed is None:
                self._installed = {}  # an installed library that names an unknown one must not recurse
                try:
                    files = [file for folder in _installed_folders() for file in provision_files(folder)]
                    self._installed = self._build(files) if files else {}
                    if taken := sorted(self._installed.keys() & _bundled_names()):
                        why = Text("A bundled document has that name.", "同じ名前の文書が同梱されています。")
                        raise UnknownProvisionError("bad_entry_point", why.at(f"{ENTRY_POINTS} {taken[0]}"))
                except BaseException:
                    self._installed = None
                    raise
            return self._installed

    def __getstate__(self) -> dict[str, Any]:
        return {"own": self.own, "_others": {}, "_installed": None}


def _bundled_names() -> list[str]:
    return sorted({file.parent.name for file in data_folder("provisions").glob("*/*.kitei")})


def _bundled_digest() -> str:
    digest = hashlib.sha256()
    for file in sorted(data_folder("provisions").glob("*/*.*")):
        if file.suffix in (".kitei", ".csv"):
            with suppress(OSError):
                digest.update(f"{file}\0".encode(errors="replace") + file.read_bytes())
    return digest.hexdigest()


def _installed_folders() -> list[Path]:
    """An entry point names the package that holds the files. It is found, not imported."""
    from importlib.metadata import entry_points
    from importlib.util import find_spec

    folders: list[Path] = []
    for entry in sorted(entry_points(group=ENTRY_POINTS), key=lambda entry: entry.name):
        spec = None
        with suppress(ImportError):
            spec = find_spec(entry.module)
        if not spec or not spec.submodule_search_locations:
            why = Text(f"{quoted(entry.module)} is no package.", f"{quoted(entry.module)} が見つかりません。")
            raise UnknownProvisionError("bad_entry_point", why.at(f"{ENTRY_POINTS} {entry.name}"))
        folders += map(Path, spec.submodule_search_locations)
    return folders
