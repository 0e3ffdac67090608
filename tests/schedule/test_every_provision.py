"""The bundled provisions' own examples, as a schedule, in and out again."""

import csv
import io

import pytest

from kitei.errors import InputError
from kitei.evaluate.member import check_member
from kitei.model.shelf import Shelf
from kitei.schedule.checking import check_file
from kitei.schedule.read.source import Upload
from kitei.schedule.write.csv_parquet_json import write_csv
from kitei.schedule.write.terminal_summary import Summary


@pytest.mark.parametrize("provision", list(Shelf().provisions()), ids=lambda provision: provision.name)
def test_examples_get_the_same_verdicts_in_a_schedule(provision):
    members = [example.given for example in provision.examples]
    text = io.StringIO()
    writer = csv.DictWriter(text, ["id", *provision.inputs])
    writer.writeheader()
    writer.writerows({"id": f"E{number}", **member} for number, member in enumerate(members))
    checked = check_file(provision, Upload("examples.csv", text.getvalue().encode()))
    output = io.BytesIO()
    write_csv([checked], output)
    again = check_file(provision, Upload("checked.csv", output.getvalue()))
    alone = [_verdict(provision, member) for member in members]
    assert [checked.verdict(i) for i in range(len(checked))] == alone
    assert [again.verdict(i) for i in range(len(again))] == alone
    assert len(again.reading.warnings) == len(checked.reading.warnings)
    summary = Summary(provision)
    summary.add(checked)
    assert "E0" in summary.text(checked.reading, "ja")


def _verdict(provision, inputs):
    try:
        return check_member(provision, inputs).verdict
    except InputError:
        return "invalid"
