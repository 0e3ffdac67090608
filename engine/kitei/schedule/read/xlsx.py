"""An xlsx workbook. Calamine reads the values; the XML is read for what calamine leaves out.

That is number formats, struck text, error values, uncalculated formulas, merged cells and hidden rows, and
also each sheet's extent, which must be known before calamine sets aside memory for all of it.
"""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Callable
from xml.parsers import expat

from python_calamine import CalamineError, CalamineWorkbook

from kitei.errors import InputError
from kitei.schedule.read.grid import MOST_COLUMNS
from kitei.schedule.read.number_formats import UNCALCULATED, Sheet, error_value
from kitei.schedule.read.source import too_large
from kitei.schedule.read.xlsx_styles_and_texts import MOST_UNPACKED, Attributes, Strings, Styles, strikes
from kitei.text import Text, quoted

MOST_CELLS = 5_000_000
_STRINGS = "xl/sharedstrings.xml"
_TRUE = ("1", "true")
_PLACE = re.compile(r"\$?([A-Za-z]{1,3})\$?(\d{1,7})")


def xlsx_sheets(data: bytes, only: Callable[[str], bool]) -> list[Sheet]:
    """Every worksheet; those that `only` does not want are left empty."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(part.file_size for part in archive.infolist() if "/media/" not in part.filename)
            if unpacked > MOST_UNPACKED:
                raise too_large(Text("Unpacked, the workbook", "展開したブック"), unpacked, MOST_UNPACKED)
            sheets = _scan(archive, only)
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as workbook:
            for sheet in sheets:
                if only(sheet.name):
                    rows = workbook.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
                    sheet.values = [list(row) for row in rows]
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, expat.ExpatError, CalamineError, *_MALFORMED):
        raise damaged() from None
    return sheets


_MALFORMED = (LookupError, ValueError, OverflowError, EOFError, RuntimeError, OSError)


def damaged() -> InputError:
    return InputError(
        "bad_file",
        Text(
            "The workbook is damaged or has a password. Save it again from Excel without one.",
            "ブックが壊れているか、パスワードで保護されています。Excel で保護なしに保存し直してください。",
        ),
    )


def refuse_extent(name: str, rows: int, columns: int, before: int = 0) -> None:
    if before + rows * columns > MOST_CELLS or columns > MOST_COLUMNS:
        why = Text(
            f"Sheet {quoted(name)} reaches row {rows:,} and column {columns:,}. A workbook may span "
            f"{MOST_CELLS:,} cells and {MOST_COLUMNS:,} columns. "
            "Delete stray cells, or save the sheet as CSV.",
            f"シート {quoted(name)} は {rows:,} 行 {columns:,} 列に及びます。"
            f"ブックの上限は {MOST_CELLS:,} セル、"
            f"{MOST_COLUMNS:,} 列です。不要なセルを削除するか、CSV で保存してください。",
        )
        raise InputError("too_large", why)


def _scan(archive: zipfile.ZipFile, only: Callable[[str], bool]) -> list[Sheet]:
    parts = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
    if "xl/workbook.xml" not in parts:
        why = Text(
            "This kind of file is not read. Save it as xlsx or CSV.",
            "この形式のファイルは読めません。xlsx か CSV で保存してください。",
        )
        raise InputError("unknown_format", why)

    def elements(part: str) -> list[tuple[str, Attributes]]:
        found: list[tuple[str, Attributes]] = []
        parser = _parser()
        parser.StartElementHandler = lambda tag, attributes: found.append(
            (tag.rpartition(":")[2], attributes)
        )
        if part in parts:
            parser.Parse(archive.read(parts[part]), True)
        return found

    book = elements("xl/workbook.xml")
    targets = {a["Id"]: a["Target"] for tag, a in elements("xl/_rels/workbook.xml.rels") if "Id" in a}
    styles = Styles(elements("xl/styles.xml"))
    # Programs that cannot calculate store 0 for each formula, and ask Excel to recalculate.
    stale = any(tag == "calcPr" and a.get("fullCalcOnLoad") in _TRUE for tag, a in book)
    strings = Strings(archive.read(parts[_STRINGS]) if _STRINGS in parts else b"")
    sheets, cells = [], 0
    for attributes in (attributes for tag, attributes in book if tag == "sheet"):
        target = targets.get(next((v for k, v in attributes.items() if k.endswith(":id")), ""), "")
        if not target or re.search("(chart|dialog|macro)sheets/", target):
            continue
        sheets.append(Sheet(attributes["name"], hidden=attributes.get("state", "visible") != "visible"))
        if only(sheets[-1].name):
            scanner = _Scanner(sheets[-1], styles, stale, cells, strings)
            part = target if target.startswith("xl/") else posixpath.normpath(posixpath.join("/xl", target))
            with archive.open(parts[part.lstrip("/").lower()]) as xml:
                scanner.parser.ParseFile(xml)
            cells += scanner.height * scanner.width
    return sheets


def _parser() -> expat.XMLParserType:
    def no_entities(*_: object) -> None:
        raise damaged()

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler = no_entities
    parser.buffer_text = True
    return parser


def _place(reference: str) -> tuple[int, int]:
    match = _PLACE.fullmatch(reference)
    if not match:
        raise damaged()
    column = 0
    for char in match[1].upper():
        column = 26 * column + ord(char) - ord("A") + 1
    return int(match[2]) - 1, column - 1


class _Scanner:
    """One pass through a sheet's XML."""

    def __init__(
        self, sheet: Sheet, styles: Styles, stale: bool, cells_before: int, strings: Strings
    ) -> None:
        self.sheet, self.styles, self.stale, self.cells_before = sheet, styles, stale, cells_before
        self.strings = strings
        self.row = self.column = -1
        self.height = self.width = 0
        self.cell: Attributes = {}
        self.formula = False
        self.value: str | None = None
        self.parser = _parser()
        self.parser.StartElementHandler = self._start

    def _start(self, tag: str, attributes: Attributes) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "c":
            self.cell = attributes
            self.row, self.column = (
                _place(attributes["r"]) if "r" in attributes else (self.row, self.column + 1)
            )
        elif tag in ("v", "is", "f") and self.column >= 0:
            self._content(tag)
        elif strikes(tag, attributes) or (tag == "vertAlign" and attributes.get("val") != "baseline"):
            self._mark(tag == "strike", tag == "vertAlign")  # in a text that is stored in its cell
        elif tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 2)) - 1, -1
            if attributes.get("hidden") in _TRUE:
                self.sheet.hidden_rows.add(self.row)
        elif tag == "col" and attributes.get("hidden") in _TRUE:
            last = min(int(attributes["max"]), MOST_COLUMNS)
            self.sheet.hidden_columns.update(range(max(int(attributes["min"]) - 1, 0), last))
        elif tag == "mergeCell":
            corners = attributes["ref"].split(":")
            self.sheet.merged.append((*_place(corners[0]), *_place(corners[-1])))
        elif tag in ("extLst", "dataValidations", "conditionalFormatting"):
            self.column = -1  # their formulas belong to no cell

    def _content(self, tag: str) -> None:
        if self.row >= self.height or self.column >= self.width:
            self.height, self.width = max(self.height, self.row + 1), max(self.width, self.column + 1)
            refuse_extent(self.sheet.name, self.height, self.width, self.cells_before)
        style = self.cell.get("s", "0")
        if code := self.styles.formats.get(style):
            self.sheet.formats[self.row, self.column] = code
        if style in self.styles.struck:
            self.sheet.struck.add((self.row, self.column))
        kind = self.cell.get("t")
        if tag == "f" or kind == "e" or (kind == "s" and self.strings.notable):  # only these need their text
            self.formula |= tag == "f"
            self.parser.EndElementHandler = self._end
        if tag != "f" and self.parser.EndElementHandler:
            self.value = ""
            self.parser.CharacterDataHandler = self._text

    def _mark(self, struck: int, raised: int) -> None:
        if struck and self.column >= 0:
            self.sheet.struck.add((self.row, self.column))
        elif raised and self.column >= 0:
            self.sheet.raised[self.row, self.column] += raised

    def _text(self, text: str) -> None:
        self.value = (self.value or "") + text

    def _end(self, tag: str) -> None:
        self.parser.CharacterDataHandler = None
        if tag.rpartition(":")[2] != "c":
            return
        kind, value = self.cell.get("t"), self.value and self.value.strip()
        empty = value is None or (not value and kind not in ("str", "inlineStr"))
        if kind == "e":
            shown = (value or "#N/A")[:20]
            self.sheet.unusable[self.row, self.column] = shown, error_value(shown)
        elif kind == "s" and value:
            self.strings.use(index := int(value))
            self._mark(self.strings.struck.get(index, 0), self.strings.raised.get(index, 0))
        elif self.formula and (empty or (self.stale and value == "0")):
            self.sheet.unusable[self.row, self.column] = "=?", UNCALCULATED
        self.formula, self.value, self.parser.EndElementHandler = False, None, None
