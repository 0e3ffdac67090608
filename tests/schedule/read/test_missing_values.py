"""What a library calls missing is not given, in any kind of column. It is never zero."""

from decimal import Decimal

import numpy as np
import pint
import polars as pl
import pytest

import kitei

pd = pytest.importorskip("pandas")
pa = pytest.importorskip("pyarrow")
da, dd = pytest.importorskip("dask.array"), pytest.importorskip("dask.dataframe")

SECTION = {"b": "300 mm", "d": "500 mm", "sigma_B": "30 MPa"}  # V = 45 kN
GAPS = [
    None, float("nan"), np.float32("nan"), np.ma.masked, np.ma.array(0.0, mask=True), pd.NA, pd.NaT,
    np.datetime64("NaT"), Decimal("NaN"), Decimal("sNaN"), pa.scalar(None, pa.float64()),
    pint.Quantity(float("nan"), "kN"),
]  # fmt: skip
MASK = [False, True]
COLUMNS = [
    np.ma.array([50.0, 0], mask=MASK), np.ma.array([50, 0], mask=MASK), np.ma.array(["50", "0"], mask=MASK),
    np.ma.array([50, 0], object, mask=MASK), pint.Quantity(np.ma.array([50.0, 0], mask=MASK), "kN"),
    *(pd.Series([50, None], dtype=kind) for kind in ("Int64", "Float32", "category", "int64[pyarrow]")),
    pd.Series(["50", None], dtype="string"), pd.Series([50, np.nan], dtype="Sparse[float]"),
    pl.Series([50, None]), pl.Series(["50", None], dtype=pl.Categorical), pl.Series([Decimal(50), None]),
    da.from_array(np.ma.array([50.0, 0], mask=MASK), chunks=1, asarray=False),
    pa.array([50, None]), pa.array([50.0, None]),
    pa.chunked_array([pa.array([50, None]).dictionary_encode()]),
]  # fmt: skip


@pytest.fixture(scope="module")
def verdicts(library):
    loaded = kitei.load(library)
    return lambda table: loaded.check_table("shop.beam", table, units={"Q": "kN"}).verdicts.tolist()


@pytest.mark.parametrize("gap", GAPS, ids=repr)
def test_a_gap_in_a_list_a_frame_or_for_every_row(verdicts, gap):
    cells = np.fromiter([50, gap], object)
    objects = pl.Series([50, gap], dtype=pl.Object)
    for table in (
        SECTION | {"Q": [50, gap]},
        SECTION | {"Q": cells},
        pd.DataFrame(SECTION | {"Q": pd.Series(cells, dtype=object)}),
        pl.DataFrame(SECTION | {"Q": objects}),
    ):
        assert verdicts(table) == ["fail", "computed"]
    assert verdicts(SECTION | {"Q": gap}) == ["computed"]


@pytest.mark.parametrize("column", COLUMNS, ids=lambda column: type(column).__name__)
def test_a_gap_in_a_typed_column(verdicts, column):
    assert verdicts(SECTION | {"Q": column}) == ["fail", "computed"]
    if isinstance(column, pd.Series | pl.Series):
        frame = pd.DataFrame if isinstance(column, pd.Series) else pl.DataFrame
        assert verdicts(frame(SECTION | {"Q": column})) == ["fail", "computed"]


def test_an_arrow_table(verdicts):
    table = pa.table({name: [value] * 2 for name, value in SECTION.items()} | {"Q": [50, None]})
    assert verdicts(table) == ["fail", "computed"]


@pytest.mark.parametrize("ids", [["A", float("nan")], np.ma.array(["A", "B"], mask=MASK), ["A", pd.NA]])
def test_a_missing_id_is_no_id(library, ids):
    table = kitei.load(library).check_table("shop.beam", SECTION | {"id": ids, "Q": ["1 kN"] * 2})
    assert table.to_polars()["id"].to_list() == ["A", None]


@pytest.mark.parametrize("parts", [1, 2, 4])
def test_a_dask_frame_gives_the_same_however_it_is_split(library, parts):
    frame = pd.DataFrame(SECTION | {"Q": ["40 kN", "50 kN", "40", "50"]})
    results = kitei.load(library).check_table("shop.beam", dd.from_pandas(frame, npartitions=parts))
    found = results.compute(scheduler="synchronous")
    assert found["verdict"].tolist() == ["pass", "fail", "invalid", "invalid"]
    assert found["message"][3] == "'Q': The number needs a unit, such as kN."
