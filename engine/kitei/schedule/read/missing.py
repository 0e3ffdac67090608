"""The values that stand for "missing" in a column, each in its own library."""

from decimal import Decimal
from typing import Any

import numpy as np

from kitei.evaluate.inputs import is_blank
from kitei.units.quantities import is_quantity


def is_missing(value: Any) -> bool:
    """What is blank for a single member, and NaN too: in a column there is no other way to leave a gap."""
    if is_quantity(value):
        value = value.magnitude
    if is_blank(value):
        return True
    if hasattr(value, "as_py"):
        value = value.as_py()
    if isinstance(value, Decimal):
        return value.is_nan()
    single = isinstance(value, float | np.generic) or (isinstance(value, np.ndarray) and value.ndim == 0)
    return single and bool(value != value)


def as_list(values: Any) -> list[Any]:
    """The cells of any kind of column, with its gaps still gaps."""
    if hasattr(values, "to_pylist"):
        return list(values.to_pylist())
    if not isinstance(values, np.ndarray):
        return list(values)
    if values.dtype.kind in "mM":  # whose items would be counts of nanoseconds
        values = np.ma.masked_where(np.isnat(np.ma.getdata(values)), values.astype(str))
    return list((values.astype(str) if values.dtype.kind == "S" else values).tolist())
