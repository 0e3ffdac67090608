"""TOML and JSON text as plain data, with a clear message for whatever is wrong with it."""

import json
import re
import tomllib
from typing import Any

from kitei.errors import InputError
from kitei.schedule.read.encoding import find_encoding, undecodable
from kitei.schedule.read.source import Source
from kitei.text import Text, quoted

MOST_BYTES = 50_000_000
BACKSLASH = Text(
    "In a path, write / for \\, or put it in single quotes.",
    "パスの \\ は / に替えるか、一重引用符で囲んでください。",
)
_JSON_START = re.compile(r'\s*(\{\s*["}]|\[\s*[{\]])')
_TOML_LINE = re.compile(r"""\s*(\[\[?[\w."-]+\]\]?\s*(#.*)?$|([\w-]+|"[^"]+")\s*=\s*["'\d\[{tf+-])""")
_SUFFIXES = {".toml": "TOML", ".json": "JSON", ".jsonl": "JSON", ".ndjson": "JSON"}
_TABLES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".parquet")


def notation(source: Source, encoding: str | None = None) -> str | None:
    """TOML or JSON if the file is either: by its name, or failing that by how it starts."""
    suffix = "." + source.name.lower().rpartition(".")[2]
    if (
        suffix in _SUFFIXES
        or suffix in _TABLES
        or source.start(4) in (b"PK\3\4", b"PAR1", b"\xd0\xcf\x11\xe0")
    ):
        return _SUFFIXES.get(suffix)
    start = source.start(4096).decode(find_encoding(source, encoding), "ignore")
    lines = [line for line in start.splitlines() if line.strip() and not line.lstrip().startswith("#")]
    if _JSON_START.match(start):
        return "JSON"
    return "TOML" if lines and all(_TOML_LINE.match(line) for line in lines[:2]) else None


def read_document(source: Source, kind: str, declared: str | None = None) -> Any:
    data, encoding = source.whole(MOST_BYTES), find_encoding(source, declared)
    try:
        text = data.decode(encoding).lstrip("\ufeff").rstrip("\x1a")
    except UnicodeError:
        raise undecodable(encoding) from None
    if not text.strip():
        raise InputError("no_members", Text("The file is empty.", "ファイルが空です。"))
    text = re.sub("\r+\n?", "\n", text)
    try:
        return tomllib.loads(_ordinary_marks(text)) if kind == "TOML" else read_json(text)
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        cause = "nested too deeply" if isinstance(error, RecursionError) else str(error)[:200]
        why = Text(f"This is not valid {kind}: {cause}.", f"{kind} として読めません（{cause}）。")
        raise InputError("bad_file", why.then(_advice(text, kind, cause))) from None


def _advice(text: str, kind: str, cause: str) -> Text:
    if text.lstrip().startswith("```"):
        return Text("Remove the lines that start with ```.", "``` で始まる行を削除してください。")
    return _toml_advice(text, cause) if kind == "TOML" else _json_advice(text)


def _json_advice(text: str) -> Text:
    if re.search(r"(?m)^\s*(//|/\*|#)", text):
        return Text("JSON has no comments.", "JSON にコメントは書けません。")
    if re.search(r",\s*[\]}]", text):
        return Text("The last item takes no comma after it.", "最後の項目の後にコンマは付けません。")
    return Text()


def _toml_advice(text: str, cause: str) -> Text:
    place = re.search(r"at line (\d+)", cause)
    line = text.split("\n")[int(place[1]) - 1 if place else -1]
    if "\\" in line:
        return BACKSLASH
    if re.search(r"[^\x00-\x7f]\w*\s*=", re.sub(r'"[^"]*"', "", line)):
        return Text(
            'A key in Japanese goes in quotes: "符号" = "G1".',
            '日本語のキーは "符号" = "G1" のように引用符で囲みます。',
        )
    return Text(
        'Text and units go in quotes: fc = "30 MPa".', '文字や単位は fc = "30 MPa" のように引用符で囲みます。'
    )


def _ordinary_marks(text: str) -> str:
    """A Japanese keyboard or a word processor leaves these where TOML wants spaces and an equals sign."""
    return re.sub(r"(?m)^[ \t\u3000\xa0]*([\w-]+)[ \t\u3000\xa0]*[=＝][ \t\u3000\xa0]*", r"\1 = ", text)


def read_json(text: str) -> Any:
    decoder = json.JSONDecoder(object_pairs_hook=_without_repeats)
    try:
        return decoder.decode(text)
    except json.JSONDecodeError as error:
        lines = [line for line in text.split("\n") if line.strip()]
        if error.msg != "Extra data" or not all(line.lstrip().startswith("{") for line in lines):
            raise
        return [decoder.decode(line) for line in lines]  # JSON Lines


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table: dict[str, Any] = {}
    for name, value in pairs:
        if name in table:
            why = Text(f"{quoted(name)} is given twice.", f"{quoted(name)} が重複しています。")
            raise InputError("bad_file", why, name)
        table[name] = value
    return table
