import pytest
from pytest import approx

from kitei.errors import InputError
from kitei.schedule.options import Extra
from kitei.units.unit import parse_unit
from schedule.schedules import (
    CLEAN,
    HEADER,
    account,
    assert_as_clean,
    problems,
    strengths,
    verdicts,
    warnings,
)


@pytest.mark.parametrize(
    "heading",
    ["σ_B [MPa]", "σB (N/mm2)", "Fc（Ｎ／ｍｍ²）", "FC [MPa]", "Material strength [MPa]",
     "材料強度 σB【MPa】", "材料強度Fc(N/㎟)", "Material strength (Fc) [MPa]",
     "sigma_B_MPa", "Fc / MPa", '"Fc\nN/mm2"', "Sigma B in MPa"],
)  # fmt: skip
def test_ways_to_head_a_column(check, heading):
    checked = check(CLEAN.replace("sigma_B [MPa]", heading))
    assert_as_clean(checked)
    assert not warnings(checked)


def test_d_and_capital_d_differ(check):
    checked = check("id,D [mm],d [mm]\nG1,600,540\n", provision="shop.section")
    assert checked.members.values("cover").tolist() == approx([60])
    with pytest.raises(InputError, match="D is given by column B 'D \\[mm\\]' and by column C"):
        check("ID,D [mm],D [mm]\nG1,600,540\n", provision="shop.section")


def test_capital_d_is_not_taken_for_a_missing_d(check):
    checked = check(CLEAN.replace(",d [", ",D ["))
    assert set(verdicts(checked)) == {"incomplete"}
    assert "looks like the input d" in warnings(checked)


def test_a_header_all_in_capitals_is_read_with_a_warning(check):
    checked = check(CLEAN.upper())
    assert_as_clean(checked)
    assert "column C 'D [MM]': It was read as d" in warnings(checked)


@pytest.mark.parametrize(
    "heading", ["ratoi [%]", "steel ratios [%]", "ratio (hoops) [%]", "ratio2 [%]", "引張鉄筋比 [%]"]
)
def test_a_mistyped_column_never_falls_back_in_silence(check, heading):
    checked = check(CLEAN.replace("ratio [%]", heading))
    assert "looks like the input ratio" in warnings(checked)
    assert "at the default: ratio" in account(checked)


def test_other_columns_are_carried_and_only_one_with_no_heading_draws_a_warning(check):
    checked = check(f"{HEADER},備考,,floor\nG1,300,500,30,1.5,60,①参照,x,007\n")
    assert checked.cells.select(checked.carried).to_dicts() == [
        {"備考": "①参照", "column H": "x", "floor": "007"}
    ]
    assert warnings(checked) == "Filled but under no heading, so not read: H."


def test_a_column_that_replaces_a_result_is_pointed_out(check):
    checked = check(f"{HEADER},V [kN]\nG1,300,500,30,1.5,100,120\n")
    assert verdicts(checked) == ["pass"]
    assert "instead of calculating it" in warnings(checked)


def test_map_and_unit_settle_the_rest(check):
    text = "no,name,B,depth,fck,rho,Q\n1,G1,30,0.5,30,0.015,60\n"
    checked = check(
        text,
        mapping={"B": "b", "depth": "d", "fck": "sigma_B", "rho": "ratio", "no": "id"},
        units={"b": "cm", "depth": "m", "sigma_B": "MPa", "rho": "1", "Q": "kN"},
    )
    assert (checked.ids.to_list(), strengths(checked)) == (["1"], approx([67.5]))


def test_repeated_headings_are_chosen_by_letter(check):
    text = f"{HEADER},Q [kN]\nG1,300,500,30,1.5,60,70\n"
    with pytest.raises(InputError, match="--map @F=Q"):
        check(text)
    assert verdicts(check(text, mapping={"@F": "Q"})) == ["pass"]
    assert verdicts(check(text, mapping={"@G": "Q"})) == ["fail"]
    assert verdicts(check(text, mapping={"Q": ""})) == ["computed"]


@pytest.mark.parametrize(
    ("old", "new", "options", "message"),
    [
        ("b [mm]", "b", {}, "column B 'b': Its numbers have no unit"),
        ("ratio [%]", "ratio", {}, "--unit ratio=1"),
        ("ratio [%]", "ratio [-]", {"units": {"ratio": "mm"}}, "'mm' measures length"),
        ("b [mm]", "b [kN]", {}, "Expected length"),
        ("Q [kN]", "Q (ton)", {}, "A ton has several sizes"),
        ("", "", {"units": {"b": "cm"}}, "both 'cm' and 'mm'"),
        ("", "", {"units": {"bb": "cm"}}, "no input or column 'bb'"),
        ("", "", {"mapping": {"rati": "ratio"}}, "no column 'rati'"),
        ("", "", {"mapping": {"b": "sigmaB"}}, "Did you mean 'sigma_B'"),
        ("", "", {"given": {"positon": "top"}}, "Did you mean 'position'"),
        ("", "", {"given": {"Q": "12"}}, "Q"),
        ("", "", {"sheet": "1F"}, "not a workbook"),
    ],
)
def test_what_is_in_doubt_is_refused(check, old, new, options, message):
    with pytest.raises(InputError) as raised:
        check(CLEAN.replace(old, new), **options)
    assert message in raised.value.message()
    assert raised.value.message("ja") != raised.value.message()


def test_a_cells_own_unit_wins(check):
    assert_as_clean(check(CLEAN.replace("500", "50 cm").replace(",24,", ",σB24,")))


def test_a_value_for_every_member(check):
    assert strengths(check(CLEAN, given={"position": "上端"}))[:2] == approx([54, 38.4])
    checked = check(CLEAN, given={"Q": "40 kN"})
    assert verdicts(checked)[:2] == ["pass", "pass"]
    assert "column F 'Q [kN]': It was not used" in warnings(checked)


@pytest.mark.parametrize("typed", ["abc", "nan", "inf", "1e999", "-5", "#REF!", "3 kN", "2024-01-05", "〃"])
def test_a_bad_cell_spoils_only_its_row(check, typed):
    checked = check(CLEAN.replace("0.5", typed))
    assert verdicts(checked) == ["pass", "invalid", "out_of_scope"]
    assert problems(checked).startswith("row 3, column E 'ratio [%]': ")
    assert problems(checked, "ja").startswith("3行 E列 'ratio [%]': ")


def test_an_extra_column_comes_in_the_unit_asked_for(check):
    extra = {"measured": Extra(parse_unit("kN"), aliases=("V",))}
    text = f"{HEADER},V [tf]\nG1,300,500,30,1.5,60,10\nG2,300,500,30,1.5,60,500 N\nG3,300,500,30,1.5,60,x\n"
    checked = check(text, extra=extra, mapping={"V": "measured"})
    assert checked.extra["measured"].tolist() == approx([98.0665, 0.5, float("nan")], nan_ok=True)
    assert "row 4, column G" in checked.extra_problems[2].message()
    assert strengths(checked) == approx([67.5] * 3)
    with pytest.raises(InputError, match="No column gives measured"):
        check(CLEAN, extra=extra)


def test_blank_cells_that_take_the_default_are_counted(check):
    checked = check(CLEAN.replace("1.5", ""))
    assert strengths(checked)[0] == approx(45)
    assert "Blank cells, so left out or at the default: ratio (1)." in account(checked)


@pytest.mark.parametrize("heading", ["Q2 [kN]", "Q 短期 [kN]", "Q(短期)", "設計用せん断力(短期) [kN]"])
def test_a_second_load_case_draws_a_warning(check, heading):
    checked = check(f"{HEADER},{heading}\nG1,300,500,30,1.5,60,900")
    assert "another case, run again with --map @G=Q" in warnings(checked)


def test_a_column_of_another_dimension_resembles_no_input(check):
    assert not warnings(check(f"{HEADER},Q2 [mm],ratio2 [kN]\nG1,300,500,30,1.5,60,1,1"))


def test_one_heading_over_two_load_cases_must_be_chosen_between(check):
    content = f"{HEADER},\n,,,,,長期,短期\nG1,300,500,30,1.5,60,90"
    with pytest.raises(InputError, match="Choose one, as in --map @F=Q"):
        check(content)
    # The strength is 67.5 kN.
    assert [verdicts(check(content, mapping={at: "Q"})) for at in ("@F", "@G")] == [["pass"], ["fail"]]


POST = "id,f [MPa],A [mm2],Q [kN],{}\nP1,30,1000,20,{}"


@pytest.mark.parametrize(
    "heading", ["軸力", "軸力 [kN]", "長期軸力(tf)", "軸方向力", "N [kN]", "Axial force"]
)
def test_an_unread_column_beside_a_default_draws_a_warning(check, heading):
    text = POST.format(heading, -500)
    assert "sigma_0" in warnings(check(text, provision="shop.post"))
    assert not warnings(check(text, provision="shop.post", mapping={"@E": ""}))
    assert not warnings(check(text, provision="shop.post", given={"sigma_0": "1 MPa"}))


@pytest.mark.parametrize(("heading", "cell"), [("方向", "X"), ("階", 2), ("length [mm]", 3000)])
def test_other_unread_columns_draw_none(check, heading, cell):
    assert not warnings(check(POST.format(heading, cell), provision="shop.post"))
