"""A project's statements, read against the checklist and the model, and found again for each member."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache

from kitei.building.checklist.entries import Checklist
from kitei.building.facts import Fact, Origin, digits
from kitei.building.project.project_file import GIVEN
from kitei.building.project.reach import Known, Reach
from kitei.building.project.statements import Scope, Statement, same, with_direction
from kitei.building.words import kind_word
from kitei.errors import InputError
from kitei.evaluate.inputs import Entry, is_blank, read_input
from kitei.evaluate.options import TRUTHS
from kitei.model.provision import Step
from kitei.text import Text, did_you_mean, plain, quoted

MOST_ERRORS = 20
ABOVE_GROUND = "above_ground"


@dataclass(eq=False)
class Said:
    """One value of one statement."""

    name: str
    fact: Fact
    scope: Scope
    place: Text
    used: bool = False
    overruled: bool = False
    """The model has another value for some of its members."""
    replaces: bool = False
    """It stands in for what was measured, or was in doubt, in the model."""

    def names(self, kind: str) -> bool:
        """Whether it is about particular members or storeys, and not about all that lack a value."""
        return bool(self.scope.mark or self.scope.id or (kind == "storey" and self.scope.storey))

    @property
    def rank(self) -> tuple[object, ...]:
        return (*self.scope.rank, self.place == GIVEN)


class Stated:
    def __init__(self, statements: Iterable[Statement], checklist: Checklist, reach: Reach) -> None:
        """Raises one InputError for the faults of all the statements."""
        self._whole, self._reach = checklist.whole, reach
        self._steps: dict[str, dict[Step, set[str]]] = defaultdict(lambda: defaultdict(set))
        self._undirected: dict[str, set[str]] = defaultdict(set)
        for entry in checklist.entries:
            for kind, name, step in entry.asks():
                self._steps[name][step].add(kind)
                if "direction" not in entry.each:
                    self._undirected[name].add(kind)
        self._named = cache(self._look_up)
        self.all: list[Said] = []
        self.given_for: set[tuple[str, str]] = set()
        """The kinds and names for which something is stated."""
        errors: list[InputError] = []
        for statement in statements:
            try:
                self._admit(statement)
            except InputError as error:
                errors += (error if statement.place == GIVEN else error.at(statement.place)).errors
        if errors:
            raise _together(errors)
        self._by_id: dict[str, list[Said]] = defaultdict(list)
        self._by_mark: dict[str, list[Said]] = defaultdict(list)
        for said in self.all:
            (self._by_id[said.scope.id] if said.scope.id else self._by_mark[same(said.scope.mark)]).append(
                said
            )
        self._found: dict[tuple[object, ...], tuple[Said, ...]] = {}
        self._shared: dict[tuple[Said, ...], tuple[Said, ...]] = {}

    def about(self, kind: str, storey: str, id: str, marks: tuple[str, ...]) -> tuple[Said, ...]:
        """Members of which the same is stated get one object."""
        key = (kind, storey, id if id in self._by_id else "", marks)
        if key not in self._found:
            member = Known(kind, storey, id, marks)
            near = [s for mark in dict.fromkeys(["", *map(same, marks)]) for s in self._by_mark.get(mark, ())]
            found = tuple(said for said in (*near, *self._by_id.get(id, ())) if member.is_in(said.scope))
            self._found[key] = self._shared.setdefault(found, found)
        return self._found[key]

    def _admit(self, statement: Statement) -> None:
        scope, values, place, grid = statement
        kinds = self._reach.kinds(scope) if any(scope[:5]) else None
        if grid:
            self._reach.confirm_place(scope, grid)
        origin, errors = Origin("project", note=Text(f"{place.en}.", f"{place.of('ja')}。")), []
        for heading, typed in values.items():
            try:
                bare, own_scope = with_direction(str(heading), scope)
                name, steps = self._named(bare, kinds)
                if name in self._whole and any(scope[:5]):
                    why = Text("It has one value for the whole building.", "建築物全体で一つの値です。")
                    raise InputError("bad_project", why.at(name), name)
                if own_scope.direction:
                    self._refuse_direction(name, kinds)
                if fact := _read(steps, typed, origin):
                    self.all.append(Said(name, fact, own_scope, place))
                    self.given_for |= {(k, name) for own in steps.values() for k in own & (kinds or own)}
            except InputError as error:
                errors.append(error)
        if errors:
            raise InputError.of(errors)

    def _refuse_direction(self, name: str, kinds: frozenset[str] | None) -> None:
        """A check that has no direction would pass over the value."""
        if without := self._undirected[name] & (kinds or self._undirected[name]):
            word = kind_word(min(without))
            why = Text(
                f"A {word.en}'s {name} has no direction. Leave the direction empty.",
                f"{word.of('ja')}の {name} に方向はありません。方向は空欄にしてください。",
            )
            raise InputError("bad_project", why, name)

    def _look_up(self, heading: str, kinds: frozenset[str] | None) -> tuple[str, Mapping[Step, set[str]]]:
        """The input that a name or a heading stands for, among those of these kinds."""
        if heading == ABOVE_GROUND and kinds and "storey" in kinds:
            return heading, {}
        asked = {kind for steps in self._steps.values() for own in steps.values() for kind in own}
        fitting = {
            name: found
            for name, steps in self._steps.items()
            if (found := {s: own for s, own in steps.items() if not (kinds and kinds & asked) or own & kinds})
        }
        if plain(heading) in fitting:
            return plain(heading), fitting[plain(heading)]
        names = [name for name, steps in fitting.items() if any(_is_called(s, heading) for s in steps)]
        if len(names) == 1:
            return names[0], fitting[names[0]]
        if kinds and not names and (elsewhere := self._kinds_that_take(heading)):
            raise InputError("unknown_input", self._for_others(heading, elsewhere), heading)
        of = kind_word(min(kinds)) if kinds and len(kinds) == 1 else Text("review", "この審査")
        why = Text(
            f"No check of a {of.en} takes {quoted(heading)}.",
            f"{quoted(heading)} は{of.ja}の入力項目ではありません。",
        )
        raise InputError("unknown_input", why.then(did_you_mean(heading, names or fitting)), heading)

    def _kinds_that_take(self, heading: str) -> set[str]:
        return {
            kind
            for name, steps in self._steps.items()
            for step, kinds in steps.items()
            if name == plain(heading) or _is_called(step, heading)
            for kind in kinds
        }

    def _for_others(self, heading: str, kinds: set[str]) -> Text:
        words = [kind_word(kind) for kind in sorted(kinds)]
        en, ja = " or ".join(word.en for word in words), "・".join(word.of("ja") for word in words)
        why = Text(
            f"{quoted(heading)} is given for a {en}, and none is named here.",
            f"{quoted(heading)} は{ja}の入力項目ですが、ここでは{ja}が指定されていません。",
        )
        storeys = Text(
            "A storey has the name of the floor that it stands on, so the top floor names none.",
            "階はその下の床の名前で呼びます（1F は 1F の床から 2F の床まで）。最上層の名前の階はありません。",
        )
        return why.then(storeys) if "storey" in kinds else why


def _is_called(step: Step, heading: str) -> bool:
    """A short name's case counts: d is not D."""
    words = (step.own_name.rpartition(".")[2], *step.about.aliases, *step.about.text)
    return any(same(word) == same(heading) and not (word.isascii() and len(word) < 3) for word in words)


def _read(steps: Mapping[Step, set[str]], typed: object, origin: Origin) -> Fact | None:
    """In one spelling, so that equal values are equal."""
    if not steps:
        return _yes_or_no(typed, origin)
    errors = []
    for step in steps:
        try:
            given = read_input(step, _without_at(typed) if step.type.numeric else typed)
        except InputError as error:
            errors.append(_by_short_name(error, step))
            continue
        if given is None:
            return None
        if step.type.numeric:
            rewritten = f"{digits(given.value / given.unit.factor)} {given.unit.ascii.removeprefix('1')}"
            return Fact(rewritten.strip() if given.decimal_comma else given.typed, origin, given.value)
        if step.type.kind == "choice":
            return Fact(step.type.choice.names[int(given.value)], origin)
        plain_answer = step.type.kind == "truth" and step.role != "confirm"
        return Fact(("yes" if given.value else "no") if plain_answer else given.typed, origin)
    raise errors[0]


def _without_at(typed: object) -> object:
    """Drawings write a pitch as @200."""
    if isinstance(typed, Entry):
        return typed._replace(typed=_without_at(typed.typed))
    return typed.strip()[1:] if isinstance(typed, str) and re.match(r"@ ?\d", plain(typed)) else typed


def _by_short_name(error: InputError, step: Step) -> InputError:
    """A project gives `weight`, and knows nothing of `storeys.weight`."""
    text = Text(*(said.replace(step.name, step.short_name, 1) for said in error.text))
    return InputError(error.code, text, step.short_name)


def _yes_or_no(typed: object, origin: Origin) -> Fact | None:
    typed = getattr(typed, "typed", typed)
    if is_blank(typed):
        return None
    if same(str(typed)) not in TRUTHS:
        raise InputError("unknown_option", Text("It is yes or no.", "はい か いいえ です。").at(ABOVE_GROUND))
    return Fact("yes" if TRUTHS[same(str(typed))] else "no", origin)


def _together(errors: list[InputError]) -> InputError:
    more = len(errors) - MOST_ERRORS
    rest = (
        [InputError(errors[0].code, Text(f"And {more:,} more.", f"ほか {more:,} 件。"))] if more > 0 else []
    )
    return InputError.of(errors[:MOST_ERRORS] + rest)
