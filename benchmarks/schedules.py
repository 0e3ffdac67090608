"""Schedules from CSV to CSV: time against polars alone, and peak memory against the number of rows.

    python benchmarks/schedules.py [--rows 1000000] [--skip-memory]

The memory run writes ten times as many rows, about 2 GB of scratch files at the default size.
"""

import argparse
import contextlib
import io
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import polars as pl
import psutil

from kitei.cli.checking.schedule import check_schedule
from kitei.model.shelf import Shelf
from kitei.schedule.options import Options

PROVISION = "mochizuki.joint_shear"
TIME_TARGET, MEMORY_TARGET = 3.0, 1.5
RANGES = {
    "fc [kgf/cm2]": (250, 450),
    "fy [kgf/cm2]": (3000, 4200),
    "Asc [cm2]": (100, 160),
    "As [cm2]": (1.4, 2.2),
    "t [cm]": (5, 8),
    "overhang [cm]": (0, 20),
    "Q [tf]": (2, 16),
}


def write_members(path: Path, rows: int) -> None:
    """Members that pass, fail and lie out of scope."""
    random = np.random.default_rng(1)
    with path.open("wb") as file:
        for start in range(0, rows, 250_000):
            count = min(250_000, rows - start)
            ids = "W" + pl.int_range(start, start + count, eager=True).cast(pl.String)
            columns = {name: random.uniform(*limits, count).round(2) for name, limits in RANGES.items()}
            pl.DataFrame({"id": ids, **columns}).write_csv(file, include_header=start == 0)


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def time_ratio(folder: Path, rows: int) -> float:
    members, checked = folder / "members.csv", folder / "checked.csv"
    write_members(members, rows)
    provision = Shelf().provision(PROVISION)

    def kitei() -> None:
        with contextlib.redirect_stdout(io.StringIO()):
            check_schedule(provision, str(members), Options(), "csv", checked, "en")

    kitei()
    results = pl.read_csv(checked, infer_schema_length=10_000)
    assert results.height == rows

    def polars() -> None:
        """Reads what Kitei reads, and writes the columns that Kitei writes."""
        pl.read_csv(members)
        results.write_csv(folder / "plain.csv")

    ours, theirs = (
        min(times) for times in zip(*((seconds(kitei), seconds(polars)) for _ in range(5)), strict=True)
    )
    print(f"{rows:,} rows, CSV to CSV: Kitei {ours:.2f} s, polars {theirs:.2f} s")
    return ours / theirs


def peak_memory(folder: Path, rows: int) -> float:
    """Of a whole `kitei check`, in MB."""
    members = folder / "members.csv"
    write_members(members, rows)
    command = [sys.executable, "-c", "from kitei.cli import main; main()", "check", PROVISION, str(members)]
    process = psutil.Popen([*command, "-o", str(folder / "checked.csv")], stdout=subprocess.DEVNULL)
    peak = 0
    while process.poll() is None:
        with contextlib.suppress(psutil.Error):
            peak = max(peak, process.memory_info().rss)
        time.sleep(0.005)
    assert pl.scan_csv(folder / "checked.csv", infer_schema=False).select(pl.len()).collect().item() == rows
    print(f"{rows:,} rows: peak {peak / 1e6:.0f} MB")
    return peak / 1e6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=1_000_000)
    parser.add_argument("--skip-memory", action="store_true")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder, rows = Path(name), arguments.rows
        print(f"time: {time_ratio(folder, rows):.2f} times polars (target: at most {TIME_TARGET})")
        if not arguments.skip_memory:
            small, large = peak_memory(folder, rows), peak_memory(folder, 10 * rows)
            print(
                f"memory: {large / small:.2f} times for 10 times the rows (target: at most {MEMORY_TARGET})"
            )


if __name__ == "__main__":
    main()
