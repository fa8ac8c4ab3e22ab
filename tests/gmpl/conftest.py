"""Tests of the program that need GLPK. COUNTERPOINT names the program, if it is not the release build."""

import os
import subprocess
from collections.abc import Callable
from pathlib import Path

import pytest

PROGRAM = Path(os.environ.get("COUNTERPOINT", Path(__file__).parents[2] / "target/release/counterpoint")).resolve()


@pytest.fixture
def counterpoint(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Callable[..., subprocess.CompletedProcess[str]]:
    """Runs the program in an empty folder, and checks its exit code. `shell` is a line to run before it."""
    monkeypatch.chdir(tmp_path)

    def run(arguments: str, code: int = 0, shell: str = ":") -> subprocess.CompletedProcess[str]:
        ended = subprocess.run(["sh", "-c", f'{shell}; "$0" {arguments}', PROGRAM], capture_output=True, text=True)
        assert ended.returncode == code, ended.stderr
        return ended

    return run
