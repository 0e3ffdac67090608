"""A provision's formulas, set once in symbols and again with each member's numbers."""

import functools
import re
from dataclasses import replace
from typing import NamedTuple

from markupsafe import Markup, escape

from kitei.explain.derivation import Derivation
from kitei.explain.mathml import MathML
from kitei.explain.notation import NOT, RELATION, Numbers, Piece
from kitei.explain.sentences import equation
from kitei.explain.shown import Shown
from kitei.explain.working import Working
from kitei.model.about import usual_symbol
from kitei.model.formula import Aggregate, Comparison, Formula, Function, Lookup, Reference
from kitei.model.operations import POWER, PRODUCT, SUM
from kitei.model.provision import Provision, Step

_INVERSES = {f"a{name}": name for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")}
_ENGLISH = re.compile("[a-z]{3}")
_LONGEST_WORDS, _LONGEST_AMOUNT = 14, 8
"""A longer description gives way to another name of the step, if it has one."""


class Equation(NamedTuple):
    """The formula, the numbers put in and the result, without what only repeats."""

    sides: list[Markup]
    concluded: bool
    """Whether the last side is the result."""


class Typesetter(MathML):
    """Each symbol links to `#name`, the place that defines it."""

    def __init__(self, provision: Provision, lang: str, linked: bool = True) -> None:
        super().__init__(provision.steps, lang, "#{}".format if linked else None)
        self._lists = provision.lists
        self._of_items = {step.symbol: step for step in provision.declared.steps.values() if step.within}
        self._keeps = not provision.unrolled_from  # a filtered sum is a new formula for each member
        self._in_symbols: dict[Formula, Markup] = {}
        self._steps: dict[str, Piece] = {}

    def write(self, formula: Formula, numbers: Numbers | None = None) -> Markup:
        if numbers or not self._keeps:
            return Markup(super().write(formula, numbers))
        if formula not in self._in_symbols:
            self._in_symbols[formula] = Markup(super().write(formula))
        return self._in_symbols[formula]

    def step(self, name: str) -> Piece:
        if name not in self._steps:
            words = in_words(self.steps[name], self.lang)
            self._steps[name] = self._linked(words, name) if words else super().step(name)
        return self._steps[name]

    def _linked(self, words: str, name: str) -> Piece:
        link = Markup('<a href="#{}" role="term">{}</a>').format(name, words) if self.link else escape(words)
        return Piece(f"<mtext>{link}</mtext>")

    def left(self, step: Step) -> Markup:
        """What stands before a step's formula."""
        words = in_words(step, self.lang)
        if step.type.kind == "truth" and len(words) > _LONGEST_AMOUNT:
            words = "該当"  # its description stands just above
        return Markup(self.math(self.word(words))) if words else math_symbol(step.symbol)

    def piece(self, node: Formula, numbers: Numbers) -> Piece:
        if self.lang == "ja" and isinstance(node, Lookup) and node not in numbers:
            about = node.table.about
            if not about.symbol and 0 < len(about.text.ja) <= _LONGEST_AMOUNT:
                return self.call(self.word(about.text.ja), [self.piece(arg, numbers) for arg in node.args])
        return super().piece(node, numbers)

    def _operation(self, name: str, args: list[Piece], with_numbers: bool) -> Piece:
        if name in _INVERSES:
            inverse = f"<msup><mtext>{_INVERSES[name]}</mtext><mn>−1</mn></msup>"
            return self.call(Piece(inverse), args)
        if name == "log10":
            return self.call(Piece("<msub><mtext>log</mtext><mn>10</mn></msub>"), args)
        if name == "not" and self.lang == "ja":
            return Piece(self.at_least(POWER, args[0]).text + self.word("でない").text, NOT)
        return super()._operation(name, args, with_numbers)

    def _named(self, node: Reference) -> Piece:
        """Another item's value has the aggregate's variable below it, even if its symbol is a word."""
        symbol, _, item = node.name.rpartition("_")
        step = self.steps[node.name] if node.item else self._of_items.get(symbol) if node.local else None
        if not step or not _ENGLISH.match(step.symbol):
            return super()._named(node)
        words = in_words(step, self.lang)
        base = self.word(words) if words else self.symbol(step.symbol)
        return Piece(f"<msub>{base.text}{self.word(node.item or item).text}</msub>")

    def _aggregate(self, node: Aggregate, args: list[Piece]) -> Piece:
        """A sum, a least or a greatest has its items and its filter under its sign."""
        listed = self._lists[node.over].about.text.ja if self.lang == "ja" else ""
        node = replace(node, over=listed) if 0 < len(listed) <= _LONGEST_WORDS else node
        if node.word not in ("sum", "min", "max"):
            return super()._aggregate(node, args)
        items = self.chain([self.symbol(usual_symbol(node.variable)), self.word(node.over)], ["∈"], RELATION)
        below = "<mo>,</mo>".join(piece.text for piece in (items, *args[1:])).replace("\0", "")
        word = "∑" if node.word == "sum" else node.word
        sign = f'<munder><mo movablelimits="false">{word}</mo><mrow>{below}</mrow></munder>'
        if node.word == "sum":
            return Piece(sign + self.at_least(PRODUCT, args[0]).text, SUM)
        return self.call(Piece(sign), args[:1])

    def number(self, shown: Shown) -> Markup:
        return Markup(self.math(self.shown(shown)))

    def head(self, function: Function, arguments: list[Shown] | None = None) -> Markup:
        """f(x, y), or with a call's own arguments."""
        names = [self.symbol(usual_symbol(name)) for name, _ in function.parameters]
        pairs = zip(names, map(self.shown, arguments or ()), strict=False)
        inside = [self.chain(pair, ["="], RELATION) for pair in pairs] or names
        return Markup(self.math(self.call(self.symbol(function.symbol), inside)))

    def equation(self, derivation: Derivation | None, outcome: bool = True) -> Equation:
        """Without `outcome`, a condition ends with its numbers, and not with yes or no."""
        if not derivation or not derivation.working:
            return Equation([], False)
        working = derivation.working
        ends = [shown for shown in (working.result, derivation.result) if shown]
        results = {self.shown(s).text if s.numeric else s.of(self.lang): self.number(s) for s in ends}
        sides = [results.get(side, side) for side in equation(derivation, self)]
        if broken := broken_pair(working):
            sides[1:] = [self.write(broken, working.numbers)]
        if outcome and working.result and working.formula.type.kind == "truth":
            sides.append(self.number(working.result))
        return Equation([Markup(side) for side in dict.fromkeys(sides)], bool(ends))


def in_words(step: Step, lang: str) -> str:
    """In Japanese, a step whose only symbol is an English word goes by its description."""
    if lang != "ja" or not step.about.text.ja or not _ENGLISH.match(step.symbol):
        return ""
    names = [step.about.text.ja, *(alias for alias in step.about.aliases if not alias.isascii())]
    longest = _LONGEST_AMOUNT if step.type.numeric else _LONGEST_WORDS
    said = next((name for name in names if len(name) <= longest), "" if step.type.numeric else names[0])
    if said and step.type.kind == "truth":
        said = f"「{said}」"
    return said and said + f"[{step.label}]" * bool(step.label)


def broken_pair(working: Working) -> Comparison | None:
    """A plain comparison that fails is shown with the relation that is true: 9 kN > 8 kN."""
    failed = [finding for finding in working.findings if not finding.holds]
    if not isinstance(working.formula, Comparison) or len(failed) != 1:
        return None
    left, _, right = failed[0].stated
    return Comparison(working.formula.type, (left, right), (failed[0].relation,))


@functools.lru_cache(maxsize=256)
def typesetter(provision: Provision, lang: str) -> Typesetter:
    return Typesetter(provision, lang)


@functools.lru_cache(maxsize=4096)
def math_symbol(symbol: str) -> Markup:
    notation = MathML({})
    return Markup(notation.math(notation.symbol(symbol)))
