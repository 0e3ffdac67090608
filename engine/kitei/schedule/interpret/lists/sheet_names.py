"""Which sheet of a workbook holds the items of a list."""

from kitei.model.provision import Step
from kitei.schedule.interpret.headings import key

_LONGEST = 31
_KITEIS_OWN = (
    "members", "guide", "choices", "results", "cases", "about", "history",
    "部材", "説明", "検定結果", "荷重ケース", "概要",
)  # fmt: skip


def sheet_name(name: str) -> str:
    """For a workbook that Kitei writes."""
    return f"{name} (list)" if name.casefold() in _KITEIS_OWN else name[:_LONGEST]


def holds(sheet: str, step: Step) -> bool:
    """Whether a sheet has the list's name, one of its descriptions, or an alias."""
    if sheet == step.name:
        return True
    spellings = (sheet_name(step.name), *step.about.text, *step.about.aliases)
    named = key(sheet).casefold()
    return named not in _KITEIS_OWN and any(
        named == key(text[:_LONGEST]).casefold() for text in spellings if text
    )
