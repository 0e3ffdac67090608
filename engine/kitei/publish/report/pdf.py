"""A report as PDF, printed by a browser that is already installed."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from kitei.errors import KiteiError
from kitei.text import Text, quoted

SETTING = "KITEI_BROWSER"
_COMMANDS = "chromium chromium-browser google-chrome google-chrome-stable chrome microsoft-edge msedge"
_WINDOWS = ("Microsoft/Edge/Application/msedge.exe", "Google/Chrome/Application/chrome.exe")
_MAC = ("Google Chrome", "Microsoft Edge", "Chromium")
_FLAGS = (
    "--headless --disable-gpu --no-first-run --disable-extensions --disable-sync --disable-component-update "
    "--disable-background-networking --no-pdf-header-footer --generate-pdf-document-outline"
)
_SECONDS = 600
_BY_HAND = Text(
    "You can also write the report as HTML, and print that.",
    "HTML で出力してブラウザから印刷することもできます。",
)


def find_browser() -> str | None:
    """The one that KITEI_BROWSER names; or else Chromium, Chrome or Edge."""
    if named := os.environ.get(SETTING):
        return shutil.which(named)
    roots = filter(None, map(os.environ.get, ("PROGRAMFILES(X86)", "PROGRAMFILES", "LOCALAPPDATA")))
    places = [
        *_COMMANDS.split(),
        *(str(Path(root, program)) for root in roots for program in _WINDOWS),
        *(f"/Applications/{name}.app/Contents/MacOS/{name}" for name in _MAC),
    ]
    return next(filter(None, map(shutil.which, places)), None)


def to_pdf(html: str) -> bytes:
    browser = find_browser()
    if not browser:
        raise KiteiError("no_browser", _absent().then(_BY_HAND))
    with tempfile.TemporaryDirectory(prefix="kitei-", ignore_cleanup_errors=True) as scratch:
        page, pdf = Path(scratch, "report.html"), Path(scratch, "report.pdf")
        page.write_bytes(html.encode("utf-8", "replace"))
        command = [browser, *_FLAGS.split(), f"--user-data-dir={Path(scratch, 'profile')}"]
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            command.append("--no-sandbox")  # it does not start as root otherwise
        command += [f"--print-to-pdf={pdf}", page.as_uri()]
        try:
            done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, timeout=_SECONDS)
            last_words = done.stderr.decode(errors="replace").strip().split("\n")[-1]
            cause = last_words or f"exit code {done.returncode}"
        except (OSError, subprocess.TimeoutExpired) as error:
            cause = str(error) if isinstance(error, OSError) else f"> {_SECONDS} s"
        printed = pdf.read_bytes() if pdf.is_file() else b""
    if not printed.rstrip().endswith(b"%%EOF"):
        why = Text(
            f"{browser} did not print the report: {quoted(cause, 200)}.",
            f"{browser} で PDF を作成できませんでした（{quoted(cause, 200)}）。",
        )
        raise KiteiError("browser_failed", why.then(_BY_HAND))
    return printed


def _absent() -> Text:
    if named := os.environ.get(SETTING):
        return Text(
            f"{SETTING} names {quoted(named, 200)}, which is not a program.",
            f"{SETTING} に指定されたプログラム {quoted(named, 200)} が見つかりません。",
        )
    return Text(
        f"A PDF needs Chromium, Chrome or Edge, and none was found. "
        f"Install one, or set {SETTING} to its path.",
        "PDF の作成には Chromium、Chrome、Edge のいずれかが必要ですが、見つかりません。"
        f"インストールするか、環境変数 {SETTING} にパスを指定してください。",
    )
