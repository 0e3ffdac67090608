"""Arrays, lists and single values as the engine's columns. Arrays of float64 are not copied."""

import itertools
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kitei.compile.members import Coded
from kitei.errors import InputError
from kitei.evaluate.inputs import Entry, as_python, read_input
from kitei.evaluate.many.columns import Column
from kitei.evaluate.many.distinct import column_of_words, numbered
from kitei.evaluate.many.lists import ABSENT, ListColumn
from kitei.explain.shown import show
from kitei.model.provision import Provision, Step
from kitei.schedule.interpret.column_matching import match, settle_units
from kitei.schedule.interpret.confirmations import with_details
from kitei.schedule.interpret.headings import Vocabulary
from kitei.schedule.interpret.parted_options import parted
from kitei.schedule.interpret.written_members import items_in, unknown_key
from kitei.schedule.options import Options
from kitei.schedule.read.missing import as_list, is_missing
from kitei.text import Text
from kitei.units.quantities import from_quantity, is_quantity
from kitei.units.unit import Unit

_SPREAD = np.uint64(0x9E3779B97F4A7C15)
"""It is odd, so unlike numbers stay unlike when they are multiplied by it."""


class Arrays(NamedTuple):
    columns: dict[str, Column | ListColumn]
    ids: list[object] | None
    cases: list[list[object]]
    """The columns that name the load cases."""


def columns_of(table: Mapping[Any, Any], provision: Provision, options: Options) -> Arrays:
    """A key that names nothing is refused."""
    options, of_lists = parted(provision, options)
    return _arrays(table, provision, Vocabulary(provision, {}), options, of_lists)


def _arrays(
    table: Mapping[Any, Any],
    provision: Provision,
    vocabulary: Vocabulary,
    options: Options,
    of_lists: Mapping[str, Options],
) -> Arrays:
    keys, values = [str(key) for key in table], list(table.values())
    found = match(keys, vocabulary, options, lettered=False)
    units = settle_units(found, vocabulary, options, {})
    if found.errors:
        raise InputError.of(found.errors)
    for place, key in enumerate(keys):
        if place not in found.settled:
            raise unknown_key(key, provision, vocabulary)
    _refuse_unlike_indexes(dict(zip(keys, values, strict=True)))
    columns: dict[str, Column | ListColumn] = {}
    singles = {}
    for name, place in found.columns.items():
        step = vocabulary.inputs[name]
        value, unit = _unwrapped(values[place], units.get(name))
        if _is_single(value, step):
            singles[name] = value, unit
        elif step.role == "list":
            columns[name] = _list_column(as_list(value), provision, name, of_lists[name])
        else:
            columns[name] = _column(value, unit, step)
    size = max(map(len, columns.values()), default=min(len(singles), 1))
    for name, (value, unit) in singles.items():
        if name in of_lists:
            columns[name] = _list_column([value] * size, provision, name, of_lists[name])
        else:
            read_input(vocabulary.inputs[name], Entry(value, unit))
            columns[name] = Column(unit=unit, codes=np.broadcast_to(np.int8(0), size), cells=(value,))
    for name in columns.keys() & found.details.keys():
        details = {part: _each(values[at], size, keys[at]) for part, at in found.details[name].items()}
        columns[name] = _confirmed(columns[name], details)
    ids = None if found.id is None else _labels(values[found.id], size, "id")
    return Arrays(columns, ids, [_labels(values[place], size, keys[place]) for place in found.cases])


def _each(value: Any, size: int, name: str) -> list[object]:
    single = isinstance(value, str) or not hasattr(value, "__len__")
    return _labels([value] * size if single else value, size, name)


def _confirmed(answers: Column | ListColumn, details: Mapping[str, list[object]]) -> Column:
    assert isinstance(answers, Column)
    said = (dict(zip(details, row, strict=True)) for row in zip(*details.values(), strict=True))
    return _distinct_cells([with_details(answers.entry(n).typed, row) for n, row in enumerate(said)], None)


def _unwrapped(value: Any, unit: Unit | None) -> tuple[Any, Unit | None]:
    if is_quantity(value):
        value, unit = from_quantity(value)
    if hasattr(value, "__dask_graph__"):  # NumPy would compute it too, and drop its mask
        value = value.compute()
    if is_missing(value):
        value = None
    elif hasattr(value, "as_py"):  # an Arrow scalar
        value = value.as_py()
    if isinstance(value, np.ndarray | np.generic) and value.ndim == 0:
        value = as_python(value)
    return value, unit


def _is_single(value: Any, step: Step) -> bool:
    """Whether it holds for every row."""
    if isinstance(value, Mapping):
        return step.role in ("confirm", "list")
    if hasattr(type(value), "columns"):
        return step.role == "list"
    if step.role == "list" and isinstance(value, list | tuple):
        return all(isinstance(item, Mapping) for item in value)
    return isinstance(value, str) or not hasattr(value, "__len__")


def _list_column(cells: list[Any], provision: Provision, name: str, options: Options) -> ListColumn:
    try:
        lists = [_items(cell) for cell in cells]
        items = [item for some in lists for item in some or ()]
        keys = dict.fromkeys(key for item in items for key in item)
        table = {key: [item.get(key) for item in items] for key in keys}
        fields, ids, _ = _arrays(table, provision, Vocabulary(provision, {}, name), options, {})
    except InputError as error:
        raise error.at(name) from None
    counts = np.array([ABSENT if some is None else len(some) for some in lists], np.intp)
    return ListColumn(counts, {key: c for key, c in fields.items() if isinstance(c, Column)}, ids)


def _items(cell: Any) -> list[dict[str, Any]] | None:
    if hasattr(type(cell), "to_list") or getattr(cell, "ndim", 0) == 1:
        return items_in(as_list(cell))
    return None if is_missing(cell) else items_in(cell)


def _labels(labels: Any, size: int, name: str) -> list[object]:
    sized = hasattr(labels, "__len__") and not isinstance(labels, str) and getattr(labels, "ndim", 1) == 1
    if not sized or len(labels) != size:
        why = Text(f"Each row needs one {name}.", f"各行に {name} が1つ必要です。")
        raise InputError("uneven_columns", why, name)
    return [label if type(label) is str or not is_missing(label) else None for label in as_list(labels)]


def _refuse_unlike_indexes(columns: Mapping[str, Any]) -> None:
    """Columns are joined by position, and the owner of a pandas Series expects it to be by label."""
    labelled = [
        (key, value.index) for key, value in columns.items() if hasattr(value, "iloc") and value.ndim == 1
    ]
    for (first, index), (other, other_index) in itertools.pairwise(labelled):
        if not index.equals(other_index):
            why = Text(
                f"{first} and {other} have different indexes. Put them in one data frame.",
                f"{first} と {other} のインデックスが異なります。1つのデータフレームにまとめてください。",
            )
            raise InputError("uneven_columns", why)


def _column(values: Any, unit: Unit | None, step: Step) -> Column:
    if (words := column_of_words(values, unit)) is not None:
        return words
    if isinstance(values, list | tuple):
        if (
            all(type(value) in (float, int, np.float64) for value in values)
            and max(map(abs, values), default=0) < 1e300
        ):
            return Column(np.array(values, np.float64), unit)
        return _distinct_cells(values, unit)
    if hasattr(values, "to_pylist") and not str(values.type).startswith(("double", "float", "half")):
        return _column(as_list(values), unit, step)  # NumPy would fill in the nulls of a dictionary array
    array = np.asanyarray(values)
    if array.ndim != 1:
        why = Text("A column has one dimension.", "列は1次元の配列にしてください。")
        raise InputError("not_a_column", why.at(step.name), step.name)
    if array.dtype.kind in "fiu":
        numbers = np.ma.getdata(array)
        if array.dtype.kind == "f" and array.itemsize < 8:
            numbers = numbers.astype(str)  # as `as_python` does for one number
        numbers = numbers.astype(np.float64, copy=False)
        return Column(
            np.where(np.ma.getmask(array), np.nan, numbers) if np.ma.is_masked(array) else numbers, unit
        )
    return _distinct_cells(as_list(array), unit)


def _distinct_cells(values: Any, unit: Unit | None) -> Column:
    if set(map(type, values)) <= {str, type(None)}:
        places = {text: place for place, text in enumerate(dict.fromkeys(values))}
        return Column(
            None, unit, np.fromiter(map(places.__getitem__, values), np.intp, len(values)), list(places)
        )
    cells: list[object] = []
    known: dict[object, int] = {}
    codes = np.full(len(values), -1)
    for row, value in enumerate(values):
        if is_missing(value):
            continue
        key = (type(value), value) if isinstance(value, str | int | float) else row  # True is not 1
        codes[row] = known.setdefault(key, len(cells))
        if codes[row] == len(cells):
            cells.append(value)
    return Column(None, unit, codes, cells)


def named_values(step: Step, values: NDArray[np.float64]) -> Coded:
    """Choices, groups and yes/no values as words, which are empty where there is no value."""
    codes, rows = numbered(values.view(np.uint64) * _SPREAD)
    return Coded(
        codes.astype(np.intp), [show(v, step.type).text if v == v else "" for v in values[rows].tolist()]
    )
