"""A provision that shows its values in SI. Values are held in newtons and millimetres, so none changes."""

import functools
from dataclasses import replace

from kitei.model.formula import Call, Constant, Formula, Function, Gather
from kitei.model.provision import Provision, Step
from kitei.model.types import Type
from kitei.model.unrolling import unrolled
from kitei.units.systems import in_si, is_older


def provision_in_si(provision: Provision) -> Provision:
    """What the source prints stays as printed: its constants, and the units that its formulas assume."""
    converted = _converted(provision.declared)
    if converted is provision.declared:
        return provision
    return unrolled(converted, provision.labels) if provision.unrolled_from else converted


@functools.lru_cache(maxsize=128)
def _converted(provision: Provision) -> Provision:
    if not any(is_older(step.type.unit) for step in provision.steps.values()):
        return provision
    functions: dict[Function, Function] = {}

    def formula(node: Formula) -> Formula:
        if isinstance(node, Constant):
            return node
        assert not isinstance(node, Gather)
        if isinstance(node, Call):
            if (old := node.function) not in functions:
                parameters = tuple((name, _type(type_)) for name, type_ in old.parameters)
                body = old.body.rewritten(formula)
                functions[old] = replace(old, parameters=parameters, type=_type(old.type), body=body)
            node = replace(node, function=functions[old])
        return replace(node, type=_type(node.type), args=tuple(map(formula, node.args)))

    def step(old: Step) -> Step:
        return replace(old, type=_type(old.type), body=old.body and old.body.rewritten(formula))

    steps = {name: step(old) for name, old in provision.steps.items()}
    return replace(provision, steps=steps, inputs={name: steps[name] for name in provision.inputs})


def _type(type_: Type) -> Type:
    return replace(type_, unit=in_si(type_.unit)) if type_.unit.dimension else type_
