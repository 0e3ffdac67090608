import csv
import random
import statistics
from math import sqrt

import pytest

from kitei import InputError
from kitei.files import data_folder

SPECIMEN = {"b": "280 mm", "db": "16 mm", "bundles": 4, "sigma_B": "27.1 MPa"}
BUNDLES = SPECIMEN | {"pw": "1.2 %", "corner_bundles": 1, "direction": "horizontal", "position": "bottom"}
BAR = {"b": "280 mm", "db": "16 mm", "N": 8, "pw": "1.2 %", "sigma_B": "27.1 MPa", "restraint": "corner"}
GAUGE = {"at": "198.6 mm2", "Es": "203 GPa", "perimeter": "50 mm", "L": "240 mm"}


def test_the_19_bond_failures(library):
    with (data_folder("provisions") / "tabata" / "bond_failures.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    ratios = []
    for row in rows:
        member = {name: row[name] for name in ("direction", "position", "corner_bundles")}
        result = library.check("tabata.bundled_bond", SPECIMEN | member | {"pw": row["pw [%]"] + " %"})
        ratios.append(float(row["measured [MPa]"]) / result["tau_u"].m_as("MPa"))
    mean = statistics.mean(ratios)
    assert (len(ratios), round(mean, 3), round(100 * statistics.stdev(ratios) / mean, 1)) == (19, 1.005, 9.6)


def test_equation_7_worked_separately_in_kgf_and_cm(library):
    rng = random.Random(7)
    for _ in range(20):
        b, db, pw, concrete = (
            rng.uniform(40, 60),
            rng.uniform(1.3, 2.5),
            rng.uniform(0, 0.016),
            rng.uniform(200, 400),
        )
        bundles, direction, position = (
            rng.randint(2, 6),
            rng.choice(["横束ね", "縦束ね"]),
            rng.choice(["上端", "下端"]),
        )
        corners = rng.randint(0, bundles)
        if direction == "横束ね":
            bi, qst = b / (2 * bundles * db) - 1, b * pw / (2 * bundles * db)
        else:
            bi, qst = 0.5 * (b / (bundles * db) - 1), b * pw / (bundles * db)
        expected = (0.4 * bi + 0.5 + 19 * (corners / bundles + 1) * qst) * sqrt(concrete)
        member = {"b": f"{b} cm", "db": f"{db} cm", "pw": f"{100 * pw} %", "sigma_B": f"{concrete} kgf/cm2"}
        member |= {
            "bundles": bundles,
            "corner_bundles": corners,
            "direction": direction,
            "position": position,
        }
        found = library.check("tabata.bundled_bond", member)["tau_u"].m_as("kgf/cm^2")
        assert found == pytest.approx(expected * (0.8 if position == "上端" else 1))


@pytest.mark.parametrize(
    ("provision", "member", "name", "possible", "impossible"),
    [
        ("bundled_bond", BUNDLES, "bundles", 1, 0),
        ("bundled_bond", BUNDLES, "bars_per_bundle", 1, 0),
        ("bundled_bond", BUNDLES, "pw", "100 %", "101 %"),
        ("fujii_morita", BAR, "N", 1, 0),
        ("fujii_morita", BAR, "alpha", 1, 1.01),
        ("measured_bond", GAUGE, "strain", 0.1, 0.101),
    ],
)
def test_the_ends_of_a_domain(library, provision, member, name, possible, impossible):
    assert library.check(f"tabata.{provision}", member | {name: possible}).missing == []
    with pytest.raises(InputError) as refused:
        library.check(f"tabata.{provision}", member | {name: impossible})
    assert (refused.value.input, refused.value.code) == (name, "out_of_domain")
