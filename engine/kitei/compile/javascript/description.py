"""What JavaScript must know of a provision to read its inputs and name its results, as plain data."""

from collections.abc import Iterable
from typing import Any

from kitei.compile.javascript.reading import powers_of
from kitei.evaluate.member import stated_condition
from kitei.evaluate.plan import plan_of
from kitei.model.lists import most_items
from kitei.model.loading.applicability import read_by
from kitei.model.provision import RULE_ROLES, WARNING_ROLES, Provision, Step
from kitei.model.types import Choice
from kitei.model.unrolling import item_name
from kitei.text import LANGUAGES, Text, plain
from kitei.units.registry import describe

Data = dict[str, Any]


class Description:
    def __init__(self, provision: Provision, values: Iterable[str] | None = None) -> None:
        """`values` are the steps whose values are given out. By default, those of the record."""
        self.provision = provision
        self.inputs = [
            step
            for name, whole in provision.inputs.items()
            for step in (whole, *(provision.fields(name).values() if whole.role == "list" else ()))
        ]
        self.slots = {step.name: slot for slot, step in enumerate(self.inputs)}
        self.lists = {step.name: step.within for step in self.inputs if step.within}
        values, rules = list(provision.values if values is None else values), provision.having(*RULE_ROLES)
        self.topics = {
            "verdict": [""],
            "contradictions": plan_of(provision).requires,
            "missing": list(self.slots),
            "values": values,
            "available": values,
            "statuses": list(provision.checks),
            "utilisations": list(rules),
            "item_statuses": [name for name, step in provision.checks.items() if step.within],
            "item_utilisations": [name for name, step in rules.items() if step.within],
            "warnings": [*(s.name for s in self.inputs if s.plausible), *provision.having(*WARNING_ROLES)],
        }
        """What is asked of the form. Its answers come in these orders."""
        self._choices: list[Data] = []

    def data(self) -> Data:
        steps = {topic: [self.provision.steps[n] for n in names if n] for topic, names in self.topics.items()}
        return {
            "inputs": [self._input(step) for step in self.inputs],
            "values": [self.typed(step) for step in steps["values"]],
            "checks": [self._check(step) for step in steps["statuses"]],
            "requires": [self._require(step) for step in steps["contradictions"]],
            "warnings": [_named(step) for step in steps["warnings"]],
            "choices": self._choices,
        }

    def typed(self, step: Step) -> Data:
        type_ = step.type
        data = _named(step) | {"kind": type_.kind, "unit": "", "slot": self.slots.get(step.name, -1)}
        if type_.numeric:
            unit = type_.unit
            return data | {"unit": unit.ascii, "shown": unit.text, "factor": unit.factor, **powers_of(unit)}
        if (choice := _choice(type_.choice)) not in self._choices:
            self._choices.append(choice)
        return data | {"choice": self._choices.index(choice)}

    def _input(self, step: Step) -> Data:
        data = self.typed(step) | {"key": step.short_name}
        if step.role == "list":
            return data | {"most": most_items(self.provision)}
        if not step.type.numeric:
            return data
        bounds = [
            {"relation": b.relation, "end": b.value, "text": f"{step.symbol} {b.relation} {b.text}"}
            for b in step.bounds
        ]
        prefixes = [step.own_name, step.symbol.replace("_", ""), *step.about.aliases]
        measures = describe(step.type.unit.dimension)[:2]
        return data | {"bounds": bounds, "prefixes": prefixes, "measures": measures}

    def _check(self, step: Step) -> Data:
        topics = {"ratio": "utilisations", "item": "item_statuses", "itemRatio": "item_utilisations"}
        among = {key: self.topics[topic] for key, topic in topics.items()}
        return _named(step) | {
            key: names.index(step.name) for key, names in among.items() if step.name in names
        }

    def _require(self, step: Step) -> Data:
        stated = stated_condition(step)
        why = Text(f"The inputs must satisfy {stated}.", f"{stated} でなければなりません。")
        why = step.about.text if step.about.text.en else why
        reached = read_by([step.name], self.provision.steps)
        read = [name for name in (*step.reads, *self.slots) if name in self.slots and name in reached]
        own = [name for name in read if self.lists.get(name, "") == step.within]
        blames = sorted(dict.fromkeys([*own, *read]), key=lambda name: name in self.provision.lists)
        return {"why": [why.of(lang) for lang in LANGUAGES], "blames": [self.slots[name] for name in blames]}


def _named(step: Step) -> Data:
    data: Data = {"name": step.name, "role": step.role, "within": step.within}
    return data | {"around": item_name(step, "\0").split("\0")} if step.within else data


def _choice(choice: Choice) -> Data:
    spelled = [(plain(word), code) for code, o in enumerate(choice.options) for word in (o.name, *o.aliases)]
    return {"names": choice.names, "spellings": spelled}
