"""Finding a text file's encoding: from its mark if it has one, else from what reads as real words."""

import codecs
import re
from collections.abc import Iterator

from kitei.errors import InputError
from kitei.schedule.read.source import Source
from kitei.text import Text, quoted

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NAMES = {
    "utf-8-sig": "UTF-8",
    "cp932": "Shift_JIS (cp932)",
    "euc_jis_2004": "EUC-JP",
    "cp1252": "Windows-1252",
    "mac-roman": "Mac Roman",
}
_LEGACY = ("cp932", "euc_jis_2004", "cp1252", "mac-roman")
_SAMPLE = 1 << 16
_WESTERN = set("àáâãäåæçèéêëìíîïñòóôõöøùúûüýßœšžÀÁÂÄÅÇÈÉÊÍÑÓÖØÚÜ²³°µ·×±§º€£–—‘’“”…‰\xa0")


def encoding_name(encoding: str) -> str:
    return _NAMES.get(encoding, encoding.upper())


def find_encoding(source: Source, declared: str | None = None) -> str:
    start = source.start(4096)
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    if declared:
        try:
            "".encode(declared)
        except (LookupError, ValueError):
            name = quoted(declared)
            why = Text(f"{name} is not an encoding.", f"文字コード {name} はありません。")
            raise InputError("unknown_encoding", why) from None
        return codecs.lookup(declared).name
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 10 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    if (nul := start.rstrip(b"\0").find(b"\0")) > 0 and not re.search(rb"[\1-\10\16-\31]", start):
        line = start.count(b"\n", 0, nul) + 1
        why = Text(
            f"Line {line} has a NUL character, so it may be damaged. Remove it, or export the file again.",
            f"{line} 行目に NUL 文字があり、壊れているおそれがあります。削除するか、出力し直してください。",
        )
        raise InputError("unknown_format", why)
    if nul >= 0:
        raise InputError(
            "unknown_format",
            Text(
                "This is not a text file, an Excel workbook or a Parquet file.",
                "テキスト、Excel ブック、Parquet のいずれでもありません。",
            ),
        )
    if _decodes(source, "utf-8"):
        return "utf-8"
    sample = b"\n".join(_lines_beyond_ascii(source))
    ranked = sorted(_LEGACY, key=lambda encoding: -_likeness(sample, encoding))
    # Part UTF-8 and part something else: any one encoding would garble some of it.
    if _likeness(sample, ranked[0]) < 0.2 or any(_is_utf8_text(line) for line in sample.split(b"\n")):
        raise undecodable()
    return ranked[0]


def undecodable(encoding: str | None = None) -> InputError:
    if encoding:
        name = encoding_name(encoding)
        why = Text(f"Part of the file is not {name} text.", f"ファイルの一部を {name} として読めません。")
    else:
        why = Text("The file's encoding is mixed or unclear.", "文字コードが混在しているか、判別できません。")
    fix = Text(
        "Save it as UTF-8, or name the encoding with --encoding.",
        "UTF-8 で保存し直すか、--encoding で指定してください。",
    )
    return InputError("unknown_encoding", why.then(fix))


def _decodes(source: Source, encoding: str) -> bool:
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        for piece in source.pieces():
            decoder.decode(piece)
        decoder.decode(b"", final=True)
    except UnicodeError:
        return False
    return True


def _lines_beyond_ascii(source: Source) -> Iterator[bytes]:
    source.file.seek(0)
    taken = 0
    while taken < _SAMPLE and (line := source.file.readline(1 << 20)):
        if not line.isascii():
            taken += len(line)
            yield line.strip()


def _is_utf8_text(line: bytes) -> bool:
    try:
        return re.search("[ぁ-ヿ一-鿿！-～]{2}|m[²³]", line.decode("utf-8")) is not None
    except UnicodeError:
        return False


def _likeness(sample: bytes, encoding: str) -> float:
    """The share of the bytes beyond ASCII that give what people write, less the share that do not."""
    try:
        text = codecs.getincrementaldecoder(encoding)().decode(sample + b"\n")
    except UnicodeError:
        return -2
    score = total = 0.0
    for run in re.finditer(r"[^\x00-\x7f]+", text):
        in_word = re.match("[a-z]", text[run.start() - 1 : run.start()]) is not None
        for char in run[0]:
            total += 1
            if encoding in ("cp1252", "mac-roman"):
                score += 0.8 if char in _WESTERN and len(run[0]) <= 2 else -1
            else:
                score += _japanese(char, alone=len(run[0]) == 1, in_word=in_word)
    return score / max(total, 1)


def _japanese(char: str, alone: bool, in_word: bool) -> float:
    if "｡" <= char <= "ﾟ":  # half-width kana: also what ² and most of EUC-JP look like in cp932
        return -1 if alone else 0.3
    if "一" <= char <= "鿿":
        common = b"\xb0" <= char.encode("euc_jp", "replace") < b"\xd0"  # JIS level 1
        if alone and in_word:
            return 0.5 if common else -1
        return 1 if common else -0.3
    return 1 if char.isprintable() or char == "\u3000" else -1
