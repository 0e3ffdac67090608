"""The values and statuses that a table shows, for members and for the items of their lists."""

from collections.abc import Collection

import numpy as np
import polars as pl
from numpy.typing import NDArray

from kitei.evaluate.verdict import STATUSES
from kitei.model.in_si import provision_in_si
from kitei.model.provision import Step
from kitei.schedule.interpret.arrays import named_values
from kitei.schedule.interpret.headings import OWN_HEADINGS
from kitei.schedule.outcome import Checked
from kitei.schedule.write.remarks import words


def value_column(checked: Checked, step: Step, name: str) -> pl.Series:
    """Headed by this name and its unit. A value of a list has a cell for each item."""
    values, unit = checked.members.values(step.name), step.type.unit
    # Under its bare name it would be read as an input if the table were checked again.
    heading = f"{name} (calculated)" if step.open or name in OWN_HEADINGS else name
    if not step.type.numeric:
        return words(heading, *named_values(step, values))
    if checked.shown_in == "si":
        unit = provision_in_si(checked.provision).steps[step.name].type.unit
        values *= step.type.unit.factor / unit.factor
    return pl.Series(f"{heading} [{unit.ascii}]" if unit.text else heading, values, nan_to_null=True)


def result_column(checked: Checked, step: Step) -> pl.Series:
    """A cell for each member. For a value of a list, that cell is a list too."""
    column = value_column(checked, step, step.name)
    if not step.within:
        return column
    lists = pl.repeat(None, len(checked), dtype=pl.List(column.dtype), eager=True).alias(column.name)
    if (given := checked.members.lists.get(step.within)) is None:
        return lists
    owners = pl.Series("owner", np.repeat(np.arange(len(checked)), np.diff(given.starts)))
    grouped = column.alias("value").to_frame().group_by(owners, maintain_order=True).agg("value")
    places = np.cumsum(given.counts > 0) - 1
    places[given.counts == 0], places[given.counts < 0] = grouped.height, grouped.height + 1
    cells = grouped["value"].append(pl.Series([[], None], dtype=lists.dtype))
    return cells.gather(places).alias(column.name)


def status_column(step: Step, statuses: NDArray[np.uint8], taken: Collection[str]) -> pl.Series:
    """Never headed as an input is, since a table may be checked again."""
    return words(f"{step.role} {step.name}" if step.name in taken else step.name, statuses, STATUSES)


def in_one_cell(lists: pl.Series, digits: int, decimal_comma: bool = False) -> pl.Series:
    """Lists as text, for a file that has no cell for them."""
    item = pl.element()
    if lists.dtype == pl.List(pl.Float64):
        item = item.round_sig_figs(digits).cast(pl.String).str.strip_suffix(".0")
        item = item.str.replace(".", ",", literal=True) if decimal_comma else item
    joined = lists.list.eval(item.fill_null("–")).list.join("; " if decimal_comma else ", ")
    return ("[" + joined + "]").alias(lists.name)
