"""The stresses that bsl.section_stress gives out carry the forces that were put in."""

import random
from itertools import pairwise

import pytest

from kitei.evaluate.member import check_member
from kitei.publish.figures.sweep import sweep

AREAS = {"D10": 71.33, "D19": 286.5, "D25": 506.7, "D35": 956.6}
KINDS = ["any", "axial", "bending", "no load", "nearly axial", "through the bars", "beside the bars"]


def forces(rng, kind, b, depth, layers):
    axial = rng.choice([-1, 1]) * b * depth * 10 ** rng.uniform(-3, 1.3)
    moment = rng.choice([-1, 1]) * b * depth**2 * 10 ** rng.uniform(-3, 0.5)
    arm = sum(area * (depth / 2 - y) for _, area, y in layers) / sum(area for _, area, _ in layers)
    slightly = rng.choice([-1, 1]) * depth * 10 ** rng.uniform(-12, -3)
    return {
        "any": (axial, moment),
        "axial": (axial, 0),
        "bending": (0, moment),
        "no load": (0, 0),
        "nearly axial": (axial, axial * slightly),
        "through the bars": (axial, axial * arm),
        "beside the bars": (axial, axial * (arm + slightly)),
    }[kind]


def carried(b, depth, top, bottom, bars):
    """By Simpson's rule on each side of the neutral axis, where it is exact."""
    axial, moment = sum(force for force, _ in bars), sum(force * (depth / 2 - y) for force, y in bars)
    axis = [depth * top / (top - bottom)] if top * bottom < 0 else []
    for start, end in pairwise([0, *axis, depth]):
        for y, weight in [(start, 1), ((start + end) / 2, 4), (end, 1)]:
            force = max(top + (bottom - top) * y / depth, 0) * b * (end - start) * weight / 6
            axial, moment = axial + force, moment + force * (depth / 2 - y)
    return axial, moment


def check_equilibrium(library, rng, kind, count):
    b, depth, n = rng.uniform(150, 1500), rng.uniform(120, 2500), rng.choice([1, 6.5, 9, 15])
    places = [rng.choice([rng.uniform(0.02, 0.98), 0.1, 0.5, 0.9]) * depth for _ in range(count)]
    groups = [(rng.randint(1, 8), rng.choice(list(AREAS))) for _ in places]
    layers = [
        (f"{bars}-{size}", bars * AREAS[size], y) for (bars, size), y in zip(groups, places, strict=True)
    ]
    axial, moment = forces(rng, kind, b, depth, layers)
    member = {"b": f"{b} mm", "D": f"{depth} mm", "n": n, "N": f"{axial} N", "M": f"{moment} N*mm"}
    member |= {"layers": [{"bars": bars, "depth": f"{y} mm"} for bars, _, y in layers]}
    result = library.check("bsl.section_stress", member | {"Fc": "24 MPa", "grade": "SD345", "term": "short"})
    assert result.verdict in ("pass", "fail"), member

    top, bottom, greatest = (result[name].m_as("MPa") for name in ("sigma_top", "sigma_bottom", "sigma_c"))
    stresses = list(result["layers.sigma"].m_as("MPa"))
    plane = [n * (top + (bottom - top) * y / depth) for y in places]
    assert stresses == pytest.approx(plane, abs=1e-8 * n * max(abs(top), abs(bottom)))
    assert greatest == max(top, bottom, 0)
    assert result.verdict == ("pass" if greatest <= 16 and max(map(abs, stresses)) <= 345 else "fail")

    bars = [(area * stress, y) for (_, area, y), stress in zip(layers, stresses, strict=True)]
    allowed = 1e-6 * max(abs(axial), abs(moment) / depth)
    shown = result["N_carried"].m_as("N"), result["M_carried"].m_as("N*mm")
    for found_axial, found_moment in (carried(b, depth, top, bottom, bars), shown):
        assert abs(found_axial - axial) <= allowed, member
        assert abs(found_moment - moment) <= allowed * depth, member


@pytest.mark.parametrize("count", [1, 2, 5])
@pytest.mark.parametrize("kind", KINDS)
def test_a_random_section_is_in_equilibrium(library, kind, count):
    rng = random.Random(f"{kind} {count}")
    for _ in range(2 if kind == "no load" else 12):
        check_equilibrium(library, rng, kind, count)


def test_the_plotted_boundary_parts_the_forces_that_pass_from_those_that_fail(library):
    section = {"b": "400 mm", "D": "700 mm", "n": 15, "Fc": "24 MPa", "grade": "SD345", "term": "long"}
    section["layers"] = [{"bars": "2-D19", "depth": "60 mm"}, {"bars": "4-D29", "depth": "630 mm"}]
    provision = library.provision("bsl.section_stress")
    model = provision._provision
    boundary = sweep(check_member(model, section | {"N": "0 kN", "M": "0 kN*m"}), model.plots[0]).points
    assert (boundary[0].x, *boundary[0].ys) == pytest.approx((boundary[-1].x, *boundary[-1].ys))
    for point in boundary[:: len(boundary) // 12]:
        for share, verdict in [(0.999, "pass"), (1.001, "fail")]:
            forces = {"N": f"{share * point.ys[0]} N", "M": f"{share * point.x} N*mm"}
            assert provision.check(section | forces).verdict == verdict
