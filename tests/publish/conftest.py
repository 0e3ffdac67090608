import pytest

from kitei.model.shelf import Shelf
from kitei.publish.site.folder import write_site
from kitei.publish.site.pages import site_pages
from kitei.publish.site.settings import read_settings
from members import FRAMES
from published import PLATES, ROOT


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """Our own site, in a folder with a space and Japanese in its path."""
    folder = tmp_path_factory.mktemp("site") / "規定 集"
    write_site(site_pages(Shelf(), read_settings(ROOT / "site" / "site.toml")), folder)
    return folder


@pytest.fixture(scope="session")
def library(tmp_path_factory):
    folder = tmp_path_factory.mktemp("library")
    (folder / "plates.kitei").write_text(PLATES, encoding="utf-8")
    return folder


@pytest.fixture(scope="session")
def plates(library):
    return Shelf([library]).provision("plates.tension")


@pytest.fixture(scope="session")
def frames():
    return Shelf([FRAMES]).own["frames"].provisions
