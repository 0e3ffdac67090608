"""Whether a stored record is what its inputs give; and if not, whether it or the provision has changed."""

import json
import math
from collections.abc import Iterator
from typing import Any, Literal, NamedTuple

from kitei.errors import InputError
from kitei.evaluate.dates import read_date
from kitei.evaluate.inputs import Entry, read_inputs
from kitei.evaluate.items import with_items
from kitei.evaluate.member import Member
from kitei.explain.record import SCHEMA, record
from kitei.explain.schema import record_adapter
from kitei.model.operations import TIE
from kitei.model.provision import Provision
from kitei.model.shelf import Shelf
from kitei.review.verify.contradictions import in_the_record, in_the_report
from kitei.review.verify.stored_records import Stored
from kitei.text import Text, quoted
from kitei.units.showing import show_number
from kitei.version import VERSION

Outcome = Literal["agrees", "edited", "provision_changed", "other_engine", "unknown", "invalid"]
_ABSENT: Any = object()
# What another version of the engine must still reproduce. The rest is wording.
_SUBSTANCE = ("verdict", "missing", "inputs", "values", "checks", "warnings", "readings", "governing")
_SOMETIMES = ("on", "units", "confirmations")
_OF_A_STEP = ("role", "state", "value")


class Discrepancy(NamedTuple):
    step: str
    """Empty for a field of the record as a whole."""
    field: str
    stored: Any
    found: Any

    @property
    def text(self) -> Text:
        where = (
            Text(f"step {self.step}, {self.field}", f"{self.step} の {self.field}")
            if self.step
            else self.field
        )
        stored, found = _brief(self.stored), _brief(self.found)
        return Text(f"stored {stored}, recomputed {found}", f"記録 {stored}、再計算 {found}").at(where)


class Verified(NamedTuple):
    outcome: Outcome
    why: Text = Text()
    first: Discrepancy | None = None
    member: Member | None = None
    """As recomputed."""


def verify(stored: Stored, shelf: Shelf) -> Verified:
    kept = stored.record
    if unfit := _not_a_record(kept):
        return unfit
    found = _recomputed(kept, shelf)
    doubtful = found.first or found.outcome != "agrees"
    contradiction = next(in_the_report(stored), None) or (doubtful and next(in_the_record(kept), None))
    if not contradiction:
        return found
    edited = Text("It has been edited.", "書き換えられています。")
    return found._replace(outcome="edited", why=edited.then(contradiction))


def _not_a_record(kept: Any) -> Verified | None:
    from pydantic import ValidationError

    if isinstance(kept, dict) and kept.get("verdict") == "invalid" and _holds_only_errors(kept):
        return Verified(
            "invalid", Text("Bad input has nothing to recompute.", "入力エラーのため再計算できません。")
        )
    if isinstance(kept, dict) and type(schema := kept.get("schema")) is int and schema > SCHEMA:
        return Verified(
            "unknown",
            Text(f"Schema {schema} needs a later Kitei.", f"schema {schema} には新しい Kitei が必要です。"),
        )
    try:
        record_adapter().validate_python(kept, strict=True)
    except ValidationError as error:
        place = quoted(".".join(map(str, error.errors()[0]["loc"][:4])) or kept)
        why = Text(
            f"The record has been edited: Kitei writes no record with {place} like this.",
            f"記録が書き換えられています。{place} が記録の形式に合いません。",
        )
        return Verified("edited", why)
    return None


def _holds_only_errors(kept: dict[str, Any]) -> bool:
    return bool(kept.get("errors")) and not any(map(kept.get, ("inputs", "values", "checks", "steps")))


def _recomputed(kept: dict[str, Any], shelf: Shelf) -> Verified:
    try:
        provision = shelf.provision(kept["provision"])
    except InputError as error:
        hint = Text("If it is your own, add --library.", "独自の規定であれば --library を指定してください。")
        return Verified("unknown", error.text if "--library" in error.text.en else error.text.then(hint))
    try:
        provision = provision.on(read_date(kept.get("on")))
    except InputError as error:
        return Verified("edited", Text("It has been edited.", "書き換えられています。").then(error.text))
    changed, other_engine = provision.digest != kept["digest"], kept["engine"] != VERSION
    if changed and (
        other := next((e for e in provision.editions if e.provision.digest == kept["digest"]), None)
    ):
        period = f"{other.since or '…'} – {other.until or '…'}"
        why = Text(
            f"It was made under the edition {period}, which is not that of its date. "
            "Either its date was edited, or the editions have changed since.",
            f"{period} の版による記録ですが、基準日の版と異なります。"
            "基準日が書き換えられたか、記録の作成後に版が改められています。",
        )
        return Verified("provision_changed", why)
    try:
        member = _member_of(kept, provision)
    except InputError as error:
        refused = Text("Its inputs are refused:", "入力が受け付けられません：").then(error.errors[0].text)
        outcome, why = _cause(changed, kept["engine"])
        return Verified(outcome, why.then(refused))
    fresh = record(member) | ({"case": kept["case"]} if "case" in kept else {})  # a label, as its id is
    substantial = next(_discrepancies(_substance(kept, fresh), _substance(fresh, kept)), None)
    first = substantial or next(
        _discrepancies(kept, fresh | {"engine": kept["engine"], "digest": kept["digest"]}), None
    )
    if changed and not substantial:
        why = Text(
            "The provision has changed since, or the digest was edited. "
            "The verdict and every value still agree.",
            "記録の作成後に規定が変更されたか、ダイジェストが書き換えられています。"
            "判定とすべての値は一致します。",
        )
        return Verified("provision_changed", why, first, member)
    if substantial or (first and not other_engine):
        return Verified(*_cause(changed, kept["engine"]), first, member)
    why = Text(
        f"It was written by Kitei {quoted(kept['engine'])}, and this is {VERSION}. Its numbers agree, "
        "but its wording differs and is not verified.",
        f"Kitei {quoted(kept['engine'])} による記録です（現在は {VERSION}）。"
        "数値は一致しますが、文言は異なり、検証していません。",
    )
    return Verified("agrees", why if first else Text(), first, member)


def _member_of(kept: dict[str, Any], provision: Provision) -> Member:
    """In the units in which the record shows it. `decimal_comma` names an item's input by its label."""
    unrolled, flat, item_ids = with_items(provision, kept["inputs"])
    commas = kept.get("decimal_comma", ())
    given = read_inputs(unrolled, {name: Entry(typed, None, name in commas) for name, typed in flat.items()})
    return Member(unrolled, given, kept["id"], item_ids).shown_in(kept.get("units", "source"))


def _cause(changed: bool, engine: str) -> tuple[Outcome, Text]:
    """Of a record that does not agree."""
    if changed:
        return "provision_changed", Text(
            "The provision has changed since. To verify the record, give --library the edition of that time.",
            "記録の作成後に規定が変更されています。検証するには、当時の版を --library で指定してください。",
        )
    if engine != VERSION:
        return "other_engine", Text(
            f"The provision is the same, but the record is from Kitei {quoted(engine)}, not {VERSION}. "
            "Either it was edited, or that version computed otherwise.",
            f"規定は同じですが、Kitei {quoted(engine)} による記録です（現在は {VERSION}）。"
            "記録が書き換えられたか、その版の計算が異なります。",
        )
    return "edited", Text(
        "The record has been edited: the provision is the same.",
        "記録が書き換えられています（規定は同じです）。",
    )


def _substance(whole: dict[str, Any], other: dict[str, Any]) -> dict[str, Any]:
    """A later engine may trace more or fewer steps, but never lose a value or a check."""
    named = {*whole["values"], *whole["checks"], *(step["name"] for step in other["steps"])}
    steps = [
        {key: step[key] for key in ("name", *_OF_A_STEP)} for step in whole["steps"] if step["name"] in named
    ]
    checks = {
        name: {k: v for k, v in check.items() if k != "finding"} for name, check in whole["checks"].items()
    }
    kept = (*_SUBSTANCE, *(key for key in _SOMETIMES if key in whole))
    return {key: whole[key] for key in kept} | {"steps": steps, "checks": checks}


def _discrepancies(kept: dict[str, Any], fresh: dict[str, Any]) -> Iterator[Discrepancy]:
    """The steps in the order of the calculation, and then what is concluded from them."""
    before, after = ({step["name"]: step for step in whole["steps"]} for whole in (kept, fresh))
    for name in after | before:
        yield from (
            Discrepancy(name, *found)
            for found in _unequal(before.get(name, _ABSENT), after.get(name, _ABSENT), "")
        )
    rest = [{**whole, "steps": sorted(step["name"] for step in whole["steps"])} for whole in (kept, fresh)]
    yield from (Discrepancy("", *found) for found in _unequal(rest[0], rest[1], ""))


def _unequal(kept: Any, fresh: Any, path: str) -> Iterator[tuple[str, Any, Any]]:
    if isinstance(kept, dict) and isinstance(fresh, dict):
        found = (
            each
            for key in fresh | kept
            for each in _unequal(kept.get(key, _ABSENT), fresh.get(key, _ABSENT), f"{path}.{key}".lstrip("."))
        )
        # A quantity is told whole, with its unit.
        yield from [(path, kept, fresh)] if fresh.keys() == {"value", "unit"} and any(found) else found
    elif isinstance(kept, list) and isinstance(fresh, list) and len(kept) == len(fresh):
        for number, pair in enumerate(zip(kept, fresh, strict=True)):
            yield from _unequal(*pair, f"{path}[{number}]")
    elif type(kept) in (int, float) and type(fresh) in (int, float):
        if abs(kept) > 1e308 or not math.isclose(
            kept, fresh, rel_tol=TIE
        ):  # machines differ in the last digit
            yield path, kept, fresh
    elif type(kept) is not type(fresh) or kept != fresh:
        yield path or "step", kept, fresh


def _brief(value: Any) -> str:
    if value is _ABSENT or value is None:
        return "–"
    if isinstance(value, dict) and value.keys() == {"value", "unit"}:
        return f"{_brief(value['value'])} {value['unit'] if value['unit'] != '1' else ''}".strip()[:100]
    if isinstance(value, float):
        return show_number(value, 12)
    return quoted(value, 100) if isinstance(value, str) else json.dumps(value, ensure_ascii=False)[:100]
