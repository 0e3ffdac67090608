"""Art. 36 and 71-79 of the Enforcement Order. The limits are tried from both sides by the examples."""

import math
import random
import re

import pytest

import kitei
from kitei.model.coverage import coverage
from kitei.model.shelf import Shelf

COLUMN = {
    "Dx": "600 mm", "Dy": "600 mm", "main": "12-D22", "hoop": "D13", "legs_x": 2, "legs_y": 2,
    "pitch": "100 mm", "H": "3.5 m", "cover": "40 mm", "route": "route_2", "tied": "yes",
}  # fmt: skip
BEAM = {"D": "600 mm", "top_bars": 3, "bottom_bars": 3, "pitch": "200 mm", "cover": "40 mm"}
DURABILITY, KEPT, DETAILING = "durability", "kept by route 3", "lifted by route 3"
# Each check of a provision, with the inputs that leave it to the route alone.
CLAUSES = {
    "column": ({}, {
        "bar_count": KEPT, "tied": DETAILING, "hoop_size": DETAILING, "hoop_pitch": DETAILING,
        "end_pitch": DETAILING, "hoop_ratio": DETAILING, "slenderness": DETAILING, "bar_ratio": DETAILING,
        "cover_depth": None,
    }),
    "beam": ({}, {"doubly": KEPT, "stirrup_pitch": KEPT, "cover_depth": None}),
    "slab": ({"precast": "yes"}, {
        "thickness": KEPT, "bar_pitch": KEPT, "joints": DETAILING, "parts_tied": DETAILING,
        "cover_depth": None,
    }),
    "wall": ({"openings": "yes", "wall_type": "yes"}, {
        "thickness": KEPT, "opening_bars": KEPT, "bar_size": DETAILING, "bar_pitch": DETAILING,
        "joints": KEPT, "wall_length": KEPT, "edge_bars": KEPT, "wall_beams": KEPT, "cover_depth": None,
    }),
    "hooks": ({"place": "corner", "bar": "D22"}, {"hooked": DETAILING, "anchored": DETAILING}),
    "lap": ({"bar": "D22"}, {"length": DETAILING}),
    "anchorage": ({"bar": "D22"}, {"length": DETAILING}),
    "concrete_materials": ({}, {"clean": None, "aggregate_size": None, "aggregate_quality": None}),
    "concrete_strength": ({}, {
        "four_weeks": DURABILITY, "meets_design": DURABILITY, "test_method": DURABILITY, "mix": DURABILITY,
    }),
    "curing": ({}, {"cured": None}),
    "formwork": ({}, {"kept_in_place": DURABILITY, "removal_criteria": DURABILITY}),
    "footing_cover": ({}, {"cover_depth": None}),
}  # fmt: skip
LIFTED = {
    "route_1": ("", []),
    "route_2": ("", []),
    "route_3": ("Art. 36 para. 2(1)", [DETAILING]),
    "limit_strength": ("Art. 36 para. 2(2)", [DETAILING, KEPT]),
    "time_history": ("Art. 36 para. 1", [DETAILING, KEPT]),
}


def exemptions(library, name, member):
    provision = library.provision(f"bsl.{name}")
    known = provision.input_schema()["properties"]
    checks = provision.check({key: value for key, value in member.items() if key in known}).to_dict()[
        "checks"
    ]
    return {key: c["exempted_by"]["en"] for key, c in checks.items() if c["status"] == "not_applicable"}


@pytest.mark.parametrize("name", CLAUSES)
def test_each_route_lifts_just_its_clauses_and_names_the_item_that_does(library, name):
    member, checks = CLAUSES[name]
    for route, (clause, lifted) in LIFTED.items():
        expected = {check: clause for check, kind in checks.items() if kind in lifted}
        assert exemptions(library, name, member | {"route": route}) == expected


@pytest.mark.parametrize("name", CLAUSES)
def test_a_small_building_keeps_only_articles_72_75_and_79(library, name):
    member, checks = CLAUSES[name]
    expected = {check: "Art. 71 para. 2" for check, kind in checks.items() if kind}
    assert exemptions(library, name, member | {"small": "yes"}) == expected


@pytest.mark.parametrize(
    ("name", "member", "check", "clause"),
    [
        ("beam", {"route": "route_3", "precast_joint": "yes"}, "stirrup_pitch", "Art. 36 para. 2(1)"),
        ("column", {"cover_approved": "yes"}, "cover_depth", "Art. 79 para. 2"),
        ("wall", {"bearing": "no"}, "thickness", "Art. 78-2 para. 1(1)"),
        (
            "hooks",
            {"bar": "D13", "place": "elsewhere", "route": "route_1"},
            "hooked",
            "Art. 73 para. 1 proviso",
        ),
    ],
)
def test_other_exemptions_are_named_too(library, name, member, check, clause):
    assert exemptions(library, name, member)[check] == clause


def test_every_item_of_articles_71_to_79_is_judged_or_has_its_reason():
    items = {covered.item.en: covered.kinds for covered in coverage(Shelf().document("bsl"))}
    section = {item: kinds for item, kinds in items.items() if item.startswith("Art. 7")}
    unjudged = {item: kinds for item, kinds in section.items() if not {"rule", "confirmation"} & set(kinds)}
    assert len(section) == 39
    assert unjudged == {
        "Art. 71 para. 1": ["omitted"],
        "Art. 71 para. 2": ["scope"],
        "Art. 73 para. 1(1)": ["scope"],
        "Art. 73 para. 1(2)": ["scope"],
        "Art. 73 para. 2 proviso": ["omitted"],
        "Art. 73 para. 4": ["value"],
        "Art. 79 para. 2": ["scope"],
    }


def test_article_77_worked_separately(library):
    rng, areas = random.Random(77), {6: 31.67, 10: 71.33, 13: 126.7, 22: 387.1, 29: 642.4}
    for _ in range(60):
        dx, dy, height = (
            rng.randrange(250, 900, 50),
            rng.randrange(250, 900, 50),
            rng.randrange(2500, 8000, 250),
        )
        bars, size, hoop = rng.randint(3, 16), rng.choice(list(areas)), rng.choice([6, 10, 13])
        pitch, end, nx, ny = rng.randint(80, 170), rng.randint(70, 110), rng.randint(2, 4), rng.randint(2, 4)
        member = {"Dx": f"{dx} mm", "Dy": f"{dy} mm", "H": f"{height} mm", "main": f"{bars}-D{size}"}
        member |= {
            "hoop": f"D{hoop}",
            "pitch": f"{pitch} mm",
            "pitch_end": f"{end} mm",
            "legs_x": nx,
            "legs_y": ny,
        }
        holds = {
            "bar_count": bars >= 4,
            "hoop_pitch": pitch <= min(150, 15 * size),
            "end_pitch": end <= min(100, 15 * size),
            "hoop_ratio": all(
                n * areas[hoop] >= 0.002 * w * max(pitch, end) for n, w in [(nx, dy), (ny, dx)]
            ),
            "slenderness": 15 * min(dx, dy) >= height,
            "bar_ratio": bars * areas[size] >= 0.008 * dx * dy,
        }
        found = library.check("bsl.column", COLUMN | member).checks
        assert {name: found[name] for name in holds} == {
            n: "pass" if ok else "fail" for n, ok in holds.items()
        }


@pytest.mark.parametrize("name", ["hoop_size", "opening_bars", "edge_bars"])
def test_a_diameter_is_the_first_number_in_a_bars_name(library, name):
    provision, given, least = {
        "hoop_size": ("bsl.column", "hoop", 6),
        "opening_bars": ("bsl.wall", "opening_bar", 12),
        "edge_bars": ("bsl.wall", "edge_bar", 12),
    }[name]
    wall = {"openings": "yes", "wall_type": "yes"} if provision == "bsl.wall" else {}
    for bar, diameter in [("R5", 5), ("D6", 6), ("D10D13", 10), ("U11.8", 11.8), ("R12", 12), ("D16D13", 13)]:
        status = library.check(provision, wall | {given: bar, "route": "route_1"}).checks[name]
        assert status == ("pass" if diameter >= least else "fail")


def test_every_bar_has_the_diameter_and_area_that_its_name_gives(library):
    for bar in Shelf().document("bsl").choices["bar"].names:
        letters, number = re.match(r"([A-Z]+)([0-9.]+)", bar).groups()
        result = library.check("bsl.column", COLUMN | {"main": f"4-{bar}", "hoop": bar})
        assert result["d_main"].m_as("mm") == pytest.approx(float(number))
        if letters == "R":
            assert result["aw"].m_as("mm^2") == pytest.approx(
                float(f"{math.pi * float(number) ** 2 / 4:.4g}")
            )
        elif bar == f"D{number}":
            listed = library.check("masuo.mid_bar_rules", {"top": f"1-{bar}"})["at_top"]
            assert result["aw"].m_as("mm^2") == pytest.approx(listed.m_as("mm^2"))
        else:
            assert "hoop_area" in result.missing


def test_a_given_area_never_replaces_a_listed_one(library):
    result = library.check("bsl.column", COLUMN | {"hoop": "D6", "hoop_area": "200 mm2"})
    assert result.checks["hoop_ratio"] == "fail"


def test_a_wall_does_not_pass_until_its_openings_and_its_type_are_known(library):
    wall = {"t": "180 mm", "vertical": "D10", "horizontal": "D10", "double": "yes", "joints": "yes"}
    wall |= {"pitch_vertical": "200 mm", "pitch_horizontal": "200 mm", "cover": "40 mm", "route": "route_1"}
    assert {"openings", "wall_type"} <= set(library.check("bsl.wall", wall).missing)
    assert library.check("bsl.wall", wall | {"openings": "no", "wall_type": "no"}).verdict == "pass"


@pytest.mark.parametrize(
    ("name", "member", "dates"),
    [
        ("beam", BEAM, ["2025-04-01"]),
        ("column", COLUMN, ["2025-04-01", "1981"]),
        ("concrete_stress", {"Fc": "24 MPa", "term": "long", "position": "top"}, ["2025-04-01", "2000"]),
        ("bar_stress", {"grade": "SD345", "bar": "D22", "term": "long"}, ["2025-04-01", "2007"]),
        (
            "seismic",
            {"Z": 1, "soil": "type_2", "h": "4 m", "storeys": [{"level": 1, "weight": "900 kN"}]},
            ["2025-04-01", "2007", "second-hand"],
        ),
    ],
)
def test_a_report_says_how_old_its_texts_are(library, name, member, dates):
    result = library.check(f"bsl.{name}", member)
    for words in [*dates, "Check the text in force"]:
        assert words in result.to_html("en")
        assert words in result.to_text()
    assert "現行の条文を確認" in result.to_html("ja")


@pytest.mark.parametrize(("name", "given"), [("legs_x", 0), ("legs_y", 0), ("cover", "-1 mm")])
def test_what_is_impossible_is_refused(library, name, given):
    assert library.check("bsl.column", COLUMN | {"legs_x": 1, "legs_y": 1}).verdict == "pass"
    with pytest.raises(kitei.InputError, match=name):
        library.check("bsl.column", COLUMN | {name: given})
