"""HiGHS, GLPK and PuLP read our files, and we read theirs."""

import json
import random
import re
import subprocess
from pathlib import Path

import highspy
import pulp
import pytest

SAMPLES = Path("/usr/share/coin/Data/Sample")
NOT_LINEAR = {"conic.mps": "quadratic", "share2qp.mps": "quadratic", "spec_sections.mps": "quadratic"}
LINEAR = sorted({path.name for kind in ("*.mps", "*.lp") for path in SAMPLES.glob(kind)} - set(NOT_LINEAR))


def run(*command: object) -> str:
    return subprocess.run([str(word) for word in command], check=True, stdout=subprocess.PIPE, text=True).stdout


def our_optimum(path: object, *flags: str) -> float | None:
    ended = subprocess.run(["counterpoint", "solve", str(path), "--format=json", *flags], stdout=subprocess.PIPE)
    front = json.loads(ended.stdout)
    assert front["status"] in ("optimal", "infeasible")
    return float(front["outcomes"][0]["values"][0]) if front["outcomes"] else None


def read_with_highs(path: object) -> highspy.Highs:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError
    return highs


def highs_optimum(highs: highspy.Highs, relaxed: bool = False) -> float | None:
    highs.setOptionValue("solve_relaxation", relaxed)
    highs.run()
    return highs.getObjectiveValue() if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal else None


def sizes(highs: highspy.Highs) -> tuple[int, ...]:
    integers = sum(kind == highspy.HighsVarType.kInteger for kind in highs.getLp().integrality_)
    return highs.getNumRow(), highs.getNumCol(), highs.getNumNz(), integers


def glpk_optimum(flag: str, path: str) -> float:
    run("glpsol", flag, path, "--write", "glpk.sol")
    line = next(line for line in Path("glpk.sol").read_text().splitlines() if line.startswith("s "))
    return float(line.split()[-1])


@pytest.mark.parametrize("name", LINEAR)
def test_a_coin_sample_has_the_sizes_and_lp_optimum_that_highs_finds(name: str) -> None:
    original = read_with_highs(SAMPLES / name)
    optimum = pytest.approx(highs_optimum(original, relaxed=True))
    run("counterpoint", "convert", SAMPLES / name, "ours.mps")
    ours = read_with_highs("ours.mps")
    assert sizes(ours) == sizes(original)
    assert highs_optimum(ours, relaxed=True) == optimum
    as_lp = run("counterpoint", "convert", SAMPLES / name, "-", "--to=lp")
    Path("relaxed.lp").write_text(re.sub(r"(?s)\nGenerals\n.*", "\nEnd", as_lp))
    assert our_optimum("relaxed.lp") == optimum


@pytest.mark.parametrize("name", NOT_LINEAR)
def test_a_coin_sample_that_is_not_linear_is_refused_by_name(name: str) -> None:
    ended = subprocess.run(["counterpoint", "solve", SAMPLES / name], capture_output=True, text=True)
    assert ended.returncode == 2 and NOT_LINEAR[name] in ended.stderr


def random_problem(seed: int) -> pulp.LpProblem:
    """Has every kind of bound. Rows keep it bounded, and a planted point keeps it feasible."""
    draw = random.Random(seed)
    problem = pulp.LpProblem("plan", draw.choice([pulp.LpMinimize, pulp.LpMaximize]))
    kinds = [(0, None, 1), (0, 1, 1), (None, None, -2), (2, None, 3), (None, -1, -4), (-3, 4, 0), (2, 2, 2)]
    point = {}
    for index, (lower, upper, value) in enumerate(kinds):
        column = pulp.LpVariable(f"x{index}", lower, upper, draw.choice(["Integer", "Continuous"]))
        point[column] = value
        problem += column <= 20.5
        problem += column >= -20.5
    for slack in (0, 7.25, -3):
        row = {column: draw.randint(-40, 40) / 4 for column in point}
        activity = sum(row[column] * point[column] for column in point)
        problem += pulp.LpConstraint(row, (slack < 0) - (slack > 0), rhs=activity + slack)
    problem.setObjective(pulp.lpSum(draw.choice([-3, -0.7, 1, 2.5]) * column for column in point))
    return problem


@pytest.mark.parametrize("seed", range(12))
def test_files_pass_both_ways(seed: int) -> None:
    problem = random_problem(seed)
    maximises = problem.sense == pulp.LpMaximize
    problem.writeLP("pulp.lp")
    problem.writeMPS("pulp.mps")
    highs = read_with_highs("pulp.lp")
    optimum = pytest.approx(highs_optimum(highs), abs=1e-5)
    highs.writeModel("highs.lp")
    highs.writeModel("highs.mps")
    run("glpsol", "--check", "--lp", "pulp.lp", "--wlp", "glpk.lp", "--wmps", "fixed.mps", "--wfreemps", "free.mps")
    for name in ("pulp.lp", "pulp.mps", "highs.lp", "highs.mps", "glpk.lp"):
        assert our_optimum(name) == optimum, name
    for name in ("fixed.mps", "free.mps"):
        assert our_optimum(name, "--sense", "max" if maximises else "min") == optimum, name

    for name in ("ours.lp", "ours.mps"):
        run("counterpoint", "convert", "pulp.lp", name)
        assert highs_optimum(read_with_highs(name)) == optimum, name
    assert glpk_optimum("--lp", "ours.lp") == optimum
    if not maximises:  # GLPK has no OBJSENSE section.
        assert glpk_optimum("--mps", "ours.mps") == glpk_optimum("--freemps", "ours.mps") == optimum
    pulp.LpProblem.fromMPS("ours.mps", sense=problem.sense)[1].writeLP("again.lp")
    assert highs_optimum(read_with_highs("again.lp")) == optimum


@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_a_constant_and_a_range_pass_both_ways_with_highs(suffix: str) -> None:
    Path("model.lp").write_text("max\n 2 x - y + 4.5\nst\n 1 <= x + y <= 3.5\n 1 <= y - x <= 9\ngen\n x\nend")
    run("counterpoint", "convert", "model.lp", f"ours.{suffix}")
    highs = read_with_highs(f"ours.{suffix}")
    highs.writeModel(f"highs.{suffix}")
    assert highs_optimum(highs) == our_optimum(f"highs.{suffix}") == 4.5
