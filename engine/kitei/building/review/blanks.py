"""What is still missing, as the rows and columns of tables to fill in."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from kitei.building.project.statements import Scope
from kitei.building.review.checked import Reviewed, Where
from kitei.building.review.needs import Need
from kitei.building.review.review import Review

Table = dict[Scope, dict[str, Need]]
"""For each row, what it lacks, by a heading such as `weight` or `drift X`."""
Subject = tuple[str, bool]
"""A kind of member, and whether the table is by load case."""


def blanks_of(review: Review) -> dict[Subject, Table]:
    """A mark has one row, unless only some of its members lack the input or it depends on their place."""
    tables: dict[Subject, Table] = defaultdict(lambda: defaultdict(dict))
    in_model = Counter(map(_mark, review.members))
    for need in (need for need in review.needs if need.step.role != "list"):
        in_need = Counter(map(_mark, need.members))
        for member, places in need.members.items():
            together = bool(member.name.strip()) and in_need[_mark(member)] == in_model[_mark(member)]
            for subject, scope in _rows(review, need, member, places, together):
                across = "" if subject[1] else scope.direction  # only forces have a row for each direction
                row = scope._replace(direction="") if across else scope
                tables[subject][row][f"{need.name} {across.upper()}".strip()] = need
    return tables


def _mark(member: Reviewed) -> Scope:
    return Scope(member.kind, member.storey, member.name)


def _rows(
    review: Review, need: Need, member: Reviewed, places: list[Where], together: bool
) -> Iterator[tuple[Subject, Scope]]:
    kind = member.kind
    if need.name in review.checklist.whole:
        yield ("building", False), Scope()
    elif kind in ("building", "storey"):
        about = Scope(kind, member.storey) if kind == "storey" else Scope()
        yield from (((kind, False), about._replace(direction=at.direction)) for at in places)
    elif need.name in review.checklist.by_case:
        yield from (((kind, True), Scope(kind, member.storey, member.name, member.id, *at)) for at in places)
    elif need.name in review.checklist.measured:
        yield (kind, False), _mark(member)._replace(id=member.id)
    else:
        yield (kind, False), Scope(kind)
        yield (kind, False), _mark(member)._replace(id="" if together else member.id)
