"""What evaluation needs to know of a provision beforehand.

Beside each value go its gaps: one bit for each input that it lacks, and one for a fault.
"""

from collections import defaultdict
from functools import cached_property
from weakref import WeakKeyDictionary

from kitei.model.provision import RULE_ROLES, WARNING_ROLES, Provision
from kitei.model.unrolling import copies

FAULT = 1


class Plan:
    def __init__(self, provision: Provision) -> None:
        self._provision, declared = provision, provision.declared
        askable = [*declared.inputs.values(), *(s for s in declared.steps.values() if s.open and s.within)]
        self.declared_bits = {step.name: FAULT << (1 + index) for index, step in enumerate(askable)}
        """The items of a list share one bit for each of their inputs."""
        self.bits = {name: self.declared_bits[step.declared] for name, step in provision.inputs.items()}
        self.optional = sum(self.declared_bits[step.name] for step in askable if step.optional)
        self.required = sum(self.declared_bits.values()) - self.optional
        self.optional_fields: dict[int, list[str]] = defaultdict(list)
        """Each item's copy of an optional input, by the bit that they share."""
        for name, step in provision.inputs.items():
            if step.within and step.optional and step.role != "confirm":
                self.optional_fields[self.bits[name]].append(name)
        self.demands = list(provision.having("demand"))
        self.rules = list(provision.having(*RULE_ROLES))
        """With the confirmations, which are judged alike."""
        self.limits = list(provision.having("limit"))
        demanded = sum(self.declared_bits[name] for name in declared.having("demand"))
        all_but_demands = self.required + self.optional - demanded
        self.needs = {n: self.required if provision.steps[n].guard else all_but_demands for n in self.limits}
        """The inputs without which each limit is in doubt."""
        self.tested = list(provision.having(*WARNING_ROLES))
        self.ranges = {name: step.plausible for name, step in provision.inputs.items() if step.plausible}
        self.warnings = [*self.ranges, *self.tested]
        self.requires = list(provision.having("require"))
        self.readings = list(provision.having("reading"))
        self.inner_limits = [name for name in self.limits if provision.steps[name].inner]
        self.under = {name: step.under for name, step in provision.steps.items() if step.under}
        self.results = _results(provision)
        """The values that count towards the verdict whether or not a check reads them."""
        groups = defaultdict(list)
        for name in self.limits:
            written = declared.steps[provision.steps[name].declared]
            groups[written.governs, written.for_named].append(name)
        self.limits_by_reach = list(groups.items())

    @cached_property
    def needed_by(self) -> dict[str, tuple[str, ...]]:
        """The steps that are there only for some rules, with those rules. All are named as written."""
        declared = self._provision.declared
        if declared is not self._provision:
            return plan_of(declared).needed_by
        rules: dict[str, set[str]] = {name: set() for name in declared.steps}
        for name, step in reversed(declared.steps.items()):
            rules[name] |= {name} if step.role in RULE_ROLES else set()
            for read in (*step.reads, *filter(None, [step.within])):
                rules[read] |= rules[name]
        for name in self.limits:
            governed = declared.steps[name].governs
            shown = [other for other in governed if other in self.results]
            if all(rules[other] for other in shown):
                rules[name] = rules[name].union(*(rules[other] for other in governed))
        return {name: tuple(sorted(served)) for name, served in rules.items() if served}


def _results(provision: Provision) -> list[str]:
    declared = provision.declared
    read = {name for step in declared.steps.values() for name in step.reads}
    names = list(dict.fromkeys([*declared.results, *(name for name in declared.values if name not in read)]))
    if declared is provision:
        return names
    # An absent list has no items whose values could be missed, so it is missed itself.
    lists = dict.fromkeys(filter(None, (declared.steps[name].within for name in names)))
    return [*(copy for name in names for copy in copies(provision, name)), *lists]


_PLANS: WeakKeyDictionary[Provision, Plan] = WeakKeyDictionary()


def plan_of(provision: Provision) -> Plan:
    return _PLANS.get(provision) or _PLANS.setdefault(provision, Plan(provision))
