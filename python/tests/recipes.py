"""Runs the recipes of docs/recipes.md whose headings are the arguments, and checks what they print."""

import io
import re
import sys
from functools import partial
from pathlib import Path

MANUAL = (Path(__file__).resolve().parents[2] / "docs/recipes.md").read_text()

for heading in sys.argv[1:]:
    section = MANUAL.split(f"\n## {heading}\n")[1].split("\n## ")[0]
    code, expected = (re.search(f"```{language}\n(.*?)```", section, re.DOTALL)[1] for language in ("python", "text"))
    # The frameworks log to standard output too.
    printed = io.StringIO()
    exec(code, {"print": partial(print, file=printed)})
    if printed.getvalue() != expected:
        sys.exit(f"The recipe for {heading} printed:\n{printed.getvalue()}")
    print(f"The recipe for {heading} prints what the manual says.")
