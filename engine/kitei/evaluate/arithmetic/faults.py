"""Why a formula has no value although its inputs are there."""

from typing import Literal

Cause = Literal[
    "division_by_zero",
    "negative_root",
    "undefined",
    "no_cell",
    "no_root",
    "several_roots",
    "no_items",
    "not_converged",
    "out_of_domain",
]


class FaultError(ArithmeticError):
    def __init__(self, cause: Cause) -> None:
        super().__init__(cause)
        self.cause = cause


def cause_of(error: Exception, operation: str = "") -> Cause:
    if isinstance(error, FaultError):
        return error.cause
    if isinstance(error, ZeroDivisionError):
        return "division_by_zero"
    return "negative_root" if operation == "sqrt" else "undefined"
