"""The slip of a unit that most likely gave an implausible value."""

from collections.abc import Callable

from kitei.text import Text
from kitei.units.unit import ONE, Unit, parse_unit

# Within each kind, from the likeliest.
_CONFUSED = (
    "N/mm^2", "kgf/cm^2", "kN/m^2", "N/m^2", "GPa", "psi", "ksi", "mm", "cm", "m", "mm^2", "cm^2", "m^2",
    "kN", "N", "tf", "kgf", "kN*m", "N*mm", "tf*m", "kN*cm", "kgf*cm", "%", "1", "‰", "μ", "deg", "rad",
)  # fmt: skip


def likely_slip(value: float, typed_in: Unit, implausible: Callable[[float], bool]) -> Text:
    """A question that names another unit, or another place for the point, in which the number makes sense."""
    number = value / typed_in.factor
    for unit in map(parse_unit, _CONFUSED):
        if unit.dimension == typed_in.dimension and not implausible(number * unit.factor):
            if unit == ONE:
                return Text("was it a plain ratio?", "百分率ではなく比率ではありませんか。")
            return Text(f"was it {unit.text}?", f"{unit.text} の値ではありませんか。")
    for factor in (10, 100, 1000):
        if not implausible(value / factor):
            return Text(f"is it {factor} times too large?", f"{factor} 倍大きくありませんか。")
        if not implausible(value * factor):
            return Text(f"is it {factor} times too small?", f"{factor} 分の 1 になっていませんか。")
    return Text("check its unit.", "単位を確認してください。")
