"""The site, as `kitei site` builds it, with a live form on each provision's page."""

import functools
import mimetypes
from pathlib import PurePosixPath

from anyio import CapacityLimiter, to_thread
from fastapi import Request, Response
from starlette.exceptions import HTTPException
from starlette.routing import Route

from kitei.model.shelf import Shelf
from kitei.publish.rendering import asset
from kitei.publish.site import pages
from kitei.publish.site.settings import Settings
from kitei.service.form import ASSETS, live_form
from kitei.text import LANGUAGES

# Not left to mimetypes: the registry of many a Windows machine calls a script plain text.
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
HEADERS = {
    # A report is self-contained, and inherits this when the form shows it: hence "unsafe-inline".
    "Content-Security-Policy": "default-src 'self' 'unsafe-inline' data: blob:",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-cache",
}


class Site:
    """Each part is built when first asked for, so that nobody waits for a page that they do not read."""

    def __init__(self, shelf: Shelf, settings: Settings) -> None:
        self._shelf, self._settings = shelf, settings
        self._files: dict[str, bytes] = {}
        self._built: set[str] = set()
        self._builder = CapacityLimiter(1)

    @property
    def routes(self) -> list[Route]:
        """None of them lies under /v1, where a wrong path or method must be told so."""
        paths = ["/", "/index.html", *(f"/{folder}/{{rest:path}}" for folder in ("assets", *LANGUAGES))]
        return [Route(path, self._page) for path in paths]

    async def _page(self, request: Request) -> Response:
        path = request.scope["path"].removeprefix("/")
        path += "index.html" if not path or path.endswith("/") else ""
        if path not in self._files:
            await to_thread.run_sync(self._build, PurePosixPath(path).stem, limiter=self._builder)
        if path not in self._files:
            raise HTTPException(404)
        kind = _TYPES.get(PurePosixPath(path).suffix) or mimetypes.guess_type(path)[0]
        return Response(self._files[path], headers=HEADERS, media_type=kind)

    @functools.cached_property
    def _site(self) -> pages.Site:
        site = pages.Site(self._shelf, self._settings, live_form)
        self._files |= site.shared_files() | {f"assets/{name}": asset(name).encode() for name in ASSETS}
        return site

    def _build(self, name: str) -> None:
        if name in self._site.provisions and name not in self._built:
            self._files |= self._site.files_of(name)
            self._built.add(name)
