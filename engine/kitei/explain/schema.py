"""The record's shape, schema 1. pydantic validates it and gives its JSON Schema."""

import functools
from typing import TYPE_CHECKING, Literal, NotRequired

from typing_extensions import TypedDict

from kitei.model.provision import Role

if TYPE_CHECKING:
    from pydantic import TypeAdapter

VerdictWord = Literal["pass", "fail", "out_of_scope", "incomplete", "computed"]
ProvenanceWord = Literal["printed", "corrected", "inferred", "external"]


class Words(TypedDict):
    """The same text in English and Japanese."""

    en: str
    ja: str


class Value(TypedDict):
    """A number in `unit`, which is "1" for a plain ratio; or a word, with no unit."""

    value: float | bool | str
    unit: str


class Check(TypedDict):
    """A limit or a rule."""

    kind: Literal["limit", "rule"]
    status: Literal["pass", "fail", "out_of_scope", "incomplete", "not_judged"]
    utilisation: float | None
    finding: Words


class Step(TypedDict):
    """One line of the trace. Only a step whose state is given, default or computed has a `value`."""

    name: str
    role: Role
    symbol: str
    description: Words
    provision: str
    citation: Words
    provenance: ProvenanceWord
    state: Literal[
        "given", "default", "computed", "extrapolated", "unconfirmed", "missing", "not_given", "fault"
    ]
    formula: str
    substituted: str
    result: str
    operands: dict[str, Value]
    value: Value | None
    details: list[Words]


class Note(TypedDict):
    """Something that the result rests on, and that is not as its source prints it."""

    subject: str
    kind: ProvenanceWord
    evidence: Words
    printed: str


class Record(TypedDict):
    """One member's check. The same inputs give the same record."""

    schema: Literal[1]
    engine: str
    provision: str
    digest: str
    id: str | None
    verdict: VerdictWord
    governing: str | None
    missing: list[str]
    inputs: dict[str, str]
    decimal_comma: NotRequired[list[str]]
    values: dict[str, Value]
    checks: dict[str, Check]
    warnings: list[str]
    readings: dict[str, dict[str, VerdictWord]]
    provenance: list[Note]
    cautions: list[Words]
    steps: list[Step]


@functools.cache
def record_adapter() -> "TypeAdapter[Record]":
    from pydantic import TypeAdapter

    return TypeAdapter(Record)
