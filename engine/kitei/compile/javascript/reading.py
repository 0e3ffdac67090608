"""The tables by which Python reads inputs, handed to JavaScript so that the two cannot drift apart."""

from typing import Any

from kitei import text
from kitei.evaluate import confirmations, dates, inputs, items, options
from kitei.evaluate.arithmetic import numerics
from kitei.evaluate.verdict import STATUSES, VERDICTS
from kitei.model.operations import TIE
from kitei.model.types import GROUP_BASE, GROUP_PARTS
from kitei.units import reading, unit
from kitei.units.registry import UNITS

_BASES = [definition for definition, _ in UNITS.values() if definition.startswith("[")]


def reading_tables() -> dict[str, Any]:
    symbols = {symbol: unit.parse_unit(symbol) for symbol in UNITS}
    return {
        "symbols": [(symbol, {"factor": u.factor, **powers_of(u)}) for symbol, u in symbols.items()],
        "unitWords": list(unit.unit_words().items()),
        "weights": list(unit.WEIGHTS.items()),
        "plainRatios": unit.PLAIN_RATIOS,
        "lookalikes": [(chr(code), alike) for code, alike in text.LOOKALIKES.items()],
        "truths": list(options.TRUTHS.items()),
        "confirmationKeys": list(confirmations.KEYS.items()),
        "eras": list(dates.BEFORE_ERA.items()),
        "group": {"base": GROUP_BASE, **GROUP_PARTS},
        "tie": TIE,
        "largest": inputs.LARGEST,
        "longest": reading.LONGEST,
        "longestLabel": items.LONGEST_LABEL,
        "longestRemark": confirmations.LONGEST_REMARK,
        "verdicts": VERDICTS,
        "statuses": STATUSES,
        "numerics": {
            "iterations": numerics.MOST_ITERATIONS,
            "panels": numerics.MOST_PANELS,
            "tolerance": numerics.TOLERANCE,
            "looks": numerics.LOOKS,
            "noise": numerics.NOISE,
            "gauss": numerics.GAUSS,
        },
    }


def powers_of(measured: unit.Unit) -> dict[str, list[float]]:
    powers = dict(measured.dimension)
    return {"dimension": [float(powers.get(base, 0)) for base in _BASES]}
