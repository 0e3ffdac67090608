"""The manual's recipes, run from their own page, against figures worked out apart from the engine."""

import json
import math
import re
import shutil
from pathlib import Path

import pytest

import kitei
from pages import commands_shown, is_shown

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs/recipes.md").read_text(encoding="utf-8")
FILES = dict(re.findall(r"Save this as `(.*?)`:\n\n```\w+\n(.*?)^```$", PAGE, re.M | re.S))
CONSOLE = "".join(re.findall(r"^```console\n(.*?)^```$", PAGE, re.M | re.S))
CAPACITIES = json.loads((Path(__file__).parent / "capacities.json").read_text(encoding="utf-8"))


@pytest.fixture(autouse=True)
def saved(tmp_path):
    shutil.copytree(ROOT / "examples/eurocode", tmp_path / "examples/eurocode")
    for name, text in FILES.items():
        (tmp_path / name).write_text(text, encoding="utf-8")


@pytest.fixture
def library(tmp_path):
    return kitei.load(*tmp_path.glob("*.kitei"), tmp_path / "examples/eurocode")


@pytest.mark.parametrize(("line", "shown"), commands_shown(CONSOLE), ids=lambda text: text[:24])
def test_each_command_prints_what_is_shown(command, line, shown):
    run = command(*line.split()[1:])
    assert shown
    assert is_shown(shown, run.stdout + run.stderr), run.stdout + run.stderr


def test_the_storey_sum(library):
    storeys = [
        {"level": n, "weight": f"{w} kN", "strength": "1400 kN"} for n, w in [(2, 4000), (1, 4200), (3, 3000)]
    ]
    result = library.check("storeys.shear", {"C": 0.2, "storeys": storeys})
    assert list(result["storeys.W"].m_as("kN")) == [7000, 11200, 3000]
    assert result.utilisation == pytest.approx(0.2 * 11200 / 1400)


def test_the_capacity_is_within_2_percent_of_concreteproperties(library):
    """tools/section_capacities.py wrote the figures."""
    assert len(CAPACITIES["sections"]) == 18
    for section in CAPACITIES["sections"]:
        units = {"b": "mm", "D": "mm", "fc": "MPa", "fy": "MPa", "N": "kN"}
        inputs = {name: f"{section[name]} {unit}" for name, unit in units.items()}
        layers = [{"area": f"{area} mm2", "depth": f"{depth} mm"} for area, depth in section["layers"]]
        found = library.check("section.capacity", inputs | {"layers": layers})["Mu"].m_as("kN*m")
        assert found == pytest.approx(section["Mu"], rel=0.02), section


def test_the_governing_cases_of_the_beams():
    assert f"{100 * 400e6 / (2027 * 345 * 7 / 8 * 630):.0f} %" == "104 %"
    assert re.search(r"fail +G1 +right / short .* 104 %", CONSOLE)
    assert f"{100 * 95e6 / (1013 * 215 * 7 / 8 * 530):.0f} %" == "94 %"
    assert re.search(r"pass +G2 +middle / long .* 94 %", CONSOLE)


def test_the_annex_takes_under_ten_lines(library):
    assert len(FILES["annex.kitei"].splitlines()) < 10
    beam = {
        "fck": "30 MPa",
        "bw": "300 mm",
        "d": "450 mm",
        "Ac": "1500 cm2",
        "Asl": "1473 mm2",
        "NEd": "300 kN",
    }
    stress = 0.15 / 1.5 * (1 + math.sqrt(200 / 450)) * math.cbrt(100 * 1473 / 300 / 450 * 30) + 0.12 * 2
    assert library.check("annex.shear", beam)["VRdc"].m_as("N") == pytest.approx(stress * 300 * 450)


@pytest.mark.parametrize("shape", [(300, 150, 6.5, 9), (400, 200, 8, 13), (500, 200, 10, 16)])
def test_the_steel_table_agrees_with_its_names(library, shape):
    H, B, web, flange = shape
    fillets, clear = (4 - math.pi) * 13**2, H - 2 * flange
    area = 2 * B * flange + clear * web + fillets
    inertia = (B * H**3 - (B - web) * clear**3) / 12 + fillets * (clear / 2 - 0.223 * 13) ** 2
    inputs = {"section": "H-{}x{}x{}x{}".format(*shape), "N": "500 kN", "M": "50 kNm"}
    stress = library.check("steel.beam", inputs)["sigma"].m_as("MPa")
    assert stress == pytest.approx(500e3 / area + 50e6 / (2 * inertia / H), rel=0.003)
