"""Markdown pages for the site. What a page cannot reach from the site's folder is left as plain text."""

import hashlib
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

from markdown_it import MarkdownIt
from markdown_it.token import Token
from markupsafe import Markup, escape

from kitei.files import read_bytes
from kitei.model.folders import read_source
from kitei.publish.site.highlighting import highlight

_PICTURES = (".png", ".jpg", ".jpeg", ".gif", ".webp")
_LARGEST_PICTURE = 16 * 2**20


@dataclass
class Section:
    anchor: str
    title: str
    level: int
    words: str = ""


@dataclass
class Page:
    title: str
    html: Markup = field(default_factory=Markup)
    sections: list[Section] = field(default_factory=list)
    pictures: dict[str, bytes] = field(default_factory=dict)
    """By their paths in the site."""

    @property
    def language(self) -> str:
        """A manual's page is in one language, whichever the site around it is in."""
        japanese = sum("\u3040" <= char <= "\u9fff" for char in self.html)
        return "ja" if japanese > len(self.html) / 20 else "en"


def addresses_of(files: Sequence[Path]) -> dict[Path, str]:
    addresses: dict[Path, str] = {}
    for file in files:
        name = f"manual-{_slug(file.stem)}"
        while f"{name}.html" in addresses.values():
            name += "-"
        addresses[file] = f"{name}.html"
    return addresses


def read_page(file: Path, addresses: Mapping[Path, str]) -> Page:
    markdown = MarkdownIt("commonmark", {"html": False, "highlight": _code}).enable("table")
    tokens, page = markdown.parse(read_source(file).text), Page(file.stem)
    for before, token in zip([None, *tokens], tokens, strict=False):
        if alignment := str(token.attrs.pop("style", "")):
            token.attrSet("class", alignment.removeprefix("text-align:"))
        words = "".join(child.content or " " * (child.type == "softbreak") for child in token.children or ())
        if before and before.type == "heading_open":
            anchor, taken = _slug(words), [section.anchor for section in page.sections]
            anchor = next(a for n in range(len(taken) + 1) if (a := anchor + f"-{n}" * bool(n)) not in taken)
            before.attrSet("id", anchor)
            page.sections.append(Section(anchor, words, int(before.tag[1])))
        elif page.sections and words:
            page.sections[-1].words += f"{words} "
        if token.children:
            _relink(token.children, file, addresses, page)
    html = markdown.renderer.render(tokens, markdown.options, {})
    html = html.replace("<table>", '<div class="scroll" tabindex="0"><table class="list">')
    html = html.replace("</table>", "</table></div>").replace("<pre>", '<pre tabindex="0">')
    page.html = Markup(html.replace("<h2 ", '<h2 class="section" '))
    page.title = page.sections[0].title if page.sections else page.title
    return page


def _relink(tokens: list[Token], file: Path, addresses: Mapping[Path, str], page: Page) -> None:
    for place, token in enumerate(tokens):
        if token.type not in ("link_open", "image"):
            continue
        try:
            url = urlsplit(str(token.attrs.get("href", token.attrs.get("src"))))
            local = url.path and not url.scheme and not url.netloc
            target = (file.parent / unquote(url.path)).resolve() if local else None
        except ValueError:
            url, target = urlsplit("nowhere"), file.parent
        if token.type == "image":
            if target and target.suffix.lower() in _PICTURES and target.is_file():
                data = read_bytes(target, _LARGEST_PICTURE)
                path = f"assets/{hashlib.sha256(data).hexdigest()[:12]}{target.suffix.lower()}"
                page.pictures[path], token.attrs["src"] = data, f"../{path}"
            else:
                token.type = "text"
        elif target and target in addresses:
            token.attrs["href"] = quote(addresses[target]) + f"#{url.fragment}" * bool(url.fragment)
        elif target:
            token.hidden = next(later for later in tokens[place:] if later.type == "link_close").hidden = True


def _code(text: str, language: str, _: str) -> str:
    return str(highlight(text) if language == "kitei" else escape(text))


def _slug(title: str) -> str:
    """As GitHub makes them, so that one link serves both."""
    return re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") or "section"
