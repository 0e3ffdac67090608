import random

import numpy as np
import pytest


def tabled(ratio):
    return float(np.interp(ratio, [1 / 25, 1 / 20, 1 / 15], [1.75, 1.25, 1]))


def test_the_factor_is_interpolated_in_width_over_height(library):
    for height in range(3000, 7501, 250):
        found = library.check("notice_433.slender_column", {"D": "300 mm", "H": f"{height} mm"})
        assert found["factor"].m == pytest.approx(tabled(300 / height))


def test_the_stresses_of_a_cracked_section_are_raised_by_the_factor_for_its_least_width(library):
    rng = random.Random(433)
    for _ in range(6):
        b, depth = rng.uniform(250, 400), rng.uniform(250, 400)
        height = min(b, depth) * rng.uniform(15, 25)
        column = {
            "b": f"{b} mm",
            "D": f"{depth} mm",
            "Fc": "24 MPa",
            "grade": "SD345",
            "n": 15,
            "term": "short",
        }
        column |= {"N": f"{rng.uniform(-100, 400)} kN", "M": f"{rng.uniform(30, 60)} kN*m"}
        column["layers"] = [{"bars": "3-D22", "depth": f"{y} mm"} for y in (60, depth - 60)]
        plain = library.check("bsl.section_stress", column)["sigma_c"]
        raised = library.check("notice_433.raised_stress", column | {"H": f"{height} mm"})["sigma_c"]
        assert raised.m_as("MPa") == pytest.approx(tabled(min(b, depth) / height) * plain.m_as("MPa"))
