"""The clause that stops a member from passing."""

from typing import Literal, NamedTuple

from kitei.evaluate.judgement import Judgement
from kitei.evaluate.verdict import FAIL, INCOMPLETE, OUT_OF_SCOPE
from kitei.explain.notation import Notation
from kitei.explain.words import FAULTS, ROLES
from kitei.model.formula import Lookup
from kitei.model.provision import RULE_ROLES, Provision, Step
from kitei.model.types import Bound
from kitei.text import LANGUAGES, Text


class Clause(NamedTuple):
    kind: Literal["rule", "limit", "table", "domain", "require", "formula", "missing", "exemption", "search"]
    name: str
    citation: Text
    text: Text
    """All of it for people: rule strength [eq. 3]."""


END_OF_SEARCH = Clause("search", "", Text(), Text("not searched further", "これより先は未探索"))


def domain_clause(step: Step, bound: Bound | None = None) -> Clause:
    stated = f" {step.symbol} {bound.relation} {bound.text}" if bound else ""
    return Clause("domain", step.name, Text(), Text(f"domain{stated}", f"定義域{stated}"))


def obstacle(judgement: Judgement) -> Clause | None:
    run, provision = judgement.run, judgement.run.provision
    for name in run.plan.requires:
        if judgement.false(name) and (body := provision.steps[name].body):
            stated = (Notation(provision.steps, lang).write(body.formulas[0]) for lang in LANGUAGES)
            words = Text(*(f"{role} {text}" for role, text in zip(ROLES["require"], stated, strict=True)))
            return Clause("require", name, provision.steps[name].about.citation, words)
    for name, status in judgement.statuses.items():
        if status == FAIL:
            return step_clause(provision, name)
    for name in run.plan.limits:
        if judgement.statuses[name] == OUT_OF_SCOPE and judgement.false(name):
            return step_clause(provision, name)
    for name, (cause, node) in run.faults.items() if judgement.verdict == OUT_OF_SCOPE else ():
        if not judgement.needed.get(name):
            continue
        if isinstance(node, Lookup):
            table = node.table
            cited = _located(table.about.citation, table.document, provision)
            return Clause(
                "table", table.name, cited, _cited(Text(f"table {table.name}", f"表 {table.name}"), cited)
            )
        cited = citation_of(provision, provision.steps[name])
        why = Text(FAULTS[cause].en.removesuffix("."), FAULTS[cause].ja.removesuffix("。"))
        return Clause("formula", name, cited, _cited(why.at(name), cited))
    if judgement.verdict == INCOMPLETE:
        names = ", ".join(
            name for name, bit in run.plan.bits.items() if judgement.missing & run.gaps[name] & bit
        )
        return Clause("missing", names, Text(), Text(f"{names} must be given", f"{names} の入力が必要"))
    return None


def step_clause(provision: Provision, name: str) -> Clause:
    step = provision.steps[name]
    cited, words = citation_of(provision, step), Text(*(f"{role} {name}" for role in ROLES[step.role]))
    return Clause("rule" if step.role in RULE_ROLES else "limit", name, cited, _cited(words, cited))


def exemption_clause(provision: Provision, name: str) -> Clause:
    cited = citation_of(provision, provision.steps[name])
    words = Text(f"{name} would be lifted, not met", f"{name} を満たさず適用除外になる")
    return Clause("exemption", name, cited, _cited(words, cited))


def citation_of(provision: Provision, step: Step) -> Text:
    return _located(provision.citation(step), step.document, provision)


def _located(citation: Text, document: str, provision: Provision) -> Text:
    """Another document's clause is led by that document's name."""
    if document == provision.document:
        return citation
    return Text(*(f"{document} {citation.of(lang)}".strip() for lang in LANGUAGES))


def _cited(words: Text, citation: Text) -> Text:
    return Text(*(words.of(lang) + f" [{citation.of(lang)}]" * bool(citation.en) for lang in LANGUAGES))
