"""One member, checked against one provision."""

import copy
from collections.abc import Mapping
from functools import cached_property
from typing import Any, Literal

from kitei.errors import InputError, NoValueError
from kitei.evaluate.confirmations import Confirmation, read_confirmation
from kitei.evaluate.evaluation import Evaluation
from kitei.evaluate.inputs import Given, read_inputs
from kitei.evaluate.items import with_items
from kitei.evaluate.judgement import Judgement
from kitei.evaluate.utilisation import governing, utilisation
from kitei.evaluate.verdict import STATUSES, VERDICTS, Verdict
from kitei.model.formula import Comparison, Gather, names_read
from kitei.model.in_si import provision_in_si
from kitei.model.provision import Provision, Step
from kitei.model.unrolling import copies
from kitei.text import Text, did_you_mean, quoted
from kitei.units.systems import is_older, is_si_force

System = Literal["si", "source"]
MOST_CONTRADICTIONS = 10


def check_member(provision: Provision, inputs: Mapping[str, object], id: str | None = None) -> "Member":
    provision, flat, item_ids = with_items(provision, inputs)
    return Member(provision, read_inputs(provision, flat), id, item_ids)


def stated_condition(require: Step) -> str:
    return " ".join(require.span.text.removeprefix("require").partition('"')[0].partition("@")[0].split())


class Member:
    """Its provision is unrolled for its items, so each item's steps have names of their own."""

    def __init__(
        self,
        provision: Provision,
        given: dict[str, Given],
        id: str | None = None,
        item_ids: dict[str, list[str]] | None = None,
    ) -> None:
        """Raises InputError if the inputs contradict each other."""
        self.provision, self.given, self.id, self.item_ids = provision, given, id, item_ids or {}
        self.system: System | None = None
        """The units that it is shown in, once that has been settled."""
        self._source: Member | None = None
        self.run = Evaluation(provision, {name: entry.value for name, entry in given.items()})
        self.judgement = Judgement(self.run)
        self.verdict: Verdict = VERDICTS[self.judgement.verdict]
        if unmet := [provision.steps[name] for name in self.run.plan.requires if self.judgement.false(name)]:
            raise InputError.of([self._contradiction(step) for step in unmet[:MOST_CONTRADICTIONS]])

    def with_input(self, name: str, given: Given) -> "Member":
        merged = self.given | {name: given}
        ordered = {name: merged[name] for name in self.provision.inputs if name in merged}
        return Member(self.provision, ordered, self.id, self.item_ids)

    @property
    def source(self) -> "Member":
        """The same member, in the units of its source."""
        return self._source or self

    def shown_in(self, system: System | None = None) -> "Member":
        """The same member, to be explained in these units. By default in SI, if it was typed in SI."""
        if system is None:
            units = [given.unit for given in self.given.values()]
            typed_in_si = any(map(is_si_force, units)) and not any(map(is_older, units))
            system = self.system or ("si" if typed_in_si else "source")
        if system == self.system:
            return self
        source = self.source
        provision = provision_in_si(source.provision) if system == "si" else source.provision
        same = provision is source.provision
        shown = copy.copy(source) if same else Member(provision, self.given, self.id, self.item_ids)
        shown.system, shown._source = system, source
        return shown

    def typed_inputs(self) -> dict[str, Any]:
        """What was given, as `check_member` takes it."""
        typed: dict[str, Any] = {}
        for name, given in self.given.items():
            step = self.provision.steps[name]
            if step.role == "list":
                ids = self.item_ids.get(name) or [""] * int(given.value)
                typed[name] = [{"id": id} if id else {} for id in ids]
                items = dict(zip(self.provision.labels[name], typed[name], strict=True))
            elif step.within:
                items[step.label][step.short_name] = given.typed
            else:
                typed[name] = given.typed
        return typed

    @cached_property
    def statuses(self) -> dict[str, str]:
        """Of each limit, rule and confirmation that counts. Each item of a list has its own."""
        codes = self.judgement.statuses
        return {name: STATUSES[codes[name]] for name in self.provision.checks if codes[name]}

    @cached_property
    def worst(self) -> dict[str, str]:
        """For each check as it is written, the key of `statuses` that speaks for it: its worst item's."""
        if not self.provision.lists:
            return {name: name for name in self.statuses}
        steps, codes = self.provision.steps, self.judgement.statuses

        def severity(name: str) -> tuple[int, float, str]:
            return codes[name], -self.utilisations.get(name, 0.0), steps[name].label

        found: dict[str, list[str]] = {}
        for name in self.statuses:
            found.setdefault(steps[name].declared, []).append(name)
        return {declared: min(names, key=severity) for declared, names in found.items()}

    @property
    def checks(self) -> dict[str, str]:
        """The status of each check as it is written."""
        return {declared: self.statuses[name] for declared, name in self.worst.items()}

    @cached_property
    def confirmations(self) -> dict[str, Confirmation]:
        given = (name for name in self.provision.having("confirm") if name in self.given)
        return {name: found for name in given if (found := read_confirmation(self.given[name].typed))}

    @cached_property
    def utilisations(self) -> dict[str, float]:
        ratios = {name: utilisation(self.judgement, name) for name in self.run.plan.rules}
        return {name: ratio for name, ratio in ratios.items() if ratio == ratio}

    @cached_property
    def governing(self) -> str | None:
        """The check that decides the verdict, or comes nearest to failing."""
        worst = set(self.worst.values())
        statuses = {name: code * (name in worst) for name, code in self.judgement.statuses.items()}
        position = governing(self.provision, self.judgement.verdict, statuses, self.utilisations)[0]
        if position < 0:
            return None
        return self.worst[list(self.provision.checks.values())[position].declared]

    @property
    def missing(self) -> list[str]:
        exempt = self.judgement.exempt  # one item's confirmation may be lifted while another's is missed
        return [name for name in self.inputs_in(self.judgement.missing) if not exempt.get(name)]

    @cached_property
    def warnings(self) -> list[str]:
        """Its implausible inputs, and the tested ranges and cross-checks that it does not meet."""
        return [name for name, outside in self.judgement.warnings().items() if outside]

    @cached_property
    def readings(self) -> dict[str, dict[str, Verdict]]:
        """For each reading, the verdict under each of its options."""
        found = {}
        for name in self.run.plan.readings:
            runs = zip(
                self.provision.steps[name].type.choice.names, self.run.under_each_option(name), strict=True
            )
            found[name] = {option: VERDICTS[Judgement(run).verdict] for option, run in runs}
        return found

    def inputs_in(self, gaps: int, of: str = "") -> list[str]:
        """The inputs that these gaps stand for. Of an item's step, not those of the other items."""
        if not gaps:
            return []
        lacking, own = self._lacking, self.provision.steps.get(of)
        if own and own.label and (mine := self._lacking_by_item.get((own.within, own.label))):
            lacking = self._lacking_by_item.get(("", ""), {}) | mine
        return [name for name, bit in lacking.items() if gaps & bit]

    @cached_property
    def _lacking(self) -> dict[str, int]:
        return {name: bit for name, bit in self.run.plan.bits.items() if self.run.gaps[name] & bit}

    @cached_property
    def _lacking_by_item(self) -> dict[tuple[str, str], dict[str, int]]:
        found: dict[tuple[str, str], dict[str, int]] = {}
        for name, bit in self._lacking.items():
            step = self.provision.steps[name]
            found.setdefault((step.within, step.label), {})[name] = bit
        return found

    def item_values(self, declared: str, extrapolated: bool = False) -> list[float]:
        """One value of every item of a list, in the order given. Raises NoValueError unless each has it."""
        self.value(self.provision.declared.steps[declared].within)
        return [self.value(name, extrapolated) for name in copies(self.provision, declared)]

    def has(self, name: str) -> bool:
        """Whether the step has a value that may be given out."""
        return not self.run.gaps[name] and not self.judgement.withheld.get(name, False)

    def value(self, name: str, extrapolated: bool = False) -> float:
        """In newtons and millimetres. Raises NoValueError, saying why, if there is none to give."""
        if name not in self.provision.steps:
            why = Text(
                f"{self.provision.name} has no value {quoted(name)}.", f"値 {quoted(name)} はありません。"
            )
            raise NoValueError("unknown_value", why.then(did_you_mean(str(name), self.provision.steps)))
        judgement, gaps = self.judgement, self.run.gaps[name]
        if self.has(name) or (extrapolated and not gaps):
            value: float = self.run.values[name]
            return value
        if judgement.unavailable.get(name) or judgement.exempt.get(name) or (gaps and judgement.spared(name)):
            raise NoValueError("not_applicable", Text("It does not apply here.", "適用されません。").at(name))
        if judgement.beyond.get(name):
            limits = ", ".join(limit for limit, broken in judgement.broken.items() if broken)
            why = Text(f"It lies beyond the limit {limits}.", f"適用範囲（{limits}）の外です。")
            raise NoValueError("out_of_scope", why.at(name))
        if judgement.faulty(name):
            raise NoValueError(
                "out_of_scope", Text("It cannot be computed here.", "算定できません。").at(name)
            )
        for limit in () if gaps else self.run.plan.limits:
            gaps |= self.run.gaps[limit] & self.run.plan.needs[limit] | judgement.undecided.get(limit, 0)
        lacking = ", ".join(self.inputs_in(gaps, name))
        raise NoValueError("incomplete", Text(f"It needs {lacking}.", f"{lacking} が未入力です。").at(name))

    def _contradiction(self, step: Step) -> InputError:
        reached = self.judgement.upstream({step.name: True})
        test = step.body.formulas[0] if step.body else None
        between = (
            names_read(test.args[1].walk()) if isinstance(test, Comparison) and len(test.args) > 2 else ()
        )
        names = [
            name for name in (*between, *step.reads, *self.given) if name in self.given and reached.get(name)
        ]
        steps = self.provision.steps
        own = [name for name in names if steps[name].role != "list" and steps[name].label in ("", step.label)]
        names = own or names[:MOST_CONTRADICTIONS]
        stated = stated_condition(step)
        typed = ", ".join(f"{name} = {quoted(self.given[name].typed)}" for name in dict.fromkeys(names))
        why = Text(
            f"The inputs must satisfy {stated}, but {typed}.", f"{stated} でなければなりません（{typed}）。"
        )
        if step.about.text.en and step.body and any(isinstance(node, Gather) for node in step.body.walk()):
            # The author's words say it better, and the place is named already.
            typed = typed.removeprefix(f"{names[0]} = ") if len(set(own)) == 1 else typed
            why = Text(f"{typed}.", f"{typed}。") if own else Text()
        blamed = names[0] if names else None
        return InputError("contradiction", why.then(step.about.text).at(blamed or step.home), blamed)

    def __reduce__(self) -> tuple[object, ...]:
        return Member, (self.source.provision, self.given, self.id, self.item_ids)

    def __copy__(self) -> "Member":
        twin = Member.__new__(Member)
        twin.__dict__ |= self.__dict__
        return twin
