"""The columns beside a confirmation's answer that say who gave it, when and why."""

import json
from collections.abc import Mapping
from contextlib import suppress

from kitei.errors import InputError
from kitei.evaluate.confirmations import read_confirmation
from kitei.evaluate.inputs import is_blank
from kitei.schedule.interpret.headings import Vocabulary, key
from kitei.text import Text

DETAILS = {
    "by": Text("confirmed by", "確認者"),
    "on": Text("confirmed on", "確認日"),
    "why": Text("confirmed why", "確認の根拠"),
}
"""The headings of the columns that speak for all of a row's confirmations."""
_ENDINGS = {
    "by": ("by", "who", "確認者"),
    "on": ("on", "when", "date", "確認日"),
    "why": ("why", "理由", "根拠"),
}


def find_details(headings: Mapping[int, str], vocabulary: Vocabulary) -> dict[str, dict[str, int]]:
    """A confirmation's own column, such as `tied by`, comes before the one for all."""
    found: dict[str, dict[str, int]] = {}
    if confirmations := vocabulary.having("confirm"):
        columns = {
            _bare(text): at
            for at, text in sorted(headings.items(), reverse=True)
            if text not in vocabulary.wanted
        }
        for name in confirmations:
            for detail, endings in _ENDINGS.items():
                spellings = (*(name + ending for ending in endings), *DETAILS[detail])
                if known := [columns[bare] for bare in map(_bare, spellings) if bare in columns]:
                    found.setdefault(name, {})[detail] = known[0]
    return found


def with_details(answer: object, details: Mapping[str, object]) -> object:
    """An answer as the engine takes it. What it says itself comes before the `details` beside it."""
    if isinstance(answer, str) and answer.lstrip().startswith("{"):
        with suppress(ValueError, RecursionError):
            answer = json.loads(answer)
    said = {detail: text for detail, text in details.items() if text not in (None, "")}
    if isinstance(answer, Mapping):
        return said | {part: text for part, text in answer.items() if text is not None}
    with suppress(InputError):  # which the engine will raise again, with its place
        if said and not is_blank(answer) and (own := read_confirmation(answer)):
            return said | {part: text for part, text in own._asdict().items() if text not in (None, "")}
    return answer


def _bare(text: str) -> str:
    return key(text).casefold().translate(dict.fromkeys(map(ord, ".():の")))
