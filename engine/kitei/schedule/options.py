"""What a user can say about a file, to settle what the file leaves open."""

from collections.abc import Mapping
from dataclasses import dataclass, field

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


@dataclass(frozen=True)
class Extra:
    """A numeric column that is not an input, such as a measured strength."""

    unit: Unit
    """The unit in which its numbers are wanted."""
    aliases: tuple[str, ...] = ()
    """Other headings that it may have."""
    label: Text = field(default_factory=Text)
