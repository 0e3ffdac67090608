"""Templates, their interface text, and the few helpers that every page uses.

In a template a `Text` prints in the page's language, with symbols such as σ_B typeset. `|plain` does not.
"""

import functools
import hashlib
import marshal
import re
import tomllib
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import jinja2
from markupsafe import Markup, escape

from kitei.cache import cached
from kitei.explain import words
from kitei.explain.mathml import symbol_parts
from kitei.explain.sentences import percent
from kitei.explain.shown import Shown
from kitei.files import data_folder
from kitei.publish.typesetting import in_words
from kitei.text import Text, language
from kitei.units.showing import show_number
from kitei.version import VERSION

SUBSCRIPTED = re.compile(
    r"(?<![A-Za-z0-9_.])([A-Za-zΑ-Ωα-ω])(′*)_([A-Za-z0-9]+(?:[,_][A-Za-z0-9]+)*)(?![A-Za-z0-9_])"
)


class _Templates(jinja2.Environment):
    """Compiling the templates takes far longer than writing a report, so their code is kept on disk."""

    def compile(self, source: Any, name: Any = None, *args: Any, **options: Any) -> Any:
        def build() -> bytes:
            return marshal.dumps(jinja2.Environment.compile(self, source, name, *args, **options))

        if not name or options:
            return super().compile(source, name, *args, **options)
        digest = hashlib.sha256(
            f"{jinja2.__version__}{args}{source}".encode() + Path(__file__).read_bytes()
        ).hexdigest()
        return marshal.loads(cached(f"template-{name.replace('/', '-')}", digest, build))


def render(template: str, lang: str, /, **context: Any) -> str:
    return environment(lang).get_template(template).render(context)


@functools.cache
def environment(lang: str) -> jinja2.Environment:
    def finalize(value: object) -> object:
        if isinstance(value, Text):
            return prose(value.of(lang))
        return value.of(lang).replace("-", "−", value.numeric) if isinstance(value, Shown) else value

    templates = _Templates(
        loader=jinja2.FileSystemLoader(data_folder("templates")),
        autoescape=True,
        auto_reload=False,
        finalize=finalize,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
    )
    templates.filters.update(
        plain=lambda text: text.of(lang),
        percent=percent,
        symbol=inline_symbol,
        svg_symbol=svg_symbol,
        in_words=lambda step: in_words(step, lang),
        prose=prose,
        css=css_string,
        digits=show_number,
        cited_from=cited_from,
    )
    templates.globals.update(
        {name: getattr(words, name) for name in ("MARKS", "OUTCOMES", "PROVENANCE", "ROLES", "STATES")},
        lang=language(lang),
        t=interface(lang),
        asset=asset,
        warning_label=words.warning_label,
        version=VERSION,
    )
    return templates


@functools.cache
def interface(lang: str, file: str = "text.toml") -> SimpleNamespace:
    """The interface text of a file, in one language."""
    entries = tomllib.loads((data_folder("templates") / file).read_text("utf-8"))
    return SimpleNamespace(**{key: Text(*pair).of(lang) for key, pair in entries.items()})


@functools.cache
def asset(name: str) -> Markup:
    """A style sheet or a script, to be set inside a page."""
    return Markup((data_folder("templates") / name).read_text("utf-8"))


@functools.lru_cache(maxsize=8192)
def prose(text: str) -> Markup:
    def typeset(symbol: re.Match[str]) -> str:
        return f"<var>{symbol[1]}</var>{symbol[2]}<sub>{symbol[3].replace('_', ',')}</sub>"

    return Markup(SUBSCRIPTED.sub(typeset, str(escape(text))))


@functools.lru_cache(maxsize=4096)
def inline_symbol(symbol: str) -> Markup:
    """A symbol among words, where MathML would be too heavy."""
    parts = (
        Markup(("<var>{}</var>" if italic else "{}") + "<sub>{}</sub>" * bool(below)).format(base, below)
        for base, below, italic in symbol_parts(symbol)
    )
    return Markup('<span class="symbol">{}</span>').format(Markup().join(parts))


def svg_symbol(symbol: str) -> Markup:
    parts = []
    for base, below, italic in symbol_parts(symbol):
        parts.append(f'<tspan class="{"letter" if italic else "word"}">{escape(base)}</tspan>')
        if below:
            parts.append(f'<tspan class="sub" dy="3">{escape(below)}</tspan><tspan dy="-3">\u200b</tspan>')
    return Markup("".join(parts))


def css_string(text: str) -> Markup:
    """Users' text as a string in a style sheet."""
    return Markup('"' + "".join(c if c.isalnum() else f"\\{ord(c):06x}" for c in text[:120]) + '"')


def cited_from(citation: str, document: str, own: str) -> str:
    """A citation, led by its document if that is another and it does not say so itself."""
    plain = document == own or document.casefold() in citation.casefold()
    return citation if plain else ", ".join(filter(None, [document, citation]))


def scoped(html: str, prefix: str, clauses: str | None = None) -> Markup:
    """Markup with its ids and links put under `prefix`, but its links to clauses under `clauses`.

    Users' text is escaped and so holds no quote: only our own attributes can match.
    """
    html = html.replace(' id="', f' id="{prefix}').replace(' href="#', f' href="#{prefix}')
    if clauses is not None:
        html = html.replace(f' href="#{prefix}clause-', f' href="#{clauses}')
    return Markup(html)
