"""What a provision's page shows of its evidence. It is worked out once, for both languages."""

import json
import re
import shlex
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from kitei.errors import InputError
from kitei.evaluate.examples import Replayed, replay
from kitei.evaluate.member import Member, check_member
from kitei.evaluate.verdict import Verdict
from kitei.explain.trace import Trace
from kitei.model.evidence import Example, Specimens
from kitei.model.provision import Provision
from kitei.publish.figures.charts import Chart, plot_chart, specimens_chart
from kitei.review.validation import Validation, summary, validate_specimens
from kitei.text import Text

MEMBER_FILE = "member.toml"
_MOST_TELLING = (Verdict.PASS, Verdict.COMPUTED, Verdict.FAIL)


class Tested(NamedTuple):
    specimens: Specimens
    validation: Validation
    summary: list[tuple[Text, str]]
    chart: Chart | None


class Evidence:
    def __init__(self, provision: Provision) -> None:
        self.provision = provision
        self.replayed = replay(provision)
        self.misprints = [each for each in self.replayed if each.expectation.misprint]
        self.plots = [(plot, plot_chart(provision, plot)) for plot in provision.plots]
        self.tested = [_tested(provision, specimens) for specimens in provision.specimens]
        self.example, self.member = worked_example(provision)
        self.trace = Trace(self.member.shown_in()) if self.member else None

    def command(self, own_library: bool) -> list[str]:
        """The worked example as a command, quoted so that Windows takes it too."""
        given = self.member.given.items() if self.member else ()
        words = [_quoted(f"{name}={entry.typed}") for name, entry in given] or ["FILE"]
        if self.member_file():
            words = [MEMBER_FILE]
        if self.example and self.example.on:
            words.append(f"--on {self.example.on}")
        return ["kitei check", self.provision.name, *words, *["--library DIR"] * own_library]

    def member_file(self) -> str:
        """The worked example as TOML, if it has a list, which a command line cannot hold."""
        typed = self.member.typed_inputs() if self.member else {}
        if not any(isinstance(value, list) for value in typed.values()):
            return ""
        return "\n".join(f"{_key(name)} = {_toml(value)}" for name, value in typed.items())

    @staticmethod
    def stated(replayed: Replayed) -> str:
        """What the example expects, as its author wrote it."""
        return " ".join(replayed.expectation.span.text.split())


def misprints(provision: Provision) -> list[Replayed]:
    """Only the examples that have one are replayed."""
    examples = tuple(e for e in provision.examples if any(expected.misprint for expected in e.expectations))
    replayed = replay(replace(provision, examples=examples)) if examples else []
    return [each for each in replayed if each.expectation.misprint]


def _tested(provision: Provision, specimens: Specimens) -> Tested:
    validation = validate_specimens(provision, specimens)
    figures = summary(validation.statistics) if validation.statistics else []
    return Tested(specimens, validation, figures, specimens_chart(validation))


def worked_example(provision: Provision) -> tuple[Example | None, Member | None]:
    """The first that passes, since it goes through the rules as well."""
    found: dict[Verdict, tuple[Example, Member]] = {}
    for example in provision.examples:
        with suppress(InputError):
            member = check_member(provision.on(example.on), example.given, example.name)
            found.setdefault(member.verdict, (example, member))
        if Verdict.PASS in found:
            break
    return next((found[verdict] for verdict in (*_MOST_TELLING, *found) if verdict in found), (None, None))


def _key(name: str) -> str:
    return name if re.fullmatch("[A-Za-z0-9_]+", name) else _toml(name)


def _toml(value: object) -> str:
    if isinstance(value, list):
        return "[" + "".join(f"\n  {_toml(item)}," for item in value) + "\n" * bool(value) + "]"
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_key(name)} = {_toml(typed)}" for name, typed in value.items()) + " }"
    return json.dumps(value, ensure_ascii=False)


def _quoted(word: str) -> str:
    if re.fullmatch(r"[\w=.+/-]+", word):
        return word
    return shlex.quote(word) if re.search(r'["$`\\!]', word) else f'"{word}"'
