"""The areas of walls and columns for routes 1 and 2, worked in newtons and millimetres."""

import random

import pytest


def test_storeys_worked_separately(library):
    rng = random.Random(593)
    verdicts = set()
    for _ in range(30):
        fc, zone, ai = rng.uniform(15, 45), rng.uniform(0.7, 1), rng.uniform(1, 2)
        walls = [
            (rng.uniform(150, 250), rng.uniform(900, 7000), rng.uniform(0, 0.6))
            for _ in range(rng.randrange(4))
        ]
        others = [(rng.uniform(100, 150), rng.uniform(900, 4000)) for _ in range(rng.randrange(3))]
        columns = [rng.uniform(500, 800) ** 2 for _ in range(rng.randrange(4, 9))]
        weight = rng.uniform(2e6, 9e6)
        storey = {"Fc": f"{fc} MPa", "Z": zone, "Ai": ai, "W": f"{weight} N"}
        storey["walls"] = [{"t": f"{t} mm", "length": f"{length} mm", "r0": r0} for t, length, r0 in walls]
        storey["other_walls"] = [{"t": f"{t} mm", "length": f"{length} mm"} for t, length in others]
        storey["columns"] = [{"area": f"{area} mm2"} for area in columns]

        alpha = (sorted([18, fc, 36])[1] / 18) ** 0.5
        bearing = sum(t * length for t, length, r0 in walls if r0 <= 0.4)
        first = alpha * (2.5 * bearing + 0.7 * (sum(columns) + sum(t * length for t, length in others)))
        second = alpha * 1.8 * (bearing + sum(columns))
        force = zone * weight * ai

        route_1 = library.check("notice_593.wall_area", storey)
        assert route_1["strength"].m_as("N") == pytest.approx(first)
        assert (route_1.verdict == "pass") == (first >= force)
        route_2 = library.check("notice_1791.wall_area", storey)
        assert route_2["strength_1"].m_as("N") == pytest.approx(first)
        assert route_2["strength_2"].m_as("N") == pytest.approx(second)
        assert (route_2.verdict == "pass") == (first >= 0.75 * force or second >= force)
        verdicts.add((route_1.verdict, route_2.verdict))
    assert verdicts == {("pass", "pass"), ("fail", "pass"), ("fail", "fail")}
