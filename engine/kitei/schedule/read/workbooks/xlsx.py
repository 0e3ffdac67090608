"""An xlsx workbook. Calamine reads the values; the XML is read for what calamine leaves out.

That is number formats, struck text, error values, formulas, merged cells and hidden rows, and also each
sheet's extent, which must be known before calamine sets aside memory for all of it.
"""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import replace
from xml.parsers import expat

from python_calamine import CalamineError, CalamineWorkbook

from kitei.errors import InputError
from kitei.schedule.read.source import too_large
from kitei.schedule.read.workbooks.contents import Sheet, damaged
from kitei.schedule.read.workbooks.formulas import Calculation, judge_formulas
from kitei.schedule.read.workbooks.xlsx_cells import Scanner
from kitei.schedule.read.workbooks.xlsx_styles_and_texts import (
    MOST_UNPACKED,
    TRUE,
    Attributes,
    Strings,
    Styles,
    xml_parser,
)
from kitei.text import Text

_STRINGS, _STYLES = "xl/sharedstrings.xml", "xl/styles.xml"
_MALFORMED = (LookupError, ValueError, OverflowError, EOFError, RuntimeError, OSError)
_MAYBE_STRUCK = Text(
    "A conditional format may strike these cells through, and they were read all the same",
    "条件付き書式で取り消し線が付く場合のあるセルですが、そのまま読みました",
)


def xlsx_sheets(data: bytes, only: Callable[[str], bool]) -> list[Sheet]:
    """Every worksheet; those that `only` does not want are left empty."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(part.file_size for part in archive.infolist() if "/media/" not in part.filename)
            if unpacked > MOST_UNPACKED:
                raise too_large(Text("Unpacked, the workbook", "展開したブック"), unpacked, MOST_UNPACKED)
            sheets, scanners, calculation = _scan(archive, only)
        _read_values(_without_styles(data), [scanner.sheet for scanner in scanners])
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, expat.ExpatError, CalamineError, *_MALFORMED):
        raise damaged() from None
    for scanner in scanners:
        sheet, asked = scanner.sheet, calculation.asked_for or scanner.asks_for_calculation
        judge_formulas(sheet, scanner.formulas, replace(calculation, asked_for=asked))
        for area in scanner.conditionally_struck:
            sheet.doubts |= dict.fromkeys(sheet.places(area), _MAYBE_STRUCK)
    return sheets


def _read_values(file: io.BytesIO, sheets: list[Sheet]) -> None:
    try:
        with CalamineWorkbook.from_filelike(file) as workbook:
            for sheet in sheets:
                rows = workbook.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
                sheet.values = [list(row) for row in rows]
    except BaseException as error:
        if type(error).__name__ == "PanicException":  # Rust's, which is no Exception and cannot be imported
            raise damaged() from None
        raise


def _without_styles(data: bytes) -> io.BytesIO:
    """So that calamine gives dates as numbers. It misses some kinds of date, and panics at others."""
    file = io.BytesIO(data)
    with zipfile.ZipFile(file, "a") as archive:
        for part in archive.infolist():
            if _part_name(part.filename) == _STYLES:
                part.filename = "unused"
        archive.comment = b""  # which has the list of parts written again, and nothing else
    file.seek(0)
    return file


def _part_name(name: str) -> str:
    return name.replace("\\", "/").lower()


def _scan(
    archive: zipfile.ZipFile, only: Callable[[str], bool]
) -> tuple[list[Sheet], list[Scanner], Calculation]:
    parts = {_part_name(name): name for name in archive.namelist()}
    if "xl/workbook.xml" not in parts:
        why = Text(
            "This kind of file is not read. Save it as xlsx or CSV.",
            "この形式のファイルは読めません。xlsx か CSV で保存してください。",
        )
        raise InputError("unknown_format", why)

    def elements(part: str) -> list[tuple[str, Attributes]]:
        found: list[tuple[str, Attributes]] = []
        parser = xml_parser()
        parser.StartElementHandler = lambda tag, attributes: found.append(
            (tag.rpartition(":")[2], attributes)
        )
        if part in parts:
            parser.Parse(archive.read(parts[part]), True)
        return found

    book = elements("xl/workbook.xml")
    targets = {a["Id"]: _target(a["Target"]) for _, a in elements("xl/_rels/workbook.xml.rels") if "Id" in a}
    styles = Styles(elements(next((part for part in targets.values() if "styles" in part), _STYLES)))
    strings = Strings(archive.read(parts[_STRINGS]) if _STRINGS in parts else b"")
    from_1904 = any(tag == "workbookPr" and a.get("date1904") in TRUE for tag, a in book)
    sheets, scanners, cells = [], [], 0
    for attributes in (attributes for tag, attributes in book if tag == "sheet"):
        target = targets.get(next((v for k, v in attributes.items() if k.endswith(":id")), ""), "")
        if not target or re.search("(chart|dialog|macro)sheets/", target):
            continue
        hidden = attributes.get("state", "visible") != "visible"
        sheets.append(Sheet(attributes["name"], hidden, from_1904=from_1904))
        if only(sheets[-1].name):
            scanners.append(scanner := Scanner(sheets[-1], styles, strings, cells))
            with archive.open(parts[target]) as xml:
                scanner.parser.ParseFile(xml)
            cells += scanner.height * scanner.width
    return sheets, scanners, _calculation(next((a for tag, a in book if tag == "calcPr"), {}))


def _target(target: str) -> str:
    part = target if target.startswith("xl/") else posixpath.normpath(posixpath.join("/xl", target))
    return _part_name(part).lstrip("/")


def _calculation(settings: Attributes) -> Calculation:
    return Calculation(
        asked_for=settings.get("fullCalcOnLoad") in TRUE or settings.get("calcId") == "0",
        manual=settings.get("calcMode") == "manual",
        on_saving=settings.get("calcOnSave", "1") in TRUE,
        completed=settings.get("calcCompleted", "1") in TRUE,
        skips_data_tables=settings.get("calcMode") == "autoNoTable",
    )
