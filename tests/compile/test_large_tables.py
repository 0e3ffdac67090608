"""Tables long enough to be lowered, as users give them."""

import numpy as np
import polars as pl
import pytest

import kitei
from kitei.api.table import check_table
from kitei.compile.members import FEWEST_LOWERED
from kitei.evaluate.many.distinct import numbered
from members import FRAMES

SIZE = FEWEST_LOWERED
UNITS = {"b": "mm", "h": "m", "pitch": "mm"}
ODD_ROWS = {
    1: ({"b": 200.0}, "fail"),
    3: ({"b": None}, "incomplete"),
    5: ({"b": -1.0}, "invalid"),
    7: ({"b": np.inf}, "invalid"),
    9: ({"b": 1e25}, "pass"),
    11: ({"tied": None}, "incomplete"),
    13: ({"tied": "いいえ"}, "fail"),
    15: ({"tied": "perhaps"}, "invalid"),
    17: ({"tied": " ", "route": "詳細"}, "pass"),
    SIZE - 1: ({"bearing": False}, "not_applicable"),
}
WAYS = {
    "polars": lambda frame: frame,
    "polars with categories": lambda frame: frame.with_columns(pl.col(pl.String).cast(pl.Categorical)),
    "pandas": lambda frame: frame.to_pandas(),
    "pandas with objects": lambda frame: frame.to_pandas().astype({"tied": object, "route": "category"}),
    "series of polars": lambda frame: frame.to_dict(),
    "series of pandas": lambda frame: dict(frame.to_pandas().items()),
    "NumPy's strings": lambda frame: {
        c.name: c.fill_null("").to_numpy().astype(str) if c.dtype == pl.String else c.to_numpy()
        for c in frame
    },
}


@pytest.fixture(scope="module")
def frames():
    return kitei.load(FRAMES)


@pytest.mark.parametrize("way", WAYS)
def test_a_row_too_rare_for_any_sample_gets_its_own_verdict(frames, way):
    usual = {"b": 300.0, "h": 5, "pitch": 100.0, "route": "simple", "tied": "yes", "bearing": True}
    frame = pl.DataFrame([usual | ODD_ROWS.get(row, ({},))[0] for row in range(SIZE)])
    table = frames.check_table("frames.column", WAYS[way](frame), UNITS)
    assert list(table.verdicts) == [ODD_ROWS.get(row, (0, "pass"))[1] for row in range(SIZE)]
    assert table["detailed"][[0, 17, SIZE - 1]].tolist() == ["yes", "no", None]
    assert table.to_polars()["missing"][11] == "tied"


@pytest.mark.parametrize("storeys", [3, 14])
def test_the_order_of_the_items_changes_no_bit(frames, storeys):
    weights = np.random.default_rng(1).uniform(1, 300, (FEWEST_LOWERED, storeys))
    items = [
        pl.struct(level=pl.lit(level + 1), weight=pl.col(f"column_{level}"), strength=pl.lit(200.0))
        for level in range(storeys)
    ]
    units = {"storeys.weight": "tf", "storeys.strength": "tf"}
    up, down = (
        frames.check_table("frames.tower", pl.DataFrame(weights).select(storeys=pl.concat_list(order)), units)
        for order in (items, items[::-1])
    )
    assert up["W"].m.tolist() == down["W"].m.tolist()
    shears = 0.2 * weights[:, ::-1].cumsum(axis=1)
    assert np.allclose(down["storeys.Q"].m_as("tf"), shears.ravel(), rtol=1e-12)
    assert ((up.verdicts == "pass") == (shears[:, -1] <= 200)).all()


def test_an_overflow_is_not_hidden_by_what_follows(written):
    provision = written(
        "input a : number > 0\ninput b : number\nrule r : min((a / b) ^ 8 * (a / b) ^ 8, 1) <= 2"
    )
    members = {1.0: "pass", 0.0: "out_of_scope", 1e-19: "pass", 1e-25: "out_of_scope"}
    assert {b: provision.bind()(a=1.0, b=b).verdict for b in members} == members
    table = check_table(provision._provision, {"a": 1.0, "b": np.resize(list(members), SIZE)})
    assert list(table.verdicts[:4]) == list(members.values())


@pytest.mark.parametrize("distinct", [1, 3, 40, 3_000])
def test_words_are_numbered_even_if_their_hashes_begin_alike(distinct):
    random = np.random.default_rng(distinct)
    hashes = random.integers(2**52, size=distinct, dtype=np.uint64)[random.integers(distinct, size=100_000)]
    hashes[12_345] = 7
    codes, rows = numbered(hashes)
    assert (hashes[rows][codes] == hashes).all()
    assert len(rows) == len(set(hashes.tolist()))


def test_a_rare_negative_number_is_not_taken_for_a_positive_one(written):
    provision = written("input x : number\nrule r : abs(x) <= 1")._provision
    x = np.full(SIZE, 0.5)
    x[1], x[3] = -2, -0.5
    assert list(check_table(provision, {"x": x}).verdicts[:4]) == ["pass", "fail", "pass", "pass"]
