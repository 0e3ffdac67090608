"""How much one request may ask for. Work is counted, not timed, so every machine refuses the same."""

from collections.abc import Mapping

from kitei.errors import InputError
from kitei.model.lists import MOST_PAIRED_ITEMS, most_items
from kitei.model.provision import Provision
from kitei.text import Text

MOST_JSON_BYTES = 1_000_000
MOST_FILE_BYTES = 10_000_000
MOST_INPUTS = 100
MOST_MEMBERS = 1_000
MOST_ROWS = 50_000
MOST_STEPS = 100_000
"""In all the records of one request."""
ITERATION_STEPS = 1_000
"""What solving or integrating counts as."""
TERMS_PER_STEP = 10
"""A term of a sum over items costs less than a step."""
LONG_MEMBER = 5_000
"""The steps from which one member queues with the long requests."""
ROWS_PER_RECORD = 20
"""Rows are checked as arrays, and so cost less than records."""
LONG_REQUESTS_AT_ONCE = 2


def most_members(provision: Provision) -> int:
    return min(MOST_MEMBERS, MOST_STEPS // _steps(provision))


def most_rows(provision: Provision) -> int:
    return min(MOST_ROWS, ROWS_PER_RECORD * MOST_STEPS // _steps(provision))


def work_of(provision: Provision, inputs: Mapping[str, object]) -> int:
    """A member's steps, with those of its items. The engine refuses what is no list, or too long a one."""
    counts = [len(items) for name in provision.lists if isinstance(items := inputs.get(name), list)]
    return _steps(provision) + sum(_steps_of_an_item(provision, count) * count for count in counts)


def _steps_of_an_item(provision: Provision, count: int) -> int:
    paired = most_items(provision) <= MOST_PAIRED_ITEMS
    own = sum(bool(step.within) for step in provision.steps.values())
    return own + paired * count // TERMS_PER_STEP + provision.solves * ITERATION_STEPS // TERMS_PER_STEP


def _steps(provision: Provision) -> int:
    return max(1, len(provision.steps)) + ITERATION_STEPS * (provision.solves or provision.integrates)


def too_many_members(provision: Provision, most: int) -> InputError:
    why = Text(
        f"One request can check at most {most:,} members against {provision.name}. "
        "Send them in parts, or use `kitei check`.",
        f"{provision.name} で一度に検定できる部材は {most:,} までです。"
        "分けて送るか、`kitei check` を使ってください。",
    )
    return InputError("too_large", why)


def too_many_items() -> InputError:
    why = Text(
        "These members have too many items for one request. Send them in parts, or use `kitei check`.",
        "一度に検定するには項目が多すぎます。分けて送るか、`kitei check` を使ってください。",
    )
    return InputError("too_large", why)
