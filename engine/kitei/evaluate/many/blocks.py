"""Many members in blocks that fit the processor's cache, each judged as a single member would be."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kitei.evaluate.arithmetic.rows import Mask, Value, either, first_of, settled, where
from kitei.evaluate.evaluation import Evaluation
from kitei.evaluate.judgement import Judgement
from kitei.evaluate.many.columns import Rows
from kitei.evaluate.many.lists import Reader, by_shape
from kitei.evaluate.utilisation import utilisation
from kitei.evaluate.verdict import INVALID, NOT_NEEDED
from kitei.model.provision import Provision
from kitei.model.unrolling import copies

BLOCK = 32_768
BLOCK_WITH_INTEGRALS = 1_024


class Details(NamedTuple):
    """All that can be asked of a block besides its values. Each entry is an array, or one value for all."""

    rows: Rows
    invalid: Mask
    verdict: Value
    statuses: dict[str, Value]
    ratios: dict[str, Value]
    missing: Value
    warnings: dict[str, Mask]
    other_readings: dict[str, Mask]
    item_statuses: dict[str, list[Value]]
    """The rest go by the names as written, with the worst item's. This has each item's, by position."""


class Block:
    def __init__(self, provision: Provision, readers: Mapping[str, Reader], rows: Rows) -> None:
        given, blanks, bad = {}, {}, []
        for name, reader in readers.items():
            given[name], blanks[name], faulty = reader.block(rows)
            bad.append(faulty)
        self.rows, self.run = rows, Evaluation(provision, given, blanks)
        self.judgement = Judgement(self.run)
        self.invalid = settled(either(*bad, *map(self.judgement.false, self.run.plan.requires)))
        self.verdict = first_of([(self.invalid, INVALID)], self.judgement.verdict)

    def value(self, name: str) -> Value:
        """In its own unit, with NaN where there is none to give."""
        hidden = either(self.run.gaps[name] != 0, self.judgement.withheld.get(name, False), self.invalid)
        return where(hidden, np.nan, self.run.values[name] / self.run.provision.steps[name].type.unit.factor)

    def missed(self) -> list[str]:
        """The inputs that any of its members misses."""
        gaps = int(np.bitwise_or.reduce(np.ravel(where(self.invalid, 0, self.judgement.missing))))
        return [name for name, bit in self.run.plan.declared_bits.items() if gaps & bit]

    def details(self) -> Details:
        judgement, plan = self.judgement, self.run.plan
        ratios = {name: utilisation(judgement, name) for name in plan.rules}
        swayed = {
            name: either(
                *(Judgement(run).verdict != judgement.verdict for run in self.run.under_each_option(name))
            )
            for name in plan.readings
        }
        statuses, warnings, of_items = dict(judgement.statuses), judgement.warnings(), {}
        provision = self.run.provision
        if provision.lists:
            for name, step in provision.declared.checks.items():
                if step.within and (items := copies(provision, name)):
                    of_items[name] = [statuses[item] for item in items]
                    statuses[name], ratios[name] = _worst(
                        of_items[name], [ratios.get(n, np.nan) for n in items]
                    )
            warnings, swayed = _of_any_item(provision, warnings), _of_any_item(provision, swayed)
        found = statuses, ratios, judgement.missing, warnings, swayed, of_items
        return Details(self.rows, self.invalid, self.verdict, *found)


def _worst(statuses: list[Value], ratios: list[Value]) -> tuple[Value, Value]:
    worst, used = statuses[0], ratios[0]
    for status, ratio in zip(statuses[1:], ratios[1:], strict=True):
        worse = (status != NOT_NEEDED) & ((worst == NOT_NEEDED) | (status < worst))
        nearer = (status == worst) & ((ratio > used) | (used != used))
        worst, used = where(worse, status, worst), where(worse | nearer, ratio, used)
    return worst, used


def _of_any_item(provision: Provision, masks: dict[str, Mask]) -> dict[str, Mask]:
    found: dict[str, Mask] = dict.fromkeys(provision.declared.steps, False)
    for name, mask in masks.items():
        declared = provision.steps[name].declared
        found[declared] = either(found[declared], mask)
    return found


def blocks(
    provision: Provision, readers: Mapping[str, Reader], rows: range | NDArray[np.intp]
) -> Iterator[Block]:
    stride = BLOCK_WITH_INTEGRALS if provision.integrates else BLOCK
    for shaped, own_readers, alike in by_shape(provision, readers, rows):
        for start in range(0, len(alike), stride):
            some = alike[start : start + stride]
            yield Block(
                shaped, own_readers, slice(some.start, some.stop) if isinstance(some, range) else some
            )
