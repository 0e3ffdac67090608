"""Many members, checked against one provision."""

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kitei.compile.numpy.checking import check_usual
from kitei.errors import InputError
from kitei.evaluate.arithmetic.numerics import TOLERANCE
from kitei.evaluate.arithmetic.rows import Mask, Value, where
from kitei.evaluate.inputs import input_named
from kitei.evaluate.many.blocks import Details, blocks
from kitei.evaluate.many.columns import Column, ColumnReader
from kitei.evaluate.many.lists import ListColumn, ListReader, Reader
from kitei.evaluate.member import Member, check_member
from kitei.evaluate.plan import plan_of
from kitei.evaluate.utilisation import governing
from kitei.evaluate.verdict import INVALID, NOT_NEEDED, VERDICTS, Verdict
from kitei.model.provision import Provision
from kitei.model.unrolling import copies
from kitei.text import Text

FEWEST_LOWERED = 30_000
"""The evaluator checks fewer members than this sooner than a provision is lowered, unless it iterates."""
_Found = tuple[NDArray[np.uint8], dict[str, NDArray[np.float64]], list[Details] | None]


class Coded(NamedTuple):
    """A column of words, as each row's place among a few labels."""

    codes: NDArray[np.intp]
    labels: list[str]


def check_columns(
    provision: Provision, columns: Mapping[str, Column | ListColumn], detailed: bool = True
) -> "Members":
    """A bad cell makes its row invalid. A fault of a whole column raises InputError.

    Storing every value costs more than computing it. Unless `detailed`, only verdicts and headline
    values are kept, and the rest is computed again if it is asked for.
    """
    lengths = {name: len(column) for name, column in columns.items()}
    if len(set(lengths.values())) > 1:
        listed = ", ".join(f"{name} {length}" for name, length in lengths.items())
        why = Text(f"The columns differ in length: {listed}.", f"列の長さが揃っていません（{listed}）。")
        raise InputError("uneven_columns", why)
    return Members(provision, dict(columns), detailed)


class Members:
    def __init__(self, provision: Provision, columns: dict[str, Column | ListColumn], detailed: bool) -> None:
        self.provision, self._all_columns = provision, columns
        self.columns = {name: column for name, column in columns.items() if isinstance(column, Column)}
        self.lists = {name: column for name, column in columns.items() if isinstance(column, ListColumn)}
        self.size = max(map(len, columns.values()), default=0)
        self.missed: set[str] = set()
        """The inputs that any member misses."""
        self.verdicts, self._values, self._kept = self._check(provision.results, detailed)
        """`verdicts` has each row's place in VERDICTS."""
        self._asked_again = False

    def __len__(self) -> int:
        return self.size

    @cached_property
    def counts(self) -> dict[Verdict, int]:
        """The verdicts that occur, from the worst."""
        counts = {v: int(np.count_nonzero(self.verdicts == code)) for code, v in enumerate(VERDICTS)}
        return {verdict: count for verdict, count in counts.items() if count}

    def values(self, name: str) -> NDArray[np.float64]:
        """One of `provision.values` in its own unit, or a choice's code. NaN where there is none to give.

        A value of a list's items has an entry for each item, member after member.
        """
        if name not in self._values:  # who asks for a second is likely to want the rest
            self._check_again(self.provision.values if self._asked_again else [name], detailed=False)
            self._asked_again = True
        return self._values[name].copy()

    def statuses(self, check: str) -> NDArray[np.uint8]:
        """Each row's place in STATUSES."""
        return self._gather(lambda block: block.statuses[check], np.uint8, NOT_NEEDED)

    def item_statuses(self, check: str) -> NDArray[np.uint8]:
        """Each item's place in STATUSES, member after member."""
        starts = self._starts(self.provision.steps[check].within)
        whole = np.full(starts[-1], NOT_NEEDED, np.uint8)
        for block in self._details():
            for position, status in enumerate(block.item_statuses.get(check, ())):
                whole[starts[:-1][block.rows] + position] = where(block.invalid, NOT_NEEDED, status)
        return whole

    def governing(self) -> Coded:
        return Coded(self._governing[0] + 1, ["", *self.provision.checks])

    def utilisation(self, rule: str | None = None) -> NDArray[np.float64]:
        """That of a rule, or of each row's governing check. NaN where there is none."""
        return (
            self._gather(lambda block: block.ratios[rule], np.float64, np.nan) if rule else self._governing[1]
        )

    def missing(self) -> Coded:
        bits = plan_of(self.provision).declared_bits
        return _named_bits(self._gather(lambda block: block.missing, np.int64, 0), bits)

    def warnings(self) -> Coded:
        """Each row's implausible inputs, and the tested ranges and cross-checks that it does not meet."""
        of_items = [name for name, step in self.provision.steps.items() if step.within and step.plausible]
        return self._named_masks([*of_items, *plan_of(self.provision).warnings], lambda block: block.warnings)

    def other_readings(self) -> Coded:
        """The readings under whose other option each row's verdict would change."""
        return self._named_masks(plan_of(self.provision).readings, lambda block: block.other_readings)

    def member(self, row: int, id: str | None = None) -> Member:
        """Raises the row's InputError if it is invalid."""
        member = check_member(
            self.provision, {name: c.entry(row) for name, c in self._all_columns.items()}, id
        )
        if member.verdict != VERDICTS[self.verdicts[row]]:
            raise _changed()
        return member

    def error(self, row: int) -> InputError | None:
        try:
            if self.verdicts[row] == INVALID:
                self.member(row)
        except InputError as error:
            return error
        return None

    def _starts(self, list_name: str) -> NDArray[np.intp]:
        return self.lists[list_name].starts if list_name in self.lists else np.zeros(self.size + 1, np.intp)

    def _check(self, wanted: Collection[str], detailed: bool) -> _Found:
        """By the form where that pays. The evaluator takes the rows that it leaves, and gives the details."""
        provision, verdicts = self.provision, np.empty(self.size, np.uint8)
        values = {
            name: np.full(self._starts(step.within)[-1], np.nan) if step.within else np.empty(self.size)
            for name, step in provision.values.items()
            if detailed or name in wanted
        }
        readers = {name: _reader(provision, name, column) for name, column in self._all_columns.items()}
        fewest = max(FEWEST_LOWERED // 10 ** (provision.solves + provision.integrates), 1)
        by_form = not detailed and self.size >= fewest
        rows = check_usual(provision, readers, verdicts, values, self.missed) if by_form else range(self.size)
        kept = []
        with np.errstate(all="ignore"):
            for block in blocks(provision, readers, rows):
                verdicts[block.rows] = block.verdict
                self.missed.update(block.missed())
                for name, whole in values.items():
                    within = provision.steps[name].within
                    for position, copy in enumerate(copies(block.run.provision, name)):
                        places = self._starts(within)[:-1][block.rows] + position if within else block.rows
                        whole[places] = block.value(copy)
                if detailed:
                    kept.append(block.details())
        return verdicts, values, kept if detailed else None

    def _check_again(self, wanted: Collection[str], detailed: bool) -> None:
        verdicts, values, kept = self._check([*self._values, *wanted], detailed)
        if not np.array_equal(self.verdicts, verdicts):
            raise _changed()
        for name, before in self._values.items():
            same_bits = np.array_equal(before.view(np.int64), values[name].view(np.int64))
            if not (same_bits or np.allclose(before, values[name], TOLERANCE, 0, equal_nan=True)):
                raise _changed()
        self._values, self._kept = values | self._values, kept

    def _details(self) -> list[Details]:
        if self._kept is None:
            self._check_again((), detailed=True)
        assert self._kept is not None
        return self._kept

    @cached_property
    def _governing(self) -> tuple[NDArray[np.intp], NDArray[np.float64]]:
        found = {id(b): governing(self.provision, b.verdict, b.statuses, b.ratios) for b in self._details()}
        positions = self._gather(lambda block: found[id(block)][0], np.intp, -1)
        return positions, self._gather(lambda block: found[id(block)][1], np.float64, np.nan)

    def _gather(self, part: Callable[[Details], Value], dtype: Any, if_invalid: float) -> NDArray[Any]:
        whole = np.empty(self.size, dtype)
        for block in self._details():
            whole[block.rows] = where(block.invalid, if_invalid, part(block))
        return whole

    def _named_masks(self, names: Sequence[str], masks: Callable[[Details], dict[str, Mask]]) -> Coded:
        codes, labels = np.zeros(self.size, np.intp), [""]
        for name in names:
            holds = self._gather(lambda block, name=name: masks(block)[name], np.intp, 0)  # type: ignore[misc]
            if holds.any():
                codes = 2 * codes + holds
                occurs = np.bincount(codes) > 0  # np.unique would sort them, at ten times the cost
                distinct, codes = np.flatnonzero(occurs), (np.cumsum(occurs) - 1)[codes]
                labels = [
                    ", ".join(filter(None, [labels[n // 2], name * (n % 2)])) for n in distinct.tolist()
                ]
        return Coded(codes, labels)


def _reader(provision: Provision, name: str, column: Column | ListColumn) -> Reader:
    step = input_named(provision, name)
    if (step.role == "list") != isinstance(column, ListColumn):
        why = Text(
            "It is a list, and one cell cannot hold it.", "項目の並びなので、一つのセルには入力できません。"
        )
        why = why if step.role == "list" else Text("It is not a list.", "項目の並びではありません。")
        raise InputError("not_a_list", why.at(name), name)
    return (
        ListReader(provision, name, column) if isinstance(column, ListColumn) else ColumnReader(step, column)
    )


def _named_bits(gaps: NDArray[np.int64], bits: Mapping[str, int]) -> Coded:
    if not gaps.any():
        return Coded(np.zeros(len(gaps), np.intp), [""])
    distinct, codes = np.unique(gaps, return_inverse=True)
    return Coded(codes, [", ".join(name for name, bit in bits.items() if n & bit) for n in distinct.tolist()])


def _changed() -> InputError:
    why = Text("The arrays have changed since they were checked.", "検定の後で配列が変更されています。")
    return InputError("changed_columns", why)
