"""What is particular to one modelling library. Most tests start from the model K, in x and y."""

import subprocess
import sys
from pathlib import Path

import cvxpy as cp
import gurobipy as gp
import highspy
import linopy
import numpy as np
import pandas as pd
import pulp
import pytest
from checks import FRONT, K, check_a_maximising_model, refused, values
from counterpoint import solve
from libraries import (
    in_cp_sat,
    in_gurobipy,
    in_highspy,
    in_linopy,
    in_math_opt,
    in_model_builder,
    in_pulp,
    in_pywraplp,
)
from models import K_FRONT
from ortools.sat.python import cp_model


def test_pulp():
    model, (profit, waste), _ = in_pulp(K)
    refused("has 0 objectives", model)
    model.sense = pulp.LpMaximize
    model += profit
    check_a_maximising_model(model, profit, waste)
    spare = model.add_variable("spare", 1.5, 2.5)
    assert values(model, spare, sense="max") == [[2.5]]
    spare.cat = "Semi"
    refused("spare is a variable of the category 'Semi'", model, spare, sense="max")


def test_mip():
    """python-mip and OR-Tools each bring a libCbc, and one process cannot load both."""
    subprocess.run([sys.executable, "-m", "pytest", "--quiet", Path(__file__).with_name("mip_alone.py")], check=True)


def test_gurobipy_own_objectives():
    model, (profit, waste), _ = in_gurobipy(K)
    model.setObjective(profit, gp.GRB.MAXIMIZE)
    check_a_maximising_model(model, profit, waste)
    model.setObjectiveN(profit, 0, name="profit")
    model.setObjectiveN(waste, 1, weight=-2, name="waste")
    front = solve(model)
    assert (front.values.tolist(), front.objective_names) == (FRONT, ["profit", "waste"])
    model.setObjectiveN(waste, 2)
    front = solve(model)
    assert front.values[:, 1].tolist() == front.values[:, 2].tolist() and front.values[:, 1].max() == 3


def test_gurobipy_matrices_and_ranges():
    model = gp.Model()
    x = model.addMVar(2, vtype="I", name="x")
    model.addConstr(np.array([[2, 1], [1, 3]]) @ x <= np.array([7, 9]))
    objectives = np.array([-3, -2]) @ x, np.array([1, -4]) @ x
    assert values(model, *objectives) == K_FRONT
    refused("MVar.* is not one linear", model, x)
    model.addRange(x[0].item() + 0, 1, 2)
    assert values(model, *objectives) == K_FRONT[1:3]


@pytest.mark.parametrize(
    ("cause", "spoil"),
    [
        ("curve is a quadratic", lambda model, x, y: model.addConstr(x * y <= 3, "curve")),
        ("most is a general constraint .GENCONSTR_MAX", lambda model, x, y: model.addGenConstrMax(x, [y], 1, "most")),
        ("objective is not linear", lambda model, x, y: model.setObjective(x * y)),
        ("objective is not linear", lambda model, x, y: model.setPWLObj(x, [0, 1, 2], [0, 3, 4])),
        ("scenarios", lambda model, x, y: model.setAttr("NumScenarios", 2)),
        ("nonlinear", lambda model, x, y: model.addNLConstr(gp.nlfunc.exp(x), "<", 3.0)),
        ("objective is not linear", lambda model, x, y: model.setNLObj(gp.nlfunc.exp(x))),
    ],
)
def test_gurobipy_refusals(cause, spoil):
    model, _, _ = in_gurobipy(K)
    model.update()
    spoil(model, *model.getVars())
    refused(cause, model)


def test_highspy():
    model, (profit, waste), _ = in_highspy(K)
    model.maximize(profit)
    check_a_maximising_model(model, profit, waste)
    for weight, (coefficients, constant) in zip((-1, 1), K.objectives, strict=True):
        objective = highspy.HighsLinearObjective()
        objective.weight, objective.coefficients, objective.offset = weight, coefficients, constant
        model.addLinearObjective(objective)
    assert values(model) == FRONT
    model.run()
    assert model.vals([profit, waste]).tolist() == FRONT[-1]
    model.passHessian(2, 2, highspy.HessianFormat.kTriangular, np.array([0, 1, 2]), np.array([0, 1]), np.ones(2))
    refused("quadratic", model)


def test_variables_that_share_a_name_or_have_none_are_told_apart():
    model = cp_model.CpModel()
    x = [model.new_bool_var(name) for name in ("a", "a", "", "x2")]
    assert solve(model, objectives=sum(x)).column_names == ["a", "a#1", "x2", "x2#3"]


def test_pywraplp():
    model, (profit, waste), _ = in_pywraplp(K)
    model.Maximize(profit)
    check_a_maximising_model(model, profit, waste)
    assert values(model, model.variable(1), sense="max") == [[3]]


def test_model_builder(tmp_path):
    model, (profit, waste), _ = in_model_builder(K)
    model.maximize(profit)
    check_a_maximising_model(model, profit, waste)
    text, file = str(model.export_to_proto()), tmp_path / "model.pb.txt"
    file.write_text(text + "general_constraint { sos_constraint { var_index: [0, 1] } }")
    assert model.import_from_proto_file(str(file)) and values(model) == [[109]]
    file.write_text(text + "general_constraint { name: 'size' abs_constraint { var_index: 0 resultant_var_index: 1 } }")
    assert model.import_from_proto_file(str(file))
    refused("size is of the kind abs_constraint", model)


def test_math_opt():
    model, (profit, waste), _ = in_math_opt(K)
    model.maximize(profit)
    check_a_maximising_model(model, profit, waste)
    model.add_minimization_objective(waste, priority=1, name="waste")
    assert values(model) == FRONT
    x, y = model.variables()
    refused("is not one linear", model, x * y, sense="min")
    model.maximize(x * y)
    refused("objective is quadratic", model)
    model.add_quadratic_constraint(x * y <= 3, name="curve")
    refused("curve is a quadratic", model, x, sense="min")


def test_cp_sat_objectives():
    model, (profit, waste), _ = in_cp_sat(K)
    refused("has 0 objectives", model)
    assert not model.has_objective()
    model.maximize(profit)
    check_a_maximising_model(model, profit, waste)
    model.maximize(0.5 * profit)
    assert values(model) == [[55.5]]


@pytest.mark.parametrize("seed", range(12))
def test_cp_sat_logic_against_cp_sat_itself(seed):
    random, model = np.random.default_rng(seed), cp_model.CpModel()
    x = [model.new_bool_var(f"x{at}") for at in range(8)]

    def some(count):
        return [x[at] if random.random() < 0.5 else ~x[at] for at in random.choice(8, count, replace=False)]

    model.add_bool_or(some(2)).only_enforce_if(some(2))
    model.add_bool_and(some(2)).only_enforce_if(some(2))
    model.add_implication(*some(2))
    model.add_at_most_one(some(3))
    model.add_exactly_one(some(3))
    model.add(sum(some(3)) >= 2).only_enforce_if(some(1))
    model.add_assumptions(some(seed % 2))
    # Each plan has its own value, and the objectives are opposed, so the front holds every plan.
    code = sum(2**at * (variable if at % 2 else ~variable) for at, variable in enumerate(x))
    plans = set()

    class Collector(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self):
            plans.add(self.value(code))

    solver = cp_model.CpSolver()
    solver.parameters.enumerate_all_solutions, solver.parameters.num_workers = True, 1
    solver.solve(model, Collector())
    assert values(model, code, -code) == [[plan, -plan] for plan in sorted(plans)]


@pytest.mark.parametrize(
    ("cause", "spoil"),
    [
        (r"constraints\[2\] is of the kind all_diff", lambda model, x, y: model.add_all_different(x, y)),
        ("apart is limited to a domain with holes", lambda model, x, y: model.add(x != y).with_name("apart")),
        (
            "odd is limited",
            lambda model, x, y: model.new_int_var_from_domain(cp_model.Domain.from_values([1, 3]), "odd"),
        ),
        ("too large", lambda model, x, y: model.add((2**53 + 1) * x <= y)),
        ("more than one", lambda model, x, y: model.add(x <= y).only_enforce_if(*map(model.new_bool_var, "ab"))),
    ],
)
def test_cp_sat_refusals(cause, spoil):
    model, objectives, _ = in_cp_sat(K)
    spoil(model, *map(model.get_int_var_from_proto_index, (0, 1)))
    refused(cause, model, *objectives)


@pytest.mark.filterwarnings("ignore:.*has absent slots")
@pytest.mark.parametrize("frozen", [False, True])
def test_linopy_arrays_masks_and_scaling_against_its_own_solve(frozen):
    model = linopy.Model()
    sites, years = pd.Index(["north", "south"], name="site"), pd.Index([2030, 2040, 2050], name="year")
    upper = pd.DataFrame([[1, 2, 3], [4, 5, 6]], sites, years)
    build = model.add_variables(0, upper, name="build", integer=True, mask=upper != 5)
    buy = model.add_variables(0, 9, coords=[years], name="buy", scaling=10)
    need = pd.Series([3, 4.5, 99], years)
    model.add_constraints(build.sum("site") + buy >= need, name="need", mask=need < 99, freeze=frozen)
    model.add_constraints(2 * build - buy <= upper + 1, name="pace", freeze=frozen)
    cost, imports = (upper * build).sum() + 0.5 * buy.sum(), buy.sum()
    front = solve(model, objectives=[cost, imports])
    assert front.column_names[3:6] == ["build[south,2030]", "build[south,2050]", "buy[2030]"]
    for at, objective in enumerate((cost, imports)):
        model.add_objective(objective, overwrite=True)
        model.solve("highs", io_api="direct", output_flag=False)
        points = [*front.values, *(end for segment in front.segments for end in segment.values)]
        assert min(point[at] for point in points) == pytest.approx(model.objective.value)
        assert values(model) == [[pytest.approx(model.objective.value)]]
    front.load(0)
    assert [cost.solution.item(), imports.solution.item()] == pytest.approx(front.values[0])
    assert build.solution.isnull().sum() == 1
    refused("objective 1 .* is not one linear", model, buy)
    refused("QuadraticExpression.* is not one linear", model, (buy * buy).sum())


def test_linopy_sets_and_semi_continuous_variables():
    model = linopy.Model()
    places, copies = pd.RangeIndex(3, name="place"), pd.RangeIndex(2, name="copy")
    x = model.add_variables(0, 1, coords=[places, copies], name="x")
    model.add_sos_constraints(x, 2, "place")
    assert values(model, (pd.Series([3, 1, 2], places) * x).sum(), sense="max") == [[8]]
    batch = model.add_variables(2, 5, name="batch", semi_continuous=True)
    assert values(model, batch) == [[0]]
    model.add_constraints(batch >= 0.5)
    assert values(model, batch) == [[2]]


def test_linopy_maximises():
    model, (profit, waste), _ = in_linopy(K)
    refused("has 0 objectives", model)
    model.add_objective(profit - 100, sense="max")
    assert values(model) == [[11]]
    refused("the model maximises", model, profit, waste)


def test_cvxpy_senses_and_parameters():
    x, stock = cp.Variable(2, integer=True, name="x"), cp.Parameter(value=9)
    profit, waste = np.array([3, 2]) @ x + 100, x[0] - 4 * x[1]
    model = cp.Problem(cp.Maximize(profit), [x >= 0, 2 * x[0] + x[1] <= 7, x[0] + 3 * x[1] <= stock])
    check_a_maximising_model(model, profit, waste)
    assert values(model, cp.Maximize(profit), cp.Minimize(waste)) == FRONT
    assert values(model, sense="min") == [[100]]
    refused("is not one real expression", model, x, sense="min")
    stock.value = None
    refused("[Pp]arameter", model)


def test_cvxpy_matrices_and_convex_atoms():
    x = cp.Variable((2, 3), boolean=True, name="x")
    costs, loads = np.array([[1, 2, 4], [3, 7, 5]]), x @ np.array([1, 2, 4])
    cost, imbalance = cp.sum(cp.multiply(costs, x)), cp.abs(loads[0] - loads[1])
    model = cp.Problem(cp.Minimize(0), [cp.sum(x, axis=0) == 1])
    front = solve(model, objectives=[cost, imbalance])
    assert front.values == pytest.approx(np.array([[7, 7], [8, 1]]))
    front.load(1)
    assert x.value.tolist() == [[1, 1, 0], [0, 0, 1]]
    plan = dict(zip(front.column_names, front.solution(1), strict=True))
    assert [plan["x[0,1]"], plan["x[1,0]"], plan["x[1,2]"]] == [1, 0, 1]
    refused("objective 2 is neither linear", model, cost, imbalance, sense="max")
    refused("objective 2 is neither linear", model, cost, cp.sum_squares(x))
    refused(r"constraints\[1\] is neither", cp.Problem(cp.Minimize(cost), [x >= 0, cp.norm(loads) <= 5]))
    refused("curve is neither", cp.Problem(cp.Minimize(cost), [(cp.exp(loads) <= 5).set_label("curve")]))
    refused("square is a semidefinite", model, cp.trace(cp.Variable((2, 2), PSD=True, name="square")))


@pytest.mark.filterwarnings("ignore::FutureWarning")
@pytest.mark.parametrize(
    "attributes",
    [{"nonneg": True, "integer": True}, {"boolean": [(0, 1), (2, 0)]}, {"symmetric": True}, {"bounds": [-1, 2]}],
)
def test_cvxpy_attributes_against_its_own_solve(attributes):
    x = cp.Variable((3, 3), **attributes)
    costs = np.random.default_rng(0).integers(-5, 6, (3, 3))
    rows = [x >= -2.5, x <= 3.5, cp.FiniteSet(x[2, 2], [0, 1.5])]
    model = cp.Problem(cp.Maximize(cp.sum(cp.multiply(costs, x)) - cp.max(x)), rows)
    front = solve(model)
    front.load(0)
    assert [front.values.item(), model.objective.value] == pytest.approx([model.solve(cp.SCIPY)] * 2)
