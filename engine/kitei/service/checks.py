"""The routes that list and describe provisions, and check members sent as JSON."""

from collections import Counter
from typing import Annotated, Any

from fastapi import APIRouter, Query, Request, Response

from kitei.errors import InputError
from kitei.evaluate.member import Member, check_member
from kitei.evaluate.verdict import VERDICTS
from kitei.explain.record import SCHEMA, record, to_json
from kitei.explain.schema import Record
from kitei.model.provision import Provision
from kitei.publish.report.reports import member_report
from kitei.service import shapes
from kitei.service.answers import as_json, faults_of
from kitei.service.descriptions import described, listed
from kitei.service.limits import MOST_JSON_BYTES, most_members, too_many_members
from kitei.service.requests import body_of, id_of, many_members, one_member
from kitei.service.routes import Asked, Lang, Served, at_length, briefly, gives, refusals, takes
from kitei.version import VERSION

router = APIRouter()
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
async def check(provision: Asked, request: Request) -> Response:
    """The record of one member. A member that fails is still a 200: read `verdict`."""
    body = await body_of(request, MOST_JSON_BYTES)
    text = await briefly(lambda: to_json(record(_checked(provision, one_member(body)))))
    return Response(text, media_type="application/json")


@router.post(
    "/check-many/{provision}",
    response_model=shapes.Records,
    responses=refusals(404, 413, 422),
    openapi_extra=_MANY,
)
async def check_many(provision: Asked, request: Request) -> Response:
    """A record for each member. One with bad input is `invalid`, and the others are still checked."""
    body = await body_of(request, MOST_JSON_BYTES)
    return await at_length(request, lambda: as_json(_records(provision, many_members(body))))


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
) -> Response:
    """The report of one member, as self-contained HTML. The header `Kitei-Verdict` has its verdict."""
    body = await body_of(request, MOST_JSON_BYTES)

    def report() -> Response:
        member = _checked(provision, one_member(body))
        page = member_report(member, lang, fragment=fragment)
        return Response(page, headers={"Kitei-Verdict": member.verdict}, media_type="text/html")

    return await briefly(report)


def _checked(provision: Provision, member: shapes.OneMember) -> Member:
    return check_member(provision, member["inputs"], id_of(member))


def _records(provision: Provision, members: list[shapes.OneMember]) -> dict[str, Any]:
    if len(members) > (most := most_members(provision)):
        raise too_many_members(provision, most)
    records = [_record_or_faults(provision, member) for member in members]
    counts = Counter(found["verdict"] for found in records)
    return {"counts": {v.value: counts[v] for v in VERDICTS if counts[v]}, "records": records}


def _record_or_faults(provision: Provision, member: shapes.OneMember) -> dict[str, Any]:
    try:
        return record(_checked(provision, member))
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
