import os
import subprocess
import sys
import tempfile
import textwrap

import pytest
from hypothesis import HealthCheck, settings

import kitei
from slow_tests import is_slow

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_configure(config):
    """Keep the tests out of the user's own cache."""
    if "KITEI_CACHE" not in os.environ:
        cache = tempfile.TemporaryDirectory(prefix="kitei-cache-")
        os.environ["KITEI_CACHE"] = cache.name
        config.add_cleanup(cache.cleanup)


@pytest.hookimpl(tryfirst=True)  # before `-m` chooses
def pytest_collection_modifyitems(items):
    for test in filter(is_slow, items):
        test.add_marker("slow")


@pytest.fixture
def written(tmp_path):
    """Load statements as the provision `doc.p`, after whatever the document shares."""

    def load(statements, shared=""):
        file = tmp_path / "doc.kitei"
        text = f'document doc "Test"\n{textwrap.dedent(shared)}\nprovision p\n{textwrap.dedent(statements)}\n'
        file.write_text(text, encoding="utf-8")
        return kitei.load(file).provision("doc.p")

    return load


@pytest.fixture
def command(tmp_path):
    """Run `kitei` as a user would, in an empty folder."""

    def run(*words, **options):
        line = [sys.executable, "-m", "kitei", *map(str, words)]
        return subprocess.run(line, capture_output=True, encoding="utf-8", cwd=tmp_path, **options)

    return run
