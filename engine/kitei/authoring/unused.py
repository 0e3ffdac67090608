"""Inputs that nothing reads, and definitions that no edition of any provision reaches."""

import re
from collections.abc import Iterator

from kitei.authoring.places import named
from kitei.model.document import Document
from kitei.model.evidence import Plot
from kitei.model.formula import Call, Formula, Lookup, names_read
from kitei.model.provision import Provision
from kitei.syntax.source import Mistake
from kitei.syntax.tree import STRING_OR_COMMENT, Node

DEFINITIONS = ("let", "condition", "exception", "table", "function", "require")
_TYPE_NAME = re.compile(r"(?::|\bof)\s*(?:\w+\.)?(\w+)")


class Usage:
    """The places of the statements that a library's provisions have, and of those that they read."""

    def __init__(self, library: list[Document]) -> None:
        self._had: set[tuple[str, int]] = set()
        self._read: set[tuple[str, int]] = set()
        for provision in (each for document in library for each in document.provisions.values()):
            drawn = [node for plot in provision.plots for formula in _drawn(plot) for node in formula.walk()]
            for edition in provision.every_edition:
                self._add(edition, drawn)
        texts = (re.sub(STRING_OR_COMMENT, "", source.text) for each in library for source in each.sources)
        self._types = {word for text in texts for word in _TYPE_NAME.findall(text)}

    def unused(self, statements: list[Node]) -> Iterator[Mistake]:
        # A document of tables alone is there for others to use.
        for_others = all(node.kind != "provision" for node in statements)
        for node in statements:
            name, span = named(node)
            if node.kind in ("input", "list") and node.span.place not in self._read:
                fix = "use it in a formula or a check, or remove it"
                yield Mistake(f"nothing reads the {node.kind} `{name}`", span, fix=fix)
            elif self._unreached(node) and not (for_others and node.kind in ("choice", "table")):
                yield Mistake(f"no provision uses `{name}`", span, fix="use it, or remove it")

    def _unreached(self, node: Node) -> bool:
        if node.kind == "choice":
            return node.name not in self._types
        return node.kind in DEFINITIONS and node.span.place not in self._had

    def _add(self, edition: Provision, drawn: list[Formula]) -> None:
        steps = edition.steps
        names = {name for step in steps.values() if step.role != "require" for name in step.reads}
        names |= steps.keys() & names_read(iter(drawn))
        names |= {steps[name].within for name in names if steps[name].within}
        names |= {step.within for step in edition.checks.values() if step.within}
        self._read |= {steps[name].span.place for name in names}
        tables = [*edition.tables, *(node.table for node in drawn if isinstance(node, Lookup))]
        functions = [*edition.functions, *(node.function for node in drawn if isinstance(node, Call))]
        self._had |= {each.span.place for group in (steps.values(), tables, functions) for each in group}


def _drawn(plot: Plot) -> list[Formula]:
    return [*plot.curves, plot.low, plot.high, *filter(None, [plot.along]), *(plot.marking or ())]
