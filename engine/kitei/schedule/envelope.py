"""Load cases: the rows that share an id are one member, whose verdict is that of its worst case."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from kitei.evaluate.verdict import VERDICTS, Verdict
from kitei.schedule.interpret.identities import same_id


@dataclass(frozen=True)
class Envelope:
    """Members are numbered in the order in which they first appear, and cases by their rows, both from 0."""

    member_of: NDArray[np.intp]
    """Each case's member."""
    ranked: NDArray[np.intp]
    """The cases, member by member, and each member's from its worst."""
    starts: NDArray[np.intp]
    """Where each member's cases start in `ranked`, and at the end how many there are in all."""
    verdicts: NDArray[np.uint8]
    """Each member's place in VERDICTS."""

    def __len__(self) -> int:
        return len(self.verdicts)

    @property
    def governing(self) -> NDArray[np.intp]:
        """Each member's worst case."""
        return self.ranked[self.starts[:-1]]

    @property
    def counts(self) -> dict[Verdict, int]:
        """The members' verdicts that occur, from the worst."""
        return {VERDICTS[code]: n for code, n in enumerate(np.bincount(self.verdicts).tolist()) if n}

    def cases_with(self, case: int) -> list[int]:
        """All the cases of this one's member, from the worst."""
        member = self.member_of[case]
        cases: list[int] = self.ranked[self.starts[member] : self.starts[member + 1]].tolist()
        return cases


def envelope_of(
    ids: pl.Series, cases: pl.Series, verdicts: NDArray[np.uint8], utilisations: NDArray[Any]
) -> Envelope:
    """The worst case has the worst verdict, then the highest utilisation, then the first name.

    So the order of the rows decides nothing. A row with no id is a member by itself.
    """
    rows = pl.DataFrame({"id": same_id(ids), "case": cases.rank("dense")}).with_row_index("row")
    first = pl.when(pl.col("id").is_null()).then("row").otherwise(pl.col("row").min().over("id"))
    member_of = rows.select(first.rank("dense") - 1).to_series().to_numpy().astype(np.intp)
    slack = -np.nan_to_num(utilisations, nan=-np.inf)
    ranked = np.lexsort((rows["case"].fill_null(0).to_numpy(), slack, verdicts, member_of))
    starts = np.concatenate([[0], np.cumsum(np.bincount(member_of))]).astype(np.intp)
    return Envelope(member_of, ranked, starts, verdicts[ranked[starts[:-1]]])
