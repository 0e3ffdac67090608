"""The route that reviews a building from its model."""

from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request, Response
from starlette.datastructures import UploadFile
from starlette.exceptions import HTTPException
from starlette.types import Message

from kitei.building.project.project_file import Project, project_of
from kitei.building.review.reviewing import review_building
from kitei.building.write.blank_workbook import blank_workbook
from kitei.building.write.findings import findings_workbook
from kitei.errors import InputError
from kitei.model.shelf import Shelf
from kitei.publish.building.report import review_report
from kitei.schedule.interpret.assignments import assignments
from kitei.schedule.read.source import Upload
from kitei.service.requests import body_of
from kitei.service.routes import Lang, Served, at_length, gives, refusals, takes
from kitei.text import Text

MOST_REVIEW_BYTES = 50_000_000
MOST_FILES = 10
MOST_STATEMENTS = 5_000
"""Rows of a project's tables. Each may cost a calculation of its own."""

router = APIRouter()
_WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_FILE = {"type": "string", "format": "binary"}
_PARTS = {
    "type": "object",
    "required": ["model"],
    "properties": {"model": _FILE, "with": {"type": "array", "items": _FILE, "maxItems": MOST_FILES}},
}
_HOW = Text(
    f"Send a form with one file named 'model', and up to {MOST_FILES} named 'with': curl -F model=@FILE.stb.",
    f"'model' という名前のファイルを1つと、'with' を {MOST_FILES} 個まで、フォームとして送ってください"
    "（curl -F model=@FILE.stb）。",
)


@router.post(
    "/review",
    response_class=Response,
    responses=gives("text/html", _WORKBOOK) | refusals(413, 422),
    openapi_extra=takes(_PARTS, "multipart/form-data"),
)
async def review(
    request: Request,
    shelf: Served,
    format: Annotated[
        Literal["html", "xlsx", "template"],
        Query(description="The report, the findings as a workbook, or a workbook of what is still missing."),
    ] = "html",
    lang: Lang = "en",
    on: Annotated[str | None, Query(description="The day whose editions hold.")] = None,
    given: Annotated[tuple[str, ...], Query(description="NAME=VALUE: a fact of the whole building.")] = (),
) -> Response:
    """An ST-Bridge model, with any tables and saved confirmations, reviewed as by `kitei review`.

    The header `Kitei-Counts` has how many members have each verdict, and how many are `not_checked`.
    """
    model, files = await _files(request)
    facts = assignments(list(given))

    def answer() -> Response:
        project = project_of(model, facts, files, on)
        return _reviewed(_within_limits(project), shelf, request.app.state.folders, format, lang)

    return await at_length(request, answer)


def _reviewed(project: Project, shelf: Shelf, folders: Sequence[Path], format: str, lang: str) -> Response:
    found = review_building(project, folders, shelf, everything=format == "template")
    if format == "template":
        return Response(blank_workbook(found, lang), media_type=_WORKBOOK)
    counts = {**found.counts, "not_checked": len(found.not_checked)}
    headers = {"Kitei-Counts": ", ".join(f"{name}={count}" for name, count in counts.items() if count)}
    if format == "xlsx":
        return Response(findings_workbook(found, lang), headers=headers, media_type=_WORKBOOK)
    page = review_report(found, lang).encode("utf-8", "replace")
    return Response(page, headers=headers, media_type="text/html")


async def _files(request: Request) -> tuple[Upload, list[Upload]]:
    """The body is held to its size before it is parsed."""
    body = await body_of(request, MOST_REVIEW_BYTES)
    if not (find_spec("python_multipart") or find_spec("multipart")):
        command = 'pip install "kitei[serve]"'
        why = Text(
            f"Reviews need python-multipart on the server: {command}",
            f"審査にはサーバーに python-multipart が必要です: {command}",
        )
        raise InputError("missing_extra", why)

    async def receive() -> Message:
        return {"type": "http.request", "body": body}

    found: dict[str, list[Upload]] = {"model": [], "with": []}
    try:
        async with Request(request.scope, receive).form(max_files=1 + MOST_FILES, max_fields=0) as form:
            for name, part in form.multi_items():
                if name not in found or not isinstance(part, UploadFile):
                    raise InputError("bad_request", _HOW)
                found[name].append(Upload((part.filename or name)[:255], await part.read()))
    except (HTTPException, ValueError):  # the parser's words for a form that is broken
        raise InputError("bad_request", _HOW) from None
    if len(found["model"]) != 1:
        raise InputError("bad_request", _HOW)
    return found["model"][0], found["with"]


def _within_limits(project: Project) -> Project:
    if len(project.statements) > MOST_STATEMENTS:
        why = Text(
            f"The tables of one request hold at most {MOST_STATEMENTS:,} rows. Use `kitei review`.",
            f"一度に送れる表は {MOST_STATEMENTS:,} 行までです。`kitei review` を使ってください。",
        )
        raise InputError("too_large", why)
    return project
