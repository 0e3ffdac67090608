"""Many members in blocks that fit the processor's cache, each judged as a single member would be."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kitei.evaluate.arithmetic.rows import Mask, Value, either, first_of, settled, where
from kitei.evaluate.evaluation import Evaluation
from kitei.evaluate.judgement import Judgement
from kitei.evaluate.many.columns import ColumnReader, Rows
from kitei.evaluate.utilisation import utilisation
from kitei.evaluate.verdict import INVALID
from kitei.model.provision import Provision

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


class Block:
    def __init__(self, provision: Provision, readers: Mapping[str, ColumnReader], rows: Rows) -> None:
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

    def details(self) -> Details:
        judgement, plan = self.judgement, self.run.plan
        ratios = {name: utilisation(judgement, name) for name in plan.rules}
        swayed = {
            name: either(
                *(Judgement(run).verdict != judgement.verdict for run in self.run.under_each_option(name))
            )
            for name in plan.readings
        }
        found = judgement.statuses, ratios, judgement.missing, judgement.warnings(), swayed
        return Details(self.rows, self.invalid, self.verdict, *found)


def blocks(
    provision: Provision, readers: Mapping[str, ColumnReader], rows: range | NDArray[np.intp]
) -> Iterator[Block]:
    stride = BLOCK_WITH_INTEGRALS if provision.integrates else BLOCK
    for start in range(0, len(rows), stride):
        some = rows[start : start + stride]
        yield Block(provision, readers, slice(some.start, some.stop) if isinstance(some, range) else some)
