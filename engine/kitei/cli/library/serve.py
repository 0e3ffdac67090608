"""`kitei serve`: the checks over HTTP, and the site with a live form."""

import sys
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from kitei.cli import options as o
from kitei.errors import InputError
from kitei.text import Text

_EXTRA = ("anyio", "fastapi", "starlette", "uvicorn")
Origins = Annotated[
    list[str] | None,
    typer.Option("--allow-origin", metavar="URL", help="A site whose pages, or whose proxy, may call it."),
]


def serve(
    port: Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="0 takes any free port.")] = 8000,
    host: Annotated[str, typer.Option(metavar="ADDRESS", help="The address to listen on.")] = "127.0.0.1",
    library: o.Libraries = None,
    settings: Annotated[
        Path | None, typer.Option("--settings", metavar="FILE", help="The site's, as for `kitei site`.")
    ] = None,
    origins: Origins = None,
    lang: o.Lang = "en",
) -> None:
    """Serve the checks over HTTP, and the site with a live form."""
    try:
        import uvicorn

        from kitei.building.checklist.reading import shelf_for
        from kitei.publish.site.settings import Settings, read_settings
        from kitei.service.addresses import listening, origin
        from kitei.service.app import create_app
        from kitei.service.hosts import is_loopback
    except ModuleNotFoundError as error:
        if (error.name or "").partition(".")[0] not in _EXTRA:
            raise
        command = 'pip install "kitei[serve]"'
        why = Text(
            f"The service needs FastAPI and uvicorn. Install them with: {command}",
            f"サーバーには FastAPI と uvicorn が必要です。次のコマンドで入れてください: {command}",
        )
        raise InputError("missing_extra", why) from None
    allowed = [origin(typed) for typed in origins or ()]
    chosen = read_settings(settings) if settings else Settings(language=lang)
    with listening(host, port) as listener:
        address, port = listener.getsockname()[:2]
        shared = not is_loopback(address)
        app = create_app(shelf_for(library or ()), allowed, shared, chosen, library or ())
        url = f"http://[{address}]:{port}/" if ":" in address else f"http://{address}:{port}/"
        if shared:
            warning = Text(
                "There is no login: anyone who can reach this port can use it.",
                "認証はありません。このポートに届く人は誰でも使えます。",
            )
            print(warning.of(lang), file=sys.stderr)
        ready = Text(f"Kitei is at {url} (Ctrl+C stops it)", f"{url} で起動しました（Ctrl+C で終了）")
        print(ready.of(lang), flush=True)
        with suppress(KeyboardInterrupt):
            uvicorn.Server(uvicorn.Config(app, log_level="warning", ws="none")).run([listener])
