"""Where a member lies in the range that a limit allows."""

from dataclasses import dataclass

from kitei.explain.shown import Shown
from kitei.explain.trace import Line
from kitei.explain.working import Finding
from kitei.model.formula import Comparison, Constant, Formula, Logic

_MARGIN = 14.0
_NEAREST = 2.0
"""A member just outside is drawn at least this far out."""


@dataclass
class Gauge:
    """Positions are percentages of the width."""

    subject: Formula
    value: Shown
    at: float
    start: float
    end: float
    marks: list[tuple[float, Shown]]
    holds: bool


def gauges(line: Line) -> list[Gauge]:
    """One for each quantity that the condition bounds. Under `or` and `not` a range would mislead."""
    working = line.derivation and line.derivation.working
    if not working or not _all_must_hold(working.formula):
        return []
    ranges: dict[Formula, list[Finding]] = {}
    for finding in working.findings:
        left, relation, right = finding.stated
        if relation not in "=≠" and left.type.numeric:
            chained = any(other.stated[0] is right for other in working.findings)
            subject = right if left not in ranges and (chained or isinstance(left, Constant)) else left
            ranges.setdefault(subject, []).append(finding)
    return [_gauge(subject, findings) for subject, findings in ranges.items()]


def _all_must_hold(formula: Formula) -> bool:
    if isinstance(formula, Logic):
        return formula.word == "and" and all(not arg.args or _all_must_hold(arg) for arg in formula.args)
    return isinstance(formula, Comparison)


def _gauge(subject: Formula, findings: list[Finding]) -> Gauge:
    ends: dict[bool, tuple[float, Shown]] = {}
    for finding in sorted(findings, key=lambda finding: not finding.holds):
        own = finding.stated[0] is not subject
        shown = (finding.left, finding.right)
        value, text = finding.values[own], shown[own]
        upper = (finding.stated[1] in "<≤") != own
        ends[upper] = finding.values[not own], shown[not own]
    points = [value, *(end for end, _ in ends.values())]
    if len(ends) == 1 and min(points) > 0:
        points.append(0.0)
    low, extent = min(points), max(points) - min(points)

    def place(number: float) -> float:
        return round(_MARGIN + (100 - 2 * _MARGIN) * ((number - low) / extent if extent else 0.5), 1)

    start, end = (place(ends[upper][0]) if upper in ends else 100.0 * upper for upper in (False, True))
    at, holds = place(value), all(finding.holds for finding in findings)
    if not holds:
        at = max(at, end + _NEAREST) if True in ends and at >= end else min(at, start - _NEAREST)
    marks = [(place(number), shown) for number, shown in ends.values()]
    return Gauge(subject, text, at, start, max(start, end), marks, holds)
