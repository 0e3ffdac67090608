"""A provision as text: its editions, inputs, conditions, formulas and tables."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from kitei.explain.notation import Notation
from kitei.explain.outline.inputs import accepted, need
from kitei.explain.outline.layout import cited, folded, page, remarks, section
from kitei.explain.outline.tables import tables_as_text
from kitei.explain.sentences import edition_in_words
from kitei.explain.terminal import columns
from kitei.explain.words import ROLES
from kitei.model.about import About, usual_symbol
from kitei.model.formula import Body
from kitei.model.provision import CHECK_ROLES, WARNING_ROLES, Provision, Step
from kitei.syntax.source import width
from kitei.text import Text

WIDEST_CHOICE = 40
"""A choice whose options take more room than this is listed apart."""
LINE = 100
_CONDITIONS = ("applies", *CHECK_ROLES, "exception", *WARNING_ROLES)


def provision_outline(provision: Provision, lang: str) -> str:
    notation = Notation(provision.steps, lang)
    inputs = [
        step for name, given in provision.inputs.items() for step in (given, *provision.fields(name).values())
    ]
    sections = {
        Text("Editions", "版"): _editions(provision, lang),
        Text("Inputs", "入力"): columns([_input(step, notation) for step in inputs]),
        Text("Options", "選択肢"): _long_choices(inputs, lang),
        Text("Limits and rules", "適用範囲と規定"): _statements(provision, _CONDITIONS, notation),
        Text("Values", "算定式"): _statements(provision, ("value",), notation),
        Text("Functions", "関数"): _functions(provision, notation),
        Text("Tables", "表"): tables_as_text(provision.tables, lang),
    }
    body = (line for title, lines in sections.items() for line in section(title, lines, lang))
    return page([*_heading(provision, lang), *body])


def _heading(provision: Provision, lang: str) -> Iterator[str]:
    about, source = provision.about, provision.headings[provision.document]
    facts = (source.authors, source.about.text, source.edition, about.citation)
    yield f"{provision.name}  {about.text.of(lang)}"
    yield "  " + ", ".join(fact.of(lang) for fact in facts if fact.of(lang))
    yield from remarks(about, lang, "  ")
    yield from remarks(replace(source.about, notes=(), see=()), lang, "  ")
    if edition := edition_in_words(provision):
        yield f"  {edition.of(lang)}"
    if (
        (day := provision.date)
        and provision.editions
        and not any(e.holds_on(day) for e in provision.editions)
    ):
        why = Text(
            "No edition holds on that day. The nearest is shown.",
            "その日に適用される版はありません。最も近い版を示します。",
        )
        yield f"  {why.of(lang)}"


def _editions(provision: Provision, lang: str) -> list[str]:
    """Each with what it changed. `kitei diff` tells how."""
    if len(provision.editions) < 2:
        return []
    changes = ["", *(_changed(*pair, lang) for pair in pairwise(provision.every_edition))]
    periods = (f"{edition.since or '…'} – {edition.until or '…'}" for edition in provision.editions)
    return columns([list(row) for row in zip(periods, changes, strict=True)])


def _changed(old: Provision, new: Provision, lang: str) -> str:
    was, now = (
        {name: step.span for name, step in edition.steps.items() if step.in_force and not step.guard}
        for edition in (old, new)
    )
    names = {
        Text("changed", "変更"): [name for name in now if was.get(name, now[name]) != now[name]],
        Text("added", "追加"): [name for name in now if name not in was],
        Text("removed", "削除"): [name for name in was if name not in now],
    }
    return "; ".join(f"{kind.of(lang)}: {', '.join(listed)}" for kind, listed in names.items() if listed)


def _input(step: Step, notation: Notation) -> list[str]:
    lang = notation.lang
    name, taken = f"  {step.short_name}" if step.within else step.name, accepted(step, lang)
    if step.type.kind == "choice" and width(taken) > WIDEST_CHOICE:
        taken = Text("see Options", "選択肢を参照").of(lang)
    return [name, taken, need(step, notation), step.about.text.of(lang)]


def _long_choices(inputs: list[Step], lang: str) -> Iterator[str]:
    sharing: dict[tuple[str, ...], list[str]] = {}
    for step in inputs:
        if step.type.kind == "group" or (
            step.type.kind == "choice" and width(accepted(step, lang)) > WIDEST_CHOICE
        ):
            sharing.setdefault(tuple(o.label(lang) for o in step.type.choice.options), []).append(step.name)
    for options, names in sharing.items():
        yield f"  {', '.join(names)}"
        yield from (f"    {line}" for line in folded(options, LINE))


def _statements(provision: Provision, roles: tuple[str, ...], notation: Notation) -> Iterator[str]:
    lang = notation.lang
    for step in (step for role in roles for step in provision.having(role).values() if not step.guard):
        kind = "" if step.role == "value" else f"{ROLES[step.role].of(lang)} "
        left = f"{step.symbol} = " if step.role == "value" else ""
        yield from _definition(kind + step.name, left, step.about, step.body, notation)
        yield from (f"    {words.of(lang)}" for words in _reach(provision, step, notation))


def _reach(provision: Provision, step: Step, notation: Notation) -> Iterator[Text]:
    """Where and when a statement holds."""
    if step.role != "value" and step.within:
        yield Text(f"for each item of {step.within}", f"{step.within} の各項目に適用")
    if step.role != "value" and (when := provision.when(step)):
        yield Text(f"when {notation.write(when)}", f"{notation.write(when)} のとき適用")
    if waived := ", ".join(name for name, rule in provision.checks.items() if step.name in rule.exceptions):
        yield Text(f"waives {waived}", f"{waived} を緩和する")
    since, until = step.about.since, step.about.until
    if since or until:
        period = f"from {since} " * bool(since) + f"until {until}" * bool(until)
        yield Text(period.strip(), f"適用期間 {since or ''}〜{until or ''}")
    if step.replaced:
        yield Text(f"replaces that of {step.replaced.home}", f"{step.replaced.home} の定義を置き換える")


def _functions(provision: Provision, notation: Notation) -> Iterator[str]:
    for function in provision.functions:
        left = f"{function.symbol}({', '.join(usual_symbol(name) for name, _ in function.parameters)}) = "
        yield from _definition(function.name, left, function.about, function.body, notation)


def _definition(name: str, left: str, about: About, body: Body | None, notation: Notation) -> Iterator[str]:
    lang = notation.lang
    yield f"  {name}: {about.text.of(lang)}".removesuffix(": ") + cited(about.citation, lang)
    for branch in body.branches if body else ():
        value = (
            notation.write(branch.value)
            if branch.value
            else Text("(must be given)", "（入力が必要）").of(lang)
        )
        when = Text("otherwise", "それ以外").of(lang) if body and len(body.branches) > 1 else ""
        if branch.condition:
            when = Text("if {}", "{} のとき").of(lang).format(notation.write(branch.condition))
        yield f"    {left}{value}   {when}".rstrip() + cited(branch.citation, lang)
    if body and body.assumed:
        units = [
            f"{notation.write(node)} [{node.assumed.text or 1}]" for node in body.assumed if node.assumed
        ]
        yield f"      {', '.join(units)}" + (f" → [{body.gives.text}]" if body.gives else "")
    yield from remarks(about, lang, "      ")
