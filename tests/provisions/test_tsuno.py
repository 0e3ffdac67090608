"""The bond-loss analysis against a separate solution with SciPy. benchmarks/bond_loss.py times the two."""

import csv
import io
from collections import Counter
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pytest
from scipy.integrate import fixed_quad
from scipy.optimize import brentq

from kitei.compile.members import check_columns
from kitei.evaluate.many.columns import Column
from kitei.evaluate.member import check_member
from kitei.units.unit import parse_unit

PROVISION = "tsuno.unbonded_flexure"
A, B, C, D = 0.44097, -0.007174, 226.4833, -226.386
CRUSHING = 0.0035
UNITS = {
    **dict.fromkeys(["b", "d", "h", "L", "a", "unbonded_length"], "mm"),
    **dict.fromkeys(["fc", "fy", "Es"], "MPa"),
    "p": "%",
}


class State(NamedTuple):
    failure: str
    eps_s: float
    M: float


@dataclass(frozen=True)
class Beam:
    """The method in N and mm, along the span. It scans for every root of eq. 16, wherever it lies."""

    b: float
    d: float
    h: float
    p: float
    fc: float
    fy: float
    L: float
    a: float
    unbonded_length: float
    Es: float = 200_000
    midspan_strain: str = "fitted"

    def numbers(self):
        return {name: getattr(self, name) for name in UNITS} | {"p": 100 * self.p}

    def typed(self):
        amounts = {name: f"{number!r} {UNITS[name]}" for name, number in self.numbers().items()}
        return amounts | {"midspan_strain": self.midspan_strain}

    def crushed(self, face):
        """Whether the sections under the full moment are put at the ultimate strain."""
        return face == "midspan" and self.midspan_strain == "crushing"

    def force(self, eps):
        return self.p * self.b * self.d * np.minimum(self.Es * eps, self.fy)

    def crushed_depth(self, T):
        return T / (0.8121 * self.fc * self.b)

    def crushing_offset(self, T):
        """The thrust can come no nearer to a face than this."""
        return 0.543 * T / (self.fc * self.b)

    def shape(self, at):
        return np.minimum(1, (self.L / 2 - at) / self.a)

    def uncracked_offset(self, T):
        return self.h * (A + B * np.sqrt(C + D * self.crushed_depth(T) / self.h))

    def section(self, T, M):
        """Depth in compression, greatest compressive strain, and tensile strain at the bars."""
        below_top = self.d - M / T
        offset = np.minimum(below_top, self.h - below_top)
        square, linear = A**2 - B**2 * C, 2 * A * offset + B**2 * D * self.crushed_depth(T)
        x = (linear + np.sqrt(linear**2 - 4 * square * offset**2)) / (2 * square)
        edge = -np.log(1 - T / (self.fc * self.b * x) / 0.856) / 850
        bars = edge * (np.where(below_top < self.h / 2, self.d, self.h - self.d) - x) / x
        stiffness = 6.75 * (609 - 406) * self.fc * self.b
        axial = T / (stiffness * self.h)
        curvature = T * (self.h / 2 - below_top) / (stiffness * self.h**3 / 12)
        elastic = self.h, axial + abs(curvature) * self.h / 2, curvature * (self.d - self.h / 2) - axial
        return np.where(offset <= self.uncracked_offset(T), (x, edge, bars), np.broadcast_arrays(*elastic))

    def moment(self, face, eps):
        T = self.force(eps)
        if face == "midspan":
            return T * (self.d - self.crushing_offset(T))
        return T * (self.crushing_offset(T) - (self.h - self.d)) / self.shape(self.unbonded_length / 2)

    def bonded_strain(self, eps):
        return CRUSHING * (self.d / self.crushed_depth(self.force(eps)) - 1)

    def mean_strain(self, face, eps):
        T, M = self.force(eps)[:, None], self.moment(face, eps)[:, None]
        end = self.unbonded_length / 2
        load = min(end, self.L / 2 - self.a)
        arms = self.d - self.uncracked_offset(T), self.d - self.h + self.uncracked_offset(T)
        cuts = [load, *(np.clip(self.L / 2 - self.a * T * arm / M, load, end) for arm in arms), end]
        total = load * (self.bonded_strain(eps) if self.crushed(face) else self.section(T, M)[2, :, 0])
        for start, stop in pairwise(cuts):

            def strain(t, start=start, stop=stop):
                at = start + (stop - start) * t**3 * (10 - 15 * t + 6 * t**2)  # crowds the ends
                return self.section(T, M * self.shape(at))[2] * (stop - start) * 30 * (t * (1 - t)) ** 2

            total = total + fixed_quad(strain, 0, 1, n=64)[0]
        return total / end

    def bonded(self):
        eps = brentq(lambda eps: self.bonded_strain(eps) - eps, 1e-9, 100, xtol=1e-16)
        return State("midspan", eps, float(self.moment("midspan", eps)))

    def solve(self):
        bonded = self.bonded()
        if not self.unbonded_length:
            return bonded

        def spare(eps):
            return self.moment("midspan", eps) - self.moment("support", eps)

        top, states = 1.001 * bonded.eps_s, []
        if spare(top) < 0:
            top = brentq(spare, 1e-12, top, xtol=1e-18)
        scan = top * np.unique([*np.geomspace(1e-4, 1, 60), *(1 - np.geomspace(1e-7, 0.99, 60))])
        for face in ("midspan", "support"):
            trials = scan[self.moment(face, scan) > 0]

            def residual(eps, face=face):
                return self.mean_strain(face, np.atleast_1d(eps)) - eps

            for i in np.flatnonzero(np.diff(np.sign(residual(trials)))):
                eps = brentq(lambda eps: residual(eps)[0], trials[i], trials[i + 1], xtol=1e-16)
                states.append(State(face, eps, float(self.moment(face, eps))))
        both = State("both", top, float(self.moment("midspan", top)))
        return min(states, key=lambda state: state.eps_s, default=both)


def random_beams(count, seed):
    """Far beyond the tests: any cover, almost no or almost all bond lost, steel from 0.05 to 10 %."""
    random = np.random.default_rng(seed)

    def spread(low, high):
        return float(np.exp(random.uniform(np.log(low), np.log(high))))

    def one_of(*options):
        return float(random.choice(options))

    for _ in range(count):
        d = spread(80, 2000)
        L = d * spread(3, 40)
        lost = one_of(spread(1e-5, 0.1), random.uniform(), random.uniform(0.6, 1), 1 - spread(1e-5, 0.1))
        yield Beam(
            b=spread(80, 2000),
            d=d,
            h=d * (1 + one_of(0, 0, spread(0.005, 0.3), spread(0.05, 1.2))),
            p=spread(0.0005, 0.1),
            fc=spread(10, 120),
            fy=spread(200, 1300),
            L=L,
            a=L * one_of(0.5, random.uniform(0.02, 0.5), random.uniform(0.25, 0.5)),
            unbonded_length=L * lost,
            Es=spread(170e3, 215e3),
        )


NC25_12D = Beam(b=100, d=100, h=100, p=0.025, fc=22.7, fy=365, L=1300, a=450, unbonded_length=1200)
# Few random beams crush at both edges, so the test beam is also taken through that narrow range.
FITTED = [
    *random_beams(60, seed=1),
    *(replace(NC25_12D, unbonded_length=length) for length in (0, 400, 1080, 1090, 1100, 1110, 1120)),
    *(replace(NC25_12D, h=h, unbonded_length=1280) for h in (105, 110, 118, 119, 120)),
]
BEAMS = [*FITTED, *(replace(beam, midspan_strain="crushing") for beam in FITTED)]


@pytest.fixture(scope="module")
def results(library):
    return [library.check(PROVISION, beam.typed()) for beam in BEAMS]


@pytest.fixture(scope="module")
def provision(library):
    return library._shelf.provision(PROVISION)


def test_the_reference_gives_the_papers_state():
    state = NC25_12D.solve()
    assert state.failure == "support"
    assert state.eps_s == pytest.approx(810e-6, rel=0.02)


@pytest.mark.parametrize("below_top", [NC25_12D.crushing_offset(40e3), 15, 25, 34])
def test_only_the_larger_root_of_the_corrected_eq_13_satisfies_eq_9_and_12(below_top):
    T = 40e3
    x0, larger = NC25_12D.crushed_depth(T), NC25_12D.section(T, T * (100 - below_top))[0]
    smaller = below_top**2 / (A**2 - B**2 * C) / larger

    def satisfies(x):
        return x * (A + B * np.emath.sqrt(C + D * x0 / x)) == pytest.approx(below_top)

    assert satisfies(larger)
    assert not satisfies(smaller)


def test_every_beam_agrees_with_the_reference(results):
    failures = Counter()
    for beam, result in zip(BEAMS, results, strict=True):
        state = beam.solve()
        failures[state.failure] += 1
        assert result["root"] == state.failure.replace("both", "neither"), beam
        assert result["critical"] == state.failure.replace("both", "support"), beam
        assert result["eps_s"].m == pytest.approx(state.eps_s, rel=1e-5), beam
        assert result["M"].m_as("N*mm") == pytest.approx(state.M, rel=1e-5), beam
        assert result["P"].m_as("N") == pytest.approx(2 * state.M / beam.a, rel=1e-5), beam
        assert result["yields"] == (beam.Es * state.eps_s >= beam.fy), beam
    assert min(failures[failure] for failure in ("midspan", "support", "both")) >= 2


def test_every_beam_ends_in_a_possible_state_no_stronger_than_with_bond(results):
    for beam, result in zip(BEAMS, results, strict=True):
        assert result.verdict == "computed", beam
        eps, M = result["eps_s"].m, result["M"].m_as("N*mm")
        # Each over 1 would put its edge past crushing.
        top, bottom = M / beam.moment("midspan", eps), beam.moment("support", eps) / M
        assert max(top, bottom) == pytest.approx(1), beam
        assert 0 < M <= beam.bonded().M * (1 + 1e-9), beam
        if result["root"] == "neither":
            assert top == pytest.approx(bottom), beam
        else:
            assert abs(result["residual"].m) <= 1e-6 * eps, beam


def test_the_default_reading_is_never_the_stronger(results):
    strengths = np.reshape([result["M"].m for result in results], (2, -1))
    assert np.all(strengths[0] <= strengths[1] * (1 + 1e-6))
    assert np.any(strengths[0] < 0.95 * strengths[1])


def test_arrays_agree_with_single_members(provision, results):
    columns = {
        name: Column(np.array([beam.numbers()[name] for beam in FITTED], float), parse_unit(unit))
        for name, unit in UNITS.items()
    }
    members, results = check_columns(provision, columns), results[: len(FITTED)]
    assert members.counts == {"computed": len(FITTED)}
    for name in ("eps_s", "M", "P"):
        assert members.values(name) == pytest.approx([result[name].m for result in results], rel=1e-8)
    roots = provision.values["root"].type.choice.names
    assert [roots[int(code)] for code in members.values("root")] == [result["root"] for result in results]


@pytest.mark.parametrize(
    "beam",
    [
        NC25_12D,
        replace(NC25_12D, h=105),
        replace(NC25_12D, h=125, fc=35),
        replace(NC25_12D, h=125, fc=35, midspan_strain="crushing"),
    ],
    ids=["bare", "thin", "covered", "covered and crushing"],
)
def test_the_plots_along_the_span_follow_the_reference(provision, beam):
    member, state = check_member(provision, beam.typed()), beam.solve()
    curves = [curve for plot in provision.plots if plot.variable == "l" for curve in plot.curves]
    T, mm = beam.force(state.eps_s), parse_unit("mm").factor
    for at in range(0, 601, 15):
        depth, edge, bars = beam.section(T, state.M * beam.shape(at))
        if beam.crushed(state.failure) and beam.shape(at) == 1:
            depth, edge, bars = beam.crushed_depth(T), CRUSHING, beam.bonded_strain(state.eps_s)
        drawn = [member.run.formula(curve, local={"l": at * mm})[0] for curve in curves]
        assert drawn == pytest.approx([depth / beam.d, edge, bars], rel=1e-4), at


def test_the_inferred_sizes_give_all_loads_but_one_within_9_percent(library, provision):
    (specimens,) = provision.specimens
    ratios = {}
    for row in csv.DictReader(io.StringIO(specimens.table)):
        given = {
            name: row[f"{name} [{UNITS[name]}]"] + UNITS[name] for name in ("h", "p", "fc", "unbonded_length")
        }
        load = library.check(PROVISION, specimens.given | given)["P"].m_as("kN")
        ratios[row["id"]] = load / float(row["measured [kN]"])
    assert len(ratios) == 13
    assert ratios.pop("NC25-12d") == pytest.approx(15.9 / 25.5, abs=0.005)
    assert list(ratios.values()) == pytest.approx([1] * 12, abs=0.09)


def test_as_much_steel_as_concrete_is_computed_but_warns(library):
    beam = {"b": "100 mm", "d": "100 mm", "p": "100 %", "fc": "22.6 MPa", "fy": "365 MPa"}
    result = library.check("tsuno.bonded_flexure", beam)
    assert (result.verdict, result.to_dict()["warnings"]) == ("computed", ["p"])
