import shutil
import sys
from importlib.metadata import entry_points
from pathlib import Path

import pytest

STORED = Path(__file__).parent / "stored"


@pytest.fixture
def run(tmp_path, monkeypatch, capfd):
    """Run the `kitei` script in a copy of the stored files. Gives its exit code and what it printed."""
    shutil.copytree(STORED, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    (script,) = set(entry_points(group="console_scripts", name="kitei"))

    def run(line):
        monkeypatch.setattr(sys, "argv", ["kitei", *line.split()])
        with pytest.raises(SystemExit) as exited:
            script.load()()
        return exited.value.code, capfd.readouterr().out

    return run
