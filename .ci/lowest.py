"""Print each dependency, and those of `serve`, pinned at the lowest version that pyproject.toml allows."""

import sys
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))["project"]
for requirement in (*project["dependencies"], *project["optional-dependencies"]["serve"]):
    if ">=" not in requirement:
        sys.exit(f"pyproject.toml gives {requirement} no lower bound.")
    print(requirement.replace(">=", "=="))
