"""The verdicts and some values of many members, by the form."""

import functools
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from kitei.compile.form import Program, Register
from kitei.compile.lowering.outputs import Lowering
from kitei.compile.numpy.calls import Call, Rows
from kitei.compile.numpy.kernels import Array
from kitei.compile.numpy.planning import Known, Planner
from kitei.compile.numpy.running import run
from kitei.compile.numpy.sources import Source
from kitei.evaluate.many.columns import ColumnReader
from kitei.evaluate.many.lists import ABSENT, ListReader, Reader, alike_in_length
from kitei.model.provision import Provision

_Places = Callable[[Any], Any] | None


def check_usual(
    provision: Provision,
    readers: Mapping[str, Reader],
    verdicts: Array,
    values: Mapping[str, Array],
    missed: set[str],
) -> Array:
    """Fills in the verdicts, the values, and the inputs that any member misses.

    Returns the rows that are left for the evaluator.
    """
    lists = {name: reader for name, reader in readers.items() if isinstance(reader, ListReader)}
    columns = [reader for reader in readers.values() if isinstance(reader, ColumnReader)]
    columns += (field for reader in lists.values() for field in reader.fields)
    sources = [source for source in map(Source, columns) if not source.is_blank]
    sometimes = {source.step.name for source in sources if source.has_blanks}
    sometimes |= {name for name, reader in lists.items() if (reader.column.counts == ABSENT).any()}
    given = frozenset(lists).union(source.step.name for source in sources)
    unsigned = frozenset(source.step.name for source in sources if source.unsigned)
    program = _program(provision, given, frozenset(sometimes), unsigned, tuple(values))
    left = np.zeros(len(verdicts), bool)
    with np.errstate(all="ignore"):
        for lengths, rows in alike_in_length(lists, range(len(verdicts))):
            shape = _Shape(lists, lengths)
            for source in sources:
                shape.read(source)
            found = shape.outputs(program)
            shape.store(found["verdict"][""], verdicts)
            shape.leave(found["unusual"][""])
            shape.store(shape.left, left)
            for name, misses in found["missed"].items():
                shape.note(misses, functools.partial(missed.add, name))
            for name, whole in values.items():
                shape.store(found["numbers"][name], whole, provision.steps[name].within)
            run(shape.planner.calls.values(), shape.stores, rows)
    for reader in lists.values():
        left |= reader.too_long
    return np.flatnonzero(left)


@functools.lru_cache(maxsize=64)
def _program(
    provision: Provision,
    given: frozenset[str],
    sometimes: frozenset[str],
    unsigned: frozenset[str],
    values: tuple[str, ...],
) -> Program:
    lowering = Lowering(provision, given, sometimes, unsigned)
    return lowering.program({"verdict": None, "numbers": values, "missed": None})


class _Shape:
    """The plan for the members whose lists have these lengths."""

    def __init__(self, lists: Mapping[str, ListReader], lengths: Mapping[str, int]) -> None:
        self._lists, self._lengths = lists, lengths
        self.planner = Planner()
        self.left: Known = False
        self.stores: list[Call] = []
        self._inputs: dict[tuple[str, str], Known] = {}
        for name, length in lengths.items():
            given = self.planner.call(_is_given, (lists[name].column.counts, Rows), bool, name)
            self._inputs |= {("input", name): float(length), ("given", name): bool(length) or given}

    def read(self, source: Source) -> None:
        name, within = source.step.name, source.step.within
        read = [source.read(self.planner, places) for places in self._places(within)]
        for _, _, left in read:
            self.leave(left)
        for part, op in enumerate(("input", "given")):
            self._inputs[op, name] = [item[part] for item in read] if within else read[0][part]

    def leave(self, rows: Known) -> None:
        self.left = self.planner.apply("or", self.left, rows)

    def note(self, holds: Known, noted: Callable[[], None]) -> None:
        """Calls `noted` if it holds in any row that is not left."""
        holds = self.planner.apply("and", holds, self.planner.apply("not", self.left))
        if holds is not False:
            self.stores.append(self.planner.call(_note, (self.planner.array(holds), noted), bool))

    def outputs(self, program: Program) -> dict[str, dict[str, Known]]:
        known: dict[Register, Known] = {}
        self.planner.run(program.instructions, self._inputs, known)
        return {
            topic: {name: known[register] for name, register in registers.items()}
            for topic, registers in program.outputs.items()
        }

    def store(self, found: Known, whole: Array, within: str = "") -> None:
        for value, places in zip(found if within else [found], self._places(within), strict=True):
            args = (self.planner.array(value), whole, places, Rows)
            self.stores.append(self.planner.call(_store, args, bool, object()))

    def _places(self, within: str) -> list[_Places]:
        """For each item of a list, where a block's members have it."""
        if not within:
            return [None]
        return [
            functools.partial(_item_places, self._lists[within].column.starts, position)
            for position in range(self._lengths.get(within, 0))
        ]


def _item_places(starts: Array, position: int, rows: Any) -> Array:
    places: Array = starts[rows] + position
    return places


def _is_given(counts: Array, rows: Any, out: Array) -> None:
    np.not_equal(counts[rows], ABSENT, out)


def _note(holds: Any, noted: Callable[[], None], _: Array) -> None:
    if np.any(holds):
        noted()


def _store(value: Any, whole: Array, places: _Places, rows: Any, _: Array) -> None:
    whole[places(rows) if places else rows] = value
