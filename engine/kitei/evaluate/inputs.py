"""Reading a member's inputs as people and programs give them."""

import numbers
import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from kitei.errors import InputError
from kitei.evaluate.confirmations import read_confirmation
from kitei.evaluate.options import read_group, read_option, read_truth
from kitei.model.operations import RELATIONS, TIE
from kitei.model.provision import Provision, Step
from kitei.text import Text, did_you_mean, plain, quoted
from kitei.units.quantities import from_quantity, is_quantity
from kitei.units.reading import not_a_number, read_quantity
from kitei.units.unit import ONE, Unit, fit

LARGEST = 1e30


class Entry(NamedTuple):
    """What was typed, with the unit that a bare number is in and how its decimals are marked."""

    typed: object
    unit: Unit | None = None
    decimal_comma: bool = False


class Given(NamedTuple):
    value: float
    typed: str
    """Text that reads back as the same value, given `decimal_comma`."""
    unit: Unit = ONE
    as_force: bool = False
    """Whether kg or t was taken as kgf or tf."""
    decimal_comma: bool = False


def read_inputs(provision: Provision, inputs: Mapping[str, object]) -> dict[str, Given]:
    """Raises one InputError for all that is wrong. None and blank text mean not given."""
    given, errors = {}, []
    for name, typed in inputs.items():
        try:
            if found := read_input(input_named(provision, name), typed):
                given[name] = found
        except InputError as error:
            errors.append(error)
    if errors:
        raise InputError.of(errors)
    return {name: given[name] for name in provision.inputs if name in given}


def input_named(provision: Provision, name: str) -> Step:
    if name in provision.inputs:
        return provision.inputs[name]
    raise unknown_input(provision, name)


def unknown_input(provision: Provision, name: str) -> InputError:
    why = Text(
        f"{quoted(name)} is not an input of {provision.name}.",
        f"{quoted(name)} は {provision.name} の入力項目ではありません。",
    )
    provision = provision.declared
    listed = ", ".join(provision.inputs)
    hint = did_you_mean(str(name), provision.inputs)
    hint = hint if hint.en else Text(f"It takes {listed}.", f"入力項目は {listed} です。")
    if name in provision.values:
        hint = Text("It is computed, and cannot be given.", "算定する値なので入力できません。")
    for owner in (owner for owner in provision.lists if name in provision.fields(owner)):
        hint = Text(f"It is given with each item of {owner}.", f"{owner} の各項目に入力してください。")
    return InputError("unknown_input", why.then(hint), str(name))


def read_input(step: Step, typed: object) -> Given | None:
    entry = typed if isinstance(typed, Entry) else Entry(typed)
    if is_blank(entry.typed):
        return None
    try:
        if isinstance(entry.typed, InputError):
            raise entry.typed
        if step.role == "confirm":
            confirmation = read_confirmation(entry.typed)
            return Given(confirmation.answer, confirmation.typed()) if confirmation else None
        return _number(step, entry) if step.type.numeric else _word(step, entry.typed)
    except InputError as error:
        raise about_input(error, step) from None


def is_blank(typed: Any) -> bool:
    """Whether a value stands for "not given", here or in the library that it comes from."""
    if isinstance(typed, str):
        return not plain(typed)
    if typed is None or type(typed) in (float, int):
        return typed is None
    if is_quantity(typed):
        return is_blank(typed.magnitude)
    masked = getattr(typed, "ndim", None) == 0 and bool(getattr(typed, "mask", False))
    arrow_null = getattr(typed, "is_valid", True) is False
    return masked or arrow_null or type(typed).__name__ in ("NAType", "NaTType")


def about_input(error: InputError, step: Step) -> InputError:
    return InputError(error.code, error.text.at(step.name), step.name)


def as_python(scalar: Any) -> object:
    """A NumPy scalar. The float32 nearest to 0.1 is 0.1, so that it meets a limit of 0.1."""
    if scalar.dtype.kind in "mM":  # its item would be a count of nanoseconds
        return str(scalar)
    return float(str(scalar)) if str(scalar.dtype) in ("float16", "float32") else scalar.item()


def surely_valid(step: Step) -> tuple[float, float]:
    """A closed interval within a number's domain. It leaves out whatever ties with an open end."""
    low, high = 0.0 if step.type.kind == "count" else -LARGEST, LARGEST
    for bound in step.bounds:
        margin = (2 * TIE * abs(bound.value) + 1e-300) * (bound.relation in "<>")
        if bound.relation in ">≥":
            low = max(low, bound.value + margin)
        else:
            high = min(high, bound.value - margin)
    return low, high


def unit_for(step: Step, unit: Unit | None) -> Unit:
    """The unit in which a number for this input is understood."""
    expected = step.type.unit
    if unit is None and expected != ONE:
        why = Text(
            f"The number needs a unit, such as {expected.text}.", f"単位（{expected.text} など）が必要です。"
        )
        if not expected.dimension:
            why = why.then(Text("A bare ratio could be read two ways.", "単位のない比率は二通りに読めます。"))
        raise InputError("no_unit", why)
    return fit(unit, expected) if unit else ONE


def _number(step: Step, entry: Entry) -> Given:
    typed, unit = entry.typed, entry.unit
    own_unit = None
    if isinstance(typed, str) and (divisor := _one_in(step, typed)):
        number, own_unit, text = 1 / divisor, ONE, typed.strip()
    elif isinstance(typed, str):
        number, own_unit = read_quantity(_without_prefix(step, typed), entry.decimal_comma)
        text = typed.strip()
    else:
        if is_quantity(typed):
            typed, unit = from_quantity(typed)
        if getattr(typed, "ndim", None) == 0:
            typed = as_python(typed)
        if isinstance(typed, bool) or not isinstance(typed, numbers.Real | Decimal):
            raise not_a_number(_briefly(typed))
        try:
            number = float(typed)
        except (OverflowError, ValueError):
            number = float("inf")
        text = repr(number).removesuffix(".0")
    understood = unit_for(step, own_unit or unit)
    if not own_unit and unit and (unit != ONE or step.type.unit != ONE):
        text += " [1]" if unit == ONE else f" {unit.ascii}"
    value = number * understood.factor + 0.0
    if number != number:
        raise not_a_number(text)
    if abs(value) > LARGEST:
        raise InputError(
            "out_of_domain", Text(f"{quoted(text)} is too large.", f"{quoted(text)} は大きすぎます。")
        )
    if step.type.kind == "count" and (value % 1 or value < 0):
        raise InputError(
            "not_a_count", Text(f"{quoted(text)} is not a count.", f"{quoted(text)} は個数ではありません。")
        )
    for bound in step.bounds:
        if not RELATIONS[bound.relation](value, bound.value):
            domain = f"{step.symbol} {bound.relation} {bound.text}"
            why = Text(
                f"{quoted(text)} is not possible: it needs {domain}.",
                f"{quoted(text)} は {domain} を満たしません。",
            )
            raise InputError("out_of_domain", why)
    as_force = understood != (own_unit or unit or ONE)
    return Given(value, text, understood, as_force, entry.decimal_comma and isinstance(entry.typed, str))


def _one_in(step: Step, typed: str) -> int:
    """An angle of drift or a slope is written `1/200`."""
    ratio = step.type.kind == "quantity" and not step.type.unit.dimension
    match = ratio and re.fullmatch("1 ?/ ?([1-9][0-9]{0,8})", plain(typed))
    return int(match[1]) if match else 0


def _without_prefix(step: Step, typed: str) -> str:
    """Drawings write a value behind its symbol, as in `L6000`."""
    if typed[0] not in "0123456789":
        text = plain(typed)
        for prefix in (step.own_name, step.symbol.replace("_", ""), *step.about.aliases):
            if match := re.fullmatch(
                rf"{re.escape(prefix)} ?=? ?([0-9].*)", text, re.I if len(prefix) > 1 else 0
            ):
                return match[1]
    return typed


def _word(step: Step, typed: object) -> Given:
    if type(typed).__name__ in ("bool", "bool_"):
        typed = "yes" if typed else "no"
    text = str(typed).strip() if isinstance(typed, str) else _briefly(typed).removesuffix(".0")
    if step.type.kind == "choice":
        return Given(read_option(step.type.choice, text), text)
    if step.type.kind == "group":
        return Given(read_group(step.type.choice, text), text)
    return Given(read_truth(text), text)


def _briefly(typed: object) -> str:
    try:
        return str(typed)[:200]
    except (ValueError, RecursionError):  # an integer or a list too large to print
        return type(typed).__name__
