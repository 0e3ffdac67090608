"""What a member's verdict should be read with, in one cell: why it is invalid, what was left, what warns."""

import functools
from collections.abc import Iterator, Sequence
from itertools import compress
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from kitei.compile.members import Members
from kitei.evaluate.inputs import Entry, read_input
from kitei.evaluate.member import Member
from kitei.evaluate.verdict import FAIL, INVALID, NOT_JUDGED, OUT_OF_SCOPE, PASS
from kitei.explain.exemptions import exemption
from kitei.explain.sentences import implausible
from kitei.explain.words import verdict_in_words, warning_label
from kitei.model.provision import Step
from kitei.schedule.outcome import Checked
from kitei.text import Text

_OTHER_READING = Text("Another reading changes the verdict", "別の解釈では判定が変わります")
_UNTESTED = Text("Outside the tested range", "実験範囲の外です")
_MOST_ITEMS = 6


def unjudged(members: Members) -> NDArray[np.intp]:
    """How many checks each pass left unjudged, for `verdict_in_words`. Zero for any other verdict."""
    counts = np.zeros(len(members), np.intp)
    for name in members.provision.checks:
        counts += members.statuses(name) == NOT_JUDGED
    return np.where(members.verdicts == PASS, counts, 0)


def messages(checked: Checked, lang: str = "en") -> pl.Series:
    members, left = checked.members, unjudged(checked.members)
    parts = [*_unmet_by_items(checked, lang), *_warnings(members, lang)]
    if most := int(left.max(initial=0)):
        verdicts = [_sentence(verdict_in_words("pass", count), "", lang) for count in range(1, most + 1)]
        parts.insert(0, words("message", left, ["", *verdicts]))
    codes, labels = members.other_readings()
    if any(labels):
        parts.append(words("message", codes, [n and _sentence(_OTHER_READING, n, lang) for n in labels]))
    nothing = pl.repeat(None, len(members), dtype=pl.String, eager=True)
    texts = functools.reduce(joined, parts[1:], parts[0] if parts else nothing)
    if (members.verdicts == INVALID).any():
        problems = {index: error.message(lang).replace("\n", " ") for index, error in checked.problems()}
        texts = texts.scatter(list(problems), list(problems.values()))
    return texts.alias("message")


def exemptions(member: Member, lang: str) -> list[str]:
    """Why its checks do not apply, each reason with its clause."""
    found = filter(None, (exemption(member, name) for name in member.worst.values()))
    said = (f"{each.reason(member, lang)} ({each.citation.of(lang)})".removesuffix(" ()") for each in found)
    return list(dict.fromkeys(said))


def warning_messages(members: Members, lang: str = "en") -> pl.Series:
    """Only the warnings, for a report that has a place of its own for the rest."""
    nothing = pl.repeat(None, len(members), dtype=pl.String, eager=True)
    return functools.reduce(joined, _warnings(members, lang), nothing)


def warned(members: Members) -> dict[Text, int]:
    """How many members draw each kind of warning, by its label."""
    codes, labels = members.warnings()
    counts: dict[Text, int] = {}
    for label, count in zip(labels, np.bincount(codes).tolist(), strict=False):
        for kind in dict.fromkeys(map(warning_label, _steps(members, label))):
            counts[kind] = counts.get(kind, 0) + count
    return counts


def words(name: str, codes: NDArray[Any], labels: Sequence[str]) -> pl.Series:
    texts = pl.Series(name, [str(label) or None for label in labels], pl.String)
    return texts.gather(codes.astype(np.uint32))


def joined(first: pl.Series, second: pl.Series) -> pl.Series:
    return (first + " " + second).fill_null(first).fill_null(second)


def _unmet_by_items(checked: Checked, lang: str) -> Iterator[pl.Series]:
    members = checked.members
    for name, step in checked.provision.checks.items():
        if step.within not in members.lists:
            continue
        unmet = np.isin(members.item_statuses(name), (FAIL, OUT_OF_SCOPE))
        starts, said = members.lists[step.within].starts, {}
        for row in np.unique(np.searchsorted(starts, np.flatnonzero(unmet), "right") - 1).tolist():
            labels = list(
                compress(checked.item_labels(row, step.within), unmet[starts[row] : starts[row + 1]])
            )
            listed = ", ".join(labels[:_MOST_ITEMS]) + ", …" * (len(labels) > _MOST_ITEMS)
            label = Text(f"Items that do not meet {name}", f"{name} を満たさない項目")
            said[row] = _sentence(label, listed, lang)
        if said:
            yield pl.repeat(None, len(members), dtype=pl.String, eager=True).scatter(
                list(said), list(said.values())
            )


def _warnings(members: Members, lang: str) -> Iterator[pl.Series]:
    codes, labels = members.warnings()
    if not any(labels):
        return
    steps = [_steps(members, label) for label in labels]
    for step in dict.fromkeys(step for some in steps for step in some if step.plausible):
        yield _slips(members, step, np.flatnonzero(np.array([step in some for some in steps])[codes]), lang)
    yield words("message", codes, [_unmet(some, lang) for some in steps])


def _steps(members: Members, label: str) -> list[Step]:
    return [members.provision.steps[name] for name in label.split(", ") if name]


def _slips(members: Members, step: Step, rows: NDArray[np.intp], lang: str) -> pl.Series:
    @functools.cache
    def said(entry: Entry) -> str:
        given = read_input(step, entry)
        return _sentence(warning_label(step), implausible(step, given).of(lang) if given else "", lang)

    def of_items(member: Member) -> str:
        steps = member.provision.steps
        first = next(name for name in member.warnings if steps[name].declared == step.name)
        return _sentence(warning_label(step), implausible(steps[first], member.given[first]).of(lang), lang)

    texts = pl.repeat(None, len(members), dtype=pl.String, eager=True)
    if step.within:
        return texts.scatter(rows, [of_items(members.member(row)) for row in rows.tolist()])
    entries = (members.columns[step.name].entry(row) for row in rows.tolist())
    return texts.scatter(rows, list(map(said, entries)))


def _unmet(steps: list[Step], lang: str) -> str:
    sentences = [
        _sentence(warning_label(step), step.about.text.of(lang) or step.name, lang)
        for step in steps
        if step.role == "crosscheck"
    ]
    if tested := ", ".join(step.name for step in steps if step.role == "tested"):
        sentences.append(_sentence(_UNTESTED, tested, lang))
    return " ".join(sentences)


def _sentence(label: Text, detail: str, lang: str) -> str:
    return ": ".join(filter(None, [label.of(lang), detail])) + Text(".", "。").of(lang)
