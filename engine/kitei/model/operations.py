"""Each operation, once: its rule for dimensions, its scalar and array forms, and how it is written."""

import functools
import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

TIE = 1e-9
"""Values this close, relatively, are equal."""

# These work on floats and on arrays alike.
RELATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "≤": lambda a, b: a <= b + TIE * abs(b),
    "≥": lambda a, b: a >= b - TIE * abs(b),
    "<": lambda a, b: a < b - TIE * abs(b),
    ">": lambda a, b: a > b + TIE * abs(b),
    "=": lambda a, b: abs(a - b) <= TIE * abs(b),
    "≠": lambda a, b: abs(a - b) > TIE * abs(b),
}
SPELLED_RELATIONS = {"<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}
OPPOSITE = {"≤": ">", "≥": "<", "<": "≥", ">": "≤", "=": "≠", "≠": "="}
REVERSED = {"≤": "≥", "≥": "≤", "<": ">", ">": "<", "=": "=", "≠": "≠"}

DimensionRule = Literal[
    "same", "product", "quotient", "power", "root", "plain", "of_angle", "to_angle", "angle_of", "not"
]
Form = Literal["infix", "prefix", "fraction", "power", "root", "fence", "call"]
SUM, PRODUCT, SIGN, POWER, ATOM = range(5, 10)


@dataclass(frozen=True)
class Operation:
    rule: DimensionRule
    scalar: Callable[..., Any]
    array: Callable[..., Any]
    """Takes NumPy first, so that a single member never imports it."""
    form: Form = "call"
    sign: str = ""
    precedence: int = ATOM
    arity: int = 1
    """0 for two or more."""
    python: str = ""
    """The operator that does the same in compiled code, where there is one."""


def _difference(a: Any, b: Any) -> Any:
    # Equal values differ by exactly 0, so that `a - b > 0` and `a > b` agree.
    difference = a - b
    return difference * (abs(difference) > TIE * abs(b))


def _signed_sum(a: Any, b: Any) -> Any:
    return _difference(a, -b)


def _zero_if_noise(value: Any, scale: Any) -> Any:
    return value * (abs(value) > TIE * abs(scale)) + 0.0


def _snapped(x: Any, point: float) -> Any:
    """What ties with a special point is that point, so that noise cannot decide whether there is a value."""
    return x - (x - point) * (abs(x - point) <= TIE * abs(point))


def _at_most_one(x: Any) -> Any:
    return _snapped(_snapped(x, 1.0), -1.0)


def _rounded(x: Any) -> Any:
    """A half goes away from zero, as in 四捨五入."""
    return ((x >= 0) * 2 - 1) * ((abs(x) * (1 + TIE) + 0.5) // 1) + 0.0


def _tan(lib: Any, x: Any) -> Any:
    return lib.tan(x) * (abs(lib.sin(x)) > TIE * abs(x)) / (abs(lib.cos(x)) > TIE * abs(x)) + 0.0


def _atan2(lib: Any, y: Any, x: Any) -> Any:
    return lib.atan2(y + 0.0, x + 0.0) / ((x != 0) | (y != 0))


def _normal_cdf(x: float) -> float:
    return math.erfc(-x / math.sqrt(2)) / 2


def _normal_quantile(p: float) -> float:
    import statistics

    return statistics.NormalDist().inv_cdf(_snapped(p, 1.0))


def _on_either_library(rule: DimensionRule, function: Callable[..., Any], arity: int = 1) -> Operation:
    """`function` takes `math` or NumPy first, which name these alike."""
    return Operation(rule, functools.partial(function, math), function, arity=arity)


def _either(rule: DimensionRule, function: Callable[..., Any], *display: Any, **more: Any) -> Operation:
    return Operation(rule, function, lambda np, *args: function(*args), *display, **more)


def _ufunc(rule: DimensionRule, scalar: Callable[..., Any], name: str, *display: Any) -> Operation:
    return Operation(rule, scalar, lambda np, *args: getattr(np, name)(*args), *display)


def _extreme(scalar: Callable[..., Any], name: str) -> Operation:
    return Operation("same", scalar, lambda np, *args: functools.reduce(getattr(np, name), args), arity=0)


def _quantiles(np: Any, p: Any) -> Any:
    inside = (p > 0) & (_snapped(p, 1.0) < 1)
    # Dividing by the mask makes a probability outside (0, 1) an error, as it is for one member.
    return np.vectorize(_normal_quantile, otypes=[float])(np.where(inside, p, 0.5)) / inside


OPERATIONS = {
    "+": _either("same", _signed_sum, "infix", "+", SUM, 2),
    "+ of positives": _either("same", operator.add, "infix", "+", SUM, 2, python="+"),
    "-": _either("same", _difference, "infix", "−", SUM, 2),
    "*": _either("product", operator.mul, "infix", "×", PRODUCT, 2, python="*"),
    "/": _either("quotient", operator.truediv, "fraction", "/", PRODUCT, 2, python="/"),
    "^": Operation("power", math.pow, lambda np, a, b: np.power(a, b), "power", "^", POWER, 2),
    "negative": _either("same", operator.neg, "prefix", "−", SIGN),
    "not": _either("not", lambda a: a ^ True, "prefix", "not", 3),
    "sqrt": _ufunc("root", math.sqrt, "sqrt", "root", "√"),
    "abs": _either("same", abs, "fence", "||"),
    "floor": _either("plain", lambda a: (a + TIE * abs(a)) // 1, "fence", "⌊⌋"),
    "ceil": _either("plain", lambda a: 0.0 - (TIE * abs(a) - a) // 1, "fence", "⌈⌉"),
    "min": _extreme(min, "minimum"),
    "max": _extreme(max, "maximum"),
    "exp": _ufunc("plain", math.exp, "exp"),
    "ln": _on_either_library("plain", lambda lib, x: lib.log(_snapped(x, 1.0))),
    "log10": _on_either_library("plain", lambda lib, x: lib.log10(_snapped(x, 1.0))),
    "sin": _on_either_library("of_angle", lambda lib, x: _zero_if_noise(lib.sin(x), x)),
    "cos": _on_either_library("of_angle", lambda lib, x: _zero_if_noise(lib.cos(x), x)),
    "tan": _on_either_library("of_angle", _tan),
    "asin": _on_either_library("to_angle", lambda lib, x: lib.asin(_at_most_one(x))),
    "acos": _on_either_library("to_angle", lambda lib, x: lib.acos(_at_most_one(x))),
    "atan": _ufunc("to_angle", math.atan, "arctan"),
    "atan2": _on_either_library("angle_of", _atan2, arity=2),
    "sinh": _ufunc("plain", math.sinh, "sinh"),
    "cosh": _ufunc("plain", math.cosh, "cosh"),
    "tanh": _ufunc("plain", math.tanh, "tanh"),
    "asinh": _ufunc("plain", math.asinh, "asinh"),
    "acosh": _on_either_library("plain", lambda lib, x: lib.acosh(_snapped(x, 1.0))),
    "atanh": _on_either_library("plain", lambda lib, x: lib.atanh(_at_most_one(x))),
    "round": _either("plain", _rounded),
    "normal_cdf": Operation(
        "plain", _normal_cdf, lambda np, x: np.vectorize(_normal_cdf, otypes=[float])(x), "call", "Φ"
    ),
    "normal_quantile": Operation("plain", _normal_quantile, _quantiles, "call", "Φ⁻¹"),
}
BUILT_IN_FUNCTIONS = tuple(name for name, op in OPERATIONS.items() if op.form in ("call", "root", "fence"))
AHEAD_OF_TABLES = (
    "min", "max", "abs", "sqrt", "floor", "ceil", "exp", "ln", "log10", "sin", "cos", "tan", "atan",
    "normal_cdf", "normal_quantile",
)  # fmt: skip
"""A table cannot take the place of these. It does of any other, so that a new function breaks no file."""
