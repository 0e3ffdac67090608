"""Many members at once, from arrays or a data frame."""

import warnings
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from kitei.api.result import Result
from kitei.compile.members import Members, check_columns
from kitei.errors import InputError, NoValueError
from kitei.evaluate.verdict import VERDICTS, Verdict
from kitei.model.provision import Provision
from kitei.schedule.interpret.arrays import columns_of, named_values
from kitei.schedule.options import Options
from kitei.text import Text, did_you_mean, quoted
from kitei.units.quantities import declared_unit

if TYPE_CHECKING:
    import polars

    from kitei.schedule.outcome import Checked


class TableResult:
    """The verdicts and values of many members. Rows count from 0."""

    def __init__(self, members: Members, ids: Any = None, checked: "Checked | None" = None) -> None:
        self._members, self._ids, self._checked = members, ids, checked

    def __len__(self) -> int:
        return len(self._members)

    def __bool__(self) -> bool:
        raise TypeError("A table of results is neither true nor false. Look at its counts.")

    @property
    def counts(self) -> dict[Verdict, int]:
        """How many members have each verdict, from the worst. One that does not occur counts 0.

        A member's load cases count once, with the worst of their verdicts.
        """
        return Counter((self._members if self._checked is None else self._checked).counts)

    @cached_property
    def verdicts(self) -> NDArray[Any]:
        """Each row's verdict, as a string."""
        return np.array([verdict.value for verdict in VERDICTS], dtype=object)[self._members.verdicts]

    def __getitem__(self, name: str) -> Any:
        """A value for every row: a pint array with NaN where there is none, or strings for a choice."""
        import pint

        values = self._members.provision.values
        if name not in values:
            why = Text(f"There is no value {quoted(name)}.", f"値 {quoted(name)} はありません。")
            raise NoValueError("unknown_value", why.then(did_you_mean(str(name), values)))
        step, numbers = values[name], self._members.values(name)
        if step.type.numeric:
            return pint.Quantity(numbers, step.type.unit.pint_name)
        codes, labels = named_values(step, numbers)
        return np.array([label or None for label in labels], dtype=object)[codes]

    def explain(self, row: int) -> Result:
        """One row's result, with its full trace. Raises InputError if the row is invalid."""
        row = range(len(self))[row]
        ids = self._ids if self._checked is None else self._checked.ids
        id = None if ids is None else ids[row]
        return Result(self._members.member(row, None if id is None else str(id)))

    def to_polars(self, lang: str = "en") -> "polars.DataFrame":
        """Each row's verdict, governing check, results and message, then the columns that were given."""
        from kitei.schedule.checking import checked_arrays
        from kitei.schedule.write.results_table import table_of

        return table_of(self._checked or checked_arrays(self._members, self._ids), lang)

    def envelope(self, lang: str = "en") -> "polars.DataFrame":
        """A row for each member, that of its governing load case. Without cases, each row is a member."""
        from kitei.schedule.write.results_table import envelope_table

        if self._checked is None or self._checked.envelope is None:
            return self.to_polars(lang)
        return envelope_table(self._checked, self._checked.envelope, lang)

    def __repr__(self) -> str:
        counts = ", ".join(f"{count} {verdict}" for verdict, count in self.counts.items())
        return f"<TableResult {self._members.provision.name}: {counts or 'no rows'}>"


def check_table(
    provision: Provision,
    columns: Any,
    units: Mapping[str, str] | None = None,
    mapping: Mapping[str, str] | None = None,
    case: str | Sequence[str] = (),
) -> Any:
    """A TableResult, or for a Dask frame a lazy frame of results."""
    options = Options(
        mapping=dict(mapping or {}),
        cases=(case,) if isinstance(case, str) else tuple(case),
        decimal="point",  # a guess would differ between a frame and its partitions
        units={
            name: unit if isinstance(unit, str) else declared_unit(unit).ascii
            for name, unit in (units or {}).items()
        },
    )
    if isinstance(columns, Mapping):
        given, ids, cases = columns_of(columns, provision, options)
        members = check_columns(provision, given, detailed=bool(cases))
        if not cases:
            return TableResult(members, ids)
        from kitei.schedule.checking import checked_arrays

        return TableResult(members, ids, checked_arrays(members, ids, cases))
    if hasattr(columns, "map_partitions"):
        from kitei.api.partitions import check_partitions

        return check_partitions(provision, columns, options)
    if not hasattr(type(columns), "columns"):
        why = Text(
            f"Expected a dictionary of columns or a data frame, not {type(columns).__name__}.",
            f"列の辞書かデータフレームが必要ですが、{type(columns).__name__} が渡されました。",
        )
        raise InputError("not_a_table", why)
    from kitei.schedule.checking import check_frame

    checked = check_frame(provision, columns, options)
    for warning in checked.reading.warnings:
        warnings.warn(warning.en, stacklevel=4)
    return TableResult(checked.members, checked=checked)
