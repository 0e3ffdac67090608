"""A review as plain data, and as JSON that is written a member at a time."""

import json
from collections.abc import Iterator
from functools import cache
from typing import Any

from kitei.building.facts import Origin
from kitei.building.project.answers import Answer
from kitei.building.review.checked import Calculation, Check, Reviewed, Where
from kitei.building.review.review import Review
from kitei.building.words import NEVER_COMPLIES
from kitei.explain.record import SCHEMA, record
from kitei.version import VERSION

Data = dict[str, Any]


def basis(review: Review) -> Data:
    """With the model, this is all that is needed to make the review again."""
    project = review.project
    return {
        "engine": VERSION,
        "model": review.building.file,
        "files": review.files,
        "provisions": {provision.name: provision.digest for provision in review.provisions},
        "on": review.on and review.on.isoformat(),
        "title": list(project.title),
        "facts": [
            {
                **_set(said.scope._asdict()),
                "name": said.name,
                "value": said.fact.value,
                "from": list(said.place),
            }
            for said in review.stated
        ],
        "confirmations": [answer._asdict() for answer in project.answers],
        "remarks": [list(remark) for remark in project.remarks],
    }


def review_data(review: Review) -> Data:
    return summary(review) | {"members": list(_members(review))}


def review_json(review: Review) -> Iterator[str]:
    """A large review takes gigabytes, since each member has its records in full."""
    head = json.dumps(summary(review), ensure_ascii=False, indent=2, allow_nan=False)
    yield head.removesuffix("\n}") + ',\n  "members": ['
    for number, member in enumerate(_members(review)):
        yield "," * bool(number) + "\n    " + json.dumps(member, ensure_ascii=False, allow_nan=False)
    yield "\n  ]\n}\n"


def summary(review: Review) -> Data:
    """All but the members."""
    return {
        "schema": SCHEMA,
        "title": review.title.both(),
        "caution": NEVER_COMPLIES.both(),
        "counts": {str(verdict): count for verdict, count in review.counts.items()},
        "clauses": [
            {
                "provision": clause.provision.name,
                "name": clause.name,
                "kind": clause.role,
                "source": clause.source.both(),
                "citation": clause.citation.both(),
                "description": clause.text.both(),
                "counts": clause.counts,
            }
            for clause in review.clauses
        ],
        "findings": [
            {
                "status": finding.status,
                "provision": finding.provision,
                "name": finding.name,
                "citation": finding.clause and finding.clause.citation.both(),
                "finding": finding.text.both(),
                "kind": finding.kind,
                "mark": finding.mark,
                "where": [_where(place) for place in finding.places],
                "ids": [member.id for member in finding.members],
            }
            for finding in review.findings
        ],
        "needs": [
            {
                "name": need.name,
                "description": need.text.both(),
                "kinds": need.kinds,
                "count": len(need.members),
            }
            for need in review.needs
        ],
        "confirmations": [
            {
                "provision": each.clause.provision.name,
                "name": each.clause.name,
                "description": each.clause.text.both(),
                "state": each.state,
                "covers": each.covers,
                "count": len(each.members),
                "answer": _answer(each.answer),
                "lapsed": _answer(each.lapsed),
            }
            for each in review.confirmations
        ],
        "not_checked": [
            {"kind": m.kind, "id": m.id, "name": m.name, "storey": m.storey, "reason": m.reason.both()}
            for m in review.not_checked
        ],
        "not_made": [
            {
                "title": each.title.both(),
                "provision": each.provision or None,
                "reason": each.reason.both(),
                "members": [{"kind": member.kind, "id": member.id} for member in each.members],
            }
            for each in review.not_made
        ],
        "remarks": [remark.both() for remark in review.remarks],
        "basis": basis(review),
    }


def _members(review: Review) -> Iterator[Data]:
    shared = cache(_record)
    for member in review.members:
        checks = member.group.checks
        yield {
            "kind": member.kind,
            "id": member.id,
            "name": member.name,
            "storey": member.storey,
            "verdict": member.verdict.value,
            "grid": review.place(member),
            "checks": [_check(check, member) for check in checks],
            "records": [shared(check.calculation) | {"id": _label(member, check)} for check in checks],
        }


def _label(member: Reviewed, check: Check) -> str:
    return " ".join(filter(None, [member.name or member.id, *check.where]))


def _record(calculation: Calculation) -> Data:
    if calculation.member:
        return record(calculation.member, calculation.trace)
    assert calculation.error
    errors = [{"code": "contradiction", "input": None, "message": calculation.error.both()}]
    nothing: Data = {"missing": [], "values": {}, "checks": {}}
    return {
        "schema": SCHEMA,
        "provision": calculation.provision.name,
        "verdict": "invalid",
        **nothing,
        "errors": errors,
    }


def _check(check: Check, member: Reviewed) -> Data:
    """It goes with the record at the same place in `records`."""
    return {
        "provision": check.provision.name,
        **_where(check.where),
        "verdict": check.verdict.value,
        "statuses": dict(check.statuses),
        "origins": {name: _origin(member.origin(origin)) for name, origin in check.origins.items()},
        "unused": {name: why.both() for name, why in check.unused.items()},
    }


def _where(where: Where) -> Data:
    return {name: text or None for name, text in where._asdict().items()}


def _origin(origin: Origin) -> Data:
    return _set(origin._asdict() | {"note": origin.note.en and origin.note.both()})


def _answer(answer: Answer | None) -> Data | None:
    return answer and answer.typed


def _set(fields: Data) -> Data:
    return {name: value for name, value in fields.items() if value}
