"""What a statement says of itself: its description, citation, symbol and provenance."""

from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from kitei.text import Text

_GREEK_NAMES = (
    "alpha beta gamma delta eps epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi chi psi "
    "omega Gamma Delta Theta Lambda Sigma Phi Psi Omega"
)
_GREEK = dict(zip(_GREEK_NAMES.split(), "αβγδεεζηθκλμνξπρστφχψωΓΔΘΛΣΦΨΩ", strict=True))


@dataclass(frozen=True)
class Provenance:
    """Why a statement is not simply as its source prints it."""

    kind: Literal["corrected", "inferred", "external"]
    evidence: Text
    printed: str = ""


@dataclass(frozen=True)
class About:
    text: Text = field(default_factory=Text)
    citation: Text = field(default_factory=Text)
    symbol: str = ""
    aliases: tuple[str, ...] = ()
    notes: tuple[Text, ...] = ()
    cautions: tuple[Text, ...] = ()
    """Shown in every report that rests on the statement."""
    provenance: tuple[Provenance, ...] = ()
    see: tuple[str, ...] = ()
    """Related provisions and documents, which need not be in the library."""
    since: date | None = None
    until: date | None = None
    """The first and last days on which it holds."""


def usual_symbol(name: str) -> str:
    """`sigma_B` as σ_B. What follows the first underscore is a subscript."""
    head, mark, tail = name.partition("_")
    return _GREEK.get(head, head) + mark + tail


def indexed_symbol(symbol: str, index: str) -> str:
    """The symbol of one item: Q_i as Q_3, and σ_s as σ_s,3."""
    if symbol.endswith("_i"):
        return symbol[:-1] + index
    return symbol + ("," if "_" in symbol else "_") + index
