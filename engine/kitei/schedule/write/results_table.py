"""Checked members as a table: the verdict and results first, then the schedule's own columns."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from kitei.evaluate.many.members import Members
from kitei.evaluate.verdict import INVALID, STATUSES, VERDICTS
from kitei.model.provision import Provision, Step
from kitei.schedule.interpret.arrays import named_values
from kitei.schedule.interpret.headings import OWN_HEADINGS
from kitei.schedule.outcome import Checked
from kitei.text import Text

HEADINGS = {
    "id": Text("id", "符号"),
    "row": Text("row", "行"),
    "verdict": Text("verdict", "判定"),
    "governing": Text("governing", "決定要因"),
    "utilisation": Text("utilisation", "検定比"),
    "missing": Text("missing", "不足している入力"),
    "message": Text("message", "メッセージ"),
}


def results_of(provision: Provision) -> dict[str, Step]:
    """The values that a table shows, by their headings."""
    steps = (provision.values[name] for name in provision.results if name in provision.values)
    return {_heading(step): step for step in steps}


def cautions_of(provision: Provision) -> list[Text]:
    """What must be said wherever this provision's results are shown."""
    abouts = (
        *(heading.about for heading in provision.headings.values()),
        *(s.about for s in provision.steps.values()),
    )
    return list(dict.fromkeys(caution for about in abouts for caution in about.cautions))


def table_of(checked: Checked, lang: str = "en") -> pl.DataFrame:
    members = checked.members
    columns = [
        checked.ids,
        pl.Series("row", checked.rows),
        *verdict_columns(members),
        messages(checked, lang),
    ]
    taken = {column.name for column in columns}
    for column in checked.cells.get_columns():
        title = column.name
        while title in taken or (title != column.name and title in checked.cells.columns):
            title += " (in file)"
        taken.add(title)
        columns.append(column.alias(title))
    return pl.DataFrame(columns)


def verdict_columns(members: Members) -> list[pl.Series]:
    provision = members.provision
    columns = [
        _words("verdict", members.verdicts, VERDICTS),
        _words("governing", *members.governing()),
        pl.Series("utilisation", members.utilisation(), nan_to_null=True),
    ]
    for heading, step in results_of(provision).items():
        values = members.values(step.name)
        if step.type.numeric:
            columns.append(pl.Series(heading, values, nan_to_null=True))
        else:
            columns.append(_words(heading, *named_values(step, values)))
    taken = {*OWN_HEADINGS, *(column.name for column in columns), *provision.inputs}
    for name, step in provision.checks.items():
        columns.append(
            _words(f"{step.role} {name}" if name in taken else name, members.statuses(name), STATUSES)
        )
    return [*columns, _words("missing", *members.missing())]


def messages(checked: Checked, lang: str = "en") -> pl.Series:
    """Why a row is invalid, or what its verdict should be read with."""
    members = checked.members
    parts = []
    for (codes, labels), wording in (
        (members.warnings(), Text("Outside the tested range: {}.", "実験範囲の外です: {}。")),
        (
            members.other_readings(),
            Text("Another reading changes the verdict: {}.", "別の解釈では判定が変わります: {}。"),
        ),
    ):
        if any(labels):
            parts.append(
                _words("message", codes, [label and wording.of(lang).format(label) for label in labels])
            )
    texts = parts[0] if parts else pl.repeat(None, len(members), dtype=pl.String, eager=True).alias("message")
    if len(parts) > 1:
        texts = (parts[0] + " " + parts[1]).fill_null(parts[0]).fill_null(parts[1])
    if (members.verdicts == INVALID).any():
        problems = {index: error.message(lang).replace("\n", " ") for index, error in checked.problems()}
        texts = texts.scatter(list(problems), list(problems.values()))
    return texts


def _heading(step: Step) -> str:
    # Under its bare name it would be read as an input if the table were checked again.
    name = f"{step.name} (calculated)" if step.open or step.name in OWN_HEADINGS else step.name
    return f"{name} [{step.type.unit.ascii}]" if step.type.unit.text else name


def _words(name: str, codes: NDArray[Any], labels: Sequence[str]) -> pl.Series:
    return pl.Series(name, [str(label) or None for label in labels], pl.String).gather(
        codes.astype(np.uint32)
    )
