"""Change each number in the bundled provisions by 5 %, one at a time, and see that a test fails.

    python tools/mutate.py [--only DOCUMENT ...] [--jobs N]

A number is a coefficient, an exponent, a limit, a default, or a table's key or cell. Zeros are left alone,
since 5 % of nothing changes nothing, and so are plausible ranges, which decide no value and no verdict. Each
number is raised, and then lowered. Only the provisions that rest on it are loaded. They meet their examples,
and then the tests of tests/provisions that ask for them. A survivor needs its reason in tools/survivors.toml.
"""

import argparse
import contextlib
import functools
import io
import os
import re
import shutil
import sys
import tempfile
import tomllib
from collections import Counter, defaultdict
from collections.abc import Generator, Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple
from unittest import mock

import pytest

from kitei.errors import KiteiError
from kitei.evaluate.examples import replay
from kitei.model.folders import read_source
from kitei.model.provision import Provision
from kitei.model.shelf import Shelf
from kitei.syntax.parser import parse
from kitei.syntax.source import Span
from kitei.syntax.tree import Node

ROOT = Path(__file__).resolve().parent.parent
DECIDING_NOTHING = ("example", "specimens", "plot", "plausible")
FACTORS = {"raised": 1.05, "lowered": 0.95}


class Change(NamedTuple):
    number: Span
    way: str
    provision: str
    """The one that it stands in, or nothing if the document shares it."""

    @property
    def file(self) -> Path:
        return Path(self.number.source.path)

    @property
    def marked(self) -> str:
        """Its line without the words for people, and with the number in ⟦ ⟧."""
        text, number = self.number.source.text, self.number
        before, after = text[number.line_start : number.start], text[number.end :].partition("\n")[0]
        return " ".join(re.sub(r'(as |@ )?"[^"]*"( /)?', "", f"{before}⟦{number.text}⟧{after}").split())

    def reaches(self, provision: Provision) -> bool:
        spans = (part.span for part in (*provision.steps.values(), *provision.tables, *provision.functions))
        return self.provision in (provision.name, *provision.uses) or any(
            span.start <= self.number.start < span.end and self.file.samefile(span.source.path)
            for span in spans
        )


@functools.cache
def bundled() -> dict[str, Provision]:
    return {provision.name: provision for provision in Shelf().provisions()}


@functools.cache
def statements(file: Path) -> list[tuple[str, Node]]:
    """Each with the provision that it stands in."""
    found, provision = [], ""
    for statement in parse(read_source(file))[0]:
        provision = f"{file.parent.name}.{statement.name}" if statement.kind == "provision" else provision
        found.append((provision, statement))
    return found


def numbers(node: Node) -> Iterator[Span]:
    if node.kind == "NUMBER" and float(node.text):
        yield node.span
    elif node.kind not in DECIDING_NOTHING:
        yield from (number for part in node.parts for number in numbers(part))


@functools.cache
def changes(folder: Path) -> list[Change]:
    return [
        Change(number, way, provision)
        for file in sorted(folder.glob("*.kitei"))
        for provision, statement in statements(file)
        for number in numbers(statement)
        for way in FACTORS
    ]


def write_copy(change: Change, factor: float, wanted: set[str], scratch: Path) -> None:
    """The changed document and those of the wanted provisions, less the provisions that none of them uses."""
    kept = list(wanted)
    for name in kept:
        kept += set(bundled()[name].uses) - set(kept)
    for document in {change.file.parent.name, *(name.partition(".")[0] for name in kept)}:
        folder = ROOT / "provisions" / document
        shutil.copytree(
            folder, scratch / document, ignore=shutil.ignore_patterns("*.kitei"), dirs_exist_ok=True
        )
        for file in folder.glob("*.kitei"):
            text = ""
            for span in (node.span for provision, node in statements(file) if provision in ("", *kept)):
                words = span.text
                if span.source is change.number.source and span.start <= change.number.start < span.end:
                    start, end = change.number.start - span.start, change.number.end - span.start
                    words = f"{words[:start]}{float(change.number.text) * factor:.12g}{words[end:]}"
                text += f"{' ' * (span.start - span.line_start)}{words}\n"
            (scratch / document / file.name).write_text(text, encoding="utf-8")


class Tests:
    """A pytest plugin. It learns which provisions each test asks for, and then runs just the chosen tests."""

    def __init__(self, document: str) -> None:
        self.asked: dict[str, set[str]] = defaultdict(set)
        self.chosen: list[str] = []
        self._asker = ""
        provision = Shelf.provision

        def noted(shelf: Shelf, name: str) -> Provision:
            self.asked[self._asker] |= {name} & bundled().keys()
            return provision(shelf, name)

        files = sorted(ROOT.glob("tests/provisions/test_*.py"))
        files = [f for f in files if document in f.name or f"{document}." in f.read_text(encoding="utf-8")]
        with mock.patch.object(Shelf, "provision", noted):
            if files and not self._run([str(file) for file in files]):
                sys.exit(f"{document} fails its tests unchanged")
        self.asked = {test: names for test, names in self.asked.items() if "::" in test}

    def asking_for(self, provisions: set[str]) -> list[str]:
        return [test for test, names in self.asked.items() if names & provisions]

    def pass_on(self, library: Path, chosen: list[str]) -> bool:
        self.chosen = chosen
        with mock.patch.dict(os.environ, KITEI_MUTANT=str(library)):
            return not chosen or self._run([*{str(ROOT / test.partition("::")[0]) for test in chosen}])

    def _run(self, files: list[str]) -> bool:
        options = [
            "-x",
            "-q",
            "--tb=no",
            "--assert=plain",
            "-p",
            "no:cacheprovider",
            "-p",
            "no:unraisableexception",
        ]
        with contextlib.redirect_stdout(io.StringIO()) as log:
            code = pytest.main([*options, *sorted(files)], plugins=[self])
        if code not in (pytest.ExitCode.OK, pytest.ExitCode.TESTS_FAILED):
            raise RuntimeError(log.getvalue())
        return not code

    def pytest_collection_modifyitems(self, items: list[pytest.Function]) -> None:
        items[:] = [
            i for i in items if "library" in i.fixturenames and i.nodeid in (self.chosen or [i.nodeid])
        ]

    @pytest.hookimpl(wrapper=True)
    def pytest_fixture_setup(self, fixturedef: pytest.FixtureDef[Any]) -> Generator[None, Any, Any]:
        self._asker = fixturedef.argname
        return (yield)

    def pytest_runtest_call(self, item: pytest.Function) -> None:
        self._asker = item.nodeid
        if not self.chosen:
            self.asked[item.nodeid].update(*(self.asked[fixture] for fixture in item.fixturenames))


def caught_by(change: Change, factor: float, tests: Tests) -> str:
    reached = {name for name, provision in bundled().items() if change.reaches(provision)}
    # Most changes show in one provision, which is much quicker to load than all that a shared table reaches.
    likeliest = {change.provision} & reached or set(sorted(reached, key=examples_of)[-1:])
    caught = caught_in(likeliest, change, factor, tests)
    return caught if caught or likeliest == reached else caught_in(reached, change, factor, tests)


def examples_of(name: str) -> tuple[int, str]:
    return len(bundled()[name].examples), name


def caught_in(reached: set[str], change: Change, factor: float, tests: Tests) -> str:
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        write_copy(change, factor, reached, scratch)
        try:
            shelf = Shelf([scratch])
        except KiteiError:
            return "loading"
        if not all(outcome.sound for name in reached for outcome in replay(shelf.provision(name))):
            return "an example"
        chosen = tests.asking_for(reached)
        write_copy(change, factor, reached.union(*(tests.asked[test] for test in chosen)), scratch)
        return "" if tests.pass_on(scratch, chosen) else "a test"


def trial(folder: Path, tests: Tests, changed: bool, index: int) -> str:
    """A change goes to another process by its index, since its span must be of that process's own files."""
    change = changes(folder)[index]
    return caught_by(change, FACTORS[change.way] if changed else 1, tests)


def reason_for(change: Change) -> str:
    for known in tomllib.loads((ROOT / "tools" / "survivors.toml").read_text(encoding="utf-8"))["survivor"]:
        document, way = change.file.parent.name, change.way
        fits = (known.get("document", document), known.get("way", way)) == (document, way)
        if fits and any(words in change.marked for words in known["numbers"]):
            return str(known["why"])
    return ""


def try_document(folder: Path, jobs: int | None) -> int:
    """Gives the number of survivors that have no reason."""
    tests, trials = Tests(folder.name), changes(folder)
    # A copy that failed unchanged would seem to catch every change.
    controls = {change.provision or change.file: index for index, change in enumerate(trials)}
    with ProcessPoolExecutor(jobs) as pool:
        unchanged = pool.map(functools.partial(trial, folder, tests, False), controls.values())
        for place, what in zip(controls, unchanged, strict=True):
            if what:
                sys.exit(f"{place} fails by {what} unchanged")
        outcomes = list(pool.map(functools.partial(trial, folder, tests, True), range(len(trials))))
    counts = ", ".join(f"{count} by {what}" for what, count in Counter(outcomes).most_common() if what)
    print(f"{folder.name}: {len(trials)} changes, caught {counts or 'none'}; {outcomes.count('')} survive")
    survivors = [change for change, outcome in zip(trials, outcomes, strict=True) if not outcome]
    reasons = Counter(map(reason_for, survivors))
    for why, count in reasons.most_common():
        print(f"  {count} × {why or 'No reason is known:'}")
        for change in (survivor for survivor in survivors if not why and not reason_for(survivor)):
            print(f"    {change.file.name}:{change.number.line} {change.way}: {change.marked}")
    sys.stdout.flush()
    return reasons[""]


def main() -> int:
    known = sorted({file.parent.name for file in ROOT.glob("provisions/*/*.kitei")})
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--only", nargs="+", choices=known, default=known, metavar="DOCUMENT")
    parser.add_argument("--jobs", type=int, metavar="N", help="processes; by default, one for each core")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as cache:
        os.environ["KITEI_CACHE"] = cache
        os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
        unexplained = sum(try_document(ROOT / "provisions" / name, options.jobs) for name in options.only)
    print(f"{unexplained} survived without a reason")
    return 1 if unexplained else 0


if __name__ == "__main__":
    sys.exit(main())
