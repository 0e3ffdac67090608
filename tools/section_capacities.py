"""Writes the moment capacities that the manual's N–M recipe is tested against.

concreteproperties pins packages that clash with the lint tools, so run this in an environment of its own:

    python tools/section_capacities.py > tests/recipes/capacities.json
"""

import json
import random
from importlib.metadata import version

from concreteproperties import stress_strain_profile as profiles
from concreteproperties.concrete_section import ConcreteSection
from concreteproperties.material import Concrete, SteelBar
from concreteproperties.pre import add_bar
from sectionproperties.pre.library import rectangular_section

BARS_IN_A_LAYER = 2


def capacity(b, D, fc, fy, N, layers):
    """In kN·m about mid-depth, from mm, MPa and kN."""
    block = profiles.RectangularStressBlock(fc, alpha=0.85, gamma=0.8, ultimate_strain=0.003)
    concrete = Concrete("concrete", 0, profiles.ConcreteLinear(25_000), "grey", block, 0)
    steel = SteelBar("steel", 0, profiles.SteelElasticPlastic(fy, 200_000, 1.0), "black")
    shape = rectangular_section(d=D, b=b, material=concrete)
    for area, depth in layers:
        for place in range(BARS_IN_A_LAYER):
            x = b * (place + 0.5) / BARS_IN_A_LAYER
            shape = add_bar(shape, area / BARS_IN_A_LAYER, steel, x, D - depth, n=8)
    section = ConcreteSection(shape, moment_centroid=(b / 2, D / 2))
    return section.ultimate_bending_capacity(n=N * 1e3).m_x / 1e6


def sections():
    draw = random.Random(12)
    for count in (1, 2, 3, 4, 5, 6):
        for share_of_squash_load in (0, 0.15, 0.3):
            b, D = draw.randrange(400, 900, 50), draw.randrange(600, 1100, 50)
            fc, fy = draw.choice([24, 30, 36, 42]), draw.choice([295, 345, 390])
            depths = [round(D - 70 - (D - 140) * n / max(count - 1, 1)) for n in range(count)]
            layers = [(round(b * D * draw.uniform(0.008, 0.02) / count), depth) for depth in depths]
            N = round(share_of_squash_load * b * D * fc / 1e3)
            yield {"b": b, "D": D, "fc": fc, "fy": fy, "N": N, "layers": layers}


if __name__ == "__main__":
    rows = ",\n".join(json.dumps(each | {"Mu": round(capacity(**each), 1)}) for each in sections())
    print(f'{{"by": "concreteproperties {version("concreteproperties")}", "sections": [\n{rows}\n]}}')
