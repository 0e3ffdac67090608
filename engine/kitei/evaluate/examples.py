"""Replaying a provision's examples against what its source prints."""

from dataclasses import dataclass

from kitei.errors import InputError, NoValueError
from kitei.evaluate.member import Member, check_member
from kitei.model.evidence import Example, Expectation
from kitei.model.operations import TIE
from kitei.model.provision import Provision
from kitei.units.showing import show_quantity


@dataclass(frozen=True)
class Replayed:
    provision: Provision
    example: Example
    expectation: Expectation
    found: str
    matches: bool
    computed: bool

    @property
    def sound(self) -> bool:
        """A printed value should match. One known to be wrong should be computed, and not match."""
        return self.matches if not self.expectation.misprint else not self.matches and self.computed


def replay(provision: Provision) -> list[Replayed]:
    replayed = []
    for example in provision.examples:
        try:
            member = check_member(provision.on(example.on), example.given, example.name)
        except InputError as error:
            for expected in example.expectations:
                refused = (expected.name, expected.word) == ("verdict", "invalid")
                replayed.append(Replayed(provision, example, expected, f"invalid ({error})", refused, False))
            continue
        replayed += (Replayed(provision, example, e, *_outcome(member, e)) for e in example.expectations)
    return replayed


def _outcome(member: Member, expected: Expectation) -> tuple[str, bool, bool]:
    if expected.name == "missing":
        missing = [member.provision.steps[name].declared for name in member.missing]
        return ", ".join(member.missing) or "nothing", expected.word in missing, True
    declared = member.provision.declared
    if expected.name == "verdict" or expected.name in declared.checks:
        word = (
            member.verdict if expected.name == "verdict" else member.checks.get(expected.name, "not_judged")
        )
        return word, word == expected.word, True
    try:
        of_items = expected.name in declared.steps and declared.steps[expected.name].within
        values = member.item_values(expected.name) if of_items else [member.value(expected.name)]
    except NoValueError as error:
        return str(error), error.code == expected.word, False
    type_ = declared.steps[expected.name].type
    if not type_.numeric:
        words = sorted({(type_.choice.names or ["no", "yes"])[int(value)] for value in values})
        return ", ".join(words), words == [expected.word], True
    if not values:
        return "no items", False, True
    value = values[expected.item or 0]
    near = abs(value - expected.value) <= expected.tolerance + TIE * abs(expected.value)
    return show_quantity(value, type_.unit, 6), near and not expected.word, True
