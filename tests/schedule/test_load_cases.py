"""Every member here has V = 45 kN, or 36 kN for a top bar."""

import io
import json
import random

import openpyxl
import polars as pl
import pytest

import kitei
from kitei.errors import InputError
from kitei.schedule.project import check_project, read_project
from kitei.schedule.write.checked_workbook import write_xlsx
from kitei.schedule.write.csv_parquet_json import write_csv, write_json
from kitei.schedule.write.results_table import envelope_table
from kitei.schedule.write.terminal_summary import Summary
from schedule.schedules import account, warnings

SECTION = {"b": "300 mm", "d": "500 mm", "sigma_B": "30 MPa"}
LINES = ["G1,long,20", "G2,long,40", "G1,quake,50", "G2,quake,30", "G3,long,10", "G3,quake,"]
DEMANDS = ["", "x", "10", "10", "40", "40", "50"]
CASES = "\n".join(["id,load,Q [kN]", *LINES])


@pytest.fixture
def cases(check):
    return lambda text=CASES, *columns: check(text, given=SECTION, cases=columns or ("load",))


def governing(checked):
    return envelope_table(checked, checked.envelope).select("id", "verdict", "governing case").rows()


def test_a_member_has_the_verdict_of_its_worst_case(cases):
    checked = cases()
    assert governing(checked) == [
        ("G1", "fail", "quake"),
        ("G2", "pass", "long"),
        ("G3", "computed", "quake"),
    ]
    assert (checked.counts, checked.exit_code) == ({"fail": 1, "computed": 1, "pass": 1}, 1)
    assert (checked.worst_first(), checked.envelope.cases_with(0)) == ([2, 5, 1], [2, 0])
    assert "It has 3 members.\nTheir 6 load cases are named by column B 'load'." in account(checked)
    assert not warnings(checked)


def test_several_columns_name_a_case_and_one_may_be_an_input(cases):
    text = "load,Girder,位置,Q [kN]\nlong,G1,下端,40\nlong,Ｇ１,上端,40\nquake,G1,下端,44"
    assert governing(cases(text, "LOAD", "position")) == [("Ｇ１", "fail", "long / 上端")]


@pytest.mark.parametrize("seed", range(15))
def test_the_order_of_cases_changes_nothing(cases, seed):
    chance = random.Random(seed)
    demands = {(id, case): chance.choice(DEMANDS) for id in "ABCDE" for case in "pqr"}
    lines, found = [f"{id},{case},{demand}" for (id, case), demand in demands.items()], []
    for _ in range(2):
        chance.shuffle(lines)
        found.append(sorted(governing(cases("\n".join(["id,load,Q [kN]", *lines])))))
    worst_first = {"x": "invalid", "50": "fail", "": "computed", "40": "pass", "10": "pass"}
    worst = {id: min("pqr", key=lambda case: list(worst_first).index(demands[id, case])) for id in "ABCDE"}
    assert found[0] == found[1] == [(id, worst_first[demands[id, case]], case) for id, case in worst.items()]


def test_without_cases_a_repeated_id_draws_a_warning(check):
    checked = check(CASES, given=SECTION)
    assert (len(checked), checked.envelope) == (6, None)
    assert "add --case COLUMN. 'G1' in rows 2, 4; 'G2' in rows 3, 5" in warnings(checked)


def test_a_repeated_case_and_a_row_with_no_id_draw_warnings(cases):
    checked = cases(f"{CASES}\nG2,long,99\n,wind,99")
    assert checked.counts == {"fail": 3, "computed": 1}
    assert "'G2 long' in rows 3, 8" in warnings(checked) and "the one above: 9." in warnings(checked)


@pytest.mark.parametrize(
    ("text", "column", "reason"),
    [(CASES, "lod", "Did you mean 'load'"), (CASES, "id", "column of ids"),
     ("load,Q [kN]\nlong,1", "load", "need a column of ids")],
)  # fmt: skip
def test_cases_that_cannot_be_found(cases, text, column, reason):
    with pytest.raises(InputError, match=reason):
        cases(text, column)


def test_the_summary_has_a_row_for_each_member(cases, beam):
    checked, summary = cases(), Summary(beam)
    summary.add(checked)
    lines = summary.text(checked.reading).splitlines()
    assert lines[1].split() == ["✗", "1", "fail", "=", "1", "computed", "✓", "1", "pass"]
    assert [line.split()[2:4] for line in lines[4:8]] == [
        ["G1", "quake"],
        ["G3", "quake"],
        ["G2", "long"],
        [],
    ]


def test_a_warning_of_any_case_reaches_the_members_row(check):
    text = "id,load,f [MPa],A [mm2],gap [mm],Q [kN]\nP1,long,30,1000,1,20\nP1,quake,300,1000,1,40"
    checked = check(text, provision="shop.post", cases=("load",))
    summary, remark = Summary(checked.provision), "[quake] Implausible input: f = 300 MPa"
    summary.add(checked)
    assert governing(checked) == [("P1", "pass", "long")]
    assert remark in envelope_table(checked, checked.envelope)["message"][0]
    assert remark in summary.text(checked.reading)


def test_every_case_stays_available(cases, check):
    checked, book, table, records = cases(), io.BytesIO(), io.BytesIO(), io.BytesIO()
    write_xlsx([checked], book, "en", lambda: checked.reading)
    write_csv([checked], table)
    write_json([checked], records)
    members, each, _ = (list(sheet.values) for sheet in openpyxl.load_workbook(book))
    assert [row[:5] for row in members[:2]] == [
        ("id", "row", "verdict", "governing case", "cases"),
        ("G1", 4, "fail", "quake", 2),
    ]
    assert (len(members), len(each)) == (4, 7)
    assert (
        pl.read_csv(table.getvalue()).row(0)[:6] == each[1][:6] == ("G1", "long", 2, "pass", "fail", "quake")
    )
    assert [(r["id"], r["case"]) for r in json.loads(records.getvalue())][:2] == [
        ("G1", "long"),
        ("G2", "long"),
    ]
    for again in (book, table):
        assert governing(check(again.getvalue(), "again", cases=("load",))) == governing(checked)


def test_a_project_names_its_cases(tmp_path, shelf):
    (tmp_path / "beams.csv").write_text(CASES, encoding="utf-8")
    inputs = ", ".join(f'{name} = "{value}"' for name, value in SECTION.items())
    project = (
        f'[[schedule]]\nprovision = "shop.beam"\nfile = "beams.csv"\ncase = "load"\ninputs = {{ {inputs} }}'
    )
    (tmp_path / "project.toml").write_text(project, encoding="utf-8")
    [(_, checked)] = check_project(read_project(tmp_path / "project.toml"), shelf)
    assert checked.counts == {"fail": 1, "computed": 1, "pass": 1}


TABLE = SECTION | {
    "id": ["G1", "G2", "Ｇ１", "G2"],
    "load": ["long", "long", "quake", "quake"],
    "Q": [20.0, 40.0, 50.0, 30.0],
}


@pytest.mark.parametrize("make", [dict, pl.DataFrame])
def test_a_table_has_an_envelope(library, make):
    table = kitei.load(library).check_table("shop.beam", make(TABLE), {"Q": "kN"}, case="load")
    assert (table.counts, table.verdicts.tolist()) == (
        {"fail": 1, "pass": 1},
        ["pass", "pass", "fail", "pass"],
    )
    assert table.envelope().select("row", "verdict", "governing case").rows() == [
        (2, "fail", "quake"),
        (1, "pass", "long"),
    ]


@pytest.mark.parametrize("parts", [1, 4])
def test_the_cases_of_a_member_may_lie_in_several_partitions(library, parts):
    pd, dd = pytest.importorskip("pandas"), pytest.importorskip("dask.dataframe")
    frame = dd.from_pandas(pd.DataFrame(TABLE), npartitions=parts)
    results = kitei.load(library).check_table("shop.beam", frame, {"Q": "kN"}, case="load")
    found = results.compute(scheduler="synchronous").sort_index()
    assert found["member verdict"].tolist() == ["fail", "pass", "fail", "pass"]


def test_a_member_without_a_case_that_most_have_is_named(check):
    rows = ["G1,long", "G1,quake", "G2,long", "G3,quake", "G3,long", "G3,wind"]
    text = "id,load,b [mm]\n" + "".join(f"{row},300\n" for row in rows)
    said = warnings(check(text, cases=("load",)))
    assert "Most members have the case 'quake', but not 'G2'." in said and "wind" not in said
