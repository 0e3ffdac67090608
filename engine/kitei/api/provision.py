"""A provision as programs see it, and its fast path."""

import datetime
from collections.abc import Mapping
from typing import Any

from kitei.api.result import Result, Shortcut
from kitei.compile.usual import NotUsualError
from kitei.errors import InputError
from kitei.evaluate.dates import read_date
from kitei.evaluate.inputs import Entry, about_input, input_named, unit_for
from kitei.evaluate.member import Member, check_member
from kitei.model import provision as model
from kitei.text import Text, language
from kitei.units.quantities import declared_unit
from kitei.units.unit import Unit

MOST_SHORTCUTS = 64
_new = object.__new__
Day = datetime.date | str | None


class Provision:
    """One provision of a library."""

    def __init__(self, provision: model.Provision) -> None:
        self._provision = provision

    @property
    def name(self) -> str:
        return self._provision.name

    def check(self, inputs: Mapping[str, object], *, id: str | None = None, on: Day = None) -> Result:
        """Check one member, under the edition of the day `on` or else the latest. Raises InputError."""
        if not hasattr(inputs, "items"):
            why = Text("The inputs must map names to values.", "入力は名前と値の組で与えてください。")
            raise InputError("bad_inputs", why)
        return Result(
            check_member(self._provision.on(read_date(on)), inputs, None if id is None else str(id))
        )

    def bind(self, units: Mapping[str, object] | None = None, *, on: Day = None) -> "BoundCheck":
        """A fast check of plain floats in these units. "1" declares a plain ratio.

        The unit of an input of a list's items goes under a name such as "storeys.weight".
        """
        bound, provision = {}, self._provision.on(read_date(on))
        fields = {step.name: step for name in provision.lists for step in provision.fields(name).values()}
        for name, typed in (units or {}).items():
            step = fields.get(name) or input_named(provision, name)
            try:
                bound[name] = declared_unit(typed)
                unit_for(step, bound[name])
            except InputError as error:
                raise about_input(error, step) from None
        return BoundCheck(provision, bound)

    def input_schema(self, *, on: Day = None) -> dict[str, Any]:
        """The JSON Schema of its inputs, with units, choices and labels in both languages."""
        from kitei.explain.input_schema import input_schema

        return input_schema(self._provision.on(read_date(on)))

    def to_html(self, lang: str = "en") -> str:
        """Its limits, rules and formulas, typeset, as a fragment to include in a page."""
        from kitei.publish.provision_page import provision_fragment

        return provision_fragment(self._provision, language(lang))

    def _repr_html_(self) -> str:
        return self.to_html()

    def __repr__(self) -> str:
        return f"<Provision {self.name}>"


class BoundCheck:
    """Call it with inputs as keywords. Validation and verdict are those of `check`."""

    def __init__(self, provision: model.Provision, units: dict[str, Unit]) -> None:
        self._provision, self._units = provision, units
        self._shortcuts: dict[tuple[str, ...], Shortcut] = {}
        self._values = tuple(name for name in provision.results if name in provision.values)
        """Those that the compiled code gives. One that a caller reads is added."""
        self._has_parts = bool(provision.lists or provision.having("confirm"))

    def __call__(self, /, **inputs: object) -> Result:
        shortcut = self._shortcuts.get(tuple(inputs)) or self._compile(tuple(inputs))
        try:
            found = shortcut.compiled(*inputs.values())
        except NotUsualError:
            pass
        else:
            result = _new(Result)
            result._found, result._shortcut = found, shortcut
            result._source = _copied(inputs) if self._has_parts else inputs
            return result
        given = {
            n: typed for n, typed in inputs.items() if typed is not None or n not in self._provision.inputs
        }
        return self(**given) if len(given) < len(inputs) else Result(self._check_fully(inputs))

    def _compile(self, names: tuple[str, ...]) -> Shortcut:
        from kitei.compile.bound import compiled

        if len(self._shortcuts) >= MOST_SHORTCUTS:
            self._shortcuts = {}
        function = compiled(self._provision, names, self._units, values := self._values)
        shortcut = Shortcut(
            function, [self._provision.steps[n] for n in values], self._check_fully, self._add
        )
        return self._shortcuts.setdefault(names, shortcut)

    def _add(self, name: str) -> None:
        if name in self._provision.values and name not in self._values:
            self._values, self._shortcuts = (*self._values, name), {}

    def _check_fully(self, inputs: Mapping[str, object]) -> Member:
        return check_member(self._provision, self._with_units(inputs, ""))

    def _with_units(self, inputs: Mapping[str, Any], prefix: str) -> dict[str, object]:
        entries: dict[str, object] = {}
        for name, typed in inputs.items():
            if not prefix and name in self._provision.lists and isinstance(typed, list | tuple):
                items = (
                    self._with_units(item, f"{name}.") if isinstance(item, Mapping) else item
                    for item in typed
                )
                entries[name] = list(items)
            else:
                entries[name] = Entry(typed, self._units.get(f"{prefix}{name}"))
        return entries

    def __repr__(self) -> str:
        return f"<BoundCheck {self._provision.name}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return BoundCheck, (self._provision, self._units)


def _copied(inputs: dict[str, Any]) -> dict[str, Any]:
    """The trace is made later, and an optimiser changes its lists in place."""
    for name, typed in inputs.items():
        if type(typed) is dict:
            inputs[name] = _copied(dict(typed))
        elif type(typed) in (list, tuple):
            inputs[name] = [_copied(dict(item)) for item in typed]
    return inputs
