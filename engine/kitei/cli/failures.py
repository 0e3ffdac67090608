"""What becomes of a command that cannot finish. Exit code 1 is kept for a member that fails."""

import errno
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn

from kitei.cli.streams import abandon
from kitei.errors import KiteiError
from kitei.text import Text, printable, quoted

REFUSED, INTERRUPTED, PIPE_CLOSED = 2, 130, 141
SETTING = "KITEI_TRACEBACK"


@contextmanager
def told_plainly() -> Iterator[None]:
    """End the program with a message and its own exit code, whatever goes wrong in the block."""
    try:
        try:
            yield
        except SystemExit:
            sys.stdout.flush()  # a verdict whose report was lost is no verdict
            raise
    except SystemExit:
        raise
    except BaseException as error:  # a panic in a Rust library is no Exception
        give_up(error)


def give_up(error: BaseException) -> NoReturn:
    code = _exit_code(error)
    with suppress(OSError, ValueError):
        sys.stdout.flush()
    with suppress(OSError, ValueError, MemoryError):
        if os.environ.get(SETTING):
            sys.excepthook(type(error), error, error.__traceback__)
        if code == REFUSED:
            print(_message(error), file=sys.stderr)
    abandon(sys.stdout)
    abandon(sys.stderr)
    sys.exit(code)


def _exit_code(error: BaseException) -> int:
    if any(isinstance(cause, KeyboardInterrupt) for cause in _causes(error)):
        return INTERRUPTED
    refusal = _of_the_system(error)
    return PIPE_CLOSED if refusal and refusal.errno == errno.EPIPE else REFUSED


def _causes(error: BaseException | None) -> Iterator[BaseException]:
    seen = set()
    while error is not None and id(error) not in seen:
        yield error
        seen.add(id(error))
        error = error.__cause__ or (None if error.__suppress_context__ else error.__context__)


def _of_the_system(error: BaseException) -> OSError | None:
    """The system's own refusal. Libraries wrap it, and those in Rust keep only its number."""
    if isinstance(error, KiteiError):
        return None
    for cause in _causes(error):
        if isinstance(cause, OSError) and cause.errno:
            return cause
        if found := re.search(r"\(os error (\d+)\)", str(cause)):
            return OSError(int(found[1]), os.strerror(int(found[1])))
    return None


def _message(error: BaseException) -> str:
    lang = "ja" if "--lang ja" in " ".join(sys.argv[1:]).replace("=", " ") else "en"
    lead = "" if isinstance(error, KiteiError) and error.code == "bad_provision" else "kitei: "
    return "\n".join(lead + printable(line) for line in _why(error).of(lang).splitlines())


def _why(error: BaseException) -> Text:
    if isinstance(error, KiteiError):
        return error.text
    if refusal := _of_the_system(error):
        cause = refusal.strerror
        if refusal.filename is None:
            return Text(f"Reading or writing failed ({cause}).", f"読み書きに失敗しました（{cause}）。")
        why = Text(f"It cannot be used ({cause}).", f"使用できません（{cause}）。")
        return why.at(quoted(refusal.filename, 200))
    if isinstance(error, MemoryError):
        return Text("There is not enough memory.", "メモリが足りません。")
    if isinstance(error, RecursionError):
        return Text("Something in the input is nested too deeply.", "入力の入れ子が深すぎます。")
    said = quoted(f"{type(error).__name__}: {error}", 200)
    if isinstance(error, ImportError):
        return Text(
            f"A package that Kitei needs cannot be loaded: {said}. Install Kitei again.",
            f"必要なパッケージを読み込めません（{said}）。Kitei をインストールし直してください。",
        )
    return Text(
        f"Kitei failed, and gave no verdict: {said}. To report it, set {SETTING}=1 and run it again.",
        f"Kitei の内部エラーのため判定していません（{said}）。"
        f"報告するには、環境変数 {SETTING}=1 を設定して再実行してください。",
    )
