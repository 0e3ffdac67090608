"""Which statements a provision needs, and in what order to check them."""

from collections.abc import Iterator

import networkx

from kitei.model.loading.scope import Scope
from kitei.model.provision import Step
from kitei.model.types import GROUP_PARTS
from kitei.syntax.source import Mistake
from kitei.syntax.tree import Node


def mentions(node: Node) -> Iterator[str]:
    """The statements that a statement or formula may read."""
    own = {name: f"{node.within}.{name}" for name in node.siblings}
    yield from [node.within] if node.within else []
    yield from (own.get(name, name) for name in _heads(node, frozenset(), {}))


def _heads(node: Node, bound: frozenset[str], items: dict[str, str]) -> Iterator[str]:
    """Each name up to its first dot. `items` has the list of each aggregate's variable."""
    if node.kind == "function":
        bound |= {parameter.name for parameter in node.all("parameter")}
    elif node.kind in ("solve", "integrate"):
        ends = node.children[1:3] if node.kind == "solve" else node.children[2:]
        yield from (name for end in ends for name in _heads(end, bound, items))
        bound |= {node.name}
    elif node.kind == "aggregate":
        _, variable, over = (word.text for word in node.all("NAME"))
        items = items | {variable: over}
        yield over
    elif node.kind in ("name", "call", "membership") or (node.kind == "binding" and len(node.children) == 1):
        for head, *rest in (word.text.split(".") for word in node.all("NAME")):
            if head in items and rest:
                yield f"{items[head]}.{rest[0]}"
                # A provision that is used with the whole list adds values to each item.
                yield from rest[:1] if rest[1:] and rest[1] not in GROUP_PARTS else ()
            elif head not in bound and head not in items:
                yield head
    for child in node.children:
        yield from _heads(child, bound, items)


def circular_uses(statements: dict[str, Node]) -> set[str]:
    """The uses whose bindings read their own values. Only their steps can tell whether that is a circle."""
    if not any(node.kind == "use" for node in statements.values()):
        return set()
    graph = _graph(statements, set())
    circles = (part for part in networkx.strongly_connected_components(graph) if len(part) > 1)
    names = {*networkx.nodes_with_selfloops(graph), *(name for circle in circles for name in circle)}
    return {name for name in names if statements[name].kind == "use"}


def _graph(statements: dict[str, Node], foreseen: set[str]) -> "networkx.DiGraph[str]":
    graph: networkx.DiGraph[str] = networkx.DiGraph()
    graph.add_nodes_from(statements)
    for name, node in statements.items():
        reads = list(mentions(node))
        if node.kind == "use" and not node.within:
            reads += [n for n, other in statements.items() if other.within in reads and other.is_field]
        graph.add_edges_from((read, name) for read in reads if read in statements and read not in foreseen)
        if node.kind == "exception" and (rule := node.all("NAME")[1].text) in statements:
            graph.add_edge(name, rule)
    return graph


def in_order(statements: dict[str, Node], scope: Scope, foreseen: set[str]) -> list[str]:
    """Each name after those it mentions, and otherwise as written. Cycles are reported and left out.

    What is `foreseen` can be read before its turn.
    """
    graph = _graph(statements, foreseen)
    position = {name: index for index, name in enumerate(statements)}
    for component in list(networkx.strongly_connected_components(graph)):
        first = min(component, key=position.__getitem__)
        if len(component) > 1 or graph.has_edge(first, first):
            cycle = [edge[0] for edge in networkx.find_cycle(graph.subgraph(component).reverse(), first)]
            with scope.reporting(statements[first]):
                chain = " → ".join([*cycle, cycle[0]][:12])
                spans = (statements[name].one("NAME").span for name in cycle[:6])
                raise Mistake(f"these depend on each other: {chain}", *spans, fix="use `solve` to iterate")
            scope.faulty |= component
            graph.remove_nodes_from(component)
    return list(networkx.lexicographical_topological_sort(graph, key=position.__getitem__))


def sort_steps(steps: dict[str, Step]) -> None:
    """Put each step after all that it reads, where statements alone could not."""
    position = {name: index for index, name in enumerate(steps)}
    edges = [(read, name) for name, step in steps.items() for read in step.reads]
    for read, name in edges:
        if read not in steps:
            fix = "it is an input that was bound, or a value that needs one that was not"
            raise Mistake(f"`{read}` is not a value of the used provision here", steps[name].span, fix=fix)
    if all(position[read] < position[name] for read, name in edges):
        return
    graph: networkx.DiGraph[str] = networkx.DiGraph(edges)
    graph.add_nodes_from(steps)
    if not networkx.is_directed_acyclic_graph(graph):
        cycle = [edge[0] for edge in networkx.find_cycle(graph.reverse())]
        chain, last = " → ".join([*cycle, cycle[0]][:12]), max(cycle, key=position.__getitem__)
        own = next((steps[name] for name in cycle if steps[name].replaced or not steps[name].inner), None)
        raise Mistake(
            f"these depend on each other: {chain}", (own or steps[last]).span, fix="use `solve` to iterate"
        )
    for name in list(networkx.lexicographical_topological_sort(graph, key=position.__getitem__)):
        steps[name] = steps.pop(name)
