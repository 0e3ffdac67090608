"""Lists of any length. One item stands for all, and its terms depend on a variable: its position."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from kitei.compile.lowering import ranges
from kitei.compile.lowering.gaps import bit_by_bit
from kitei.compile.lowering.terms import Graph, Term, is_truth, range_of
from kitei.evaluate.arithmetic.rows import Mask, Value, both
from kitei.model.formula import Formula, Reference
from kitei.model.lists import MOST_ITEMS
from kitei.model.provision import CHECK_ROLES, Provision, Step
from kitei.model.unrolling import Writer, written_out

ANY_ITEM = "*"


def with_one_item(provision: Provision) -> Provision:
    """Each check of an item is followed by the one that stands in for it if there are no items."""
    if not provision.lists:
        return provision
    return written_out(provision, _AnyItem(provision, dict.fromkeys(provision.lists, (ANY_ITEM,))))


class _AnyItem(Writer):
    def copies(self, step: Step) -> Iterator[Step]:
        yield from super().copies(step)
        if step.within and step.role in CHECK_ROLES:
            yield from self.stand_in(step)

    def formula(self, node: Formula, items: Mapping[str, str], repeated: bool = False) -> Formula:
        written = super().formula(node, items, repeated)
        if isinstance(node, Reference) and isinstance(written, Reference):
            return replace(written, item=node.item)
        return written


class Items:
    """Loops over the items of a member's lists."""

    def __init__(self, graph: Graph, lengths: Mapping[str, Value]) -> None:
        self.graph, self.lengths = graph, lengths

    def position(self, over: str, depth: int = 0) -> Term:
        """At depth 0 that of the item whose step is meant. An aggregate's lies deeper."""
        return self.graph.term("variable", data=(over, depth), within=ranges.Range(0.0, MOST_ITEMS))

    def each(self, position: Term, value: Value) -> Term:
        if type(value) is Term and value.op == "at" and value.args[1] is position:
            array: Term = value.args[0]
            if position.number not in array.free:
                return array
        array = self.graph.loop("each", [self.lengths[position.data[0]]], position, [value])
        array.range = range_of(value)
        return array

    def at(self, array: Term, position: Term) -> Term:
        return self.graph.term("at", array, position, truth=array.truth, within=array.range)

    def moved(self, value: Value, source: Term, target: Term) -> Value:
        """What the item at `source` has, as the one at `target` has it. It is worked out once for each."""

        def move(part: Value) -> Value:
            return self.at(self.each(source, part), target) if _varies(part, source) else part

        return bit_by_bit(move, value)

    def fold(self, word: str, position: Term, value: Value) -> Term:
        low, high = range_of(value)
        within = ranges.spanning([min(low, 0) * MOST_ITEMS, max(high, 0) * MOST_ITEMS])
        array = self.each(position, value)
        return self.graph.term(
            word, array, truth=is_truth(value), within=within if word == "sum" else ranges.UNKNOWN
        )

    def some(self, position: Term, found: Value) -> Value:
        """Whether a truth holds for any item; or the gaps of them all."""

        def of_any(mask: Mask) -> Mask:
            if _varies(mask, position):
                return self.fold("any", position, mask)
            return both(self.lengths[position.data[0]] > 0, mask)

        return bit_by_bit(of_any, found)

    def of_any(self, step: Step, found: Value, seen_from: Step | None = None) -> Value:
        """What is found for any copy of a step. Seen from an item, its own list has that item alone."""
        if not step.within or (
            seen_from and (seen_from.within, seen_from.label) == (step.within, step.label)
        ):
            return found
        if step.label:
            return self.some(self.position(step.within), found)
        return bit_by_bit(lambda mask: both((self.lengths[step.within] > 0) ^ True, mask), found)

    def kept(self, step: Step, value: Value) -> Value:
        """The same, from an array, so that every loop that reads it need not work it out again."""
        if not step.label:
            return value
        return self.moved(value, self.position(step.within), self.position(step.within))


def _varies(value: Value, position: Term) -> bool:
    return type(value) is Term and position.number in value.free
