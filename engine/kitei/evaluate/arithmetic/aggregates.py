"""The sum, mean, least and greatest of a list's terms. Their order changes nothing, to the last bit."""

import math
from collections.abc import Sequence

from kitei.evaluate.arithmetic.faults import FaultError
from kitei.evaluate.arithmetic.rows import Mask, Value
from kitei.model.operations import TIE


def of_one_member(word: str, entries: Sequence[float | None]) -> float:
    """None stands for an item that the filter leaves out."""
    terms = [term for term in entries if term is not None]
    if word in ("any", "all"):
        return any(terms) if word == "any" else all(terms)
    if not terms and word not in ("sum", "count"):
        raise FaultError("no_items")
    if word in ("min", "max"):
        return (min(terms) if word == "min" else max(terms)) + 0.0
    total = math.fsum(terms)
    # Terms that cancel leave exactly 0, as in a difference.
    total *= abs(total) > TIE * max(map(abs, terms), default=0.0)
    return total / (len(terms) if word == "mean" else 1) + 0.0


def of_many_members(word: str, terms: Sequence[Value], counted: Sequence[Mask]) -> tuple[Value, Mask]:
    """The value, and the rows in which no item counts although the word needs one."""
    import numpy as np

    neutral = {"min": math.inf, "max": -math.inf}.get(word, 0.0)
    kept = [np.where(counts, term, neutral) for term, counts in zip(terms, counted, strict=True)]
    table, number = np.array(np.broadcast_arrays(*kept)), sum(1 * counts for counts in counted)
    empty = word not in ("sum", "count") and number == 0
    if word in ("min", "max"):
        return getattr(table, word)(axis=0) + 0.0, empty
    total = np.sort(table, axis=0).sum(axis=0)
    total = total * (abs(total) > TIE * abs(table).max(axis=0))
    return total / (np.maximum(number, 1) if word == "mean" else 1) + 0.0, empty
