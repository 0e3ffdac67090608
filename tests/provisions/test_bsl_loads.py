"""Art. 82-2 to 91 of the Enforcement Order, worked separately."""

import random
from math import sqrt

import pytest

import kitei
from members import BUNDLED

LIVE_LOADS = {
    "dwelling": (1800, 1300, 600),
    "office": (2900, 1800, 800),
    "classroom": (2300, 2100, 1100),
    "shop": (2900, 2400, 1300),
    "fixed_seats": (2900, 2600, 1600),
    "other_assembly": (3500, 3200, 2100),
    "garage": (5400, 3900, 2000),
}
TAKEN_FROM = {"corridor": "other_assembly", "balcony": "dwelling", "school_balcony": "shop"}


def live_load(library, **member):
    return library.check("bsl.live_load", member)["w"].m_as("N/m^2")


@pytest.mark.parametrize("room", [*LIVE_LOADS, *TAKEN_FROM])
def test_every_cell_of_the_live_loads(library, room):
    found = [live_load(library, room=room, purpose=purpose) for purpose in ("slab", "frame", "seismic")]
    assert found == pytest.approx(LIVE_LOADS[TAKEN_FROM.get(room, room)])


def test_each_floor_takes_off_5_percent_down_to_60(library):
    for floors in range(1, 12):
        share = max(1 - 0.05 * (floors - 1), 0.6)
        assert live_load(library, room="garage", purpose="frame", floors=floors) == pytest.approx(
            3900 * share
        )
        assert live_load(library, room="other_assembly", purpose="frame", floors=floors) == pytest.approx(
            3200
        )


def test_storey_shears_in_any_order_of_storeys(library):
    rng = random.Random(88)
    for _ in range(15):
        weights = [rng.uniform(500, 9000) for _ in range(rng.randint(1, 9))]
        z, c0, steel, h = (
            rng.choice([0.7, 0.8, 0.9, 1]),
            rng.choice([0.2, 1.2]),
            rng.random(),
            rng.uniform(4, 60),
        )
        soil, tc = rng.choice([("type_1", 0.4), ("type_2", 0.6), ("type_3", 0.8)])
        period = h * (0.02 + 0.01 * steel)
        rt = 1.6 * tc / period if period > 2 * tc else 1 - 0.2 * max(period / tc - 1, 0) ** 2
        order = rng.sample(range(len(weights)), len(weights))
        shares = [sum(weights[i:]) / sum(weights) for i in order]
        unit = [
            z * rt * (a + (sqrt(a) - a * a) * 2 * period / (1 + 3 * period)) * sum(weights) for a in shares
        ]
        storeys = [{"level": i + 1, "weight": f"{weights[i]} kN"} for i in order]
        member = {"Z": z, "C0": c0, "steel_share": steel, "h": f"{h} m", "soil": soil, "storeys": storeys}
        result = library.check("bsl.seismic", member)
        assert result["storeys.Q"].m_as("kN") == pytest.approx([c0 * q for q in unit])
        assert result["storeys.Qud"].m_as("kN") == pytest.approx([max(c0, 1) * q for q in unit])


@pytest.mark.parametrize(
    ("route", "applying"),
    [
        ("route_1", []),
        ("route_2", ["drift_angle", "stiffness", "eccentricity"]),
        ("route_3", ["drift_angle"]),
        ("limit_strength", []),
        ("time_history", []),
    ],
)
def test_which_routes_ask_for_drift_and_balance(library, route, applying):
    storey = {"level": 1, "height": "3.5 m", "drift": "5 mm", "e": "0.5 m", "re": "10 m"}
    checks = library.check("bsl.balance", {"route": route, "storeys": [storey]}).checks
    assert [name for name, status in checks.items() if status == "pass"] == applying


def test_the_concretes_stresses_for_every_strength(library):
    for fc in (tenths / 10 for tenths in range(180, 271, 5)):
        # Each formula gives way to a flatter one where they cross.
        shear, top, other = (
            min(fc / 30, 0.49 + fc / 100),
            min(fc / 15, 0.9 + fc / 37.5),
            min(fc / 10, 1.35 + fc / 25),
        )
        for position, bond in [("top", top), ("other", other)]:
            result = library.check(
                "bsl.concrete_stress", {"Fc": f"{fc} MPa", "term": "short", "position": position}
            )
            found = [
                result[name].m_as("MPa") for name in ("fc", "fs", "fa", "shear_strength", "bond_strength")
            ]
            assert found == pytest.approx([fc / 1.5, 2 * shear, 2 * bond, 3 * shear, 3 * bond])


@pytest.mark.parametrize(
    ("grade", "bar", "long", "short"),
    [
        ("SR235", "R13", (155, 156.67), (235, 235)),
        ("SR295", "R13", (155, 195), (295, 295)),
        ("SDR235", "D13", (156.67, 156.67), (235, 235)),
        ("SD295B", "D25", (196.67, 195), (295, 295)),
        ("SD295A", "D29", (195, 195), (295, 295)),
        ("SD345", "D25", (215, 195), (345, 345)),
        ("SD390", "D41", (195, 195), (390, 390)),
    ],
)
def test_the_bars_stresses_for_every_listed_grade(library, grade, bar, long, short):
    for term, expected in [("long", long), ("short", short)]:
        result = library.check("bsl.bar_stress", {"grade": grade, "bar": bar, "term": term})
        assert [result[name].m_as("MPa") for name in ("ft", "fw")] == pytest.approx(expected, abs=0.005)


@pytest.mark.parametrize(
    ("name", "given"),
    [("section_stress", "n"), ("member_forces", "n"), ("member_forces", "legs"), ("storey_areas", "Ai")],
)
def test_what_cannot_be_under_1_may_be_1(library, name, given):
    provision = library.provision(f"bsl.{name}")
    member = BUNDLED[f"bsl.{name}"].examples[0].given
    assert provision.check(member | {given: 1}).verdict in ("pass", "fail")
    with pytest.raises(kitei.InputError, match=given):
        provision.check(member | {given: 0.99})
