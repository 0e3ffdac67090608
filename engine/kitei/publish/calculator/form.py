"""The calculator's form: a field for each input, starting from the worked example."""

from collections.abc import Iterator
from typing import NamedTuple
from urllib.parse import urlencode

from markupsafe import Markup

from kitei.evaluate.member import Member
from kitei.explain.shown import show
from kitei.explain.words import TRUTHS
from kitei.model.provision import Provision, Step
from kitei.publish.calculator.scripts import editions_of
from kitei.publish.clauses import clauses
from kitei.publish.rendering import interface, render
from kitei.text import Text

_MEMBER_ID, _EDITION = "member-id", "edition-on"


class Field(NamedTuple):
    name: str
    label: Text
    key: str = ""
    """Its name within an item."""
    symbol: str = ""
    unit: str = ""
    hint: str = ""
    options: tuple[tuple[str, str], ...] = ()
    """Each as its value and its label."""
    plausible: tuple[str, ...] = ()
    confirm: bool = False


def calculator_form(provision: Provision, example: Member | None, own_library: bool, lang: str) -> Markup:
    form = _Form(provision, example, own_library, lang)
    return Markup(
        render("calculator/form.html", lang, w=form.words, form=form, provision=provision, truths=TRUTHS)
    )


class _Form:
    def __init__(self, provision: Provision, example: Member | None, own_library: bool, lang: str) -> None:
        self._provision, self._lang, self._told = provision, lang, clauses(provision, lang)
        self.words = interface(lang, "calculator/text.toml")
        self.editions = [edition for _, edition in editions_of(provision)]
        self.shown = {name for name, step in provision.checks.items() if not step.guard}
        self.example = urlencode(list(_as_query(example))) if example else ""
        self.command = f"kitei check {provision.name} {{}} -o report.html" + " --library DIR" * own_library
        self.usual = [*self._edition(), *self._fields("input"), *self._fields("demand")]
        self.lists = [(step, self._of_items(name)) for name, step in provision.lists.items()]
        self.last = [*self._fields("confirm"), Field(_MEMBER_ID, Text(self.words.member_id))]
        self.others = self._fields("reading", "value")

    def _fields(self, *roles: str) -> list[Field]:
        return [self._field(step) for step in self._provision.inputs.values() if step.role in roles]

    def _of_items(self, name: str) -> list[Field]:
        steps = self._provision.fields(name)
        counted = next(iter(steps.values())).type.kind == "count"  # such as a level, which labels the item
        id = Field(f"{name}-id", Text(self.words.item_id), "id")
        return [*map(self._field, steps.values()), *[id] * (not counted and "id" not in steps)]

    def _field(self, step: Step) -> Field:
        options = {option.name: option.label(self._lang) for option in step.type.choice.options}
        if step.type.kind != "choice":
            options = {
                truth.en: truth.of(self._lang) for truth in reversed(TRUTHS) if step.type.kind == "truth"
            }
        described, confirm = bool(step.about.text.en), step.role == "confirm"
        return Field(
            step.name,
            step.about.text if described or step.type.numeric else Text(step.short_name),
            step.short_name,
            step.symbol * step.type.numeric,
            self._told.accepted(step) if step.type.kind == "group" else step.type.unit.text,
            "" if confirm else self._told.need(step),
            tuple(options.items()),
            tuple(self._told.plausible(step)),
            confirm,
        )

    def _edition(self) -> list[Field]:
        """Left blank, it is the latest."""
        periods = (f"{each.since or ''} – {each.until or ''}".strip() for each in self._provision.editions)
        days = [str(day) for day, _ in editions_of(self._provision)]
        options = tuple(zip(days, periods, strict=False))
        return [Field(_EDITION, Text(self.words.edition), options=options)] * (len(days) > 1)


def _as_query(member: Member) -> Iterator[tuple[str, str]]:
    provision = member.provision
    for name, given in member.given.items():
        step = provision.steps[name]
        chosen = step.type.kind in ("choice", "truth") and step.role != "confirm"
        if step.within:
            name = f"{step.within}.{provision.labels[step.within].index(step.label) + 1}.{step.short_name}"
        yield name, show(given.value, step.type).text if chosen else given.typed
