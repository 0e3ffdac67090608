"""What is measured from a model. The frame's bays are 7000 by 6000, and its storeys 3600."""

import re

from buildings import edited, model, reviewed, small, statuses, used

STOREY = "storey,weight [kN]\n1F,1000\n"
ROUTE_1 = {"route": "route_1", "Z": 1, "soil": "type_2", "h": "4 m"}


def areas(review):
    """Of the bearing walls along X and along Y, in mm²."""
    [storey] = [member for member in review.members if member.kind == "storey"]
    return [round(c.calculation.member.value("first.Aw")) for c in storey.group.checks if not c.shared]


def test_a_columns_height_is_to_the_soffit_of_the_shallower_girder():
    assert used(reviewed(small(changes={"2G2": {"D": 600}})), "1C1", "H") == {"3000 mm"}


def test_under_a_girder_of_unknown_depth_it_is_to_the_node_and_says_so():
    review = reviewed(small(changes={"2G2": {"D": 0}}))
    assert used(review, "1C1", "H") == {"3600 mm"}
    assert "safe side" in review.groups[0].checks[0].origins["H"].text.en


def test_a_column_runs_on_through_a_floor_that_does_not_hold_it():
    text = edited(model((1, 1), 2), r'<StbSlab [^>]*name="2S1".*?</StbSlab>', "")
    assert used(reviewed(text), "1C1", "H") == {"2850 mm"}
    without = edited(text, r'<StbGirder [^>]*name="2G2"[^>]*>', "")
    cantilevers = edited(text, r'(<StbSecBeam_RC id="\d+" name="2G2")', r'\1 isCanti="true"')
    for open_ in (without, cantilevers):
        assert used(reviewed(open_), "1C1", "H") == {"6450 mm"}


def test_a_slabs_span_is_between_the_faces_of_its_beams():
    assert used(reviewed(small()), "2S1", "lx") == {"3150 mm"}  # 3500 − 400/2 − 300/2


def test_two_slabs_with_no_beam_between_span_the_other_way():
    assert used(reviewed(edited(small(), r"<StbBeam [^>]*>", "")), "2S1", "lx") == {"5600 mm"}


def test_a_slab_with_no_beams_found_cannot_pass_on_its_outline():
    text = edited(small(), r"<Stb(Beam|Girder) [^>]*>|<StbWalls>.*</StbWalls>", "")
    assert statuses(reviewed(text), "bsl.slab.thickness") == {"incomplete"}
    assert used(reviewed(text, "mark,lx [mm]\n2S1,1000\n"), "2S1", "lx") == {"3500 mm"}


def test_walls_count_clear_of_columns_and_openings():
    assert areas(reviewed(small(), STOREY, **ROUTE_1)) == [
        2 * 200 * (7000 - 650 - 1800),
        2 * 200 * (6000 - 650),
    ]


def test_a_wall_that_is_slit_or_too_open_counts_for_nothing():
    slit = edited(small(), 'name="1EW1" id_section', 'name="1EW1" slit_bottom="30" id_section')
    open_ = edited(slit, 'length_Y="1200"', 'length_Y="2400"')  # √(1800 × 2400 / (7000 × 3600)) is 0.41
    assert areas(reviewed(open_, STOREY, **ROUTE_1)) == [0, 0]


def test_a_wall_that_is_written_twice_is_not_counted_twice():
    text = small()
    wall = re.search(r'<StbWall id="\d+"( name="1EW1".*?</StbWall>)', text, re.DOTALL)
    review = reviewed(text.replace(wall[0], f'{wall[0]}<StbWall id="900"{wall[1]}'), STOREY, **ROUTE_1)
    assert areas(review)[1] == 200 * (6000 - 650)
    assert any("#900" in remark.en for remark in review.remarks)


def test_a_wall_that_may_not_bear_leaves_its_storey_open():
    text = edited(small(), "WALL_SHEAR", "WALL_NORMAL")
    review = reviewed(text, STOREY, **ROUTE_1)
    assert statuses(review, "bsl.storey_areas.first.enough") == {"incomplete"}
    assert statuses(review, "bsl.wall.thickness") == {"pass"}  # held to the clauses meanwhile
    assert areas(reviewed(text, STOREY, "mark,bearing\n1EW1,yes\n1EW2,no\n", **ROUTE_1)) == [0, 2140000]


def test_an_opening_of_no_size_is_asked_for():
    review = reviewed(edited(small(), 'length_X="1800"', 'length_X="0"'), STOREY, **ROUTE_1)
    assert statuses(review, "bsl.storey_areas.first.enough") == {"incomplete"}
    assert "opening_width" in {need.name for need in review.needs}


def test_members_are_placed_on_the_grid():
    review = reviewed(small(angle=25))
    places = {(member.name, review.place(member)) for member in review.members}
    assert {("1C1", "X2 / Y1"), ("2G1", "X1–X2 / Y2"), ("2B1", "X1~X2 / Y1–Y2")} <= places


def test_a_girder_that_runs_out_to_a_free_end_holds_no_column():
    text = edited(small(), r'<StbGirder [^>]*name="2G2"[^>]*>|<StbSlabs>.*</StbSlabs>', "")
    tops = re.findall(r'<StbColumn [^>]*id_node_top="(\d+)"', text)
    section = re.search(r'name="2G1" id_section="(\d+)"', text)[1]
    girders = "".join(
        f'<StbGirder id="90{top}" name="CG" id_section="{section}" kind_structure="RC" '
        f'id_node_start="{top}" id_node_end="90{top}"/>'
        for top in tops
    )
    tips = "".join(f'<StbNode id="90{top}" X="3500" Y="-90000" Z="3600"/>' for top in tops)
    text = text.replace("</StbGirders>", f"{girders}</StbGirders>").replace(
        "</StbNodes>", f"{tips}</StbNodes>"
    )
    assert used(reviewed(text), "1C1", "H") == {"3600 mm"}


def test_a_walls_length_is_that_of_its_shortest_pier():
    assert used(reviewed(small()), "1EW2", "length") == {"2275 mm"}  # 2600 − 650/2
    review = reviewed(edited(small(), 'length_X="1800"', 'length_X="3700"'), wall_type="yes")
    assert statuses(review, "bsl.wall.wall_length", "1EW2") == {"fail"}  # 7000 − 2600 − 3700 − 325


def test_a_storey_whose_roof_is_not_listed_still_counts():
    text = edited(model((1, 1), 2), r'<StbStory id="3".*?</StbStory>', "")
    assert statuses(reviewed(text, STOREY, **ROUTE_1), "bsl.storey_areas.first.enough") == {"incomplete"}
