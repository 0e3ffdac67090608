"""Checked formulas. Every node knows its type, and holds its operands in `args`."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from kitei.model.about import About, usual_symbol
from kitei.model.table import Table
from kitei.model.types import Type
from kitei.syntax.source import Span
from kitei.text import Text
from kitei.units.unit import Unit


@dataclass(frozen=True, eq=False)
class Formula:
    type: Type
    args: tuple["Formula", ...]

    def walk(self, into_functions: bool = True) -> Iterator["Formula"]:
        yield self
        for arg in self.args:
            yield from arg.walk(into_functions)
        if into_functions and isinstance(self, Call):
            yield from self.function.body.walk()


@dataclass(frozen=True, eq=False)
class Constant(Formula):
    value: float
    text: str
    """The number as its author wrote it, without its unit; or an option's name."""


@dataclass(frozen=True, eq=False)
class Reference(Formula):
    name: str
    part: str = ""
    """A group's count, layers or size."""
    assumed: Unit | None = None
    """In an empirical formula, the unit in which the value is taken as a bare number."""
    local: bool = False
    """A function's parameter, or the variable of `solve` or `integrate`."""
    item: str = ""
    """The variable of the aggregate whose item it reads. Without one, it reads the current item."""


@dataclass(frozen=True, eq=False)
class Apply(Formula):
    operation: str


@dataclass(frozen=True, eq=False)
class Comparison(Formula):
    relations: tuple[str, ...]

    def pairs(self) -> Iterator[tuple[Formula, str, Formula]]:
        return zip(self.args, self.relations, self.args[1:], strict=False)


@dataclass(frozen=True, eq=False)
class Membership(Formula):
    """`args[0] is (args[1], …)`."""

    negated: bool


@dataclass(frozen=True, eq=False)
class Logic(Formula):
    word: str


@dataclass(frozen=True, eq=False)
class Lookup(Formula):
    table: Table


@dataclass(frozen=True, eq=False)
class Call(Formula):
    function: "Function"


@dataclass(frozen=True, eq=False)
class Solve(Formula):
    """`args` are the bracket's two ends, then the equation's two sides."""

    variable: str


@dataclass(frozen=True, eq=False)
class Integral(Formula):
    """`args` are the two ends, then the integrand."""

    variable: str


@dataclass(frozen=True, eq=False)
class Aggregate(Formula):
    """`word(args[0] for variable in over if args[1])`, as it is written."""

    word: str
    over: str
    variable: str


@dataclass(frozen=True, eq=False)
class Gather(Formula):
    """An aggregate written out for one member's items. `args` are the terms, then any filters."""

    word: str
    over: str
    filtered: bool
    general: Aggregate
    """To be shown, never evaluated."""

    def entries(self) -> list[tuple[Formula, Formula | None]]:
        """Each term with its filter."""
        if not self.filtered:
            return [(term, None) for term in self.args]
        count = len(self.args) // 2
        return list(zip(self.args[:count], self.args[count:], strict=True))


AGGREGATES = ("sum", "mean", "min", "max", "count", "any", "all")


@dataclass(frozen=True, eq=False)
class Branch:
    value: Formula | None
    """None where the source gives no formula, so that the value must be given."""
    condition: Formula | None = None
    citation: Text = field(default_factory=Text)


@dataclass(frozen=True, eq=False)
class Body:
    """The right side of a definition. The first branch whose condition holds gives the value."""

    branches: tuple[Branch, ...]
    gives: Unit | None = None
    """The unit of an empirical formula's bare result."""

    @property
    def formulas(self) -> list[Formula]:
        return [part for branch in self.branches for part in (branch.condition, branch.value) if part]

    @property
    def assumed(self) -> list[Reference]:
        """One reference for each operand that an empirical formula takes as a bare number."""
        return list({n.name: n for n in self.walk(False) if isinstance(n, Reference) and n.assumed}.values())

    def walk(self, into_functions: bool = True) -> Iterator[Formula]:
        for formula in self.formulas:
            yield from formula.walk(into_functions)

    def rewritten(self, rewrite: Callable[[Formula], Formula]) -> "Body":
        branches = (
            Branch(b.value and rewrite(b.value), b.condition and rewrite(b.condition), b.citation)
            for b in self.branches
        )
        return Body(tuple(branches), self.gives)


@dataclass(frozen=True, eq=False)
class Function:
    name: str
    parameters: tuple[tuple[str, Type], ...]
    type: Type
    body: Body
    about: About
    span: Span
    home: str
    """The provision that defines it."""
    size: int
    """How many nodes it has once every call in it is expanded."""

    @property
    def symbol(self) -> str:
        return self.about.symbol or usual_symbol(self.name)


def names_read(nodes: Iterator[Formula]) -> tuple[str, ...]:
    names: dict[str, None] = {}
    for node in nodes:
        if isinstance(node, Reference) and not node.local:
            names[node.name] = None
        elif isinstance(node, Aggregate | Gather):
            names[node.over] = None
    return tuple(names)
