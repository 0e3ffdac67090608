"""The type of each operation's result, or a diagnostic that names the dimensions at odds."""

import itertools
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from kitei.model.formula import Apply, Constant, Formula, Reference
from kitei.model.operations import OPERATIONS
from kitei.model.types import PLAIN, TRUTH, Type
from kitei.syntax.source import Mistake, Span
from kitei.units.registry import (
    ANGLE,
    NUMBER,
    TEMPERATURE,
    TEMPERATURE_DIFFERENCE,
    Dimension,
    describe,
    product,
)
from kitei.units.showing import show_number
from kitei.units.unit import ONE, parse_unit, usual_unit

Operand = tuple[Formula, Span]
EMPIRICAL = "if the formula is empirical, name the units it assumes: `with x in MPa gives MPa`"
HIGHEST_POWER = 12


def apply(name: str, operands: Sequence[Operand]) -> Formula:
    rule = OPERATIONS[name].rule
    if rule == "not":
        return Apply(TRUTH, (expect(operands[0], TRUTH),), name)
    for formula, span in operands:
        if not formula.type.numeric:
            capped = "a comparison is yes or no; to cap a value, define it with `min` or `max`"
            fix = capped if formula.type == TRUTH else ""
            raise Mistake(f"`{name}` needs numbers", (span, str(formula.type)), fix=fix)
    args = tuple(formula for formula, _ in operands)
    first = args[0].type.unit.dimension
    if name not in ("min", "max", "negative") and any(a.type.unit.dimension == TEMPERATURE for a in args):
        return _with_temperature(name, operands)
    if rule == "angle_of":
        args, type_ = alike(operands, "compare"), Type("quantity", parse_unit("deg"))
    elif rule == "same":
        args = alike(operands, {"+": "add", "-": "subtract"}.get(name[0], "compare"))
        type_ = Type("quantity", next((a for a in args if not isinstance(a, Constant)), args[0]).type.unit)
        if name[0] in "+-" and any(isinstance(a, Constant) and a.value and a.type == PLAIN for a in args):
            type_ = PLAIN  # 1 − ε is a plain ratio, though ε is in %
    elif rule in ("product", "quotient"):
        type_ = _typed(product(first, args[1].type.unit.dimension, 1 if rule == "product" else -1), args)
    elif rule in ("power", "root"):
        exponent = Fraction(1, 2) if rule == "root" else _exponent(*operands)
        type_ = _typed(product(NUMBER, first, exponent), args)
    else:
        if first != NUMBER and (first != ANGLE or rule != "of_angle"):
            wanted = "an angle" if rule == "of_angle" else "a plain number"
            stepped = f"write `{name}(x / step) * step`, with a step such as 1 {args[0].type.unit.ascii}"
            fix = stepped if name in ("floor", "ceil", "round") else EMPIRICAL
            raise Mistake(f"`{name}` needs {wanted}", (operands[0][1], str(args[0].type)), fix=fix)
        type_ = Type("quantity", parse_unit("deg")) if rule == "to_angle" else PLAIN
    if any(abs(power) > HIGHEST_POWER or power.denominator > 1000 for _, power in type_.unit.dimension):
        raise Mistake("this dimension has no sensible unit", operands[0][1], fix=EMPIRICAL)
    return Apply(type_, args, name)


def _with_temperature(name: str, operands: Sequence[Operand]) -> Formula:
    """Two temperatures have a difference, and a difference can be added to one. Nothing else is allowed."""
    args = tuple(formula for formula, _ in operands)
    point, difference = TEMPERATURE, TEMPERATURE_DIFFERENCE
    units = {
        ("-", point, point): "K",
        ("-", point, difference): "°C",
        ("+", point, difference): "°C",
        ("+", difference, point): "°C",
    }
    key: Any = (name[0], *(arg.type.unit.dimension for arg in args))
    if key not in units:
        labels = ((span, str(formula.type)) for formula, span in operands)
        fix = "write a difference in K or as `T - 20 °C`; in an empirical formula, add `with T in °C`"
        raise Mistake(
            "a temperature in °C can only be compared, or shifted by a difference", *labels, fix=fix
        )
    return Apply(Type("quantity", parse_unit(units[key])), args, name[0])


def alike(operands: Sequence[Operand], verb: str) -> tuple[Formula, ...]:
    """The operands, which must be of one type."""
    model, model_span = next((operand for operand in operands if not _is_zero(operand[0])), operands[0])
    for formula, span in operands:
        if not formula.type.matches(model.type) and not (_is_zero(formula) and model.type.numeric):
            labels = (model_span, str(model.type)), (span, str(formula.type))
            fix = _advice(formula, span, model.type)
            whole = all(power.denominator == 1 for _, power in formula.type.unit.dimension)
            if isinstance(model, Constant) and not isinstance(formula, Constant) and whole:
                fix = _advice(model, model_span, formula.type)
            raise Mistake(f"cannot {verb} {model.type} and {formula.type}", *labels, fix=fix)
    if verb in ("add", "subtract"):  # the 1 of 1 + ε can only be a plain ratio
        return tuple(
            expect(operand, model.type) if _is_zero(operand[0]) else operand[0] for operand in operands
        )
    for operand, (other, _) in itertools.product(operands, operands):
        _refuse_bare_ratio(operand, other.type)
    return tuple(expect(operand, model.type) for operand in operands)


def expect(operand: Operand, wanted: Type, declared: Span | None = None) -> Formula:
    formula, span = operand
    if formula.type.matches(wanted):
        _refuse_bare_ratio(operand, wanted)
        return formula
    if _is_zero(formula) and wanted.numeric:
        return replace(formula, type=wanted)
    labels = [(span, str(formula.type)), *([(declared, str(wanted))] if declared else [])]
    raise Mistake(f"expected {wanted}, found {formula.type}", *labels, fix=_advice(formula, span, wanted))


def _refuse_bare_ratio(operand: Operand, beside: Type) -> None:
    """Beside a value in %, a bare 0.4 could be 0.4 % or 40 %."""
    formula, span = operand
    negated = isinstance(formula, Apply) and formula.operation == "negative"
    number = formula.args[0] if negated else formula
    if (
        isinstance(number, Constant)
        and number.type == PLAIN
        and number.value
        and beside.numeric
        and beside.unit.factor != 1
    ):
        unit, scaled = beside.unit.ascii, "-" * negated + show_number(number.value / beside.unit.factor, 12)
        fix = f"write `{span.text} {unit}`, or `{scaled} {unit}` if it is a plain ratio"
        raise Mistake(f"this number could be in {unit} or a plain ratio", span, fix=fix)


def _is_zero(formula: Formula) -> bool:
    bare = formula.type.numeric and formula.type.unit == ONE
    return bare and isinstance(formula, Constant) and formula.value == 0


def _advice(formula: Formula, span: Span, wanted: Type) -> str:
    if not (formula.type.numeric and wanted.numeric):
        return ""
    if {formula.type.unit.dimension, wanted.unit.dimension} == {TEMPERATURE, TEMPERATURE_DIFFERENCE}:
        return "a temperature is in °C, and a difference of two is in K"
    operands = [n for n in formula.walk(into_functions=False) if isinstance(n, Reference)]
    if any(power.denominator > 1 for type_ in (formula.type, wanted) for _, power in type_.unit.dimension):
        named = next((n for n in operands if n.type.unit.dimension), None)
        assumed = f"{named.name} in {named.type.unit.ascii}" if named else "x in mm"
        gives = f" gives {wanted.unit.ascii}" if describe(wanted.unit.dimension)[2] else ""
        return f"give a constant its unit; or, if the formula is empirical, add `with {assumed}{gives}`"
    if isinstance(formula, Constant) and formula.type.unit == ONE:
        return f"give the number its unit: `{span.text} {wanted.unit.ascii}`"
    if formula.type.unit == ONE and any(reference.assumed for reference in operands):
        return f"an empirical formula is a bare number until it ends with `gives {wanted.unit.ascii}`"
    lacking = product(wanted.unit.dimension, formula.type.unit.dimension, -1)
    shown = f"`{span.text}`" if len(span.text) <= 30 and "\n" not in span.text else "it"
    for verb, factor in (("multiplied", lacking), ("divided", product(NUMBER, lacking, -1))):
        name, _, usual = describe(factor)
        if usual:
            return f"should {shown} be {verb} by {'an' if name[0] in 'aeio' else 'a'} {name}?"
    return EMPIRICAL


def _typed(dimension: Dimension, args: Sequence[Formula]) -> Type:
    """Shown in an operand's unit where one fits."""
    if dimension == NUMBER:
        return PLAIN
    if any(abs(power) > HIGHEST_POWER for _, power in dimension):
        return Type("quantity", replace(ONE, dimension=dimension))  # refused by the caller
    units = (node.type.unit for arg in args for node in arg.walk(into_functions=False))
    return Type(
        "quantity", next((u for u in units if u.dimension == dimension), None) or usual_unit(dimension)
    )


def _exponent(base: Operand, exponent: Operand) -> Fraction:
    expect(exponent, PLAIN)
    if base[0].type.unit.dimension == NUMBER:
        return Fraction(0)
    exact = _fraction(exponent[0])
    if exact is None:
        labels = (base[1], str(base[0].type)), (exponent[1], "not a constant")
        raise Mistake("a quantity with a unit can only be raised to a constant power", *labels, fix=EMPIRICAL)
    return exact


def _fraction(formula: Formula) -> Fraction | None:
    if isinstance(formula, Constant):
        return Fraction(repr(formula.value))
    if not isinstance(formula, Apply) or formula.operation not in ("negative", "/"):
        return None
    first, *rest = map(_fraction, formula.args)
    if first is None or not all(rest):
        return None
    return first / rest[0] if rest and rest[0] else -first
