"""What a reviewer adds to a model: facts, storeys and forces."""

import math

import pytest

import kitei
from buildings import EXAMPLE, edited, model, reviewed, small, statuses, used
from kitei import InputError
from kitei.schedule.read.source import Upload

NO_PITCH = edited(model((1, 1), 2), r'pitch_stirrup="\d+"', 'pitch_stirrup="0"')
SEISMIC = {"Z": 0.9, "soil": "type_2", "h": "7.5 m"}
FORCES = "mark,case,M [kN*m],Q [kN]\n"
STEEL, SHEAR = "bsl.member_forces.stress.steel", "bsl.member_forces.shear.strength"


def refusal(*tables, text=None, **facts):
    with pytest.raises(InputError) as raised:
        reviewed(text or small(), *tables, **facts)
    return str(raised.value)


def test_the_narrowest_fact_holds():
    table = "kind,storey,mark,id,pitch [mm]\ngirder,,,,110\n,RF,,,120\n,,3G1,,＠130\ngirder,,,1,140\n"
    review = reviewed(NO_PITCH, table, pitch="100 mm")
    pitches = {mark: used(review, mark, "pitch") for mark in ("2B1", "2G1", "3G2", "3G1", "1FG1")}
    assert pitches == {
        "2B1": {"100 mm"},
        "2G1": {"110 mm"},
        "3G2": {"120 mm"},
        "3G1": {"130 mm"},
        "1FG1": {"110 mm", "140 mm"},
    }


def test_what_the_model_states_stands_and_that_is_said():
    review = reviewed(
        small(changes={"1C1": {"pitch": 200}}), "mark,pitch [mm],openings\n1C1,100,\n1EW2,,no\n"
    )
    assert statuses(review, "bsl.column.hoop_pitch") == {"fail"}
    assert used(review, "1EW2", "openings") == {"yes"}
    assert [remark.en.partition(": ")[0] for remark in review.remarks] == ["t1.csv, row 2", "t1.csv, row 3"]


def test_a_measured_length_gives_way_only_to_a_fact_about_its_member():
    assert used(reviewed(small(), H="2000 mm"), "1C1", "H") == {"2850 mm"}
    review = reviewed(small(), "mark,H [m]\n1C1,2\n")
    assert used(review, "1C1", "H") == {"2 m"}
    assert "in place of the value from the model" in review.remarks[0].en


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("mark,earth\n2S9,no\n", "row 2: No member of the model has mark = '2S9'"),
        ("storey,mark,earth\n1F,2S1,no\n", "There is one with"),
        ("kind,id,earth\nslab,999,no\n", "No member"),
        ("storey,weight [kN]\n5F,100\n", "The storeys are 1F, RF"),
        ("storey,weight [kN]\nRF,100\n", "the floor that it stands on"),
        ("mark,position,M [kN*m]\n2G1,top,100\n", "No member"),
        ("mark,eart\n2S1,no\n", "earth"),
        ("storey,weight [kN]\n1F,n/a\n", "row 2: weight: 'n/a' is not a number"),
        ("mark,direction,case,M [kN*m]\n2G1,X,short,1\n", "A girder's M has no direction"),
        ("kind,id,grid,M [kN*m]\ngirder,1,X1–X2 / Y2,1\n", "stands at 'X1–X2 / Y1'"),
        ("mark,grid,M [kN*m]\n2G1,X1–X2 / Y2,1\n", "chooses no member"),
        ("mark,cover\n2S1,30\n", "needs a unit"),
        ("mark,route\n2S1,route_3\n", "whole building"),
        ("mark,earth\n2S1,no\n2S1,yes\n", "row 2"),
        ("mark,earth\n,no\n", "names no member"),
        ("mark,case,term,M [kN*m]\n2G1,long,short,1\n", "the case is named 'long'"),
        ("kind,id,mark,earth\ngirder,1,,no\ngirder,1,1FG1,yes\n", "row 2"),
    ],
)
def test_a_row_that_is_wrong_is_an_error(table, words):
    assert words in refusal(table)


def test_every_bad_row_is_reported_at_once():
    message = refusal("mark,earth\nA,no\n2S1,perhaps\nB,no\n")
    assert all(f"row {row}" in message for row in (2, 3, 4))


def test_without_a_route_no_provision_assumes_one():
    review = reviewed(small(), route=None, h="25 m")
    assert review.findings == []
    assert statuses(review, "notice_593.height.low") == {"incomplete"}
    assert [need.name for need in review.needs].count("route") == 1


@pytest.mark.parametrize("facts", [{"single_storey": "yes"}, {"small": "yes"}, {"h": "4 m"}], ids=str)
def test_a_fact_at_odds_with_the_model_is_pointed_out(facts):
    [finding] = reviewed(model((1, 1), 2), **facts).findings
    assert (finding.status, finding.kind) == ("warning", "building")


def test_the_seismic_force_comes_from_the_storeys_weights():
    review = reviewed(model((1, 1), 2), "storey,weight [kN]\n2F,1000\n1F,3000\n", **SEISMIC)
    Ai = 1 + (1 / math.sqrt(0.25) - 0.25) * 2 * 0.15 / (1 + 3 * 0.15)
    [shear] = [each.by_storey for each in review.storey_values if each.step.short_name == "Q"]
    assert shear == pytest.approx({"1F": 0.9 * 0.2 * 4000e3, "2F": 0.9 * 0.2 * Ai * 1000e3})
    assert used(review, "1F", "W") == {"4000 kN"}


def test_a_storey_with_no_weight_leaves_those_below_it_open():
    review = reviewed(model((1, 1), 2), "storey,weight [kN]\n1F,10\n", route="route_1", **SEISMIC)
    assert statuses(review, "bsl.storey_areas.first.enough") == {"incomplete"}
    [need] = [need for need in review.needs if need.name == "weight"]
    assert [member.name for member in need.members] == ["2F"]


def test_a_basement_is_left_out_of_the_storeys_above_ground():
    text = edited(
        model((1, 1), 2), 'name="1F" height="0" kind="GENERAL"', 'name="1F" height="0" kind="BASEMENT"'
    )
    review = reviewed(text, "storey,weight [kN]\n2F,1000\n", route="route_1", **SEISMIC)
    assert used(review, "2F", "Ai") == {"1"}
    assert [m.name for each in review.not_made for m in each.members] == ["1F"]


def test_route_2_keeps_to_one_item_on_every_storey():
    weights = "storey,weight [kN]\n1F,10\n"
    assert statuses(reviewed(small(), weights, **SEISMIC), "bsl.storey_areas.second.enough") == {"incomplete"}
    assert "either" in refusal(weights, method="either")


def test_a_soft_storey_is_found_in_its_direction():
    table = "階,層間変位 X [mm],層間変位（Y方向） [mm],e [m],re [m]\n2F,2,2,0,5\n1F,2,6,0,5\n"
    review = reviewed(model((1, 1), 2), table)
    [finding] = review.findings
    assert (finding.mark, finding.name, finding.where.en) == ("1F", "stiffness", "direction Y")
    assert "0.5 <" in finding.text.en  # 600 / ((600 + 1800) / 2)
    assert {m.name: m.verdict for m in review.members if m.kind == "storey"} == {"1F": "fail", "2F": "pass"}


def test_a_storey_that_meets_its_clauses_passes():
    review = reviewed(small(), "storey,weight [kN]\n1F,10\n", route="route_1", **SEISMIC)
    assert [m.verdict for m in review.members if m.kind == "storey"] == ["pass"]


@pytest.mark.parametrize(("Q", "status"), [(202, "pass"), (203, "fail")])
def test_a_girders_shear(Q, status):
    # d = 750 − 40 − 13 − 12.5, and Qa = 400 × 7/8 × 684.5 × (0.73 + 97.5 × (0.31675 % − 0.2 %)) = 202.2 kN.
    review = reviewed(small(), FORCES + f"2G1,long,0,{Q}\n2G1,short,0,0\n", n=15)
    assert statuses(review, SHEAR, "2G1") == {status}
    assert statuses(review, SHEAR, "2G2") == {"incomplete"}


def test_the_worst_case_and_position_is_named():
    table = "mark,position,case,M [kN*m],Q [kN]\n2G1,,長期,-1,0\n"
    table += "2G1,,短期 X正,-1,0\n2G1,,短期 X負,-1,0\n2G1,終端,短期 X負,-600,0\n"
    review = reviewed(small(), table, n=15)
    assert {(f.mark, f.where.en) for f in review.findings} == {("2G1", "end, 短期 X負")}


@pytest.mark.parametrize(
    "table",
    [
        FORCES + "2G1,short,-1,1\n",
        "mark,term,M [kN*m],Q [kN]\n2G1,short,-1,1\n",
        "mark,case,term,M [kN*m],Q [kN]\n2G1,,short,-1,1\n2G1,G+P,,-1,1\n",
        FORCES + "2G1,longitudinal,-1,1\n2G1,short,-1,1\n",
        FORCES + "2G1,long,-1,1\n2G1,short,-1,1\n2G1,,-900,900\n",
        FORCES + "2G1,long,-1,1\n2G1,short,-1,1\n2G1,short 2,,1\n",
        "mark,position,case,M [kN*m],Q [kN]\n2G1,start,long,-1,1\n2G1,,short,-1,1\n",
    ],
)
def test_forces_that_leave_a_case_or_a_position_open_never_pass(table):
    review = reviewed(small(), table, n=15)
    assert "pass" not in {member.verdict for member in review.members if member.name == "2G1"}


def test_a_columns_directions_have_their_own_sizes():
    text = edited(small(), 'width_Y="650"', 'width_Y="500"')
    table = "mark,direction,case,N [kN],M [kN*m],Q [kN]\n1C1,X,long,500,10,10\n"
    [check] = [c for c in reviewed(text, table).groups[0].checks if c.where == ("top", "x", "long")]
    assert [check.calculation.member.value(name) for name in ("D", "b")] == [650, 500]


def test_a_moment_of_the_unusual_sign_is_pointed_out():
    [finding] = reviewed(small(), FORCES + "2G1,long,50,1\n", n=15).findings
    assert (finding.status, finding.where.en) == ("warning", "start, long; end, long")


def test_the_sample_project_is_reviewed():
    data = kitei.check_building(EXAMPLE / "project.toml").to_dict()
    assert len(data["findings"]) == 5
    assert {need["name"] for need in data["needs"]} == {"F28", "lightweight"}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[building]\nroute = 'route_2'", "needs 'model'"),
        ("model = 'm.stb'\ntable = 'a.csv'", "tables"),
        ("model = 'none.stb'", "none.stb"),
        ("model = 'm.stb'\n[[facts]]\nmark = 'Z'\nearth = 'no'", "facts 1: No member"),
        ("model = 'm.stb'\n[building]\nrout = 'route_2'", "route"),
        ("model = 'm.stb'\n[[facts]]\nmark = 1.5", "must be text"),
    ],
)
def test_a_bad_project_file(tmp_path, text, words):
    (tmp_path / "m.stb").write_text(small())
    (tmp_path / "p.toml").write_text(text)
    with pytest.raises(InputError, match=words):
        kitei.check_building(tmp_path / "p.toml")


@pytest.mark.parametrize(
    "table",
    [
        "階,重量 [tf]\n1F,100\n",
        "地震用重量の表\n\n階,重量\n,(tf)\n１Ｆ,１００\n".encode("cp932"),
        "storey;weight\n;[kN]\n1f;980,665\n;\n1F;980,6650\n",
        "storey\tweight\tnote\r\n1F\t100 tf\tfrom the analysis\r\n".encode("utf-16"),
    ],
)
def test_a_table_as_people_save_it(table):
    review = reviewed(small(), table if isinstance(table, str) else Upload("t.csv", table), **SEISMIC)
    assert used(review, "1F", "W") == {"980.665 kN"}


def test_a_clause_is_cited_with_the_text_that_it_is_in():
    review = reviewed(small(), "storey,weight [kN]\n1F,10\n", route="route_1", **SEISMIC)
    cited = {clause.cited.en for clause in review.clauses}
    assert {"Art. 77(4)", "Notice 593 item (2)"} <= cited
    assert not any(text.startswith("Notice 593 Order") for text in cited)


def test_a_frame_with_a_steel_storey_is_not_taken_for_concrete():
    text = edited(
        model((1, 1), 2), r'(name="2(C1|EW.)" id_section="\d+") kind_structure="RC"', r'\1 kind_structure="S"'
    )
    review = reviewed(text, "storey,weight [kN]\n1F,1000\n2F,1000\n", route="route_1", **SEISMIC)
    assert {"bsl.seismic", "notice_593.height"} <= {each.provision for each in review.not_made}
    assert statuses(review, "bsl.storey_areas.first.enough") == {"incomplete"}
    assert {"W", "Ai"} <= {need.name for need in review.needs}


@pytest.mark.parametrize(("weight", "directions"), [(300, 2), (320, 1), (331, 0)])
def test_a_storey_lighter_than_its_own_columns_and_walls_is_pointed_out(weight, directions):
    # 24 × 3.6 × (4 × 0.65² + 2 × 0.2 × l) is 303.3 kN for the 4.55 m along X, and 330.9 kN for 5.35 m.
    review = reviewed(small(), f"storey,weight [kN]\n1F,{weight}\n", route="route_1", **SEISMIC)
    assert sum(len(f.places) for f in review.findings if f.name == "heavy_enough") == directions
