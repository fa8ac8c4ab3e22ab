"""The shell and CMake blocks of the manual, in a home folder of their own."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / "docs" / page).read_text(), re.MULTILINE | re.DOTALL)


@pytest.fixture
def shell(tmp_path):
    for entry in ROOT.iterdir():
        (tmp_path / entry.name).symlink_to(entry)
    rust = {f"{tool}_HOME": os.path.expanduser(f"~/.{tool.lower()}") for tool in ("CARGO", "RUSTUP")}
    environment = rust | os.environ | {"HOME": str(tmp_path)}
    # make runs in the checkout itself, so that Cargo finds its build fresh.
    start = f'make() {{ command make --silent -C "{ROOT}" "$@"; }}\n'
    return lambda script: subprocess.check_output(["sh", "-ec", start + script], env=environment, text=True)


def test_linking(shell):
    Path("front.c").write_text(blocks("c-api.md", "c")[0])
    Path("CMakeLists.txt").write_text(blocks("c-api.md", "cmake")[0])
    cmake = "cmake -B out -DCMAKE_PREFIX_PATH=$HOME/.local; cmake --build out; out/front"
    assert shell("".join(blocks("c-api.md", "sh")) + cmake).count(blocks("c-api.md", "text")[0]) == 3
    shell("make uninstall PREFIX=$HOME/.local")
    assert not [path for path in Path(".local").rglob("*") if not path.is_dir()]


def test_the_three_routes(shell, installed, build):
    shutil.copy("/usr/share/doc/coinor-libsymphony-doc/examples/milp.c", "old_program.c")
    build("old_program.c", *installed.flags("symphony"))
    Path("osi_program.cpp").write_text(blocks("migration.md", "cpp")[0])
    output = shell("".join(blocks("migration.md", "sh")))
    assert output.count("Solution Cost: ") == 2 and "TM_OPTIMAL_SOLUTION_FOUND" in output
    assert output.count("Found complete set") == 2 and output.endswith("0 segments, gap 0\n")
