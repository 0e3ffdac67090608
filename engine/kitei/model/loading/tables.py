"""Reading a table, and finding its gaps and overlaps."""

import itertools
import math
from dataclasses import replace
from typing import Any

from kitei.model.loading.annotations import read_about, read_provenance
from kitei.model.loading.declarations import read_choice, read_number, read_relation, read_type
from kitei.model.loading.formulas.expressions import option
from kitei.model.loading.scope import Scope
from kitei.model.operations import REVERSED
from kitei.model.table import Band, Key, Table
from kitei.model.types import Choice, Type
from kitei.syntax.source import Mistake
from kitei.syntax.tree import Node

MOST_CELLS = 200_000
_OPTIONS = ("NAME", "STRING")
_Entries = list[tuple[list[Node], Node]]


def define_choice_or_table(
    node: Node, scope: Scope, choices: dict[str, Choice], tables: dict[str, Table]
) -> None:
    """A table with named columns is a table for each. A key without a type makes a choice of its rows."""
    if node.kind == "choice":
        choices[node.name] = read_choice(node.one("options"))
        return
    keys, columns = node.all("key"), node.find("columns")
    by_column = _named_columns(node, columns) if columns else {node: _entries(node, len(keys))}
    if untyped := next((key for key in keys if not key.find("type")), None):
        if len(keys) > 1:
            raise Mistake("with several keys, each needs its type", untyped.span)
        choices[node.name] = _choice_of_rows([headings[0] for headings, _ in next(iter(by_column.values()))])
    for column, entries in by_column.items():
        table = _table(node, column, entries, scope)
        if column is not node:
            said = read_about(column)
            text, symbol = said.text if said.text.en else table.about.text, said.symbol or column.name
            about = replace(table.about, text=text, symbol=symbol)
            about = replace(
                about, provenance=about.provenance + said.provenance, notes=about.notes + said.notes
            )
            about = replace(about, cautions=about.cautions + said.cautions)
            about = replace(about, citation=said.citation) if said.citation.en else about
            table = replace(table, name=f"{node.name}.{column.name}", about=about)
        tables[table.name] = table


def _choice_of_rows(cells: list[Node]) -> Choice:
    words = [word for cell in cells for word in cell.children]
    if other := next((word for word in words if word.kind not in _OPTIONS), None):
        raise Mistake("this is not a name", other.span, fix="put it in quotes, or give the key a type")
    options = tuple(Node("option", word.span, (word,), (word,)) for word in words)
    return read_choice(Node("options", cells[0].span, options, options))


def _table(node: Node, column: Node, entries: _Entries, scope: Scope) -> Table:
    key_nodes, type_ = node.all("key"), read_type(column.one("type"), scope)
    if not type_.numeric and type_.kind != "choice":
        raise Mistake("a table holds numbers or options", column.one("type").span)
    keys = [_key(key, node, type_, scope) for key in key_nodes]
    labels: list[dict[Band, Node]] = [{} for _ in keys]
    filled: dict[tuple[Band, ...], Node] = {}
    for headings, cell in entries:
        served = (_bands(heading, key, scope) for heading, key in zip(headings, keys, strict=True))
        for place in itertools.product(*served):
            if place in filled:
                raise Mistake("two cells have the same keys", filled[place].span, cell.span)
            if len(filled) == MOST_CELLS:
                raise Mistake(f"a table has at most {MOST_CELLS:,} cells", node.one("NAME").span)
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


def _key(node: Node, table: Node, holds: Type, scope: Scope) -> Key:
    if not node.find("type") and (rows := scope.choice(table.name, table.span)):
        return Key(node.name, Type("choice", choice=rows), "exact", ())
    type_, policy = read_type(node.one("type"), scope), node.find("STEP", "LINEAR")
    if not type_.numeric and (policy or type_.kind != "choice"):
        raise Mistake("a key is a choice, or a number with `step` or `linear`", node.span)
    if policy and policy.kind == "LINEAR" and not holds.numeric:
        raise Mistake("options cannot be interpolated", policy.span, fix="use `step`")
    stated: Any = policy.text if policy else "exact"
    return Key(node.name, type_, stated, ())


def _rows(node: Node) -> list[list[Node]]:
    return [list(row) for _, row in itertools.groupby(node.all("cell"), key=lambda cell: cell.span.line)]


def _check_widths(node: Node, rows: list[list[Node]], width: int) -> None:
    if not rows:
        raise Mistake("this table has no cells", node.one("NAME").span)
    for row in rows:
        if len(row) != width:
            raise Mistake(f"this row has {len(row)} cells, not {width}", row[-1].span)


def _named_columns(node: Node, columns: Node) -> dict[Node, _Entries]:
    """Each row has the keys and then the columns. A first row that repeats their names is a heading."""
    named, rows = [*node.all("key"), *columns.children], _rows(node)
    names, keys = [each.name for each in named], len(node.all("key"))
    if twice := next((each for at, each in enumerate(named) if each.name in names[:at]), None):
        raise Mistake(f"`{twice.name}` names two columns", twice.span)
    rows = rows[1:] if [cell.children[0].text for cell in rows[0]] == names else rows
    _check_widths(node, rows, len(named))
    return {
        column: [(row[:keys], row[at]) for row in rows] for at, column in enumerate(columns.children, keys)
    }


def _entries(node: Node, keys: int) -> _Entries:
    """Each cell with its headings. With several keys, the first row holds those of the last."""
    rows = _rows(node)
    columns: list[list[Node]] = [[]]
    leading = max(keys - 1, 1)
    if keys > 1:
        header, *rows = rows
        names = [key.name for key in node.all("key")][:-1]
        titled = [cell.children[0].text for cell in header[:leading]] == names
        columns = [[heading] for heading in header[leading if titled else 0 :]]
    _check_widths(node, rows if columns else [], leading + len(columns))
    return [
        (row[:leading] + column, cell)
        for row in rows
        for column, cell in zip(columns, row[leading:], strict=True)
    ]


def _bands(cell: Node, key: Key, scope: Scope) -> list[Band]:
    """One row may serve several options."""
    if key.type.kind != "choice":
        return [_band(cell, key)]
    options = (option(word, key.type, scope) for word in cell.all(*_OPTIONS) or cell.children[:1])
    return [Band(each.value, each.value, each.text) for each in options]


def _band(cell: Node, key: Key) -> Band:
    content, factor = cell.children[0], key.type.unit.factor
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
        if len(cell.all(*_OPTIONS)) > 1:
            raise Mistake("a cell holds one option", cell.span)
        return option(content, type_, scope).value
    if content.kind != "signed":
        raise Mistake("this cell is not a number", content.span, fix="write `-` in an empty cell")
    return read_number(content) * type_.unit.factor
