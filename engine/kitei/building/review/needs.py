"""What the reviewer still has to give, each thing asked for once."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from kitei.building.review.checked import Group, Reviewed, Where
from kitei.building.review.clauses import steps_of
from kitei.model.provision import Step
from kitei.text import Text


@dataclass(eq=False)
class Need:
    name: str
    """As a project gives it."""
    step: Step
    """It has the unit or the choices."""
    members: dict[Reviewed, list[Where]] = field(default_factory=dict)
    """The members or storeys of which it is wanted, and where in each."""

    @property
    def text(self) -> Text:
        return self.step.about.text

    @property
    def kinds(self) -> list[str]:
        return list(dict.fromkeys(member.kind for member in self.members))


def needs_of(groups: Iterable[Group]) -> list[Need]:
    """The most wanted first. Confirmations are kept apart."""
    found: dict[tuple[str, Text], Need] = {}
    for group in groups:
        wanted: dict[Need, list[Where]] = {}
        for check in group.checks:
            for missing in check.missing:
                step = check.asked_as.get(missing) or steps_of(check)[missing]
                if step.role == "confirm":
                    continue
                name, item = step.short_name, check.items.get(step.within, {}).get(step.label)
                need = found.get((name, step.about.text)) or Need(name, step)
                found[name, step.about.text] = need
                if item:
                    need.members.setdefault(item, []).append(Where(direction=check.where.direction))
                else:
                    wanted.setdefault(need, []).append(check.where)
        for need, places in wanted.items():
            need.members.update(dict.fromkeys(group.members, places))
    return sorted(found.values(), key=lambda need: (-len(need.members), need.name, need.text))
