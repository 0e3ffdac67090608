"""One pass through the XML of an xlsx sheet, for all that it says of its cells besides their values."""

import re

from kitei.schedule.read.grid import MOST_COLUMNS
from kitei.schedule.read.workbooks.contents import (
    UNSEEN,
    Area,
    Place,
    Sheet,
    damaged,
    error_value,
    refuse_extent,
)
from kitei.schedule.read.workbooks.formulas import Formulas
from kitei.schedule.read.workbooks.xlsx_styles_and_texts import (
    TRUE,
    Attributes,
    Strings,
    Styles,
    strikes,
    xml_parser,
)

_PLACE = re.compile(r"\$?([A-Za-z]{1,3})?\$?(\d{1,7})?")
_LAST_ROW, _LAST_COLUMN = 1_048_575, 16_383


class Scanner:
    def __init__(self, sheet: Sheet, styles: Styles, strings: Strings, cells_before: int) -> None:
        self.sheet, self.styles, self.strings, self.cells_before = sheet, styles, strings, cells_before
        self.formulas = Formulas()
        self.asks_for_calculation = False
        self.conditionally_struck: list[Area] = []
        self.height = self.width = 0
        self.parser = xml_parser()
        self.parser.StartElementHandler = self._start
        self._row = self._column = -1
        self._cell: Attributes = {}
        self._value: str | None = None
        self._conditioned: list[Area] = []

    def _start(self, tag: str, attributes: Attributes) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "c":
            self._cell = attributes
            self._row, self._column = (
                _place(attributes["r"]) if "r" in attributes else (self._row, self._column + 1)
            )
        elif tag in ("v", "is", "f") and self._column >= 0:
            self._content(tag, attributes)
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
            if _is_hidden(attributes, "ht"):
                self.sheet.hidden_rows.add(self._row)
        elif strikes(tag, attributes) or (tag == "vertAlign" and attributes.get("val") != "baseline"):
            self._mark(tag == "strike", tag == "vertAlign")  # in a text that is stored in its cell
        else:
            self._beside_the_cells(tag, attributes)

    def _beside_the_cells(self, tag: str, attributes: Attributes) -> None:
        if tag in ("extLst", "dataValidations", "conditionalFormatting"):
            self._column = -1  # their formulas belong to no cell
            self._conditioned = [_area(reference) for reference in attributes.get("sqref", "").split()]
        elif tag == "cfRule":
            look = attributes.get("dxfId", "")
            if code := self.styles.conditional_formats.get(look):
                self.sheet.conditional_formats += [(area, code) for area in self._conditioned]
            if look in self.styles.conditionally_struck:
                self.conditionally_struck += self._conditioned
        elif tag == "col" and _is_hidden(attributes, "width"):
            last = min(int(attributes["max"]), MOST_COLUMNS)
            self.sheet.hidden_columns.update(range(max(int(attributes["min"]) - 1, 0), last))
        elif tag == "mergeCell":
            self.sheet.merged.append(_area(attributes["ref"]))
        elif tag == "sheetView":
            self.sheet.hides_zeros |= attributes.get("showZeros", "1") not in TRUE
        elif tag == "sheetCalcPr":
            self.asks_for_calculation = attributes.get("fullCalcOnLoad") in TRUE

    def _content(self, tag: str, attributes: Attributes) -> None:
        place = self._row, self._column
        if self._row >= self.height or self._column >= self.width:
            self.height, self.width = max(self.height, self._row + 1), max(self.width, self._column + 1)
            refuse_extent(self.sheet.name, self.height, self.width, self.cells_before)
        style = self._cell.get("s", "0")
        if code := self.styles.formats.get(style):
            self.sheet.formats[place] = code
        if style in self.styles.struck:
            self.sheet.struck.add(place)
        if style in self.styles.unseen:
            self.sheet.doubts[place] = UNSEEN
        kind = self._cell.get("t")
        if tag == "f":
            self._formula(place, attributes)
        if tag == "f" or kind == "e" or (kind == "s" and self.strings.notable):  # only these need their text
            self.parser.EndElementHandler = self._end
        if tag != "f" and self.parser.EndElementHandler:
            self._value = ""
            self.parser.CharacterDataHandler = self._text

    def _formula(self, place: Place, attributes: Attributes) -> None:
        self.formulas.cells.add(place)
        if (kind := attributes.get("t")) in ("array", "dataTable") and "ref" in attributes:
            self.formulas.arrays.append((*place, *_area(attributes["ref"])[2:]))
            if kind == "dataTable":
                self.formulas.data_tables.add(place)
            elif "cm" in self._cell:
                self.formulas.spilling.add(place)

    def _mark(self, struck: int, raised: int) -> None:
        if struck and self._column >= 0:
            self.sheet.struck.add((self._row, self._column))
        elif raised and self._column >= 0:
            self.sheet.raised[self._row, self._column] += raised

    def _text(self, text: str) -> None:
        self._value = (self._value or "") + text

    def _end(self, tag: str) -> None:
        self.parser.CharacterDataHandler = None
        if tag.rpartition(":")[2] != "c":
            return
        place, kind = (self._row, self._column), self._cell.get("t")
        value = self._value and self._value.strip()
        if kind == "e":
            shown = (value or "#N/A")[:20]
            self.sheet.unusable[place] = shown, error_value(shown)
        elif kind == "s" and value:
            self.strings.use(index := int(value))
            self._mark(self.strings.struck.get(index, 0), self.strings.raised.get(index, 0))
        elif value is None or (not value and kind not in ("str", "inlineStr")):
            self.formulas.valueless.add(place)
        self._value, self.parser.EndElementHandler = None, None


def _is_hidden(attributes: Attributes, size: str) -> bool:
    return attributes.get("hidden") in TRUE or attributes.get(size) in ("0", "0.0")


def _area(reference: str) -> Area:
    corners = reference.split(":")
    return (*_place(corners[0], (0, 0)), *_place(corners[-1], (_LAST_ROW, _LAST_COLUMN)))


def _place(reference: str, edge: Place | None = None) -> Place:
    """With an `edge`, the reference may name a whole row or column, which reaches to there."""
    match = _PLACE.fullmatch(reference)
    if not match or not (edge or (match[1] and match[2])):
        raise damaged()
    row, column = edge or (0, 0)
    if match[1]:
        column = -1
        for char in match[1].upper():
            column = 26 * (column + 1) + ord(char) - ord("A")
    return int(match[2]) - 1 if match[2] else row, column
