"""Formulas as MathML, which browsers typeset themselves.

A browser never breaks a <math> element, so a formula is a run of them, split before its outer signs.
The page sets `math-style: normal` on them.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from html import escape

from kitei.explain.notation import Notation, Numbers, Piece
from kitei.explain.shown import Shown
from kitei.model.formula import Formula
from kitei.model.operations import ATOM, POWER, PRODUCT, SIGN, SUM
from kitei.model.provision import Step

_BREAK = "\0"
_TALL = ("<mfrac", "<msubsup", "<munder")
_MARKUP = re.compile("<[^>]*>|&[^;]*;|\0")
_LINK = '<a href="{}" role="term">{}</a>'
"""A screen reader takes a formula as a whole, which may hold terms but no controls."""
_SIGNS = frozenset("/·+−()")
_ACCENTS = {"\u0304": "¯", "\u0305": "¯", "\u0302": "ˆ", "\u0303": "˜", "\u0307": "˙"}
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_POWERS = re.compile(f"([^{_RAISED}]*)([^{_RAISED}])([{_RAISED}]*)")
_UNBROKEN = 22
"""A product of fewer characters than this, or a bracket, is kept on one line."""
_WIDEST_FRACTION = 46
"""A fraction cannot break, so a longer one is written with a slash."""


def symbol_parts(symbol: str) -> Iterator[tuple[str, str, bool]]:
    """Each letter, word or sign of a symbol, with its subscript, and whether it is set in italics."""
    for part in re.findall(r"(?:[/·+−()]|[^/·+−()_]+|_)(?:_[^/·+−()]+)?", symbol):
        base, _, below = part.partition("_")
        if not base or re.fullmatch("[a-z]{3,}", base):  # a name made of words has no subscript
            base, below = part, ""
        base += "′" * (len(below) - len(below.rstrip("′")))
        letter = base[0].isalpha() and base[1:].rstrip("′'") in ("", *_ACCENTS)
        yield base, below.rstrip("′").replace("_", ","), letter


class MathML(Notation):
    MINUS = '<mo form="prefix">−</mo>'

    def __init__(
        self, steps: Mapping[str, Step], lang: str = "en", link: Callable[[str], str] | None = None
    ) -> None:
        """`link` gives the address of the place that defines a step, or nothing."""
        super().__init__(steps, lang)
        self.link = link

    def write(self, formula: Formula, numbers: Numbers | None = None) -> str:
        return self.math(self.piece(formula, numbers or {}))

    def math(self, piece: Piece) -> str:
        """Finished markup, with every user's word escaped."""
        return "<wbr>".join(f"<math>{part}</math>" for part in piece.text.split(_BREAK))

    def step(self, name: str) -> Piece:
        return self.symbol(self.steps[name].symbol, self.link(name) if self.link else "")

    def symbol(self, symbol: str, address: str = "") -> Piece:
        def identifier(text: str) -> str:
            primed = text.rstrip("′'") or text
            letters = primed[0] if primed[1:] in _ACCENTS else primed
            inner = _LINK.format(escape(address), _safe(letters)) if address else _safe(letters)
            markup = f"<mi>{inner}</mi>"
            if letters != primed:
                markup = (
                    f'<mover accent="true">{markup}<mo stretchy="false">{_ACCENTS[primed[1:]]}</mo></mover>'
                )
            primes = "′" * (len(text) - len(primed))  # the glyph is already raised
            return f"<mrow>{markup}<mtext>{primes}</mtext></mrow>" if primes else markup

        parts = []
        for base, below, _ in symbol_parts(symbol):
            sign = f'<mo lspace="0" rspace="0" stretchy="false">{base}</mo>'
            markup = sign if base in _SIGNS else identifier(base)
            parts.append(f"<msub>{markup}<mtext>{_safe(below)}</mtext></msub>" if below else markup)
        return Piece(
            parts[0] if len(parts) == 1 else f"<mrow>{''.join(parts)}</mrow>",
            super().symbol(symbol).precedence,
        )

    def word(self, word: str) -> Piece:
        return Piece(f"<mtext>{_safe(word)}</mtext>")

    def shown(self, shown: Shown) -> Piece:
        if not shown.numeric:
            return self.word(shown.of(self.lang))
        digits, _, exponent = shown.text.lower().partition("e")
        text = self.MINUS * digits.startswith("-") + f"<mn>{digits.removeprefix('-')}</mn>"
        if exponent:
            power = str(int(exponent)).replace("-", "−")
            text += f'<mo lspace="0.1em" rspace="0.1em">×</mo><msup><mn>10</mn><mn>{power}</mn></msup>'
        if unit := shown.unit.text:
            text += _unit(unit)
        return Piece(text, SIGN if exponent or shown.unit.text or digits.startswith("-") else ATOM)

    def chain(self, pieces: Sequence[Piece], signs: Sequence[str], precedence: int) -> Piece:
        text, length = pieces[0].text, _length(pieces[0].text)
        for sign, piece in zip(signs, pieces[1:], strict=True):
            length += _length(piece.text)
            long = length > (_UNBROKEN if precedence == PRODUCT else _UNBROKEN // 2)
            if sign.isalpha():
                joint = f'<mo lspace=".6em" rspace=".6em">{_safe(sign)}</mo>'
            elif sign in "·|":
                space = ".1em" if sign == "·" else ".3em"
                joint = f'<mo stretchy="false" lspace="{space}" rspace="{space}">{sign}</mo>'
            else:  # a sign that begins a <math> would be taken for a prefix
                joint = f"""<mo{' form="infix"' * long}>{_safe(sign)}</mo>"""
            text += _BREAK * long + joint + piece.text
            length += _length(joint)
        return Piece(text, precedence)

    def prefix(self, sign: str, piece: Piece, precedence: int) -> Piece:
        return Piece(
            (f'<mo rspace="0.3em">{sign}</mo>' if sign.isalpha() else self.MINUS) + piece.text, precedence
        )

    def suffix(self, piece: Piece, word: str, precedence: int) -> Piece:
        return Piece(f'{piece.text}<mo lspace="0.3em">{word}</mo>', precedence)

    def fraction(self, above: Piece, below: Piece) -> Piece:
        if max(_length(above.text), _length(below.text)) > _WIDEST_FRACTION:
            divisor = self.following(SIGN, below)
            return self.chain([self.at_least(PRODUCT, above), divisor], ["/"], PRODUCT)
        return Piece(f"<mfrac>{_row(above)}{_row(below)}</mfrac>", POWER)

    def power(self, base: Piece, exponent: Piece) -> Piece:
        return Piece(f"<msup>{_row(base)}{_row(exponent)}</msup>", POWER)

    def root(self, piece: Piece) -> Piece:
        if _length(piece.text) > _WIDEST_FRACTION:  # nor can a root's bar break
            return Piece("<mtext>√</mtext>" + self.fence("()", [piece]).text, POWER)
        return Piece(f"<msqrt>{piece.text.replace(_BREAK, '')}</msqrt>", POWER)

    def fence(self, ends: str, pieces: Sequence[Piece]) -> Piece:
        inside = f"<mo>,</mo>{_BREAK}".join(piece.text for piece in pieces)
        tall = any(tag in inside for tag in _TALL)
        if _length(inside) <= _UNBROKEN * (1 + tall):
            fixed = "" if tall else ' stretchy="false"'
            left, right = (f"<mo{fixed}>{end}</mo>" for end in ends)
            return Piece(f"<mrow>{left}{inside.replace(_BREAK, '')}{right}</mrow>")
        # Brackets of a fixed height let a long formula break between them.
        size = 'minsize="2.2em" maxsize="2.2em"' if tall else 'stretchy="false"'
        left, right = (
            f'<mrow><mo form="{form}" lspace="0" rspace="0" {size}>{end}</mo></mrow>'
            for form, end in zip(("prefix", "postfix"), ends, strict=True)
        )
        return Piece(left + inside + right)

    def call(self, name: Piece, args: Sequence[Piece]) -> Piece:
        return Piece(name.text + self.fence("()", args).text)

    def integral(self, low: Piece, high: Piece, integrand: Piece, variable: Piece) -> Piece:
        sign = f"<msubsup><mo>∫</mo>{_row(low)}{_row(high)}</msubsup>"
        return Piece(f"{sign}{integrand.text}<mtext>&#x2009;d</mtext>{variable.text}", SUM)


def _row(piece: Piece) -> str:
    return f"<mrow>{piece.text.replace(_BREAK, '')}</mrow>"


def _unit(unit: str) -> str:
    """Few math fonts have a raised 2, so it is made, on the last letter."""
    markup = ""
    for plain, base, raised in _POWERS.findall("\xa0" * (unit != "°") + unit):
        if raised:
            power = raised.translate(str.maketrans(_RAISED, "0123456789−"))
            markup += (
                f"<mtext>{_safe(plain)}</mtext><msup><mtext>{_safe(base)}</mtext><mn>{power}</mn></msup>"
            )
        else:
            markup += f"<mtext>{_safe(plain + base)}</mtext>"
    return markup


def _length(markup: str) -> int:
    return len(_MARKUP.sub("", markup))


def _safe(text: str) -> str:
    return escape(text.replace(_BREAK, ""))
