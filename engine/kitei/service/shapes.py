"""What goes in and out as JSON. pydantic checks requests against these, and OpenAPI is made from them."""

from typing import Annotated, Any, Literal, NotRequired

from pydantic import ConfigDict, WithJsonSchema, with_config
from typing_extensions import TypedDict

from kitei.explain.schema import Record, Words

# The engine judges each value, so that a bad one is refused just as it is from Python.
_VALUE = {"type": ["string", "number", "boolean", "null"]}
_TEXT = {"type": ["string", "null"]}
_ANSWER = {
    "title": "Confirmation",
    "type": "object",
    "properties": {"answer": _VALUE, "by": _TEXT, "on": _TEXT, "why": _TEXT},
    "additionalProperties": False,
}
_ITEMS = {
    "title": "List",
    "type": "array",
    "items": {"type": "object", "additionalProperties": {"anyOf": [_VALUE, _ANSWER]}},
}
Typed = Annotated[Any, WithJsonSchema({"anyOf": [_VALUE, _ANSWER, _ITEMS]})]


@with_config(ConfigDict(extra="forbid", strict=True))
class OneMember(TypedDict):
    """Each input is text with its unit, or a plain number or word. Null or blank text means not given.

    `on` is the day whose edition holds. It takes the place of the one in the query.
    """

    inputs: dict[str, Typed]
    id: NotRequired[str | int | None]
    on: NotRequired[str | None]


@with_config(ConfigDict(extra="forbid", strict=True))
class ManyMembers(TypedDict):
    members: list[OneMember]


class Fault(TypedDict):
    """`code` is stable; the wording is not. `input` names the input at fault, if it is one."""

    code: str
    input: str | None
    message: Words


class Refusal(TypedDict):
    """Every fault found in the request."""

    errors: list[Fault]


class InvalidMember(TypedDict):
    """Stands in place of the record of a member with bad input."""

    schema: Literal[1]
    provision: str
    id: str | None
    verdict: Literal["invalid"]
    missing: list[str]
    values: dict[str, Any]
    checks: dict[str, Any]
    errors: list[Fault]


class Records(TypedDict):
    """How many members have each verdict, from the worst; and their records, in the order sent."""

    counts: dict[str, int]
    records: list[Record | InvalidMember]


class Listed(TypedDict):
    name: str
    title: Words
    citation: Words
    document: Words
    digest: str


class Listing(TypedDict):
    provisions: list[Listed]


class Headline(TypedDict):
    """A value that the provision is there to find."""

    symbol: str
    description: Words
    unit: str
    list: NotRequired[str]


class Condition(TypedDict):
    """A limit, rule or confirmation. It may apply only `when` something holds, or to a `list`'s items."""

    kind: str
    description: Words
    citation: Words
    when: NotRequired[Words]
    list: NotRequired[str]


class Edition(TypedDict):
    """Both days are included. Null is an open end."""

    since: str | None
    until: str | None
    digest: str


class Example(TypedDict):
    """A worked example, which can be sent to be checked as it stands."""

    id: str
    inputs: dict[str, str | list[dict[str, str]]]
    on: NotRequired[str]


class Description(Listed):
    """`inputs` is a JSON Schema. `most_members` and `most_rows` limit one request and one schedule."""

    inputs: dict[str, Any]
    results: dict[str, Headline]
    checks: dict[str, Condition]
    cautions: list[Words]
    editions: list[Edition]
    examples: list[Example]
    most_members: int
    most_rows: int


class Health(TypedDict):
    status: Literal["ok"]
    engine: str
