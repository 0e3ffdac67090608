"""The record's shape, schema 1. pydantic validates it and gives its JSON Schema."""

import functools
from typing import TYPE_CHECKING, Literal, NotRequired

from typing_extensions import TypedDict

from kitei.explain.trace import State
from kitei.model.provision import Role

if TYPE_CHECKING:
    from pydantic import TypeAdapter

VerdictWord = Literal["pass", "fail", "out_of_scope", "incomplete", "computed", "not_applicable"]
ProvenanceWord = Literal["printed", "corrected", "inferred", "external"]


class Words(TypedDict):
    """The same text in English and Japanese."""

    en: str
    ja: str


class Value(TypedDict):
    """A number in `unit`, which is "1" for a plain ratio; or a word, with no unit."""

    value: float | bool | str
    unit: str


class Values(TypedDict):
    """One value of each item of a list, in the order given."""

    value: list[float | bool | str | None]
    unit: str


class Answer(TypedDict):
    """A person's answer to a confirmation, with who gave it, when and why."""

    answer: bool
    by: str
    on: str | None
    why: str


class Check(TypedDict):
    """A limit, a rule or a confirmation. One over a list's items is that of its worst `item`."""

    kind: Literal["limit", "rule", "confirm"]
    status: Literal["pass", "fail", "out_of_scope", "incomplete", "not_judged", "not_applicable"]
    utilisation: float | None
    finding: Words
    item: NotRequired[str]
    exempted_by: NotRequired[Words]


class Step(TypedDict):
    """One line of the trace. Only a step whose state is given, default or computed has a `value`."""

    name: str
    role: Role
    symbol: str
    description: Words
    provision: str
    citation: Words
    provenance: ProvenanceWord
    state: State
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
    case: NotRequired[str]
    verdict: VerdictWord
    governing: str | None
    missing: list[str]
    on: NotRequired[str]
    units: NotRequired[Literal["si"]]
    inputs: dict[str, str | list[dict[str, str]]]
    decimal_comma: NotRequired[list[str]]
    values: dict[str, Value | Values]
    checks: dict[str, Check]
    confirmations: NotRequired[dict[str, Answer]]
    warnings: list[str]
    readings: dict[str, dict[str, VerdictWord]]
    provenance: list[Note]
    cautions: list[Words]
    steps: list[Step]


@functools.cache
def record_adapter() -> "TypeAdapter[Record]":
    from pydantic import TypeAdapter

    return TypeAdapter(Record)
