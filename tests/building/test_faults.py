"""A fault in a model is found where it is, however the model is written."""

import pytest

from buildings import EXAMPLE, SAMPLE_FAULTS, edited, findings, model, reviewed, small, statuses, used

VERSIONS = ("1", "2.0", "2.1")


def test_a_sound_frame_has_no_finding():
    assert reviewed(model()).findings == []


def test_the_sample_is_what_its_script_writes():
    assert (EXAMPLE / "sample.stb").read_text(encoding="utf-8") == model(changes=SAMPLE_FAULTS)


def test_the_samples_faults_are_found():
    found = {
        (f.mark, f.name): (len(f.members), f.text.en) for f in reviewed(model(changes=SAMPLE_FAULTS)).findings
    }
    assert {key: count for key, (count, _) in found.items()} == {
        ("1C3", "bar_ratio"): 2,
        ("2C2", "end_pitch"): 6,
        ("3B1", "cover_depth"): 6,
        ("4S1", "bar_pitch"): 12,
        ("2EW2", "opening_bars"): 2,
    }
    assert "0.7507 %" in found["1C3", "bar_ratio"][1]  # 12 × 506.7 / 900²


@pytest.mark.parametrize("version", VERSIONS)
@pytest.mark.parametrize(
    ("mark", "position", "change", "rule"),
    [
        ("2C2", "top", {"pitch": 125}, "end_pitch"),
        ("1C1", "bottom", {"face": 2}, "bar_ratio"),
        ("2G1", "start", {"pitch": 600}, "stirrup_pitch"),
        ("3G2", "centre", {"pitch": 600}, "stirrup_pitch"),
        ("2B1", "end", {"pitch": 450}, "stirrup_pitch"),
        ("2S1", "", {"t": 78}, "thickness"),
        ("1EW1", "", {"pitch": 500}, "bar_pitch"),
    ],
)
def test_a_fault_at_one_position_is_on_just_that_sections_members(version, mark, position, change, rule):
    review = reviewed(model((2, 1), 2, version, {f"{mark} {position}".strip(): change}))
    [finding] = [finding for finding in review.findings if finding.name == rule]
    of_the_mark = [member for member in review.members if member.name == mark]
    assert finding.members == of_the_mark == [m for m in review.members if m.verdict == "fail"]
    assert [place.position for place in finding.places] == [position]


@pytest.mark.parametrize(
    "options",
    [
        {"version": "1"},
        {"version": "2.1"},
        {"angle": 30},
        {"angle": 90},
        {"angle": 217.5, "version": "2.1"},
        {"shuffle": 1},
        {"shuffle": 2, "version": "1", "angle": 10},
        {"shuffle": 3, "version": "2.1", "angle": 300},
    ],
    ids=str,
)
def test_one_building_written_another_way_gets_the_same_findings(options):
    # Two of these rest on lengths that are measured, and the weight makes the walls' directions count.
    faults = SAMPLE_FAULTS | {"3C1": {"size": 185}, "2S1": {"t": 78}}
    storeys = "storey,weight [kN]\n1F,9000\n2F,9000\n3F,9000\n"
    facts = {"route": "route_1", "Z": 1, "soil": "type_2", "h": "11 m"}
    plain, other = (reviewed(model(changes=faults, **way), storeys, **facts) for way in ({}, options))
    assert {"slenderness", "thickness", "first.enough"} <= {finding.name for finding in plain.findings}
    assert findings(other) == findings(plain)
    assert other.counts == plain.counts


def test_every_member_is_checked_or_listed():
    steel = edited(small(), r'(name="2B1" id_section="\d+") kind_structure="RC"', r'\1 kind_structure="S"')
    data = reviewed(edited(steel, r'(name="2G2") id_section="\d+"', r'\1 id_section="99"'))
    left = {(member.kind, member.name): member.reason.en for member in data.not_checked}
    assert "steel" in left["beam", "2B1"] and "no StbSecBeam_RC '99'" in left["girder", "2G2"]
    assert ("footing", "F1") in left
    # 4 columns, 8 girders, a beam, 2 slabs, 4 walls and 4 footings; and the building.
    assert len(data.members) + len(data.not_checked) == 23 + 1


@pytest.mark.parametrize("nothing", ["0", "0.0", "", " "])
@pytest.mark.parametrize(
    ("attribute", "clause", "need"),
    [
        ("N_band_direction_X", "bsl.column.hoop_ratio", "legs_x"),
        ("pitch_band", "bsl.column.hoop_pitch", "pitch"),
        ("pitch_stirrup", "bsl.beam.stirrup_pitch", "pitch"),
        ("N_main_top_1st", "bsl.beam.doubly", "top_bars"),
        ("depth_cover_left", "bsl.beam.cover_depth", "cover"),
        ("D_band", "bsl.column.hoop_size", "hoop"),
    ],
)
def test_zero_or_empty_is_not_given(nothing, attribute, clause, need):
    review = reviewed(edited(small(), f'{attribute}="[^"]*"', f'{attribute}="{nothing}"'))
    assert statuses(review, clause) == {"incomplete"}
    assert [each.name for each in review.needs].count(need) == 1


def test_one_thin_cover_fails_though_another_is_unknown():
    thin = small(changes={"2G1": {"cover_left": 0, "cover_top": 25}})
    for facts in ({}, {"cover": "40 mm"}):
        assert statuses(reviewed(thin, **facts), "bsl.beam.cover_depth", "2G1") == {"fail"}


@pytest.mark.parametrize("unreadable", ["abc", "-5"])
def test_an_unreadable_cover_hides_no_thin_one(unreadable):
    text = small(
        changes={"2G1": {"cover_left": unreadable, "cover_top": 25}, "2G2": {"cover_left": unreadable}}
    )
    review = reviewed(text, cover="40 mm")
    assert statuses(review, "bsl.beam.cover_depth", "2G1") == {"fail"}
    assert statuses(review, "bsl.beam.cover_depth", "2G2") == {"incomplete"}
    assert any(f.status == "invalid" and "@depth_cover_left" in f.text.en for f in review.findings)
    mended = reviewed(text, "mark,cover [mm]\n2G1,40\n2G2,40\n")
    assert statuses(mended, "bsl.beam.cover_depth", "2G1") == {"fail"}
    assert statuses(mended, "bsl.beam.cover_depth", "2G2") == {"pass"}


@pytest.mark.parametrize(("centre", "status"), [(50, "fail"), (90, "incomplete")])
def test_the_bars_centre_can_fail_the_cover_but_not_pass_it(centre, status):
    text = edited(small(), r'depth_cover_(\w+_[XY])="40"', rf'center_\1="{centre}"')
    assert statuses(reviewed(text), "bsl.column.cover_depth") == {status}  # 50 − 25/2 − 13 is under 30


def test_a_foundation_slab_needs_a_footings_cover():
    text = small(changes={"2S1": {"cover": 50}})
    assert "bsl.footing_cover.cover_depth" not in {clause.key for clause in reviewed(text).clauses}
    mat = edited(text, 'kind_slab="NORMAL" isFoundation="false"', 'kind_slab="NORMAL" isFoundation="true"')
    assert statuses(reviewed(mat), "bsl.footing_cover.cover_depth") == {"fail"}


def test_a_total_that_the_faces_do_not_hold_is_not_believed():
    review = reviewed(edited(small(), 'N_main_total="12"', 'N_main_total="20"'))
    assert used(review, "1C1", "main") == {"12-D25"}
    [origin] = {check.origins["main"] for check in review.groups[0].checks}
    assert origin.safe_side and "total is given as 20" in origin.text.en


def test_each_input_traces_to_its_attribute():
    text = small()
    column = next(member for member in reviewed(text).members if member.kind == "column")
    origins = column.group.checks[0].origins
    for name, attribute in {"Dx": "width_X", "pitch": "pitch_band", "legs_y": "N_band_direction_Y"}.items():
        line = text.splitlines()[origins[name].line - 1]
        assert origins[name].attribute == attribute
        assert f"<{origins[name].element} " in line and f' {attribute}="' in line
    assert (origins["H"].source, origins["route"].source) == ("geometry", "project")


def test_bars_on_only_two_sides_do_not_surround_an_opening():
    text = edited(small(), r'(<StbSecBarWall_RC_Open pos="HORIZONTAL" D="D16") N="2"', r'\1 N="0"')
    assert statuses(reviewed(text), "bsl.wall.opening_bars", "1EW2") == {"incomplete"}


def test_an_openings_own_bars_overrule_its_walls():
    bars = "".join(
        f'<StbSecBarOpen_RC_Wall pos="{way}" D="D10" N="2"/>' for way in ("VERTICAL", "HORIZONTAL")
    )
    own = rf"\1><StbSecBarArrangementOpen_RC>{bars}</StbSecBarArrangementOpen_RC></StbSecOpen_RC>"
    text = edited(small(version="2.1"), r"(<StbSecOpen_RC [^>]*) />", own)
    assert statuses(reviewed(text), "bsl.wall.opening_bars", "1EW2") == {"fail"}


@pytest.mark.parametrize(
    ("version", "attribute", "Fc"), [("2.0", "strength_concrete", 24), ("1", "concrete_strength", 21)]
)
def test_a_columns_concrete_is_its_top_storeys_or_in_1_x_the_weaker(version, attribute, Fc):
    review = reviewed(small(version=version).replace('name="1F"', f'name="1F" {attribute}="FC21"'))
    strengths = {
        member.name: member.group.first_facts["Fc"].number for member in review.members if member.element
    }
    assert (strengths["1C1"], strengths["1FG1"], strengths["2G1"]) == (Fc, 21, 24)


def test_a_walls_own_edge_bars_stand():
    bar = '<StbSecBarWall_RC_Edge pos="VERTICAL_START" D="D10" N="2"/>'
    text = small().replace("</StbSecBarArrangementWall_RC>", f"{bar}</StbSecBarArrangementWall_RC>")
    assert statuses(reviewed(text, wall_type="yes", edge_bar="D13"), "bsl.wall.edge_bars") == {"fail"}


def test_a_wall_under_earth_pressure_touches_soil():
    text = small(changes={"1EW1": {"cover": 30}}).replace("<StbWall ", '<StbWall isPress="true" ')
    assert statuses(reviewed(text, earth="no"), "bsl.wall.cover_depth", "1EW1") == {"fail"}
