import random
from math import sqrt

import pytest

import kitei

BEAM = {
    "b": "400 mm", "d": "640 mm", "a": "1280 mm", "Fc": "24 MPa",
    "pt": "0.8 %", "pw": "0.4 %", "sigma_wy": "295 MPa",
}  # fmt: skip


def test_the_arakawa_formula_worked_separately_on_both_sides_of_its_caps(library):
    rng = random.Random(1)
    for _ in range(60):
        b, d, fc = rng.uniform(200, 900), rng.uniform(300, 1200), rng.uniform(18, 60)
        a, pt, pw = d * rng.uniform(0.4, 4), rng.uniform(0.3, 3), rng.uniform(0, 1.8)
        hoop, axial = rng.uniform(295, 785), fc * rng.uniform(0, 0.7)
        variant, k = rng.choice([("mean", 0.068), ("min", 0.053)])
        stress = k * pt**0.23 * (fc + 18) / (sorted([1, a / d, 3])[1] + 0.12)
        stress += 0.85 * sqrt(min(pw / 100, 0.012) * hoop) + 0.1 * min(axial, 0.4 * fc)
        member = {"b": f"{b} mm", "d": f"{d} mm", "a": f"{a} mm", "pt": f"{pt} %", "pw": f"{pw} %"}
        member |= {"Fc": f"{fc} MPa", "sigma_wy": f"{hoop} MPa", "sigma_0": f"{axial} MPa"}
        found = library.check("aij.arakawa_shear", member | {"variant": variant})["Qsu"]
        assert found.m_as("N") == pytest.approx(stress * b * 0.875 * d)


def test_the_arakawa_formula_keeps_its_constants_in_other_units(library):
    member = BEAM | {"b": "40 cm", "Fc": f"{24 / 0.0980665} kgf/cm2", "sigma_wy": "0.295 GPa"}
    assert library.check("aij.arakawa_shear", member)["Qsu"].m_as("kN") == pytest.approx(493.4966)


@pytest.mark.parametrize("ratio", ["pt", "pw"])
def test_a_ratio_cannot_pass_the_whole_section(library, ratio):
    assert library.check("aij.arakawa_shear", BEAM | {ratio: "100 %"}).verdict == "computed"
    with pytest.raises(kitei.InputError, match=ratio):
        library.check("aij.arakawa_shear", BEAM | {ratio: "101 %"})


@pytest.mark.parametrize("fc", [15, 18, 21, 22.4, 22.6, 24, 30, 42, 60])
def test_bond_stresses_worked_separately(library, fc):
    expected = {
        "上端筋": (min(fc / 10, 1.35 + fc / 25), fc / 50 + 0.72),
        "下端筋": (min(0.15 * fc, 2.025 + 0.06 * fc), fc / 40 + 0.9),
    }
    for position, stresses in expected.items():
        result = library.check("aij.bond_stress", {"Fc": f"{fc} MPa", "position": position})
        assert (result["fa"].m_as("MPa"), result["fb"].m_as("MPa")) == pytest.approx(stresses)


@pytest.mark.parametrize(("fc", "warns"), [(20.9, True), (21, False), (60, False), (60.1, True)])
def test_bond_stresses_warn_outside_the_confirmed_concretes(library, fc, warns):
    result = library.check("aij.bond_stress", {"Fc": f"{fc} MPa", "position": "top"})
    assert bool(result.to_dict()["warnings"]) == warns


def test_allowable_shear_worked_separately_on_both_sides_of_its_caps(library):
    rng = random.Random(2)
    for _ in range(60):
        b, d, fc = rng.uniform(200, 900), rng.uniform(300, 1200), rng.uniform(15, 60)
        a, pw = d * rng.uniform(0, 4), rng.uniform(0.2, 1.6)
        kind, term = rng.choice(["beam", "column"]), rng.choice(["long", "short"])
        grade, short_fw = rng.choice([("SD295", 295), ("SD345", 345), ("SD390", 390), ("SD490", 390)])
        fs, alpha = (fc / 30 if fc <= 21 else (49 + fc) / 100), max(1, 4 * d / (a + d))
        stress = {
            ("beam", "long"): min(alpha, 2) * fs + 0.975 * (min(pw, 0.6) - 0.2),
            ("column", "long"): min(alpha, 1.5) * fs,
            ("beam", "short"): min(alpha, 2) * 1.5 * fs + short_fw * (min(pw, 1.2) - 0.2) / 200,
            ("column", "short"): 1.5 * fs + short_fw * (min(pw, 1.2) - 0.2) / 200,
        }[kind, term]
        member = {"member": kind, "term": term, "grade": grade, "Fc": f"{fc} MPa", "pw": f"{pw} %"}
        member |= {"b": f"{b} mm", "d": f"{d} mm", "a": f"{a} mm"}
        found = library.check("aij.allowable_shear", member)["Qa"]
        assert found.m_as("N") == pytest.approx(stress * b * 0.875 * d)
