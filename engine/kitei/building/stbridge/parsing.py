"""From a file's bytes to its XML tree. No entity is expanded, and nothing is fetched."""

import codecs
import re

from lxml import etree

from kitei.errors import InputError
from kitei.text import Text, quoted

MOST_BYTES = 100_000_000
Xml = etree._Element

_MARKS = ((codecs.BOM_UTF8, "utf-8-sig"), (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"))
_UNMARKED = ((b"<\0", "utf-16-le"), (b"\0<", "utf-16-be"))
_DECLARATION = re.compile(r"<\?xml\s[^>]*>")
_DOCTYPE = re.compile(r"(?:\s|<\?.*?\?>|<!--.*?-->)*+<!(?:DOCTYPE|ENTITY)", re.DOTALL | re.IGNORECASE)


def bad_model(why: Text, line: int | None = None) -> InputError:
    return InputError("bad_model", why.at(Text(f"line {line}", f"{line}行")) if line else why)


def local_name(element: Xml) -> str:
    return str(element.tag).rpartition("}")[2]


def parse(data: bytes) -> Xml:
    if len(data) > MOST_BYTES:
        why = Text(
            f"The file is larger than {MOST_BYTES:,} bytes.",
            f"ファイルが {MOST_BYTES:,} バイトを超えています。",
        )
        raise InputError("too_large", why)
    text = _without_declaration(_decoded(data).rstrip("\x1a\0"))
    if not text.lstrip().startswith("<"):
        raise bad_model(_NOT_ST_BRIDGE if text.strip() else Text("The file is empty.", "ファイルが空です。"))
    if _DOCTYPE.match(text):
        raise bad_model(
            Text(
                "It declares a DTD or entities. ST-Bridge has neither, and they are not read.",
                "DTD または実体が宣言されています。ST-Bridge では使われないため、読み込みません。",
            )
        )
    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, load_dtd=False, collect_ids=False, encoding="utf-8"
    )
    try:
        root = etree.fromstring(text.encode(), parser)
    except etree.XMLSyntaxError as error:
        raise _malformed(text, error) from None
    if local_name(root) != "ST_BRIDGE":
        found = quoted(local_name(root))
        raise bad_model(_NOT_ST_BRIDGE.then(Text(f"Its root is {found}.", f"ルート要素は {found} です。")))
    return root


_NOT_ST_BRIDGE = Text("This is not an ST-Bridge model.", "ST-Bridge のファイルではありません。")


def _decoded(data: bytes) -> str:
    """Exports misname their encoding, so UTF-8 is tried before what is declared."""
    marked = [encoding for mark, encoding in (*_MARKS, *_UNMARKED) if data.startswith(mark)]
    declared = re.match(rb"""\s*<\?xml[^>]*encoding\s*=\s*["'](euc|iso-8859-1|windows-1252)""", data, re.I)
    legacy = ["euc_jis_2004" if declared[1].lower() == b"euc" else "cp1252"] if declared else []
    for encoding in marked or ("utf-8", *legacy, "cp932"):
        try:  # not final: a file that ends within a character is reported as cut short
            return codecs.getincrementaldecoder(encoding)().decode(data)
        except UnicodeError:
            continue
    why = Text(
        "It is neither UTF-8 nor Shift_JIS. Export it again as UTF-8.",
        "UTF-8 でも Shift_JIS でもありません。UTF-8 で出力し直してください。",
    )
    raise InputError(
        "bad_encoding", _NOT_ST_BRIDGE if data.startswith((b"PK", b"%PDF", b"\xd0\xcf")) else why
    )


def _without_declaration(text: str) -> str:
    """Its lines stay, so that later ones keep their numbers."""
    text = text.replace("\r", "\n") if "\n" not in text else text
    found = _DECLARATION.search(text, 0, 1000)
    if not found or text[: found.start()].strip():
        return text
    return "\n" * text.count("\n", 0, found.end()) + text[found.end() :]


def _malformed(text: str, error: etree.XMLSyntaxError) -> InputError:
    if "<ST_BRIDGE" not in text and ":ST_BRIDGE" not in text:
        return bad_model(_NOT_ST_BRIDGE)
    if not re.search(r"</(\w+:)?ST_BRIDGE\s*>", text[-2000:]):
        why = Text(
            "The file is cut short: it ends before </ST_BRIDGE>. Export or copy it again.",
            "ファイルが途中で切れています（</ST_BRIDGE> がありません）。出力やコピーをやり直してください。",
        )
        return bad_model(why, text.count("\n") + 1)
    cause = quoted(error.msg, 160)
    return bad_model(Text(f"The XML is broken: {cause}.", f"XML が壊れています（{cause}）。"), error.lineno)
