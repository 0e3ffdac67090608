import pytest

import kitei


@pytest.mark.parametrize(
    ("provision", "ratio"),
    [
        ("aij.allowable_shear", "pw"),
        ("notice_594.beam_shear", "pt"),
        ("notice_594.beam_shear", "pw"),
        ("notice_594.wall_shear", "ps"),
        ("notice_1026.bearing_wall", "pv"),
        ("notice_1026.bearing_wall", "ph"),
        ("notice_1026.wall_beam", "pw"),
        ("notice_1792.column_rank", "pt"),
    ],
)
def test_a_ratio_of_bars_warns_up_to_the_whole_section_and_is_refused_past_it(library, provision, ratio):
    assert ratio in library.check(provision, {ratio: "100 %"}).to_dict()["warnings"]
    with pytest.raises(kitei.InputError, match=ratio):
        library.check(provision, {ratio: "101 %"})
