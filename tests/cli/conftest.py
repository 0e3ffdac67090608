import subprocess
import sys
from contextlib import chdir

import pytest

from kitei.cli import main


@pytest.fixture
def command(command, tmp_path, monkeypatch, capfd):
    """In this process, which is far quicker, unless an option such as `env` needs one of its own."""

    def run(*words, **options):
        if options:
            return command(*words, **options)
        monkeypatch.setattr(sys, "argv", ["kitei", *map(str, words)])
        capfd.readouterr()
        with chdir(tmp_path), pytest.raises(SystemExit) as exited:
            main()
        return subprocess.CompletedProcess(words, exited.value.code or 0, *capfd.readouterr())

    return run
