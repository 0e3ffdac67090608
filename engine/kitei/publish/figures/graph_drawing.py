"""The dependency graph as inline SVG. Each row links to its step."""

import functools
from collections.abc import Collection, Iterator, Mapping, Sequence
from html import escape

from markupsafe import Markup

from kitei.model.provision import INPUT_ROLES, Step
from kitei.publish.anchors import is_when
from kitei.publish.figures.graph_layout import ROW, lay_out
from kitei.publish.rendering import SUBSCRIPTED, svg_symbol
from kitei.syntax.source import width

_SHAPES = {
    "input": '<circle class="open" cx="{x}" cy="{y}" r="3.5"/>',
    "value": '<circle cx="{x}" cy="{y}" r="3.5"/>',
    "check": '<path class="dot" d="M{x} {y}m0-5.5 5.5 5.5-5.5 5.5-5.5-5.5z"/>',
}
_CHARACTER = 7
_LONGEST = 24
_PAGE = 790


def _without_whens(steps: Mapping[str, Step], reads: Mapping[str, Sequence[str]]) -> dict[str, list[str]]:
    """A `when` has no row of its own: its step reads what it reads."""

    def through(names: Sequence[str]) -> Iterator[str]:
        for name in names:
            yield from through(reads.get(name, ())) if is_when(steps[name]) else [name] * (name in reads)

    return {
        name: list(dict.fromkeys(through(read))) for name, read in reads.items() if not is_when(steps[name])
    }


def draw_graph(
    steps: Mapping[str, Step],
    reads: Mapping[str, Sequence[str]],
    lang: str,
    values: Mapping[str, str] | None = None,
    marked: Collection[str] = (),
) -> Markup:
    """`marked` are the steps on the way to a failed check."""
    reads = _without_whens(steps, reads)
    graph, values = lay_out(reads), values or {}
    labels = {name: _label(steps[name], lang) for name in reads}
    value_x = graph.width + 16 + _CHARACTER * max((label[1] for label in labels.values()), default=0)
    text_x = value_x + max((16 + _CHARACTER * width(value) for value in values.values()), default=0)
    room, parts = max((_PAGE - text_x) // 6, 20), []
    for sheet in graph.sheets:
        parts.append(
            f'<svg width="{text_x}" height="{sheet.height}"><g transform="translate(0 {-sheet.top})">'
        )
        parts += (f'<path class="wire" d="{node.wires}"/>' for node in sheet.passing)
        for name, x, y, wires in sheet.nodes:
            symbol, _, shape, description = labels[name]
            parts += (
                f"""<a href="#{escape(name)}"{' class="marked"' * (name in marked)}>""",
                f'<rect y="{y - ROW // 2}" width="100%" height="{ROW}"/>',
                shape.format(x=x, y=y),
                f'<text x="{graph.width}" y="{y + 4}">{symbol}</text>',
                f'<text x="{value_x}" y="{y + 4}">{escape(values[name])}</text>' if name in values else "",
                f'<text class="about" x="{text_x}" y="{y + 4}">{_words(description, room)}</text></a>',
                f'<path class="wire" d="{wires}"/>' if wires else "",
            )
        if path := "".join(node.wires for node in (*sheet.nodes, *sheet.passing) if node.name in marked):
            parts.append(f'<path class="wire marked" d="{path}"/>')
        parts.append("</g></svg>")
    return Markup("".join(parts))


@functools.lru_cache(maxsize=4096)
def _label(step: Step, lang: str) -> tuple[str, int, str, str]:
    """The symbol, its length, the shape of its dot, and the description."""
    kind = "input" if step.role in INPUT_ROLES else "value" if step.role == "value" else "check"
    name = "require" if step.role == "require" else step.name if kind == "check" else step.symbol
    name = _cut(name, _LONGEST)
    symbol = escape(name) if kind == "check" else str(svg_symbol(name))
    return symbol, width(name), _SHAPES[kind], step.about.text.of(lang)


@functools.lru_cache(maxsize=4096)
def _words(text: str, room: int) -> str:
    """A description, with the symbols in it typeset."""
    return SUBSCRIPTED.sub(lambda symbol: str(svg_symbol(symbol[0])), escape(_cut(text, room)))


def _cut(text: str, room: int) -> str:
    if width(text) <= room:
        return text
    return next(text[:end] for end in range(room, -1, -1) if width(text[:end]) < room) + "…"
