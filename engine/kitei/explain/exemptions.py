"""Why a check does not apply: the clause that lifts it, and the facts that it turned on."""

from typing import NamedTuple

from kitei.evaluate.member import Member
from kitei.explain.notation import Notation
from kitei.explain.shown import show
from kitei.model.formula import Formula, Logic, Reference, names_read
from kitei.model.provision import Step
from kitei.text import Text

MOST_FACTS = 4


class Exemption(NamedTuple):
    step: Step
    """The condition that is false."""
    citation: Text
    condition: Formula
    """What decided it: the part of that condition that is false, or the test of the case that was taken."""
    holds: bool
    facts: list[str]
    """The steps that this read."""

    def reason(self, member: Member, lang: str) -> str:
        """`route = route_3`, or else `h > 13 m: no (h = 9 m)`."""
        steps, values = member.provision.steps, member.run.values
        for empty in (steps[name] for name in self.facts if steps[name].role == "list" and not values[name]):
            return Text(f"{empty.name} has no items", f"{empty.title(lang)}の項目がない").of(lang)
        stated = [
            f"{steps[name].symbol if steps[name].type.numeric else steps[name].title(lang)} = "
            + show(values[name], steps[name].type).of(lang)
            for name in self.facts[:MOST_FACTS]
        ]
        if self.facts and not any(steps[name].type.numeric for name in self.facts):
            return ", ".join(stated)
        outcome = (Text("no", "いいえ"), Text("yes", "はい"))[self.holds].of(lang)
        return f"{Notation(steps, lang).write(self.condition)}: {outcome}" + f" ({', '.join(stated)})" * bool(
            stated
        )


def exemption(member: Member, name: str) -> Exemption | None:
    steps = member.provision.steps
    lifting = next((other for other in steps[name].under if member.judgement.exempts(other)), None)
    return _exemption(member, steps[lifting], member.provision.citation(steps[name])) if lifting else None


def _exemption(member: Member, step: Step, cited: Text) -> Exemption:
    """Follows the first false part of an `and` into the named condition that it is."""
    run, steps = member.run, member.provision.steps
    assert step.body
    taken = next(b for b in step.body.branches if not b.condition or run.formula(b.condition)[0])
    if own := next((each for each in (taken.citation, step.about.citation) if each.en), None):
        cited = _in_its_document(member, step, own)
    false = taken.value
    while isinstance(false, Logic) and false.word == "and":
        false = next(part for part in false.args if run.formula(part) == (False, 0))
    if isinstance(false, Reference) and steps[false.name].body and not steps[false.name].open:
        return _exemption(member, steps[false.name], cited)
    assert false
    by_case = taken.condition if not names_read(false.walk()) else None
    decisive = by_case or false
    facts = [name for name in names_read(decisive.walk()) if not run.gaps[name]]
    return Exemption(step, cited, decisive, by_case is not None, facts)


def _in_its_document(member: Member, step: Step, citation: Text) -> Text:
    """A notice's reader would look for a bare article in the notice."""
    if step.document == member.provision.document:
        return citation
    return Text(f"{step.document} {citation.en}", f"{step.document} {citation.of('ja')}")
