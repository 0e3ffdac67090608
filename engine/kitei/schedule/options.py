"""What a user can say about a file, to settle what the file leaves open."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, NamedTuple

from kitei.text import Text
from kitei.units.unit import Unit


@dataclass(frozen=True)
class Options:
    sheet: str | None = None
    mapping: Mapping[str, str] = field(default_factory=dict)
    """Column to input name. `id` picks the ids, and an empty name leaves the column unread."""
    units: Mapping[str, str] = field(default_factory=dict)
    """Input or column name to the unit of its bare numbers."""
    given: Mapping[str, object] = field(default_factory=dict)
    """Inputs that are the same for every member."""
    encoding: str | None = None
    decimal: str | None = None
    """The decimal mark: `point` or `comma`."""
    extra: Mapping[str, "Extra"] = field(default_factory=dict)
    """Numeric columns to read besides the inputs, by the name that `mapping` and `units` may use."""
    cases: tuple[str, ...] = ()
    """The columns that name a load case. With any, the rows that share an id are one member."""
    lists: Mapping[str, "ListFile"] = field(default_factory=dict)
    """By the name of each list. One that is not here is looked for in a sheet or a column of its name."""
    shown_in: Literal["si", "source"] | None = None
    """The units of the results. By default tables keep the source's, and traces follow what was typed."""


@dataclass(frozen=True)
class Extra:
    """A numeric column that is not an input, such as a measured strength."""

    unit: Unit
    """The unit in which its numbers are wanted."""
    aliases: tuple[str, ...] = ()
    """Other headings that it may have."""
    label: Text = field(default_factory=Text)


class ListFile(NamedTuple):
    """Where the items of a list are."""

    file: Path | None
    """None for the schedule's own workbook."""
    sheet: str | None = None

    @staticmethod
    def named(text: str, folder: Path = Path()) -> "ListFile":
        """From `FILE`, `FILE#SHEET` or `#SHEET`."""
        file, mark, sheet = text.rpartition("#")
        if not mark or os.path.lexists(folder / text):
            return ListFile(folder / text)
        return ListFile(folder / file if file else None, sheet)
