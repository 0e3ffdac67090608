"""An exported check in Node, against Publicodes on the same formula. It needs Node and npm.

Kitei reads text with units and gives every value and check. Publicodes takes bare numbers and gives two.
"""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from _timing import report

PUBLICODES = "publicodes@1.10"

npm, node = shutil.which("npm"), shutil.which("node")
if not npm or not node:
    print("The exported check was not timed: Node and npm were not found.")
    raise SystemExit
with tempfile.TemporaryDirectory(prefix="kitei-") as folder:
    shutil.copy(Path(__file__).with_suffix(".mjs"), folder)
    subprocess.run([npm, "install", "--silent", "--prefix", folder, PUBLICODES], check=True)
    export = [sys.executable, "-m", "kitei", "export", "aij.arakawa_shear", "-o", "check.mjs"]
    subprocess.run(export, cwd=folder, check=True, capture_output=True)
    seconds = json.loads(subprocess.check_output([node, "exported.mjs"], cwd=folder))
report("One member in Node", seconds, "Publicodes takes at least 20 times as long")
