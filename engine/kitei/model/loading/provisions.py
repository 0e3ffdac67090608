"""Putting a provision together from its own statements and those that its document shares."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from kitei.model.formula import names_read
from kitei.model.lists import PAIRED, degree
from kitei.model.loading.annotations import read_about
from kitei.model.loading.applicability import place_under_applies, switches, with_when
from kitei.model.loading.digest import digest_of
from kitei.model.loading.draft import (
    EVIDENCE,
    Draft,
    borrowed_statements,
    is_includable,
    named,
    own_statements,
)
from kitei.model.loading.formulas.expressions import BUILT_IN_VALUES
from kitei.model.loading.formulas.signs import sign_of_step
from kitei.model.loading.ordering import circular_uses, in_order, mentions, sort_steps
from kitei.model.loading.scope import Scope
from kitei.model.loading.source_texts import with_cited_texts
from kitei.model.loading.steps import READERS, read_function
from kitei.model.loading.tables import define_choice_or_table
from kitei.model.loading.uses import foreseen_steps, tell_symbols_apart, used_steps
from kitei.model.loading.variants import replace_step
from kitei.model.provision import RULE_ROLES, Heading, Provision, Step
from kitei.syntax.source import Mistake
from kitei.syntax.tree import Node
from kitei.text import closest

MOST_INPUTS = 60
MOST_STEPS = 1000
_GOVERNED = ("value", *RULE_ROLES)


Finder = Callable[[Node, Scope], Provision]


def define(statements: dict[str, Node], scope: Scope, find: Finder) -> list[Provision]:
    """Check the statements into the scope. Gives the provisions that they use."""
    used = []
    scope.declared |= set(statements)
    circular, foreseen = circular_uses(statements), {}
    for name in sorted(circular):
        with scope.reporting(node := statements[name], name):
            foreseen[name] = foreseen_steps(node, find(node.all("NAME")[1], scope), name)
            scope.steps |= foreseen[name]
    for name in in_order(statements, scope, circular):
        node = statements[name]
        here = scope.inside(node.within)
        with scope.reporting(node, name):
            if scope.faulty.intersection(mentions(node)):
                _look_for_slips(node, here)
            if node.kind == "function":
                scope.functions[name] = read_function(node, scope)
                continue
            if node.kind == "use":
                used.append(find(node.all("NAME")[1], scope))
                steps = used_steps(node, used[-1], here, name)
            else:
                steps = [replace(READERS[node.kind](node, here, name), within=node.within)]
            steps = with_when(steps, node, here, name)
            for stand_in in foreseen.get(name, ()):
                del scope.steps[stand_in]
            _add(steps, scope, node)
    return used


def _look_for_slips(node: Node, scope: Scope) -> None:
    """A statement that rests on a faulty one cannot be checked, but a mistyped name in it still shows."""
    options = {option for step in scope.steps.values() for option in step.type.choice.names}
    unknown = set(mentions(node)) - {*scope.declared, *scope.steps, *BUILT_IN_VALUES, *options}
    for word in node.walk():
        if word.kind == "name" and word.text in unknown and closest(word.text, scope.declared):
            raise scope.unknown("name", word.text, word.span, scope.declared)


def build_provision(draft: Draft, shared: dict[str, Node], scope: Scope, find: Finder) -> Provision:
    """One edition, without its evidence."""
    about = read_about(draft.heading)
    conditions = {name: node for name, node in shared.items() if is_includable(node)}
    shared = {name: node for name, node in shared.items() if name not in conditions}
    own = named(own_statements(draft, conditions), scope)
    for name, node in named(draft.all("choice", "table"), scope).items():
        with scope.reporting(node, name):
            define_choice_or_table(node, scope, scope.choices, scope.tables)
    included = _include(draft, own, scope, find)
    inherited = dict(scope.steps)
    readers = [*own.values(), *draft.all("plot", "replace")]
    borrowed = borrowed_statements(shared, readers, {*own, *scope.steps}, draft)
    scope.declared |= set(shared)
    used = included + define(borrowed | own, scope, find)
    for node in draft.all("replace"):
        with scope.reporting(node, "*"):
            replace_step(node, inherited, scope)
    results = _results(draft, scope)
    if draft.all("replace") and not results:
        results = tuple(dict.fromkeys(name for provision in included for name in provision.results))
    if not scope.faulty:
        sort_steps(scope.steps)
    _drop_unread(set(borrowed) - set(results), borrowed, scope)
    _connect(own, scope)
    place_under_applies(own, scope.steps)
    if not scope.faulty:
        sort_steps(scope.steps)
        _check_lists(scope)
    tell_symbols_apart(scope.steps)
    written = [*(name for provision in included for name in provision.inputs), *borrowed, *own, *scope.steps]
    opened = {name: scope.steps[name] for name in written if name in scope.steps and scope.steps[name].open}
    if len(opened) > MOST_INPUTS:
        raise Mistake(f"a provision has at most {MOST_INPUTS} inputs", draft.heading.one("NAME").span)
    inputs = {name: step for name, step in opened.items() if not step.within}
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
    return replace(with_cited_texts(provision), digest=digest_of(text, provision, used))


def _check_lists(scope: Scope) -> None:
    steps = scope.steps
    lists = [step for step in steps.values() if step.role == "list"]
    for listed in lists:
        if not any(step.open and step.within == listed.name for step in steps.values()):
            fix = "indent each item's `input` statements under `list`"
            raise Mistake(f"the items of `{listed.name}` have no inputs", listed.span, fix=fix)
    for step in steps.values() if lists else ():
        if degree(step, steps) > PAIRED:
            fix = "name the inner one with a `let` of each item"
            raise Mistake("this goes over lists three deep", step.span, fix=fix)


def _add(steps: Iterable[Step], scope: Scope, node: Node) -> None:
    for step in steps:
        scope.steps[step.name] = step
        scope.signs[step.name] = sign_of_step(step, scope.signs)
    if len(scope.steps) > MOST_STEPS and "*" not in scope.faulty:
        scope.faulty.add("*")
        raise Mistake(f"a provision has at most {MOST_STEPS} steps, with those that it uses", node.span)


def _include(draft: Draft, own: dict[str, Node], scope: Scope, find: Finder) -> list[Provision]:
    included = []
    for node, word in [(n, word) for n in draft.all("include") for word in n.one("names").children]:
        if word.text in own and own[word.text] not in draft.statements:
            continue
        with scope.reporting(node, "*"):
            other = find(word, scope)
            steps = [step for step in other.steps.values() if step.in_force]
            for step in steps:
                written = own.get(step.name) or own.get(step.name.partition(".")[0])
                extended = written and written.kind == "list" and (step.within or step.role == "list")
                rival = (None if extended else written) or scope.steps.get(step.name)
                if rival and rival.span != step.span:
                    fix = (
                        f"to take its place, write `replace {step.name} = …`" if written and step.body else ""
                    )
                    message = f"`{step.name}` is also defined by `{other.name}`"
                    raise Mistake(message, rival.span, node.span, fix=fix)
            _add([step for step in steps if step.name not in scope.steps], scope, node)
            included.append(other)
    return included


def _drop_unread(names: set[str], borrowed: dict[str, Node], scope: Scope) -> None:
    """An option that has a shared input's name mentions that input without reading it."""
    read = {name for function in scope.functions.values() for name in names_read(function.body.walk())}
    for name, step in reversed(list(scope.steps.items())):
        unread = name in names and name not in read and not step.within
        if unread and borrowed[name].kind == "input" and not scope.faulty:
            del scope.steps[name]
        else:
            read.update(step.reads)


def _connect(own: dict[str, Node], scope: Scope) -> None:
    """Tell each limit what it governs, and each rule its exceptions."""
    unreached = switches(scope.steps)
    everything = tuple(
        name for name, step in scope.steps.items() if step.role in _GOVERNED and name not in unreached
    )
    for name, node in own.items():
        if name not in scope.steps:
            continue
        with scope.reporting(node):
            if scope.steps[name].role == "limit":
                words = node.one("names").children if node.find("names") else ()
                here = scope.inside(node.within)
                governs = tuple(_having(word, here, "value", "rule").name for word in words)
                scope.steps[name] = replace(
                    scope.steps[name], governs=governs or everything, for_named=bool(governs)
                )
            elif node.kind == "exception":
                rule = _having(node.all("NAME")[1], scope, "rule")
                if rule.name not in own:
                    raise Mistake(
                        "an exception belongs in the provision of its rule", node.all("NAME")[1].span
                    )
                if node.within not in ("", rule.within):
                    fix = "write it outside the list, with `all(…)` or `any(…)`"
                    raise Mistake("an item cannot waive a rule of the whole member", node.span, fix=fix)
                scope.steps[rule.name] = replace(rule, exceptions=(*rule.exceptions, name))


def _having(word: Node, scope: Scope, *roles: str) -> Step:
    known = [name for name, step in scope.steps.items() if step.role in roles]
    step = scope.step(word.text)
    if not step or step.role not in roles:
        raise scope.unknown(" or ".join(roles), word.text, word.span, known)
    return step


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
    read |= switches(scope.steps)
    return tuple(step.name for step in values if step.name not in read and not step.inner)
