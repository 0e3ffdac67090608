import json
import os
import re
import shlex
from html import unescape
from urllib.parse import unquote, urlsplit

import pytest

from kitei.errors import InputError
from kitei.model.shelf import Shelf
from kitei.publish.anchors import is_when
from kitei.publish.site import folder as folders
from kitei.publish.site.folder import LEDGER, write_site
from kitei.publish.site.pages import site_pages
from kitei.publish.site.settings import read_settings
from members import BUNDLED
from published import ROOT, Html, words


def broken_links(folder):
    pages = {file.resolve(): Html(file.read_text("utf-8")) for file in folder.rglob("*.html")}
    broken = [f"{file.name}: two of #{id}" for file, page in pages.items() for id in page.repeated]
    for file, page in pages.items():
        for link in {*page.links, *page.loads} - {"data:,"}:
            url = urlsplit(link)
            if url.scheme in ("http", "https") and link not in page.loads:
                continue
            target = (file.parent / unquote(url.path)).resolve() if url.path else file
            found = not url.scheme and not link.startswith("/") and target.is_file()
            if not found or (url.fragment and unquote(url.fragment) not in pages[target].ids):
                broken.append(f"{file.parent.name}/{file.name}: {link}")
    return broken


def read(site, path):
    return (site / path).read_text("utf-8")


@pytest.fixture(scope="module")
def own(library):
    return site_pages(
        Shelf([library]), extra=lambda provision, lang: f"<form id='{lang}-{provision.name}'></form>"
    )


def test_no_link_or_anchor_is_broken(site):
    assert broken_links(site) == []


def test_every_search_entry_leads_somewhere(site):
    entries = json.loads(read(site, "assets/index-ja.js").partition("=")[2].rstrip(";\n"))
    ids = {file.name: Html(file.read_text("utf-8")).ids for file in (site / "ja").iterdir()}
    places = (entry["url"].partition("#") for entry in entries)
    assert len(entries) > 300
    assert [(page, id) for page, _, id in places if page not in ids or (id and id not in ids[page])] == []


def test_each_statement_has_its_anchor_in_both_languages(site):
    for name, provision in BUNDLED.items():
        en, ja = (set(re.findall(' id="(.*?)"', read(site, f"{lang}/{name}.html"))) for lang in ("en", "ja"))
        assert en == ja >= {name for name, step in provision.steps.items() if not is_when(step)}


def test_two_builds_give_the_same_bytes(site, command, tmp_path):
    settings, other_order = ROOT / "site" / "site.toml", os.environ | {"PYTHONHASHSEED": "7"}
    assert command("site", "--settings", settings, "-o", "again", env=other_order).returncode == 0
    # The ledger holds the digest of every file.
    assert json.loads(read(tmp_path, f"again/{LEDGER}")) == json.loads(read(site, LEDGER))


def test_no_page_holds_a_path_of_this_machine(site):
    assert not [file.name for file in site.rglob("*.html") if f"{ROOT}{os.sep}" in file.read_text("utf-8")]


def test_a_provisions_page_puts_limits_first_and_shows_its_evidence(site):
    text = words(read(site, "en/tabata.bundled_bond.html"))
    sections = re.findall('<section id="the-(.*?)"', read(site, "en/tabata.bundled_bond.html"))
    assert sections.index("conditions") < sections.index("formulas") < sections.index("worked-example")
    assert "The constants assume σB [kgf/cm²], and give [kgf/cm²]." in text
    assert "n 19 mean 1.005 CoV 9.6 %" in text


def test_the_command_to_copy_runs(site, command):
    line = re.search('<div class="command">(.*?)</pre>', read(site, "en/tabata.bundled_bond.html"))[1]
    kitei, *rest = shlex.split(unescape(re.sub("<[^>]*>", "", line)))
    done = command(*rest)
    assert (kitei, done.returncode, "PASS" in done.stdout) == ("kitei", 0, True)


def test_the_corrections_page_has_misprints_and_inferences(site):
    text = words(read(site, "en/all-corrections.html"))
    assert "Printed: V = 14.21 tf" in text
    assert "inferred tau_co, eq. 7: " in text


def test_a_users_site_brings_the_documents_it_uses(own, tmp_path):
    served = {f"{lang}/building-review.html": b"" for lang in ("en", "ja")}  # the service adds these
    write_site(own | served, tmp_path)
    assert broken_links(tmp_path) == []
    assert "en/mochizuki.html" in own
    assert "en/tabata.html" not in own
    assert "It is used by A joint" in words(own["en/mochizuki.unrestrained_joint_shear.html"].decode())
    assert "wall: Shear strength of a vertical joint" in words(own["en/plates.joint.html"].decode())
    assert b"<form id='ja-plates.tension'>" in own["ja/plates.tension.html"]


def test_a_documents_page_tells_what_is_covered(own):
    text = words(own["en/plates.html"].decode())
    for part in (
        "eq. 1 tension fy",
        "eq. 3 ? not encoded",
        "eq. 4 left out It is only a sketch.",
        "reading net",
    ):
        assert part in text


def test_a_provisions_text_stays_text(own):
    assert not [path for path, data in own.items() if path.endswith(".html") and b"<script>" in data]


def test_a_build_removes_only_its_own_unedited_pages(tmp_path):
    write_site({"index.html": b"1", "en/old.html": b"old", "en/edited.html": b"old"}, tmp_path)
    for path in ("CNAME", "en/mine.html", "en/edited.html"):
        (tmp_path / path).write_bytes(b"mine")
    write_site({"index.html": b"2"}, tmp_path)
    left = {f.relative_to(tmp_path).as_posix(): f.read_bytes() for f in tmp_path.rglob("*.html")}
    assert left == {"index.html": b"2", "en/mine.html": b"mine", "en/edited.html": b"mine"}
    assert (tmp_path / "CNAME").exists()


@pytest.mark.parametrize("ledger", [None, "[1", "[1]", '{"index.html": [""]}', '{"index.html": 3}'])
def test_a_build_never_replaces_someone_elses_file(tmp_path, ledger):
    (tmp_path / "index.html").write_bytes(b"mine")
    if ledger:
        (tmp_path / LEDGER).write_text(ledger)
    with pytest.raises(InputError, match="Kitei did not write this file"):
        write_site({"a.html": b"a", "index.html": b"ours"}, tmp_path)
    assert (tmp_path / "index.html").read_bytes() == b"mine"
    assert not (tmp_path / "a.html").exists()


def test_an_interrupted_build_can_be_run_again(tmp_path, monkeypatch):
    def interrupted(path, data, write=folders.write_atomically):
        if path.name == "b.html":
            raise KeyboardInterrupt
        write(path, data)

    write_site({"a.html": b"1", "b.html": b"1"}, tmp_path)
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(folders, "write_atomically", interrupted)
        write_site({"a.html": b"2", "b.html": b"2"}, tmp_path)
    write_site({"a.html": b"3", "b.html": b"3"}, tmp_path)
    assert read(tmp_path, "a.html") == read(tmp_path, "b.html") == "3"


def test_the_manual_keeps_only_the_links_that_work(library, tmp_path):
    (tmp_path / "a.md").write_text(
        "# One\n[two](b.md#使い方) [code](../x.py) ![far](https://example.invalid/x.png) <b>",
        encoding="utf-8",
    )
    (tmp_path / "b.md").write_text("# Two\n## 使い方\n## 使い方", encoding="utf-8")
    (tmp_path / "site.toml").write_text('title = "Ours"\nlanguage = "ja"\nmanual = ["*.md"]')
    write_site(site_pages(Shelf([library]), read_settings(tmp_path / "site.toml")), tmp_path / "out")
    assert broken_links(tmp_path / "out") == []
    assert ">two</a> code far &lt;b&gt;" in read(tmp_path, "out/en/manual-a.html")
    assert "url=ja/index.html" in read(tmp_path, "out/index.html")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('titel = "x"', "Did you mean 'title'"),
        ('language = "fr"', "'language' must be"),
        ('manual = "a.md"', "must be a list"),
        ('front = "none.md"', "There is no file 'none.md'"),
        ("title = 3", "'title' must be text"),
        ("title", "not TOML"),
    ],
)
def test_bad_settings_are_named(tmp_path, text, message):
    (tmp_path / "site.toml").write_text(text)
    with pytest.raises(InputError, match=rf"site\.toml: .*{message}"):
        read_settings(tmp_path / "site.toml")
