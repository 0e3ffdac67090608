"""A checked provision: its steps in the order of evaluation, and its evidence."""

import operator
from dataclasses import dataclass, field
from functools import cached_property, reduce
from typing import TYPE_CHECKING, Any, Literal

from kitei.model.about import About, usual_symbol
from kitei.model.evidence import Example, Plot, Specimens
from kitei.model.formula import Body, Call, Function, Integral, Lookup, Solve, names_read
from kitei.model.operations import RELATIONS
from kitei.model.table import Table
from kitei.model.types import Bound, Plausible, Type
from kitei.syntax.source import Span
from kitei.text import Text

if TYPE_CHECKING:
    import networkx

Role = Literal[
    "input", "demand", "reading", "value", "limit", "rule", "tested", "crosscheck", "exception", "require"
]
WARNING_ROLES = ("tested", "crosscheck")
INPUT_ROLES = ("input", "demand", "reading")
CHECK_ROLES = ("limit", "rule")


@dataclass(frozen=True, eq=False)
class Step:
    """One named thing in a provision: an input, a value or a condition."""

    name: str
    """A step of a used provision is named after the `use`: `shear.Qsu`."""
    role: Role
    type: Type
    about: About
    span: Span
    home: str
    """The provision that defines it, in full: `document.provision`."""
    own_name: str
    """Its name there."""
    body: Body | None = None
    """For an input, its default."""
    open: bool = False
    """Whether it can be given."""
    optional: bool = False
    bounds: tuple[Bound, ...] = ()
    governs: tuple[str, ...] = ()
    """For a limit, the steps that hold only within it."""
    for_named: bool = False
    """Whether the limit names what it governs, and so withholds it even if it reads it."""
    guard: bool = False
    """A limit made from a used provision's domain or `require`. It is mentioned only if it does not hold."""
    exceptions: tuple[str, ...] = ()
    """For a rule, the exceptions that waive it."""
    plausible: Plausible | None = None

    @property
    def symbol(self) -> str:
        return self.about.symbol or usual_symbol(self.own_name)

    def title(self, lang: str) -> str:
        """How a sentence names it. Its name is English, so Japanese takes its description if there is one."""
        return self.about.text.ja if lang == "ja" and self.about.text.ja else self.name

    @property
    def required(self) -> bool:
        return self.open and self.body is None and not self.optional

    @property
    def has_domain(self) -> bool:
        return bool(self.bounds) or self.type.kind == "count"

    def within_bounds(self, value: Any) -> Any:
        """Of a number, or of each in an array."""
        tests = (RELATIONS[bound.relation](value, bound.value) for bound in self.bounds)
        return reduce(operator.and_, tests, True)

    def admits(self, value: Any) -> Any:
        """Whether a computed number, or each of an array, lies in the domain."""
        whole = self.type.kind != "count" or (value >= 0) & RELATIONS["="]((value + 0.5) // 1, value)
        return whole & self.within_bounds(value)

    @property
    def inner(self) -> bool:
        """Whether it came with a `use`."""
        return "." in self.name

    @property
    def document(self) -> str:
        return self.home.partition(".")[0]

    @cached_property
    def reads(self) -> tuple[str, ...]:
        return (names_read(self.body.walk()) if self.body else ()) + self.exceptions

    @cached_property
    def definitions(self) -> list[Function | Table]:
        """The functions and tables that it calls on."""
        nodes = (n for n in (self.body.walk() if self.body else ()) if isinstance(n, Call | Lookup))
        return list(dict.fromkeys(n.function if isinstance(n, Call) else n.table for n in nodes))


@dataclass(frozen=True)
class Heading:
    """What a report says of a provision or a document that a result rests on."""

    name: str
    about: About
    authors: Text = field(default_factory=Text)
    edition: Text = field(default_factory=Text)
    link: str = ""


@dataclass(frozen=True, eq=False)
class Provision:
    name: str
    about: About
    span: Span
    steps: dict[str, Step]
    """Each after all that it reads."""
    inputs: dict[str, Step]
    """All that can be given, in the author's order."""
    results: tuple[str, ...]
    uses: tuple[str, ...]
    """The provisions that it uses or includes directly."""
    headings: dict[str, Heading]
    """Itself, its document, and every provision and document that it draws on."""
    digest: str
    """Of all the text that it rests on, apart from layout and comments."""
    examples: tuple[Example, ...] = ()
    specimens: tuple[Specimens, ...] = ()
    plots: tuple[Plot, ...] = ()

    @property
    def document(self) -> str:
        return self.name.partition(".")[0]

    def having(self, *roles: str) -> dict[str, Step]:
        return {name: step for name, step in self.steps.items() if step.role in roles}

    @cached_property
    def values(self) -> dict[str, Step]:
        """Its own values, without those of the provisions it uses."""
        return {name: step for name, step in self.having("value").items() if not step.inner}

    @cached_property
    def checks(self) -> dict[str, Step]:
        return self.having(*CHECK_ROLES)

    @cached_property
    def tables(self) -> list[Table]:
        return list(dict.fromkeys(node.table for node in self._nodes() if isinstance(node, Lookup)))

    @cached_property
    def functions(self) -> list[Function]:
        return list(dict.fromkeys(node.function for node in self._nodes() if isinstance(node, Call)))

    @cached_property
    def solves(self) -> bool:
        return any(isinstance(node, Solve) for node in self._nodes())

    @cached_property
    def integrates(self) -> bool:
        return any(isinstance(node, Integral) for node in self._nodes())

    def citation(self, step: Step) -> Text:
        """A step's own citation, or else that of the provision it belongs to."""
        return step.about.citation if step.about.citation.en else self.headings[step.home].about.citation

    def graph(self) -> "networkx.DiGraph[str]":
        """An edge leads from each step to those that read it."""
        import networkx

        graph: networkx.DiGraph[str] = networkx.DiGraph()
        graph.add_nodes_from(self.steps)
        graph.add_edges_from((read, name) for name, step in self.steps.items() for read in step.reads)
        return graph

    def _nodes(self) -> list[Any]:
        return [node for step in self.steps.values() if step.body for node in step.body.walk()]
