import itertools
import re

import pytest

from kitei.evaluate.member import check_member
from kitei.publish.figures.charts import Axis, plot_chart, specimens_chart
from kitei.publish.figures.graph_layout import lay_out
from kitei.publish.figures.sweep import sweep
from kitei.publish.figures.table_layout import grid
from kitei.review.validation import validate_specimens
from kitei.units.unit import ONE
from members import BUNDLED

JOINT = BUNDLED["mochizuki.joint_shear"]


def swept(provision):
    return sweep(check_member(provision, provision.plots[0].example.given), provision.plots[0])


def test_neighbouring_bands_of_one_value_are_merged(plates):
    rows = [[(box.text, box.rows) for box in row] for row in grid(plates.tables[0], "en").rows]
    assert rows == [
        [("6 ≤ t < 12", 1), ("1", 2), ("0.9", 1)],
        [("12 ≤ t < 25", 1), ("0.8", 1)],
        [("25 ≤ t < 40", 1), ("0.7", 2), ("—", 1)],
        [("40", 1), ("0.5", 1)],
    ]


def test_the_cell_that_was_read_is_never_merged_away(plates):
    boxes = [box for row in grid(plates.tables[0], "en", [2]).rows for box in row if box.taken]
    assert [(box.text, box.rows) for box in boxes] == [("1", 1)]


@pytest.mark.parametrize("name", BUNDLED)
def test_no_wire_runs_through_another_steps_dot(name):
    reads = {name: step.reads for name, step in BUNDLED[name].steps.items()}
    graph = lay_out(reads)
    nodes = {node.name: node for sheet in graph.sheets for node in sheet.nodes}
    assert nodes.keys() == reads.keys()
    assert graph.width < 260
    for reader, node in nodes.items():
        for source in map(nodes.get, reads[reader]):
            assert source.y < node.y
            assert not [
                other for other in nodes.values() if other.x == source.x and source.y < other.y < node.y
            ]


def test_the_restraint_factor_follows_its_formula_and_is_shaded_past_its_limit():
    for point in swept(JOINT).points:
        assert point.ys[0] == pytest.approx(0.59 + 0.41 * point.x**0.5)
        assert point.covered[0] == (point.x <= 2.5)
    chart = plot_chart(JOINT, JOINT.plots[0])
    [(start, width)] = chart.shaded
    assert (start, start + width) == pytest.approx((chart.x.place(2.5), chart.x.place(3.5)), abs=0.2)
    assert max(map(float, re.findall(r"L([\d.]+)", chart.curves[0].path))) == start


def test_a_step_in_a_curve_is_drawn_upright(written):
    provision = written("""
        input x : number
        let y = | 1 if x < 0.37 | 2 otherwise
        example "e" given x = 0 expect y = 1
        plot y for x from 0 to 1 using "e"
    """)._provision
    points = swept(provision).points
    [(before, after)] = [(a.x, b.x) for a, b in itertools.pairwise(points) if a.ys != b.ys]
    assert before < 0.37 <= after < before + 1e-3


def test_specimens_lie_between_the_lines_just_when_within_20_percent():
    validation = validate_specimens(JOINT, JOINT.specimens[1])
    chart = specimens_chart(validation)
    left, bottom = chart.x.start, chart.y.start
    slopes = [(bottom - y) / (x - left) for x, y, _ in (*chart.guides, *chart.dots)]
    assert slopes == pytest.approx([1, 1.2, 0.8, *(test.ratio for test in validation.tests)], abs=0.01)


@pytest.mark.parametrize("values", [[0, 0], [5, 5], [-3, -3], [-2e-6, 9e-6], [1e9, 1.1e9], [0.1 + 0.2, 0.3]])
def test_an_axis_holds_its_values_and_tells_its_ticks_apart(values):
    axis = Axis(values, 0, 100, "x", ONE)
    assert all(0 <= axis.place(value) <= 100 for value in values)
    assert 2 <= len({text for _, text in axis.ticks}) == len(axis.ticks) <= 10
