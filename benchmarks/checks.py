"""mochizuki.joint_shear by each route, against the same formula by hand and in other engines.

    python benchmarks/checks.py

zen-engine and openfisca-core run beside it if they are installed: pip install ".[bench]".
"""

import importlib.util
import math
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pint
from _timing import best_of, report

import kitei

NAME = "mochizuki.joint_shear"
UNITS = {"fc": "MPa", "fy": "MPa", "Asc": "mm^2", "As": "mm^2", "t": "mm", "overhang": "mm", "Q": "N"}
MEMBER = {"fc": 36.0, "fy": 338.0, "Asc": 9620.0, "As": 323.0, "t": 141.0, "overhang": 284.0, "Q": 120000.0}
TYPED = {"fc": "402 kgf/cm^2", "fy": "4192 kgf/cm^2", "Asc": "157.5 cm^2", "As": "2.14 cm^2"}
TYPED |= {"t": "5 cm", "overhang": "15 cm", "Q": "12 tf"}
ROWS = 1_000_000
Works = dict[str, Callable[[], object]]


def by_hand(fc: float, fy: float, Asc: float, As: float, t: float, overhang: float, Q: float) -> bool:
    ratio = (t + overhang / 2) / t
    V = 0.09 * fc * Asc + 0.45 * fy * As + (0.59 + 0.41 * math.sqrt(ratio)) * 1.48 * As * math.sqrt(fy * fc)
    return 1 <= ratio <= 2.5 and Q <= V


def on_arrays(fc: Any, fy: Any, Asc: Any, As: Any, t: Any, overhang: Any, Q: Any) -> tuple[Any, Any]:
    """Also serves pint quantities."""
    ratio = (t + overhang / 2) / t
    V = 0.09 * fc * Asc + 0.45 * fy * As + (0.59 + 0.41 * ratio**0.5) * 1.48 * As * (fy * fc) ** 0.5
    return V, (ratio >= 1) & (ratio <= 2.5) & (Q <= V)


def with_zen() -> Works:
    if not importlib.util.find_spec("zen"):
        return {}
    import zen

    ratio = "((t + overhang / 2) / t)"
    V = f"0.09 * fc * Asc + 0.45 * fy * As + (0.59 + 0.41 * {ratio} ^ 0.5) * 1.48 * As * (fy * fc) ^ 0.5"
    expression = zen.compile_expression(f"{ratio} >= 1 and {ratio} <= 2.5 and Q <= {V}")
    assert expression.evaluate(MEMBER) is True
    return {"zen-engine, compiled expression": lambda: expression.evaluate(MEMBER)}


def with_openfisca(columns: dict[str, Any]) -> Works:
    if not importlib.util.find_spec("openfisca_core"):
        return {}
    from openfisca_core import entities, periods, simulations, taxbenefitsystems, variables

    joint = entities.build_entity("joint", "joints", "Joint", is_person=True)
    system, year = taxbenefitsystems.TaxBenefitSystem([joint]), periods.period(2026)
    common = {"value_type": float, "entity": joint, "definition_period": periods.DateUnit.YEAR}

    def formula(member: Any, period: Any) -> Any:
        return on_arrays(**{name: member(name, period) for name in UNITS})[1]

    for name in UNITS:
        system.add_variable(type(name, (variables.Variable,), dict(common)))
    system.add_variable(
        type("holds", (variables.Variable,), common | {"value_type": bool, "formula": formula})
    )

    def run() -> Any:
        simulation = simulations.SimulationBuilder().build_default_simulation(system, len(columns["fc"]))
        for name, column in columns.items():
            simulation.set_input(name, year, column)
        return simulation.calculate("holds", year)

    assert run()[0] == on_arrays(**columns)[1][0]
    return {"openfisca-core": run}


def one_member() -> None:
    fast = kitei.provision(NAME).bind(units=UNITS)
    assert by_hand(**MEMBER) and fast(**MEMBER).verdict == "pass"
    works: Works = {
        "plain Python": lambda: by_hand(**MEMBER),
        "kitei, bound, with V": lambda: fast(**MEMBER).number("V"),
    }
    works |= with_zen() | with_openfisca({name: np.array([value]) for name, value in MEMBER.items()})
    report("One member from floats", best_of(works), "at most 8 ×")

    registry = pint.UnitRegistry()
    works = {
        "pint: parse and compute": lambda: on_arrays(**{n: registry.Quantity(t) for n, t in TYPED.items()}),
        "kitei: the full record": lambda: kitei.check(NAME, TYPED).to_dict(),
    }
    report("One member from typed text", best_of(works), "under 1 ×")


def many_members(spread: float) -> None:
    random = np.random.default_rng(1)
    columns = {name: value * random.uniform(1 - spread, 1 + spread, ROWS) for name, value in MEMBER.items()}

    def table() -> tuple[Any, Any]:
        checked = kitei.check_table(NAME, columns, units=UNITS)
        return checked["V"], checked.counts

    assert table()[1]["pass"] == on_arrays(**columns)[1].sum()
    works: Works = {
        "NumPy by hand": lambda: on_arrays(**columns),
        "kitei: verdicts counted": lambda: kitei.check_table(NAME, columns, units=UNITS).counts,
        "kitei: verdicts counted, and V": table,
    }
    title = f"{ROWS:,} members in memory, {table()[1]['out_of_scope'] / ROWS:.0%} out of scope"
    report(title, best_of(works | with_openfisca(columns)), "at most 2 ×")


def command() -> None:
    check = [str(Path(sys.executable).with_name("kitei")), "check", NAME, *map("=".join, TYPED.items())]
    registry = [sys.executable, "-c", "import pint; pint.UnitRegistry()"]
    works: Works = {
        "import pint; pint.UnitRegistry()": lambda: subprocess.run(registry, check=True),
        "kitei check": lambda: subprocess.run(check, check=True, capture_output=True),
    }
    report("A whole command", best_of(works, rounds=5), "at most 1.2 ×")


if __name__ == "__main__":
    one_member()
    many_members(spread=0.15)
    many_members(spread=0.3)
    command()
