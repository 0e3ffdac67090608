"""Items written with their member: in TOML and JSON, in frames and in dictionaries of columns."""

import json
from decimal import Decimal

import numpy as np
import polars as pl
import pytest
from pytest import approx

import kitei
from kitei.errors import InputError
from kitei.schedule.interpret.written_members import read_member
from kitei.schedule.options import Options
from kitei.schedule.read.source import Upload
from schedule.schedules import problems, strengths, verdicts, warnings

TOML = """
[[floor]]
id = "1F"
Q = "900 kN"
[[floor.walls]]
t = "200 mm"
"長さ [m]" = 3
[[floor.walls]]
t = { value = 20, unit = "cm" }
length = "2 m"

[[floor]]
id = "2F"
Q = "1 kN"
walls = []

[[floor]]
id = "3F"
Q = "0 kN"
"""


def test_arrays_of_tables(check):
    checked = check(TOML, "floors.toml", "shop.floor")
    assert (verdicts(checked), strengths(checked)[:2]) == (["pass", "fail", "incomplete"], approx([1000, 0]))


def test_a_files_only_array_may_be_a_list_and_not_the_members(check):
    checked = check('Q = "1 kN"\n[[walls]]\nt = "200 mm"\nlength = "3 m"\n', "floor.toml", "shop.floor")
    assert strengths(checked) == approx([600])


def test_a_mistyped_key_of_an_item_does_not_leave_its_default_in_silence(check, shelf):
    walls = [{"t": "200 mm", "length": "3 m", "opening": 0.1}, {"t": "200 mm", "length": "3 m", "openng": 1}]
    member = {"Q": "900 kN", "walls": walls}
    with pytest.raises(InputError, match=r"walls\[2\]: An item has no input 'openng'. Did you mean"):
        read_member(shelf.provision("shop.floor"), Upload("a.json", json.dumps(member).encode()), Options())
    checked = check(json.dumps([member, member]), "floors.json", "shop.floor")
    assert "'openng': It was not read, but looks like the input opening" in warnings(checked)


@pytest.mark.parametrize("walls", [3, "W1, W2", [1, 2], {"t": "200 mm"}])
def test_what_is_no_list_makes_its_member_invalid(check, walls):
    checked = check(json.dumps([{"Q": "0 kN", "walls": walls}]), "floors.json", "shop.floor")
    assert verdicts(checked) == ["invalid"] and "Expected a list of items" in problems(checked)


WALLS = [
    [{"t": 200.0, "length": 3000.0}, {"t": 200.0, "length": 2000.0}],
    [],
    None,
    [{"t": 200.0, "length": None}, {"t": 200.0, "length": 9000.0}],
    [{"t": 100.0, "length": 9000.0}],
]
COLUMNS = {"Q": [900.0, 1.0, 0.0, 1.0, 1.0], "walls": WALLS}
UNITS = {"Q": "kN", "t": "mm", "walls.length": "mm"}
RIGHT = ["pass", "fail", "incomplete", "incomplete", "fail"]


def from_pandas(columns):
    return pytest.importorskip("pandas").DataFrame(columns)


def from_arrow(columns):
    return pytest.importorskip("pyarrow").table(columns)


def through_arrow(columns):
    """Which makes NumPy arrays of the lists."""
    pytest.importorskip("pandas")
    return from_arrow(columns).to_pandas()


def of_series(columns):
    return {column.name: column for column in pl.DataFrame(columns)}


@pytest.mark.parametrize("make", [dict, pl.DataFrame, from_pandas, from_arrow, through_arrow, of_series])
def test_a_column_of_lists(library, make):
    table = kitei.load(library).check_table("shop.floor", make(COLUMNS), UNITS)
    assert table.verdicts.tolist() == RIGHT
    assert table["V"].m_as("kN") == approx([1000, 0, np.nan, np.nan, 900], nan_ok=True)
    assert table.explain(3).missing == ["walls[1].length"]
    areas = table.to_polars()["walls.area [m^2]"].to_list()
    assert areas[:3] == [approx([0.6, 0.4]), [], None]


@pytest.mark.parametrize("make", [list, pl.DataFrame, from_pandas])
def test_a_list_may_be_a_frame_and_one_may_hold_for_every_row(library, make):
    def checked(walls):
        columns = {"Q": np.array([900.0, 1100.0]), "walls": walls}
        return kitei.load(library).check_table("shop.floor", columns, UNITS).verdicts.tolist()

    assert checked(make(WALLS[0])) == ["pass", "fail"]
    assert checked([make(WALLS[3]), make(WALLS[0])]) == ["incomplete", "fail"]


@pytest.mark.parametrize("gap", [np.ma.masked, np.nan, Decimal("nan")])
@pytest.mark.parametrize("make", [dict, from_pandas])
def test_a_gap_is_neither_an_empty_list_nor_a_zero(library, make, gap):
    columns = {"Q": [0.0, 0.0], "walls": [gap, [{"t": 200.0, "length": gap}]]}
    assert kitei.load(library).check_table("shop.floor", make(columns), UNITS).counts == {"incomplete": 2}


def test_lists_in_a_parquet_file(check, tmp_path):
    pl.DataFrame(COLUMNS).write_parquet(tmp_path / "floors.parquet")
    checked = check((tmp_path / "floors.parquet").read_bytes(), "floors.parquet", "shop.floor", units=UNITS)
    assert verdicts(checked) == RIGHT


@pytest.mark.parametrize("parts", [1, 5])
def test_lists_in_a_dask_frame(library, parts):
    dask, dd = pytest.importorskip("dask"), pytest.importorskip("dask.dataframe")
    with dask.config.set({"dataframe.convert-string": False}):
        frame = dd.from_pandas(from_pandas(COLUMNS), npartitions=parts)
        results = kitei.load(library).check_table("shop.floor", frame, UNITS)
        assert results.compute(scheduler="synchronous")["verdict"].tolist() == RIGHT
