"""Checked members as a table: the verdict and results first, then the schedule's own columns."""

from collections import defaultdict

import numpy as np
import polars as pl

from kitei.evaluate.verdict import VERDICTS
from kitei.model.provision import Provision, Step
from kitei.schedule.envelope import Envelope
from kitei.schedule.interpret.headings import IN_FILE, ITEM, MEMBER, OWN_HEADINGS
from kitei.schedule.outcome import Checked
from kitei.schedule.write.remarks import joined, messages, words
from kitei.schedule.write.result_columns import result_column, status_column, value_column
from kitei.text import Text

HEADINGS = {
    "id": Text("id", "符号"),
    "member": MEMBER,
    "item": ITEM,
    "case": Text("case", "ケース"),
    "cases": Text("cases", "ケース数"),
    "member verdict": Text("member verdict", "部材の判定"),
    "governing case": Text("governing case", "決定ケース"),
    "row": Text("row", "行"),
    "verdict": Text("verdict", "判定"),
    "governing": Text("governing", "決定要因"),
    "utilisation": Text("utilisation", "検定比"),
    "missing": Text("missing", "不足している入力"),
    "message": Text("message", "メッセージ"),
}
_MOST_OTHER_CASES = 3


def results_of(provision: Provision) -> dict[str, Step]:
    """The values that a table shows."""
    return {name: provision.values[name] for name in provision.results if name in provision.values}


def cautions_of(provision: Provision) -> list[Text]:
    """What must be said wherever this provision's results are shown."""
    abouts = (
        *(heading.about for heading in provision.headings.values()),
        *(s.about for s in provision.steps.values()),
    )
    return list(dict.fromkeys(caution for about in abouts for caution in about.cautions))


def table_of(checked: Checked, lang: str = "en") -> pl.DataFrame:
    """A row for each that was checked: each member, or each load case with its member's outcome beside it."""
    verdict, *results = verdict_columns(checked)
    columns = [checked.ids, pl.Series("row", checked.rows), verdict, *results, messages(checked, lang)]
    if (envelope := checked.envelope) is not None and checked.cases is not None:
        worst = envelope.governing[envelope.member_of]
        taken = {*checked.provision.inputs, *(column.name for column in columns)}
        columns[1:3] = [
            checked.cases.alias(_free("case", taken)),
            *columns[1:3],
            verdict.gather(worst).alias("member verdict"),
            checked.cases.gather(worst).alias("governing case"),
        ]
    return _with_cells(columns, checked.cells)


def envelope_table(checked: Checked, envelope: Envelope, lang: str = "en") -> pl.DataFrame:
    """A row for each member: that of its governing case, with the columns that were only carried."""
    assert checked.cases is not None
    worst, remarks = envelope.governing, messages(checked, lang)
    verdict, *results = (column.gather(worst) for column in verdict_columns(checked))
    columns = [
        checked.ids.gather(worst),
        pl.Series("row", checked.rows[worst]),
        verdict,
        checked.cases.gather(worst).alias("governing case"),
        pl.Series("cases", np.diff(envelope.starts)).alias(_free("cases", {c.name for c in results})),
        *results,
        joined(remarks.gather(worst), of_other_cases(checked, envelope, remarks)),
    ]
    carried = checked.cells.select(pl.nth(checked.cells.columns.index(title)) for title in checked.carried)
    return _with_cells(columns, carried[worst] if checked.carried else carried)


def of_other_cases(checked: Checked, envelope: Envelope, remarks: pl.Series) -> pl.Series:
    """For each member, the remarks that its other cases have and the governing one has not."""
    others = (remarks != remarks.gather(envelope.governing[envelope.member_of]).fill_null("")).fill_null(
        False
    )
    said: defaultdict[int, dict[str, str]] = defaultdict(dict)
    for case in envelope.ranked[others.to_numpy()[envelope.ranked]].tolist():
        said[int(envelope.member_of[case])].setdefault(
            remarks[case], f"[{checked.case(case)}] {remarks[case]}"
        )
    texts = pl.repeat(None, len(envelope), dtype=pl.String, eager=True)
    for_each = (list(some.values()) for some in said.values())
    listed = [" ".join(t[:_MOST_OTHER_CASES]) + " …" * (len(t) > _MOST_OTHER_CASES) for t in for_each]
    return texts.scatter(list(said), listed) if said else texts


def _with_cells(columns: list[pl.Series], cells: pl.DataFrame) -> pl.DataFrame:
    taken = {column.name for column in columns}
    for column in cells.get_columns():
        title = column.name
        while title in taken or (title != column.name and title in cells.columns):
            title += IN_FILE
        taken.add(title)
        columns.append(column.alias(title))
    return pl.DataFrame(columns)


def _free(name: str, taken: set[str]) -> str:
    return f"load {name}" if name in taken else name


def verdict_columns(checked: Checked) -> list[pl.Series]:
    members, provision = checked.members, checked.provision
    columns = [
        words("verdict", members.verdicts, VERDICTS),
        words("governing", *members.governing()),
        pl.Series("utilisation", members.utilisation(), nan_to_null=True),
        *(result_column(checked, step) for step in results_of(provision).values()),
    ]
    taken = {*OWN_HEADINGS, *(column.name for column in columns), *provision.inputs}
    columns += [status_column(step, members.statuses(name), taken) for name, step in provision.checks.items()]
    return [*columns, words("missing", *members.missing())]


def items_table(checked: Checked, name: str) -> pl.DataFrame:
    """A row for each item of a list: its statuses and values, then its own columns."""
    provision, items = checked.provision, checked.lists[name]
    columns = [checked.ids.gather(items.owners).alias("member")]
    if len(checked) > 1 and checked.ids.has_nulls():  # then only its row tells which member it is
        columns.append(pl.Series("row", checked.rows[items.owners]))
    columns += [] if checked.cases is None else [checked.cases.gather(items.owners)]
    columns += [items.labels.alias("item")] if items.labels.count() else []
    taken = {*OWN_HEADINGS, "member", "case", "item", *provision.fields(name)}
    checks = [step for step in provision.checks.values() if step.within == name]
    columns += [status_column(step, checked.members.item_statuses(step.name), taken) for step in checks]
    values = (step for step in provision.values.values() if step.within == name)
    columns += [
        value_column(
            checked, step, step.name if step.short_name in taken and not step.open else step.short_name
        )
        for step in values
    ]
    return _with_cells(columns, items.cells)
