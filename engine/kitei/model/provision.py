"""A checked provision: its steps in the order of evaluation, and its evidence."""

import datetime
import operator
from dataclasses import dataclass, field, replace
from functools import cached_property, reduce
from typing import TYPE_CHECKING, Any, Literal

from kitei.model.about import About, usual_symbol
from kitei.model.evidence import Example, Plot, Specimens
from kitei.model.formula import (
    Body,
    Branch,
    Call,
    Constant,
    Formula,
    Function,
    Integral,
    Lookup,
    Solve,
    names_read,
)
from kitei.model.operations import RELATIONS
from kitei.model.sources.source_texts import SourceText
from kitei.model.table import Table
from kitei.model.types import TRUTH, Bound, Plausible, Type
from kitei.syntax.source import Span
from kitei.text import Text

if TYPE_CHECKING:
    import networkx

Role = Literal[
    "input", "demand", "reading", "list", "value", "applies",
    "limit", "rule", "confirm", "tested", "crosscheck", "exception", "require",
]  # fmt: skip
WARNING_ROLES = ("tested", "crosscheck")
INPUT_ROLES = ("input", "demand", "reading")
RULE_ROLES = ("rule", "confirm")
CHECK_ROLES = ("limit", *RULE_ROLES)
MOST_DATES_KEPT = 32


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
    """Made by Kitei, from a `when` or a used provision's domain. It is mentioned only if it does not hold."""
    exceptions: tuple[str, ...] = ()
    """For a rule, the exceptions that waive it."""
    plausible: Plausible | None = None
    under: tuple[str, ...] = ()
    """The `applies` steps that must all hold for it to apply. A `when` is one of them."""
    within: str = ""
    """The list of whose items each has this step. A list's own value is the number of its items."""
    label: str = ""
    """In an unrolled provision, the item that it belongs to."""
    copy_of: str = ""
    """The step that it was unrolled from."""
    replaced: "Step | None" = None
    """What stood here in the provision that a variant includes."""
    in_force: bool = True
    """An input of another edition is accepted, and nothing reads it."""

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
    def out_of_force(self) -> bool:
        """Whether it is the limit that stands for a day on which no edition holds."""
        return self.guard and self.role == "limit" and not self.reads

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
        return "." in self.short_name

    @property
    def declared(self) -> str:
        """Its name in the provision as written: `storeys.W` for `storeys[2].W`."""
        return self.copy_of or self.name

    @property
    def short_name(self) -> str:
        """That name without its list."""
        return self.declared.removeprefix(f"{self.within}.")

    @property
    def document(self) -> str:
        return self.home.partition(".")[0]

    @cached_property
    def reads(self) -> tuple[str, ...]:
        return (names_read(self.body.walk()) if self.body else ()) + self.exceptions + self.under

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
    kind: str = "paper"
    """Or `code`, for a text that has the force of law or of a standard."""
    texts: tuple[SourceText, ...] = ()
    """A document's, its own first. A provision has those of the others that it cites."""


@dataclass(frozen=True, eq=False)
class Edition:
    """A provision as it stands from one day until another, both included. None is an open end."""

    since: datetime.date | None
    until: datetime.date | None
    provision: "Provision"

    def holds_on(self, day: datetime.date) -> bool:
        return (self.since or day) <= day <= (self.until or day)


@dataclass(frozen=True, eq=False)
class Provision:
    name: str
    about: About
    span: Span
    steps: dict[str, Step]
    """Each after all that it reads."""
    inputs: dict[str, Step]
    """All that can be given, in the author's order. The inputs of a list's items are its `fields`."""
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
    editions: list[Edition] = field(default_factory=list)
    """From the earliest. Empty if nothing in it is dated."""
    date: datetime.date | None = None
    """The day that was asked for."""
    unrolled_from: "Provision | None" = None
    labels: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """Once unrolled, the items of each list."""

    @property
    def declared(self) -> "Provision":
        """The provision as written, before its lists were unrolled."""
        return self.unrolled_from or self

    @cached_property
    def lists(self) -> dict[str, Step]:
        return {name: step for name, step in self.inputs.items() if step.role == "list"}

    def fields(self, list_name: str) -> dict[str, Step]:
        """What can be given for each item of a list, by its short name."""
        steps = (step for step in self.declared.steps.values() if step.within == list_name and step.open)
        return {step.short_name: step for step in sorted(steps, key=lambda step: not step.required)}

    def when(self, step: Step) -> Formula | None:
        """The condition after the step's own `when`."""
        own = (self.steps[name] for name in step.under)
        return next((made.body.formulas[0] for made in own if made.guard and made.body), None)

    @property
    def every_edition(self) -> list["Provision"]:
        """From the earliest. It is its own only one if nothing in it is dated."""
        return [edition.provision for edition in self.editions] or [self]

    def on(self, day: datetime.date | None) -> "Provision":
        """The edition of that day. On a day that has none, every member is out of scope."""
        if day is None or day == self.date:
            return self
        if (dated := self._by_date.get(day)) is None:
            held = next((edition.provision for edition in self.editions if edition.holds_on(day)), None)
            dated = replace(held or (self._out_of_force(day) if self.editions else self), date=day)
            if len(self._by_date) < MOST_DATES_KEPT:
                self._by_date[day] = dated
        return dated

    @cached_property
    def _by_date(self) -> dict[datetime.date, "Provision"]:
        return {}

    def _out_of_force(self, day: datetime.date) -> "Provision":
        later = (edition for edition in self.editions if edition.since and edition.since > day)
        nearest = next(later, self.editions[-1]).provision
        first, last = self.editions[0].since or "", self.editions[-1].until or ""
        period = f" from {first}" * bool(first) + f" until {last}" * bool(last)
        why = Text(
            f"No edition at hand holds on {day}" + f"; they run{period}" * bool(period),
            f"{day} に適用される版は収録していない" + f"（収録は {first}〜{last}）" * bool(period),
        )
        name = "in_force" + "_" * ("in_force" in nearest.steps)
        never = Body((Branch(Constant(TRUTH, (), False, "no")),))
        limit = Step(name, "limit", TRUTH, About(why), self.span, self.name, name, never, guard=True)
        governed = tuple(nearest.having("value", *RULE_ROLES))
        # Nor can a text that is not in force exempt anything.
        steps = {name: replace(step, under=()) for name, step in nearest.steps.items()}
        return replace(nearest, steps={name: replace(limit, governs=governed)} | steps)

    @property
    def document(self) -> str:
        return self.name.partition(".")[0]

    def having(self, *roles: str) -> dict[str, Step]:
        return {name: step for name, step in self.steps.items() if step.role in roles and step.in_force}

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
