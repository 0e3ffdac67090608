"""What a value can be: a quantity, a count, yes or no, a choice, or a group such as 4-D19."""

from dataclasses import dataclass, field
from typing import Any, Literal

from kitei.model.operations import TIE
from kitei.units.registry import describe
from kitei.units.unit import ONE, Unit


@dataclass(frozen=True)
class Option:
    name: str
    aliases: tuple[str, ...] = field(default=(), compare=False)

    def label(self, lang: str) -> str:
        """The name, or in Japanese the first Japanese alias."""
        japanese = (alias for alias in self.aliases if any(char >= "\u3040" for char in alias))
        return next(japanese, self.name) if lang == "ja" else self.name


@dataclass(frozen=True)
class Choice:
    """Options in order. A chosen option is held as its position."""

    options: tuple[Option, ...]

    @property
    def names(self) -> list[str]:
        return [option.name for option in self.options]


@dataclass(frozen=True)
class Type:
    kind: Literal["quantity", "count", "truth", "choice", "group"]
    unit: Unit = ONE
    """The unit in which the value is shown. It is held in newtons and millimetres."""
    choice: Choice = field(default=Choice(()))

    @property
    def numeric(self) -> bool:
        return self.kind in ("quantity", "count")

    def matches(self, other: "Type") -> bool:
        if self.numeric and other.numeric:
            return self.unit.dimension == other.unit.dimension
        return self.kind == other.kind and self.choice == other.choice

    def __str__(self) -> str:
        if self.numeric:
            return describe(self.unit.dimension)[0]
        options = ", ".join(self.choice.names)
        return {"truth": "yes/no", "choice": f"one of {options}", "group": "a group"}[self.kind]


PLAIN = Type("quantity")
COUNT = Type("count")
TRUTH = Type("truth")

# A group is held as one number, so that it fits a column. Each part takes four decimal digits.
GROUP_BASE = 10_000
GROUP_PARTS = {"count": 1, "layers": GROUP_BASE, "size": GROUP_BASE**2}
NO_GROUP = 0.0
"""A group of none. It has a count, but no size."""


@dataclass(frozen=True)
class Bound:
    """One end of an input's valid domain: `> 0`."""

    relation: str
    value: float
    text: str


@dataclass(frozen=True)
class Plausible:
    """The sizes that anything built could have. Beyond them, a slip of a unit is likelier than the value."""

    low: float
    high: float

    def excludes(self, value: Any) -> Any:
        """Of a number, or of each in an array. No slip of a unit gives zero."""
        size = abs(value)
        return (size > self.high * (1 + TIE)) | ((size < self.low * (1 - TIE)) & (size != 0))
