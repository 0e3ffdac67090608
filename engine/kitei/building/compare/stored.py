"""A stored review, made again from its model and from the facts that it states."""

from collections.abc import Iterator
from pathlib import Path, PureWindowsPath
from typing import Any, NamedTuple

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from kitei.building.project.answers import Answer
from kitei.building.project.project_file import Project, read_model
from kitei.building.project.statements import Scope, Statement
from kitei.building.review.review import Review
from kitei.errors import InputError
from kitei.evaluate.dates import read_date
from kitei.text import Text, quoted

_ABSENT = object()


class _Fact(BaseModel):
    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, str]
    """Its scope."""
    name: str
    value: str
    place: tuple[str, str] = Field(alias="from")


class Basis(BaseModel):
    """As `write.data.basis` gives it."""

    engine: str
    model: str
    files: dict[str, str]
    provisions: dict[str, str]
    on: str | None
    title: tuple[str, str]
    facts: list[_Fact]
    confirmations: list[Answer]
    remarks: list[tuple[str, str]]


def read_basis(stored: object) -> Basis:
    try:
        return Basis.model_validate(stored)
    except ValidationError as error:
        where = quoted(".".join(map(str, ("basis", *error.errors()[0]["loc"]))))
        why = Text(f"The review cannot be read at {where}.", f"審査結果の {where} が読めません。")
        raise InputError("bad_file", why) from None


def model_beside(review: Path, basis: Basis) -> Path:
    """Only the name counts, so that a review from someone else leads to no other folder."""
    return review.parent / PureWindowsPath(basis.model).name


def project_from(basis: Basis, model: Path) -> Project:
    """The model takes the name that it had, since a copy may have another."""
    statements = [
        Statement(_scope(fact.model_extra or {}), {fact.name: fact.value}, Text(*fact.place))
        for fact in basis.facts
    ]
    return Project(
        read_model(model)._replace(name=basis.model),
        Text(*basis.title),
        on=read_date(basis.on),
        statements=statements,
        answers=basis.confirmations,
        files={name: digest for name, digest in basis.files.items() if name != basis.model},
        remarks=[Text(*remark) for remark in basis.remarks],
    )


def _scope(stated: dict[str, str]) -> Scope:
    return Scope(*(stated.get(name, "") for name in Scope._fields))


def changed_sources(basis: Basis, review: Review) -> list[str]:
    """The provisions and checklists that are not now as they were."""
    now = {provision.name: provision.digest for provision in review.provisions} | review.checklist.files
    then = basis.provisions | basis.files
    return [name for name, digest in now.items() if then.get(name) != digest]


def verdicts_in(review: Any) -> dict[str, Any]:
    """What another version of the engine must still reproduce. The rest is wording."""
    try:
        members = [
            {
                "kind": m["kind"],
                "id": m["id"],
                "verdict": m["verdict"],
                "checks": [c["statuses"] for c in m["checks"]],
            }
            for m in review["members"]
        ]
        return {"counts": review["counts"], "members": members, "findings": len(review["findings"])}
    except (KeyError, TypeError):
        return {}


class Mismatch(NamedTuple):
    path: str
    stored: str
    now: str


def mismatches(stored: Any, now: Any, path: str = "") -> Iterator[Mismatch]:
    """Between two pieces of JSON. Numbers may differ in their last digits, as they do between machines."""
    if isinstance(stored, dict) and isinstance(now, dict):
        for key in now | stored:
            yield from mismatches(
                stored.get(key, _ABSENT), now.get(key, _ABSENT), f"{path}.{key}".lstrip(".")
            )
    elif isinstance(stored, list) and isinstance(now, list):
        if len(stored) != len(now):
            yield Mismatch(f"len({path})", str(len(stored)), str(len(now)))
        for number, (one, other) in enumerate(zip(stored, now, strict=False)):
            yield from mismatches(one, other, f"{path}[{number}]")
    elif not _same(stored, now):
        yield Mismatch(path, *("–" if value is _ABSENT else quoted(value) for value in (stored, now)))


def _same(one: Any, other: Any) -> bool:
    if type(one) is float and type(other) is float:
        return abs(one - other) <= 1e-9 * max(abs(one), abs(other))
    return bool(one == other) and isinstance(one, bool) == isinstance(other, bool)
