"""Reading a bound check's inputs quickly. Whatever is out of the ordinary is left to the evaluator."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from kitei.compile.usual import NotUsualError, usual_range
from kitei.errors import InputError
from kitei.evaluate.inputs import read_input, unit_for
from kitei.model.lists import most_items
from kitei.model.provision import Provision, Step
from kitei.units.unit import Unit

MOST_REMEMBERED = 4_096


class Field(NamedTuple):
    """An input that a list's items have."""

    name: str
    within: str
    sometimes: bool
    """Whether some of them lack it."""


def as_float(number: Any) -> float:
    if isinstance(number, float) or (type(number) is int and abs(number) < 2**63):
        return float(number)
    raise NotUsualError


def word_reader(step: Step) -> Callable[[Any], float]:
    known: dict[str, float] = {}

    def read(typed: Any) -> float:
        if type(typed) is str and typed in known:
            return known[typed]
        try:
            given = read_input(step, typed)
        except InputError:
            raise NotUsualError from None
        if given is None:
            raise NotUsualError
        if type(typed) is str and len(known) < MOST_REMEMBERED:
            known[typed] = given.value
        return given.value

    return read


def _number_reader(step: Step, unit: Unit | None) -> Callable[[Any], float]:
    try:
        factor = unit_for(step, unit).factor
    except InputError:  # which matters only if an item has this input
        factor = float("nan")
    (low, high), whole = usual_range(step), step.type.kind == "count"

    def read(typed: Any) -> float:
        number = (typed if type(typed) is float else as_float(typed)) * factor
        if not low <= number <= high or (whole and number % 1):
            raise NotUsualError
        return number

    return read


class ListReader:
    def __init__(self, provision: Provision, name: str, units: Mapping[str, Unit]) -> None:
        steps = provision.fields(name)
        self._keys, self._most = {*steps, "id"}, most_items(provision)
        self._fields = [
            (
                key,
                _number_reader(step, units.get(step.name)) if step.type.numeric else word_reader(step),
                [Field(step.name, name, sometimes) for sometimes in (False, True)],
            )
            for key, step in steps.items()
        ]

    def read(self, items: Any, fields: list[Field]) -> list[Any]:
        """Its length; then, for each input that it adds to `fields`, the values and which are given."""
        if type(items) not in (list, tuple) or len(items) > self._most:
            raise NotUsualError
        if not all(type(item) is dict and item.keys() <= self._keys for item in items):
            raise NotUsualError
        found: list[Any] = [float(len(items))]
        for key, read, field in self._fields:
            typed = [item.get(key) for item in items]
            if True in (given := [entry is not None for entry in typed]):
                found += [0.0 if entry is None else read(entry) for entry in typed], given
                fields.append(field[False in given])
        return found
