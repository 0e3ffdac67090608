"""What depends on a value, a table, a provision or a clause."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from kitei.errors import InputError
from kitei.explain.words import ROLES
from kitei.model.document import Document
from kitei.model.formula import Function
from kitei.model.provision import Provision, Step
from kitei.model.sources.articles import clause_key
from kitei.model.sources.citations import in_japanese, items
from kitei.model.table import Table
from kitei.review.dependence import affected, downstream, full_name, is_binding, is_when, name_at_home
from kitei.text import Text, did_you_mean, plain, quoted

CONDITIONS = ("applies", "limit", "rule", "confirm", "exception", "tested", "crosscheck")
KINDS = ROLES | {
    "table": Text("table", "表"),
    "function": Text("function", "関数"),
    "choice": Text("choice", "選択肢"),
    "provision": Text("provision", "規定"),
    "document": Text("document", "文書"),
    "clause": Text("clause", "条項"),
    "use": Text("use", "参照"),
}


class Subject(NamedTuple):
    kind: str
    name: str
    """In full. A clause is led by its document: `document eq. 7`."""
    about: Text

    def shown(self, lang: str) -> str:
        document, _, clause = self.name.partition(" ")
        return f"{document} {in_japanese(clause)}" if clause and lang == "ja" else self.name


@dataclass
class Uses:
    subject: Subject
    places: dict[Provision, set[str]] = field(default_factory=dict)
    """In each edition of each provision, the steps that are it or that call on it directly."""
    omitted: Text | None = None
    """Why a clause is left out."""

    def dependents(self) -> dict[Provision, list[str]]:
        """For each provision that has it, the values and checks that depend on it."""
        kind, full, _ = self.subject

        def is_itself(name: str) -> bool:
            return kind in ROLES and full.endswith(f".{name}")

        return {
            provision: [
                name for name in affected(provision, steps) if not (name in steps and is_itself(name))
            ]
            for provision, steps in self.places.items()
        }

    def by_provision(self) -> dict[str, dict[str, list[str]]]:
        """The dependents as `values` and `checks`, of all a provision's editions together."""
        found: dict[str, dict[str, list[str]]] = {}
        for provision, names in self.dependents().items():
            groups = found.setdefault(provision.name, {"values": [], "checks": []})
            for group, roles in (("values", ("value",)), ("checks", CONDITIONS)):
                groups[group] += [
                    n for n in names if provision.steps[n].role in roles and n not in groups[group]
                ]
        return found


def uses(documents: list[Document], typed: str) -> list[Uses]:
    """All that the words may name. A name may leave out its document or its provision."""
    known = _index(documents)
    words = " ".join(plain(typed).split())
    found = [each for each in known.values() if each.subject.name == words and each.subject.kind != "clause"]
    found = found or [each for each in known.values() if _names(words, each.subject)]
    found = found or _narrowest_around(words, list(known.values()))
    if not found:
        names = {name for s in known for name in (s.name, s.name.rpartition(".")[2] * (s.kind != "clause"))}
        why = Text(
            f"No value, table, provision or clause is called {quoted(typed)}.",
            f"{quoted(typed)} という値、表、規定、条項はありません。",
        )
        raise InputError("unknown_name", why.then(did_you_mean(words, names)))
    return sorted(found, key=_clause_order)


def _clause_order(found: Uses) -> list[str]:
    """Art. 9 before Art. 10. What is no clause keeps its place."""
    parts = re.split("([0-9]+)", found.subject.name) if found.subject.kind == "clause" else []
    return [part.zfill(9) if part.isdecimal() else part for part in parts]


def _narrowest_around(words: str, known: list[Uses]) -> list[Uses]:
    """For a clause that is encoded only as part of a wider one."""
    around: dict[str, list[Uses]] = {}
    for each in (each for each in known if each.subject.kind == "clause"):
        asked, clause = _within_its_document(words, each.subject)
        if (key := clause_key(clause)) and clause_key(asked).startswith(key):
            around.setdefault(key, []).append(each)
    return around[max(around, key=len)] if around else []


def _within_its_document(words: str, clause: Subject) -> tuple[str, str]:
    document, _, cited = clause.name.partition(" ")
    return re.sub(rf"^{re.escape(document)}[ .:]", "", words), cited


def _names(words: str, subject: Subject) -> bool:
    if subject.kind == "clause":
        words, clause = _within_its_document(words, subject)
        if key := clause_key(words):
            return clause_key(clause).startswith(key)
        asked = _squeezed(words)
        within = clause.startswith("§") and _squeezed(clause).startswith(f"{asked}.")
        return within or asked in (_squeezed(clause), _squeezed(in_japanese(clause)))
    *owners, name = subject.name.split(".")
    *given, last = words.replace(" ", ".").split(".")
    return last == name and set(given) <= set(owners)


def _squeezed(clause: str) -> str:
    return re.sub(r"(?<!\d)\.|[\s()]", "", plain(clause).casefold()).replace("′", "'")


def _index(documents: list[Document]) -> dict[Subject, Uses]:
    provisions = {p.name: p for document in documents for p in document.provisions.values()}
    known: dict[Subject, Uses] = {}

    def entry(subject: Subject) -> Uses:
        return known.setdefault(subject, Uses(subject))

    choices = {}
    for document in documents:
        entry(Subject("document", document.name, document.heading.about.text))
        for name, choice in document.choices.items():
            choices[entry(Subject("choice", f"{document.name}.{name}", Text())).subject] = choice
        for table in document.tables.values():
            for subject in _of_definition(table, provisions):
                entry(subject)
        for item in (item for text in document.contains for item in items(text.en)):
            entry(Subject("clause", f"{document.name} {item}", Text()))
        for what, why in document.omissions:
            for item in items(what.en):
                entry(Subject("clause", f"{document.name} {item}", Text())).omitted = why
    for provision in (edition for each in provisions.values() for edition in each.every_edition):
        entry(Subject("provision", provision.name, provision.about.text))
        for step in (step for step in provision.steps.values() if step.in_force):
            typed = (subject for subject, choice in choices.items() if step.type.choice == choice)
            for subject in (*_of_step(step, provision, provisions), *typed):
                entry(subject).places.setdefault(provision, set()).add(step.name)
    return known


def _of_step(step: Step, provision: Provision, provisions: dict[str, Provision]) -> Iterator[Subject]:
    if is_binding(step):
        return
    home = provisions.get(step.home, provision)
    written = (edition.steps.get(name_at_home(step)) for edition in reversed(home.every_edition))
    defined = next((each for each in written if each and each.in_force), step)
    cases = step.body.branches if step.body else ()
    if not is_when(step):
        yield Subject(defined.role, full_name(defined, provisions.values()), defined.about.text)
    yield from _clauses(step.document, provision.citation(step), *(case.citation for case in cases))
    yield Subject("provision", step.home, provision.headings[step.home].about.text)
    for definition in step.definitions:
        yield from _of_definition(definition, provisions)
    for document in {
        step.document,
        *(t.document for t in step.definitions if isinstance(t, Table)),
    }:
        yield Subject("document", document, provision.headings[document].about.text)
    # A used provision's input has no step of its own where it is bound to a name.
    for name, given in home.inputs.items() if step.inner and home is not provision else ():
        if step.own_name in downstream(home, [name]):
            yield Subject(given.role, full_name(given, provisions.values()), given.about.text)


def _of_definition(definition: Table | Function, provisions: dict[str, Provision]) -> Iterator[Subject]:
    name = full_name(definition, provisions.values())
    yield Subject("table" if isinstance(definition, Table) else "function", name, definition.about.text)
    if "." in definition.name:  # one column of a table
        yield Subject("table", name.rpartition(".")[0], Text())
    cases = definition.body.branches if isinstance(definition, Function) else ()
    yield from _clauses(name.partition(".")[0], definition.about.citation, *(case.citation for case in cases))


def _clauses(document: str, *citations: Text) -> Iterator[Subject]:
    return (Subject("clause", f"{document} {item}", Text()) for text in citations for item in items(text.en))
