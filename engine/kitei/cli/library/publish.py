"""`kitei site`."""

import os
from pathlib import Path
from typing import Annotated

import typer

from kitei.cli import options as o
from kitei.text import Text, printable


def site(
    output: Annotated[Path, typer.Option("-o", "--output", metavar="DIR", help="The folder to build into.")],
    library: o.Libraries = None,
    settings: Annotated[
        Path | None,
        typer.Option("--settings", metavar="FILE", help="The site's title, front page and manual."),
    ] = None,
    lang: o.Lang = "en",
) -> None:
    """Build a static site of the library, in English and Japanese."""
    from kitei.publish.site.folder import write_site
    from kitei.publish.site.pages import site_pages
    from kitei.publish.site.settings import Settings, read_settings

    chosen = read_settings(settings) if settings else Settings(language=lang)
    write_site(site_pages(o.shelf_of(library), chosen, processes=os.cpu_count() or 1), output)
    entrance = output / "index.html"
    print(printable(Text(f"Wrote the site. Open {entrance}", f"サイトを出力しました：{entrance}").of(lang)))
