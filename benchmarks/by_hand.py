"""Three provisions against the same checks written by hand, which must give the same answers.

    python benchmarks/by_hand.py [--rows 1000000] [--cpu]

`--cpu` counts the time of every core instead of the clock's, for a machine that is busy with other work.
"""

import argparse
import sys
import time
from typing import Any, NamedTuple

import _by_hand
import numpy as np
import polars as pl
from _timing import best_of, report

import kitei
from kitei.evaluate.verdict import VERDICTS


class Case(NamedTuple):
    provision: str
    value: str
    inputs: dict[str, Any]
    """For a number, its unit and the range that it is drawn from. For a word, the words."""
    on_a_frame: Any
    on_floats: Any
    target: float

    @property
    def units(self) -> dict[str, str]:
        return {name: drawn[0] for name, drawn in self.inputs.items() if isinstance(drawn, tuple)}

    def frame(self, rows: int) -> pl.DataFrame:
        random, columns = np.random.default_rng(1), {}
        for name, drawn in self.inputs.items():
            if isinstance(drawn, tuple):
                columns[name] = pl.Series(random.uniform(*drawn[1:], rows))
            else:
                columns[name] = pl.Series(drawn).gather(random.integers(0, len(drawn), rows))
        return pl.DataFrame(columns)


HOOPS = {"pw": ("%", 0.2, 1.5), "sigma_wy": ("MPa", 295, 785)}
MAIN_BARS = [f"{count}-D{size}" for count in (3, 4, 5) for size in (19, 22, 25)]
ARAKAWA = {"b": ("mm", 300, 600), "d": ("mm", 400, 900), "a": ("mm", 500, 3000), "Fc": ("MPa", 21, 60)}
ARAKAWA |= {"pt": ("%", 0.4, 2), **HOOPS, "sigma_0": ("MPa", 0, 15), "Q": ("kN", 200, 1500)}
MID_BARS = {"b": ("mm", 350, 600), "D": ("mm", 700, 900), "d": ("mm", 550, 680), "L": ("mm", 2000, 8000)}
MID_BARS |= {"Fc": ("MPa", 27, 66), "ptb": ("%", 1, 4), **HOOPS}
MID_BAR_WORDS = {"grade": ["SD345", "SD390", "SD490"], "top": MAIN_BARS, "bottom": MAIN_BARS}
MID_BAR_WORDS |= {name: ["2-D19"] * 3 + ["2-D22", "3-D22"] for name in ("mid_upper", "mid_lower")}
COLUMN = {"Dx": ("mm", 450, 900), "Dy": ("mm", 450, 900), "pitch": ("mm", 70, 110), "H": ("mm", 3000, 8000)}
COLUMN_WORDS: dict[str, Any] = {
    "main": [f"{count}-D{size}" for count in (8, 12, 16) for size in (19, 22, 25)],
    "hoop": ["D10", "D13"], "legs_x": [2, 3, 4], "legs_y": [2, 3, 4], "route": list(_by_hand.ROUTES),
    "tied": ["yes"] * 9 + ["no"], "earth": ["yes", "no"], "cover": ("mm", 28, 60),
}  # fmt: skip
CASES = [
    Case(
        "aij.arakawa_shear", "Qsu", {**ARAKAWA, "variant": ["mean", "min"]},
        _by_hand.arakawa_shear_of, _by_hand.arakawa_shear, 1.2,
    ),
    Case(
        "masuo.mid_bar_shear", "margin", {**MID_BARS, **MID_BAR_WORDS},
        _by_hand.mid_bar_shear_of, _by_hand.mid_bar_shear, 2,
    ),
    Case("bsl.column", "pg", {**COLUMN, **COLUMN_WORDS}, _by_hand.column_of, None, 2),
]  # fmt: skip


def many_members(case: Case, rows: int, timer: Any) -> None:
    frame = case.frame(rows)

    def check(table: Any) -> tuple[Any, Any]:
        checked = kitei.check_table(case.provision, table, case.units)
        return checked.verdicts, checked[case.value].magnitude

    (verdicts, values), (codes, expected) = check(frame), case.on_a_frame(frame)
    assert (verdicts == np.array(VERDICTS)[codes]).all() and np.allclose(values, expected, equal_nan=True)
    first = next(iter(case.units))
    tables = {
        "polars": frame,
        "polars, with ids": frame.with_columns(id="M" + pl.int_range(rows).cast(pl.String)),
        f"polars, half without {first}": frame.with_columns(
            pl.when(pl.col(first) > pl.median(first)).then(first)
        ),
        "pandas": frame.to_pandas(),
        "a dictionary of NumPy's arrays": {
            c.name: c.to_numpy() if c.dtype.is_numeric() else np.array(c.to_list()) for c in frame
        },
    }
    works = {f"kitei, {name}": lambda table=table: check(table) for name, table in tables.items()}
    seconds = best_of({"NumPy by hand, from polars": lambda: case.on_a_frame(frame), **works}, 7, timer)
    report(f"{case.provision}: {rows:,} verdicts, and {case.value}", seconds, f"at most {case.target} ×")


def many_out_of_scope(rows: int, timer: Any) -> None:
    case = CASES[0]._replace(inputs=CASES[0].inputs | {"sigma_0": ("MPa", -15, 15)})
    frame = case.frame(rows)

    def check() -> tuple[Any, Any]:
        checked = kitei.check_table(case.provision, frame, case.units)
        return checked.verdicts, checked[case.value]

    works = {"NumPy by hand, from polars": lambda: case.on_a_frame(frame), "kitei, polars": check}
    report(f"{case.provision}: half out of scope", best_of(works, 7, timer), f"at most {case.target} ×")


def one_member(case: Case, timer: Any) -> None:
    members, fast = case.frame(100).to_dicts(), kitei.provision(case.provision).bind(case.units)
    unit = "kN" if case.value == "Qsu" else "1"
    for member in members:
        result, (code, value) = fast(**member), case.on_floats(**member)
        assert result.verdict == VERDICTS[code] and np.isclose(result.number(case.value, unit), value)
    plain, name = case.on_floats, case.value
    # As a program would write them. Python matches other strings to parameters much more slowly.
    members = [{sys.intern(key): value for key, value in member.items()} for member in members]
    works = {
        "plain Python": lambda: [plain(**member)[1] for member in members],
        "kitei: the verdict": lambda: [fast(**member).verdict for member in members],
        "kitei: a number": lambda: [fast(**member).number(name, unit) for member in members],
        "kitei: a pint quantity": lambda: [fast(**member)[name] for member in members],
    }
    seconds = {work: time / len(members) for work, time in best_of(works, 9, timer).items()}
    report(f"{case.provision}: one member through bind", seconds, "at most 8 ×")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=1_000_000)
    parser.add_argument("--cpu", action="store_true")
    arguments = parser.parse_args()
    timer = time.process_time if arguments.cpu else time.perf_counter
    for case in CASES:
        if case.on_floats:
            one_member(case, timer)
    for case in CASES:
        many_members(case, arguments.rows, timer)
    many_out_of_scope(arguments.rows, timer)


if __name__ == "__main__":
    main()
