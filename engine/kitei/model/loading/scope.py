"""The names that a formula can see."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import date

from kitei.model.document import Document
from kitei.model.formula import Function
from kitei.model.provision import Step
from kitei.model.table import Table
from kitei.model.types import Choice, Type
from kitei.syntax.source import Mistake, Span
from kitei.syntax.tree import Node
from kitei.text import closest
from kitei.units.unit import Unit


class AlreadyReportedError(Exception):
    """A statement rests on one that has a mistake, which would only echo."""


@dataclass
class Scope:
    document: Document
    find_document: Callable[[str, Span], Document | None]
    mistakes: list[Mistake]
    faulty: set[str]
    """Names whose definitions have a mistake."""
    home: str = ""
    clause: str = ""
    steps: dict[str, Step] = field(default_factory=dict)
    functions: dict[str, Function] = field(default_factory=dict)
    tables: dict[str, Table] = field(default_factory=dict)
    choices: dict[str, Choice] = field(default_factory=dict)
    signs: dict[str, int] = field(default_factory=dict)
    declared: set[str] = field(default_factory=set)
    """Every name that the provision could use, built yet or not."""
    locals: dict[str, Type] = field(default_factory=dict)
    assumed: dict[str, Unit] = field(default_factory=dict)
    within: str = ""
    """The list whose current item can be read."""
    items: dict[str, str] = field(default_factory=dict)
    """The variable of each aggregate around the formula, and its list."""
    lapsed: dict[str, date] = field(default_factory=dict)
    """The names that only other editions define, with a day of this one."""

    def inside(self, list_name: str) -> "Scope":
        return replace(self, within=list_name)

    def step(self, name: str) -> Step | None:
        """An item's own name hides the provision's."""
        return self.steps.get(f"{self.within}.{name}") or self.steps.get(name)

    def could_mean(self, name: str) -> bool:
        return name in self.locals or name in self.declared or f"{self.within}.{name}" in self.declared

    def with_locals(self, names: dict[str, Type]) -> "Scope":
        return replace(self, locals=self.locals | names)

    def assuming(self, units: dict[str, Unit]) -> "Scope":
        return replace(self, assumed=units)

    def owner(self, name: str, span: Span) -> tuple[Document | None, str]:
        """The document that a name points into, and the name within it."""
        prefix, dot, rest = name.partition(".")
        if not dot or prefix == self.document.name:
            return self.document, rest or name
        return self.find_document(prefix, span), rest

    def table(self, name: str, span: Span) -> Table | None:
        if own := self.tables.get(name) or self.document.tables.get(name):
            return own
        document, own_name = self.owner(name, span)
        return document.tables.get(own_name) if document else None

    def choice(self, name: str, span: Span) -> Choice | None:
        document, own_name = self.owner(name, span)
        return self.choices.get(name) or (document.choices.get(own_name) if document else None)

    def unknown(self, what: str, name: str, span: Span, known: Iterable[str], fix: str = "") -> Exception:
        head = name.partition(".")[0]
        if self.faulty & {name, head, f"{self.within}.{head}", "*"}:
            return AlreadyReportedError()
        if day := self.lapsed.get(name):
            when = "before its first `from`" if day == date.min else f"on {day}"
            return Mistake(f"`{name}` is not defined {when}", span, fix="close the gap, or date this too")
        meant = closest(name, set(known) - {name})
        return Mistake(f"unknown {what} `{name}`", span, fix=f"did you mean `{meant}`?" if meant else fix)

    @contextmanager
    def reporting(self, statement: Node, name: str = "") -> Iterator[None]:
        """Note a statement's mistake and go on, so that one run finds them all."""
        try:
            yield
        except AlreadyReportedError:
            self.faulty.add(name)
        except Mistake as mistake:
            cited = next((node for node in statement.walk() if node.kind == "citation"), None)
            mistake.clause = f"{self.clause}, {cited.one('text').words().en}" if cited else self.clause
            self.mistakes.append(mistake)
            self.faulty.add(name)
