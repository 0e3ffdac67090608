"""Whether the value stored with a formula is the one that Excel would show."""

from dataclasses import dataclass, field

from kitei.schedule.read.workbooks.contents import Area, Place, Sheet
from kitei.text import Text

UNCALCULATED = Text(
    "The formula has no calculated value. Open the workbook in Excel, recalculate and save it.",
    "数式の計算結果が保存されていません。Excel で開いて再計算し、保存してください。",
)
STALE = Text(
    "The workbook was saved without calculating, so the formula's value may be an old one. "
    "Set calculation to automatic in Excel, and save it.",
    "再計算せずに保存されたブックのため、数式の値が古いおそれがあります。"
    "Excel で計算方法を自動にして保存してください。",
)
UNCONFIRMED = Text(
    "Formulas were read at their stored values, which Excel may change when it next calculates",
    "数式は保存された値で読みました（Excel で再計算すると変わる場合があります）",
)


@dataclass(frozen=True)
class Calculation:
    """What a workbook says of its last calculation."""

    asked_for: bool = False
    """It is to be calculated on opening. Programs that cannot calculate say so, and store 0 or no text."""
    manual: bool = False
    on_saving: bool = True
    completed: bool = True
    skips_data_tables: bool = False


@dataclass
class Formulas:
    """The cells of a sheet that a formula fills."""

    cells: set[Place] = field(default_factory=set)
    valueless: set[Place] = field(default_factory=set)
    """Those with no stored value at all, as against a stored empty text."""
    arrays: list[Area] = field(default_factory=list)
    """Only the first cell of an array or a data table holds the formula. The others look typed."""
    data_tables: set[Place] = field(default_factory=set)
    spilling: set[Place] = field(default_factory=set)
    """The first cells of the arrays whose size is settled only by calculating them."""


def judge_formulas(sheet: Sheet, formulas: Formulas, calculation: Calculation) -> None:
    """Marks each cell whose formula's value cannot be used, or is in doubt."""
    stale = not calculation.completed or (calculation.manual and not calculation.on_saving)

    def fault(place: Place) -> Text | None:
        if place in formulas.valueless or (calculation.asked_for and sheet.value(*place) in (0, "")):
            return UNCALCULATED
        return STALE if stale or (calculation.skips_data_tables and place in formulas.data_tables) else None

    def mark(place: Place, why: Text | None) -> None:
        if why:
            sheet.unusable.setdefault(place, ("=?", why))
        elif calculation.asked_for or calculation.manual:
            sheet.doubts[place] = UNCONFIRMED

    for place in formulas.cells:
        mark(place, fault(place))
    for area in formulas.arrays:
        first = area[:2]
        whole = fault(first)
        for place in sheet.places(area):
            mark(place, whole or fault(place))
        if first in formulas.spilling and (whole or calculation.asked_for):
            for place in sheet.places(_room_to_spill(sheet, area)):
                if sheet.value(*place) == "":
                    mark(place, whole or UNCALCULATED)


def _room_to_spill(sheet: Sheet, area: Area) -> Area:
    """The area with the blank cells below it and to its right."""
    top, left, bottom, right = area
    while bottom + 1 < len(sheet.values) and sheet.value(bottom + 1, left) == "":
        bottom += 1
    while top < len(sheet.values) and sheet.values[top][right + 1 : right + 2] == [""]:
        right += 1
    return top, left, bottom, right
