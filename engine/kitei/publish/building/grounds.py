"""For paper, where no member can be opened: the steps and the inputs that each finding rests on."""

from collections.abc import Iterator
from typing import NamedTuple

from markupsafe import Markup

from kitei.building.review.checked import Check
from kitei.building.review.clauses import clause_name, steps_of
from kitei.building.review.findings import Finding
from kitei.explain.trace import Line
from kitei.publish.building.member_sheets import MemberSheets
from kitei.publish.building.traces import input_lines, sheet_of
from kitei.publish.report.calculation_sheet import Sheet

MOST_GROUNDS = 100
_MOST_STEPS = 40


class Grounds(NamedTuple):
    number: int
    finding: Finding
    check: Check
    """That of its first member."""
    sheet: Sheet
    inputs: Markup
    steps: list[Line]
    earlier: int
    """How many steps before these are left out."""


def grounds_of(findings: list[Finding], sheets: MemberSheets, lang: str) -> Iterator[Grounds]:
    for number, finding in enumerate(findings[:MOST_GROUNDS], 1):
        for check, rules in _checks(finding):
            if not (sheet := sheet_of(check, lang)):
                continue
            read = sheet.member.judgement.upstream(dict.fromkeys(rules, True))
            own = {name: finding.members[0].origin(origin) for name, origin in check.origins.items()}
            named = Check(
                check.calculation, check.where, own, check.verdict, check.statuses, (), check.unused
            )
            inputs = [line for line in input_lines(sheet) if read.get(line.step.name) and line.result]
            worked = (line for statement in (*sheet.values, *sheet.conditions) for line in statement)
            steps = [line for line in worked if read.get(line.step.name)]
            if not steps:  # a person's answer has no working
                continue
            table = sheets.inputs(named, [line.step.name for line in inputs]) if inputs else Markup()
            earlier = max(len(steps) - _MOST_STEPS, 0)
            yield Grounds(number, finding, check, sheet, table, steps[earlier:], earlier)
            break


def _checks(finding: Finding) -> Iterator[tuple[Check, list[str]]]:
    """Those that found it, each with the rules that did."""
    for check in finding.members[0].group.checks:
        if check.provision.name == finding.provision and check.where in finding.places:
            found = (name for name, status in check.statuses.items() if status == finding.status)
            if rules := [name for name in found if clause_name(steps_of(check)[name]) == finding.name]:
                yield check, rules
