"""What changed between each edition of a provision and the next."""

import datetime
import itertools
from typing import NamedTuple

from kitei.model.provision import Provision, Step
from kitei.publish.typesetting import Typesetter


class Wording(NamedTuple):
    step: Step
    math: Typesetter
    """With no links, since the page may no longer state what they would lead to."""


class Amendment(NamedTuple):
    day: datetime.date | None
    changes: list[tuple[Wording | None, Wording | None]]
    """Each statement before and after."""


def amendments(provision: Provision, lang: str) -> list[Amendment]:
    """From the latest."""
    found = []
    for earlier, later in itertools.pairwise(provision.editions):
        before, after = (_wordings(edition.provision, lang) for edition in (earlier, later))
        pairs = [(before.get(name), after.get(name)) for name in before | after]
        found.append(Amendment(later.since, [pair for pair in pairs if _text(pair[0]) != _text(pair[1])]))
    return found[::-1]


def _wordings(provision: Provision, lang: str) -> dict[str, Wording]:
    math = Typesetter(provision, lang, linked=False)
    return {n: Wording(step, math) for n, step in provision.steps.items() if step.in_force and not step.guard}


def _text(wording: Wording | None) -> list[str]:
    """Of the statement, and of the functions and tables that it calls on."""
    return [part.span.text for part in (wording.step, *wording.step.definitions)] if wording else []
