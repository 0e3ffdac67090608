"""A provision's statements before they are checked, and those that it takes from its document."""

import hashlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from kitei.model.loading.formulas.expressions import BUILT_IN_VALUES
from kitei.model.loading.ordering import mentions
from kitei.model.loading.scope import Scope
from kitei.model.loading.steps import READERS
from kitei.syntax.source import Mistake
from kitei.syntax.tree import Node

DEFINITIONS = (*READERS, "function", "use")
_OF_AN_ITEM = ("input", "let", "use", "condition", "exception", "require")

EVIDENCE = ("example", "specimens", "plot")


@dataclass
class Draft:
    """A provision's heading and the statements under it."""

    heading: Node
    statements: list[Node]

    def all(self, *kinds: str) -> list[Node]:
        return [statement for statement in self.statements if statement.kind in kinds]


def named(statements: Iterable[Node], scope: Scope) -> dict[str, Node]:
    found: dict[str, Node] = {}
    for node in statements:
        name = _name_of_require(node) if node.kind == "require" else node.name
        with scope.reporting(node):
            if "." in name or name in (*BUILT_IN_VALUES, "verdict", "missing"):
                raise Mistake(f"`{name}` cannot be the name of a statement", node.one("NAME").span)
            if node.within and node.is_field:
                if name == "id":
                    raise Mistake("every item already has an `id`, its label", node.one("NAME").span)
                name = f"{node.within}.{name}"
            if name in found and node.kind != "require":
                dated = any(each.find("since", "until") for each in (node, found[name]))
                fix = "end the earlier with `until`, on the day before the later's `from`" * dated
                spans = node.one("NAME").span, found[name].one("NAME").span
                raise Mistake(f"`{name}` is defined twice", *spans, fix=fix)
            found[name] = node
    return found


def is_includable(node: Node) -> bool:
    """A shared condition holds only in the provisions that name it."""
    return node.kind == "condition" and not node.within


def check_placement(node: Node) -> None:
    if node.within and node.kind not in _OF_AN_ITEM:
        fix = f"end the list `{node.within}` by indenting this no further than `list`"
        raise Mistake(f"`{node.parts[0].text}` cannot stand within a list", node.parts[0].span, fix=fix)


def _name_of_require(node: Node) -> str:
    """Made from its words, so that it stays the same when the text around it moves."""
    words = " ".join(token.text for token in node.children[0].tokens()) + node.within
    return f"require_{hashlib.sha256(words.encode()).hexdigest()[:6]}"


def own_statements(draft: Draft, conditions: dict[str, Node]) -> Iterator[Node]:
    """A shared condition stands where it is included, as if it were written there."""
    for node in draft.all(*DEFINITIONS, "include"):
        if node.kind == "include":
            yield from (conditions[w.text] for w in node.one("names").children if w.text in conditions)
        else:
            yield node


def borrowed_statements(
    shared: dict[str, Node], own: list[Node], defined: set[str], draft: Draft
) -> dict[str, Node]:
    """The shared statements that the provision mentions, and each shared `require` that it can test."""
    wanted = [name for node in own for name in mentions(node)]
    headline = (word.text for node in draft.all("result") for word in node.one("names").children)
    wanted += (name.partition(".")[0] for name in headline)
    reached = set()
    for name in wanted:
        if name in shared and name not in defined and name not in reached:
            reached.add(name)
            wanted += mentions(shared[name])
            wanted += (other for other, node in shared.items() if node.within == name)
    for name, node in shared.items():
        if (
            node.kind == "require"
            and not node.within
            and set(mentions(node)) & set(shared) <= reached | defined
        ):
            reached.add(name)
    return {name: node for name, node in shared.items() if name in reached}
