"""One provision using another: the used one's steps are copied in under a prefix."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from kitei.model.about import About
from kitei.model.formula import (
    Aggregate,
    Body,
    Branch,
    Call,
    Comparison,
    Constant,
    Formula,
    Function,
    Logic,
    Reference,
)
from kitei.model.loading.annotations import read_about
from kitei.model.loading.formulas.dimensions import expect
from kitei.model.loading.formulas.expressions import checked
from kitei.model.loading.formulas.signs import NOT_NEGATIVE, POSITIVE, sign_of
from kitei.model.loading.scope import Scope
from kitei.model.loading.unbound import left_out
from kitei.model.operations import RELATIONS
from kitei.model.provision import INPUT_ROLES, Provision, Step
from kitei.model.types import TRUTH, Bound
from kitei.syntax.source import Mistake
from kitei.syntax.tree import FORMULAS, Node
from kitei.text import Text
from kitei.units.showing import show_number


def used_steps(node: Node, used: Provision, scope: Scope, use: str) -> list[Step]:
    bound = _bindings(node, used, scope)
    # An input bound to a bare name is that name, so that the trace has no `b = b`.
    aliases = {
        name: formula.name
        for name, formula in bound.items()
        if isinstance(formula, Reference)
        and not formula.part
        and (formula.type.kind == "count" or used.steps[name].type.kind != "count")
    }
    for name, alias in aliases.items():
        if scope.steps[alias].open and not scope.steps[alias].plausible:
            scope.steps[alias] = replace(scope.steps[alias], plausible=used.steps[name].plausible)
    dropped = left_out(node, used, set(bound))
    placed = {name: step for name, step in _placed(node, used, use).items() if name not in dropped}
    names = {name: aliases.get(name, step.name) for name, step in placed.items()}
    values = tuple(names[n] for n, s in placed.items() if n not in bound and s.role in ("value", "rule"))
    renamer, steps = _Renamer(names), []
    for old_name, step in placed.items():
        formula = bound.get(old_name)
        if old_name not in aliases:
            copy = replace(
                step,
                open=step.open and step.role == "confirm",  # only a person can answer it, here too
                optional=False,
                plausible=None,
                governs=tuple(names[n] for n in step.governs if n in names and n not in bound),
                exceptions=tuple(names[n] for n in step.exceptions if n in names),
                under=() if formula else tuple(names[n] for n in step.under),
            )
            if formula:
                about = replace(step.about, citation=read_about(node).citation, provenance=())
                body = Body((Branch(formula),))
                copy = replace(copy, body=body, bounds=(), about=about, home=scope.home, span=node.span)
            elif step.body:
                copy = replace(copy, body=step.body.rewritten(renamer.formula))
            if step.role == "require":
                copy = replace(copy, role="limit", governs=values, guard=True)
            steps.append(replace(copy, role="value") if step.role in INPUT_ROLES else copy)
        if formula:
            steps += _domain_limit(step, formula, names[old_name], values, scope)
    return steps


def foreseen_steps(node: Node, used: Provision, use: str) -> dict[str, Step]:
    """Stand-ins that tell the used steps' types, until the bindings have been read."""
    steps = _placed(node, used, use).values()
    return {step.name: replace(step, body=None, open=False) for step in steps if step.role != "list"}


def _placed(node: Node, used: Provision, use: str) -> dict[str, Step]:
    """Each used step under its new name. An item's step joins the list that its own is bound to."""
    lists = {b.name: b.children[-1].text for b in node.all("binding") if b.name in used.lists}
    placed = {}
    for name, step in used.steps.items():
        if step.within and step.in_force:
            outer = lists.get(step.within, step.within)
            placed[name] = replace(step, name=f"{outer}.{use}.{step.short_name}", within=outer)
        elif step.in_force:
            placed[name] = replace(step, name=f"{use}.{name}", within=node.within)
    return placed


def tell_symbols_apart(steps: dict[str, Step]) -> None:
    """Where a used step's symbol is another's too, the name of the `use` becomes its subscript."""
    counts = Counter(step.symbol for step in steps.values())
    for name, step in steps.items():
        if step.inner and step.type.kind != "truth" and counts[step.symbol] > 1:
            use = step.short_name.partition(".")[0]
            symbol = step.symbol + ("," if "_" in step.symbol else "_") + use
            steps[name] = replace(step, about=replace(step.about, symbol=symbol))


def _bindings(node: Node, used: Provision, scope: Scope) -> dict[str, Formula]:
    bound: dict[str, Formula] = {}
    for binding in node.all("binding"):
        word = binding.one("NAME")
        if word.text not in used.inputs:
            raise scope.unknown(f"input of `{used.name}`:", word.text, word.span, used.inputs)
        if word.text in bound:
            raise Mistake(f"`{word.text}` is given twice", word.span)
        step, given = used.inputs[word.text], binding.find(*FORMULAS) or word
        if step.role == "list":
            bound |= _list_binding(step, given, used, scope, bound)
        elif step.role == "confirm":
            fix = f"leave it out: it is asked as `{node.name}.{word.text}`"
            raise Mistake("a confirmation cannot be computed", binding.span, fix=fix)
        else:
            bound[word.text] = checked(given, scope, step.type)
    needed = (
        n for n, s in used.inputs.items() if (s.required and s.role != "confirm") or s.role == "reading"
    )
    unbound = [name for name in needed if name not in bound and used.inputs[name].in_force]
    if unbound:
        message = f"`{used.name}` also needs {', '.join(unbound)}"
        raise Mistake(message, node.all("NAME")[1].span, fix=f"add `{unbound[0]}` or `{unbound[0]} = …`")
    return bound


def _list_binding(
    listed: Step, given: Node, used: Provision, scope: Scope, bound: dict[str, Formula]
) -> dict[str, Formula]:
    """A list is bound to a list, and each input of its items to the value of that name."""
    outer = scope.steps.get(given.text)
    if scope.within:
        raise Mistake(f"`{used.name}` has a list, so it cannot be used for each item", given.span)
    if not outer or outer.role != "list":
        known = [name for name, step in scope.steps.items() if step.role == "list"]
        raise scope.unknown("list", given.text, given.span, known, "a list can only be bound to a list")
    if any(isinstance(other, Reference) and other.name == outer.name for other in bound.values()):
        raise Mistake(f"`{outer.name}` is bound to two lists", given.span)
    found: dict[str, Formula] = {listed.name: Reference(outer.type, (), outer.name)}
    for name, field in used.fields(listed.name).items():
        if field.role == "confirm":
            continue
        if own := scope.steps.get(f"{outer.name}.{name}"):
            found[field.name] = expect((Reference(own.type, (), own.name), own.span), field.type)
        elif field.required:
            message = f"`{used.name}` also needs {name} of each item of `{outer.name}`"
            raise Mistake(message, given.span, fix=f"add `input {name}` or `let {name}` under the list")
    return found


def _domain_limit(
    step: Step, formula: Formula, name: str, governs: tuple[str, ...], scope: Scope
) -> Iterator[Step]:
    """The used input's domain as a limit, unless the value is sure to lie within it."""
    subject = Reference(step.type, (), name)
    tests = []
    for bound in (bound for bound in step.bounds if not _implied(bound, formula, scope)):
        end = Constant(step.type, (), bound.value, show_number(bound.value / step.type.unit.factor, 12))
        tests.append(Comparison(TRUTH, (subject, end), (bound.relation,)))
    if tests:
        body = Body((Branch(tests[0] if len(tests) == 1 else Logic(TRUTH, tuple(tests), "and")),))
        about = About(Text(f"Valid domain of {step.symbol}", f"{step.symbol} の定義域"), step.about.citation)
        yield Step(
            f"{step.name}_domain",
            "limit",
            TRUTH,
            about,
            step.span,
            step.home,
            step.own_name,
            body,
            governs=governs,
            guard=True,
            within=step.within,
        )


def _implied(bound: Bound, formula: Formula, scope: Scope) -> bool:
    if isinstance(formula, Constant):
        return bool(RELATIONS[bound.relation](formula.value, bound.value))
    if bound.relation in ">≥" and bound.value <= 0:
        strict = bound.relation == ">" and bound.value == 0
        return sign_of(formula, scope.signs) >= (POSITIVE if strict else NOT_NEGATIVE)
    outer = scope.steps[formula.name] if isinstance(formula, Reference) else None
    return outer is not None and outer.body is None and bound in outer.bounds


class _Renamer:
    def __init__(self, names: dict[str, str]) -> None:
        self.names = names
        self.functions: dict[Function, Function] = {}

    def formula(self, formula: Formula) -> Formula:
        if isinstance(formula, Reference):
            return formula if formula.local else replace(formula, name=self.names[formula.name])
        if isinstance(formula, Aggregate):
            formula = replace(formula, over=self.names[formula.over])
        if isinstance(formula, Call):
            if formula.function not in self.functions:
                renamed = replace(formula.function, body=formula.function.body.rewritten(self.formula))
                self.functions[formula.function] = renamed
            formula = replace(formula, function=self.functions[formula.function])
        return replace(formula, args=tuple(map(self.formula, formula.args)))
