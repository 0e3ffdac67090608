"""Numbering the few distinct words of a long column, several times faster than a general hash table would.

Words are told apart by their 64-bit hashes alone. Two of a column's words share one less often than memory
flips a bit.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from kitei.evaluate.many.columns import Column
from kitei.units.unit import Unit

FEWEST_HASHED = 5_000
_SAMPLE, _BLOCK = 2_048, 32_768
_MOST_COMPARED, _MOST_WORDS = 4, 250
_Numbered = tuple[NDArray[np.integer[Any]], NDArray[np.intp]]


def numbered(hashes: NDArray[np.uint64]) -> _Numbered:
    """Each row's number, and for each number a row that has it."""
    stride = max(len(hashes) // _SAMPLE, 1)
    keys, rows = np.unique(hashes[::stride], return_index=True)
    if len(keys) > _MOST_WORDS or not len(keys):
        _, rows, inverse = np.unique(hashes, return_index=True, return_inverse=True)
        return inverse, rows
    # Sixteen bits of a hash find its likely key. The rows for which that is wrong are sorted out after.
    alone = np.unique(keys >> 48, return_index=True)[1]
    keys, rows = keys[alone], rows[alone]
    codes, wrong = np.empty(len(hashes), np.int16), np.empty(len(hashes), bool)
    likely = np.zeros(2**16, np.int16)
    likely[keys >> 48] = range(len(keys))
    for start in range(0, len(hashes), _BLOCK):
        block = slice(start, start + _BLOCK)
        if len(keys) <= _MOST_COMPARED:
            codes[block], wrong[block] = 0, hashes[block] != keys[0]
            for code in range(1, len(keys)):
                found = hashes[block] == keys[code]
                codes[block] += found * np.int16(code)
                wrong[block] ^= found
        else:
            likely.take((hashes[block] >> 48).view(np.int64), None, codes[block], "clip")
            np.not_equal(keys.take(codes[block], mode="clip"), hashes[block], wrong[block])
    if not wrong.any():
        return codes, rows * stride
    rest = np.flatnonzero(wrong)
    _, more_rows, more = np.unique(hashes[rest], return_index=True, return_inverse=True)
    all_codes = codes.astype(np.int32)
    all_codes[rest] = len(keys) + more
    return all_codes, np.concatenate([rows * stride, rest[more_rows]])


def column_of_words(values: Any, unit: Unit | None) -> Column | None:
    """From a long column of text as NumPy, polars or pandas holds it. None for any other."""
    if len(values) < FEWEST_HASHED:
        return None
    if type(values) is np.ndarray and values.dtype.kind == "U" and values.ndim == 1:
        codes, rows = numbered(_hashes(values))
        return Column(None, unit, codes, values[rows].tolist())
    if hasattr(values, "gather") and str(values.dtype).startswith(
        ("String", "Enum", "Categorical", "Boolean")
    ):
        codes, rows = numbered(values.hash().to_numpy())
        return Column(None, unit, codes, values.gather(rows).to_list())
    if hasattr(values, "factorize") and values.dtype.kind == "O":
        try:
            codes, distinct = values.factorize()
        except TypeError:  # it holds lists or dictionaries
            return None
        if all(type(word) is str for word in distinct):  # pandas takes True for 1
            return Column(None, unit, codes, list(distinct))
    return None


def _hashes(texts: NDArray[np.str_]) -> NDArray[np.uint64]:
    letters = np.ascontiguousarray(texts).view(np.uint32).reshape(len(texts), -1)
    weights = np.random.default_rng(0).integers(2**64, size=letters.shape[1], dtype=np.uint64) | np.uint64(1)
    return np.concatenate(
        [letters[start : start + _BLOCK] @ weights for start in range(0, len(texts), _BLOCK)]
    )
