"""The notice's tables, written out storey by storey, and the clauses that each route leaves."""

import random
from math import sqrt

import pytest

# A row for each number of storeys, from the basement up to the top storey.
THICKNESS = {
    "no": [[18, 12], [18, 15, 15], [18, 18, 18, 15], [18, 18, 18, 18, 15], [18, 18, 18, 18, 18, 15]],
    "yes": [[18, 12], [18, 12, 12], [18, 15, 12, 12], [18, 15, 15, 12, 12], [18, 15, 15, 15, 12, 12]],
}
BARS_IN_10000 = {
    "no": [[25, 15], [25, 20, 15], [25, 25, 20, 15], [25, 25, 25, 20, 15], [25, 25, 25, 25, 20, 15]],
    "yes": [[30, 20], [30, 20, 20], [30, 25, 25, 20], [30, 30, 25, 25, 20], [30, 30, 30, 25, 25, 20]],
}
WALL_LENGTH = {
    "no": [[20, 12], [20, 12, 12], [20, 12, 12, 12], [20, 15, 12, 12, 12], [20, 15, 15, 12, 12, 12]],
    "yes": [[20, 12], [20, 12, 12], [20, 12, 12, 12], [20, 15, 15, 15, 15], [20, 15, 15, 15, 15, 15]],
}
STOREYS = [
    (kind, floors, level) for kind in THICKNESS for floors in range(1, 6) for level in range(floors + 1)
]


def test_every_storey_takes_its_row_of_the_tables(library):
    for precast, floors, level in STOREYS:
        storey = {"precast": precast, "floors": floors, "level": level, "route": "route_1"}
        wall = library.check("notice_1026.bearing_wall", storey)
        assert wall["t_table"].m_as("cm") == pytest.approx(THICKNESS[precast][floors - 1][level]), storey
        assert wall["p_table"].m_as("%") == pytest.approx(BARS_IN_10000[precast][floors - 1][level] / 100), (
            storey
        )


def test_the_wall_length_needed_worked_separately(library):
    rng = random.Random(1026)
    for precast, floors, level in STOREYS:
        tabled, t0 = WALL_LENGTH[precast][floors - 1][level], THICKNESS[precast][floors - 1][level]
        fc, zone, area = rng.choice([18, 21, 24, 40]), rng.choice([0.8, 1, 1]), rng.uniform(80, 200)
        walls = [(t0 + rng.choice([0, 0, 3]), rng.uniform(45, 900)) for _ in range(4)]
        length = sum(each for _, each in walls)
        factor = t0 * length / sum(t * each for t, each in walls) * zone * sqrt(18 / min(fc, 36))
        needed = tabled - min(5, tabled * (1 - factor))
        storey = {"precast": precast, "floors": floors, "level": level, "route": "route_2", "Z": zone}
        storey |= {"Fc": f"{fc} MPa", "floor_area": f"{area} m2"}
        storey["walls"] = [{"t": f"{t} cm", "length": f"{each} cm"} for t, each in walls]
        found = library.check("notice_1026.wall_quantity", storey)
        assert found["Lw_table"].m_as("cm/m^2") == pytest.approx(tabled), storey
        assert found["Lw_required"].m_as("cm/m^2") == pytest.approx(needed), storey
        assert found.verdict == ("pass" if length / area >= needed else "fail"), storey


def words(text):
    return dict(word.split("=") for word in text.split())


# Each member breaks every clause of its provision.
BAD = {
    "building": words(
        "floors=6 eaves=21m storey_height=4m enclosed_area=70m2 precast=yes meets_notice_593=no "
        "foundation_beams=no diaphragms=no balanced=no"
    ),
    "concrete": words("material=mortar Fc=15MPa lightweight=yes mortar_tested=no"),
    "wall_quantity": words("floors=3 level=1 precast=no floor_area=100m2 Z=1 Fc=18MPa") | {"walls": []},
    "bearing_wall": words("floors=3 level=1 precast=yes t=100mm pv=0.1% ph=0.1% end_bar=D10"),
    "wall_beam": words("D=400mm top_bars=0 bottom_bars=2 bar=D10 pw=0.1% precast=no"),
    "joint": words(
        "direction=vertical steel=yes wet=no cotter_bar=D6 carries_stress=no steel_quality=no "
        "cotters_join=no covered=no"
    ),
}
DURABILITY = {"strong", "steel_quality"}
LIFTED_ON_ROUTE_3 = {"diaphragms", "doubly", "bar_size"}
LIFTED_IF_STIFF = {"low_storeys", "meets_notice_593", "strong", "enough"}


def failed(library, route, drift_angle):
    found = set()
    for name, member in BAD.items():
        given = member | {"route": route}
        if name in ("building", "concrete", "wall_quantity"):
            given["drift_angle"] = drift_angle
        checks = library.check(f"notice_1026.{name}", given).checks
        found |= {check for check, status in checks.items() if status == "fail"}
    return found


def test_each_route_lifts_what_parts_9_and_10_say_and_no_more(library):
    every = failed(library, "route_1", 1 / 3000)
    assert len(every) == 24
    assert failed(library, "route_2", 1 / 3000) == every
    assert every - failed(library, "route_3", 1 / 1000) == LIFTED_ON_ROUTE_3
    assert every - failed(library, "route_3", 1 / 3000) == LIFTED_ON_ROUTE_3 | LIFTED_IF_STIFF
    assert failed(library, "limit_strength", 1 / 3000) == DURABILITY
    assert failed(library, "time_history", 1 / 3000) == DURABILITY


def test_a_lifted_clause_names_the_part_that_lifts_it(library):
    result = library.check(
        "notice_1026.building", BAD["building"] | words("route=route_3 drift_angle=0.0004")
    )
    lines = [line for line in result.to_text().splitlines() if "exempt by" in line]
    assert len(lines) == 3
    assert all("exempt by Part 10" in line for line in lines)
