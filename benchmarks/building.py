"""Reviewing a large model to the terminal, against parsing it with ElementTree."""

import gc
import io
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from xml.etree import ElementTree

from _timing import report

sys.path.insert(0, str(Path(__file__).parents[1] / "examples" / "building"))
from generate import model

import kitei

LARGE, SMALL = ((20, 20), 20), ((9, 10), 8)  # bays, and storeys
ROUNDS = 5


def seconds(work: Callable[[], object]) -> float:
    """Of the processor's time, with the freeing of what the work made."""
    gc.collect()
    start = time.process_time()
    work()
    return time.process_time() - start


def review(file: Path) -> None:
    print(kitei.check_building(file, {"route": "route_2"}).to_text(), file=io.StringIO())


def process(*words: object) -> float:
    """Of the processor's time too."""
    before = os.times()
    done = subprocess.run([sys.executable, *map(str, words)], capture_output=True, check=False)
    assert not done.stderr, done.stderr
    after = os.times()
    return after.children_user + after.children_system - before.children_user - before.children_system


def main(folder: Path) -> None:
    small, large = folder / "small.stb", folder / "large.stb"
    for file, size in ((small, SMALL), (large, LARGE)):
        file.write_text(model(*size, varied=True), encoding="utf-8")
    few, many = (sum(kitei.check_building(file).counts.values()) for file in (small, large))
    parse = "import sys, xml.etree.ElementTree as E; E.parse(sys.argv[1])"
    runs = [
        (
            seconds(lambda: ElementTree.parse(large)),
            seconds(lambda: review(large)),
            seconds(lambda: review(small)),
            process("-c", parse, large),
            process("-m", "kitei", "review", large, "route=route_2"),
        )
        for _ in range(ROUNDS)
    ]
    parsed, reviewed, tenth, parser, command = map(min, zip(*runs, strict=True))
    title = f"{many:,} members, {large.stat().st_size / 1e6:.0f} MB"
    report(title, {"ElementTree.parse": parsed, "check_building, to text": reviewed}, "8 ×")
    report(f"{title}, as whole processes", {"ElementTree.parse": parser, "kitei review": command}, "8 ×")
    report("Ten times the members", {f"{few:,} members": tenth, f"{many:,} members": reviewed}, "12 ×")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
