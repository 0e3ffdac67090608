"""A slip of a unit warns or is refused, and a member without one does not."""

import csv
import io
import re
from itertools import product

import pytest

import kitei
from kitei.evaluate.member import check_member
from kitei.units.unit import parse_unit
from members import BUNDLED


def member(words, **changes):
    return dict(word.split("=") for word in words.split()) | changes


SECTION = "b=500mm d=640mm a=1500mm Fc=24N/mm2 pt=0.8% pw=0.4% sigma_wy=295N/mm2"
COLUMN = SECTION + " D=700mm N=1500kN support=in_frame loading=cyclic"
BARS = "n=4 db=25mm cover=50mm aw=254mm2 x=100mm"
JOINT = "fc=402kgf/cm2 fy=4192kgf/cm2 Asc=157.5cm2 As=214mm2 t=5cm overhang=15cm Q=20tf"
UNBONDED = "b=300mm d=500mm h=550mm p=1.2% fc=24MPa fy=350MPa L=6m a=2m unbonded_length=2m Md=400kN*m"
MID_BARS = (
    "b=300mm D=400mm L=3m Fc=27N/mm2 grade=SD390 ptb=2.5% top=4-D19 bottom=4-D19 mid_upper=4-D19 "
    "mid_lower=4-D19 Xn=13cm"
)
FOUNDATION = (
    "b=600mm D=1800mm d=1680mm L=7.2m Fc=36N/mm2 grade=SD390 ptb=2.5% top=6-D29 bottom=4+2-D29 "
    "mid_upper=4-D29 mid_lower=4-D29 Xn=260mm y_upper=650mm y_lower=650mm pw=0.3% sigma_wy=785N/mm2"
)
WALL = (
    "floors=3 level=1 precast=no t=180mm vertical=D10 pitch_vertical=200mm double=yes ph=0.3% route=route_1"
)
SLAB = "member=slab depth=150mm span=4.5m deflection=1mm"
# Members as they are built. Each provision takes the inputs that it has.
ORDINARY = {
    "aij": [member(SECTION + " position=top sigma_0=3N/mm2 Q=400kN")],
    "shibata": [
        member(f"{COLUMN} {BARS} Q=400kN M=900kN*m ls=1m sigma_t=345MPa ab=507mm2 sigma_y=345MPa dt=60mm"),
        member(COLUMN + " ku=0.72 kc=0.72 kp=0.78 R=0.75 db=25mm perimeter=80mm mean=1.02 sd=0.13"),
    ],
    "mochizuki": [member("fc=27MPa fy=295MPa Asc=1200cm2 As=1270mm2 t=180mm overhang=300mm Q=350kN mu=0.6")],
    "tabata": [
        member(
            "b=600mm db=25mm bundles=4 corner_bundles=2 N=8 pw=0.6% sigma_B=36MPa "
            "direction=horizontal position=bottom restraint=side tau=2MPa "
            "at=506.7mm2 Es=205GPa strain=0.0012 perimeter=80mm L=400mm"
        )
    ],
    "tsuno": [member(UNBONDED + " Es=205GPa eps_c=0.002")],
    "masuo": [
        member(FOUNDATION + " a=3.6m at=3854mm2 ac=3854mm2 an=5139mm2 n=13 sigma_y=429MPa Qsu=1800kN"),
        member("Fc=30N/mm2 grade=SD345 bar=D13 hook=135deg l=400mm"),
    ],
}
PAPERS = [name for name in BUNDLED if name.partition(".")[0] in ORDINARY]
# The code's examples step past the law's own bounds on these.
FACTORS_PROBED = {"Z", "C0", "Ds"}
# Real values of these span more than any range could tell from a slip.
BOUNDLESS = {
    "bsl.balance": {"e"},
    "bsl.capacity": {"Qud", "Qu"},
    "bsl.combined_force": set("GPSWK"),
    "bsl.combined_moment": set("GPSWK"),
    "bsl.member_forces": {"N", "M", "Q"},
    "bsl.section_stress": {"N", "M"},
}
CONCRETES = ["13.5 MPa", "180 kgf/cm2", "80 N/mm2"]
STEELS = ["235 MPa", "3000 kgf/cm2", "1275 MPa"]


def taken(provision, given):
    return {name: value for name, value in given.items() if name in provision.inputs}


def implausible(provision, given):
    return [name for name in check_member(provision, given).warnings if name in provision.inputs]


def strengths(provision):
    """The inputs that are the strength of a material."""
    stress = parse_unit("MPa").dimension
    return [
        name
        for name, step in provision.inputs.items()
        if step.type.kind == "quantity"
        and step.type.unit.dimension == stress
        and re.search("strength|yield", step.about.text.en, re.IGNORECASE)
    ]


def accepted(provision):
    """Each example that is not itself bad input."""
    for example in provision.examples:
        try:
            yield example, check_member(provision, example.given)
        except kitei.InputError:
            continue


@pytest.mark.parametrize(
    ("provision", "words", "slip", "warning", "hint"),
    [
        ("shibata.column_shear", COLUMN, "sigma_wy=3000N/mm2", "sigma_wy", "was it kgf/cm²?"),
        ("masuo.mid_bar_shear", FOUNDATION, "sigma_wy=3000N/mm2", "sigma_wy", "was it kgf/cm²?"),
        ("shibata.beam_cracking", SECTION, "Fc=240N/mm2", "Fc", "was it kgf/cm²?"),
        ("aij.arakawa_shear", SECTION, "Fc=240N/mm2", "Fc", "was it kgf/cm²?"),
        ("aij.arakawa_shear", SECTION, "Fc=135N/mm2", "Fc", "was it kgf/cm²?"),
        ("aij.arakawa_shear", SECTION, "Q=600N", "Q", "was it kN?"),
        ("mochizuki.joint_shear", JOINT, "As=214cm2", "As", "was it mm²?"),
        ("mochizuki.joint_shear", JOINT, "As=71cm2", "bars_to_keys", "a tenth"),
        ("tsuno.unbonded_flexure", UNBONDED, "fy=3500MPa", "fy", "was it kgf/cm²?"),
        ("masuo.mid_bar_rules", MID_BARS, "Xn=13mm", "Xn", "was it cm?"),
        ("masuo.mid_bar_rules", FOUNDATION, "Xn=100mm", "given_Xn", "plane sections"),
        ("masuo.mid_bar_rules", MID_BARS, "ptb=25%", "ptb", "plausible: 0.3 % to 10 %"),
        ("masuo.mid_bar_rules", MID_BARS, "ptb=7%", "given_ptb", "plane sections"),
        ("masuo.mid_bar_shear", FOUNDATION, "Qsu=4000kN", "given_Qsu", "Arakawa"),
        ("shibata.column_shear", COLUMN, "ku=1.2", "given_ku", "depth"),
        ("shibata.column_shear", COLUMN, "kp=1.2", "given_kp", "Arakawa"),
        ("notice_1026.bearing_wall", WALL, "t=1800mm", "t", "plausible"),
        ("notice_1026.bearing_wall", WALL, "pv=0.6%", "given_pv", "vertical bars"),
        ("notice_1459.deflection", SLAB, "depth=1500mm", "slab_thickness", "1000 mm"),
    ],
)
def test_a_slip_warns_and_is_named(library, provision, words, slip, warning, hint):
    given = taken(BUNDLED[provision], member(words))
    assert warning not in library.check(provision, given).to_dict()["warnings"]
    slipped = library.check(provision, given | member(slip))
    assert warning in slipped.to_dict()["warnings"]
    assert hint in slipped.to_text().partition("\n\n")[0]


@pytest.mark.parametrize("name", BUNDLED)
def test_no_example_is_implausible_until_a_strength_slips_from_kgf_to_newtons(name):
    provision = BUNDLED[name]
    for example, before in accepted(provision):
        doubted = set(before.warnings) & set(provision.inputs)
        assert doubted <= (set() if name in PAPERS else FACTORS_PROBED), example.name
        for strength in strengths(provision):
            if strength not in before.given or not before.given[strength].value:
                continue
            slipped = f"{10.2 * before.given[strength].value / parse_unit('MPa').factor} MPa"
            try:
                after = check_member(provision, example.given | {strength: slipped})
            except kitei.InputError:
                continue
            assert set(after.warnings) - set(before.warnings), (example.name, strength)


def test_the_search_for_strengths_finds_those_of_the_papers():
    found = {strength for name in PAPERS for strength in strengths(BUNDLED[name])}
    assert found >= {"Fc", "fc", "sigma_B", "fy", "sigma_y", "sigma_wy"}


@pytest.mark.parametrize("name", [name for name in BUNDLED if BUNDLED[name].specimens])
def test_no_specimen_is_implausible(name):
    provision = BUNDLED[name]
    for specimens in provision.specimens:
        for row in csv.DictReader(io.StringIO(specimens.table)):
            cells = ((*heading.rstrip("]").partition(" ["), cell) for heading, cell in row.items())
            given = taken(provision, {key: f"{cell} {unit}".strip() for key, _, unit, cell in cells})
            assert given
            assert implausible(provision, specimens.given | given) == [], row["id"]


@pytest.mark.parametrize("name", PAPERS)
def test_an_ordinary_member_draws_no_doubt_on_its_inputs(name):
    provision = BUNDLED[name]
    for ordinary in ORDINARY[provision.name.partition(".")[0]]:
        given = taken(provision, ordinary)
        warned = check_member(provision, given).warnings
        assert [warning for warning in warned if provision.steps[warning].role != "tested"] == []
        for concrete, steel in product(CONCRETES, STEELS):
            materials = {n: steel if "y" in n else concrete for n in strengths(provision)}
            assert implausible(provision, given | materials) == []


@pytest.mark.parametrize("name", PAPERS)
def test_every_amount_of_an_ordinary_member_warns_or_is_refused_when_a_thousand_times_off(name):
    provision = BUNDLED[name]
    for ordinary in ORDINARY[provision.name.partition(".")[0]]:
        given = taken(provision, ordinary)
        for (key, amount), factor in product(check_member(provision, given).given.items(), (1e-3, 1e3)):
            if provision.inputs[key].type.kind == "quantity":
                slipped = f"{factor * amount.value / amount.unit.factor} [{amount.unit.ascii}]"
                try:
                    assert key in implausible(provision, given | {key: slipped}), slipped
                except kitei.InputError:
                    continue


@pytest.mark.parametrize(
    ("provision", "words"),
    [
        ("shibata.beam_shear_design", "b=40cm d=60cm a=120cm Fc=24MPa kp=0.8 pw=0.4% sigma_wy=295MPa Q=10tf"),
        ("masuo.mid_bar_shear", FOUNDATION.partition(" Xn")[0] + " Qsu=2000kN"),
    ],
)
def test_a_given_value_needs_none_of_the_inputs_that_would_check_it(library, provision, words):
    result = library.check(provision, member(words))
    assert (result.verdict, result.missing) == ("pass", [])


def amounts(given):
    """Each as its place among the inputs, its number and its unit. Of a list, the first item is enough."""
    for key, typed in given.items():
        if isinstance(typed, list):
            yield from (((key, *place), *rest) for place, *rest in amounts(typed[0] if typed else {}))
        elif (match := re.fullmatch(r"(-?[0-9.]+) (\S+)", typed)) and float(match[1]):
            yield (key,), float(match[1]), match[2]


def with_amount(given, place, typed):
    key, *field = place
    return given | {key: [given[key][0] | {field[0]: typed}, *given[key][1:]] if field else typed}


@pytest.mark.parametrize("name", [name for name in BUNDLED if name not in PAPERS])
def test_every_amount_in_the_examples_of_the_code_warns_or_is_refused_when_a_thousand_times_off(name):
    provision, tried, unnoticed = BUNDLED[name], set(), []
    for example, before in accepted(provision):
        for place, number, unit in amounts(example.given):
            if example.on or place in tried or place[-1] in BOUNDLESS.get(name, ()):
                continue
            tried.add(place)
            for slipped in (f"{number / 1000} {unit}", f"{number * 1000} {unit}"):
                try:
                    after = check_member(provision, with_amount(example.given, place, slipped))
                except kitei.InputError:
                    continue
                if not set(after.warnings) - set(before.warnings):
                    unnoticed.append((*place, slipped))
    assert unnoticed == []
