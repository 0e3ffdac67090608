"""Which statements belong to a list: those that are indented under it."""

from dataclasses import replace

from kitei.syntax.tree import Node


def nested(statements: list[Node]) -> list[Node]:
    """The same statements, each knowing the list that it stands under."""
    found: list[Node] = []
    under: list[Node] = []
    heading = None
    for node in statements:
        if heading and _indent(node) > _indent(heading):
            under.append(node)
            continue
        found += [*_placed(under, heading), node]
        heading, under = node if node.kind == "list" else None, []
    return found + _placed(under, heading)


def _placed(statements: list[Node], heading: Node | None) -> list[Node]:
    siblings = frozenset(node.name for node in statements if node.is_field)
    return [replace(node, within=heading.name, siblings=siblings) for node in statements if heading]


def _indent(node: Node) -> int:
    return len(node.span.source.text[node.span.line_start : node.span.start].expandtabs(4))
