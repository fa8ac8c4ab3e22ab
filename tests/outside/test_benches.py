"""The benchmark scripts, on models that they cannot restate."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

INVARIANCE = Path(__file__).parents[2] / "benches/invariance.py"


@pytest.mark.parametrize("extra", ["sos\n s: S1:: x:1 y:2", "st\n y = 1 -> x <= 1", "bounds\n x >= 2\nsemi\n x"])
def test_a_model_that_is_not_linear_is_refused_and_not_relaxed(extra: str) -> None:
    Path("m.lp").write_text(f"max\n a: x\n b: y - x\n{extra}\nbounds\n x <= 3\nbin\n y\nend")
    command = [sys.executable, INVARIANCE, "m.lp", f"--program={shutil.which('counterpoint')}"]
    assert "has sets, indicator rows or semi" in subprocess.run(command, stdout=subprocess.PIPE, text=True).stdout
