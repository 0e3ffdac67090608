"""A model with all that a reviewer adds to it."""

import hashlib
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from kitei.building.keys import Keys, at
from kitei.building.project.answers import Answer, answers_in
from kitei.building.project.statements import Scope, Statement, scope_of
from kitei.building.stbridge.parsing import MOST_BYTES
from kitei.evaluate.dates import read_date
from kitei.files import read_bytes
from kitei.schedule.read.source import Upload, opened
from kitei.schedule.read.toml_and_json import BACKSLASH, read_document
from kitei.text import Text

GIVEN = Text("Given with the command", "実行時の指定")
_KEYS = ("model", "title", "library", "on", "building", "facts", "tables", "confirmations")


@dataclass
class Project:
    model: Upload
    title: Text = field(default_factory=Text)
    libraries: list[Path] = field(default_factory=list)
    on: date | None = None
    statements: list[Statement] = field(default_factory=list)
    answers: list[Answer] = field(default_factory=list)
    files: dict[str, str] = field(default_factory=dict)
    """The SHA-256 of each, but the model."""
    paths: list[Path] = field(default_factory=list)
    """Those that were read from a disk, which no output may replace."""
    remarks: list[Text] = field(default_factory=list)

    @property
    def digest(self) -> str:
        """The SHA-256 of the model."""
        return hashlib.sha256(self.model.data).hexdigest()


def project_of(
    file: Path | Upload,
    facts: Mapping[str, object] | None = None,
    more: Iterable[Path | Upload] = (),
    on: date | str | None = None,
) -> Project:
    """`file` is a model or a project file, and `more` are tables and files of confirmations.

    `facts` are for the whole building, and replace those of a project file. An Upload is always a model,
    so that it can name no file.
    """
    if isinstance(file, Path) and file.suffix.lower() == ".toml":
        project = _read_project(file)
    else:
        project = Project(file if isinstance(file, Upload) else read_model(file))
    project.paths += [file] if isinstance(file, Path) else []
    project.on = read_date(on) or project.on
    for each in more:
        _add(project, each)
    if facts:
        project.statements.append(Statement(Scope(), dict(facts), GIVEN))
    return project


def read_model(path: Path) -> Upload:
    return Upload(path.name, read_bytes(path, MOST_BYTES))


def _read_project(path: Path) -> Project:
    with opened(path) as source, at(source.name):
        top, digest = Keys(read_document(source, "TOML"), _KEYS, "bad_project"), source.digest()
        top.text("model", needed=True)
        model, libraries, tables, answers = (
            _beside(path, top, key) for key in ("model", "library", "tables", "confirmations")
        )
        project = Project(
            read_model(model[0]), top.both("title"), libraries, read_date(top.table.get("on")), paths=model
        )
        project.files[path.name] = digest
        whole = Statement(Scope(), top.inner("building").table, Text(f"{path.name}, building"))
        project.statements += [whole] if whole.values else []
        for place, table in top.tables("facts"):
            with at(place):
                stated = Keys(table, None, "bad_project").table
                values = {name: value for name, value in stated.items() if name not in Scope._fields}
                project.statements.append(Statement(scope_of(stated), values, Text(f"{path.name}, {place}")))
    for file in (*tables, *answers):
        _add(project, file)
    return project


def _beside(project: Path, top: Keys, key: str) -> list[Path]:
    """Paths from the project's folder. One written on Windows works everywhere."""
    if any(re.search(r"[\0\b\t\n\f\r]", name) for name in top.texts(key)):
        raise top.bad(BACKSLASH.at(key))
    return [project.parent / name.replace("\\", "/") for name in top.texts(key)]


def _add(project: Project, file: Path | Upload) -> None:
    with opened(file) as source:
        digest = source.digest()
        if digest in project.files.values():
            return
        start = source.start(64).replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
        if source.name.lower().endswith(".json") or start.startswith(b"{"):
            with at(source.name):
                project.answers += answers_in(read_document(source, "JSON"), source.name)
        else:
            from kitei.building.project.tables import statements_in  # it brings polars with it

            statements, remarks = statements_in(source)
            project.statements += statements
            project.remarks += remarks
        project.files[source.name if source.name not in project.files else str(source.path)] = digest
    project.paths += [file] if isinstance(file, Path) else []
