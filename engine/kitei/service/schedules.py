"""The routes that take a schedule as a file, and give a blank one."""

import io
from typing import Annotated, Literal
from urllib.parse import quote

from fastapi import APIRouter, Query, Request, Response

from kitei.publish.report.reports import schedule_report
from kitei.schedule.checking import Checked, check_file
from kitei.schedule.interpret.assignments import assignments
from kitei.schedule.options import ListFile, Options
from kitei.schedule.read.source import Upload
from kitei.schedule.write.blank_template import write_template
from kitei.schedule.write.checked_workbook import write_xlsx
from kitei.schedule.write.csv_parquet_json import write_csv
from kitei.service.limits import MOST_FILE_BYTES, most_rows
from kitei.service.requests import body_of
from kitei.service.routes import Asked, Lang, ShowUnits, at_length, gives, refusals, takes

router = APIRouter()
_TYPES = {
    "html": "text/html",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv",
}


@router.post(
    "/schedule/{provision}",
    response_class=Response,
    responses=gives(*_TYPES.values()) | refusals(404, 413, 422),
    openapi_extra=takes({"type": "string", "format": "binary"}, "application/octet-stream"),
)
async def check_schedule(
    provision: Asked,
    request: Request,
    name: Annotated[str, Query(max_length=255, description="The file's name, for the report.")] = "schedule",
    format: Literal["html", "xlsx", "csv"] = "html",
    lang: Lang = "en",
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    map: Annotated[tuple[str, ...], Query(description="COLUMN=NAME: read a column as an input.")] = (),
    unit: Annotated[tuple[str, ...], Query(description="NAME=UNIT: the unit of bare numbers.")] = (),
    given: Annotated[tuple[str, ...], Query(description="NAME=VALUE: an input of every member.")] = (),
    case: Annotated[tuple[str, ...], Query(description="A column that names each row's load case.")] = (),
    lists: Annotated[
        tuple[str, ...], Query(alias="list", description="NAME=SHEET: the sheet that holds a list's items.")
    ] = (),
    show_units: ShowUnits = None,
) -> Response:
    """A schedule, sent as the body, checked as by `kitei check`.

    The header `Kitei-Verdict` has the worst verdict, and `Kitei-Counts` how many members have each.
    """
    upload = Upload(name, await body_of(request, MOST_FILE_BYTES))
    options = Options(
        sheet=sheet,
        mapping=assignments(list(map), "COLUMN=NAME", last=True),
        units=assignments(list(unit), "NAME=UNIT", last=True),
        given=assignments(list(given)),
        encoding=encoding,
        decimal=decimal,
        cases=case,
        # Only a sheet of the upload can be named, never a file of the server's.
        lists={
            of: ListFile(None, on.removeprefix("#"))
            for of, on in assignments(list(lists), "NAME=SHEET").items()
        },
        shown_in=show_units,
    )

    def answer() -> Response:
        checked = check_file(provision, upload, options, most_rows(provision))
        counts = checked.counts
        headers = {
            "Kitei-Verdict": next(iter(counts)).value,
            "Kitei-Counts": ", ".join(f"{verdict}={count}" for verdict, count in counts.items()),
        }
        return Response(_written(checked, format, lang), headers=headers, media_type=_TYPES[format])

    return await at_length(request, answer)


@router.get(
    "/template/{provision}", response_class=Response, responses=gives(_TYPES["xlsx"]) | refusals(404, 422)
)
def template(provision: Asked, lang: Lang = "en") -> Response:
    """A blank workbook to fill in, with units, descriptions and drop-down choices."""
    file = io.BytesIO()
    write_template(provision, file, lang)
    headers = {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(provision.name)}.xlsx"}
    return Response(file.getvalue(), headers=headers, media_type=_TYPES["xlsx"])


def _written(checked: Checked, format: str, lang: str) -> bytes:
    if format == "html":
        return schedule_report(checked, lang).encode("utf-8", "replace")
    file = io.BytesIO()
    if format == "xlsx":
        write_xlsx([checked], file, lang, lambda: checked.reading)
    else:
        write_csv([checked], file, lang)
    return file.getvalue()
