"""What shows that a provision is right: printed examples, test specimens and plots."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from kitei.model.about import About
from kitei.model.formula import Formula
from kitei.model.types import Type
from kitei.syntax.source import Span
from kitei.text import Text


@dataclass(frozen=True)
class Expectation:
    name: str
    span: Span
    word: str = ""
    """A verdict, a status or an option, where no number is expected."""
    value: float = 0.0
    tolerance: float = 0.0
    misprint: Text | None = None
    """Why the printed value is known to be wrong."""
    item: int | None = None
    """For a value of each item of a list, the position of the one that is meant, from 0."""


@dataclass(frozen=True)
class Example:
    name: str
    about: About
    span: Span
    given: dict[str, Any]
    """Each input as text; a list as a list of such dictionaries."""
    expectations: tuple[Expectation, ...]
    on: date | None = None


@dataclass(frozen=True)
class Specimens:
    file: str
    """The name of a CSV file beside the provision."""
    table: str
    """That file's text."""
    measure: str
    given: dict[str, str]
    about: About


@dataclass(frozen=True)
class Plot:
    curves: tuple[Formula, ...]
    against: str
    """The value on the horizontal axis, if it is not the variable itself."""
    variable: str
    """An input, which is swept; or else a local name that the curves read."""
    type: Type
    low: Formula
    high: Formula
    example: Example
    about: About
    along: Formula | None = None
    """The horizontal axis, if it is a formula and not the name of a value."""
    marking: tuple[Formula, Formula] | None = None
    """The member's own point, up and then across. One that reads a list's values is a point for each item."""
    over: str = ""
    """The list whose items are the points. Then the curves and `along` read the current item."""
