"""What must hold for every bundled provision, over seeded members in and out of its limits."""

import random
from collections import defaultdict
from pathlib import Path

import numpy as np
import pytest

from kitei import InputError
from kitei.evaluate.inputs import read_inputs
from kitei.evaluate.many.array_shortcut import check_ordinary
from kitei.evaluate.many.columns import Column, ColumnReader
from kitei.evaluate.many.members import check_columns
from kitei.evaluate.member import Member, check_member
from kitei.evaluate.verdict import STATUSES, VERDICTS
from kitei.model.shelf import Shelf
from members import BUNDLED, checked, how_many, typed, varied
from with_pint import evaluate_with_pint, quantity

EVERYTHING = Shelf([Path(__file__).parent.parent / "model" / "everything.kitei"])
DEMO = EVERYTHING.provision("demo.outer")
every_provision = pytest.mark.parametrize("provision", [*BUNDLED.values(), DEMO], ids=lambda p: p.name)
OTHER_UNITS = [
    ["mm", "cm", "m", "in", "ft"],
    ["mm^2", "cm^2", "m^2", "in^2"],
    ["N", "kN", "kgf", "tf", "kip"],
    ["MPa", "kgf/cm^2", "psi", "kN/m^2", "GPa"],
    ["kN*m", "tf*m", "kgf*cm", "kip*in"],
]


@every_provision
def test_the_same_member_in_any_units_gets_the_same_verdict_and_values(provision):
    rng = random.Random(2)
    for member in checked(provision, how_many(provision, 24)):
        inputs = {}
        for name, given in member.given.items():
            inputs[name] = given.typed
            if (type_ := member.provision.inputs[name].type).numeric:
                amount = quantity(given.value, type_.unit)
                for units in (units for units in OTHER_UNITS if amount.is_compatible_with(units[0])):
                    unit = rng.choice(units)
                    inputs[name] = f"{amount.m_as(unit)!r} {unit}"
        other = Member(member.provision, read_inputs(member.provision, inputs))
        assert (other.verdict, other.statuses, other.warnings) == (
            member.verdict,
            member.statuses,
            member.warnings,
        )
        for name in filter(member.has, member.provision.values):
            assert other.value(name) == pytest.approx(member.value(name), rel=1e-6, abs=1e-12), name


@every_provision
def test_the_engine_agrees_with_pint_quantities_throughout(provision):
    compared = 0
    for member in checked(provision, how_many(provision, 8)):
        for name, expected in evaluate_with_pint(member):
            step, found = member.provision.steps[name], member.run.values[name]
            if step.type.numeric:
                found, expected = found / step.type.unit.factor, expected.m_as(step.type.unit.pint_name)
            assert found == pytest.approx(expected, rel=1e-5, abs=1e-9), name
            compared += 1
    assert compared or all(step.open for step in provision.steps.values())


@every_provision
def test_leaving_out_a_required_input_never_earns_a_pass(provision):
    others = [member for member in checked(provision, how_many(provision, 8)) if member.verdict != "pass"]
    for member in others[:6]:
        for name in (name for name in member.given if member.provision.steps[name].required):
            inputs, step = member.typed_inputs(), member.provision.steps[name]
            if step.within:
                del inputs[step.within][member.provision.labels[step.within].index(step.label)][
                    step.short_name
                ]
            else:
                del inputs[name]
            assert check_member(provision, inputs).verdict != "pass", (name, inputs)


def columns_of(provision, rows):
    columns = {}
    for name in {name for row in rows for name in row}:
        type_ = provision.inputs[name].type
        if type_.numeric:
            columns[name] = Column(np.array([row.get(name, np.nan) for row in rows], float), type_.unit)
        else:
            columns[name] = Column(codes=np.arange(len(rows)), cells=[row.get(name) for row in rows])
    return columns


@every_provision
def test_arrays_and_single_members_agree(provision):
    rows = list(varied(provision, how_many(provision, 160)))
    members = check_columns(provision, columns_of(provision, rows))
    values = {name: members.values(name) for name in provision.values}
    statuses = {name: members.statuses(name) for name in provision.checks}
    words = [members.governing(), members.missing(), members.warnings(), members.other_readings()]
    for number, row in enumerate(rows):
        try:
            member = check_member(provision, typed(provision, row))
        except InputError as error:
            assert members.error(number).input in [fault.input for fault in error.errors]
            continue
        assert VERDICTS[members.verdicts[number]] == member.verdict, row
        assert {
            n: STATUSES[codes[number]] for n, codes in statuses.items() if codes[number]
        } == member.statuses
        swaying = [n for n, verdicts in member.readings.items() if len(set(verdicts.values())) > 1]
        expected = [member.governing or "", *map(", ".join, (member.missing, member.warnings, swaying))]
        assert [column.labels[column.codes[number]] for column in words] == expected
        ratio = member.utilisations.get(member.governing, np.nan)
        assert members.utilisation()[number] == pytest.approx(ratio, rel=1e-6, nan_ok=True)
        for name, step in provision.values.items():
            single = member.value(name) / step.type.unit.factor if member.has(name) else np.nan
            assert values[name][number] == pytest.approx(float(single), rel=1e-6, abs=1e-12, nan_ok=True), (
                name
            )


@every_provision
def test_the_array_shortcut_agrees_with_the_full_evaluation(provision, monkeypatch):
    # Small blocks, and rows with the same inputs together, so that few rows are left to the evaluator.
    monkeypatch.setattr("kitei.evaluate.many.array_shortcut.BLOCK", 4)
    alike = defaultdict(list)
    for row in varied(provision, how_many(provision, 160)):
        alike[frozenset(row)].append(row)
    for rows in sorted(alike.values(), key=len)[-6:]:
        columns = columns_of(provision, rows)
        quick, full = (check_columns(provision, columns, detailed) for detailed in (False, True))
        assert quick.verdicts.tolist() == full.verdicts.tolist()
        for name in provision.results:
            assert quick.values(name) == pytest.approx(full.values(name), rel=1e-12, nan_ok=True), name


def test_the_array_shortcut_leaves_only_the_rows_that_it_cannot_answer():
    provision = EVERYTHING.provision("demo.inner")
    usual = {"d": 500, "a": 750, "top": "4-S13", "Q": 50}
    changes = [{}, {"Q": 60}, {"d": 399}, {"a": 1501}, {"Q": -1}, {"Q": np.nan}, {"a": 1500}]
    columns = columns_of(provision, [usual | change for change in changes])
    readers = {name: ColumnReader(provision.inputs[name], column) for name, column in columns.items()}
    verdicts, strengths = np.zeros(7, np.uint8), np.zeros(7)
    assert check_ordinary(provision, readers, verdicts, {"V": strengths}).tolist() == [2, 3, 4, 5]
    assert [VERDICTS[code] for code in verdicts[[0, 1, 6]]] == ["pass", "fail", "pass"]
    assert strengths[[0, 6]] == pytest.approx([0.72 * 1.5 * 4 * 12.67, 0.72 * 2 * 4 * 12.67])


@pytest.mark.parametrize("detailed", [True, False])
def test_rows_keep_their_places_across_blocks(detailed):
    provision, size = BUNDLED["mochizuki.joint_shear"], 150_000
    fixed = {"fc": 289, "fy": 4066, "Asc": 105, "As": 1.43, "t": 5, "overhang": 15, "Q": 8}
    arrays = {name: np.full(size, float(value)) for name, value in fixed.items()}
    arrays["Q"][70_000], arrays["t"][140_000], arrays["fy"][-1], arrays["overhang"][1] = 9, -1, np.nan, 16
    members = check_columns(
        provision, {n: Column(a, provision.inputs[n].type.unit) for n, a in arrays.items()}, detailed
    )
    odd = {
        int(row): VERDICTS[members.verdicts[row]]
        for row in np.flatnonzero(members.verdicts != members.verdicts[0])
    }
    assert odd == {1: "out_of_scope", 70_000: "fail", 140_000: "invalid", size - 1: "incomplete"}
    assert np.flatnonzero(np.isnan(members.values("V"))).tolist() == [1, 140_000, size - 1]


def test_arrays_that_change_after_a_check_are_never_explained_as_if_they_had_not():
    provision = BUNDLED["mochizuki.joint_shear"]
    fixed = {"fc": 289, "fy": 4066, "Asc": 105, "As": 1.43, "t": 5, "overhang": 15, "Q": 8}
    arrays = {name: np.array([float(value)]) for name, value in fixed.items()}
    columns = {name: Column(array, provision.inputs[name].type.unit) for name, array in arrays.items()}
    early, late = (check_columns(provision, columns, detailed=False) for _ in range(2))
    assert early.values("t_ratio").tolist() == [2.5]
    arrays["overhang"][0] = 0
    assert late.values("V")[0] == pytest.approx(8.19, abs=0.02)
    for question in (lambda: late.values("t_ratio"), lambda: late.member(0)):
        with pytest.raises(InputError, match="changed"):
            question()
