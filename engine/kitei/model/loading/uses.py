"""One provision using another: the used one's steps are copied in under a prefix."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from kitei.model.about import About
from kitei.model.formula import Body, Branch, Call, Comparison, Constant, Formula, Function, Logic, Reference
from kitei.model.loading.annotations import read_about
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


def used_steps(node: Node, used: Provision, scope: Scope) -> list[Step]:
    bound = _bindings(node, used, scope)
    # An input bound to a bare name is that name, so that the trace has no `b = b`.
    aliases = {
        name: formula.name
        for name, formula in bound.items()
        if isinstance(formula, Reference)
        and not formula.part
        and (formula.type.kind == "count" or used.inputs[name].type.kind != "count")
    }
    for name, alias in aliases.items():
        if scope.steps[alias].open and not scope.steps[alias].plausible:
            scope.steps[alias] = replace(scope.steps[alias], plausible=used.inputs[name].plausible)
    dropped = left_out(node, used, set(bound))
    kept = [step for name, step in used.steps.items() if name not in dropped]
    names = {step.name: aliases.get(step.name, f"{node.name}.{step.name}") for step in kept}
    values = tuple(names[s.name] for s in kept if s.name not in bound and s.role in ("value", "rule"))
    renamer, steps = _Renamer(names), []
    for step in kept:
        name, formula = names[step.name], bound.get(step.name)
        if step.name not in aliases:
            governs = tuple(names[n] for n in step.governs if n in names and n not in bound)
            copy = replace(step, name=name, open=False, optional=False, governs=governs, plausible=None)
            if formula:
                here = replace(step.about, citation=read_about(node).citation, provenance=())
                copy = replace(
                    copy,
                    body=Body((Branch(formula),)),
                    bounds=(),
                    about=here,
                    home=scope.home,
                    span=node.span,
                )
            elif step.body:
                copy = replace(copy, body=renamer.body(step.body))
            if step.role == "require":
                copy = replace(copy, role="limit", governs=values, guard=True)
            copy = replace(copy, exceptions=tuple(names[n] for n in step.exceptions if n in names))
            steps.append(replace(copy, role="value") if step.role in INPUT_ROLES else copy)
        if formula:
            steps += _domain_limit(step, formula, name, f"{node.name}.{step.name}_domain", values, scope)
    return steps


def tell_symbols_apart(steps: dict[str, Step]) -> None:
    """Where a used step's symbol is another's too, the name of the `use` becomes its subscript."""
    counts = Counter(step.symbol for step in steps.values())
    for name, step in steps.items():
        if step.inner and step.type.kind != "truth" and counts[step.symbol] > 1:
            symbol = step.symbol + ("," if "_" in step.symbol else "_") + name.partition(".")[0]
            steps[name] = replace(step, about=replace(step.about, symbol=symbol))


def _bindings(node: Node, used: Provision, scope: Scope) -> dict[str, Formula]:
    bound: dict[str, Formula] = {}
    for binding in node.all("binding"):
        word = binding.one("NAME")
        if word.text not in used.inputs:
            raise scope.unknown(f"input of `{used.name}`:", word.text, word.span, used.inputs)
        if word.text in bound:
            raise Mistake(f"`{word.text}` is given twice", word.span)
        bound[word.text] = checked(binding.find(*FORMULAS) or word, scope, used.inputs[word.text].type)
    unbound = [n for n, s in used.inputs.items() if n not in bound and (s.required or s.role == "reading")]
    if unbound:
        message = f"`{used.name}` also needs {', '.join(unbound)}"
        raise Mistake(message, node.all("NAME")[1].span, fix=f"add `{unbound[0]}` or `{unbound[0]} = …`")
    return bound


def _domain_limit(
    step: Step, formula: Formula, name: str, limit: str, governs: tuple[str, ...], scope: Scope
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
            limit,
            "limit",
            TRUTH,
            about,
            step.span,
            step.home,
            step.own_name,
            body,
            governs=governs,
            guard=True,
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

    def body(self, body: Body) -> Body:
        branches = (
            Branch(b.value and self.formula(b.value), b.condition and self.formula(b.condition), b.citation)
            for b in body.branches
        )
        return Body(tuple(branches), body.gives)

    def formula(self, formula: Formula) -> Formula:
        if isinstance(formula, Reference):
            return formula if formula.local else replace(formula, name=self.names[formula.name])
        if isinstance(formula, Call):
            if formula.function not in self.functions:
                renamed = replace(formula.function, body=self.body(formula.function.body))
                self.functions[formula.function] = renamed
            formula = replace(formula, function=self.functions[formula.function])
        return replace(formula, args=tuple(map(self.formula, formula.args)))
