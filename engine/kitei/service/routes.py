"""What every group of routes needs: the provision asked for, a thread to work in, and words for OpenAPI."""

from collections.abc import Callable
from typing import Annotated, Any, TypeVar

from anyio import CapacityLimiter, to_thread
from fastapi import Depends, Path, Query, Request

from kitei.errors import InputError
from kitei.evaluate.dates import read_date
from kitei.evaluate.member import System
from kitei.model.provision import Provision
from kitei.model.shelf import Shelf
from kitei.service.shapes import Refusal
from kitei.text import Language, Text, did_you_mean, quoted

T = TypeVar("T")
_REFUSALS = {
    404: "There is no such provision.",
    413: "The request is past a limit of size or work.",
    422: "Bad input.",
}


async def _shelf(request: Request) -> Shelf:
    shelf: Shelf = request.app.state.shelf
    return shelf


Served = Annotated[Shelf, Depends(_shelf)]


async def _provision(
    provision: Annotated[str, Path(description="Its full name.")],
    shelf: Served,
    on: Annotated[
        str | None,
        Query(description="The day whose edition holds. By default, the latest.", examples=["2025-04-01"]),
    ] = None,
) -> Provision:
    return shelf.provision(provision).on(read_date(on or None))


Asked = Annotated[Provision, Depends(_provision)]
Lang = Annotated[Language, Query(description="The language of the answer.")]
ShowUnits = Annotated[System | None, Query(description="Show results in SI, or as the source does.")]


async def only_known_options(request: Request) -> None:
    """A mistyped option, or an input in the query, is refused: ignoring it could change a verdict."""
    route = request.scope["route"].dependant
    known = [option.alias for taker in (route, *route.dependencies) for option in taker.query_params]
    for name in request.query_params:
        if name not in known and request.method == "POST":
            why = Text(
                f"This route has no option {quoted(name)}.", f"オプション {quoted(name)} はありません。"
            )
            raise InputError("bad_request", why.then(did_you_mean(name, known)))


async def briefly(work: Callable[[], T]) -> T:
    """Off the event loop, so that other requests are answered meanwhile."""
    return await to_thread.run_sync(work)


async def at_length(request: Request, work: Callable[[], T]) -> T:
    """Long requests queue for threads of their own, so that they cannot take those of single checks."""
    queue: CapacityLimiter = request.app.state.long_requests
    return await to_thread.run_sync(work, limiter=queue)


def refusals(*statuses: int) -> dict[int | str, dict[str, Any]]:
    return {status: {"model": Refusal, "description": _REFUSALS[status]} for status in statuses}


def gives(*media_types: str) -> dict[int | str, dict[str, Any]]:
    return {200: {"content": {media_type: {"schema": {"type": "string"}} for media_type in media_types}}}


def takes(schema: dict[str, Any], media_type: str = "application/json") -> dict[str, Any]:
    """Bodies are read by hand, to hold them to a size, so FastAPI has to be told their shape."""
    return {"requestBody": {"required": True, "content": {media_type: {"schema": schema}}}}
