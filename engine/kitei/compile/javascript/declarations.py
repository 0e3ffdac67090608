"""The TypeScript declarations of an exported module."""

import json
from collections.abc import Iterable, Iterator

from kitei.evaluate.verdict import STATUSES, VERDICTS
from kitei.model.provision import CHECK_ROLES, Provision, Step
from kitei.text import printable
from kitei.units.unit import ONE


def declarations_of(provision: Provision) -> str:
    values = (f"  {_key(step.name)}?: {_value(step)};" for step in provision.values.values())
    newline = "\n"
    return f"""// Written by `kitei export`.
export type Verdict = {_one_of(VERDICTS[1:])};
export type Status = {_one_of(STATUSES[1:])};
export type CheckName = {_one_of(provision.checks)};
export type Text = {{ en: string; ja: string }};
export type Confirmation =
  | boolean
  | string
  | {{ answer: boolean | string; by?: string; on?: string; why?: string }};

/** A quantity is text with its unit, such as "300 mm". What is left out, null or blank is missing. */
export interface Inputs {{
{newline.join(_inputs(provision, provision.inputs.values(), "  "))}
}}

/** A value is absent if it lacks an input, lies beyond a limit or does not apply. */
export interface Values {{
{newline.join(values)}
}}

export interface Check {{
  kind: {_one_of(CHECK_ROLES)};
  status: Status;
  /** 1 is just enough. */
  utilisation: number | null;
  /** Of a check over a list, the worst item. */
  item?: string;
}}

export interface Result {{
  verdict: Verdict;
  governing: CheckName | null;
  missing: string[];
  values: Values;
  checks: Partial<Record<CheckName, Check>>;
  warnings: string[];
}}

export class InputError extends Error {{
  private constructor();
  code: string;
  input: string | null;
  text: Text;
  /** Every fault that was found in the same call. */
  errors: InputError[];
}}

/** @throws {{InputError}} */
export function check(inputs: Inputs): Result;
export const digest: string;
export const provision: {{
  name: string; title: Text; digest: string; on: string | null; engine: string; cautions: Text[];
}};
"""


def _inputs(provision: Provision, steps: Iterable[Step], indent: str) -> Iterator[str]:
    for step in steps:
        unit = f" [{step.type.unit.text}]" * bool(step.type.unit.text)
        if said := printable(step.about.text.en + unit).strip().replace("*/", "* /"):
            yield f"{indent}/** {said} */"
        if step.role != "list":
            yield f"{indent}{_key(step.short_name)}?: {_accepted(step)} | null;"
            continue
        fields = provision.fields(step.name)
        yield f"{indent}{_key(step.name)}?: ReadonlyArray<{{"
        yield from [f"{indent}  id?: string;"] * ("id" not in fields)
        yield from _inputs(provision, fields.values(), f"{indent}  ")
        yield f"{indent}}}> | null;"


def _accepted(step: Step) -> str:
    if step.role == "confirm":
        return "Confirmation"
    if step.type.kind == "choice":  # an alias is accepted too, but the names are offered
        return f"{_one_of(step.type.choice.names)} | (string & {{}})"
    bare = step.type.numeric and step.type.unit == ONE
    return "string" + " | number" * bare + " | boolean" * (step.type.kind == "truth")


def _value(step: Step) -> str:
    words = {"truth": "boolean", "choice": _one_of(step.type.choice.names), "group": "string"}
    value, unit = words.get(step.type.kind, "number"), step.type.unit.ascii * step.type.numeric
    return f"{{ value: {f'Array<{value} | null>' if step.within else value}; unit: {_key(unit)} }}"


def _one_of(names: Iterable[str]) -> str:
    return " | ".join(map(_key, names)) or "never"


def _key(name: str) -> str:
    return json.dumps(name)
