"""What the service says of a provision."""

from contextlib import suppress
from datetime import date
from typing import Any

from kitei.errors import InputError
from kitei.evaluate.inputs import Given, read_input
from kitei.explain.input_schema import input_schema
from kitei.explain.notation import Notation
from kitei.model.provision import Provision, Step
from kitei.schedule.write.results_table import cautions_of, results_of
from kitei.service.limits import most_members, most_rows
from kitei.service.shapes import Example
from kitei.text import LANGUAGES


def listed(provision: Provision) -> dict[str, Any]:
    return {
        "name": provision.name,
        "title": provision.about.text.both(),
        "citation": provision.about.citation.both(),
        "document": provision.headings[provision.document].about.text.both(),
        "digest": provision.digest,
    }


def described(provision: Provision) -> dict[str, Any]:
    return listed(provision) | {
        "inputs": input_schema(provision),
        "results": {name: _headline(step) for name, step in results_of(provision).items()},
        "checks": {name: _condition(step, provision) for name, step in provision.checks.items()},
        "cautions": [caution.both() for caution in cautions_of(provision)],
        "editions": [
            {"since": _day(each.since), "until": _day(each.until), "digest": each.provision.digest}
            for each in provision.editions
        ],
        "examples": worked_examples(provision),
        "most_members": most_members(provision),
        "most_rows": most_rows(provision),
    }


def _headline(step: Step) -> dict[str, Any]:
    unit = step.type.unit.ascii if step.type.numeric else ""
    return {"symbol": step.symbol, "description": step.about.text.both(), "unit": unit} | _list_of(step)


def _condition(step: Step, provision: Provision) -> dict[str, Any]:
    said = {
        "kind": step.role,
        "description": step.about.text.both(),
        "citation": provision.citation(step).both(),
    }
    if when := provision.when(step):
        said["when"] = {lang: Notation(provision.steps, lang).write(when) for lang in LANGUAGES}
    return said | _list_of(step)


def _list_of(step: Step) -> dict[str, str]:
    return {"list": step.within} if step.within else {}


def _day(day: date | None) -> str | None:
    return day.isoformat() if day else None


def worked_examples(provision: Provision) -> list[Example]:
    """With each word spelled as the input schema has it, and without those that show bad input."""
    examples: list[Example] = []
    for example in provision.examples:
        if all(expected.word != "invalid" for expected in example.expectations):
            with suppress(InputError):  # `kitei test` is where its author hears of it
                examples.append(
                    {"id": example.name, "inputs": _spelled(example.given, provision, provision.inputs)}
                )
                if example.on:
                    examples[-1]["on"] = example.on.isoformat()
    return examples


def _spelled(inputs: dict[str, Any], provision: Provision, steps: dict[str, Step]) -> dict[str, Any]:
    spelled: dict[str, Any] = {}
    for name, step in steps.items():
        if isinstance(typed := inputs.get(name), list):
            spelled[name] = [_spelled(item, provision, provision.fields(name)) for item in typed]
        elif given := read_input(step, typed):
            spelled[name] = _word(step, given)
    return spelled | ({"id": inputs["id"]} if "id" in inputs.keys() - steps.keys() else {})


def _word(step: Step, given: Given) -> str:
    if step.type.kind == "truth" and step.role != "confirm":
        return "yes" if given.value else "no"
    return step.type.choice.names[int(given.value)] if step.type.kind == "choice" else given.typed
