"""Sets, indicator rows and semi-continuous columns, as SCIP and HiGHS write, read and solve them."""

import json
import os
import random
import subprocess
from pathlib import Path

import highspy
import pyscipopt
import pytest

PROGRAM = os.environ.get("COUNTERPOINT", Path(__file__).parents[2] / "target/release/counterpoint")
SEEDS = range(8)


def run(*arguments: object) -> str:
    return subprocess.run(
        [str(word) for word in (PROGRAM, *arguments)], check=True, stdout=subprocess.PIPE, text=True
    ).stdout


def our_optimum(path: Path) -> float:
    return float(json.loads(run("solve", path, "--format=json"))["outcomes"][0]["values"][0])


def scip_optimum(path: Path) -> float:
    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(str(path))
    model.optimize()
    return float(model.getObjVal())


def write_with_scip(draw: random.Random, path: Path) -> None:
    model = pyscipopt.Model()
    model.hideOutput()
    x = [model.addVar(f"x{j}", draw.choice("CI"), draw.randint(-3, 0), draw.randint(2, 9)) for j in range(7)]
    z = model.addVar("z", "B")
    model.addCons(pyscipopt.quicksum(draw.randint(1, 5) * column for column in x) <= 20.5)
    model.addConsSOS1(x[:3], draw.sample(range(9), 3), name="one")
    model.addConsSOS2(x[2:], draw.sample(range(9), 5), name="two")
    model.addConsIndicator(x[0] + x[3] - x[6] <= 1, z, name="on")
    model.addConsIndicator(x[1] + x[4] + x[5] <= 2, z, activeone=False, name="off")
    model.setObjective(pyscipopt.quicksum(draw.randint(-9, 3) * column for column in [*x, z]))
    model.writeProblem(str(path), verbose=False)


def write_with_highs(draw: random.Random, path: Path) -> None:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    kinds = [highspy.HighsVarType.kSemiContinuous, highspy.HighsVarType.kSemiInteger]
    x = [highs.addVariable(draw.randint(2, 5), 9, draw.randint(1, 9), draw.choice(kinds), f"x{j}") for j in range(5)]
    for _ in range(2):
        highs.addConstr(highs.qsum(draw.randint(1, 5) * column for column in x) >= draw.randint(3, 30))
    highs.writeModel(str(path))


@pytest.mark.parametrize("writer", ["scip", "highs"])
@pytest.mark.parametrize("ending", ["mps", "lp"])
def test_scip_finds_our_optimum_in_their_file_and_in_ours(writer: str, ending: str, tmp_path: Path) -> None:
    theirs, ours = tmp_path / f"theirs.{ending}", tmp_path / f"ours.{ending}"
    for seed in SEEDS:
        {"scip": write_with_scip, "highs": write_with_highs}[writer](random.Random(seed), theirs)
        run("convert", theirs, ours)
        optimum = pytest.approx(our_optimum(theirs), abs=1e-5)
        assert scip_optimum(theirs) == optimum and scip_optimum(ours) == optimum, seed
