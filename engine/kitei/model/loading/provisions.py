"""Putting a provision together from its own statements and those that its document shares."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from kitei.model.formula import names_read
from kitei.model.loading.annotations import read_about
from kitei.model.loading.declarations import read_choice
from kitei.model.loading.digest import digest_of
from kitei.model.loading.draft import EVIDENCE, Draft, borrowed_statements, named, own_statements
from kitei.model.loading.evidence import with_evidence
from kitei.model.loading.formulas.expressions import BUILT_IN_VALUES
from kitei.model.loading.formulas.signs import sign_of_step
from kitei.model.loading.ordering import in_order, mentions
from kitei.model.loading.scope import Scope
from kitei.model.loading.steps import READERS, read_function
from kitei.model.loading.tables import read_table
from kitei.model.loading.uses import tell_symbols_apart, used_steps
from kitei.model.provision import Heading, Provision, Step
from kitei.syntax.source import Mistake
from kitei.syntax.tree import Node
from kitei.text import closest

MOST_INPUTS = 60
MOST_STEPS = 1000


def define(
    statements: dict[str, Node], scope: Scope, find: Callable[[Node, Scope], Provision]
) -> list[Provision]:
    """Check the statements into the scope. Gives the provisions that they use."""
    used = []
    scope.declared |= set(statements)
    for name in in_order(statements, scope):
        node = statements[name]
        with scope.reporting(node, name):
            if scope.faulty.intersection(mentions(node)):
                _look_for_slips(node, scope)
            if node.kind == "function":
                scope.functions[name] = read_function(node, scope)
            elif node.kind == "use":
                used.append(find(node.all("NAME")[1], scope))
                _add(used_steps(node, used[-1], scope), scope, node)
            else:
                _add([READERS[node.kind](node, scope, name)], scope, node)
    return used


def _look_for_slips(node: Node, scope: Scope) -> None:
    """A statement that rests on a faulty one cannot be checked, but a mistyped name in it still shows."""
    options = {option for step in scope.steps.values() for option in step.type.choice.names}
    unknown = set(mentions(node)) - {*scope.declared, *scope.steps, *BUILT_IN_VALUES, *options}
    for word in node.walk():
        if word.kind == "name" and word.text in unknown and closest(word.text, scope.declared):
            raise scope.unknown("name", word.text, word.span, scope.declared)


def build_provision(
    draft: Draft, shared: dict[str, Node], scope: Scope, find: Callable[[Node, Scope], Provision]
) -> Provision:
    about = read_about(draft.heading)
    conditions = {name: node for name, node in shared.items() if node.kind == "condition"}
    shared = {name: node for name, node in shared.items() if name not in conditions}
    own = named(own_statements(draft, conditions), scope)
    for name, node in named(draft.all("choice", "table"), scope).items():
        with scope.reporting(node, name):
            if node.kind == "choice":
                scope.choices[name] = read_choice(node.one("options"))
            else:
                scope.tables[name] = read_table(node, scope)
    included = _include(draft, own, scope, find)
    borrowed = borrowed_statements(shared, [*own.values(), *draft.all("plot")], {*own, *scope.steps}, draft)
    scope.declared |= set(shared)
    used = included + define(borrowed | own, scope, find)
    results = _results(draft, scope)
    _drop_unread(set(borrowed) - set(results), borrowed, scope)
    _connect(own, scope)
    tell_symbols_apart(scope.steps)
    written = [*(name for provision in included for name in provision.inputs), *borrowed, *own]
    inputs = {name: scope.steps[name] for name in written if name in scope.steps and scope.steps[name].open}
    if len(inputs) > MOST_INPUTS:
        raise Mistake(f"a provision has at most {MOST_INPUTS} inputs", draft.heading.one("NAME").span)
    provision = Provision(
        name=scope.home,
        about=about,
        span=draft.heading.span,
        steps=scope.steps,
        inputs=dict(sorted(inputs.items(), key=lambda item: not item[1].required)),
        results=results or _unread_values(scope),
        uses=tuple(dict.fromkeys(provision.name for provision in used)),
        headings={scope.home: Heading(scope.home, about), scope.document.name: scope.document.heading},
        digest="",
    )
    for other in used:
        provision.headings.update(other.headings)
    for table in provision.tables:
        owner, _ = scope.owner(f"{table.document}.", table.span)
        provision.headings.update({owner.name: owner.heading} if owner else {})
    text = [draft.heading, *borrowed.values(), *(s for s in draft.statements if s.kind not in EVIDENCE)]
    text += (node for name, node in own.items() if node is conditions.get(name))
    return with_evidence(replace(provision, digest=digest_of(text, provision, used)), draft, scope)


def _add(steps: Iterable[Step], scope: Scope, node: Node) -> None:
    for step in steps:
        scope.steps[step.name] = step
        scope.signs[step.name] = sign_of_step(step, scope.signs)
    if len(scope.steps) > MOST_STEPS and "*" not in scope.faulty:
        scope.faulty.add("*")
        raise Mistake(f"a provision has at most {MOST_STEPS} steps, with those that it uses", node.span)


def _include(
    draft: Draft, own: dict[str, Node], scope: Scope, find: Callable[[Node, Scope], Provision]
) -> list[Provision]:
    included = []
    for node, word in [(n, word) for n in draft.all("include") for word in n.one("names").children]:
        if word.text in own and own[word.text] not in draft.statements:
            continue
        with scope.reporting(node, "*"):
            other = find(word, scope)
            for name, step in other.steps.items():
                rival = own.get(name.partition(".")[0]) or scope.steps.get(name)
                if rival and rival.span != step.span:
                    raise Mistake(f"`{name}` is also defined by `{other.name}`", rival.span, node.span)
            _add([step for name, step in other.steps.items() if name not in scope.steps], scope, node)
            included.append(other)
    return included


def _drop_unread(names: set[str], borrowed: dict[str, Node], scope: Scope) -> None:
    """An option that has a shared input's name mentions that input without reading it."""
    read = {name for function in scope.functions.values() for name in names_read(function.body.walk())}
    for name, step in reversed(list(scope.steps.items())):
        if name in names and name not in read and borrowed[name].kind == "input" and not scope.faulty:
            del scope.steps[name]
        else:
            read.update(step.reads)


def _connect(own: dict[str, Node], scope: Scope) -> None:
    """Tell each limit what it governs, and each rule its exceptions."""
    everything = tuple(name for name, step in scope.steps.items() if step.role in ("value", "rule"))
    for name, node in own.items():
        if name not in scope.steps:
            continue
        with scope.reporting(node):
            if scope.steps[name].role == "limit":
                words = node.one("names").children if node.find("names") else ()
                governs = tuple(_having(word, scope, "value", "rule").name for word in words)
                scope.steps[name] = replace(
                    scope.steps[name], governs=governs or everything, for_named=bool(governs)
                )
            elif node.kind == "exception":
                rule = _having(node.all("NAME")[1], scope, "rule")
                if rule.name not in own:
                    raise Mistake(
                        "an exception belongs in the provision of its rule", node.all("NAME")[1].span
                    )
                scope.steps[rule.name] = replace(rule, exceptions=(*rule.exceptions, name))


def _having(word: Node, scope: Scope, *roles: str) -> Step:
    known = [name for name, step in scope.steps.items() if step.role in roles]
    if word.text not in known:
        raise scope.unknown(" or ".join(roles), word.text, word.span, known)
    return scope.steps[word.text]


def _results(draft: Draft, scope: Scope) -> tuple[str, ...]:
    results: list[str] = []
    for node in draft.all("result"):
        with scope.reporting(node):
            results += (_having(word, scope, "value").name for word in node.one("names").children)
    return tuple(dict.fromkeys(results))


def _unread_values(scope: Scope) -> tuple[str, ...]:
    values = [step for step in scope.steps.values() if step.role == "value"]
    read = {name for step in values for name in step.reads}
    others = {name for step in scope.steps.values() if step.role != "crosscheck" for name in step.reads}
    read |= {name for step in scope.steps.values() for name in step.reads} - others  # only for cross-checks
    return tuple(step.name for step in values if step.name not in read and not step.inner)
