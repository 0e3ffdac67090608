"""A unit or a factor that stands apart from its column's heading, and would change the numbers below."""

import math
import re

from kitei.errors import InputError
from kitei.schedule.interpret.header_search import Layout
from kitei.schedule.interpret.headings import Vocabulary
from kitei.schedule.read.cell_text import is_unit, read_unit
from kitei.text import Text
from kitei.units.unit import Unit, fit

_FACTOR = re.compile(r"[(\[]?[×x] ?\d.*|[(\[](10\^.*|千|万|百万)[)\]]")
_LABEL = re.compile(r"^[(\[]?(単位|units?) ?:? ?|[)\]]$", re.IGNORECASE)


def refuse_rescaling(number: int, row: list[str], layout: Layout, vocabulary: Vocabulary) -> None:
    for name, column in layout.matching.columns.items():
        text, unit = "".join(row[column : column + 1]), layout.units.get(name)
        if text in ("", "1", "-", layout.matching.headings[column]) or vocabulary.find(text)[0]:
            continue
        stated = _LABEL.sub("", text).lstrip("([")
        expected = vocabulary.wanted[name].unit
        if expected and (_FACTOR.fullmatch(text) or (unit and _differs(stated, unit, expected))):
            why = Text(
                "Another unit or a factor stands here, and may hold for the members below. "
                "State it in the heading.",
                "別の単位か倍率が書かれており、以下の部材にかかるおそれがあります。見出しに書いてください。",
            )
            title = layout.matching.title(column)
            raise InputError(
                "conflicting_units", why.at(Text(f"row {number}, {title.en}", f"{number}行 {title.ja}"))
            )


def _differs(stated: str, unit: Unit, expected: Unit) -> bool:
    """A unit of another dimension is a note on other columns."""
    return is_unit(stated, expected) and not math.isclose(
        fit(read_unit(stated), expected).factor, fit(unit, expected).factor
    )
