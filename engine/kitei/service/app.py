"""The service, put together."""

import functools
from collections.abc import Sequence
from pathlib import Path

from anyio import CapacityLimiter
from fastapi import Depends, FastAPI
from fastapi.middleware.cors import CORSMiddleware

from kitei.model.shelf import Shelf
from kitei.publish.site.settings import Settings
from kitei.service import checks, reviews, schedules
from kitei.service.answers import answer_errors
from kitei.service.hosts import KnownHosts, host_of
from kitei.service.limits import LONG_REQUESTS_AT_ONCE
from kitei.service.openapi import openapi
from kitei.service.pages import Site
from kitei.service.review_page import review_pages
from kitei.service.routes import only_known_options


def create_app(
    shelf: Shelf,
    origins: Sequence[str] = (),
    any_host: bool = False,
    settings: Settings | None = None,
    folders: Sequence[Path] = (),
) -> FastAPI:
    """`origins` are the sites whose pages may call it, and the names it answers to besides loopback.

    `folders` are those of the shelf, which may hold checklists too.
    """
    shelf.all_documents()  # a mistake in a library stops the start, not a request
    app = FastAPI(
        docs_url=None,  # these two pages load their scripts from the network
        redoc_url=None,
        redirect_slashes=False,
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.shelf, app.state.folders = shelf, folders
    app.state.long_requests = CapacityLimiter(LONG_REQUESTS_AT_ONCE)
    for router in (checks.router, schedules.router, reviews.router):
        app.include_router(router, prefix="/v1", dependencies=[Depends(only_known_options)])
    app.router.routes += [*review_pages(), *Site(shelf, settings or Settings()).routes]
    app.openapi = functools.cache(lambda: openapi(app, shelf))  # type: ignore[method-assign]
    answer_errors(app)
    if origins:
        app.add_middleware(
            CORSMiddleware,
            allow_origins=origins,
            allow_methods=["GET", "POST"],
            expose_headers=["Kitei-Verdict", "Kitei-Counts", "Content-Disposition"],
        )
    if not any_host:
        app.add_middleware(KnownHosts, names={host_of(origin) for origin in origins})
    return app
