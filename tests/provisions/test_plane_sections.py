"""The closed-form estimate against a search for equilibrium, layer by layer, in N and mm."""

import random
from typing import NamedTuple

import numpy as np
import pytest
from scipy.optimize import brentq

UNITS = ["mm", "mm", "MPa", "mm2", "mm2", "mm2", "MPa", "MPa"]


class Section(NamedTuple):
    b: float
    D: float
    Fc: float
    at: float
    ac: float
    an: float
    sigma_y: float
    sigma_ym: float

    def cover(self):
        return min(self.D / 10, 100)

    def compression(self, x):
        force = 0.85 * self.Fc * self.b * x * np.interp(self.Fc, [28, 56], [0.85, 0.65])
        for area, y, strength in [
            (self.ac, self.cover(), self.sigma_y),
            (self.an / 2, self.D / 3, self.sigma_ym),
            (self.an / 2, 2 * self.D / 3, self.sigma_ym),
            (self.at, self.D - self.cover(), self.sigma_y),
        ]:
            force += area * np.clip(205_000 * 0.003 * (1 - y / x), -strength, strength)
        return force

    def axis(self):
        return brentq(self.compression, 1e-3, self.D)

    def balanced_percent(self):
        x = (self.D - self.cover()) * 0.003 / (0.003 + self.sigma_y / 205_000)
        return 100 * brentq(lambda at: self._replace(at=at).compression(x), 0, 1e7) / (self.b * self.D)


def test_the_estimate_is_the_equilibrium_of_the_four_layers(library):
    rng, exact = random.Random(1), 0
    for _ in range(150):
        b, depth = rng.uniform(300, 900), rng.uniform(400, 3000)
        at, an = rng.uniform(0.002, 0.025) * b * depth, rng.uniform(0, 0.02) * b * depth
        steels = rng.choices([324.5, 379.5, 429, 490], k=2)
        section = Section(b, depth, rng.uniform(18, 70), at, at * rng.uniform(0.3, 1), an, *steels)
        typed = {name: f"{n} {unit}" for name, n, unit in zip(Section._fields, section, UNITS, strict=True)}
        result = library.check("masuo.plane_sections", typed)
        assert result["ptb"].m_as("%") == pytest.approx(section.balanced_percent())
        if section.axis() <= 0.37 * depth:  # the farther mid bars yield, whatever their grade
            exact += 1
            assert result["Xn"].m_as("mm") == pytest.approx(section.axis())
        else:
            assert result["Xn"].m_as("mm") >= section.axis() * (1 - 1e-9)
    assert exact > 100
