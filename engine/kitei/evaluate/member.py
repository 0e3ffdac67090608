"""One member, checked against one provision."""

from collections.abc import Mapping
from functools import cached_property

from kitei.errors import InputError, NoValueError
from kitei.evaluate.evaluation import Evaluation
from kitei.evaluate.inputs import Given, read_inputs
from kitei.evaluate.judgement import Judgement
from kitei.evaluate.utilisation import governing, utilisation
from kitei.evaluate.verdict import STATUSES, VERDICTS, Verdict
from kitei.model.formula import Comparison, names_read
from kitei.model.provision import Provision, Step
from kitei.text import Text, did_you_mean, quoted


def check_member(provision: Provision, inputs: Mapping[str, object], id: str | None = None) -> "Member":
    return Member(provision, read_inputs(provision, inputs), id)


class Member:
    def __init__(self, provision: Provision, given: dict[str, Given], id: str | None = None) -> None:
        """Raises InputError if the inputs contradict each other."""
        self.provision, self.given, self.id = provision, given, id
        self.run = Evaluation(provision, {name: entry.value for name, entry in given.items()})
        self.judgement = Judgement(self.run)
        self.verdict: Verdict = VERDICTS[self.judgement.verdict]
        if unmet := [provision.steps[name] for name in self.run.plan.requires if self.judgement.false(name)]:
            raise InputError.of([self._contradiction(step) for step in unmet])

    def with_input(self, name: str, given: Given) -> "Member":
        merged = self.given | {name: given}
        return Member(self.provision, {n: merged[n] for n in self.provision.inputs if n in merged}, self.id)

    @cached_property
    def statuses(self) -> dict[str, str]:
        """Of each limit and rule that counts."""
        codes = self.judgement.statuses
        return {name: STATUSES[codes[name]] for name in self.provision.checks if codes[name]}

    @cached_property
    def utilisations(self) -> dict[str, float]:
        ratios = {name: utilisation(self.judgement, name) for name in self.run.plan.rules}
        return {name: ratio for name, ratio in ratios.items() if ratio == ratio}

    @cached_property
    def governing(self) -> str | None:
        """The check that decides the verdict, or comes nearest to failing."""
        position = governing(
            self.provision, self.judgement.verdict, self.judgement.statuses, self.utilisations
        )[0]
        return list(self.provision.checks)[position] if position >= 0 else None

    @property
    def missing(self) -> list[str]:
        return self.inputs_in(self.judgement.missing)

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

    def inputs_in(self, gaps: int) -> list[str]:
        return [name for name, bit in self.run.plan.bits.items() if gaps & bit]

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
        if judgement.beyond.get(name):
            limits = ", ".join(limit for limit, broken in judgement.broken.items() if broken)
            why = Text(f"It lies beyond the limit {limits}.", f"適用範囲（{limits}）の外です。")
            raise NoValueError("out_of_scope", why.at(name))
        if judgement.faulty(name):
            raise NoValueError(
                "out_of_scope", Text("It cannot be computed here.", "算定できません。").at(name)
            )
        for limit in () if gaps else self.run.plan.limits:
            gaps |= self.run.gaps[limit] & self.run.plan.needs[limit]
        lacking = ", ".join(self.inputs_in(gaps))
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
        stated = " ".join(step.span.text.removeprefix("require").partition('"')[0].partition("@")[0].split())
        typed = ", ".join(f"{name} = {quoted(self.given[name].typed)}" for name in dict.fromkeys(names))
        why = Text(
            f"The inputs must satisfy {stated}, but {typed}.", f"{stated} でなければなりません（{typed}）。"
        )
        blamed = names[0] if names else None
        return InputError("contradiction", why.then(step.about.text).at(blamed or step.home), blamed)

    def __reduce__(self) -> tuple[object, ...]:
        return Member, (self.provision, self.given, self.id)
