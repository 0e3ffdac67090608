"""A library of provisions, and the same three calls on the bundled one."""

import functools
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from kitei.api.provision import Day, Provision
from kitei.api.result import Result
from kitei.evaluate.dates import read_date
from kitei.model.shelf import Shelf

if TYPE_CHECKING:
    from kitei.api.table import TableResult


class Library:
    """Your own provisions beside the bundled ones. It never changes once loaded. Make one with `load`."""

    def __init__(self, shelf: Shelf) -> None:
        self._shelf = shelf

    def __repr__(self) -> str:
        return f"<Library {', '.join(self._shelf.own) or 'bundled'}>"

    def names(self) -> list[str]:
        """Every provision that can be checked, your own first."""
        return [p.name for document in self._shelf.all_documents() for p in document.provisions.values()]

    def provision(self, name: str) -> Provision:
        """Raises UnknownProvisionError if there is none of that name."""
        return Provision(self._shelf.provision(name))

    def check(
        self, provision: str, inputs: Mapping[str, object], *, id: str | None = None, on: Day = None
    ) -> Result:
        """Check one member. Each input is text with its unit, a pint quantity, or a plain number or word."""
        return self.provision(provision).check(inputs, id=id, on=on)

    def check_table(
        self,
        provision: str,
        columns: Any,
        units: Mapping[str, str] | None = None,
        *,
        mapping: Mapping[str, str] | None = None,
        case: str | Sequence[str] = (),
        on: Day = None,
    ) -> "TableResult":
        """Check many members at once, from a dict of arrays or a polars or pandas frame."""
        from kitei.api.table import check_table

        table: TableResult = check_table(
            self._shelf.provision(provision).on(read_date(on)), columns, units, mapping, case
        )
        return table


def load(*paths: str | os.PathLike[str]) -> Library:
    """Load folders or files of your own provisions. Raises ProvisionError, listing every mistake in them."""
    return Library(Shelf(map(Path, paths)))


@functools.cache
def _bundled() -> Library:
    return load()


def provision(name: str) -> Provision:
    """A bundled or installed provision."""
    return _bundled().provision(name)


def check(provision: str, inputs: Mapping[str, object], *, id: str | None = None, on: Day = None) -> Result:
    """Check one member against a bundled or installed provision. Raises InputError for bad input."""
    return _bundled().check(provision, inputs, id=id, on=on)


def check_table(
    provision: str,
    columns: Any,
    units: Mapping[str, str] | None = None,
    *,
    mapping: Mapping[str, str] | None = None,
    case: str | Sequence[str] = (),
    on: Day = None,
) -> "TableResult":
    """Check many members at once. `units` gives each column's unit, and `mapping` its input's name.

    `case` names the columns of load cases: the rows that share an id are then one member.
    """
    return _bundled().check_table(provision, columns, units, mapping=mapping, case=case, on=on)


def record_schema() -> dict[str, Any]:
    """The JSON Schema of `Result.to_dict()`."""
    from kitei.explain.schema import record_adapter

    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **record_adapter().json_schema()}
