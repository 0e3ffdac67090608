"""Writing a formula as text, with every bracket that it needs. MathML follows the same walk."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from kitei.explain.shown import Shown, show
from kitei.model.about import indexed_symbol, usual_symbol
from kitei.model.formula import (
    Aggregate,
    Apply,
    Call,
    Comparison,
    Constant,
    Formula,
    Gather,
    Integral,
    Logic,
    Lookup,
    Membership,
    Reference,
    Solve,
)
from kitei.model.operations import ATOM, OPERATIONS, POWER, PRODUCT, SIGN, SUM
from kitei.model.provision import Step
from kitei.text import Text

SOLVED, OR, AND, NOT, RELATION = range(5)
WORDS = {
    "and": Text("and", "かつ"),
    "or": Text("or", "または"),
    "not": Text("not", "でない"),
    "count": Text("count", "本数"),
    "layers": Text("layers", "段数"),
    "size": Text("size", "呼び名"),
}
AGGREGATE_WORDS = {
    "sum": Text("Σ"),
    "mean": Text("mean", "平均"),
    "min": Text("min"),
    "max": Text("max"),
    "count": Text("count", "個数"),
    "any": Text("any", "いずれか"),
    "all": Text("all", "すべて"),
}
Numbers = Mapping[Formula, Shown]


class Piece(NamedTuple):
    text: str
    precedence: int = ATOM


class Notation:
    def __init__(self, steps: Mapping[str, Step], lang: str = "en") -> None:
        self.steps, self.lang = steps, lang

    def write(self, formula: Formula, numbers: Numbers | None = None) -> str:
        """In symbols; or, given `numbers`, with those in place of the nodes that they belong to."""
        return self.piece(formula, numbers or {}).text

    def piece(self, node: Formula, numbers: Numbers) -> Piece:
        if node in numbers:
            return self.shown(numbers[node])
        if isinstance(node, Constant):
            if not node.type.numeric:
                return self.shown(show(node.value, node.type))
            return (
                self.symbol(node.text) if node.text == "π" else self.shown(Shown(node.text, node.type.unit))
            )
        if isinstance(node, Reference):
            named = self._named(node)
            return self.call(self.word(WORDS[node.part].of(self.lang)), [named]) if node.part else named
        if isinstance(node, Gather):
            return self._terms(node, numbers) if numbers and node.args else self.piece(node.general, {})
        args = [self.piece(arg, numbers) for arg in node.args]
        if isinstance(node, Aggregate):
            return self._aggregate(node, args)
        if isinstance(node, Apply) and node.operation == "negative" and isinstance(node.args[0], Constant):
            return self.prefix(OPERATIONS["negative"].sign, args[0], SIGN)  # its unit needs no brackets
        if isinstance(node, Apply):
            figures = bool(numbers) or all(isinstance(arg, Constant) for arg in node.args)
            return self._operation(node.operation, args, figures)
        if isinstance(node, Comparison):
            return self.chain([self.at_least(SUM, arg) for arg in args], node.relations, RELATION)
        if isinstance(node, Logic):  # `and` within `or` is bracketed too: few readers know which binds first
            joined = [self.at_least(NOT, arg) for arg in args]
            return self.chain(
                joined, [WORDS[node.word].of(self.lang)] * (len(args) - 1), AND if node.word == "and" else OR
            )
        if isinstance(node, Membership):
            options = args[1] if len(args) == 2 else self.fence("{}", args[1:])
            return self.chain([args[0], options], ["=≠∈∉"[2 * (len(args) > 2) + node.negated]], RELATION)
        if isinstance(node, Lookup):
            return self.call(self.symbol(node.table.about.symbol or node.table.name), args)
        if isinstance(node, Call):
            return self.call(self.symbol(node.function.symbol), args)
        assert isinstance(node, Solve | Integral)
        variable = self.symbol(usual_symbol(node.variable))
        if isinstance(node, Integral):
            return self.integral(args[0], args[1], self.at_least(PRODUCT, args[2]), variable)
        within = self.chain([variable, self.fence("[]", args[:2])], ["∈"], RELATION)
        return self.fence("{}", [self.chain([within, self.chain(args[2:], ["="], RELATION)], ["|"], SOLVED)])

    def _named(self, node: Reference) -> Piece:
        if node.local:
            return self.symbol(usual_symbol(node.name))
        if node.item:
            return self.symbol(indexed_symbol(self.steps[node.name].symbol, node.item))
        return self.step(node.name)

    def _aggregate(self, node: Aggregate, args: list[Piece]) -> Piece:
        """Σ(w_o | o ∈ storeys, level_o ≥ level)."""
        variable = self.symbol(usual_symbol(node.variable))
        items = self.chain([variable, self.word(node.over)], ["∈"], RELATION)
        if len(args) > 1:
            items = self.chain([items, self.at_least(NOT, args[1])], [WORDS["and"].of(self.lang)], AND)
        term = variable if node.word == "count" else args[0]
        return self.call(
            self.word(AGGREGATE_WORDS[node.word].of(self.lang)), [self.chain([term, items], ["|"], SOLVED)]
        )

    def _terms(self, node: Gather, numbers: Numbers) -> Piece:
        terms = [self.piece(term, numbers) for term, _ in node.entries()]
        if node.filtered:  # it is not yet known which count
            return self.piece(node.general, {})
        if node.word in ("min", "max"):
            return self.call(self.word(node.word), terms)
        if node.word in ("any", "all"):
            joint, level = ("or", OR) if node.word == "any" else ("and", AND)
            signs = [WORDS[joint].of(self.lang)] * (len(terms) - 1)
            return self.chain([self.at_least(NOT, term) for term in terms], signs, level)
        added = [self.at_least(SUM, terms[0]), *(self.following(SUM, term) for term in terms[1:])]
        total = self.chain(added, ["+"] * (len(terms) - 1), SUM) if terms[1:] else terms[0]
        return self.fraction(total, self.shown(Shown(str(len(terms))))) if node.word == "mean" else total

    def _operation(self, name: str, args: list[Piece], with_numbers: bool) -> Piece:
        operation = OPERATIONS[name]
        level = operation.precedence
        if operation.form == "infix":
            sign = "·" if operation.sign == "×" and not with_numbers else operation.sign
            return self.chain([self.at_least(level, args[0]), self.following(level, args[1])], [sign], level)
        if operation.form == "prefix":
            sign = WORDS["not"].of(self.lang) if name == "not" else operation.sign
            if name == "not" and self.lang == "ja":
                return self.suffix(self.at_least(POWER, args[0]), sign, level)
            return self.prefix(sign, self.at_least(POWER, args[0]), level)
        if operation.form == "fraction":
            return self.fraction(*args)
        if operation.form == "power":
            return self.power(self.at_least(ATOM, args[0]), args[1])
        if operation.form == "root":
            return self.root(args[0])
        if operation.form == "fence":
            return self.fence(operation.sign, args)
        return self.call(self.word(operation.sign or name), args)

    def at_least(self, precedence: int, piece: Piece) -> Piece:
        return piece if piece.precedence >= precedence else self.fence("()", [piece])

    def following(self, precedence: int, piece: Piece) -> Piece:
        """An operand after an operator, where a sign of its own needs brackets."""
        signed = piece.text.removeprefix(self.MINUS) != piece.text
        return self.fence("()", [piece]) if signed else self.at_least(precedence + 1, piece)

    def step(self, name: str) -> Piece:
        return self.symbol(self.steps[name].symbol)

    # What follows is all that differs between text and MathML.

    MINUS = "−"

    def symbol(self, symbol: str) -> Piece:
        compound = (
            SUM
            if any(sign in symbol for sign in "+−-")
            else PRODUCT
            if any(s in symbol for s in "/·")
            else ATOM
        )
        return Piece(symbol, compound)

    def word(self, word: str) -> Piece:
        return Piece(word)

    def shown(self, shown: Shown) -> Piece:
        if not shown.numeric:
            return self.word(shown.of(self.lang))
        negative = shown.text[0] == "-"
        return Piece(
            self.MINUS * negative + shown.of()[negative:], SIGN if negative or shown.unit.text else ATOM
        )

    def chain(self, pieces: Sequence[Piece], signs: Sequence[str], precedence: int) -> Piece:
        rest = (f" {sign} {piece.text}" for sign, piece in zip(signs, pieces[1:], strict=True))
        return Piece(pieces[0].text + "".join(rest), precedence)

    def prefix(self, sign: str, piece: Piece, precedence: int) -> Piece:
        return Piece(sign + " " * sign.isalpha() + piece.text, precedence)

    def suffix(self, piece: Piece, word: str, precedence: int) -> Piece:
        return Piece(f"{piece.text} {word}", precedence)

    def fraction(self, above: Piece, below: Piece) -> Piece:
        divisor = self.following(SIGN if "/" in below.text else PRODUCT, below)
        return self.chain([self.at_least(PRODUCT, above), divisor], ["/"], PRODUCT)

    def power(self, base: Piece, exponent: Piece) -> Piece:
        return Piece(f"{base.text}^{self.at_least(ATOM, exponent).text}", POWER)

    def root(self, piece: Piece) -> Piece:
        return Piece(f"√({piece.text})", POWER)

    def fence(self, ends: str, pieces: Sequence[Piece]) -> Piece:
        return Piece(ends[0] + ", ".join(piece.text for piece in pieces) + ends[1])

    def call(self, name: Piece, args: Sequence[Piece]) -> Piece:
        return Piece(name.text + self.fence("()", args).text)

    def integral(self, low: Piece, high: Piece, integrand: Piece, variable: Piece) -> Piece:
        return Piece(f"∫[{low.text}, {high.text}] {integrand.text} d{variable.text}", SUM)
