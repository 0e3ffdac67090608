import random
from math import sqrt

import pytest


def held(ratio):
    return sorted([1, ratio, 3])[1]


def test_beams_and_columns_worked_separately(library):
    rng = random.Random(594)
    for _ in range(20):
        b, d, fc = rng.uniform(200, 900), rng.uniform(300, 1200), rng.uniform(18, 60)
        a, pt, pw = d * rng.uniform(0.4, 4), rng.uniform(0.3, 3), rng.uniform(0, 1.8)
        hoop, axial = rng.uniform(295, 785), fc * rng.uniform(0, 0.7)
        stress = 0.068 * pt**0.23 * (fc + 18) / (held(a / d) + 0.12) + 0.085 * sqrt(pw * hoop)
        beam = {"b": f"{b} mm", "d": f"{d} mm", "a": f"{a} mm", "pt": f"{pt} %", "pw": f"{pw} %"}
        beam |= {"Fc": f"{fc} MPa", "sigma_wy": f"{hoop} MPa"}
        found = library.check("notice_594.beam_shear", beam)["Qb"]
        assert found.m_as("N") == pytest.approx(stress * b * 0.875 * d)
        found = library.check("notice_594.column_shear", beam | {"sigma_0": f"{axial} MPa"})["Qc"]
        assert found.m_as("N") == pytest.approx((stress + min(axial / 10, fc / 25)) * b * 0.875 * d)


def test_walls_worked_separately(library):
    rng = random.Random(594)
    for _ in range(20):
        t, length, column = rng.uniform(120, 300), rng.uniform(3000, 9000), rng.uniform(400, 1000)
        fc, at, ps = rng.uniform(18, 48), rng.uniform(1000, 9000), rng.uniform(0.25, 1)
        a, axial = length * rng.uniform(0.4, 4), rng.uniform(0, 5)
        shape = rng.choice(["i_section", "rectangle"])
        te, d = t, 0.95 * length
        if shape == "i_section":
            te, d = t + min(t / 2, 2 * column * (column - t) / length), length - column / 2
        stress = 0.068 * (100 * at / te / d) ** 0.23 * (fc + 18) / sqrt(held(a / length) + 0.12)
        stress += 0.085 * sqrt(ps * t / te * 345) + axial / 10
        wall = {"shape": shape, "t": f"{t} mm", "D": f"{length} mm", "Dc": f"{column} mm", "a": f"{a} mm"}
        wall |= {"bc": f"{column} mm", "at": f"{at} mm2", "ps": f"{ps} %", "sigma_wh": "345 MPa"}
        wall |= {"Fc": f"{fc} MPa", "sigma_0": f"{axial} MPa", "openings": "no"}
        found = library.check("notice_594.wall_shear", wall)["Qw"]
        assert found.m_as("N") == pytest.approx(stress * te * 0.875 * d)
