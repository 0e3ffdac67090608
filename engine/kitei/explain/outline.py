"""Provisions and documents as text, with no member: for `kitei list` and `kitei show`."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from kitei.explain.notation import Notation
from kitei.explain.shown import show
from kitei.explain.terminal import columns
from kitei.explain.words import PROVENANCE, ROLES
from kitei.model.about import About, usual_symbol
from kitei.model.coverage import coverage
from kitei.model.document import Document
from kitei.model.formula import Body
from kitei.model.provision import CHECK_ROLES, WARNING_ROLES, Provision, Step
from kitei.model.table import Table
from kitei.text import Text, printable


def listing(documents: Iterable[Document], lang: str) -> str:
    lines = []
    for document in documents:
        lines.append(f"{document.name}  {document.heading.about.text.of(lang)}")
        lines += [*columns([[p.name, p.about.text.of(lang)] for p in document.provisions.values()]), ""]
    return _page(lines[:-1])


def document_outline(document: Document, lang: str) -> str:
    heading = document.heading
    lines = [f"{document.name}  {heading.about.text.of(lang)}"]
    lines += (
        f"  {fact}" for fact in (heading.authors.of(lang), heading.edition.of(lang), heading.link) if fact
    )
    lines += _remarks(heading.about, lang, "  ")
    provisions = columns([[p.name, p.about.text.of(lang)] for p in document.provisions.values()])
    rows = []
    for covered in coverage(document):
        places = ", ".join(dict.fromkeys(p.partition(".")[2] or name for p, name in covered.places))
        why = covered.omitted.of(lang) if covered.omitted else ""
        rows.append(
            [
                covered.item.of(lang),
                "; ".join(filter(None, [places, why])) or Text("NOT ENCODED", "未収録").of(lang),
            ]
        )
    lines += _section(Text("Provisions", "規定"), provisions, lang) + _section(
        Text("Coverage", "収録状況"), columns(rows), lang
    )
    return _page(
        lines
        + _section(
            Text("Tables", "表"), [row for t in document.tables.values() for row in _table(t, lang)], lang
        )
    )


def provision_outline(provision: Provision, lang: str) -> str:
    notation, source = Notation(provision.steps, lang), provision.headings[provision.document]
    cited = ", ".join(
        filter(
            None,
            [
                source.authors.of(lang),
                source.about.text.of(lang),
                source.edition.of(lang),
                provision.about.citation.of(lang),
            ],
        )
    )
    lines = [f"{provision.name}  {provision.about.text.of(lang)}", f"  {cited}"]
    lines += [
        *_remarks(provision.about, lang, "  "),
        *_remarks(replace(source.about, notes=()), lang, "  "),
    ]
    inputs = [
        [s.name, accepted(s, lang), need(s, notation), s.about.text.of(lang)]
        for given in provision.inputs.values()
        for s in (given, *provision.fields(given.name).values())
    ]
    if len(provision.editions) > 1:
        periods = [f"  {edition.since or '…'} – {edition.until or '…'}" for edition in provision.editions]
        lines += _section(Text("Editions (the latest is shown)", "版（最新の版を表示）"), periods, lang)
    lines += _section(Text("Inputs", "入力"), columns(inputs), lang)
    for title, roles in (
        (Text("Limits and rules", "適用範囲と規定"), ("applies", *CHECK_ROLES, "exception", *WARNING_ROLES)),
        (Text("Values", "算定式"), ("value",)),
    ):
        rows: list[str] = []
        for step in (step for role in roles for step in provision.having(role).values() if not step.guard):
            kind = "" if step.role == "value" else f"{ROLES[step.role].of(lang)} "
            left = f"{step.symbol} = " if step.role == "value" else ""
            rows += _definition(kind + step.name, left, step.about, step.body, notation)
            if step.role != "value" and (when := provision.when(step)):
                rows.append("    " + Text("when {}", "{} のとき適用").of(lang).format(notation.write(when)))
            if step.replaced:
                rows.append(
                    "    "
                    + Text("replaces that of {}", "{} の定義を置き換える").of(lang).format(step.replaced.home)
                )
        lines += _section(title, rows, lang)
    rows = []
    for function in provision.functions:
        left = f"{function.symbol}({', '.join(usual_symbol(name) for name, _ in function.parameters)}) = "
        rows += _definition(function.name, left, function.about, function.body, notation)
    lines += _section(Text("Functions", "関数"), rows, lang)
    return _page(
        lines
        + _section(Text("Tables", "表"), [row for t in provision.tables for row in _table(t, lang)], lang)
    )


def accepted(step: Step, lang: str) -> str:
    """What may be typed for an input."""
    type_ = step.type
    if step.role == "list":
        return Text("list of items", "項目の並び").of(lang)
    if type_.numeric:
        kind = Text("count", "個数") if type_.kind == "count" else Text("number", "数値")
        return ", ".join([type_.unit.text or kind.of(lang), *(f"{b.relation} {b.text}" for b in step.bounds)])
    if type_.kind == "group":
        size = type_.choice.names[len(type_.choice.names) // 2]
        return f"4-{size}, 4+2-{size}, …"
    return " | ".join(option.label(lang) for option in type_.choice.options) or Text(
        "yes | no", "はい | いいえ"
    ).of(lang)


def need(step: Step, notation: Notation) -> str:
    """What happens if an input is left out."""
    lang = notation.lang
    if not step.in_force:
        return Text("for another edition", "他の版で使用").of(lang)
    if step.role == "confirm":
        return Text("a person confirms it", "人が確認する").of(lang)
    if step.role == "value":
        return Text("computed unless given", "未入力なら算定").of(lang)
    if step.body:
        default = notation.write(step.body.formulas[0])
        return Text(f"default {default}", f"既定値 {default}").of(lang)
    if step.role == "demand":
        return Text("demand: needed to pass", "適合の判定に必要").of(lang)
    return Text("optional", "任意").of(lang) * step.optional


def _definition(name: str, left: str, about: About, body: Body | None, notation: Notation) -> Iterator[str]:
    lang = notation.lang
    yield f"  {name}: {about.text.of(lang)}".removesuffix(": ") + _cited(about.citation, lang)
    for branch in body.branches if body else ():
        value = (
            notation.write(branch.value)
            if branch.value
            else Text("(must be given)", "（入力が必要）").of(lang)
        )
        when = Text("otherwise", "それ以外").of(lang) if body and len(body.branches) > 1 else ""
        if branch.condition:
            when = Text("if {}", "{} のとき").of(lang).format(notation.write(branch.condition))
        yield f"    {left}{value}   {when}".rstrip() + _cited(branch.citation, lang)
    if body and body.assumed:
        units = [
            f"{notation.write(node)} [{node.assumed.text or 1}]" for node in body.assumed if node.assumed
        ]
        yield f"      {', '.join(units)}" + (f" → [{body.gives.text}]" if body.gives else "")
    yield from _remarks(about, lang, "      ")


def _table(table: Table, lang: str) -> list[str]:
    *leading, last = table.keys
    cells = [
        show(c, table.type).text + "*" * (n in table.marks) if c == c else "-"
        for n, c in enumerate(table.cells)
    ]
    places, across = list(table.places()), len(last.bands) if leading else 1
    header = (
        [key.name for key in leading] + [band.text for band in last.bands]
        if leading
        else [last.name, table.type.unit.text]
    )
    rows = [
        [b.text for b in places[n][: len(leading) or 1]] + cells[n : n + across]
        for n in range(0, len(cells), across)
    ]
    marked = [f"    * {table.marked.evidence.of(lang)}"] if table.marked else []
    title = f"  {table.name}: {table.about.text.of(lang)}{_cited(table.about.citation, lang)}"
    return [title, *columns([header, *rows], "    "), *marked, *_remarks(table.about, lang, "      ")]


def _remarks(about: About, lang: str, indent: str) -> Iterator[str]:
    yield from (indent + text.of(lang) for text in (*about.notes, *about.cautions))
    yield from (f"{indent}{PROVENANCE[p.kind].of(lang)}: {p.evidence.of(lang)}" for p in about.provenance)


def _cited(citation: Text, lang: str) -> str:
    return f" [{citation.of(lang)}]" if citation.en else ""


def _section(title: Text, lines: list[str], lang: str) -> list[str]:
    return ["", title.of(lang), *lines] if lines else []


def _page(lines: list[str]) -> str:
    return "".join(printable(line) + "\n" for line in lines)
