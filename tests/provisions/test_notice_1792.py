import pytest

# Ds in hundredths, for frames A to D: the walls carry up to 0.3, up to 0.7, and more.
DS = {
    "A": ["30 35 40 45", "35 40 45 50", "40 45 45 55"],
    "B": ["35 35 40 45", "40 40 45 50", "45 45 50 55"],
    "C": ["35 35 40 45", "40 45 45 50", "50 50 50 55"],
    "D": ["40 40 45 45", "45 50 50 50", "55 55 55 55"],
}
SHARES = [(0.001, 0.3), (0.301, 0.7), (0.701, 1)]


def row(library, **storey):
    results = (library.check("notice_1792.structural_factor", storey | {"frame_group": f}) for f in "ABCD")
    return " ".join(f"{100 * result['Ds'].m:.4g}" for result in results)


def test_ds_of_a_bare_frame(library):
    assert row(library, beta_u=0) == "30 35 40 45"


@pytest.mark.parametrize("walls", DS)
def test_every_cell_of_ds_at_both_ends_of_its_band(library, walls):
    for expected, ends in zip(DS[walls], SHARES, strict=True):
        assert {row(library, wall_group=walls, beta_u=share) for share in ends} == {expected}
