"""The warnings of the provisions that take a building's model."""

import pytest

import kitei

GIRDER = {"member": "beam", "term": "long", "place": "end", "N": "0 kN"}


@pytest.mark.parametrize(
    ("provision", "inputs", "warnings"),
    [
        ("as_modelled", {"floors": 1, "frame_height": "4 m", "small": "yes", "single_storey": "yes"}, []),
        ("as_modelled", {"floors": 1, "frame_height": "4.01 m", "small": "yes"}, ["low_enough"]),
        ("as_modelled", {"floors": 2, "frame_height": "7 m", "single_storey": "yes"}, ["one_storey"]),
        ("as_modelled", {"frame_height": "7 m", "h": "5 m"}, []),
        ("as_modelled", {"frame_height": "7 m", "h": "4.99 m"}, ["tall_enough"]),
        ("member_forces", GIRDER | {"M": "-1 kN*m"}, []),
        ("member_forces", GIRDER | {"M": "1 kN*m"}, ["hogging"]),
        ("member_forces", GIRDER | {"M": "1 kN*m", "place": "centre"}, []),
        ("member_forces", GIRDER | {"M": "1 kN*m", "term": "short"}, []),
        ("member_forces", {"member": "column", "term": "long", "N": "-1 kN"}, ["compressed"]),
        ("member_forces", {"member": "column", "term": "short", "N": "-1 kN"}, []),
    ],
)
def test_what_is_at_odds_is_warned_of(provision, inputs, warnings):
    assert kitei.check(f"bsl.{provision}", inputs).to_dict()["warnings"] == warnings
