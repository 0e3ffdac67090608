"""The page on which a model is dropped to be reviewed."""

from collections.abc import Sequence
from pathlib import Path

from fastapi import Request, Response
from starlette.routing import Route

from kitei.building.checklist.reading import read_checklists
from kitei.model.provision import Step
from kitei.model.shelf import Shelf
from kitei.publish.rendering import interface, render
from kitei.service.pages import HEADERS
from kitei.service.reviews import MOST_FILES, MOST_REVIEW_BYTES
from kitei.text import LANGUAGES

PAGE = "building-review.html"
"""No document's page has a hyphen in its name."""


def review_pages() -> list[Route]:
    """They stand apart from the site, which takes a moment to build."""
    return [Route(f"/{lang}/{PAGE}", _page) for lang in LANGUAGES]


def _page(request: Request) -> Response:
    lang, state = request.scope["path"].split("/")[-2], request.app.state
    html = render(
        "building/drop/page.html",
        lang,
        w=interface(lang, "building/drop/text.toml"),
        page=PAGE,
        choices=_first_choices(state.shelf, state.folders),
        most_bytes=MOST_REVIEW_BYTES,
        most_files=MOST_FILES,
    )
    return Response(html, headers=HEADERS, media_type="text/html")


def _first_choices(shelf: Shelf, folders: Sequence[Path]) -> list[Step]:
    """What even a bare model's review must be told of the whole building, such as its route."""
    checklist = read_checklists(shelf, folders)
    asked = {
        name: step for entry in checklist.entries if not entry.only_with for _, name, step in entry.asks()
    }
    whole = (step for name, step in asked.items() if name in checklist.whole)
    return [step for step in whole if step.required and step.type.kind == "choice"]
