"""The bundled provisions' own examples, as a schedule with its lists, in and out again."""

import csv
import io

import pytest

from kitei.errors import InputError
from kitei.evaluate.member import check_member
from kitei.schedule.checking import check_file
from kitei.schedule.options import ListFile, Options
from kitei.schedule.read.source import Upload
from kitei.schedule.write.csv_parquet_json import write_csv
from kitei.schedule.write.terminal_summary import Summary
from members import BUNDLED
from schedule.schedules import verdicts

MOST_EXAMPLES = 12


@pytest.mark.parametrize("provision", BUNDLED.values(), ids=BUNDLED)
def test_examples_get_the_same_verdicts_in_a_schedule(provision, tmp_path):
    members = {f"E{n}": example.given for n, example in enumerate(provision.examples[:MOST_EXAMPLES])}
    lists = {}
    for name in provision.lists:
        items = [{"member": id, **item} for id, member in members.items() for item in member.get(name, ())]
        lists[name] = ListFile(_saved(tmp_path / f"{name}.csv", ["member", *provision.fields(name)], items))
    rows = [
        {"id": id, **member, **{name: "none" * (member.get(name) == []) for name in lists}}
        for id, member in members.items()
    ]
    file = _saved(tmp_path / "examples.csv", ["id", *provision.inputs], rows)
    checked = check_file(provision, file, Options(lists=lists))
    write_csv([checked], output := io.BytesIO())
    again = check_file(provision, Upload("checked.csv", output.getvalue()))
    assert (
        verdicts(checked) == verdicts(again) == [_verdict(provision, member) for member in members.values()]
    )
    assert len(again.reading.warnings) <= len(checked.reading.warnings)
    summary = Summary(provision)
    summary.add(checked)
    assert "E0" in summary.text(checked.reading, "ja")


def _saved(path, headings, rows):
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, headings)
        writer.writeheader()
        writer.writerows(rows)
    return path


def _verdict(provision, inputs):
    try:
        return check_member(provision, inputs).verdict
    except InputError:
        return "invalid"
