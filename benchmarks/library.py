"""Every bundled provision, through `bind` and from a polars frame: the median and the worst case.

    python benchmarks/library.py [--rows 500000] [--cpu] [--each] [NAME ...]

The members are a provision's fullest example, with each quantity moved by up to a tenth. Each time is
also given as a share of the evaluator's for the same members, which is what they would cost uncompiled.
"""

import argparse
import statistics
import sys
import time
import warnings
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any
from unittest.mock import patch

import numpy as np
import polars as pl
from _timing import best_of

import kitei
from kitei.evaluate.member import Member, check_member
from kitei.model.provision import Provision, Step
from kitei.model.shelf import Shelf

FEWER_IF_IT_ITERATES = 10
Times = dict[str, float]


def fullest_example(provision: Provision) -> Member | None:
    members = []
    for example in provision.examples:
        with suppress(kitei.InputError):
            members.append(check_member(provision, example.given))
    judged = [member for member in members if member.verdict in ("pass", "computed")]
    return max(judged or members, key=lambda member: len(member.given), default=None)


def frame_like(member: Member, rows: int) -> pl.DataFrame:
    random, steps = np.random.default_rng(1), member.provision.steps

    def column(step: Step) -> pl.Series:
        given = member.given[step.name]
        if not step.type.numeric:
            return pl.repeat(given.typed, rows, eager=True).alias(step.short_name)
        spread = 0.1 * (step.type.kind == "quantity")
        moved = given.value * random.uniform(1 - spread, 1 + spread, rows)
        moved = np.where(step.within_bounds(moved), moved, given.value)
        return pl.Series(step.short_name, moved / step.type.unit.factor)

    def items(name: str) -> pl.Series:
        given = [steps[each] for each in member.given if steps[each].within == name]
        table = pl.concat(
            (
                pl.DataFrame([column(step) for step in given if step.label == label]).with_row_index("row")
                for label in member.provision.labels[name]
            ),
            how="diagonal",
        )
        return table.group_by("row", maintain_order=True).agg(pl.struct(pl.exclude("row")).alias(name))[name]

    own = (steps[name] for name, given in member.given.items() if given.value or steps[name].role != "list")
    return pl.DataFrame([items(s.name) if s.role == "list" else column(s) for s in own if not s.within])


def measure(provision: Provision, member: Member, rows: int, timer: Callable[[], float]) -> Times:
    given = (member.provision.steps[name] for name in member.given)
    units = {s.declared: s.type.unit.ascii for s in given if s.type.numeric and s.role != "list"}
    rows //= FEWER_IF_IT_ITERATES ** (provision.solves + provision.integrates)
    frame, public = frame_like(member, rows), kitei.provision(provision.name)
    numbers = [n for n, step in provision.values.items() if step.type.numeric and not step.within]
    value = max(filter(member.has, reversed(numbers)), key=provision.results.__contains__, default=None)
    fast, typed = public.bind(units), member.typed_inputs()
    one = {name: _unmoved(member, name) for name in frame.columns}

    def bound() -> object:
        result = fast(**one)
        return result.number(value) if value else result.verdict

    def table() -> object:
        checked = kitei.check_table(provision.name, frame, units)
        return checked.counts, value and checked[value]

    def table_by_the_evaluator() -> object:
        with patch("kitei.compile.members.FEWEST_LOWERED", sys.maxsize):
            return table()

    start = timer()
    bound()
    first = timer() - start
    works = {
        "bind": bound,
        "check": lambda: public.check(typed),
        "table": table,
        "slow": table_by_the_evaluator,
    }
    seconds = best_of(works, 3, timer)
    return {
        "bind, µs a member": 1e6 * seconds["bind"],
        "  as a share of check": seconds["bind"] / seconds["check"],
        "  the first call, ms": 1e3 * first,
        "a frame, µs a member": 1e6 * seconds["table"] / rows,
        "  as a share of the evaluator on arrays": seconds["table"] / seconds["slow"],
    }


def _unmoved(member: Member, name: str) -> Any:
    steps, given = member.provision.steps, member.given
    if steps[name].role == "list":
        return [
            {
                steps[n].short_name: _unmoved(member, n)
                for n in given
                if (steps[n].within, steps[n].label) == (name, label)
            }
            for label in member.provision.labels[name]
        ]
    return given[name].value / steps[name].type.unit.factor if steps[name].type.numeric else given[name].typed


def summarise(title: str, times: Mapping[str, Times]) -> None:
    print(f"{title}: {len(times)} provisions")
    for heading in next(iter(times.values()), ()):
        found = {name: own[heading] for name, own in times.items()}
        worst, median = max(found, key=found.__getitem__), statistics.median(found.values())
        print(f"  {heading:<42} median {median:8.3f}   worst {found[worst]:9.3f}  {worst}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="only these provisions")
    parser.add_argument("--rows", type=int, default=500_000)
    parser.add_argument("--cpu", action="store_true", help="count the time of every core, not the clock's")
    parser.add_argument("--each", action="store_true", help="print each provision's figures too")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")  # of the columns that an example does without
    timer = time.process_time if arguments.cpu else time.perf_counter
    kinds: dict[str, dict[str, Times]] = {
        "Formulas and tables": {},
        "With lists": {},
        "With solve or integrate": {},
    }
    for provision in Shelf().provisions():
        if provision.name in (arguments.names or [provision.name]) and (member := fullest_example(provision)):
            times = measure(provision, member, arguments.rows, timer)
            kind = 2 if provision.solves or provision.integrates else bool(provision.lists)
            list(kinds.values())[kind][provision.name] = times
            if arguments.each:
                print(f"{provision.name:<36}", *(f"{time:10.3f}" for time in times.values()), flush=True)
    summarise("The whole library", {name: own for times in kinds.values() for name, own in times.items()})
    for title, times in kinds.items():
        summarise(title, times)


if __name__ == "__main__":
    main()
