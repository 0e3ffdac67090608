"""Verdicts of members and statuses of checks, each in order from the worst."""

from collections.abc import Iterable
from enum import StrEnum


class Verdict(StrEnum):
    """What became of a member. Only a schedule's row can be `invalid`."""

    INVALID = "invalid"
    FAIL = "fail"
    OUT_OF_SCOPE = "out_of_scope"
    INCOMPLETE = "incomplete"
    COMPUTED = "computed"
    PASS = "pass"
    NOT_APPLICABLE = "not_applicable"


VERDICTS = tuple(Verdict)
INVALID, FAIL, OUT_OF_SCOPE, INCOMPLETE, COMPUTED, PASS, NOT_APPLICABLE = range(7)

# A status shares its code with the verdict that it leads to.
STATUSES = ("", "fail", "out_of_scope", "incomplete", "not_judged", "pass", "not_applicable")
NOT_NEEDED, NOT_JUDGED = INVALID, COMPUTED


def exit_code(verdicts: Iterable[str]) -> int:
    worst = min((VERDICTS.index(Verdict(verdict)) for verdict in verdicts), default=PASS)
    return (2, 1, 3, 3, 0, 0, 0)[worst]
