"""The examples that Debian installs with GLPK have the optima that glpsol finds."""

import json
import shutil
import subprocess
from collections.abc import Callable
from pathlib import Path

import pytest

Program = Callable[..., subprocess.CompletedProcess[str]]

EXAMPLES = Path("/usr/share/doc/glpk-utils/examples")
# The models in sql/ need a database server, and huge.mod has a million rows.
MODELS = [path for folder in (".", "csv", "dbf") for path in (EXAMPLES / folder).glob("*.mod") if path.stem != "huge"]
CASES = sorted(str(path.relative_to(EXAMPLES)) for path in MODELS)
CASES += ["sudoku.mod --data sudoku.dat", "pbn/pbn.mod --data dancer.dat", "threads/clustering.mod"]
# One of the two solvers needs more than a few seconds for these, so only their relaxations are compared.
SLOW = {"hashi.mod", "life_goe.mod", "pentomino.mod", "tiling.mod", "trick.mod", "threads/clustering.mod"}


def glpsol(arguments: str) -> float:
    subprocess.run(["glpsol", *arguments.split(), "--write", "solution"], check=True, stdout=subprocess.DEVNULL)
    summary = next(line.split() for line in Path("solution").read_text().splitlines() if line.startswith("s "))
    assert summary[4:-1] in (["o"], ["f", "f"])
    return float(summary[-1])


def test_the_examples_are_installed() -> None:
    assert len(MODELS) > 50


@pytest.mark.parametrize("case", CASES)
def test_the_optimum_is_that_of_glpsol(counterpoint: Program, case: str) -> None:
    shutil.copytree((EXAMPLES / case.split()[0]).parent, ".", dirs_exist_ok=True)
    model = case.split("/")[-1]
    # glpsol takes the first objective alone.
    first = "--objectives 1" if model == "train.mod" else ""
    if case in SLOW:
        # GLPK reads no brackets in an LP file's names.
        Path("ours.lp").write_text(
            counterpoint(f"convert {model} - --to lp").stdout.replace("[", "(").replace("]", ")")
        )
        assert glpsol("--nomip --lp ours.lp") == pytest.approx(glpsol(f"--nomip --model {model}"), rel=1e-8, abs=1e-8)
    else:
        front = json.loads(counterpoint(f"solve {model} {first} --format json").stdout)
        assert front["status"] == "optimal"
        assert front["outcomes"][0]["values"] == [pytest.approx(glpsol(f"--model {model}"), rel=1e-8, abs=1e-8)]


def test_random_numbers_are_those_of_glpsol(counterpoint: Program) -> None:
    Path("random.mod").write_text(
        "param c{1..9} := Uniform01(); printf '%g', c[7] > 'drawn'; display c[2];\n"
        "var x{1..9} >= 1; minimize f: sum{i in 1..9} i * c[i] * x[i]; end;"
    )
    ours = json.loads(counterpoint("solve random.mod --format json").stdout)["outcomes"][0]["values"]
    assert ours == [pytest.approx(glpsol("--model random.mod"), rel=1e-12)]
