"""How two editions of one statement differ. An aspect is of its meaning, or only of its wording."""

from collections.abc import Hashable, Iterator
from typing import NamedTuple

from kitei.explain.notation import Notation, Piece
from kitei.explain.shown import show
from kitei.model.about import About
from kitei.model.formula import Body, Branch, Call, Constant, Formula, Function, Lookup, Reference
from kitei.model.provision import Provision, Step
from kitei.model.table import Band, Key, Table
from kitei.model.types import Choice, Type
from kitei.text import Text

MEANING = {
    "added": Text("added", "追加"),
    "removed": Text("removed", "削除"),
    "kind": Text("kind", "種別"),
    "type": Text("type or unit", "型・単位"),
    "options": Text("options", "選択肢"),
    "domain": Text("domain", "定義域"),
    "plausible": Text("plausible range", "通常あり得る範囲"),
    "need": Text("need to be given", "入力の要否"),
    "default": Text("default", "既定値"),
    "coefficient": Text("coefficient", "係数"),
    "threshold": Text("threshold", "限界値"),
    "formula": Text("formula", "式"),
    "assumed": Text("units that the formula assumes", "式が前提とする単位"),
    "parameters": Text("parameters", "引数"),
    "condition": Text("when it applies", "適用条件"),
    "list": Text("the list that it belongs to", "属する項目の並び"),
    "editions": Text("dates of its editions", "各版の適用期間"),
    "governs": Text("what it governs", "適用対象"),
    "exceptions": Text("exceptions", "緩和規定"),
    "results": Text("results", "結果とする値"),
    "keys": Text("keys", "キー"),
    "cell": Text("cell", "表の値"),
    "headings": Text("column headings", "列見出し"),
}
WORDING = {
    "spelling": Text("same value, written otherwise", "同じ値の表記"),
    "description": Text("description", "説明"),
    "heading": Text("description or symbol, which also match a column", "説明・記号（列の照合にも使用）"),
    "citation": Text("citation", "出典箇所"),
    "symbol": Text("symbol", "記号"),
    "notes": Text("notes and cautions", "注記"),
    "provenance": Text("provenance", "根拠"),
    "source": Text("authors, edition or link", "著者・版・リンク"),
    "evidence": Text("examples, specimens or plots", "計算例・試験体・図"),
    "layout": Text("layout or comments", "体裁・コメント"),
    "text": Text("text that no result rests on", "結果に関係しない記述"),
    "bundled": Text("in one library only; compared with the bundled one", "片方にだけあるため同梱版と比較"),
}
_BESIDE_OPERANDS = ("relations", "negated", "word", "variable", "over", "item")


class Difference(NamedTuple):
    aspect: str
    before: str = ""
    after: str = ""


class _Written(Notation):
    """With names in place of symbols, since a symbol may have changed too."""

    def step(self, name: str) -> Piece:
        return Piece(name)

    def _named(self, node: Reference) -> Piece:
        return Piece(f"{node.item}.{node.name.partition('.')[2]}") if node.item else super()._named(node)


def of_steps(old: Step, new: Step, was: Provision, now: Provision) -> Iterator[Difference]:
    common = was.steps.keys() & now.steps.keys()
    yield from unlike("kind", old.role, new.role)
    yield from unlike("list", old.within, new.within)
    yield from _of_types(old.type, new.type)
    if {(b.relation, _rounded(b.value)) for b in old.bounds} != {
        (b.relation, _rounded(b.value)) for b in new.bounds
    }:
        yield Difference(
            "domain", *(", ".join(f"{b.relation} {b.text}" for b in s.bounds) for s in (old, new))
        )
    yield from unlike("plausible", _plausible(old), _plausible(new))
    yield from unlike("need", _need(old), _need(new))
    yield from _of_bodies(
        old.body, new.body, {"input": "default", "reading": "default"}.get(new.role), new.type
    )
    yield from unlike("governs", *(", ".join(sorted(common.intersection(s.governs))) for s in (old, new)))
    yield from unlike("exceptions", *(", ".join(sorted(s.exceptions)) for s in (old, new)))
    if new.open:
        yield from unlike("headings", *(", ".join(sorted(s.about.aliases)) for s in (old, new)))
    for found in of_abouts(old.about, new.about):
        yield (
            found._replace(aspect="heading")
            if new.open and found.aspect in ("description", "symbol")
            else found
        )


def of_conditions(old: Step | None, new: Step | None) -> Iterator[Difference]:
    """Of a statement's `when`, which either edition may lack."""
    before, after = (step.body if step else None for step in (old, new))
    if len({meaning(body.formulas[0]) if body else None for body in (before, after)}) > 1:
        yield Difference("condition", _lines(before), _lines(after))


def of_functions(old: Function, new: Function) -> Iterator[Difference]:
    listed = (", ".join(f"{name} : {_type(type_)}" for name, type_ in f.parameters) for f in (old, new))
    yield from unlike("parameters", *listed)
    yield from _of_bodies(old.body, new.body, None, new.type)
    yield from of_abouts(old.about, new.about)


def of_tables(old: Table, new: Table) -> Iterator[Difference]:
    keys = (
        ", ".join(f"{k.name} : {_type(k.type)} {k.policy}".removesuffix(" exact") for k in t.keys)
        for t in (old, new)
    )
    yield from unlike("keys", *keys)
    yield from unlike("type", _type(old.type), _type(new.type))
    before, after = _cells(old), _cells(new)
    for place in before | after:
        (was, was_text), (now, now_text) = before.get(place, (None, "")), after.get(place, (None, ""))
        if was != now:
            yield Difference("cell", was_text, now_text)
    if (old.marks, old.marked) != (new.marks, new.marked):
        yield Difference("provenance")
    yield from of_abouts(old.about, new.about)


def of_choices(old: Choice, new: Choice) -> Iterator[Difference]:
    """Only the options that differ, unless it is their order that does."""
    before, after = (
        [f"{o.name} ({', '.join(sorted(o.aliases))})".removesuffix(" ()") for o in c.options]
        for c in (old, new)
    )
    same = set(before) & set(after) if set(before) != set(after) else set()
    yield from unlike(
        "options", *(", ".join(o for o in listed if o not in same) for listed in (before, after))
    )


def of_abouts(old: About, new: About) -> Iterator[Difference]:
    for aspect, was, now in (("description", old.text, new.text), ("citation", old.citation, new.citation)):
        if was != now:
            yield Difference(aspect, *((was.en, now.en) if was.en != now.en else (was.ja, now.ja)))
    yield from unlike("symbol", old.symbol, new.symbol)
    if (old.notes, old.cautions, old.see) != (new.notes, new.cautions, new.see):
        yield Difference("notes")
    if old.provenance != new.provenance:
        yield Difference("provenance", *(", ".join(p.kind for p in about.provenance) for about in (old, new)))


def unlike(aspect: str, before: str, after: str) -> Iterator[Difference]:
    if before != after:
        yield Difference(aspect, before, after)


def written(step: Step) -> str:
    """A whole statement in brief, for one that was added or removed."""
    if step.role in ("confirm", "list"):
        return ""
    return _lines(step.body) or ", ".join(
        [_type(step.type), *(f"{b.relation} {b.text}" for b in step.bounds)]
    )


def meaning(node: Formula | None, numbers: bool = True) -> Hashable:
    """Equal for formulas that compute alike. A table or a function that is called is compared on its own."""
    if node is None:
        return None
    own: list[Hashable] = [getattr(node, name, None) for name in _BESIDE_OPERANDS]
    if isinstance(node, Constant):
        own += [
            (_rounded(node.value) if numbers else None)
            if node.type.numeric
            else show(node.value, node.type).text
        ]
    elif isinstance(node, Reference):
        own += [node.name, node.part, node.local]
    elif isinstance(node, Lookup | Call):
        own += [called(node.table if isinstance(node, Lookup) else node.function)]
    operation = getattr(node, "operation", "").partition(" ")[0]  # "+ of positives" is the same sum
    return type(node).__name__, operation, *own, *(meaning(arg, numbers) for arg in node.args)


def called(definition: Table | Function) -> str:
    return f"{definition.document}.{definition.name}" if isinstance(definition, Table) else definition.name


def _of_bodies(old: Body | None, new: Body | None, aspect: str | None, type_: Type) -> Iterator[Difference]:
    if not old or not new or len(old.branches) != len(new.branches):
        yield from unlike(aspect or "formula", _lines(old), _lines(new))
        return
    for was, now in zip(old.branches, new.branches, strict=True):
        pairs = (was.value, now.value), (was.condition, now.condition)
        before, after = _line(was, old), _line(now, new)
        if any(meaning(a, False) != meaning(b, False) for a, b in pairs):
            yield Difference(aspect or "formula", before, after)
        elif any(meaning(a) != meaning(b) for a, b in pairs):
            bounding = type_.kind == "truth" or meaning(was.value) == meaning(now.value)
            yield Difference(aspect or ("threshold" if bounding else "coefficient"), before, after)
        elif _numbers(was) != _numbers(now):
            yield Difference("spelling", before, after)
        yield from unlike("citation", was.citation.en, now.citation.en)
    if _assumed(old, numbers=True) != _assumed(new, numbers=True):
        yield Difference("assumed", _assumed(old), _assumed(new))


def _line(branch: Branch, body: Body) -> str:
    write = _Written({}).write
    value = write(branch.value) if branch.value else "required"
    return (
        f"{value} if {write(branch.condition)}"
        if branch.condition
        else value + " otherwise" * (len(body.branches) > 1)
    )


def _lines(body: Body | None) -> str:
    return " | ".join(_line(branch, body) for branch in body.branches) if body else ""


def _numbers(branch: Branch) -> list[tuple[str, str]]:
    nodes = (node for part in (branch.value, branch.condition) if part for node in part.walk(False))
    return [(node.text, node.type.unit.ascii) for node in nodes if isinstance(node, Constant)]


def _assumed(body: Body, numbers: bool = False) -> str:
    units = sorted((f"{node.name} in", node.assumed) for node in body.assumed if node.assumed)
    units += [("gives", body.gives)] if body.gives else []
    return ", ".join(f"{lead} {_rounded(unit.factor) if numbers else unit.text or 1}" for lead, unit in units)


def _of_types(old: Type, new: Type) -> Iterator[Difference]:
    before, after = ((t.kind, t.unit.dimension, _rounded(t.unit.factor)) for t in (old, new))
    if before != after:
        yield Difference("type", _type(old), _type(new))
    else:
        yield from unlike("spelling", _type(old), _type(new))
        yield from of_choices(old.choice, new.choice)


def _type(type_: Type) -> str:
    return type_.unit.text or {"quantity": "number", "truth": "yes/no"}.get(type_.kind, type_.kind)


def _plausible(step: Step) -> str:
    ends = (step.plausible.low, step.plausible.high) if step.plausible else ()
    return " to ".join(show(end, step.type, 12).of() for end in ends)


def _need(step: Step) -> str:
    if step.role == "value":
        return "unless given" * step.open
    return "optional" if step.optional else "required" if step.required else ""


def _cells(table: Table) -> dict[Hashable, tuple[Hashable, str]]:
    """Each cell's value and its text, by its place."""

    def place(key: Key, band: Band) -> Hashable:
        ends = _rounded(band.low), _rounded(band.high), band.low_included, band.high_included
        return ends if key.type.numeric else band.text

    cells: dict[Hashable, tuple[Hashable, str]] = {}
    for bands, cell in zip(table.places(), table.cells, strict=True):
        shown = show(cell, table.type, 12).of() if cell == cell else "-"
        value = _rounded(cell) if cell == cell and table.type.numeric else shown
        cells[tuple(map(place, table.keys, bands))] = (
            value,
            f"[{', '.join(band.text for band in bands)}] {shown}",
        )
    return cells


def _rounded(number: float) -> float:
    """40 cm and 0.4 m are one length, whatever their last bits."""
    return float(f"{number:.13g}")
