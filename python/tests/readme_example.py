"""Runs the README's Python example on the installed package, away from the checkout."""

import os
import re
import shutil
import tempfile
from pathlib import Path

import counterpoint

ROOT = Path(__file__).resolve().parents[2]

assert not Path(counterpoint.__file__).is_relative_to(ROOT)
with tempfile.TemporaryDirectory() as folder:
    shutil.copytree(ROOT / "examples", Path(folder, "examples"))
    os.chdir(folder)
    names = {}
    for example in re.findall(r"```python\n(.*?)```", (ROOT / "README.md").read_text(), re.DOTALL):
        exec(example, names)
    assert names["front"].status == "complete" and len(names["front"]) > 1
