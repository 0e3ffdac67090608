"""The members of a schedule whose verdict differs between two editions of a provision, and why."""

import sys
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kitei.errors import InputError
from kitei.evaluate.member import Member
from kitei.evaluate.verdict import INVALID, VERDICTS, Verdict
from kitei.explain.sentences import percent
from kitei.explain.words import OUTCOMES
from kitei.model.operations import RELATIONS
from kitei.model.provision import Provision
from kitei.review.diff.changes import Change
from kitei.schedule.checking import check_file
from kitei.schedule.options import Options
from kitei.schedule.outcome import Checked
from kitei.schedule.read.source import STANDARD_INPUT, Upload
from kitei.text import LANGUAGES, Text, plain

MOST_EXPLAINED = 1_000
"""Explaining a member checks it twice more. Beyond this many, flips are only listed."""


class Flip(NamedTuple):
    label: Text
    row: int
    before: Verdict
    after: Verdict
    why: Text = Text()
    """The checks whose status changed, or what is now wrong or missing."""
    causes: tuple[Change, ...] = ()
    """The changes that this member came to."""


@dataclass
class Flips:
    provision: str
    file: str
    members: int
    flips: list[Flip]
    warnings: list[Text]


def flips(old: Provision, new: Provision, file: str, options: Options, changes: list[Change]) -> Flips:
    source = Upload("standard input", sys.stdin.buffer.read()) if file == STANDARD_INPUT else file
    was = check_file(old, source, _without(options, new.inputs.keys() - old.inputs.keys()))
    now = check_file(new, source, _without(options, old.inputs.keys() - new.inputs.keys()))
    if was.rows.tolist() != now.rows.tolist() or was.reading.sheet != now.reading.sheet:
        why = Text(
            "The two libraries find different members in it. Say how to read it with --sheet and --map.",
            "新旧で読み取る部材が異なります。--sheet と --map でシートと列を指定してください。",
        )
        raise InputError("bad_file", why.at(now.reading.name))
    found: list[Flip] = []
    before, after = _governing(was), _governing(now)
    for member in (was.members.verdicts[before] != now.members.verdicts[after]).nonzero()[0].tolist():
        verdicts = was.verdict(before[member]), now.verdict(after[member])
        # The load case that made it worse, or that is now mended.
        index = int((before if VERDICTS.index(verdicts[0]) < VERDICTS.index(verdicts[1]) else after)[member])
        label = (
            Text(*(f"{words} ({now.case(index)})" for words in now.label(index))) if now.case(index) else None
        )
        flip = Flip(label or now.label(index), int(now.rows[index]), *verdicts)
        found.append(_explained(flip, was, now, index, changes) if len(found) < MOST_EXPLAINED else flip)
    warnings = list(dict.fromkeys([*was.reading.warnings, *now.reading.warnings]))
    if columns := ", ".join(dict.fromkeys(title for title, _ in was.inputs.items() ^ now.inputs.items())):
        warnings.append(
            Text(
                f"The two libraries read these columns differently: {columns}.",
                f"新旧で読み方の異なる列があります（{columns}）。",
            )
        )
    if invalid := int(
        ((was.members.verdicts[before] == INVALID) & (now.members.verdicts[after] == INVALID)).sum()
    ):
        warnings.append(
            Text(
                f"Invalid under both, and so not compared: {invalid:,}.",
                f"新旧とも入力エラーの {invalid:,} 件は比較していません。",
            )
        )
    return Flips(new.name, now.reading.name, len(after), found, warnings)


def _governing(checked: Checked) -> NDArray[np.intp]:
    """Each member's row, which with load cases is that of its worst."""
    return np.arange(len(checked)) if checked.envelope is None else checked.envelope.governing


def _without(options: Options, names: set[str]) -> Options:
    """What is said of an input that only the other edition has."""
    return replace(
        options,
        given={name: value for name, value in options.given.items() if name not in names},
        mapping={column: "" if plain(name) in names else name for column, name in options.mapping.items()},
        lists={name: place for name, place in options.lists.items() if name not in names},
        units={name: unit for name, unit in options.units.items() if name not in names},
    )


def _explained(flip: Flip, was: Checked, now: Checked, index: int, changes: list[Change]) -> Flip:
    name = now.provision.name
    reaching = [change for change in changes if change.of_meaning and name in change.steps]
    if problem := now.problem(index) or was.problem(index):
        blamed = {error.input for error in problem.errors}
        causes = (c for c in reaching if c.kind == "require" or not blamed.isdisjoint(c.steps[name]))
        return flip._replace(
            why=Text(*(" ".join(words.splitlines()) for words in problem.text)), causes=tuple(causes)
        )
    old, new = was.member(index), now.member(index)
    why = Text(*("; ".join(_findings(old, new, lang)) for lang in LANGUAGES))
    turned = dict.fromkeys(
        (n for n in old.statuses | new.statuses if old.statuses.get(n) != new.statuses.get(n)), True
    )
    read: dict[str, set[str]] = {}  # by each step as it is written, as it may be one for each item
    for member in (old, new):
        own = {name: True for name in turned if name in member.provision.steps}
        for step, rows in (member.judgement.upstream(own) if turned else member.judgement.needed).items():
            read.setdefault(member.provision.steps[step].declared, set()).update([step] if rows else ())
    causes = (
        change
        for change in reaching
        if any(_moved(old, new, step, change) for each in change.steps[name] for step in read.get(each, ()))
    )
    return flip._replace(why=why, causes=tuple(causes))


def _findings(old: Member, new: Member, lang: str) -> Iterator[str]:
    def status(member: Member, name: str) -> str:
        ratio = f" ({percent(member.utilisations[name])})" if name in member.utilisations else ""
        return OUTCOMES[member.statuses[name]].of(lang) + ratio if name in member.statuses else "–"

    for declared, name in (old.worst | new.worst).items():
        if old.checks.get(declared) != new.checks.get(declared):
            name = (
                old.worst[declared] if new.checks.get(declared) == "pass" and declared in old.worst else name
            )
            yield f"{name}: {status(old, name)} → {status(new, name)}"
    if old.missing != new.missing:
        before, after = (", ".join(member.missing) or "–" for member in (old, new))
        yield f"{Text('missing', '不足している入力').of(lang)}: {before} → {after}"


def _moved(old: Member, new: Member, step: str, change: Change) -> bool:
    if step not in old.provision.steps or step not in new.provision.steps:
        return True
    if bool(old.run.gaps[step]) != bool(new.run.gaps[step]) or change.difference.aspect in (
        "kind",
        "governs",
    ):
        return True
    return bool(RELATIONS["≠"](old.run.values[step], new.run.values[step]))
