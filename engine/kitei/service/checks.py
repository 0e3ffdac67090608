"""The routes that list and describe provisions, and check members sent as JSON."""

from collections import Counter
from collections.abc import Callable
from typing import Annotated, Any, TypeVar

from fastapi import APIRouter, Query, Request, Response

from kitei.errors import InputError
from kitei.evaluate.dates import read_date
from kitei.evaluate.member import Member, System, check_member
from kitei.evaluate.verdict import VERDICTS
from kitei.explain.record import SCHEMA, record, to_json
from kitei.explain.schema import Record
from kitei.model.provision import Provision
from kitei.publish.report.reports import member_report
from kitei.service import shapes
from kitei.service.answers import as_json, faults_of
from kitei.service.descriptions import described, listed
from kitei.service.limits import (
    LONG_MEMBER,
    MOST_JSON_BYTES,
    MOST_STEPS,
    most_members,
    too_many_items,
    too_many_members,
    work_of,
)
from kitei.service.requests import body_of, id_of, many_members, one_member
from kitei.service.routes import Asked, Lang, Served, ShowUnits, at_length, briefly, gives, refusals, takes
from kitei.version import VERSION

T = TypeVar("T")
router = APIRouter()
_SHORT_BODY = 10_000
"""Up to this many bytes, parsing is quicker than handing it to a thread."""
_ONE = takes({"$ref": "#/components/schemas/OneMember"})
_MANY = takes({"$ref": "#/components/schemas/ManyMembers"})


@router.get("/health", response_model=shapes.Health)
async def health() -> Response:
    """Answers once the library is loaded, however busy the server is."""
    return as_json({"status": "ok", "engine": VERSION})


@router.get("/provisions", response_model=shapes.Listing)
def list_provisions(shelf: Served) -> Response:
    """Every provision that can be checked."""
    provisions = (p for document in shelf.all_documents() for p in document.provisions.values())
    return as_json({"provisions": [listed(provision) for provision in provisions]})


@router.get("/provisions/{provision}", response_model=shapes.Description, responses=refusals(404, 422))
def describe(provision: Asked) -> Response:
    """A provision's inputs as JSON Schema, with its results, checks and worked examples."""
    return as_json(described(provision))


@router.post(
    "/check/{provision}", response_model=Record, responses=refusals(404, 413, 422), openapi_extra=_ONE
)
async def check(provision: Asked, request: Request, show_units: ShowUnits = None) -> Response:
    """The record of one member. A member that fails is still a 200: read `verdict`."""
    text = await _with_one(
        request, provision, lambda sent: to_json(record(_checked(provision, sent, show_units)))
    )
    return Response(text, media_type="application/json")


@router.post(
    "/check-many/{provision}",
    response_model=shapes.Records,
    responses=refusals(404, 413, 422),
    openapi_extra=_MANY,
)
async def check_many(provision: Asked, request: Request, show_units: ShowUnits = None) -> Response:
    """A record for each member. One with bad input is `invalid`, and the others are still checked."""
    body = await body_of(request, MOST_JSON_BYTES)
    return await at_length(request, lambda: as_json(_records(provision, many_members(body), show_units)))


@router.post(
    "/explain/{provision}",
    response_class=Response,
    responses=gives("text/html") | refusals(404, 413, 422),
    openapi_extra=_ONE,
)
async def explain(
    provision: Asked,
    request: Request,
    lang: Lang = "en",
    fragment: Annotated[bool, Query(description="To include in a page of your own.")] = False,
    show_units: ShowUnits = None,
) -> Response:
    """The report of one member, as self-contained HTML. The header `Kitei-Verdict` has its verdict."""

    def report(sent: shapes.OneMember) -> Response:
        member = _checked(provision, sent, show_units)
        page = member_report(member, lang, fragment=fragment)
        return Response(page, headers={"Kitei-Verdict": member.verdict}, media_type="text/html")

    return await _with_one(request, provision, report)


async def _with_one(request: Request, provision: Provision, work: Callable[[shapes.OneMember], T]) -> T:
    """A member with long lists waits with the long requests."""
    body = await body_of(request, MOST_JSON_BYTES)
    sent = await briefly(lambda: one_member(body)) if len(body) > _SHORT_BODY else one_member(body)
    if work_of(provision, sent["inputs"]) >= LONG_MEMBER:
        return await at_length(request, lambda: work(sent))
    return await briefly(lambda: work(sent))


def _checked(provision: Provision, sent: shapes.OneMember, units: System | None) -> Member:
    member = check_member(provision.on(read_date(sent.get("on") or None)), sent["inputs"], id_of(sent))
    return member.shown_in(units) if units else member


def _records(provision: Provision, members: list[shapes.OneMember], units: System | None) -> dict[str, Any]:
    if len(members) > (most := most_members(provision)):
        raise too_many_members(provision, most)
    if len(members) > 1 and sum(work_of(provision, sent["inputs"]) for sent in members) > MOST_STEPS:
        raise too_many_items()
    records = [_record_or_faults(provision, member, units) for member in members]
    counts = Counter(found["verdict"] for found in records)
    return {"counts": {v.value: counts[v] for v in VERDICTS if counts[v]}, "records": records}


def _record_or_faults(provision: Provision, member: shapes.OneMember, units: System | None) -> dict[str, Any]:
    try:
        return record(_checked(provision, member, units))
    except InputError as error:
        return {
            "schema": SCHEMA,
            "provision": provision.name,
            "id": id_of(member),
            "verdict": "invalid",
            "missing": [],
            "values": {},
            "checks": {},
            "errors": faults_of(error),
        }
