"""A Dask frame, checked partition by partition on whichever worker holds each."""

import pickle
import warnings
from typing import Any

from kitei.model.provision import Provision
from kitei.schedule.checking import check_frame
from kitei.schedule.interpret.cell_values import as_text
from kitei.schedule.interpret.headings import Vocabulary
from kitei.schedule.interpret.identities import same_id
from kitei.schedule.interpret.member_table import Table
from kitei.schedule.options import Options
from kitei.schedule.read.frames import data_frame_grid
from kitei.schedule.read.grid import cell
from kitei.schedule.write.results_table import table_of

_MEMBER = "kitei member"


def check_partitions(provision: Provision, frame: Any, options: Options) -> Any:
    """A lazy frame of verdicts and results on the same index. Faults in the header are raised at once."""
    empty = frame._meta
    for warning in check_frame(provision, empty, options).reading.warnings:
        warnings.warn(warning.en, stacklevel=5)
    worded = [name for name, kind in empty.dtypes.items() if kind.kind not in "fiub"]
    if options.cases:
        header = Table([data_frame_grid(empty)], Vocabulary(provision, {}), options)
        frame = _members_together(frame, header.matching.id or 0)
    # As bytes, the provision is one opaque argument that Dask neither searches nor copies.
    work = pickle.dumps((provision, options, worded))
    return frame.map_partitions(_check, work, meta=_check(empty, work))


def _members_together(frame: Any, ids: int) -> Any:
    """The frame with all the cases of a member in one partition."""
    keyed = frame.map_partitions(_with_members, ids, meta=_with_members(frame._meta, ids))
    return keyed.shuffle(_MEMBER).drop(columns=_MEMBER)


def _with_members(partition: Any, ids: int) -> Any:
    block, _ = next(data_frame_grid(partition).blocks())
    members = same_id(as_text(block[cell(ids)])).fill_null("").to_list()
    return partition.assign(**{_MEMBER: members}).astype({_MEMBER: "string"})


def _check(partition: Any, work: bytes) -> Any:
    provision, options, worded = pickle.loads(work)
    # Where a column of text happens to hold only numbers, pandas may have made numbers of it.
    partition = partition.astype(dict.fromkeys(worded, object))
    checked = check_frame(provision, partition, options, partial=True)
    table = table_of(checked)
    # The index says where a row is, and the caller still has the inputs.
    results = table[:, : table.width - checked.cells.width].drop("row").to_pandas()
    words = {
        name: "string"
        for name, kind in table.schema.items()
        if name in results and not (kind.is_numeric() or kind.is_nested())
    }
    return results.astype(words).set_axis(partition.index)
