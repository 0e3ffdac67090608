"""The record: all that was found for one member, as plain data. explain/schema.py gives its shape."""

import json
from collections.abc import Iterator
from typing import Any

from kitei.evaluate.member import Member
from kitei.explain.notation import Notation
from kitei.explain.sentences import finding, reasons
from kitei.explain.shown import show
from kitei.explain.trace import Line, Trace
from kitei.model.types import Type
from kitei.model.unrolling import copies
from kitei.text import LANGUAGES, Text
from kitei.units.showing import magnitude
from kitei.units.unit import ONE
from kitei.version import VERSION

SCHEMA = 1


def record(member: Member, trace: Trace | None = None) -> dict[str, Any]:
    trace, provision = trace or Trace(member), member.provision
    values = {
        name: _value(member.run.values[name], line.step.type)
        for name, line in trace.lines.items()
        if line.state in ("given", "default", "computed")
    }
    notations = [Notation(provision.steps, lang) for lang in LANGUAGES]
    commas = [name for name, given in member.given.items() if given.decimal_comma]
    confirmations = {
        name: answer._asdict() | {"on": answer.on and answer.on.isoformat()}
        for name, answer in member.confirmations.items()
    }
    return {
        "schema": SCHEMA,
        "engine": VERSION,
        "provision": provision.name,
        "digest": provision.digest,
        "id": member.id,
        "verdict": member.verdict.value,
        "governing": member.governing and provision.steps[member.governing].declared,
        "missing": member.missing,
        **({"on": provision.date.isoformat()} if provision.date else {}),
        **({"units": "si"} if provision is not member.source.provision else {}),
        "inputs": member.typed_inputs(),
        **({"decimal_comma": commas} if commas else {}),
        "values": dict(_values_as_written(member, values)),
        "checks": {declared: _check(trace, name) for declared, name in member.worst.items()},
        **({"confirmations": confirmations} if confirmations else {}),
        "warnings": list(member.warnings),
        "readings": {n: {o: v.value for o, v in verdicts.items()} for n, verdicts in member.readings.items()},
        "provenance": [
            {"subject": subject, "kind": p.kind, "evidence": p.evidence.both(), "printed": p.printed}
            for subject, p, _ in trace.notes
        ],
        "cautions": [caution.both() for caution in trace.cautions],
        "steps": [_step(trace, line, values, notations) for line in trace.lines.values()],
    }


def to_json(data: object) -> str:
    return json.dumps(data, ensure_ascii=False, indent=2, allow_nan=False) + "\n"


def _value(value: float, type_: Type) -> dict[str, Any]:
    if type_.numeric:
        return {"value": magnitude(value, type_.unit), "unit": type_.unit.ascii}
    return {"value": bool(value) if type_.kind == "truth" else show(value, type_).text, "unit": ""}


def _values_as_written(member: Member, values: dict[str, Any]) -> Iterator[tuple[str, dict[str, Any]]]:
    """A value of a list's items is an array, with null for an item that has none."""
    for name, step in member.provision.declared.values.items():
        if not step.within:
            yield from [(name, dict(values[name]))] if name in values else ()
        elif any(found := [values.get(copy) for copy in copies(member.provision, name)]):
            unit = step.type.unit.ascii * step.type.numeric
            yield name, {"value": [value and value["value"] for value in found], "unit": unit}


def _check(trace: Trace, name: str) -> dict[str, Any]:
    line, ratio = trace.lines[name], trace.member.utilisations.get(name)
    exempted = trace.exempted_by(name)
    return {
        "kind": line.step.role,
        "status": trace.member.statuses[name],
        "utilisation": None if ratio is None else magnitude(ratio, ONE),
        "finding": {lang: finding(trace, line, lang) for lang in LANGUAGES},
        **({"item": line.step.label} if line.step.label else {}),
        **({"exempted_by": exempted.citation.both()} if exempted else {}),
    }


def _step(trace: Trace, line: Line, values: dict[str, Any], notations: list[Notation]) -> dict[str, Any]:
    step, derivation = line.step, line.derivation
    working = derivation.working if derivation else None
    details = [text for text in (line.fault, line.remark) if text]
    if derivation and (derivation.conditions or derivation.details or derivation.body.gives):
        details += map(Text, *(reasons(derivation, notation) for notation in notations))
    reads = trace.member.judgement.reach.reads[step.name]
    return {
        "name": step.name,
        "role": step.role,
        "symbol": step.symbol,
        "description": step.about.text.both(),
        "provision": step.home,
        "citation": line.citation.both(),
        "provenance": trace.provenance(line),
        "state": line.state,
        "formula": notations[0].write(working.formula) if working else "",
        "substituted": notations[0].write(working.formula, working.numbers) if working else "",
        "result": line.result.of() if line.result else "",
        "operands": {name: dict(values[name]) for name, read in reads.items() if read and name in values},
        "value": values.get(step.name),
        "details": [text.both() for text in dict.fromkeys(details)],
    }
