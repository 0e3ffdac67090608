"""The tutorial, followed from its own page, and the provision that it ends with."""

import math
import random
import re
from collections import Counter
from pathlib import Path

import pytest

import kitei
from pages import commands_shown, is_shown

ROOT = Path(__file__).parents[1]
PAGE = (ROOT / "docs/tutorial.md").read_text(encoding="utf-8")
FINISHED = ROOT / "examples/eurocode/shear.kitei"
SAVED_AS = {"toml": "beam.toml", "csv": "beams.csv"}
UNITS = {"fck": "MPa", "bw": "mm", "d": "mm", "Ac": "mm2", "Asl": "mm2", "NEd": "N", "VEd": "N"}


@pytest.mark.slow
def test_following_the_page_gives_its_output_and_the_finished_library(command, tmp_path):
    file = tmp_path / "eurocode/shear.kitei"
    parts, mistake, exit_codes = [], None, []
    for kind, block in re.findall(r"^```(\w+)\n(.*?)^```$", PAGE, re.M | re.S):
        if kind == "kitei":
            parts.append(block)
            file.write_text("\n".join(parts), encoding="utf-8")
        elif kind in SAVED_AS:
            assert f"`{SAVED_AS[kind]}`" in PAGE
            (tmp_path / SAVED_AS[kind]).write_text(block, encoding="utf-8")
        elif kind == "diff":
            right, mistake = (line[1:] for line in block.splitlines())
            file.write_text("\n".join(parts).replace(right, mistake), encoding="utf-8")
        elif kind == "console":
            for line, shown in commands_shown(block):
                assert re.fullmatch(r"[\w .=-]+", line), "every shell must read it the same way"
                program, *words = line.split()
                if program == "mkdir":
                    tmp_path.joinpath(*words).mkdir()
                    continue
                assert program == "kitei"
                run = command(*words)
                printed = run.stdout + run.stderr
                assert is_shown(shown, printed), f"$ {line}\n{printed}\nThe page shows:\n{shown}"
                exit_codes.append(run.returncode)
            if mistake:  # the page says to put it back
                file.write_text("\n".join(parts), encoding="utf-8")
                mistake = None
        else:
            assert kind == "text"

    assert exit_codes == [0, 2, 3, 0, 1, 0, 0, 1, 1, 0]
    assert file.read_text(encoding="utf-8") == FINISHED.read_text(encoding="utf-8")
    assert "45.87" in (tmp_path / "report.html").read_text(encoding="utf-8")
    for language in ("en", "ja"):
        assert "86.37" in (tmp_path / "site" / language / "ec2.shear.html").read_text(encoding="utf-8")


def test_the_clause_takes_at_most_16_lines_of_logic():
    # Whatever is not a heading, an input, a description or an example.
    text = re.sub(r'"[^"]*"', "", FINISHED.read_text(encoding="utf-8"))
    first_words = re.findall(r"^ *(\S+)", text, re.M)
    other = {"document", "edition", "provision", "input", "demand", "example", "given", "expect"}
    said = {"/", "caution", "external", "inferred", "plausible"}
    logic = [word for word in first_words if word not in other | said]
    assert len(logic) <= 16
    assert f"{len(logic)} lines of logic" in PAGE


def by_hand(fck, bw, d, Ac, Asl, NEd, VEd):
    """The verdict, V_Rd,c in N, and which parts of the clause decided them."""
    k, rho, sigma = 1 + math.sqrt(200 / d), Asl / bw / d, NEd / Ac
    decided = {"k capped": k > 2, "rho capped": rho > 0.02, "sigma capped": sigma > fck / 7.5}
    k, rho, sigma = min(k, 2), min(rho, 0.02), min(sigma, fck / 7.5)
    eq_a = (0.12 * k * math.cbrt(100 * rho * fck) + 0.15 * sigma) * bw * d
    eq_b = (0.035 * math.sqrt(k**3 * fck) + 0.15 * sigma) * bw * d
    resistance = max(eq_a, eq_b)
    if not 12 <= fck <= 90:
        return "out_of_scope", None, ["too weak" if fck < 12 else "too strong"]
    if resistance <= 0:
        return "out_of_scope", None, ["tension"]
    verdict = "pass" if VEd <= resistance else "fail"
    return verdict, resistance, [verdict, "6.2a" if eq_a > eq_b else "6.2b", *filter(decided.get, decided)]


def test_the_provision_agrees_with_an_independent_calculation():
    shear = kitei.load(FINISHED.parent).provision("ec2.shear")
    draw = random.Random(1992)
    seen = Counter()
    for _ in range(400):
        bw, d = draw.uniform(150, 1000), draw.uniform(100, 900)
        area = bw * (d + 50)
        member = {
            "fck": draw.choice([11.9, 12, 90, 90.1, *(draw.uniform(12, 90) for _ in range(8))]),
            "bw": bw,
            "d": d,
            "Ac": area,
            "Asl": bw * d * 10 ** draw.uniform(-3.3, -1.4),
            "NEd": area * draw.uniform(-8, 12),
            "VEd": bw * d * draw.uniform(0, 2),
        }
        verdict, resistance, reasons = by_hand(**member)
        result = shear.check({name: f"{value!r} {UNITS[name]}" for name, value in member.items()})
        assert result.verdict == verdict, member
        if resistance is None:
            assert "VRdc" not in result, member
        else:
            assert result["VRdc"].m_as("N") == pytest.approx(resistance, rel=1e-9), member
        seen.update(reasons)
    assert len(seen) == 10, seen
    assert min(seen.values()) >= 10, seen


def test_a_forgotten_axial_force_or_a_negative_shear_force_never_passes():
    shear = kitei.load(FINISHED.parent).provision("ec2.shear")
    beam = {
        "fck": "30 MPa",
        "bw": "300 mm",
        "d": "450 mm",
        "Ac": "1500 cm2",
        "Asl": "1473 mm2",
        "VEd": "70 kN",
    }
    assert shear.check(beam).verdict == "incomplete"
    with pytest.raises(kitei.InputError, match="VEd"):
        shear.check(beam | {"NEd": "0 kN", "VEd": "-700 kN"})
