"""A site's settings: its title, its front page and its manual."""

import tomllib
from dataclasses import dataclass, field
from pathlib import Path

from kitei.errors import InputError
from kitei.model.folders import read_source
from kitei.text import LANGUAGES, Text, did_you_mean, quoted

_KEYS = ("title", "language", "front", "manual")


@dataclass(frozen=True)
class Settings:
    title: Text = field(default_factory=lambda: Text("Kitei"))
    language: str = "en"
    """The one in which index.html opens."""
    front: dict[str, Path] = field(default_factory=dict)
    """A Markdown file for each language."""
    manual: tuple[Path, ...] = ()


def read_settings(path: Path) -> Settings:
    text = read_source(path).text
    try:
        return _settings(tomllib.loads(text), path.parent)
    except tomllib.TOMLDecodeError as error:
        why = Text(f"This is not TOML ({error}).", f"TOML として読めません（{error}）。")
        raise _bad(why).at(str(path)) from None
    except InputError as error:
        raise error.at(str(path)) from None


def _settings(entries: dict[str, object], folder: Path) -> Settings:
    for key in entries.keys() - _KEYS:
        why = Text(
            f"{quoted(key)} is not one of {', '.join(_KEYS)}.", f"{quoted(key)} という項目はありません。"
        )
        raise _bad(why.then(did_you_mean(key, _KEYS)))
    language, patterns = entries.get("language", "en"), entries.get("manual", [])
    if language not in LANGUAGES:
        raise _bad(Text('\'language\' must be "en" or "ja".', '\'language\' は "en" か "ja" です。'))
    if not isinstance(patterns, list) or not all(isinstance(pattern, str) for pattern in patterns):
        raise _bad(Text("'manual' must be a list of files.", "'manual' にはファイル名の並びが必要です。"))
    front = _text("front", entries.get("front", ""))
    return Settings(
        title=_text("title", entries.get("title", "Kitei")),
        language=str(language),
        front={lang: _files(folder, front.of(lang))[0] for lang in LANGUAGES if front.en},
        manual=tuple(dict.fromkeys(file for pattern in patterns for file in _files(folder, pattern))),
    )


def _text(key: str, value: object) -> Text:
    if isinstance(value, str):
        return Text(value)
    if isinstance(value, dict) and value and value.keys() <= set(LANGUAGES):
        return Text(str(value.get("en") or value.get("ja", "")), str(value.get("ja", "")))
    shape = '{ en = "...", ja = "..." }'
    raise _bad(Text(f"'{key}' must be text, or {shape}.", f"'{key}' には文字列か {shape} が必要です。"))


def _files(folder: Path, pattern: str) -> list[Path]:
    """A star may stand in the file's name."""
    path = folder / pattern.replace("\\", "/").replace("\0", "")
    matches = path.parent.glob(path.name) if path.name.count("*") == 1 else [path]
    if found := sorted((file.resolve() for file in matches if file.is_file()), key=lambda file: file.name):
        return found
    raise _bad(Text(f"There is no file {quoted(pattern)}.", f"ファイル {quoted(pattern)} がありません。"))


def _bad(why: Text) -> InputError:
    return InputError("bad_settings", why)
