"""Generated models, and short ways to read their reviews."""

import re
import sys
from pathlib import Path

from kitei.building.project.project_file import project_of
from kitei.building.review.reviewing import review_building
from kitei.model.shelf import Shelf
from kitei.schedule.read.source import Upload

EXAMPLE = Path(__file__).parents[1] / "examples" / "building"
sys.path.insert(0, str(EXAMPLE))
from generate import SAMPLE_FAULTS, model  # noqa: E402

__all__ = ["EXAMPLE", "SAMPLE_FAULTS", "edited", "findings", "model", "reviewed", "small", "statuses", "used"]
_BUNDLED = Shelf([])


def small(**options):
    """One bay and one storey: columns 1C1, girders 2G1 and 2G2, beam 2B1, slabs 2S1, walls 1EW1 and 1EW2."""
    return model((1, 1), 1, **options)


def edited(text, pattern, replacement, count=0):
    text, found = re.subn(pattern, replacement, text, count=count, flags=re.DOTALL)
    assert found, pattern
    return text


def reviewed(text, *tables, library=(), everything=False, **facts):
    """A table is CSV text, or an Upload. The route is 2 unless it is given."""
    files = [Upload(f"t{n}.csv", t.encode()) if isinstance(t, str) else t for n, t in enumerate(tables, 1)]
    data = text.encode() if isinstance(text, str) else text
    project = project_of(Upload("m.stb", data), {"route": "route_2", **facts}, files)
    return review_building(project, library, None if library else _BUNDLED, everything=everything)


def statuses(review, key, mark=None):
    """Those of one clause, such as `bsl.column.bar_ratio`, on the members of a mark or on all."""
    [clause] = [clause for clause in review.clauses if clause.key == key]
    return {
        status for group, status in clause.statuses.items() for m in group.members if mark in (None, m.name)
    }


def findings(review):
    return sorted(
        (f.status, f.name, f.mark, f.where.en, f.text.en, sorted(m.id for m in f.members))
        for f in review.findings
    )


def used(review, mark, name, provision=None):
    """What was fed to an input, as typed, anywhere on the members of a mark."""
    checks = [c for m in review.members if m.name == mark for c in m.group.checks]
    members = [c.calculation.member for c in checks if provision in (None, c.provision.name)]
    return {member.given[name].typed for member in members if name in member.given}
