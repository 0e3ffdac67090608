"""Kitei: structural provisions as checks that explain themselves.

    result = kitei.check("document.provision", {"b": "300 mm", ...})
    result.verdict, result["V"], result.to_html()

Only the names in `__all__` are public.
"""

from typing import TYPE_CHECKING

from kitei.api.building import BuildingReview, check_building
from kitei.api.library import Library, check, check_table, load, provision, record_schema
from kitei.api.provision import BoundCheck, Provision
from kitei.api.result import Result
from kitei.errors import InputError, KiteiError, NoValueError, ProvisionError, UnknownProvisionError
from kitei.evaluate.verdict import Verdict
from kitei.version import VERSION as __version__

if TYPE_CHECKING:
    from kitei.api.table import TableResult

__all__ = [
    "BoundCheck",
    "BuildingReview",
    "InputError",
    "KiteiError",
    "Library",
    "NoValueError",
    "Provision",
    "ProvisionError",
    "Result",
    "TableResult",
    "UnknownProvisionError",
    "Verdict",
    "__version__",
    "check",
    "check_building",
    "check_table",
    "load",
    "provision",
    "record_schema",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name != "TableResult":
            raise AttributeError(f"module 'kitei' has no attribute {name!r}")
        from kitei.api.table import TableResult  # it brings NumPy with it

        return TableResult
