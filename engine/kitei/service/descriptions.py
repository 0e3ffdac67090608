"""What the service says of a provision."""

from contextlib import suppress
from typing import Any

from kitei.errors import InputError
from kitei.evaluate.inputs import Given, read_inputs
from kitei.explain.input_schema import input_schema
from kitei.model.provision import Provision
from kitei.model.types import Type
from kitei.schedule.write.results_table import cautions_of, results_of
from kitei.service.limits import most_members, most_rows
from kitei.service.shapes import Example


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
        "results": {
            step.name: {
                "symbol": step.symbol,
                "description": step.about.text.both(),
                "unit": step.type.unit.ascii if step.type.numeric else "",
            }
            for step in results_of(provision).values()
        },
        "checks": {
            name: {
                "kind": step.role,
                "description": step.about.text.both(),
                "citation": provision.citation(step).both(),
            }
            for name, step in provision.checks.items()
        },
        "cautions": [caution.both() for caution in cautions_of(provision)],
        "examples": worked_examples(provision),
        "most_members": most_members(provision),
        "most_rows": most_rows(provision),
    }


def worked_examples(provision: Provision) -> list[Example]:
    """With each word spelled as the input schema has it, and without those that show bad input."""
    examples: list[Example] = []
    for example in provision.examples:
        if all(expected.word != "invalid" for expected in example.expectations):
            with suppress(InputError):  # `kitei test` is where its author hears of it
                given = read_inputs(provision, example.given)
                inputs = {name: _spelled(provision.inputs[name].type, entry) for name, entry in given.items()}
                examples.append({"id": example.name, "inputs": inputs})
    return examples


def _spelled(type_: Type, given: Given) -> str:
    if type_.kind == "truth":
        return "yes" if given.value else "no"
    return type_.choice.names[int(given.value)] if type_.kind == "choice" else given.typed
