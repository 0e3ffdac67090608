"""Reading a table, and finding its gaps and overlaps."""

import itertools
import math
from dataclasses import replace
from typing import Any

from kitei.model.loading.annotations import read_about, read_provenance
from kitei.model.loading.declarations import read_number, read_relation, read_type
from kitei.model.loading.formulas.expressions import option
from kitei.model.loading.scope import Scope
from kitei.model.operations import REVERSED
from kitei.model.table import Band, Key, Table
from kitei.model.types import Type
from kitei.syntax.source import Mistake
from kitei.syntax.tree import Node


def read_table(node: Node, scope: Scope) -> Table:
    key_nodes, type_ = node.all("key"), read_type(node.one("type"), scope)
    if not type_.numeric and type_.kind != "choice":
        raise Mistake("a table holds numbers or options", node.one("type").span)
    keys = [_key(key, type_, scope) for key in key_nodes]
    labels: list[dict[Band, Node]] = [{} for _ in keys]
    filled: dict[tuple[Band, ...], Node] = {}
    for headings, cell in _entries(node, len(keys)):
        place = tuple(_band(heading, key, scope) for heading, key in zip(headings, keys, strict=True))
        if place in filled:
            raise Mistake("two cells have the same keys", filled[place].span, cell.span)
        filled[place] = cell
        for known, band, heading in zip(labels, place, headings, strict=True):
            known.setdefault(band, heading)
    written = [sorted(known, key=lambda band: (band.low, band.high)) for known in labels]
    places = list(itertools.islice(itertools.product(*written), len(filled) + 1))
    if absent := next((place for place in places if place not in filled), None):
        keyed = ", ".join(band.text for band in absent)
        raise Mistake(f"the table has no cell for {keyed}", node.one("NAME").span, fix="write `-` in it")
    cells, marked = [filled[place] for place in places], node.find("marked")
    if not marked and (starred := next((cell for cell in cells if cell.find("MARK")), None)):
        raise Mistake("nothing says what the star means", starred.span, fix='add `marked inferred "…"`')
    return Table(
        name=node.name,
        document=scope.document.name,
        keys=tuple(map(_with_bands, keys, key_nodes, written, labels)),
        type=type_,
        cells=tuple(_value(cell, type_, scope) for cell in cells),
        marks=frozenset(index for index, cell in enumerate(cells) if cell.find("MARK")),
        marked=read_provenance(marked.one("provenance")) if marked else None,
        about=read_about(node),
        span=node.span,
    )


def _key(node: Node, holds: Type, scope: Scope) -> Key:
    type_, policy = read_type(node.one("type"), scope), node.find("STEP", "LINEAR")
    if not type_.numeric and (policy or type_.kind != "choice"):
        raise Mistake("a key is a choice, or a number with `step` or `linear`", node.span)
    if policy and policy.kind == "LINEAR" and not holds.numeric:
        raise Mistake("options cannot be interpolated", policy.span, fix="use `step`")
    stated: Any = policy.text if policy else "exact"
    return Key(node.name, type_, stated, ())


def _entries(node: Node, keys: int) -> list[tuple[list[Node], Node]]:
    """Each cell with its headings. With several keys, the first row holds those of the last."""
    rows = [list(row) for _, row in itertools.groupby(node.all("cell"), key=lambda cell: cell.span.line)]
    columns: list[list[Node]] = [[]]
    leading = max(keys - 1, 1)
    if keys > 1:
        header, *rows = rows
        names = [key.name for key in node.all("key")][:-1]
        titled = [cell.children[0].text for cell in header[:leading]] == names
        columns = [[heading] for heading in header[leading if titled else 0 :]]
    if not rows or not columns:
        raise Mistake("this table has no cells", node.one("NAME").span)
    for row in rows:
        if len(row) != leading + len(columns):
            raise Mistake(f"this row has {len(row)} cells, not {leading + len(columns)}", row[-1].span)
    return [
        (row[:leading] + column, cell)
        for row in rows
        for column, cell in zip(columns, row[leading:], strict=True)
    ]


def _band(cell: Node, key: Key, scope: Scope) -> Band:
    content, factor = cell.children[0], key.type.unit.factor
    if key.type.kind == "choice":
        code = option(content, key.type, scope).value
        return Band(code, code, content.text)
    if content.kind == "signed" and not cell.find("MARK"):
        point = read_number(content) * factor
        return Band(point, point, content.text)
    if content.kind != "band" or content.name != key.name or key.policy == "linear":
        example = (
            "a number" if key.policy == "linear" else f"a number, or a band such as `1 <= {key.name} < 2`"
        )
        raise Mistake(f"this is not a key for `{key.name}`", content.span, fix=f"write {example}")
    relations = [read_relation(word) for word in content.all("RELATION")]
    numbers = content.all("signed")
    words = [read_relation(part) if part.kind == "RELATION" else part.text for part in content.children]
    band = Band(-math.inf, math.inf, " ".join(words), False, False)
    for relation, number in zip([*map(REVERSED.get, relations[:-1]), relations[-1]], numbers, strict=True):
        end = read_number(number) * factor
        if relation in (">", "≥") and band.low == -math.inf:
            band = replace(band, low=end, low_included=relation == "≥")
        elif relation in ("<", "≤") and band.high == math.inf:
            band = replace(band, high=end, high_included=relation == "≤")
        else:
            band = replace(band, low=math.inf)
    if band.low >= band.high:
        raise Mistake("this band is empty", content.span, fix=f"write it as `1 <= {key.name} < 2`")
    return band


def _with_bands(key: Key, node: Node, bands: list[Band], headings: dict[Band, Node]) -> Key:
    if key.type.kind == "choice":
        if missed := [name for name in key.type.choice.names if name not in {band.text for band in bands}]:
            raise Mistake(f"the table misses `{missed[0]}`", node.span, fix="add it, with `-` if it is empty")
    elif all(band.low == band.high for band in bands):
        if key.policy == "exact" and key.type.kind != "count":
            raise Mistake("nothing says what holds between the rows", node.span, fix="add `step` or `linear`")
        if key.policy == "step":  # each row holds up to the next, and the last only at its own point
            steps = [
                Band(this.low, then.low, f"{this.text} ≤ {key.name} < {then.text}", high_included=False)
                for this, then in itertools.pairwise(bands)
            ]
            bands = [*steps, bands[-1]]
    else:
        for this, then in itertools.pairwise(bands):
            shared = this.high_included + then.low_included
            if this.high != then.low or shared != 1:
                overlap = this.high > then.low or (this.high == then.low and shared == 2)
                raise Mistake(
                    "these bands overlap" if overlap else "there is a gap between these bands",
                    *(headings[band].children[0].span for band in (this, then)),
                    fix="end one band with `<` where the next begins with `<=`",
                )
    return replace(key, bands=tuple(bands))


def _value(cell: Node, type_: Type, scope: Scope) -> float:
    content = cell.children[0]
    if content.kind == "EMPTY":
        return math.nan
    if type_.kind == "choice":
        return option(content, type_, scope).value
    if content.kind != "signed":
        raise Mistake("this cell is not a number", content.span, fix="write `-` in an empty cell")
    return read_number(content) * type_.unit.factor
