"""A bare number that stands, by a roundabout way, beside a value in %.

`pw <= 1.2` is refused as it is read, since 1.2 % and 120 % could both be meant. `pw <= pmax` with
`let pmax = 1.2` has the same doubt, but files that say so must go on loading. So it only warns.
"""

import re
import warnings
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

from kitei.model.document import Document
from kitei.model.formula import Apply, Body, Call, Comparison, Constant, Formula, Lookup, Reference, Solve
from kitei.model.provision import Provision, Step
from kitei.model.types import Type
from kitei.syntax.source import Mistake, Span
from kitei.syntax.tree import STRING_OR_COMMENT

_CONVERSIONS = ("100", "1000")
"""Whoever multiplies a ratio by one of these, or divides a number by it, has thought of the scale."""


class DoubtWarning(UserWarning):
    """Provision text loads, but may not say what its author meant."""


class _Scale(NamedTuple):
    """What is known of a value without a dimension. A `factor` is a plain input that is not known yet."""

    kind: Literal["percent", "bare", "factor", "other"]
    text: str = ""
    """The unit of a percentage; or the bare number, as it is written."""
    span: Span | None = None
    """The statement that holds the bare number."""
    multiplied: bool = False


_OTHER = _Scale("other")
_Locals = dict[str, _Scale]


def doubts(documents: Iterable[Document]) -> list[Mistake]:
    provisions = (provision for document in documents for provision in document.provisions.values())
    editions = (edition for provision in provisions for edition in provision.every_edition)
    found = (doubt for edition in editions for doubt in _Search(edition).found)
    return list({doubt.labels[0][0].place: doubt for doubt in found}.values())


def warn_of_doubts(documents: Iterable[Document]) -> None:
    for doubt in doubts(documents):
        warnings.warn(doubt.render("warning"), DoubtWarning, stacklevel=4)  # the caller of `kitei.load`


class _Search:
    def __init__(self, provision: Provision) -> None:
        self.found: list[Mistake] = []
        self._scales: dict[str, _Scale] = {}
        for name, step in provision.steps.items():
            self._step = step
            self._scales[name] = self._of_step(step)

    def _of_step(self, step: Step) -> _Scale:
        declared = _declared(step.type)
        if step.body is None:
            return declared
        computed = self._of_body(step.body, step.span, {})
        return self._together([declared, computed]) if declared.kind == "percent" else computed

    def _of_body(self, body: Body, span: Span, known: _Locals) -> _Scale:
        for condition in filter(None, (branch.condition for branch in body.branches)):
            self._of(condition, span, known)
        scale = self._together([self._of(b.value, span, known) for b in body.branches if b.value])
        if body.gives:  # its author has said what the bare result is in
            return _declared(Type("quantity", body.gives))
        return scale

    def _of(self, formula: Formula, span: Span, known: _Locals) -> _Scale:
        args = [self._of(arg, span, known) for arg in formula.args]
        declared = _declared(formula.type)
        match formula:
            case Constant() if declared.kind == "factor":
                return _Scale("bare", formula.text, span) if formula.value and formula.text != "π" else _OTHER
            case Reference() if formula.assumed:
                return _OTHER
            case Reference() if not formula.part:
                return (known if formula.local else self._scales).get(formula.name, declared)
            case Comparison():
                self._together(args)
            case Solve():
                self._together(args[2:])
            case Call(function=function):
                passed = {
                    name: self._together([_declared(type_), arg]) if _is_percent(type_) else arg
                    for (name, type_), arg in zip(function.parameters, args, strict=True)
                }
                return self._of_body(function.body, function.span, passed)
            case Lookup(table=table):
                cells = _Scale("bare", table.name, table.span)
                for key, arg in zip(table.keys, args, strict=True):
                    rows = _declared(key.type)
                    self._together([cells if rows.kind == "factor" else rows, arg])
                return cells if declared.kind == "factor" else declared
            case Apply() if declared is not _OTHER:
                return self._of_operation(formula.operation, args)
        return declared if declared.kind == "percent" or isinstance(formula, Reference) else _OTHER

    def _of_operation(self, operation: str, args: list[_Scale]) -> _Scale:
        kinds = {arg.kind for arg in args}
        if operation in ("min", "max", "abs", "negative"):
            return self._together(args)
        if operation[0] in "+-":
            if kinds == {"percent", "bare"} and any(arg.text == "1" or arg.multiplied for arg in args):
                return _OTHER  # 1 + ε, and a fitted 0.043 + 1.64 p, can only be plain ratios
            return _OTHER if "other" in kinds or kinds == {"bare", "factor"} else self._together(args)
        if operation not in ("*", "/") or "other" in kinds:
            return _OTHER
        left, right = args
        if operation == "/" and kinds == {"bare"} and (left.text == "1" or right.text in _CONVERSIONS):
            return _OTHER  # 1 / 200
        if "percent" not in kinds:
            return left if kinds == {"bare"} else _Scale("factor")
        percent, multiplier = (left, right) if left.kind == "percent" else (right, left)
        if multiplier.kind == "percent" or (operation == "/" and percent is right):
            return _OTHER
        converted = operation == "*" and multiplier.text in _CONVERSIONS
        return _OTHER if converted else percent._replace(multiplied=True)

    def _together(self, scales: Sequence[_Scale]) -> _Scale:
        """Of values that are compared, or that stand for one another."""
        percent = next((scale for scale in scales if scale.kind == "percent"), None)
        bare = [scale for scale in scales if scale.kind == "bare"]
        if percent:
            self.found += (_doubt(number, percent.text, self._step) for number in bare)
        return percent or next(iter(bare), scales[0] if len(set(scales)) == 1 else _OTHER)


def _is_percent(type_: Type) -> bool:
    return _declared(type_).kind == "percent"


def _declared(type_: Type) -> _Scale:
    if not type_.numeric or type_.unit.dimension:
        return _OTHER
    return _Scale("factor") if type_.unit.factor == 1 else _Scale("percent", type_.unit.ascii)


def _doubt(bare: _Scale, unit: str, beside: Step) -> Mistake:
    assert bare.span
    number = next(_places(bare.text, bare.span), bare.span)
    meeting = (
        [] if beside.span.place == bare.span.place else [(beside.span, f"it meets a value in {unit} here")]
    )
    if bare.text[0].isdigit():
        fix = f"give it its unit: `{bare.text} {unit}`, or the same ratio in {unit} if it is a plain one"
        return Mistake(f"this number is read as a plain ratio, not in {unit}", number, *meeting, fix=fix)
    message = f"the numbers of this table are read as plain ratios, not in {unit}"
    return Mistake(message, number, *meeting, fix=f"declare them in {unit}, and write them so")


def _places(word: str, statement: Span) -> Iterator[Span]:
    """A checked formula keeps no places, so the word is looked for in its statement, without a unit."""
    code = re.sub(STRING_OR_COMMENT, lambda found: " " * len(found[0]), statement.text)
    for found in re.finditer(rf"(?<![\w.]){re.escape(word)}(?![\w.]|\s*[%‰])", code):
        yield Span(statement.source, statement.start + found.start(), statement.start + found.end())
