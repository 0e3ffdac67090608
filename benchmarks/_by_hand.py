"""Three provisions as a careful programmer would write them, for one member and on a frame's columns.

Each gives the verdict and one value, and keeps to the provision's limits. None checks its inputs or allows
for a tie, and each knows which inputs there are. Words are looked up through polars.
"""

import functools
import math
from typing import Any

import numpy as np
import polars as pl

from kitei.evaluate.verdict import FAIL, INVALID, OUT_OF_SCOPE, PASS

AREAS = {"D10": 71.33, "D13": 126.7, "D16": 198.6, "D19": 286.5, "D22": 387.1, "D25": 506.7}
GRADES = {"SD295": (295, 1.1, 0), "SD345": (345, 1.1, 0), "SD390": (390, 1.1, 30), "SD490": (490, 1, 60)}
"""The yield stress, the overstrength and the least strength of the concrete."""
ROUTES = {"route_1": (1, 1), "route_2": (1, 1), "route_3": (1, 0), "limit_strength": (0, 0)}
"""Whether the rules for members apply, and those for details."""


@functools.cache
def bars(text: str) -> tuple[float, float, float]:
    """Of a group in one layer: the count, the diameter and the area."""
    count, size = text.split("-")
    return int(count), int(size[1:]), int(count) * AREAS[size]


def arakawa_shear(
    b: float, d: float, a: float, Fc: float, pt: float, pw: float, sigma_wy: float, sigma_0: float,
    Q: float, variant: str,
) -> tuple[int, float]:  # fmt: skip
    if not 0 <= sigma_0 <= Fc:
        return OUT_OF_SCOPE, math.nan
    k = 0.068 if variant == "mean" else 0.053
    tau = k * pt**0.23 * (Fc + 18) / (min(max(a / d, 1), 3) + 0.12)
    tau += 0.85 * math.sqrt(min(pw, 1.2) / 100 * sigma_wy) + 0.1 * min(sigma_0, 0.4 * Fc)
    Qsu = tau * b * d * (7 / 8 / 1000)
    return PASS if Qsu >= Q else FAIL, Qsu


def mid_bar_shear(
    b: float, D: float, d: float, L: float, Fc: float, ptb: float, pw: float, sigma_wy: float, grade: str,
    top: str, bottom: str, mid_upper: str, mid_lower: str,
) -> tuple[int, float]:  # fmt: skip
    (n1, d1, a1), (n2, d2, a2), (n3, d3, a3), (n4, d4, a4) = map(bars, (top, bottom, mid_upper, mid_lower))
    if not D / 2 < d < D or max(n1 * d1, n2 * d2, n3 * d3, n4 * d4) >= b:
        return INVALID, math.nan
    yield_stress, overstrength, Fc_min = GRADES[grade]
    an = a3 + a4
    Qfuo = 0.9 * (a1 + a2 + an) * overstrength * yield_stress * d / L
    tau = 0.068 * (100 * min(a1, a2) / (b * d)) ** 0.23 * (Fc + 18) / (min(max(L / 2 / d, 1), 3) + 0.12)
    margin = (tau + 0.85 * math.sqrt(min(pw, 1.2) / 100 * sigma_wy)) * b * d * (7 / 8) / Qfuo
    holds = L >= 3 * D and an <= 0.02 * b * D and Fc >= Fc_min and 100 * max(a1, a2) <= ptb * b * D
    return PASS if holds and mid_upper == mid_lower and margin >= 1.1 else FAIL, margin


def arakawa_shear_of(frame: pl.DataFrame) -> tuple[Any, Any]:
    b, d, a, Fc, pt, pw, sigma_wy, sigma_0, Q = _numbers(frame, "b d a Fc pt pw sigma_wy sigma_0 Q")
    k = np.where((frame["variant"] == "mean").to_numpy(), 0.068, 0.053)
    tau = k * pt**0.23 * (Fc + 18) / (np.clip(a / d, 1, 3) + 0.12)
    tau += 0.85 * np.sqrt(np.minimum(pw, 1.2) / 100 * sigma_wy) + 0.1 * np.minimum(sigma_0, 0.4 * Fc)
    Qsu = tau * b * d * (7 / 8 / 1000)
    verdicts, outside = _pass_if(Qsu >= Q), (sigma_0 < 0) | (sigma_0 > Fc)
    verdicts[outside], Qsu[outside] = OUT_OF_SCOPE, np.nan
    return verdicts, Qsu


def mid_bar_shear_of(frame: pl.DataFrame) -> tuple[Any, Any]:
    b, D, d, L, Fc, ptb, pw, sigma_wy = _numbers(frame, "b D d L Fc ptb pw sigma_wy")
    (w1, a1), (w2, a2), (w3, a3), (w4, a4) = (
        _looked_up(frame[name], lambda text: (bars(text)[0] * bars(text)[1], bars(text)[2]))
        for name in ("top", "bottom", "mid_upper", "mid_lower")
    )
    strength, Fc_min = _looked_up(frame["grade"], lambda g: (GRADES[g][0] * GRADES[g][1], GRADES[g][2]))
    an, bD, bd = a3 + a4, b * D, b * d
    Qfuo = 0.9 * (a1 + a2 + an) * strength * d / L
    tau = 0.068 * (100 * np.minimum(a1, a2) / bd) ** 0.23 * (Fc + 18) / (np.clip(L / 2 / d, 1, 3) + 0.12)
    margin = (tau + 0.85 * np.sqrt(np.minimum(pw, 1.2) / 100 * sigma_wy)) * bd * (7 / 8) / Qfuo
    holds = (L >= 3 * D) & (an <= 0.02 * bD) & (Fc >= Fc_min) & (100 * np.maximum(a1, a2) <= ptb * bD)
    verdicts = _pass_if(holds & (w3 == w4) & (a3 == a4) & (margin >= 1.1))
    invalid = (2 * d <= D) | (d >= D) | (w1 >= b) | (w2 >= b) | (w3 >= b) | (w4 >= b)
    verdicts[invalid], margin[invalid] = INVALID, np.nan
    return verdicts, margin


def column_of(frame: pl.DataFrame) -> tuple[Any, Any]:
    Dx, Dy, legs_x, legs_y, pitch, H, cover = _numbers(frame, "Dx Dy legs_x legs_y pitch H cover")
    count, d_main, ag = _looked_up(frame["main"], bars)
    d_hoop, aw = _looked_up(frame["hoop"], lambda size: bars(f"1-{size}")[1:])
    members, details = (applies == 1 for applies in _looked_up(frame["route"], ROUTES.__getitem__))
    tied, earth = ((frame[name] == "yes").to_numpy() for name in ("tied", "earth"))
    pw, pg = np.minimum(legs_x / Dy, legs_y / Dx) * aw / pitch, ag / (Dx * Dy)
    detailed = tied & (d_hoop >= 6) & (pitch <= 100) & (pitch <= 15 * d_main) & (pw >= 0.002)
    detailed &= (15 * np.minimum(Dx, Dy) >= H) & (pg >= 0.008)
    covered = (cover >= 30) & (~earth | (cover >= 40))
    return _pass_if(covered & (~members | (count >= 4)) & (~details | detailed)), 100 * pg


def _numbers(frame: pl.DataFrame, names: str) -> list[Any]:
    return [frame[name].to_numpy() for name in names.split()]


def _looked_up(column: pl.Series, entry: Any) -> list[Any]:
    """Each word is read once. A cast to an Enum is the quickest way that polars has to number them."""
    words = column.head(10_000).unique().to_list()
    codes = column.cast(pl.Enum(words)).to_physical().to_numpy().astype(np.intp)
    return [part[codes] for part in np.array([entry(word) for word in words], float).T]


def _pass_if(holds: Any) -> Any:
    return holds.view(np.uint8) * np.uint8(PASS - FAIL) + np.uint8(FAIL)
