"""A provision as a JavaScript module with no imports."""

import json

from kitei.compile.javascript.code import function_of
from kitei.compile.javascript.description import Description
from kitei.compile.javascript.reading import reading_tables
from kitei.compile.lowering.outputs import Lowering
from kitei.files import data_folder
from kitei.model.provision import Provision
from kitei.version import VERSION

_PARTS = ("text", "units", "numbers", "words", "inputs", "numerics", "checking")


def module_of(provision: Provision) -> str:
    about = {
        "name": provision.name,
        "title": provision.about.text.both(),
        "digest": provision.digest,
        "on": provision.date and provision.date.isoformat(),
        "engine": VERSION,
        "cautions": _cautions(provision),
    }
    return f"""// Written by `kitei export`. To change it, change the provision and export it again.
{shared_code()}
const checker = new Checker({checker_arguments(Description(provision))});

export const provision = {as_data(about)};
export const digest = provision.digest;
export const check = (inputs) => checker.check(checker.read(inputs));
export {{ InputError }};
"""


def shared_code() -> str:
    """What is the same for every provision. It defines `Checker`."""
    parts = ((data_folder("templates") / "module" / f"{part}.js").read_text("utf-8") for part in _PARTS)
    return "\n".join([f"const READING = {as_data(reading_tables())};\n", *parts])


def checker_arguments(description: Description) -> str:
    program = Lowering(description.provision).program(description.topics)
    return f"{as_data(description.data())}, {function_of(program, description.slots, description.lists)}"


def as_data(data: object) -> str:
    """Safe in a script of any encoding, also one that is set inside a page. Users' names are never keys."""
    return json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")


def _cautions(provision: Provision) -> list[dict[str, str]]:
    abouts = [heading.about for heading in provision.headings.values()]
    abouts += (step.about for step in provision.steps.values())
    return [caution.both() for caution in dict.fromkeys(c for about in abouts for c in about.cautions)]
