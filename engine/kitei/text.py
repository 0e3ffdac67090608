"""Text in both languages, and the forgiving comparison of what people type."""

import re
import unicodedata
from collections.abc import Iterable
from typing import Literal, NamedTuple

Language = Literal["en", "ja"]
LANGUAGES: tuple[Language, ...] = ("en", "ja")

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
LOOKALIKES = str.maketrans(
    {"−": "-", "‐": "-", "‑": "-", "–": "-", "—": "-", "―": "-", "º": "°", "˚": "°", "∕": "/", "’": "'"}
    | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff", "")
)


class Text(NamedTuple):
    """The same words in English and Japanese. Japanese falls back on English."""

    en: str = ""
    ja: str = ""

    def of(self, lang: str) -> str:
        return self.ja if lang == "ja" and self.ja else self.en

    def both(self) -> dict[str, str]:
        return {"en": self.en, "ja": self.ja or self.en}

    def then(self, more: "Text") -> "Text":
        """This sentence followed by another."""
        return Text(f"{self.en} {more.en}".strip(), self.of("ja") + more.of("ja"))

    def at(self, place: "Text | str") -> "Text":
        """This message, led by the place it is about."""
        where = Text(place) if isinstance(place, str) else place
        return Text(f"{where.en}: {self.en}", f"{where.of('ja')}: {self.of('ja')}")


def language(lang: str) -> Language:
    if lang not in LANGUAGES:
        raise ValueError(f"lang is 'en' or 'ja', not {lang!r}")
    return lang


def plain(typed: str) -> str:
    """Full-width and look-alike characters as their ordinary forms, without outer blanks."""
    if typed.isascii():
        return typed.strip()
    # NFKC alone would turn 10² into 102 and 12① into 121.
    typed = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda run: "^" + run[0].translate(_SUPERSCRIPTS), typed)
    folded = (
        char if unicodedata.category(char) == "No" else unicodedata.normalize("NFKC", char)
        for char in typed.translate(LOOKALIKES)
    )
    return unicodedata.normalize("NFC", "".join(folded)).translate(LOOKALIKES).strip()


def quoted(typed: object, most: int = 60) -> str:
    """A user's text for a message: short, on one line, and free of control characters."""
    text = printable(str(typed))
    return f"'{text if len(text) <= most else text[: most - 1] + '…'}'"


def printable(text: str) -> str:
    """Text that cannot move a terminal's cursor or break a line."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else " " if c.isspace() else "\ufffd" for c in text)


def closest(name: str, known: Iterable[str]) -> str | None:
    """The known name that `name` is most likely a slip for."""
    import difflib

    names = sorted(known)
    folded = {other.casefold(): other for other in reversed(names)}
    typed = plain(name)[:100].casefold()
    if typed in folded:
        return folded[typed]
    matches = difflib.get_close_matches(typed, folded, n=1, cutoff=0.65)
    return folded[matches[0]] if matches else None


def did_you_mean(name: str, known: Iterable[str]) -> Text:
    """A suggestion to follow a message, or empty text."""
    match = closest(name, known)
    return Text(f"Did you mean '{match}'?", f"'{match}' の誤りではありませんか。") if match else Text()
