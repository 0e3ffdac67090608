"""A provision's inputs as JSON Schema, from which a host can build its own form.

It describes the plain way to write each input. Kitei reads more spellings than these, and has the last word.
"""

from typing import Any

from kitei.explain.notation import Notation
from kitei.model.formula import Constant
from kitei.model.lists import most_items
from kitei.model.provision import Provision, Step
from kitei.model.types import Type
from kitei.text import Text
from kitei.units.showing import magnitude
from kitei.units.unit import ONE

_ENDS = {">": "exclusiveMinimum", "≥": "minimum", "<": "exclusiveMaximum", "≤": "maximum"}


def input_schema(provision: Provision) -> dict[str, Any]:
    label = _label(provision.about.text, provision.name)
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": label.en,
        "x-label": label.both(),
        **_object(provision.inputs, provision),
    }


def _object(inputs: dict[str, Step], provision: Provision) -> dict[str, Any]:
    return {
        "type": "object",
        "properties": {name: _input(step, provision) for name, step in inputs.items()},
        "required": [name for name, step in inputs.items() if step.required],
        "additionalProperties": False,
    }


def _label(description: Text, name: str) -> Text:
    return description if description.en else Text(name)


def _input(step: Step, provision: Provision) -> dict[str, Any]:
    label = _label(step.about.text, step.name)
    return {
        "title": label.en,
        "x-label": label.both(),
        "x-symbol": step.symbol,
        "x-role": step.role,
        "x-kind": "list" if step.role == "list" else step.type.kind,
        **_accepted(step, provision),
        **_default(step, provision),
    }


def _accepted(step: Step, provision: Provision) -> dict[str, Any]:
    if step.role == "list":
        item = _object(provision.fields(step.name), provision)
        item["properties"]["id"] = {
            "title": "Label",
            "x-label": Text("Label", "名称").both(),
            "type": "string",
        }
        return {"type": "array", "maxItems": most_items(provision), "items": item}
    if step.role == "confirm":
        remarks = {
            "by": {"type": "string"},
            "on": {"type": "string", "format": "date"},
            "why": {"type": "string"},
        }
        return {
            "type": ["boolean", "string", "object"],
            "pattern": "^(yes|no)($|;)",
            "properties": {"answer": _word(step.type), **remarks},
            "required": ["answer"],
            "additionalProperties": False,
        }
    return _number(step) if step.type.numeric else _word(step.type)


def _number(step: Step) -> dict[str, Any]:
    type_ = step.type
    domain = {_ENDS[bound.relation]: magnitude(bound.value, type_.unit) for bound in step.bounds}
    about = {"x-unit": type_.unit.ascii, "x-domain": domain}
    if step.plausible:
        ends = {"minimum": step.plausible.low, "maximum": step.plausible.high}
        about["x-plausible"] = {end: magnitude(value, type_.unit) for end, value in ends.items()}
    if type_.kind == "count":
        return {**about, "type": ["integer", "string"], "pattern": "^[0-9]+$", "minimum": 0, **domain}
    if type_.unit == ONE:
        return {**about, "type": ["number", "string"], **domain}
    return {**about, "type": "string"}  # text, so that it carries its unit


def _word(type_: Type) -> dict[str, Any]:
    if type_.kind == "truth":
        return {"type": ["boolean", "string"], "pattern": "^(yes|no)$"}
    options = type_.choice.options
    schema = {
        "type": "string",
        "x-options": [{"value": o.name, "label": Text(o.name, o.label("ja")).both()} for o in options],
    }
    if type_.kind == "choice":
        schema["enum"] = list(dict.fromkeys(word for o in options for word in (o.name, *o.aliases)))
    return schema


def _default(step: Step, provision: Provision) -> dict[str, Any]:
    """`default` can be sent as it stands. `x-default-formula` is only to be read."""
    if step.body is None or len(step.body.branches) > 1:
        return {}
    default, type_ = step.body.branches[0].value, step.type
    if not isinstance(default, Constant) or step.body.gives:
        return {"x-default-formula": Notation(provision.steps).write(default)} if default else {}
    if type_.kind == "truth":
        return {"default": bool(default.value)}
    if type_.kind == "group":
        return {"x-default-formula": default.text}
    if not type_.numeric:
        return {"default": default.text}
    if type_.unit == ONE:
        return {"default": int(default.value) if type_.kind == "count" else default.value}
    if default.type.unit == ONE:  # a bare 0, or a bare ratio for an input in %
        return {"default": f"{magnitude(default.value, type_.unit):.15g} {type_.unit.ascii}"}
    return {"default": f"{default.text} {default.type.unit.ascii}"}
