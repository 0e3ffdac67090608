"""What the cells of an xlsx workbook share: their styles, and their texts."""

import re
from xml.parsers import expat

from kitei.schedule.read.source import too_large
from kitei.schedule.read.workbooks.contents import damaged
from kitei.schedule.read.workbooks.number_formats import matters
from kitei.text import Text

MOST_UNPACKED = 128_000_000
TRUE = ("1", "true")
Attributes = dict[str, str]
# A workbook gives only the numbers of these formats. From 27 on they are East Asian and Thai.
_DATES = (*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59), *range(71, 82))
_BUILT_IN = {"9": "0%", "10": "0.00%", "67": "0%", "68": "0.00%"} | {str(n): "yyyy-mm-dd" for n in _DATES}
_STRIKE = re.compile(rb"""<(?:\w+:)?strike\b(?!\s+val=["'](?:0|false))""")
_RAISE = re.compile(rb"""<(?:\w+:)?vertAlign\s+val=["']su""")


def xml_parser() -> expat.XMLParserType:
    def no_entities(*_: object) -> None:
        raise damaged()

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler = no_entities
    parser.buffer_text = True
    return parser


def strikes(tag: str, attributes: Attributes) -> bool:
    return tag == "strike" and attributes.get("val") not in ("0", "false")


def _is_white(colour: Attributes) -> bool:
    plain_theme = colour.get("theme") == "0" and "tint" not in colour
    return plain_theme or colour.get("indexed") in ("1", "9") or colour.get("rgb", "")[-6:] == "FFFFFF"


class Styles:
    """By each style's number: its format where that matters, and whether it is struck through or unseen."""

    def __init__(self, elements: list[tuple[str, Attributes]]) -> None:
        codes, styles, section = dict(_BUILT_IN), [], ""
        font, struck, white = -1, set(), set()
        self.conditional_formats: dict[str, str] = {}
        self.conditionally_struck: set[str] = set()
        """Both by the numbers of the conditional styles."""
        conditional = -1
        for tag, attributes in elements:
            if tag in ("numFmts", "fonts", "fills", "cellStyleXfs", "cellXfs", "dxfs", "extLst"):
                section = tag
            elif (section, tag) == ("numFmts", "numFmt"):
                codes[attributes["numFmtId"]] = attributes["formatCode"]
            elif (section, tag) == ("fonts", "font"):
                font += 1
            elif section == "fonts" and strikes(tag, attributes):
                struck.add(str(font))
            elif (section, tag) == ("fonts", "color") and _is_white(attributes):
                white.add(str(font))
            elif (section, tag) == ("cellXfs", "xf"):
                styles.append(attributes)
            elif (section, tag) == ("dxfs", "dxf"):
                conditional += 1
            elif (section, tag) == ("dxfs", "numFmt"):
                self.conditional_formats[str(conditional)] = attributes["formatCode"]
            elif section == "dxfs" and strikes(tag, attributes):
                self.conditionally_struck.add(str(conditional))
        used = {str(n): codes.get(style.get("numFmtId", "0"), "General") for n, style in enumerate(styles)}
        self.formats = {number: code for number, code in used.items() if matters(code)}
        self.struck = {str(n) for n, style in enumerate(styles) if style.get("fontId", "0") in struck}
        unfilled = ((n, style) for n, style in enumerate(styles) if style.get("fillId", "0") == "0")
        self.unseen = {str(n) for n, style in unfilled if style.get("fontId", "0") in white}


class Strings:
    """The texts that need a second look, by their numbers."""

    def __init__(self, xml: bytes) -> None:
        starts = [item.start() for item in re.finditer(rb"<(?:\w+:)?si\b", xml)]
        spans = list(enumerate(zip(starts, [*starts[1:], len(xml)], strict=False)))
        self.lengths = {index: end - start for index, (start, end) in spans if end - start > 250}
        self.struck, self.raised = (
            {index: len(mark.findall(xml, *span)) for index, span in spans} if mark.search(xml) else {}
            for mark in (_STRIKE, _RAISE)
        )
        """How many runs of each kind a text has."""
        self.notable = bool(self.lengths or self.struck or self.raised)
        self.total = 0

    def use(self, index: int) -> None:
        """A text is stored once and unpacked for each cell that shows it, so a small file can be huge."""
        self.total += self.lengths.get(index, 0)
        if self.total > MOST_UNPACKED:
            raise too_large(Text("The workbook's text", "ブックの文字列"), self.total, MOST_UNPACKED)
