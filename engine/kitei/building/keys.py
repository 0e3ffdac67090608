"""The keys of a table in TOML, each taken with its type, so that a slip is refused and never passed over."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any

from kitei.errors import InputError
from kitei.text import Text, did_you_mean, quoted


class Keys:
    def __init__(self, table: object, known: Collection[str] | None, code: str) -> None:
        """`known` is None where any key may stand. `code` is that of the errors."""
        self.code = code
        if not isinstance(table, dict):
            raise self.bad(Text("Expected a table of names and values.", "名前と値の表が必要です。"))
        self.table: dict[str, Any] = table
        for key in table if known is not None else ():
            self.among(key, known or ())

    def bad(self, why: Text) -> InputError:
        return InputError(self.code, why)

    def among(self, word: str, known: Collection[str]) -> str:
        if word in known:
            return word
        listed = ", ".join(sorted(known))
        why = Text(f"{quoted(word)} is not one of {listed}.", f"{quoted(word)} は使えません（{listed}）。")
        raise self.bad(why.then(did_you_mean(word, known)))

    def text(self, key: str, needed: bool = False) -> str:
        value = self.table.get(key, "")
        if needed and not value:
            raise self.bad(Text(f"It needs '{key}'.", f"'{key}' が必要です。"))
        if not isinstance(value, str):
            raise self.bad(
                Text(f"'{key}' must be text in quotes.", f"'{key}' には引用符で囲んだ文字列が必要です。")
            )
        return value

    def texts(self, key: str, known: Collection[str] | None = None) -> tuple[str, ...]:
        """One, or a list of them."""
        value = self.table.get(key, [])
        values = value if isinstance(value, list) else [value]
        if not all(isinstance(each, str) for each in values):
            raise self.bad(
                Text(
                    f"'{key}' must be text, or a list of texts.", f"'{key}' には文字列かその並びが必要です。"
                )
            )
        return tuple(each if known is None else self.among(each, known) for each in values)

    def both(self, key: str, needed: bool = False) -> Text:
        """Plain text, or `{ en = "…", ja = "…" }`."""
        if not isinstance(self.table.get(key), dict):
            return Text(self.text(key, needed))
        inner = self.inner(key, ("en", "ja"))
        en, ja = (" ".join(inner.text(lang).split()) for lang in ("en", "ja"))
        return Text(en or ja, ja)

    def inner(self, key: str, known: Collection[str] | None = None) -> "Keys":
        with at(key):
            return Keys(self.table.get(key, {}), known, self.code)

    def tables(self, key: str) -> Iterator[tuple[str, object]]:
        """Each of `[[key]]`, with its place: `check 2`."""
        value = self.table.get(key, [])
        for number, table in enumerate(value if isinstance(value, list) else [value], 1):
            yield f"{key} {number}", table


@contextmanager
def at(place: Text | str) -> Iterator[None]:
    """Errors raised in the block are led by the place."""
    try:
        yield
    except InputError as error:
        raise error.at(place) from None
