"""Many members get what each would get alone, by the evaluator on arrays and by the form."""

from collections import defaultdict

import numpy as np
import pytest

from kitei import InputError
from kitei.compile.members import check_columns
from kitei.compile.numpy.checking import check_usual
from kitei.evaluate.many.columns import Column, ColumnReader
from kitei.evaluate.many.lists import ABSENT, ListColumn
from kitei.evaluate.member import check_member
from kitei.evaluate.verdict import STATUSES, VERDICTS
from members import BUNDLED, awkward, how_many, to_compile, typed, varied

PROVISIONS = to_compile()
every_provision = pytest.mark.parametrize("provision", PROVISIONS.values(), ids=PROVISIONS)
COUNT = 60


@pytest.fixture
def lowered(monkeypatch):
    """Even for a few members, and in several blocks."""
    monkeypatch.setattr("kitei.compile.members.FEWEST_LOWERED", 1)
    monkeypatch.setattr("kitei.compile.numpy.running.BLOCK", 50)


def columns_of(provision, rows, steps=None):
    steps, columns = steps or provision.inputs, {}
    for name in (name for name in steps if any(name in row for row in rows)):
        type_ = steps[name].type
        if steps[name].role == "list":
            counts = np.array([len(row[name]) if name in row else ABSENT for row in rows])
            items = [item for row in rows for item in row.get(name, ())]
            columns[name] = ListColumn(counts, columns_of(provision, items, provision.fields(name)))
        elif type_.numeric:
            columns[name] = Column(np.array([row.get(name, np.nan) for row in rows], float), type_.unit)
        else:
            cells = sorted({row[name] for row in rows if name in row})
            codes = [cells.index(row[name]) if name in row else -1 for row in rows]
            columns[name] = Column(codes=np.array(codes), cells=cells)
    return columns


@every_provision
def test_arrays_and_single_members_agree(provision):
    rows = list(varied(provision, how_many(provision, 40)))
    members = check_columns(provision, columns_of(provision, rows))
    values = {name: members.values(name) for name in provision.values}
    statuses = {name: members.statuses(name) for name in provision.checks}
    words = [members.governing(), members.missing(), members.warnings(), members.other_readings()]
    for number, row in enumerate(rows):
        try:
            member = check_member(provision, typed(provision, row))
        except InputError as error:
            assert members.error(number).code in [fault.code for fault in error.errors]
            continue
        assert VERDICTS[members.verdicts[number]] == member.verdict, row
        assert {n: STATUSES[codes[number]] for n, codes in statuses.items() if codes[number]} == member.checks
        if provision.lists:
            continue  # the rest go by other names for one member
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
def test_the_form_agrees_with_the_evaluator_on_arrays(provision, lowered):
    rows, alike = list(awkward(provision, how_many(provision, COUNT))), defaultdict(list)
    for row in rows:
        alike[frozenset(row)].append(row)
    # Columns with no blanks are lowered in another way.
    for some in (rows, *sorted(alike.values(), key=len)[-1:]):
        columns = columns_of(provision, some)
        quick, full = (check_columns(provision, columns, detailed) for detailed in (False, True))
        assert quick.verdicts.tolist() == full.verdicts.tolist()
        assert quick.missed == full.missed == set(", ".join(full.missing().labels).split(", ")) - {""}
        for name in provision.values:
            assert quick.values(name) == pytest.approx(full.values(name), rel=1e-9, abs=1e-12, nan_ok=True), (
                name
            )


def test_only_rows_with_a_bad_or_unusual_cell_are_left_to_the_evaluator():
    provision = PROVISIONS["demo.inner"]
    usual = {"d": 500, "a": 750, "top": "4-S13", "Q": 50}
    changes = [{}, {"Q": 60}, {"d": 399}, {"a": 1501}, {"Q": np.nan}, {"a": np.nan}]
    changes += [{"Q": -1}, {"top": "4-S99"}, {"Q": 1e20}]
    columns = columns_of(provision, [usual | change for change in changes])
    readers = {name: ColumnReader(provision.inputs[name], column) for name, column in columns.items()}
    verdicts, strengths = np.zeros(9, np.uint8), np.zeros(9)
    assert check_usual(provision, readers, verdicts, {"V": strengths}, set()).tolist() == [6, 7, 8]
    expected = ["pass", "fail", "incomplete", "out_of_scope", "computed", "incomplete"]
    assert [VERDICTS[code] for code in verdicts[:6]] == expected
    V = 0.72 * 1.5 * 4 * 12.67
    assert strengths[:6] == pytest.approx([V, V, np.nan, np.nan, V, np.nan], nan_ok=True)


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
