"""The live form on a provision's page."""

from typing import NamedTuple
from urllib.parse import urlencode

from kitei.evaluate.verdict import VERDICTS
from kitei.explain.words import TRUTHS
from kitei.model.provision import Provision, Step
from kitei.publish.clauses import clauses
from kitei.publish.rendering import interface, render
from kitei.publish.site.evidence import worked_example
from kitei.service.descriptions import worked_examples
from kitei.service.limits import MOST_FILE_BYTES
from kitei.text import Text

ASSETS = ("form.css", "form-asking.js", "form-member.js", "form-schedule.js")
_ID = "member-id"


class Field(NamedTuple):
    name: str
    label: Text
    symbol: str = ""
    hint: Text = Text()
    options: tuple[tuple[str, str], ...] = ()
    """Each as its value and its label."""


def live_form(provision: Provision, lang: str) -> str:
    words = interface(lang, "form.toml")
    seldom = [step for step in provision.inputs.values() if step.role in ("reading", "value")]
    usual = [step for step in provision.inputs.values() if step not in seldom]
    usual.sort(key=lambda step: step.role == "demand")
    return render(
        "form.html",
        lang,
        w=words,
        provision=provision,
        fields=[*(_field(step, provision, lang) for step in usual), Field(_ID, Text(words.member_id))],
        others=[_field(step, provision, lang) for step in seldom],
        example=_example(provision),
        verdicts=[verdict.value for verdict in VERDICTS],
        most_bytes=MOST_FILE_BYTES,
    )


def _field(step: Step, provision: Provision, lang: str) -> Field:
    told, options = clauses(provision, lang), {}
    if step.type.kind == "truth":
        options = {truth.en: truth.of(lang) for truth in reversed(TRUTHS)}
    elif step.type.kind == "choice":
        options = {option.name: option.label(lang) for option in step.type.choice.options}
    hint = " · ".join(filter(None, ["" if options else told.accepted(step), told.need(step)]))
    return Field(step.name, step.about.text, step.symbol, Text(hint), tuple(options.items()))


def _example(provision: Provision) -> str:
    """The inputs of the example that the page works through, as the query of an address."""
    shown = worked_example(provision)[0]
    found = [example for example in worked_examples(provision) if shown and example["id"] == shown.name]
    inputs = found[0]["inputs"].items() if found else ()
    return urlencode([(name, typed) for name, typed in inputs if isinstance(typed, str)])
