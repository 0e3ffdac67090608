"""What evaluation needs to know of a provision beforehand.

Beside each value go its gaps: one bit for each input that it lacks, and one for a fault.
"""

from collections import defaultdict
from weakref import WeakKeyDictionary

from kitei.model.provision import WARNING_ROLES, Provision

FAULT = 1


class Plan:
    def __init__(self, provision: Provision) -> None:
        self.bits = {name: FAULT << (1 + index) for index, name in enumerate(provision.inputs)}
        self.optional = sum(self.bits[name] for name, step in provision.inputs.items() if step.optional)
        self.required = sum(self.bits.values()) - self.optional
        self.demands = list(provision.having("demand"))
        self.rules = list(provision.having("rule"))
        self.limits = list(provision.having("limit"))
        all_but_demands = self.required + self.optional - sum(self.bits[name] for name in self.demands)
        self.needs = {n: self.required if provision.steps[n].guard else all_but_demands for n in self.limits}
        """The inputs without which each limit is in doubt."""
        self.tested = list(provision.having(*WARNING_ROLES))
        self.ranges = {name: step.plausible for name, step in provision.inputs.items() if step.plausible}
        self.warnings = [*self.ranges, *self.tested]
        self.requires = list(provision.having("require"))
        self.readings = list(provision.having("reading"))
        self.inner_limits = [name for name in self.limits if provision.steps[name].inner]
        read = {name for step in provision.steps.values() for name in step.reads}
        unread = [name for name in provision.values if name not in read]
        self.results = list(dict.fromkeys([*provision.results, *unread]))
        """The values that count towards the verdict whether or not a check reads them."""
        groups = defaultdict(list)
        for name in self.limits:
            groups[provision.steps[name].governs, provision.steps[name].for_named].append(name)
        self.limits_by_reach = list(groups.items())


_PLANS: WeakKeyDictionary[Provision, Plan] = WeakKeyDictionary()


def plan_of(provision: Provision) -> Plan:
    return _PLANS.get(provision) or _PLANS.setdefault(provision, Plan(provision))
