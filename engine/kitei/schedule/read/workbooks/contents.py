"""What a sheet holds, whichever kind of workbook it is in, and why a cell or a workbook cannot be used."""

from collections import Counter
from dataclasses import dataclass, field

from kitei.errors import InputError
from kitei.schedule.read.grid import MOST_COLUMNS
from kitei.text import Text, quoted

MOST_CELLS = 5_000_000
Place = tuple[int, int]
Area = tuple[int, int, int, int]
"""Top, left, bottom and right, inclusive."""

DISGUISED = Text(
    "The cell's format hides the number or changes its size, sign or unit, so its value is in doubt.",
    "表示形式が数値を隠すか、桁、符号、単位のいずれかを変えているため、値が確定できません。",
)
STRUCK = Text("The cell is struck through, wholly or in part.", "セルの全体か一部に取り消し線があります。")
RAISED = Text(
    "The cell has a superscript or a subscript, which would be read as part of its value.",
    "上付きか下付きの文字があり、値の一部として読まれてしまいます。",
)
DATE = Text(
    "The cell holds a date or a time. Excel may have converted what was typed.",
    "セルが日付または時刻になっています。入力が Excel に変換された可能性があります。",
)
MERGED = Text(
    "The cell is merged with the one to its left, so it has no value of its own.",
    "左のセルと結合されているため、この列の値がありません。",
)
UNSEEN = Text(
    "Cells that look blank but hold a hidden zero or white text were read all the same",
    "空欄に見えますが、非表示の 0 か白い文字が入っており、そのまま読んだセルがあります",
)


def error_value(shown: str) -> Text:
    return Text(f"The cell shows the error {shown}.", f"セルがエラー {shown} になっています。")


@dataclass
class Sheet:
    """A sheet's values, and what else it says about them. Rows and columns count from 0."""

    name: str
    hidden: bool = False
    values: list[list[object]] = field(default_factory=list)
    from_1904: bool = False
    """Whether its dates count from 1904, and not from 1900."""
    hides_zeros: bool = False
    formats: dict[Place, str] = field(default_factory=dict)
    """Only the formats that matter."""
    conditional_formats: list[tuple[Area, str]] = field(default_factory=list)
    """Number formats that take the place of the cells' own under some condition."""
    unusable: dict[Place, tuple[str, Text]] = field(default_factory=dict)
    """Cells with no usable value: what to show for each, and why."""
    struck: set[Place] = field(default_factory=set)
    raised: Counter[Place] = field(default_factory=Counter)
    """How many superscripts and subscripts a cell has."""
    merged: list[Area] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    doubts: dict[Place, Text] = field(default_factory=dict)
    """Cells that can be used, but may not be what the engineer sees."""
    _visited: int = 0

    def value(self, row: int, column: int) -> object:
        """Empty text where there is none."""
        inside = row < len(self.values) and column < len(self.values[row])
        return self.values[row][column] if inside else ""

    def places(self, area: Area) -> list[Place]:
        """The cells of an area in the rows that hold anything, since it may reach to the sheet's end."""
        top, left, bottom, right = area
        rows = range(max(top, 0), min(bottom + 1, len(self.values)))
        columns = range(left, min(right + 1, len(self.values[top]) if top in rows else 0))
        self._visited += len(rows) * max(len(columns), 1)
        if self._visited > 4 * MOST_CELLS:
            why = Text(
                "Too many array formulas or conditional formats overlap. Save the sheet as CSV.",
                "配列数式か条件付き書式の重なりが多すぎます。シートを CSV で保存してください。",
            )
            raise InputError("too_large", why)
        filled = (row for row in rows if any(value != "" for value in self.values[row]))
        return [(row, column) for row in filled for column in columns]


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
